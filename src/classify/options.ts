import { unique } from '../base/collections.js';
import { correctionsFor } from '../base/encoding.js';
import { typeParameterNames } from '../csharp/generics.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { binderOf } from '../symbols/binder.js';
import type { Behavior, Side } from '../symbols/compare/code-side.js';
import type { Type } from '../symbols/types.js';
import { Comparer } from './compare.js';
import type { Edit, Pair } from './edit.js';
import { modelsDependingOn } from './dependent-models.js';
import { typeEdits, type CompareOptions } from './type-edits.js';

interface Comparison {
  readonly options: CompareOptions;
  readonly edits: Edit[];
}

/** How to compare two sides of a type. */
export async function compareOptionsFor(type: Pair<Type>, before: Snapshot, after: Snapshot): Promise<CompareOptions> {
  // A type whose files are as they were can have changed only in what its names mean.
  const untouched = type.after?.parts.every(({ path }) => before.files.get(path) === after.files.get(path));
  return (await compareType(type, before, after, untouched)).options;
}

/**
 * Compares by spelling first, and reads the rest of the project only for what that leaves open.
 * `namesMayDiffer` says that something outside the type's files may have changed what its names mean.
 */
export async function compareType(
  type: Pair<Type>,
  before: Snapshot,
  after: Snapshot,
  namesMayDiffer = false,
): Promise<Comparison> {
  const additiveIsService = after.config.additiveModelChanges === 'service';
  const compare = (options: CompareOptions): Comparison => ({ options, edits: typeEdits(type, options) });
  const { before: old, after: current } = type;
  if (!old || !current) return compare({ same: new Comparer(), additiveIsService });

  const { contents } = after;
  const resolution = {
    contents,
    namesMayDiffer: namesMayDiffer || (await importsMayDiffer(old, current, before, after)),
  };
  let unresolved = resolution.namesMayDiffer;
  const onUnresolved = (): void => void (unresolved = true);
  const spelling = new Comparer(spelled(old), spelled(current), { namesMayDiffer: false, onUnresolved, contents });
  let comparison = compare({ same: spelling, additiveIsService });
  if (unresolved) {
    const same = new Comparer(...(await resolvedSides(old, current, before, after)), resolution);
    comparison = compare({ same, additiveIsService });
  }

  if (comparison.edits.length === 0) return comparison;
  const dependents = await modelsDependingOn({ before: old, after: current }, comparison.options, before, after);
  return dependents ? compare({ ...comparison.options, dependents }) : comparison;
}

/** The comparer that knows what names mean, and leaves out what does not affect the behaviour of a type's members. */
export async function behaviorComparer(
  before: { readonly snapshot: Snapshot; readonly type: Type },
  after: typeof before,
  behavior: Required<Pair<Behavior>>,
): Promise<Comparer> {
  const namesMayDiffer = await importsMayDiffer(before.type, after.type, before.snapshot, after.snapshot);
  const [was, is] = await resolvedSides(before.type, after.type, before.snapshot, after.snapshot);
  const resolution = { namesMayDiffer, contents: after.snapshot.contents };
  return new Comparer({ ...was, behavior: behavior.before }, { ...is, behavior: behavior.after }, resolution);
}

function spelled(type: Type): Side {
  return { typeParameters: typeParameterNames(type.parts[0].facts) };
}

async function resolvedSides(old: Type, current: Type, before: Snapshot, after: Snapshot): Promise<[Side, Side]> {
  const [was, is] = correctionsFor(await before.bytes(old.path), await after.bytes(current.path));
  const side = async (type: Type, snapshot: Snapshot): Promise<Side> => ({
    ...spelled(type),
    binder: await binderOf(
      snapshot,
      type.parts.map(({ path }) => path),
    ),
    origin: { path: type.path, type },
  });
  return [
    { ...(await side(old, before)), correction: was },
    { ...(await side(current, after)), correction: is },
  ];
}

/** In code that compiles, a name changes its meaning only when one `using` goes and another comes. */
async function importsMayDiffer(old: Type, current: Type, before: Snapshot, after: Snapshot): Promise<boolean> {
  const moves = new Map(
    old.parts.map(({ path }) => [path, new Set(current.parts.some((part) => part.path === path) ? [path] : [])]),
  );
  moves.get(old.path)?.add(current.path);
  for (const [key, { path }] of old.parts.length + current.parts.length > 2 ? current.members : [])
    moves.get(old.members.get(key)?.path ?? '')?.add(path);
  for (const [from, paths] of moves) {
    for (const to of paths) {
      const [was, is] = await Promise.all([before.csharp(from), after.csharp(to)]);
      const all = unique([...was.usings, ...is.usings]).length;
      if ((all > was.usings.length && all > is.usings.length) || was.usingsInNamespace !== is.usingsInNamespace)
        return true;
    }
  }
  return false;
}
