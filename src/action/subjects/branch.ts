import { AbsentRefError } from '../../git/scratch.js';
import { pullRequestLookUp } from '../../github/merged-pulls.js';
import { isWorkOfRun } from '../../github/releases.js';
import type { PullRequestLookUp } from '../../commands/review/request.js';
import { branchOf, branchRef, commitId } from '../event.js';
import { branchIfKept, fetchedCommit, isReleaseBranch, noteUnreadPullRequests } from '../job.js';
import type { Job, Skipped, Subject } from '../job.js';

const NO_COMMIT = '0'.repeat(40);

export async function pushSubject(job: Job): Promise<Subject | Skipped> {
  const { payload, sha } = job.event;
  if (payload.deleted || payload.after === NO_COMMIT) return { skipped: 'The push deleted its ref.' };
  const branch = branchOf(payload.ref ?? job.event.ref);
  const after = commitId(payload.after ?? sha, 'pushed commit');
  const before = commitId(payload.before ?? NO_COMMIT, 'previous commit');
  const main = payload.repository?.default_branch;
  const origin = before === NO_COMMIT && branch && main && branch !== main ? branchRef(main) : undefined;

  await job.scratch.fetchHistory([after, ...branchIfKept(branch), ...(origin ? [origin] : [])]);
  const head = await fetchedCommit(job, after);
  const lastOnly = branch === undefined || payload.before === undefined;
  const base = lastOnly && !origin ? await parentOf(job, head) : await baseOfPush(job, head, origin ?? before);
  return { mode: 'merged', base, head, branch, lookUp: lookUpOn(job, branch, head) };
}

/** A manual or scheduled run changes nothing: it asks what the tip would be released as. */
export async function tipSubject(job: Job): Promise<Subject> {
  const branch = branchOf(job.event.ref);
  const tip = commitId(job.event.sha, 'commit');
  await job.scratch.fetchHistory([tip, ...branchIfKept(branch)]);
  const head = await fetchedCommit(job, tip);
  const mode = (await resumesRelease(job, head)) ? 'merged' : 'proposed';
  return { mode, base: head, head, branch, lookUp: lookUpOn(job, branch, head) };
}

function lookUpOn(job: Job, branch: string | undefined, head: string): PullRequestLookUp {
  return pullRequestLookUp(job.api, {
    branch: branch ?? '',
    stacked: branch !== undefined && !isReleaseBranch(job, branch),
    pushed: head,
    onUnavailable: () => noteUnreadPullRequests(job),
  });
}

/** `earlier` is the branch's previous tip or, for a new branch, the default branch. */
async function baseOfPush(job: Job, head: string, earlier: string): Promise<string | null> {
  if (earlier !== NO_COMMIT) {
    if (!(await job.scratch.commitOf(earlier)) && !(await fetchIfKept(job, earlier))) {
      job.notes.add('The commit that this push replaced is gone, so only its last commit is reviewed.');
      return parentOf(job, head);
    }
    const shared = await job.scratch.mergeBase(earlier, head);
    if (shared) return shared;
  }
  // A history that arrives with its tags is an import, not one change.
  const tags = await job.scratch.git.run([
    'for-each-ref',
    '--count=1',
    `--merged=${head}`,
    `--no-contains=${head}`,
    'refs/tags',
  ]);
  return tags ? parentOf(job, head) : null;
}

/** After a force push, no branch leads to the previous tip. */
async function fetchIfKept(job: Job, commit: string): Promise<boolean> {
  try {
    await job.scratch.fetchHistory([commit]);
    return true;
  } catch (error) {
    if (error instanceof AbsentRefError) return false;
    throw error;
  }
}

async function parentOf(job: Job, commit: string): Promise<string | null> {
  return (await job.scratch.commitOf(`${commit}^`)) ?? null;
}

/** A new run on a released commit makes another build; a second attempt finishes what the first began. */
async function resumesRelease(job: Job, head: string): Promise<boolean> {
  if (!job.inputs.release || !job.event.isRerun) return false;
  const format = ['--format=%(refname:strip=2)', '--sort=-version:refname'];
  const tags = await job.scratch.git.run(['for-each-ref', ...format, `--points-at=${head}`, 'refs/tags']);
  const highest = new Map<string, string>();
  for (const tag of tags.split('\n')) {
    const prefix = /^(.*?)\d+(?:\.\d+){3}$/.exec(tag)?.[1];
    if (prefix !== undefined && !highest.has(prefix)) highest.set(prefix, tag);
  }
  for (const tag of highest.values()) if (await isWorkOfRun(job.api, tag, job.event.runId)) return true;
  return false;
}
