import { messageOf, UserError } from '../base/errors.js';
import { printable } from '../base/wording.js';

/**
 * - `transient`: a 5xx, a time-out or a broken connection. A write may have taken effect.
 * - `denied`: the token lacks a permission.
 * - `rejected`: GitHub understood the request and refused its content.
 * - `gone`: status 410, which is the answer to a version of the API that has been retired.
 */
export type FailureKind = 'transient' | 'rate-limit' | 'unauthorized' | 'denied' | 'not-found' | 'rejected' | 'gone';

const NEXT_STEPS: Record<FailureKind, string> = {
  transient: 'Run the job again.',
  'rate-limit': 'Run the job again when the rate limit has reset.',
  unauthorized: 'Check the input "github-token".',
  denied: 'Check the permissions of the job.',
  'not-found': 'Check that the token can see this repository.',
  rejected: 'Run the job again, and report it if it persists.',
  gone: 'Update the action: GitHub may have retired the version of its API that this release uses.',
};

/** GitHub's advice for a secondary rate limit that names no time. */
const DEFAULT_RATE_LIMIT_WAIT_MS = 60_000;
const MAX_DETAIL_LENGTH = 300;
/** How GraphQL words a fault of the server, which it reports with status 200 like a query that it does not know. */
const GRAPHQL_OUTAGE = /something went wrong|time(d )?out|INTERNAL|SERVICE_UNAVAILABLE/i;

type Headers = Readonly<Record<string, string | undefined>>;

/** What Octokit's REST and GraphQL errors carry. */
interface OctokitError {
  readonly status?: number;
  readonly response?: { readonly headers?: Headers };
  readonly headers?: Headers;
  readonly errors?: readonly { readonly type?: string }[];
}

export class GitHubError extends UserError {
  constructor(
    readonly kind: FailureKind,
    task: string,
    readonly detail: string,
    /** How long GitHub asks us to wait, after a rate limit. */
    readonly waitMs = 0,
  ) {
    super(`Could not ${task}: ${kind === 'rate-limit' ? 'the rate limit is used up' : detail}.`, NEXT_STEPS[kind]);
  }
}

export function failedAs(error: unknown, ...kinds: readonly FailureKind[]): error is GitHubError {
  return error instanceof GitHubError && kinds.includes(error.kind);
}

/** Undefined when the server lacks the call or keeps it from this token. An outage or a rate limit still fails. */
export async function ifAvailable<Result>(read: Promise<Result>): Promise<Result | undefined> {
  try {
    return await read;
  } catch (error) {
    if (failedAs(error, 'denied', 'not-found', 'rejected')) return undefined;
    throw error;
  }
}

export function explainFailure(task: string, thrown: unknown, now: number): GitHubError {
  const error = thrown as OctokitError;
  const headers = error.response?.headers ?? error.headers ?? {};
  const message = printable(messageOf(thrown)).trim().slice(0, MAX_DETAIL_LENGTH);
  const detail = error.response && error.status ? `GitHub answered ${error.status} (${message})` : message;
  const kind = kindOf(error, headers, message);
  return new GitHubError(kind, task, detail, kind === 'rate-limit' ? rateLimitWait(headers, now) : 0);
}

function kindOf({ status, errors }: OctokitError, headers: Headers, message: string): FailureKind {
  const types = errors?.map((error) => error.type) ?? [];
  const exhausted = headers['x-ratelimit-remaining'] === '0' || 'retry-after' in headers || /rate limit/i.test(message);
  if (status === 429 || (status === 403 && exhausted) || types.some((type) => type?.startsWith('RATE_LIMIT'))) {
    return 'rate-limit';
  }
  if (status === 401) return 'unauthorized';
  if (status === 403 || types.includes('FORBIDDEN') || types.includes('INSUFFICIENT_SCOPES')) return 'denied';
  if (status === 410) return 'gone';
  if (status === 404 || status === 501 || types.includes('NOT_FOUND')) return 'not-found';
  if (errors) return GRAPHQL_OUTAGE.test([message, ...types].join()) ? 'transient' : 'rejected';
  return status === undefined || status === 408 || status >= 500 ? 'transient' : 'rejected';
}

function rateLimitWait(headers: Headers, now: number): number {
  const retryAfter = Number(headers['retry-after']);
  if (retryAfter >= 0) return retryAfter * 1000;
  const reset = Number(headers['x-ratelimit-reset']);
  if (headers['x-ratelimit-remaining'] === '0' && reset > 0) return Math.max(0, reset * 1000 - now) + 1000;
  return DEFAULT_RATE_LIMIT_WAIT_MS;
}
