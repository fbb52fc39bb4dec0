import { createHash } from 'node:crypto';
import type { FileChange } from '../../fix/tree/originals.js';
import { createCommit } from '../../github/commits.js';
import type { PullRequestData } from '../../github/pull-request.js';
import { createRef, moveRef, readRef } from '../../github/refs.js';
import { branchRef } from '../event.js';
import type { Job } from '../job.js';
import { makesExactly, readCommit, withRepository } from '../review.js';

export const BRANCH_PREFIX = 'standard-versioning/release/';
/** In the commit's message, with its tree: a commit that a person has amended no longer matches. */
const TRAILER = 'Standard-Versioning-Tree';

/** What the branch of a release pull request should hold: one commit on the base. */
export interface VersionCommit {
  readonly base: string;
  readonly title: string;
  readonly changes: readonly FileChange[];
}

/** `packageName` is for a repository with several packages. */
export function branchNameFor(base: string, packageName?: string): string {
  if (packageName === undefined) return BRANCH_PREFIX + base;
  const plain = (packageName.match(/\w+/g) ?? []).join('-');
  const hash = createHash('sha256').update(packageName).digest('hex').slice(0, 6);
  return `${BRANCH_PREFIX}${base}--${plain === packageName ? plain : `${plain}-${hash}`}`;
}

/** Whether replacing the branch would lose a commit that the action did not make, and that is not merged. */
export async function holdsOthersWork(
  job: Job,
  branch: string,
  base: string,
  pull?: PullRequestData,
): Promise<boolean> {
  const tip = await job.scratch.commitOf(branchRef(branch));
  if (!tip || (pull?.merged_at && pull.head?.sha === tip)) return false;
  const { tree, parents, message } = await readCommit(job, tip);
  const isOwn = parents.length === 1 && message.split('\n').includes(`${TRAILER}: ${tree}`);
  return !isOwn && (await job.scratch.mergeBase(tip, base)) !== tip;
}

/** False when the branch changed meanwhile, and nothing was written. */
export async function putVersionCommit(job: Job, branch: string, wanted: VersionCommit): Promise<boolean> {
  const { api, scratch } = job;
  const tip = await scratch.commitOf(branchRef(branch));
  if (tip && (await isCurrent(job, tip, wanted))) return true;
  const message = (tree: string): string => `${wanted.title}\n\n${TRAILER}: ${tree}\n`;
  const made = await createCommit(api, {
    parent: await readCommit(job, wanted.base),
    changes: wanted.changes,
    message,
  });
  const ref = `heads/${branch}` as const;
  // One move, straight to the new commit: GitHub closes a pull request whose branch is reset to its base.
  if (tip) return moveRef(api, ref, { from: tip, to: made, force: true });
  return (await createRef(api, ref, made)) || (await readRef(api, ref)) === made;
}

/** Each push makes the checks wait for approval again, so a commit is kept while it makes the same edit. */
async function isCurrent(job: Job, tip: string, { base, title, changes }: VersionCommit): Promise<boolean> {
  if (!(await makesExactly(job, tip, changes))) return false;
  return withRepository(job, async (repository) => {
    const { parents, message } = await repository.commit(tip);
    const [parent] = parents;
    if (!message.startsWith(`${title}\n`) || (await repository.mergeBase(tip, base)) !== parent || !parent)
      return false;
    for (const { path } of changes) {
      if ((await repository.fileAt(parent, path)) !== (await repository.fileAt(base, path))) return false;
    }
    return true;
  });
}
