import { cachedPerKey } from '../../base/cache.js';
import { differingPaths } from '../../git/file-map.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { counterpart } from '../../symbols/counterpart.js';
import { symbolsOf } from '../../symbols/symbol-index.js';
import { isPartial, mergeParts, partsIn, type Type } from '../../symbols/types.js';
import type { RuleContext } from '../rule.js';

type FilesDeclaring = Promise<(name: string) => string[]>;

/** The earlier snapshot's sources that have changed since, by the types that they declare. */
const sourcesChangedSince = cachedPerKey((before: Snapshot, head: Snapshot): FilesDeclaring =>
  symbolsOf(before).declarationsAmong(differingPaths(before.files, head.files).filter((path) => before.isSource(path))),
);

/** The type as an earlier snapshot had it, even if its file has been renamed since. */
async function asItWas(before: Snapshot, head: Snapshot, type: Type): Promise<Type | undefined> {
  const isElsewhere = ({ path }: Type): boolean => path !== type.path && head.files.has(path);
  const elsewhere = async (): Promise<string[]> => (await sourcesChangedSince(before, head))(type.name);
  const found = await counterpart(before, type, { isElsewhere, elsewhere });
  // While the earlier file is untouched, another declaration of its type is a copy that awaits its own name.
  const copy =
    found &&
    found.path !== type.path &&
    !isPartial(found) &&
    head.files.get(found.path) === before.files.get(found.path);
  return copy ? undefined : found;
}

export function asReleased({ released, head }: RuleContext, type: Type): Promise<Type | undefined> {
  return asItWas(released, head, type);
}

/** A type in an earlier snapshot and in the head, each with all its parts. */
export async function beforeAndHead(
  earlier: Snapshot,
  head: Snapshot,
  type: Type,
): Promise<{ before: Type; after: Type } | undefined> {
  const before = await asItWas(earlier, head, type);
  const after = before && (await counterpart(head, type));
  return before && after && { before, after };
}

/** The types around a nested type, innermost first, as its own file declares them. */
export async function enclosingTypes(snapshot: Snapshot, type: Type): Promise<Type[]> {
  if (!type.parts[0].facts.container) return [];
  const around = (await partsIn(snapshot, [type.path])).filter(({ facts }) =>
    type.fullName.startsWith(`${facts.fullName}.`),
  );
  return mergeParts(around).sort((left, right) => right.fullName.length - left.fullName.length);
}

/** A nested type is versioned with the type around it. */
export async function outermostType({ head }: Pick<RuleContext, 'head'>, type: Type): Promise<Type> {
  return (await enclosingTypes(head, type)).at(-1) ?? type;
}
