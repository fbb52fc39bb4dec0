import { clientChangesOf } from '../../aspnet/clients/rows.js';
import { classifyCode } from '../../classify/classify.js';
import { isObsolete } from '../../csharp/facts.js';
import { commitRangeOf, pendingVerdict, touchesPackage } from '../../release/pending.js';
import type { Baseline } from '../../release/baseline.js';
import { snapshotOf } from '../../release/merged-changes.js';
import type { Plan } from '../../release/plan.js';
import type { ReleaseNotes } from '../../report/report.js';
import { pendingChangesForClients } from '../../rules/api/client-changes.js';
import { unreleasedVersions } from '../../rules/layout/subjects.js';
import type { RuleContext } from '../../rules/rule.js';
import { summaryOf } from './merged-change.js';
import type { ReviewInputs } from './inputs.js';
import { versionDifferences } from './version-differences.js';

export async function releaseNotes(
  inputs: ReviewInputs,
  { pkg }: Baseline,
  { pending, last }: Plan,
  context: RuleContext,
): Promise<ReleaseNotes> {
  const { workspace } = inputs;
  const changes: ReleaseNotes['changes'][number][] = [];
  // A first release has all history behind it; only what brought it about is listed.
  for (const merged of last.commit ? await pending.changes() : inputs.mergedChanges.slice(-1)) {
    const change = summaryOf(merged);
    if (!change || (merged.mergedFrom && last.commit) || !(await touchesPackage(pending, merged))) continue;
    const [before, after] = await Promise.all([
      snapshotOf(workspace, merged.before),
      snapshotOf(workspace, merged.after),
    ]);
    const { kind } = await pendingVerdict(
      commitRangeOf(workspace, pkg, before, after, () => Promise.resolve([merged])),
    );
    changes.push({ ...change, kind });
  }

  const { types } = last.commit ? await classifyCode(pending.before, pending.after) : { types: [] };
  return {
    changes,
    newVersions: (await unreleasedVersions(context)).map(({ type }) => type.name).sort(),
    obsoleted: types
      .flatMap(({ before, after }) => (before && after && isObsolete(after) && !isObsolete(before) ? [after.name] : []))
      .sort(),
    versionDifferences: await versionDifferences({
      released: pending.before,
      base: pending.before,
      head: pending.after,
    }),
    clientChanges: clientChangesOf((await pendingChangesForClients(context)).changes),
  };
}
