import { branchOf, branchRef, commitId, malformedEvent } from '../event.js';
import { lookUpOn, type Job, type Subject } from '../job.js';
import { fetchForReview } from '../review.js';

export async function mergeGroupSubject(job: Job): Promise<Subject> {
  const group = job.event.payload.merge_group;
  if (!group) throw malformedEvent('merge group');
  const base = commitId(group.base_sha, 'base commit');
  const head = commitId(group.head_sha ?? job.event.sha, 'head commit');
  const entry = group.head_ref ?? job.event.ref ?? '';
  const named = branchOf(group.base_ref) ?? group.base_ref ?? /gh-readonly-queue\/(.+)\/pr-/.exec(entry)?.[1];
  const branch = named ?? job.event.payload.repository?.default_branch ?? '';
  const target = branchRef(branch);
  const entries = `${branchRef(`gh-readonly-queue/${branch}`)}/pr-*`;
  await fetchForReview(job, [head, base, target, entries]);

  const refs = await job.scratch.git.run(['for-each-ref', '--format=%(objectname) %(refname)', entries]);
  const tips = entryTips([...refs.split('\n'), `${head} ${entry}`]);
  // Entries ahead in the queue are not merged yet, and are part of the pending release all the same.
  const waiting = await job.scratch.git.run(['rev-list', '--first-parent', head, `^${target}`, '--']);
  const queued = new Map<string, number>();
  let number: number | undefined;
  for (const commit of waiting.split('\n').filter(Boolean)) {
    number = tips.get(commit) ?? number;
    if (number !== undefined) queued.set(commit, number);
  }

  return { mode: 'merged', base, head, target: branch, lookUp: lookUpOn(job, branch, { stacked: false, queued }) };
}

/** Each entry has a branch `gh-readonly-queue/<target>/pr-<number>-<commit>` at its last commit. */
function entryTips(lines: readonly string[]): Map<string, number> {
  const tips = new Map<string, number>();
  for (const line of lines) {
    const [, commit, number] = /^(\w+) \S*\/pr-(\d+)-\w+$/.exec(line) ?? [];
    if (commit) tips.set(commit, Number(number));
  }
  return tips;
}
