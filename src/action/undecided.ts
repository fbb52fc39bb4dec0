import { explainError } from '../base/errors.js';
import { ifAvailable } from '../github/failure.js';
import { labelsOf, readPullRequest, type PullRequestData } from '../github/pull-request.js';
import { putStickyComment } from '../github/sticky-comment.js';
import { declarationOf } from '../release/declaration.js';
import { markdownMessage } from '../report/markdown-text.js';
import type { Report } from '../report/report.js';
import { undecidedReport } from '../report/undecided.js';
import { Channels } from './channels.js';
import { deliver } from './deliver.js';
import { lookUpOn, type Job, type Subject } from './job.js';

export const REPORT_IT = 'Run the job again with debug logging, and report it with the log.';

/**
 * Lets a pull request that could not be reviewed pass if it has the label `versioning: override`, and says so.
 * Undefined when the failure stands. `asked` is the subject, if the run got as far as knowing it.
 */
export async function passIfOverridden(job: Job, error: unknown, asked?: Subject): Promise<Report | undefined> {
  const pull = await pullRequestNow(job, asked).catch(() => undefined);
  if (!pull) return undefined;
  const cause = job.log.redacted(explainError(error, REPORT_IT).message);
  if (!isOverride(labelsOf(pull))) {
    job.log.info('To let this pull request pass unchecked, add the label "versioning: override".');
    await withdrawPass(job, pull, cause);
    return undefined;
  }

  const { pull_request: sent, merge_group: group } = job.event.payload;
  const head = asked?.head ?? group?.head_sha ?? sent?.head?.sha ?? pull.head?.sha ?? '';
  const subject: Subject = {
    mode: 'proposed',
    base: null,
    head,
    lookUp: lookUpOn(job, undefined),
    pull: group ? undefined : pull,
  };
  const report = undecidedReport(cause);
  // With no findings and no kind, earlier inline comments would be marked as fixed, and the label would say `build`.
  await deliver({ ...job, inputs: { ...job.inputs, suggestions: false, applyLabel: false } }, subject, report);
  return report;
}

function isOverride(labels: readonly string[]): boolean {
  return declarationOf({ labels }).override;
}

/** With its present labels. Those of the event count only where the token may not read pull requests. */
async function pullRequestNow({ api, event }: Job, asked: Subject | undefined): Promise<PullRequestData | undefined> {
  const { pull_request: sent, merge_group: group } = event.payload;
  const queued = /\/pr-(\d+)-\w+$/.exec(group?.head_ref ?? '')?.[1];
  const number = asked?.pull?.number ?? sent?.number ?? (queued === undefined ? undefined : Number(queued));
  if (number === undefined) return undefined;
  return { ...sent, number, ...(await ifAvailable(readPullRequest(api, number))) };
}

/** Once the label is taken off, the comment must not go on saying that the check passes. */
async function withdrawPass(job: Job, pull: PullRequestData, cause: string): Promise<void> {
  const { action, label } = job.event.payload;
  if (action !== 'unlabeled' || !isOverride([label?.name ?? '']) || job.inputs.comment === 'never') return;
  const text = `### ❌ Standard versioning could not finish\n\n${markdownMessage(cause)}\n`;
  await new Channels(job).attempt('the comment', () => putStickyComment(job.api, pull.number, () => text, false));
}
