import { Octokit } from '@octokit/rest';
import { explainFailure, failedAs, GitHubError } from './failure.js';

export interface ApiOptions {
  readonly baseUrl: string;
  readonly token: string;
  readonly owner: string;
  readonly repo: string;
  readonly fetch: typeof fetch;
  readonly sleep: (milliseconds: number) => Promise<void>;
  readonly timeoutMs?: number;
}

/** Later versions drop `merge_commit_sha`. */
const API_VERSION = '2022-11-28';
/** GitHub ends a request itself after 10 seconds. */
const REQUEST_TIMEOUT_MS = 30_000;
const RETRY_WAITS_MS = [1_000, 4_000];
/** For all retries of a run together. An hourly limit takes longer to reset, and fails at once. */
const WAIT_BUDGET_MS = 120_000;
/** The most that GitHub gives. */
const PAGE_SIZE = 100;

interface Page<Item> {
  readonly data: Item[];
  readonly headers: { readonly link?: string };
}

interface RetryOptions<Result> {
  readonly done?: () => Promise<Result | undefined>;
  readonly repeat?: boolean;
}

/** GitHub's API for one repository. A `task` finishes the sentence "Could not …" of a `GitHubError`. */
export class Api {
  readonly rest: Octokit['rest'];
  readonly repo: { readonly owner: string; readonly repo: string };
  /** `owner/repo` */
  readonly fullName: string;
  /** Whose token it is, once known. It gives undefined for an installation token on a server that will not name it. */
  login?: Promise<string | undefined>;
  private readonly octokit: Octokit;
  private waitedMs = 0;

  constructor(private readonly options: ApiOptions) {
    const silent = (): void => undefined;
    const log = { debug: silent, info: silent, warn: silent, error: silent };
    this.octokit = new Octokit({
      auth: options.token,
      baseUrl: options.baseUrl,
      userAgent: 'standard-versioning-action',
      log,
      request: { log, fetch: wholeReplies(options.fetch, options.timeoutMs ?? REQUEST_TIMEOUT_MS) },
    });
    this.octokit.hook.before('request', ({ headers }) => {
      headers['x-github-api-version'] = API_VERSION;
    });
    this.rest = this.octokit.rest;
    this.repo = { owner: options.owner, repo: options.repo };
    this.fullName = `${options.owner}/${options.repo}`;
  }

  /** Sends a request that does no harm when repeated. */
  async send<Data>(task: string, request: () => Promise<{ data: Data }>): Promise<Data> {
    return (await this.retrying(task, request)).data;
  }

  /** Like `send`, for something that may not exist. */
  async find<Data>(task: string, request: () => Promise<{ data: Data }>): Promise<Data | undefined> {
    try {
      return await this.send(task, request);
    } catch (error) {
      if (failedAs(error, 'not-found')) return undefined;
      throw error;
    }
  }

  /** Sends a write that must happen once. Its reply may be lost, so `done` looks for its result before a retry. */
  sendOnce<Result>(
    task: string,
    write: () => Promise<Result>,
    done: () => Promise<Result | undefined>,
  ): Promise<Result> {
    return this.retrying(task, write, { done });
  }

  async list<Item>(
    task: string,
    request: (paging: { page: number; per_page: number }) => Promise<Page<Item>>,
    most = Infinity,
  ): Promise<Item[]> {
    const items: Item[] = [];
    for (let page = 1; ; page++) {
      const { data, headers } = await this.retrying(task, () => request({ page, per_page: PAGE_SIZE }));
      if (!Array.isArray(data)) throw new GitHubError('rejected', task, 'the reply was not a list');
      items.push(...data);
      if (data.length === 0 || items.length >= most || !headers.link?.includes('rel="next"')) return items;
    }
  }

  /** Partial data counts as a failure. Without `repeat`, an outage fails at once; a rate limit is still waited for. */
  query<Data>(task: string, query: string, variables: Record<string, string> = {}, repeat = true): Promise<Data> {
    return this.retrying(task, () => this.octokit.graphql<Data>(query, variables), { repeat });
  }

  private async retrying<Result>(
    task: string,
    request: () => Promise<Result>,
    { done, repeat = true }: RetryOptions<Result> = {},
  ): Promise<Result> {
    for (let attempt = 0; ; attempt++) {
      try {
        return await request();
      } catch (thrown) {
        const error = explainFailure(task, thrown, Date.now());
        if (error.kind !== 'rate-limit' && !(error.kind === 'transient' && repeat)) throw error;
        const wait = Math.max(RETRY_WAITS_MS[attempt] ?? Infinity, error.waitMs);
        const retry = this.waitedMs + wait <= WAIT_BUDGET_MS;
        if (retry) {
          this.waitedMs += wait;
          await this.options.sleep(wait);
        }
        const result = error.kind === 'transient' ? await done?.() : undefined;
        if (result !== undefined) return result;
        if (!retry) throw error;
      }
    }
  }
}

/** Octokit takes a reply that was cut short, or a gateway's HTML page, for a success. This makes both fail. */
function wholeReplies(send: typeof fetch, timeoutMs: number): typeof fetch {
  return async (url, init) => {
    const reply = await send(url, { ...init, signal: AbortSignal.timeout(timeoutMs) });
    const text = await reply.text();
    if (reply.ok && reply.status !== 204 && !isJson(text)) throw new Error('the reply was not JSON');
    return new Response(text || null, { status: reply.status, headers: [...reply.headers] });
  };
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
