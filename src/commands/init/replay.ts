import { UserError } from '../../base/errors.js';
import type { Repository } from '../../git/repository.js';
import { pullRequestInMessage } from '../../release/declaration.js';
import type { Report } from '../../report/report.js';
import { review } from '../review.js';

/** A merged pull request, or a commit in place of one. */
export interface PastChange {
  readonly commit: string;
  readonly number?: number;
  readonly title: string;
  readonly base: string;
  readonly head: string;
}

// Merged pull requests are looked for among this many commits for each one that is wanted.
const COMMITS_FOR_EACH = 20;

/**
 * The latest pull requests in a commit's first-parent history, newest first. Rebase merges leave no number in a
 * message, so a history that names no pull request gives its commits.
 */
export async function recentChanges(repository: Repository, tip: string, limit: number): Promise<PastChange[]> {
  const commits: PastChange[] = [];
  const pullRequests: PastChange[] = [];
  for (let commit = tip; pullRequests.length < limit && commits.length < limit * COMMITS_FOR_EACH;) {
    const {
      parents: [base, branch],
      message,
    } = await repository.commit(commit);
    if (!base) break;
    const { number, title } = pullRequestInMessage(message);
    const change = { commit, number, title, base, head: branch ?? commit };
    commits.push(change);
    if (number) pullRequests.push(change);
    commit = base;
  }
  return pullRequests.length > 0 ? pullRequests : commits.slice(0, limit);
}

/** The review that a change would have got under a configuration, or why it could not be made. */
export async function replay(
  repository: Repository,
  { base, head, title }: PastChange,
  { config, today, mainline }: { readonly config: string; readonly today: string; readonly mainline: string },
): Promise<Report | UserError> {
  try {
    return await review(repository, {
      mode: 'proposed',
      base,
      head,
      mainline,
      pullRequest: { title },
      config: { path: 'the proposed configuration', text: config },
      today,
      failOn: 'error',
    });
  } catch (error) {
    if (error instanceof UserError) return error;
    throw error;
  } finally {
    repository.forgetFiles();
  }
}
