import type { Inventory } from '../../aspnet/model.js';
import { cached } from '../../base/collections.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { memoize, type RuleContext } from '../rule.js';
import { affectedProjects } from './gate.js';

// The inventory's code is loaded only for a change that needs it.

/** The endpoints of every host. */
export async function inventoryAt(snapshot: Snapshot): Promise<Inventory> {
  return (await import('../../aspnet/inventory.js')).inventoryOf(snapshot);
}

/** The names of the projects that are or reference one whose API code the change reaches; '' is no project. */
const reachedProjects = memoize(async ({ base, head, change }): Promise<ReadonlySet<string>> => {
  const affected = await affectedProjects(base, head, change);
  const reached = [base, head].flatMap((snapshot) =>
    snapshot.projects.filter((project) => snapshot.withReferences(project).some(({ path }) => affected.has(path))),
  );
  return new Set([...reached.map(({ name }) => name), ...(affected.has('') ? [''] : [])]);
});

const inventories = memoize(() => new Map<Snapshot, Promise<Inventory>>());

/** The endpoints of the hosts that the change reaches, and of those that have been renamed since the snapshot. */
export function reachedInventory(context: RuleContext, snapshot: Snapshot): Promise<Inventory> {
  if (context.audit) return inventoryAt(snapshot);
  return cached(inventories(context), snapshot, async () => {
    const reached = await reachedProjects(context);
    const current = new Set(['', ...context.head.projects.map(({ name }) => name)]);
    const { readInventory } = await import('../../aspnet/inventory.js');
    return readInventory(snapshot, { wants: (name) => reached.has(name) || !current.has(name) });
  });
}
