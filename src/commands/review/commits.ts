import { once } from '../../base/collections.js';
import { UserError } from '../../base/errors.js';
import { code } from '../../base/wording.js';
import type { Repository } from '../../git/repository.js';
import type { ChangeCommits } from '../../release/change.js';
import { targetBranch } from '../../release/target-branch.js';
import { Timeline } from '../../release/timeline.js';
import type { Workspace } from '../../snapshot/workspace.js';
import { readHead, type Head } from './head.js';
import type { ReviewRequest } from './request.js';

export interface Commits {
  readonly head: Head;
  readonly base: string | undefined;
  /** The merge base. */
  readonly ancestor: string | undefined;
}

type Refs = Pick<ReviewRequest, 'mode' | 'base' | 'head' | 'branch' | 'lookUpPullRequests'>;

export async function resolveCommits(repository: Repository, request: Refs): Promise<Commits> {
  const { mode, base: ref } = request;
  const named =
    mode === 'audit' || ref === null
      ? undefined
      : ref === undefined
        ? repository.defaultBranch()
        : repository.resolve(ref);
  const [head, found] = await Promise.allSettled([readHead(repository, request.head), named]);
  if (head.status === 'rejected') throw head.reason;
  if (found.status === 'rejected') throw found.reason;
  const base = mode === 'audit' ? head.value.commit : found.value;
  const ancestor = base && (await repository.mergeBase(base, head.value.commit));
  // After a force push, what the old tip and the new one share is all the history there is.
  if (mode === 'merged') return { head: head.value, base: ancestor, ancestor };
  if (base && !ancestor) {
    throw new UserError(
      `The head shares no history with ${ref ? code(ref) : 'the default branch'}.`,
      'Name the branch that it will be merged into with --base.',
    );
  }
  return { head: head.value, base, ancestor };
}

export async function loadCommits(
  workspace: Workspace,
  request: Refs,
  commits: Pick<Commits, 'base' | 'head'>,
): Promise<ChangeCommits> {
  const { repository } = workspace;
  const { mode } = request;
  const { base: baseCommit } = commits;
  const { commit: headCommit, files, dirty } = commits.head;
  const timeline = new Timeline(repository, request.lookUpPullRequests);
  const [base, head, ownCommits] = await Promise.all([
    workspace.at(baseCommit),
    workspace.of(files),
    timeline.graph([baseCommit, headCommit]),
  ]);
  const target = once(() =>
    mode === 'proposed'
      ? targetBranch(repository, baseCommit, request.branch ?? request.base ?? undefined)
      : targetBranch(repository, headCommit, request.branch ?? request.head ?? 'HEAD'),
  );
  return { mode, workspace, timeline, baseCommit, headCommit, dirty, ownCommits, base, head, target };
}
