import { isWorkOfRun } from '../../github/releases.js';
import { branchOf, branchRef, commitId } from '../event.js';
import { branchIfKept, fetchedCommit, lookUpOn, type Job, type Skipped, type Subject } from '../job.js';
import { fetchForReview } from '../review.js';

/** An event writes zeros for the commit of a ref that is new or deleted. */
const NO_COMMIT = /^0+$/;

export async function pushSubject(job: Job): Promise<Subject | Skipped> {
  const { payload, sha } = job.event;
  if (payload.deleted || NO_COMMIT.test(payload.after ?? '')) return { skipped: 'The push deleted its ref.' };
  const branch = branchOf(payload.ref ?? job.event.ref);
  const after = commitId(payload.after ?? sha, 'pushed commit');
  const before = NO_COMMIT.test(payload.before ?? '0') ? undefined : commitId(payload.before, 'previous commit');
  const main = payload.repository?.default_branch;
  const origin = !before && branch && main && branch !== main ? branchRef(main) : undefined;

  await fetchForReview(job, [after, ...branchIfKept(branch), ...(origin ? [origin] : [])]);
  const head = await fetchedCommit(job, after);
  const lastOnly = branch === undefined || payload.before === undefined;
  const earlier = origin ? await fetchedCommit(job, origin) : before;
  const base = lastOnly && !origin ? await parentOf(job, head) : await baseOfPush(job, head, earlier);
  return { mode: 'merged', base, head, branch, target: branch, lookUp: lookUpOn(job, branch, { pushed: head }) };
}

/** A manual or scheduled run changes nothing: it asks what the tip would be released as. */
export async function tipSubject(job: Job): Promise<Subject> {
  const branch = branchOf(job.event.ref);
  const tip = commitId(job.event.sha, 'commit');
  await fetchForReview(job, [tip, ...branchIfKept(branch)]);
  const head = await fetchedCommit(job, tip);
  const mode = (await resumesRelease(job, head)) ? 'merged' : 'proposed';
  return { mode, base: head, head, branch, target: branch, lookUp: lookUpOn(job, branch, { pushed: head }) };
}

/** `earlier` is the branch's previous tip or, for a new branch, that of the default branch. */
async function baseOfPush(job: Job, head: string, earlier: string | undefined): Promise<string | null> {
  if (earlier) {
    // After a force push, no branch leads to the previous tip.
    if (!(await job.scratch.fetchIfKept(earlier))) {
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
  for (const tag of highest.values())
    if (await isWorkOfRun(job.api, tag, job.event.runId, job.inputs.releaseDraft)) return true;
  return false;
}
