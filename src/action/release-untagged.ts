import { code } from '../base/wording.js';
import { isWorkOfRun } from '../github/releases.js';
import type { PackageReport } from '../report/report.js';
import { lookUpOn, type Job, type Subject } from './job.js';
import type { RunResult } from './outputs.js';
import { keepReleased, release } from './release.js';
import { reviewSubject } from './review.js';

/**
 * A declared version counts as released once it is merged, even if the job that should have tagged it failed. A manual
 * run repeats that job, for the commit that declared the version. Any other run only says so.
 */
export async function releaseUntagged(job: Job, { branch }: Subject, result: RunResult): Promise<void> {
  for (const pack of result.report.packages) {
    const { current, commit, declared, untagged } = pack.release;
    if (!commit || !declared || declared.changed || result.released.has(pack.name)) continue;
    const isManual = job.event.name === 'workflow_dispatch';
    if (isManual && (untagged || (await wasBegunByThisRun(job, pack)))) {
      const base = (await job.scratch.commitOf(`${commit}^`)) ?? null;
      const lookUp = lookUpOn(job, branch, { pushed: commit });
      const push: Subject = { mode: 'merged', base, head: commit, branch, target: branch, lookUp };
      result.report = keepReleased(await reviewSubject(job, push), result);
      await release(job, push, result, pack.name);
    } else if (untagged) {
      const warning = `${code(declared.path)} has declared ${current} since ${commit.slice(0, 7)}, but that version has no tag. Unless the job of that commit is still running, run it again, or run this workflow by hand (\`workflow_dispatch\`).`;
      result.report = { ...result.report, warnings: [...result.report.warnings, warning] };
    }
  }
}

/** An earlier attempt may have made the tag, and failed before or after its release. */
async function wasBegunByThisRun({ api, event, inputs, scratch }: Job, { release }: PackageReport): Promise<boolean> {
  const tag = release.tag.slice(0, 1 - release.next.length) + release.current.slice(1);
  if (!event.isRerun || (await scratch.commitOf(`refs/tags/${tag}`)) !== release.commit) return false;
  return isWorkOfRun(api, tag, event.runId, inputs.releaseDraft);
}
