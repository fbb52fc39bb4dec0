import { failedAs } from '../../github/failure.js';
import { findPullRequests, readPullRequest, type PullRequestData } from '../../github/pull-request.js';
import { branchRef, commitId, malformedEvent } from '../event.js';
import { fetchedCommit, lookUpOn, noteUnreadPullRequests } from '../job.js';
import type { Job, Skipped, Subject } from '../job.js';
import { fetchForReview } from '../review.js';

export async function pullRequestSubject(job: Job): Promise<Subject> {
  const { payload, baseBranch } = job.event;
  const sent = payload.pull_request;
  const number = sent?.number ?? payload.number;
  if (number === undefined || !Number.isInteger(number)) throw malformedEvent('pull request');
  const pull = await livePullRequest(job, { ...sent, number, base: { ref: baseBranch, ...sent?.base } });
  return subjectOfPull(job, pull, commitId(sent?.head?.sha ?? pull.head?.sha, 'head commit'));
}

/** The run that triggered this one may have run a fork's code, so only the commit id is taken from it. */
export async function workflowRunSubject(job: Job): Promise<Subject | Skipped> {
  const run = job.event.payload.workflow_run;
  if (!run) throw malformedEvent('workflow run');
  if (run.event && !run.event.startsWith('pull_request'))
    return { skipped: 'The workflow run was not for a pull request.' };
  const commit = commitId(run.head_sha, 'head commit');
  const owner = run.head_repository?.full_name?.split('/')[0];
  const [pull] = await findPullRequests(job.api, { owner, branch: run.head_branch, commit });
  return pull ? subjectOfPull(job, pull, commit) : { skipped: `No open pull request is at ${commit} any more.` };
}

/** A re-run replays the old event, so the title, the labels and the base are read again. */
export async function livePullRequest(job: Job, known: PullRequestData): Promise<PullRequestData> {
  try {
    const live = await readPullRequest(job.api, known.number);
    return { ...known, ...live, head: { ...known.head, ...live.head }, base: { ...known.base, ...live.base } };
  } catch (error) {
    if (!failedAs(error, 'denied', 'not-found')) throw error;
    noteUnreadPullRequests(job);
    return known;
  }
}

export async function subjectOfPull(job: Job, pull: PullRequestData, head: string): Promise<Subject> {
  const { ref: branch, sha } = pull.base ?? {};
  // `base.sha` lags behind the branch, but once the pull request is merged the branch holds the head itself.
  const base = pull.state === 'closed' || branch === undefined ? commitId(sha, 'base commit') : branchRef(branch);
  await fetchForReview(job, [base, head]);
  return {
    mode: 'proposed',
    base: await fetchedCommit(job, base),
    head,
    target: branch,
    lookUp: lookUpOn(job, branch),
    pull,
  };
}
