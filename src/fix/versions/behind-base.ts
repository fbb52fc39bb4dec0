import { UserError } from '../../base/errors.js';
import { code } from '../../base/wording.js';
import { layoutOf, type Versioned } from '../../layout/layout.js';
import { nearest } from '../../layout/successor.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { VersionPlan } from './plan.js';
import { compareVersionNumbers } from '../../layout/version-numbers.js';

/**
 * Refuses when the base has gained a version of a copied model or service since this branch left it. The next version
 * would take a number that is taken, or lack what that version has.
 */
export async function requireBaseMerged({ fix, selection, versions }: VersionPlan): Promise<void> {
  const { base, ancestor, head } = fix.inputs;
  if (base === ancestor) return;
  const releases = fix.packages.map(({ context }) => context.released.whole);
  for (const next of versions.all()) {
    const type = selection.binder.merged(next.type);
    const own = type && layoutOf(head).describe(type);
    if (!own) continue;
    for (const other of nearest(await layoutOf(base).family(own), own.type)) {
      if (compareVersionNumbers(other.name, own.name) < 0 || (await declares(ancestor, other))) continue;
      const isReleased = (await Promise.all(releases.map((release) => declares(release, other)))).includes(true);
      // A service's behaviour versions are counted apart for each model version.
      const isApart = own.type.role === 'service' && other.name.model !== next.version.model;
      if (isReleased && isApart && !(await declares(head, other))) continue;
      throw new UserError(
        `The base has ${isReleased ? 'released' : 'gained'} ${code(other.type.name)} since this branch left it, and that decides which version gets your change.`,
        'Merge the base into this branch, and run this again. Nothing was changed.',
      );
    }
  }
}

async function declares(snapshot: Snapshot, version: Versioned): Promise<boolean> {
  const family = nearest(await layoutOf(snapshot).family(version), version.type);
  return family.some(({ type }) => type.name === version.type.name);
}
