import type { Api } from './api.js';
import { ifAvailable } from './failure.js';

interface Comment {
  readonly body?: string;
  readonly user?: { readonly login?: string } | null;
}

const WORKFLOW_BOT = 'github-actions[bot]';

/** The comments that start with the marker and that this token wrote. Anyone can paste a marker. */
export async function ownComments<Item extends Comment>(
  api: Api,
  comments: readonly Item[],
  marker: string,
): Promise<Item[]> {
  const marked = comments.filter((comment) => comment.body?.startsWith(marker));
  if (marked.length === 0) return [];
  const login = (await loginOf(api)) ?? WORKFLOW_BOT;
  // GraphQL may name an app without the suffix that REST gives it.
  return marked.filter(({ user }) => user?.login === login || user?.login === `${login}[bot]`);
}

/** The marked comments of other apps, while it is unknown which app this token is. They must not be edited. */
export async function possiblyOwnComments<Item extends Comment>(
  api: Api,
  comments: readonly Item[],
  marker: string,
): Promise<Item[]> {
  const ofApps = comments.filter(
    ({ body, user }) => body?.startsWith(marker) && user?.login?.endsWith('[bot]') && user.login !== WORKFLOW_BOT,
  );
  return ofApps.length > 0 && (await loginOf(api)) === undefined ? ofApps : [];
}

/** A comment that this token has just posted names its owner on any server. */
export function learnAuthor(api: Api, { user }: Comment): void {
  if (user?.login) api.login = Promise.resolve(user.login);
}

function loginOf(api: Api): Promise<string | undefined> {
  return (api.login ??= askForLogin(api));
}

/** Only GraphQL names an installation token; REST is for a server without it. */
async function askForLogin(api: Api): Promise<string | undefined> {
  const task = 'ask who the token belongs to';
  const answer = await ifAvailable(api.query<{ viewer?: Comment['user'] } | null>(task, 'query { viewer { login } }'));
  return answer?.viewer?.login ?? (await ifAvailable(api.send(task, () => api.rest.users.getAuthenticated())))?.login;
}
