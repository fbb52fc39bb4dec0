import { createCheckRun } from '../github/check-run.js';
import { encodePath } from '../report/links.js';
import { renderMarkdown } from '../report/markdown.js';
import type { Report } from '../report/report.js';
import { FIX_LABEL, type FixAttempt } from './apply-fix/apply-fix.js';
import { patchToApply, renderFixNote, renderPatch } from './apply-fix/note.js';
import { Channels } from './channels.js';
import type { Job, Subject } from './job.js';
import { logReport, writeSummary } from './job-page.js';
import { postToPullRequest } from './post-to-pull-request.js';
import { sunsetSummary } from './sunsets.js';

/** GitHub drops a step's whole summary beyond 1 MiB; this leaves room for the line that a failure adds. */
const MAX_SUMMARY_BYTES = 1_000_000;

/** Shows the report wherever the inputs and the token allow. No failure here changes the verdict. */
export async function deliver(job: Job, subject: Subject, report: Report, fix?: FixAttempt): Promise<void> {
  const { pull, head } = subject;
  const channels = new Channels(job);
  const style = {
    fileUrl: (path: string, line: number): string => `${job.event.url}/blob/${head}/${encodePath(path)}#L${line}`,
    fixLabel: job.inputs.applyFix && pull ? FIX_LABEL : undefined,
  };

  if (pull) await postToPullRequest({ job, subject, pull, report, fix, channels, style });
  const checked =
    job.inputs.checkRun &&
    (await channels.attempt('the check run', () => createCheckRun(job.api, head, report, style)));

  const advice = channels.permissionAdvice(pull);
  if (fix) job.log.info(fix.commit ? `Committed the repair as ${fix.commit}.` : `Nothing was committed. ${fix.whyNot}`);
  logReport(job.log, report, { annotate: !checked });
  if (advice) job.log.info(advice);

  const patch = fix && patchToApply(fix);
  const before = (fix ? `${renderFixNote(fix)}\n` : '') + (await sunsetSummary(job, head));
  const after = patch ? `\n${renderPatch(patch)}` : '';
  const maxBytes = MAX_SUMMARY_BYTES - Buffer.byteLength(before + after);
  await writeSummary(job, before + renderMarkdown(report, { ...style, maxBytes, footer: advice }) + after);
}
