import { messageOf, UserError } from '../base/errors.js';
import { countOf, listOf } from '../base/wording.js';
import { createCheckRun } from '../github/check-run.js';
import { commentableLines } from '../github/diff-lines.js';
import { failedAs, type GitHubError } from '../github/failure.js';
import { MAX_INLINE_COMMENTS, planInlineComments } from '../github/inline-plan.js';
import { distinctInlineComments, editInlineComments, postReview } from '../github/inline-review.js';
import { putChangeLabel } from '../github/label.js';
import { labelsOf, type PullRequestData } from '../github/pull-request.js';
import { MAX_COMMENT_BYTES, putStickyComment } from '../github/sticky-comment.js';
import { encodePath } from '../report/links.js';
import { renderMarkdown } from '../report/markdown.js';
import type { Report } from '../report/report.js';
import type { Finding } from '../rules/finding.js';
import { highestKind } from '../version/kind.js';
import type { Job, Subject } from './job.js';
import { logReport, writeSummary } from './job-page.js';

/** GitHub drops a step's whole summary beyond 1 MiB; this leaves room for the line that a failure adds. */
const MAX_SUMMARY_BYTES = 1_000_000;

const PERMISSIONS = {
  'the comment': 'pull-requests: write',
  'the review': 'pull-requests: write',
  'the label': 'pull-requests: write',
  'a label that the repository does not have yet': 'issues: write',
  'the check run': 'checks: write',
} as const;
type Channel = keyof typeof PERMISSIONS;

interface Delivery {
  readonly job: Job;
  readonly subject: Subject;
  readonly report: Report;
  readonly fileUrl: (path: string, line: number) => string;
  readonly denied: Channel[];
}

/** Shows the report wherever the inputs and the token allow. No failure here changes the verdict. */
export async function deliver(job: Job, subject: Subject, report: Report): Promise<void> {
  const fileUrl = (path: string, line: number): string =>
    `${job.event.url}/blob/${subject.head}/${encodePath(path)}#L${line}`;
  const delivery: Delivery = { job, subject, report, fileUrl, denied: [] };
  const { pull, head } = subject;

  if (pull?.state === 'closed') job.log.info('The pull request is closed, so its conversation is left as it is.');
  else if ((pull?.head?.sha ?? head) !== head) job.log.info('A newer commit has been pushed; its run will comment.');
  else if (pull) await postToPullRequest(delivery, pull);

  const checked =
    job.inputs.checkRun &&
    (await attempt(delivery, 'the check run', () => createCheckRun(job.api, head, report, fileUrl)));
  const advice = permissionAdvice(delivery.denied);
  logReport(job.log, report, { annotate: !checked });
  if (advice) job.log.info(advice);
  await writeSummary(job, renderMarkdown(report, { maxBytes: MAX_SUMMARY_BYTES, fileUrl, footer: advice }));
}

async function postToPullRequest(delivery: Delivery, pull: PullRequestData): Promise<void> {
  const { job, subject, report, fileUrl } = delivery;
  const { api, inputs } = job;
  const inline = new Set<Finding>();
  let footer = `Reviewed at ${subject.head.slice(0, 7)}.`;

  if (inputs.suggestions) {
    await attempt(delivery, 'the review', async () => {
      const overCap = await reviewInline(delivery, pull.number, inline);
      if (overCap > 0)
        footer += ` Inline comments stop at ${MAX_INLINE_COMMENTS}; ${countOf(overCap, 'more finding')} got none.`;
    });
  }
  if (inputs.comment !== 'never') {
    const markdown = renderMarkdown(report, { maxBytes: MAX_COMMENT_BYTES, fileUrl, inline, footer });
    const create = inputs.comment === 'always' || report.findings.length > 0;
    await attempt(delivery, 'the comment', () => putStickyComment(api, pull.number, markdown, create));
  }
  if (inputs.applyLabel) {
    const kind = highestKind(report.packages.map(({ change }) => change));
    await attempt(delivery, 'the label', () => putChangeLabel(api, pull.number, labelsOf(pull), kind));
  }
}

/** Adds to `inline` each finding whose suggestion is on the pull request. Gives the number left out by the cap. */
async function reviewInline({ job, subject, report }: Delivery, number: number, inline: Set<Finding>): Promise<number> {
  const paths = new Set(report.findings.flatMap(({ path, suggestion }) => [suggestion?.path ?? path, path]));
  const diff = await commentableLines(job.scratch, subject.base ?? subject.head, subject.head, [...paths]);
  const plan = planInlineComments(report, await distinctInlineComments(job.api, number), diff, { head: subject.head });
  await editInlineComments(job.api, plan);
  for (const finding of plan.suggested) inline.add(finding);
  await postReview(job.api, number, subject.head, plan);
  for (const { finding, suggests } of plan.create) if (suggests) inline.add(finding);
  return plan.overCap;
}

async function attempt(delivery: Delivery, channel: Channel, send: () => Promise<void>): Promise<boolean> {
  const { job, denied } = delivery;
  try {
    await send();
    return true;
  } catch (error) {
    const problem = error instanceof UserError ? error.problem : `Could not write ${channel}: ${messageOf(error)}.`;
    const nextStep = failedAs(error, 'gone') ? error.nextStep : 'The job summary has the whole report.';
    if (failedAs(error, 'denied', 'not-found')) denied.push(refusedChannel(delivery, channel, error));
    else job.log.annotate('warning', `${problem} ${nextStep}`);
    return false;
  }
}

/** A token that may comment may also add a label, so it was creating the label that GitHub refused. */
function refusedChannel({ job, denied }: Delivery, channel: Channel, { detail }: GitHubError): Channel {
  const hasCommented = job.inputs.comment === 'always' && denied.length === 0;
  const creates = channel === 'the label' && (hasCommented || /create labels/i.test(detail));
  return creates ? 'a label that the repository does not have yet' : channel;
}

function permissionAdvice(denied: readonly Channel[]): string | undefined {
  if (denied.length === 0) return undefined;
  const permissions = [...new Set(denied.map((channel) => `\`${PERMISSIONS[channel]}\``))];
  return `A token with ${listOf(permissions)} would add ${listOf(denied)}.`;
}
