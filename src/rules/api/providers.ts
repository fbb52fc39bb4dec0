import { OPERATION_ATTRIBUTE } from '../../aspnet/operation-attribute.js';
import type { Provider } from '../../aspnet/providers.js';
import { cachedPerOwner } from '../../base/cache.js';
import { unique } from '../../base/collections.js';
import { stemOf } from '../../base/paths.js';
import { simpleName } from '../../csharp/type-names.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { memoize } from '../rule.js';

export const providersAt = cachedPerOwner(async (snapshot: Snapshot): Promise<Provider[]> =>
  (await import('../../aspnet/providers.js')).providersOf(snapshot),
);

/** Whether an edited class, its other parts or its base class mark operations. */
export const touchesProvider = memoize(async ({ audit, change, base, head }): Promise<boolean> => {
  if (audit) return true;
  const sides = (
    [
      ['before', base],
      ['after', head],
    ] as const
  ).map(([side, snapshot]) => {
    const types = change.edits.flatMap(({ type }) => type?.[side] ?? []).filter(({ role }) => role !== 'exception');
    const paths = unique(types).flatMap(({ name, parts, bases, modifiers, path }) => [
      ...parts.map((part) => part.path),
      ...[...(modifiers.includes('partial') ? [name, stemOf(path)] : []), ...bases.map(simpleName)].flatMap((stem) =>
        snapshot.sourcesNamed(stem),
      ),
    ]);
    return snapshot.containing(
      unique(paths).filter((path) => snapshot.files.has(path)),
      OPERATION_ATTRIBUTE,
    );
  });
  return (await Promise.all(sides)).flat().length > 0;
});
