import { groupBy } from '../base/collections.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { filesOfType, partsOf } from '../symbols/counterpart.js';
import { isPartial, mergeParts, mergeType, type Type, type TypePart } from '../symbols/types.js';
import type { Pair } from './edit.js';

/**
 * Pairs the types that the changed files declare before and after: by full name, within a project first.
 * `earlierPath` tells where a file with unchanged code was before. Such files are read only where they could alter the
 * answer.
 */
export async function pairTypes(
  parts: { readonly before: readonly TypePart[]; readonly after: readonly TypePart[] },
  after: Snapshot,
  earlierPath: (path: string) => string | undefined,
): Promise<Pair<Type>[]> {
  const waiting = groupBy(mergeParts(parts.before), (type) => type.fullName);
  const take = (type: Type, matches: (old: Type) => boolean): Type | undefined => {
    const candidates: Type[] = waiting.get(type.fullName) ?? [];
    const index = candidates.findIndex(matches);
    return index < 0 ? undefined : candidates.splice(index, 1)[0];
  };
  const pairs: { before?: Type; after?: Type }[] = mergeParts(parts.after).map((type) => ({ after: type }));
  const passes = [
    (old: Type, type: Type): boolean => old.path === type.path,
    (old: Type, type: Type): boolean => old.parts[0].project === type.parts[0].project,
    (): boolean => true,
  ];
  for (const matches of passes) {
    for (const pair of pairs) {
      const type = pair.after;
      if (type) pair.before ??= take(type, (old) => matches(old, type));
    }
  }
  for (const gone of waiting.values()) pairs.push(...gone.map((type) => ({ before: type })));
  return Promise.all(pairs.map((pair) => withUnchangedParts(pair, after, earlierPath)));
}

function header(type: Type | undefined): string {
  return JSON.stringify([type?.role, type?.modifiers, type?.bases, type?.attributes.length]);
}

async function withUnchangedParts(
  pair: Pair<Type>,
  snapshot: Snapshot,
  earlierPath: (path: string) => string | undefined,
): Promise<Pair<Type>> {
  const type = pair.after ?? pair.before;
  // Members of unchanged parts are equal on both sides; only the type's existence and header depend on those parts.
  if (!type || !isPartial(type) || (header(pair.before) === header(pair.after) && type.role !== 'model')) return pair;
  const paths = (await filesOfType(snapshot, type)).filter((path) => earlierPath(path) !== undefined);
  const shared = (await partsOf(snapshot, type.fullName, paths)).filter(({ facts }) => isPartial(facts));
  if (shared.length === 0) return pair;
  const complete = (side: Type | undefined, unchanged: readonly TypePart[]): Type | undefined => {
    const [first, ...rest] = [...(side?.parts ?? []), ...unchanged];
    return first && mergeType([first, ...rest]);
  };
  const earlier = shared.map((part) => ({ ...part, path: earlierPath(part.path) ?? part.path }));
  return { before: complete(pair.before, earlier), after: complete(pair.after, shared) };
}
