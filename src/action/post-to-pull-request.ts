import { countOf } from '../base/wording.js';
import { commentableLines } from '../github/diff-lines.js';
import { MAX_INLINE_COMMENTS, planInlineComments } from '../github/inline-plan.js';
import { distinctInlineComments, editInlineComments, postReview } from '../github/inline-review.js';
import { putChangeLabel, removeLabel } from '../github/label.js';
import { labelsOf, type PullRequestData } from '../github/pull-request.js';
import { MAX_COMMENT_BYTES, putStickyComment } from '../github/sticky-comment.js';
import { renderMarkdown, type MarkdownOptions } from '../report/markdown.js';
import type { Report } from '../report/report.js';
import type { Finding } from '../rules/finding.js';
import { highestKind } from '../version/kind.js';
import type { FixAttempt } from './apply-fix/apply-fix.js';
import { keptNote, renderFixNote, storedNote, withoutNote } from './apply-fix/note.js';
import type { Channels } from './channels.js';
import type { Job, Subject } from './job.js';

interface Delivery {
  readonly job: Job;
  readonly subject: Subject;
  readonly pull: PullRequestData;
  readonly report: Report;
  readonly fix: FixAttempt | undefined;
  readonly channels: Channels;
  readonly style: Pick<MarkdownOptions, 'fileUrl' | 'fixLabel'>;
}

export async function postToPullRequest(delivery: Delivery): Promise<void> {
  const { job, subject, pull, fix, channels } = delivery;
  if (pull.state === 'closed') return job.log.info('The pull request is closed, so its conversation is left as it is.');

  const tip = pull.head?.sha ?? subject.head;
  // For some seconds after the action's own commit, the pull request may still name the commit before it.
  if (tip === subject.head || (fix?.commit && tip === fix.labelled)) await postReport(delivery);
  else {
    job.log.info('A newer commit has been pushed; its run will comment.');
    if (fix) await putComment(delivery, (earlier) => noteOn(job, fix, tip) + withoutNote(earlier));
  }
  if (fix && labelsOf(pull).includes(fix.label)) {
    const removed = await channels.attempt('the label', () => removeLabel(job.api, pull.number, fix.label));
    if (!removed) job.log.info(`The label "${fix.label}" is still there. Remove it before you add it again.`);
  }
}

async function postReport(delivery: Delivery): Promise<void> {
  const { job, subject, pull, report, fix, channels, style } = delivery;
  const { api, inputs } = job;
  const inline = new Set<Finding>();
  let footer = `Reviewed at ${subject.head.slice(0, 7)}.`;

  if (inputs.suggestions) {
    await channels.attempt('the review', async () => {
      const overCap = await reviewInline(delivery, inline);
      if (overCap > 0)
        footer += ` Inline comments stop at ${MAX_INLINE_COMMENTS}; ${countOf(overCap, 'more finding')} got none.`;
    });
  }
  await putComment(delivery, async (earlier) => {
    const note = fix ? noteOn(job, fix, subject.head) : await keptNote(job.scratch, earlier, subject.head);
    const maxBytes = MAX_COMMENT_BYTES - Buffer.byteLength(note);
    return note + renderMarkdown(report, { ...style, maxBytes, inline, footer });
  });
  if (inputs.applyLabel) {
    const kind = highestKind(report.packages.map(({ change }) => change));
    await channels.attempt('the label', () => putChangeLabel(api, pull.number, labelsOf(pull), kind));
  }
}

async function putComment(delivery: Delivery, render: (earlier: string) => string | Promise<string>): Promise<void> {
  const { job, pull, report, fix, channels } = delivery;
  const { comment } = job.inputs;
  if (comment === 'never') return;
  const create = comment === 'always' || report.findings.length > 0 || fix !== undefined;
  await channels.attempt('the comment', () => putStickyComment(job.api, pull.number, render, create));
}

function noteOn({ event }: Job, fix: FixAttempt, head: string): string {
  return storedNote(renderFixNote(fix, `${event.url}/actions/runs/${event.runId}`), fix, head);
}

/** Adds to `inline` each finding whose suggestion is on the pull request. Gives the number left out by the cap. */
async function reviewInline({ job, subject, pull, report, style }: Delivery, inline: Set<Finding>): Promise<number> {
  const { base, head } = subject;
  const paths = new Set(report.findings.flatMap(({ path, suggestion }) => [suggestion?.path ?? path, path]));
  const diff = await commentableLines(job.scratch, base ?? head, head, [...paths]);
  const posted = await distinctInlineComments(job.api, pull.number);
  const plan = planInlineComments(report, posted, diff, { head, fixLabel: style.fixLabel });
  await editInlineComments(job.api, plan);
  for (const finding of plan.suggested) inline.add(finding);
  await postReview(job.api, pull.number, head, plan);
  for (const { finding, suggests } of plan.create) if (suggests) inline.add(finding);
  return plan.overCap;
}
