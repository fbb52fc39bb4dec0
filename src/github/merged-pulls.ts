import { cached, compareText } from '../base/collections.js';
import type { PullRequestLookUp, PullRequestText } from '../commands/review/request.js';
import { isPromotion } from '../release/declaration.js';
import type { Api } from './api.js';
import { AssociatedPulls } from './associated-pulls.js';
import { ifAvailable } from './failure.js';
import { isFromFork, readPullRequest, textOf, type PullRequestData } from './pull-request.js';

export interface LookUpOptions {
  /** The branch whose first-parent commits are looked up. */
  readonly branch: string;
  /** Whether the title and labels of an open pull request from that branch apply to its commits, as in a stack. */
  readonly stacked: boolean;
  /** Pull request numbers for the commits of a merge queue, which GitHub does not associate with them. */
  readonly queued?: ReadonlyMap<string, number>;
  /** The commit that has just been pushed. */
  readonly pushed?: string;
  /** Called when a commit's pull request cannot be asked for; only its message counts then. */
  readonly onUnavailable: () => void;
  /** Fetches a commit that no branch may lead to, and says whether the server still has it. */
  readonly fetchCommit: (id: string) => Promise<boolean>;
}

interface Commit {
  readonly id: string;
  readonly message: string;
}

/** Asks GitHub about each commit once, however often the review does. */
export function pullRequestLookUp(api: Api, options: LookUpOptions): PullRequestLookUp {
  const known = new Map<string, PullRequestText | undefined>();
  const byNumber = new Map<number, Promise<PullRequestData | undefined>>();
  const fetched = new Map<string, Promise<boolean>>();
  const associated = new AssociatedPulls(api);

  function numbered(number: number): Promise<PullRequestData | undefined> {
    return cached(byNumber, number, () => ifAvailable(readPullRequest(api, number)));
  }

  /** Anyone can write a number in a message, so it is verified. */
  async function namedIn({ id, message }: Commit): Promise<PullRequestData | undefined> {
    const match = /^Merge pull request #(\d{1,9}) |\(#(\d{1,9})\)$/.exec(message.split('\n', 1)[0] ?? '');
    const pull = match ? await numbered(Number(match[1] ?? match[2])) : undefined;
    return pull && isMergedAs(pull, id) ? pull : undefined;
  }

  async function pullOf(commit: Commit, pulls?: readonly PullRequestData[]): Promise<PullRequestData | undefined> {
    // GitHub may not have associated a fresh merge yet.
    if (pulls)
      return choose(api, pulls, commit.id, options) ?? (commit.id === options.pushed ? namedIn(commit) : undefined);
    const number = options.queued?.get(commit.id);
    const pull = number ? await numbered(number) : associated.mayAskRest() ? await namedIn(commit) : undefined;
    if (!pull) options.onUnavailable();
    return pull;
  }

  /** A squash or a rebase of a promotion keeps no link to the pull requests inside it; its last commit does. */
  async function describe(pull: PullRequestData): Promise<PullRequestText> {
    const text = textOf(api, pull);
    const head = pull.state !== 'open' && isPromotion(text) ? pull.head?.sha : undefined;
    return head && (await cached(fetched, head, () => options.fetchCommit(head)))
      ? { ...text, headCommit: head }
      : text;
  }

  return async (commits) => {
    const unknown = commits.filter(({ id }) => !known.has(id));
    const merged = unknown.map(({ id }) => id).filter((id) => !options.queued?.has(id));
    const holding = new Map((await associated.of(merged)).map((pulls, index) => [merged[index], pulls]));
    for (const commit of unknown) {
      const pull = await pullOf(commit, holding.get(commit.id));
      known.set(commit.id, pull && (await describe(pull)));
    }
    return new Map(
      commits.flatMap(({ id }): [string, PullRequestText][] => {
        const text = known.get(id);
        return text ? [[id, text]] : [];
      }),
    );
  };
}

/** The earliest merge brought the commit; a later one, such as `develop` into `main`, only carried it along. */
function choose(
  api: Api,
  pulls: readonly PullRequestData[],
  id: string,
  { branch, stacked }: LookUpOptions,
): PullRequestData | undefined {
  const sorted = pulls.toSorted(
    (left, right) => compareText(left.merged_at ?? '', right.merged_at ?? '') || left.number - right.number,
  );
  return (
    sorted.find((pull) => isMergedAs(pull, id)) ??
    sorted.find((pull) => pull.merged ?? pull.merged_at) ??
    sorted.find((pull) => stacked && pull.state === 'open' && !isFromFork(api, pull) && pull.head?.ref === branch)
  );
}

/** An open pull request has a merge commit too: GitHub's trial merge. */
function isMergedAs(pull: PullRequestData, id: string): boolean {
  return pull.merge_commit_sha === id && pull.state !== 'open' && pull.merged !== false;
}
