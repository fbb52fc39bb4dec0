import type { Commit } from '../git/repository.js';
import type { PullRequestText } from './declaration.js';

/** Finds the pull request behind each commit. A commit without one is left out of the answer. */
export type PullRequestLookUp = (
  commits: readonly { readonly id: string; readonly message: string }[],
) => Promise<ReadonlyMap<string, PullRequestText>>;

/** The pull requests behind commits. Each commit is looked up once. */
export class PullRequests {
  private readonly known = new Map<string, PullRequestText>();
  private readonly asked = new Set<string>();
  private lookingUp: Promise<void> = Promise.resolve();

  constructor(private readonly lookUp: PullRequestLookUp) {}

  /** `likely` lists commits that will probably be asked for, so that one request can serve them too. */
  async of(
    commits: readonly Commit[],
    likely?: () => Promise<readonly Commit[]>,
  ): Promise<ReadonlyMap<string, PullRequestText>> {
    if (commits.some(({ id }) => !this.asked.has(id))) {
      const fresh = [...commits, ...((await likely?.()) ?? [])].filter(
        ({ id }) => !this.asked.has(id) && this.asked.add(id),
      );
      this.lookingUp = this.lookingUp.then(async () => {
        for (const [id, text] of fresh.length > 0 ? await this.lookUp(fresh) : []) this.known.set(id, text);
      });
    }
    await this.lookingUp;
    return this.known;
  }
}
