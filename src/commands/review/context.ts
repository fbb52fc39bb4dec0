import { stemOf } from '../../base/paths.js';
import { fileChanges } from '../../classify/changes.js';
import { classify, classifyFiles, type ChangeSet } from '../../classify/classify.js';
import type { Edit } from '../../classify/edit.js';
import { onlyGainsCatches } from '../../classify/behavior/added-catches.js';
import type { Baseline } from '../../release/baseline.js';
import { declaredFixes } from '../../release/merged-changes.js';
import { isFreeBeforeV1 } from '../../release/next.js';
import type { Plan } from '../../release/plan.js';
import { EditLog } from '../../rules/edit-log.js';
import type { NotChecked } from '../../rules/finding.js';
import type { RuleContext } from '../../rules/rule.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { Kind } from '../../version/kind.js';
import type { ReviewInputs } from './inputs.js';

export async function ruleContext(
  inputs: ReviewInputs,
  { pkg }: Baseline,
  plan: Plan,
  run: { readonly changeKind: Kind; readonly notChecked: (entry: NotChecked) => void },
): Promise<RuleContext> {
  const { workspace, request } = inputs;
  const { config } = workspace;
  const audit = request.mode === 'audit';
  const head = plan.pending.after;
  const protectedCode = config.protect === 'base' ? plan.own.before : plan.pending.before;
  const isFree = isFreeBeforeV1(config, plan.last.version);
  const released = isFree ? workspace.within(await workspace.at(undefined), pkg) : protectedCode;
  const base = audit ? released : plan.own.before;
  const change = await (audit ? changesToReleasedCode(released, head) : classify(base, head));
  const mayBeFixes = change.edits.filter(({ category }) => category === 'behavior' || category === 'surface');
  return {
    ...run,
    cache: new Map(),
    config,
    today: request.today,
    audit,
    released,
    lastRelease: plan.pending.before,
    base,
    head,
    change,
    declaredFix: inputs.declaration.fix,
    declaredRefactoring: inputs.declaration.refactoring,
    fixes: await declaredFixes(
      workspace,
      audit && mayBeFixes.length > 0 ? await plan.pending.changes() : inputs.mergedChanges,
      mayBeFixes,
      altersMoreThanCatches,
    ),
    release: plan.facts,
    edits: new EditLog(),
    isEnabled: (id) => config.rules[id] !== 'off',
  };
}

/** Most added `catch` clauses are for new methods, so they need no declaration for another change's fix to count. */
function altersMoreThanCatches({ member }: Edit): boolean {
  const { before, after } = member ?? {};
  return !before || !after || !onlyGainsCatches(before, after);
}

/** A new file matters to released code only as a further part of a type, or as the new home of a removed file's types. */
function changesToReleasedCode(released: Snapshot, head: Snapshot): Promise<ChangeSet> {
  const changes = fileChanges(released, head);
  const removes = changes.some(({ before, after }) => before && !after && released.isSource(before));
  const kept = changes.filter(
    ({ before, path }) => removes || before !== undefined || released.sourcesNamed(stemOf(path)).length > 0,
  );
  return classifyFiles(released, head, kept);
}
