import { openBinder } from '../../symbols/binder.js';
import type { FixContext } from '../context.js';
import type { ManualStep } from '../result.js';
import { splitTables } from '../storage/rows.js';
import type { VersionPlan } from '../versions/plan.js';
import { danglingReferences } from './dangling-references.js';
import { missingImplementations } from './implementations.js';
import { movedRoutes } from './moved-routes.js';
import { bypassedGuards } from './path-guards.js';
import { unreachedChanges } from './reach.js';
import { Repaired } from './repaired.js';

/**
 * Reads the repaired code before it is written. Gives the steps that it lacks to compile and to run the change, and
 * logs what became of rows and routes.
 */
export async function verify(result: FixContext, plans: readonly VersionPlan[]): Promise<ManualStep[]> {
  const repaired = new Repaired(await openBinder(result.inputs.head, result.draft.freeze()));
  const isExplained = result.log.left.some(({ blocks, kind }) => blocks === 'running' && kind !== 'storage');
  const steps: ManualStep[] = [];
  for (const plan of plans) {
    const routes = await movedRoutes(plan, result, repaired);
    result.log.decisions.push(...splitTables(plan, repaired), ...routes.decisions);
    steps.push(
      ...danglingReferences(plan, repaired.binder),
      ...missingImplementations(plan, repaired),
      ...(isExplained ? [] : unreachedChanges(plan, repaired)),
      ...routes.steps,
      ...(await bypassedGuards(plan, result, repaired)),
    );
  }
  return steps;
}
