import { UserError } from '../base/errors.js';
import { code } from '../base/wording.js';
import { isObjectId, type ObjectFormat } from '../git/scratch.js';
import type { PullRequestData } from '../github/pull-request.js';
import { pageUrl } from '../report/links.js';

/** The parts of GitHub's payloads that the action reads. */
export interface Payload {
  readonly repository?: { readonly default_branch?: string };
  readonly action?: string;
  readonly label?: { readonly name?: string };
  readonly sender?: { readonly login?: string };
  readonly number?: number;
  readonly pull_request?: Partial<PullRequestData>;
  readonly workflow_run?: {
    readonly event?: string;
    readonly head_sha?: string;
    readonly head_branch?: string | null;
    readonly head_repository?: { readonly full_name?: string } | null;
  };
  readonly merge_group?: {
    readonly base_sha?: string;
    readonly base_ref?: string;
    readonly head_sha?: string;
    readonly head_ref?: string;
  };
  readonly ref?: string;
  readonly before?: string;
  readonly after?: string;
  readonly deleted?: boolean;
}

export interface Event {
  readonly name: string;
  readonly payload: Payload;
  readonly owner: string;
  readonly repo: string;
  /** The repository's web address. */
  readonly url: string;
  readonly apiUrl: string;
  readonly ref?: string;
  readonly sha?: string;
  readonly objectFormat: ObjectFormat;
  /** The branch that a pull request is to be merged into. */
  readonly baseBranch?: string;
  readonly runId: string;
  readonly isRerun: boolean;
}

export function readEvent(env: NodeJS.ProcessEnv, payload: Payload): Event {
  const variable = (name: string, form: RegExp): string => {
    const value = env[name] ?? '';
    if (form.test(value)) return value.replace(/\/+$/, '');
    throw new UserError(
      `${name} is ${value ? 'malformed' : 'not set'}.`,
      'Run this as a step of a GitHub Actions workflow; elsewhere, use the standard-versioning command.',
    );
  };
  const repository = variable('GITHUB_REPOSITORY', /^[\w.-]+\/[\w.-]+$/);
  const [owner = '', repo = ''] = repository.split('/');
  const someCommit = payload.pull_request?.head?.sha ?? payload.after ?? env.GITHUB_SHA;
  return {
    name: variable('GITHUB_EVENT_NAME', /^\w+$/),
    payload,
    owner,
    repo,
    url: `${variable('GITHUB_SERVER_URL', /^https?:\/\/[^\s@]+$/)}/${repository}`,
    apiUrl: variable('GITHUB_API_URL', /^https?:\/\/[^\s@]+$/),
    ref: env.GITHUB_REF,
    sha: env.GITHUB_SHA,
    objectFormat: someCommit?.length === 64 ? 'sha256' : 'sha1',
    baseBranch: env.GITHUB_BASE_REF || undefined,
    runId: env.GITHUB_RUN_ID ?? '',
    isRerun: Number(env.GITHUB_RUN_ATTEMPT) > 1,
  };
}

export function malformedEvent(what: string): UserError {
  return new UserError(
    `The event has no valid ${what}.`,
    `Check the trigger of the workflow against ${pageUrl('action')}.`,
  );
}

export function commitId(value: string | undefined, what: string): string {
  if (typeof value === 'string' && isObjectId(value)) return value;
  throw malformedEvent(what);
}

/** The full name keeps a branch such as `--upload-pack=x` from being an option; git forbids the rest in any ref. */
export function branchRef(name: string | undefined): string {
  // eslint-disable-next-line no-control-regex
  if (typeof name === 'string' && /^[^\x00-\x20\x7f:*?[\\^~]+$/.test(name)) return `refs/heads/${name}`;
  throw malformedEvent(name ? `branch (${code(String(name))})` : 'branch');
}

export function branchOf(ref: string | undefined): string | undefined {
  return ref?.startsWith('refs/heads/') ? ref.slice('refs/heads/'.length) : undefined;
}
