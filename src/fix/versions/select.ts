import type { Binder } from '../../symbols/binding.js';
import type { BaseSources } from './base-sources.js';
import { decideCallers, followCallers } from './callers.js';
import { followDependencies } from './dependencies.js';
import type { Overwrites } from './overwritten.js';
import { followReleasedCode, type Removed } from './released-dependencies.js';
import { planReverts } from './revert-plan.js';
import { Selection } from './selection.js';

/** Starts from the overwritten types, and applies the rules until the old and the new code are each complete. */
export function select(
  binder: Binder,
  base: BaseSources,
  overwrites: Overwrites,
): { selection: Selection; removed: Removed } {
  const selection = new Selection(binder, base, overwrites);
  for (const type of overwrites.types) selection.copyWithCallers(type);
  for (;;) {
    const { size } = selection;
    selection.undecided.clear();
    followCallers(selection);
    followDependencies(selection);
    planReverts(selection);
    if (selection.size === size) decideCallers(selection);
    // Whether other code relies on an edit is known only when all the callers have been found.
    if (selection.size !== size) continue;
    const removed = followReleasedCode(selection);
    if (selection.size === size) return { selection, removed };
  }
}
