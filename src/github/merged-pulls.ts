import { cached } from '../base/collections.js';
import type { PullRequestLookUp, PullRequestText } from '../commands/review/request.js';
import type { Api } from './api.js';
import { COMMITS_PER_QUERY, isFromFork, pullsOfCommit, pullsOfCommits } from './associated-pulls.js';
import { ifOffered } from './failure.js';
import { readPullRequest, textOf, type PullRequestData } from './pull-request.js';

export interface LookUpOptions {
  /** The branch whose first-parent commits are looked up. */
  readonly branch: string;
  /** Whether an open pull request from that branch speaks for its commits, as the lower one of a stack does. */
  readonly stacked: boolean;
  /** Pull request numbers for the commits of a merge queue, which GitHub does not associate with them. */
  readonly queued?: ReadonlyMap<string, number>;
  /** The commit that has just been pushed. */
  readonly pushed?: string;
  /** Called when a commit's pull request cannot be asked for; the commit then stands for itself. */
  readonly onUnavailable: () => void;
}

interface Commit {
  readonly id: string;
  readonly message: string;
}

/** Without GraphQL each commit costs a request, and a workflow's token has 1,000 an hour. */
const MAX_SINGLE_LOOK_UPS = 200;

/** Asks GitHub about each commit once, however often the engine does. */
export function pullRequestLookUp(api: Api, options: LookUpOptions): PullRequestLookUp {
  const known = new Map<string, PullRequestData | undefined>();
  const byNumber = new Map<number, Promise<PullRequestData | undefined>>();
  const offered = { batches: true, singles: true };
  let singles = 0;

  function numbered(number: number): Promise<PullRequestData | undefined> {
    return cached(byNumber, number, () => ifOffered(readPullRequest(api, number)));
  }

  /** Anyone can write a number in a message, so it is verified. */
  async function namedIn({ id, message }: Commit): Promise<PullRequestData | undefined> {
    const match = /^Merge pull request #(\d{1,9}) |\(#(\d{1,9})\)$/.exec(message.split('\n', 1)[0] ?? '');
    const pull = match ? await numbered(Number(match[1] ?? match[2])) : undefined;
    return pull && isMergedAs(pull, id) ? pull : undefined;
  }

  async function single(commit: Commit): Promise<PullRequestData | undefined> {
    const affordable = singles++ < MAX_SINGLE_LOOK_UPS;
    if (affordable && offered.singles) {
      const pulls = await pullsOfCommit(api, commit.id);
      if (pulls) return choose(api, pulls, commit.id, options);
      offered.singles = false;
    }
    const pull = affordable ? await namedIn(commit) : undefined;
    if (!pull) options.onUnavailable();
    return pull;
  }

  async function learn(commits: readonly Commit[]): Promise<void> {
    const ids = commits.map(({ id }) => id);
    const batch = offered.batches ? await pullsOfCommits(api, ids) : undefined;
    offered.batches = batch !== undefined;
    for (const [index, commit] of commits.entries()) {
      const pull = batch ? choose(api, batch[index] ?? [], commit.id, options) : await single(commit);
      // GitHub may not have associated a fresh merge yet.
      known.set(commit.id, pull ?? (commit.id === options.pushed ? await namedIn(commit) : undefined));
    }
  }

  return async (commits) => {
    const unknown = commits.filter(({ id }) => !known.has(id));
    const merged = unknown.filter(({ id }) => !options.queued?.has(id));
    for (let start = 0; start < merged.length; start += COMMITS_PER_QUERY) {
      await learn(merged.slice(start, start + COMMITS_PER_QUERY));
    }
    for (const { id } of unknown) {
      const number = options.queued?.get(id);
      if (number === undefined) continue;
      known.set(id, await numbered(number));
      if (!known.get(id)) options.onUnavailable();
    }
    return new Map(
      commits.flatMap(({ id }): [string, PullRequestText][] => {
        const pull = known.get(id);
        return pull ? [[id, textOf(pull)]] : [];
      }),
    );
  };
}

function choose(
  api: Api,
  pulls: readonly PullRequestData[],
  id: string,
  { branch, stacked }: LookUpOptions,
): PullRequestData | undefined {
  const merged = pulls.filter((pull) => pull.merged ?? pull.merged_at);
  const open = stacked ? pulls.filter((pull) => pull.state === 'open' && !isFromFork(api, pull)) : [];
  return (
    pulls.find((pull) => isMergedAs(pull, id)) ??
    merged.find((pull) => pull.base?.ref === branch) ??
    merged[0] ??
    open.find((pull) => pull.head?.ref === branch)
  );
}

/** An open pull request has a merge commit too: GitHub's trial merge. */
function isMergedAs(pull: PullRequestData, id: string): boolean {
  return pull.merge_commit_sha === id && pull.state !== 'open' && pull.merged !== false;
}
