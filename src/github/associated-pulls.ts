import type { Api } from './api.js';
import { failedAs, ifAvailable, type GitHubError } from './failure.js';
import { isThisRepository, type PullRequestData } from './pull-request.js';

interface PullNode {
  readonly number: number;
  readonly title?: string;
  readonly body?: string;
  readonly state?: 'OPEN' | 'CLOSED' | 'MERGED';
  readonly mergedAt?: string | null;
  readonly baseRefName?: string;
  readonly headRefName?: string;
  readonly headRefOid?: string;
  readonly isCrossRepository?: boolean;
  readonly repository?: { readonly nameWithOwner?: string } | null;
  readonly mergeCommit?: { readonly oid: string } | null;
  readonly labels?: { readonly nodes?: readonly { readonly name: string }[] } | null;
}

interface Answer {
  readonly repository?: Record<string, { associatedPullRequests?: { nodes?: PullNode[] } | null } | null> | null;
}

/** Keeps a query well inside GitHub's 500,000 nodes and, in most repositories, its 10 seconds. */
const LARGEST_BATCH = 100;
/** A query of this size does not fail because of its size. */
const SMALLEST_BATCH = 7;
/** Without GraphQL each commit costs a request, and a workflow's token has 1,000 an hour. */
const MAX_REST_LOOK_UPS = 200;

const TASK = 'read the merged pull requests';
const FRAGMENT = `fragment pulls on Commit { associatedPullRequests(first: 5) { nodes {
  number title body state mergedAt baseRefName headRefName headRefOid isCrossRepository
  repository { nameWithOwner } mergeCommit { oid } labels(first: 100) { nodes { name } }
} } }`;

/** Finds the pull requests that hold a commit: through GraphQL in batches, which shrink when they time out, then REST. */
export class AssociatedPulls {
  /** Zero once GraphQL is given up. */
  private batchSize = LARGEST_BATCH;
  private restLookUps = 0;
  private hasRest = true;
  /** Why GraphQL was given up, if it is there but does not answer. */
  private outage: GitHubError | undefined;

  constructor(private readonly api: Api) {}

  /** Whether another request for a single commit fits in the rate limit. Counts that request. */
  mayAskRest(): boolean {
    return this.restLookUps++ < MAX_REST_LOOK_UPS;
  }

  /** One list for each commit; undefined where the server or the token does not allow the question. */
  async of(ids: readonly string[]): Promise<(PullRequestData[] | undefined)[]> {
    const found: (PullRequestData[] | undefined)[] = [];
    while (found.length < ids.length && this.batchSize > 0) {
      found.push(...(await this.fromGraphql(ids.slice(found.length, found.length + this.batchSize))));
    }
    for (const id of ids.slice(found.length)) found.push(await this.fromRest(id));
    // A commit is also in the pull requests of forks, where anyone can set any label.
    return found.map((pulls) => pulls?.filter(({ base }) => !base?.repo || isThisRepository(this.api, base.repo)));
  }

  /** Gives nothing when the commits must be asked about in another way. */
  private async fromGraphql(ids: readonly string[]): Promise<PullRequestData[][]> {
    const { api } = this;
    const fields = ids.map((id, index) => `c${index}: object(oid: "${id}") { ...pulls }`).join('\n');
    const query = `query ($owner: String!, $repo: String!) { repository(owner: $owner, name: $repo) { ${fields} } }`;
    const isSmall = ids.length <= SMALLEST_BATCH;
    try {
      const answer = await ifAvailable(api.query<Answer | null>(TASK, `${query} ${FRAGMENT}`, api.repo, isSmall));
      const commits = ids.map((_, index) => answer?.repository?.[`c${index}`]);
      if (!commits.includes(undefined)) {
        return commits.map((commit) => commit?.associatedPullRequests?.nodes?.map((node) => dataOf(api, node)) ?? []);
      }
      this.batchSize = 0;
    } catch (error) {
      if (!failedAs(error, 'transient')) throw error;
      this.batchSize = isSmall ? 0 : Math.ceil(ids.length / 4);
      if (isSmall) this.outage = error;
    }
    return [];
  }

  private async fromRest(id: string): Promise<PullRequestData[] | undefined> {
    const { api } = this;
    if (this.hasRest && this.mayAskRest()) {
      const pulls = await ifAvailable(
        api.list(TASK, (paging) =>
          api.rest.repos.listPullRequestsAssociatedWithCommit({ ...api.repo, ...paging, commit_sha: id }),
        ),
      );
      if (pulls) return pulls;
      this.hasRest = false;
    }
    // Another run may get the answer, so this one must not give a verdict without it.
    if (this.outage) throw this.outage;
    return undefined;
  }
}

function dataOf(api: Api, node: PullNode): PullRequestData {
  return {
    number: node.number,
    title: node.title,
    body: node.body,
    labels: node.labels?.nodes,
    state: node.state === 'OPEN' ? 'open' : 'closed',
    merged: node.state !== 'OPEN' && node.state !== 'CLOSED',
    merged_at: node.mergedAt,
    merge_commit_sha: node.mergeCommit?.oid,
    head: {
      ref: node.headRefName,
      sha: node.headRefOid,
      repo: node.isCrossRepository ? null : { full_name: api.fullName },
    },
    base: { ref: node.baseRefName, repo: node.repository && { full_name: node.repository.nameWithOwner } },
  };
}
