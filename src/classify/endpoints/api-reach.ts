import { cachedPerOwner } from '../../base/cache.js';
import type { Inventory } from '../../aspnet/model.js';
import { cached, once } from '../../base/collections.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { ChangeSet } from '../change-set.js';
import { affectedProjects } from './gate.js';

/** The part of the API that one change can alter. Classification and the rules share it, so each reads it once. */
export class ApiReach {
  private readonly inventories = new Map<Snapshot, Promise<Inventory>>();
  private readonly affected = once(() => affectedProjects(this.before, this.after, this.change));

  constructor(
    private readonly before: Snapshot,
    private readonly after: Snapshot,
    private readonly change: ChangeSet,
  ) {}

  async isEmpty(): Promise<boolean> {
    return (await this.affected()).size === 0;
  }

  /** The endpoints of the hosts that the change reaches, and of those that have been renamed since the snapshot. */
  inventoryAt(snapshot: Snapshot): Promise<Inventory> {
    return cached(this.inventories, snapshot, async () => {
      const reached = await this.projectNames();
      const current = new Set(['', ...this.after.projects.map(({ name }) => name)]);
      const { readInventory } = await import('../../aspnet/inventory.js');
      return readInventory(snapshot, { wants: (name) => reached.has(name) || !current.has(name) });
    });
  }

  /** The projects that are or reference one whose API code the change reaches; '' is no project. */
  private async projectNames(): Promise<ReadonlySet<string>> {
    const affected = await this.affected();
    const reached = [this.before, this.after].flatMap((snapshot) =>
      snapshot.projects.filter((project) => snapshot.withReferences(project).some(({ path }) => affected.has(path))),
    );
    return new Set([...reached.map(({ name }) => name), ...(affected.has('') ? [''] : [])]);
  }
}

const reaches = cachedPerOwner(() => new WeakMap<ChangeSet['files'], ApiReach>());

/** A change has one reach, before and after its endpoints are classified. */
export function apiReachOf(before: Snapshot, after: Snapshot, change: ChangeSet): ApiReach {
  return cached(reaches(after), change.files, () => new ApiReach(before, after, change));
}
