import type { Api } from './api.js';
import { failedAs } from './failure.js';
import { isFromFork, type PullRequestData } from './pull-request.js';

const START = '<!-- standard-versioning:release -->';
const END = '<!-- standard-versioning:release-end -->';
/** GitHub refuses a description beyond 65,536 characters; this leaves room for what people add. */
export const MAX_NOTES_BYTES = 50_000;

export interface ReleasePullText {
  readonly title: string;
  /** The part of the description that the action keeps. People may write around it. */
  readonly notes: string;
}

/** The open pull request from the branch, or else its newest. */
export async function findPullFrom(api: Api, branch: string, base: string): Promise<PullRequestData | undefined> {
  const query = { ...api.repo, head: `${api.repo.owner}:${branch}`, state: 'all' } as const;
  const listed: PullRequestData[] = await api.send('find the release pull request', () => api.rest.pulls.list(query));
  const pulls = listed
    .filter((pull) => pull.head?.ref === branch && pull.base?.ref === base && !isFromFork(api, pull))
    .sort((left, right) => right.number - left.number);
  return pulls.find(({ state }) => state === 'open') ?? pulls[0];
}

/** Gives its number. A branch takes one open pull request, so a repeated request finds the first one's. */
export async function openPull(api: Api, branch: string, base: string, text: ReleasePullText): Promise<number> {
  const request = { ...api.repo, head: branch, base, title: text.title, body: marked(text.notes) };
  try {
    return (await api.send('open the release pull request', () => api.rest.pulls.create(request))).number;
  } catch (error) {
    const first = failedAs(error, 'rejected') ? await findPullFrom(api, branch, base) : undefined;
    if (first?.state !== 'open') throw error;
    return first.number;
  }
}

export function hasNotes(pull: PullRequestData, notes: string): boolean {
  return descriptionOf(pull).includes(marked(notes));
}

export async function updatePull(
  api: Api,
  pull: PullRequestData,
  { notes, ...fields }: Partial<ReleasePullText> & { readonly notes: string; readonly state?: 'closed' },
): Promise<void> {
  const old = descriptionOf(pull);
  const [start, end] = [old.indexOf(START), old.lastIndexOf(END)];
  const [before, after] =
    start >= 0 && end > start ? [old.slice(0, start), old.slice(end + END.length)] : [old && `${old}\n\n`, ''];
  const request = { ...api.repo, ...fields, pull_number: pull.number, body: before + marked(notes) + after };
  await api.send('update the release pull request', () => api.rest.pulls.update(request));
}

/** GitHub's editor saves a description with CRLF. */
function descriptionOf({ body }: PullRequestData): string {
  return (body ?? '').replaceAll('\r\n', '\n');
}

function marked(notes: string): string {
  // A merged pull request's title is in the notes, and must not become an accept or ignore line of this description.
  return `${START}\n${notes.trim().replace(/(?<=standard-versioning-)(?=accept|ignore)/g, '\u2060')}\n${END}`;
}
