import type { Binder } from '../../symbols/binding.js';
import type { BaseSources } from './base-sources.js';
import { followCallers } from './callers.js';
import { followDependencies } from './dependencies.js';
import { decideCallers } from './other-callers.js';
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
    // Each further rule needs all that those before it find.
    for (const rule of [decideCallers, planReverts]) if (selection.size === size) rule(selection);
    if (selection.size !== size) continue;
    const removed = followReleasedCode(selection);
    if (selection.size === size) return { selection, removed };
  }
}
