import { cached } from '../base/collections.js';
import type { Commit, Repository } from '../git/repository.js';
import { commitGraph, firstParentLine, type CommitGraph, type LineCommit } from '../git/graph.js';
import { withoutCopiesIn } from './copies.js';
import { isPromotion, pullRequestInMessage, type PullRequestText } from './declaration.js';
import { mergedChangeOf, type MergedChange } from './merged-changes.js';
import { gathersPullRequests, promotableCommits, promoted } from './promotions.js';
import { PullRequests, type PullRequestLookUp } from './pull-requests.js';

/** The commits that `to` has and `from` lacks. */
export type Range = readonly [from: string | undefined, to: string];

/** The first-parent commits that one pull request left. */
type Run = [LineCommit, ...LineCommit[]];

interface Reading {
  /** Undefined when only the commit messages are read. */
  readonly pullRequestsOf?: (commits: readonly Commit[]) => Promise<ReadonlyMap<string, PullRequestText> | undefined>;
  /** The promotion whose branch is being read. */
  readonly inside?: PullRequestText;
}

/** Turns history into merged changes. A promotion, such as `develop` into `main`, gives the changes inside it. */
export class Timeline {
  private readonly graphs = new Map<string, Promise<CommitGraph>>();
  private readonly originals = new Map<string, Promise<ReadonlyMap<string, string>>>();
  private readonly pullRequests: PullRequests | undefined;

  constructor(
    private readonly repository: Repository,
    lookUp?: PullRequestLookUp,
  ) {
    this.pullRequests = lookUp && new PullRequests(lookUp);
  }

  graph([from, to]: Range): Promise<CommitGraph> {
    return cached(this.graphs, `${from} ${to}`, () => commitGraph(this.repository, [to], from));
  }

  /** As the commit messages tell it. */
  written(range: Range): Promise<MergedChange[]> {
    return this.changesIn(range, {});
  }

  /** With the present titles and labels of the pull requests, where they can be had. `likely` ranges share a request. */
  merged(range: Range, likely: readonly Range[] = []): Promise<MergedChange[]> {
    const others = async (): Promise<Commit[]> =>
      (await Promise.all(likely.map(async (each) => this.commitsOf(await this.lineOf(each))))).flat();
    return this.changesIn(range, { pullRequestsOf: async (commits) => this.pullRequests?.of(commits, others) });
  }

  /** The changes of a pull request that is still open: itself, or those that it promotes and then itself. */
  async proposed(range: Range, pullRequest: MergedChange): Promise<MergedChange[]> {
    const { text } = pullRequest;
    const line = await this.lineOf(range);
    if (line.length === 0) return [pullRequest];
    if (!isPromotion(text) && !(await gathersPullRequests(this.repository, line))) return [pullRequest];
    const reading: Reading = { inside: text, pullRequestsOf: async (commits) => this.pullRequests?.of(commits) };
    return promoted(pullRequest, range[1], await this.changesIn(range, reading));
  }

  /** The first-parent commits of a range, oldest first. */
  async lineOf(range: Range): Promise<LineCommit[]> {
    return firstParentLine(await this.graph(range), range[1]);
  }

  private commitsOf(line: readonly LineCommit[]): Promise<Commit[]> {
    return Promise.all(line.map(({ id }) => this.repository.commit(id)));
  }

  private async changesIn(range: Range, reading: Reading): Promise<MergedChange[]> {
    const [from, to] = range;
    const changes = await this.changesOn(await this.lineOf(range), to, reading);
    const isStraight = changes.every(({ before }, index) => before === (changes[index - 1]?.after ?? from));
    return isStraight || !from ? changes : withoutCopiesIn(this.repository, await this.repository.files(from), changes);
  }

  private async changesOn(line: readonly LineCommit[], tip: string, reading: Reading): Promise<MergedChange[]> {
    const known = await reading.pullRequestsOf?.(await this.commitsOf(line));
    const pullRequestOf = ({ id }: LineCommit): PullRequestText | undefined => {
      const text = known?.get(id);
      return reading.inside && text?.number === reading.inside.number ? undefined : text;
    };
    const changes = runsOf(line, (commit) => pullRequestOf(commit)?.number).map(async (run) => {
      const last = run.at(-1) ?? run[0];
      const text = pullRequestOf(last) ?? pullRequestInMessage((await this.repository.commit(last.id)).message);
      return this.changesOf(run, text, tip, reading);
    });
    return (await Promise.all(changes)).flat();
  }

  /** One pull request as a change or, if it is a promotion by merge, squash or rebase, as the changes inside it. */
  private async changesOf(run: Run, text: PullRequestText, tip: string, reading: Reading): Promise<MergedChange[]> {
    const { id, parents, branch } = run.at(-1) ?? run[0];
    const [before] = run[0].parents;
    const change = mergedChangeOf(before, id, text);
    const inside = { ...reading, inside: text };
    if (parents[1]) {
      const promotes = isPromotion(text) || (await gathersPullRequests(this.repository, branch));
      return promotes ? promoted(change, parents[1], await this.changesOn(branch, tip, inside)) : [change];
    }
    const original = reading.pullRequestsOf && !reading.inside ? await this.originalOf(change, id, tip) : undefined;
    if (original) return promoted(change, original, await this.changesIn([before, original], inside));
    return run.length > 1 && isPromotion(text)
      ? promoted(change, id, await this.changesOn(run, tip, inside))
      : [change];
  }

  /** The branch tip that a squashed or rebased promotion was made from: GitHub names it, or it has the same files. */
  private async originalOf(
    { text, declaration }: MergedChange,
    commit: string,
    tip: string,
  ): Promise<string | undefined> {
    const { repository } = this;
    if (text.headCommit) return isPromotion(text) ? repository.find(text.headCommit) : undefined;
    if (declaration.fix || text.number === undefined) return undefined;
    const byTree = await cached(this.originals, tip, () => promotableCommits(repository, tip));
    return byTree.get((await repository.commit(commit)).tree);
  }
}

/** The commits of a rebased pull request make one change, as they did when it was reviewed. */
function runsOf(line: readonly LineCommit[], numberOf: (commit: LineCommit) => number | undefined): Run[] {
  const runs: Run[] = [];
  for (const commit of line) {
    const run = runs.at(-1);
    if (run && numberOf(commit) !== undefined && numberOf(commit) === numberOf(run[0])) run.push(commit);
    else runs.push([commit]);
  }
  return runs;
}
