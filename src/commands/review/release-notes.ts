import { classify } from '../../classify/classify.js';
import { isObsolete } from '../../csharp/facts.js';
import { concerns, pendingVerdict } from '../../release/pending.js';
import { snapshotOf } from '../../release/merged-changes.js';
import type { ReleaseNotes } from '../../report/report.js';
import { pendingApiChanges } from '../../rules/api/changes.js';
import { unreleasedVersions } from '../../rules/layout/subjects.js';
import type { RuleContext } from '../../rules/rule.js';
import type { Baseline } from './baseline.js';
import { summaryOf } from './merged-change.js';
import { commitRangeOf, type Plan } from './plan.js';
import type { ReviewInputs } from './inputs.js';

export async function releaseNotes(
  inputs: ReviewInputs,
  baseline: Baseline,
  { pending }: Plan,
  context: RuleContext,
): Promise<ReleaseNotes> {
  const { workspace } = inputs;
  const changes: ReleaseNotes['changes'][number][] = [];
  // A first release has all history behind it; only what brought it about is listed.
  for (const step of baseline.commit ? await pending.steps() : inputs.steps.slice(-1)) {
    const change = summaryOf(step);
    if (!change || !(await concerns(pending, step))) continue;
    const [before, after] = await Promise.all([snapshotOf(workspace, step.before), snapshotOf(workspace, step.after)]);
    const { kind } = await pendingVerdict(
      commitRangeOf(inputs, baseline, before, after, () => Promise.resolve([step])),
    );
    changes.push({ ...change, kind });
  }

  const { types } = baseline.commit ? await classify(pending.before, pending.after) : { types: [] };
  return {
    changes,
    newVersions: (await unreleasedVersions(context)).map(({ type }) => type.name).sort(),
    obsoleted: types
      .flatMap(({ before, after }) => (before && after && isObsolete(after) && !isObsolete(before) ? [after.name] : []))
      .sort(),
    apiChanges: await pendingApiChanges(context),
  };
}
