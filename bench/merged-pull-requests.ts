import { pullRequestInMessage } from '../src/release/declaration.js';
import type { Repository } from '../src/git/repository.js';

export interface MergedPullRequest {
  readonly commit: string;
  readonly number: number;
  readonly title: string;
  readonly base: string;
  readonly head: string;
}

/** The pull requests merged or squashed into HEAD's first-parent history, oldest first. */
export async function mergedPullRequests(repository: Repository): Promise<MergedPullRequest[]> {
  const commits = await repository.firstParents(undefined, await repository.resolve('HEAD'));
  return commits.flatMap(({ id, parents: [base, branch], message }) => {
    const { number, title } = pullRequestInMessage(message);
    return number && base ? [{ commit: id, number, title, base, head: branch ?? id }] : [];
  });
}
