import { cached } from '../base/collections.js';
import { isCSharp } from '../base/paths.js';
import { isUsingsFile, type Snapshot } from '../snapshot/snapshot.js';
import { declarationPattern, partsIn, type Type } from '../symbols/types.js';
import { fileChanges, type FileChange } from './changes.js';
import { Comparer } from './compare.js';
import type { Edit, Pair } from './edit.js';
import { editByPath, isSameContent } from './file-edits.js';
import { looseEdits, type ParsedChange } from './loose-edits.js';
import { withLowerKinds } from './lower-kinds.js';
import { typeEdits, type CompareOptions } from './type-edits.js';
import { pairTypes } from './type-pairs.js';

/** What differs between two snapshots. */
export interface ChangeSet {
  readonly files: readonly FileChange[];
  readonly edits: readonly Edit[];
  /** The types that the edited files declare, changed or not. A partial type may lack its unchanged parts. */
  readonly types: readonly Pair<Type>[];
  /** Files that do not parse on one side, and were judged by their paths. */
  readonly unparsed: readonly { readonly path: string; readonly line?: number }[];
}

const results = new WeakMap<Snapshot, WeakMap<Snapshot, Promise<ChangeSet>>>();

export function classify(before: Snapshot, after: Snapshot): Promise<ChangeSet> {
  return cached(
    cached(results, before, () => new WeakMap<Snapshot, Promise<ChangeSet>>()),
    after,
    () => classifyFiles(before, after, fileChanges(before, after)),
  );
}

/** Classifies some of the changes between two snapshots. */
export async function classifyFiles(
  before: Snapshot,
  after: Snapshot,
  files: readonly FileChange[],
): Promise<ChangeSet> {
  const shipped = files.filter(({ role }) => role.name !== 'unshipped');
  const same = await Promise.all(shipped.map((change) => isSameContent(change, before, after)));
  const changed = shipped.filter((_, index) => !same[index]);
  const isCode = ({ path, role }: FileChange): boolean => isCSharp(path) && role.name !== 'config';
  const sources = [...changed.filter(isCode), ...(await modelsUsingChangedAliases(changed, before, after))];

  const read = await Promise.all(
    sources.map(async (change): Promise<ParsedChange> => {
      const sides = await Promise.all([
        change.before && before.csharp(change.before),
        change.after && after.csharp(change.after),
      ]);
      return { change, before: sides[0] || undefined, after: sides[1] || undefined };
    }),
  );
  const broken = read.filter((file) => file.before?.errorLine ?? file.after?.errorLine);
  const parsed = read.filter((file) => !broken.includes(file));

  const side = (name: 'before' | 'after', snapshot: Snapshot): ReturnType<typeof partsIn> => {
    const roles = new Map(parsed.flatMap(({ change }) => (change[name] ? [[change[name], change.role] as const] : [])));
    return partsIn(snapshot, [...roles.keys()], (path) => roles.get(path) ?? snapshot.role(path));
  };
  const inPlay = new Set(read.map(({ change }) => change.after));
  const types = await pairTypes(
    { before: await side('before', before), after: await side('after', after) },
    after,
    (path) => !inPlay.has(path),
  );
  // A type that seems to come or go may only have moved to or from a file that does not parse.
  const brokenText = (
    await Promise.all(
      broken
        .flatMap(({ change }) => [
          change.before && before.text(change.before),
          change.after && after.text(change.after),
        ])
        .map(async (text) => text ?? ''),
    )
  ).join('\n');
  const certain = types.filter((type) => {
    const one = type.before && type.after ? undefined : (type.before ?? type.after);
    return !one || !brokenText || !declarationPattern([one.name]).test(brokenText);
  });
  const perType = certain.map(async (type) => typeEdits(type, await compareOptionsFor(type, before, after)));
  const inTypes = await withLowerKinds((await Promise.all(perType)).flat(), before, after);

  const byPath = [...changed.filter((change) => !isCode(change)), ...broken.map(({ change }) => change)].map(
    editByPath,
  );
  return {
    files,
    types: certain,
    edits: [...inTypes, ...looseEdits(parsed, new Set(inTypes.flatMap(({ paths }) => paths))), ...byPath],
    unparsed: broken.map((file) => ({ path: file.change.path, line: file.after?.errorLine })),
  };
}

/** How to compare two sides of a type. */
export async function compareOptionsFor(type: Pair<Type>, before: Snapshot, after: Snapshot): Promise<CompareOptions> {
  const aliases =
    type.before && type.after
      ? await Promise.all([before.globalAliases(type.before.path), after.globalAliases(type.after.path)])
      : [];
  const plain = new Comparer(...aliases);
  const same = type.before && type.after ? plain.within(type.before.parts[0].facts, type.after.parts[0].facts) : plain;
  return { same, additiveIsService: after.config.additiveModelChanges === 'service' };
}

/** A changed global alias changes the shape of the models that use it, though their files stay as they were. */
async function modelsUsingChangedAliases(
  changed: readonly FileChange[],
  before: Snapshot,
  after: Snapshot,
): Promise<FileChange[]> {
  const names = new Set<string>();
  for (const { path } of changed.filter((change) => isUsingsFile(change.path))) {
    const [old, current] = await Promise.all([before.globalAliases(path), after.globalAliases(path)]);
    for (const [name, target] of current) if (old.has(name) && old.get(name) !== target) names.add(name);
  }
  if (names.size === 0) return [];
  const listed = new Set(changed.map(({ path }) => path));
  const models = after
    .sourcePaths()
    .filter((path) => after.role(path).name === 'model' && before.files.has(path) && !listed.has(path));
  return (await after.containing(models, new RegExp(`\\b(?:${[...names].join('|')})\\b`))).map((path) => ({
    path,
    before: path,
    after: path,
    identical: false,
    role: after.role(path),
  }));
}
