import type { HostedRepo } from './hosted-repo.js';

export interface Pull {
  number: number;
  title: string;
  body: string;
  labels: string[];
  state: 'open' | 'closed';
  /** Its branch, which for a fork is in another repository. */
  branch: string;
  owner: string;
  head: string;
  base: string;
  /** The base when the pull request was opened; as on GitHub, it does not follow the branch. */
  baseSha: string;
  /** The first-parent commits that its merge put on the base. */
  landed: string[];
  /** The repository that it was opened in, when that is not this one. */
  repository?: string;
}

export type Access = 'read' | 'write';
export type Permissions = Partial<Record<'contents' | 'pull-requests' | 'checks' | 'issues', Access>>;
export type Role = 'admin' | 'maintain' | 'write' | 'triage' | 'read';

/** What an administrator, or GitHub itself, has set. */
export interface Settings {
  readonly roles: Record<string, Role>;
  /** A ruleset refuses to create or move these refs. */
  protectedRefs?: RegExp;
  /** Tag names that an immutable release has had. They stay used after the release and its tag are deleted. */
  readonly usedTags: string[];
  /** The labels that the repository has, where creating another needs `issues: write`. */
  labels?: string[];
  /** "Allow GitHub Actions to create and approve pull requests" */
  actionsMayOpenPulls: boolean;
  /** A GraphQL query about more commits than this times out. */
  commitsPerQuery: number;
  apiVersionRetired: boolean;
}

export interface State {
  readonly repo: HostedRepo;
  readonly pulls: Pull[];
  comments: any[];
  readonly reviews: any[];
  readonly reviewComments: any[];
  readonly settings: Settings;
  readonly checkRuns: any[];
  readonly releases: any[];
  /** Those made through the API. */
  readonly commits: string[];
  /** Whom the token belongs to. */
  login: string;
  permissions: Permissions;
  nextId(): number;
  /** Opens a pull request for a branch that exists. */
  addPull(fields: Partial<Pull>): Pull;
  /** Lets a pull request follow its branch. */
  moveHead(pull: Pull, commit: string): void;
}

export interface Reply {
  status: number;
  body?: unknown;
  headers?: Record<string, string>;
}

export function pullsHolding({ pulls, repo }: State, commit: string): Pull[] {
  const commitsOf = (pull: Pull) =>
    pull.state === 'open' ? repo.once(['rev-list', `${pull.baseSha}..${pull.head}`]).split('\n') : pull.landed;
  return pulls.filter((pull) => commitsOf(pull).includes(commit));
}

export function pullJson(pull: Pull) {
  return {
    number: pull.number,
    title: pull.title,
    body: pull.body || null,
    state: pull.state,
    labels: pull.labels.map((name) => ({ name })),
    merged_at: pull.landed.length > 0 ? '2026-01-01T00:00:00Z' : null,
    merge_commit_sha: pull.landed.at(-1) ?? null,
    head: { sha: pull.head, ref: pull.branch, repo: { full_name: `${pull.owner}/school` } },
    base: { sha: pull.baseSha, ref: pull.base, repo: { full_name: pull.repository ?? 'acme/school' } },
  };
}
