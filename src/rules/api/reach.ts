import type { Inventory } from '../../aspnet/model.js';
import { apiReachOf } from '../../classify/endpoints/api-reach.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { RuleContext } from '../rule.js';

// The inventory's code is loaded only for a change that needs it.

/** The endpoints of every host. */
export async function inventoryAt(snapshot: Snapshot): Promise<Inventory> {
  return (await import('../../aspnet/inventory.js')).inventoryOf(snapshot);
}

/** The endpoints that the change can reach; in an audit, all of them. */
export function reachedInventory({ audit, base, head, change }: RuleContext, snapshot: Snapshot): Promise<Inventory> {
  return audit ? inventoryAt(snapshot) : apiReachOf(base, head, change).inventoryAt(snapshot);
}
