import type { PullRequestText } from '../commands/review/request.js';
import type { Api } from './api.js';

/** The fields that the API and an event's payload share. Either may leave some out. */
export interface PullRequestData {
  readonly number: number;
  readonly title?: string;
  readonly body?: string | null;
  readonly state?: string;
  readonly labels?: readonly { readonly name: string }[];
  readonly merge_commit_sha?: string | null;
  readonly merged?: boolean;
  readonly merged_at?: string | null;
  readonly head?: {
    readonly sha?: string;
    readonly ref?: string;
    readonly repo?: RepositoryData | null;
  };
  readonly base?: { readonly sha?: string; readonly ref?: string; readonly repo?: RepositoryData | null };
}

interface RepositoryData {
  readonly full_name?: string;
}

export function isThisRepository(api: Api, repository: RepositoryData | null | undefined): boolean {
  return repository?.full_name?.toLowerCase() === api.fullName.toLowerCase();
}

export function isFromFork(api: Api, { head }: PullRequestData): boolean {
  return !isThisRepository(api, head?.repo);
}

export function labelsOf(pull: PullRequestData): string[] {
  return pull.labels?.map((label) => label.name) ?? [];
}

export function textOf(api: Api, pull: PullRequestData): PullRequestText {
  return {
    number: pull.number,
    title: pull.title ?? '',
    labels: labelsOf(pull),
    description: pull.body ?? '',
    headBranch: isFromFork(api, pull) ? undefined : pull.head?.ref,
  };
}

export function readPullRequest(api: Api, number: number): Promise<PullRequestData> {
  return api.send(`read pull request #${number}`, () => api.rest.pulls.get({ ...api.repo, pull_number: number }));
}

/** The open pull requests from a branch that is still at the commit. For a fork, no event names them. */
export async function findPullRequests(
  api: Api,
  head: { readonly owner?: string; readonly branch?: string | null; readonly commit: string },
): Promise<PullRequestData[]> {
  const from = head.owner && head.branch ? { head: `${head.owner}:${head.branch}` } : {};
  const pulls: PullRequestData[] = await api.list('find the pull request of the workflow run', (paging) =>
    api.rest.pulls.list({ ...api.repo, ...paging, ...from, state: 'open' }),
  );
  return pulls.filter((pull) => pull.head?.sha === head.commit).sort((left, right) => left.number - right.number);
}
