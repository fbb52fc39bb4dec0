import { isDeepStrictEqual } from 'node:util';
import { code } from '../base/wording.js';
import type { PullRequestData } from '../github/pull-request.js';
import type { Report } from '../report/report.js';
import { declarationsOf, reviewSubject } from './review.js';
import { isReleaseBranch, type Job, type Subject } from './job.js';
import { BRANCH_PREFIX } from './release-pull-request/branch.js';
import { livePullRequest, subjectOfPull } from './subjects/pull-request.js';

/**
 * Reviews the subject, and gives it back with its pull request as that is now. Runs overlap: without this second look,
 * a slow one would replace the comment on a newer commit, title or label with its own stale one.
 */
export async function currentVerdict(job: Job, first: Subject): Promise<{ subject: Subject; report: Report }> {
  const report = await reviewSubject(job, first);
  if (!first.pull) return { subject: first, report };
  const pull = await livePullRequest(job, first.pull);
  if (isDeepStrictEqual(reviewedParts(job, pull), reviewedParts(job, first.pull)))
    return { subject: { ...first, pull }, report };
  const subject =
    pull.base?.ref === first.pull.base?.ref ? { ...first, pull } : await subjectOfPull(job, pull, first.head);
  return { subject, report: await reviewSubject(job, subject) };
}

/** The branch that the run is on, if the inputs ask for a release or its pull request and the branch may have one. */
export function releaseBranchOf(job: Job, { branch }: Subject): string | undefined {
  if (!(job.inputs.release || job.inputs.releasePullRequest) || branch === undefined) return undefined;
  if (isReleaseBranch(job, branch) && !branch.startsWith(BRANCH_PREFIX)) return branch;
  job.log.info(`No release: ${code(branch)} is neither the default branch nor among "release-branches".`);
  return undefined;
}

function reviewedParts(job: Job, pull: PullRequestData): unknown {
  return [pull.base?.ref, declarationsOf(job, pull)];
}
