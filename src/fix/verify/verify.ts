import { openBinder } from '../../symbols/binder.js';
import type { FixContext } from '../context.js';
import type { ManualStep } from '../result.js';
import type { VersionPlan } from '../versions/plan.js';
import { danglingReferences } from './dangling-references.js';
import { unreachedChanges } from './reach.js';

/** Checks the repaired code before it is written: its names resolve, and something runs the change. */
export async function verify(result: FixContext, plans: readonly VersionPlan[]): Promise<ManualStep[]> {
  const binder = await openBinder(result.inputs.head, result.draft.freeze());
  const isExplained = result.log.left.some(({ blocks }) => blocks === 'running');
  return plans.flatMap((plan) => [
    ...danglingReferences(plan, binder),
    ...(isExplained ? [] : unreachedChanges(plan, binder)),
  ]);
}
