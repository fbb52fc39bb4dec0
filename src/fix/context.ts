import { once } from '../base/collections.js';
import { ruleContext } from '../commands/review/context.js';
import { planRelease } from '../release/plan.js';
import type { ReviewRequest } from '../commands/review/request.js';
import { loadReviewInputs, type ReviewInputs } from '../commands/review/inputs.js';
import { runRules } from '../rules/engine.js';
import type { Violation } from '../rules/finding.js';
import type { Rule, RuleContext } from '../rules/rule.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { openBinder } from '../symbols/binder.js';
import type { Binder } from '../symbols/binding.js';
import type { FixLog } from './result.js';
import type { Draft } from './tree/draft.js';

export interface PackageView {
  /** Sees the change as if merged, as `check` does. */
  readonly context: RuleContext;
  /** The package's files in the working tree. */
  readonly head: Snapshot;
  /** The rules' findings that count, ungrouped: none that is suppressed or switched off. */
  readonly findings: (...rules: Rule[]) => Promise<Violation[]>;
}

/** One look at the draft, for one kind of repair. What it reads stays as it was when it was opened. */
export interface FixContext {
  readonly draft: Draft;
  readonly log: FixLog;
  readonly inputs: ReviewInputs;
  readonly packages: readonly PackageView[];
  /** Reads every C# file, so ask only when there is something to repair. */
  readonly binder: () => Promise<Binder>;
}

export async function openContext(draft: Draft, log: FixLog, request: ReviewRequest): Promise<FixContext> {
  const inputs = await loadReviewInputs(draft.repository, request);
  const packages = inputs.baselines.map(async (baseline): Promise<PackageView> => {
    const plan = await planRelease(inputs, baseline);
    const context = await ruleContext(inputs, baseline, plan, { changeKind: plan.facts.kind, notChecked: () => {} });
    const about = { package: baseline.pkg.name, descriptions: [request.pullRequest?.description ?? ''] };
    return {
      context,
      head: inputs.workspace.within(inputs.head, baseline.pkg),
      findings: async (...rules) =>
        (await runRules(rules, context, about)).findings.flatMap((finding) => [finding, ...(finding.more ?? [])]),
    };
  });
  const textOf = draft.freeze();
  return {
    draft,
    log,
    inputs,
    packages: await Promise.all(packages),
    binder: once(() => openBinder(inputs.head, textOf)),
  };
}
