import { cached, unique } from '../base/collections.js';
import type { PullRequestText } from './declaration.js';
import type { Commit, Repository } from '../git/repository.js';
import { mergedChangesOf, type PullRequestLookUp, type MergedChange } from './merged-changes.js';

/** A stretch of first-parent history: what `to` has and `from` lacks. */
export type Range = readonly [from: string | undefined, to: string];

/** Turns history into steps, asking for the pull requests behind commits as seldom as it can. */
export class Timeline {
  private readonly commits = new Map<string, Promise<Commit[]>>();
  private readonly known = new Map<string, PullRequestText>();
  private readonly asked = new Set<string>();
  private lookingUp: Promise<void> = Promise.resolve();

  /** `likely` lists the ranges that will probably be asked for, so that one look-up can serve them all. */
  constructor(
    private readonly repository: Repository,
    private readonly lookUp: PullRequestLookUp | undefined,
    private readonly likely: readonly Range[] = [],
  ) {}

  /** As the commit messages tell it. */
  async written(range: Range): Promise<MergedChange[]> {
    return mergedChangesOf(await this.commitsOf(range));
  }

  /** With the live titles and labels of merged pull requests, where they can be had. */
  async merged(range: Range, alone = false): Promise<MergedChange[]> {
    const commits = await this.commitsOf(range);
    const { lookUp } = this;
    if (lookUp && commits.some(({ id }) => !this.asked.has(id))) {
      const others = alone ? [] : (await Promise.all(this.likely.map((each) => this.commitsOf(each)))).flat();
      const fresh = unique([...commits, ...others]).filter(({ id }) => !this.asked.has(id));
      for (const { id } of fresh) this.asked.add(id);
      this.lookingUp = this.lookingUp.then(async () => {
        for (const [id, text] of fresh.length > 0 ? await lookUp(fresh) : []) this.known.set(id, text);
      });
    }
    await this.lookingUp;
    return mergedChangesOf(commits, this.known);
  }

  private commitsOf([from, to]: Range): Promise<Commit[]> {
    return cached(this.commits, `${from} ${to}`, () => this.repository.firstParents(from, to));
  }
}
