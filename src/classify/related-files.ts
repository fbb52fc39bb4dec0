import { unique } from '../base/collections.js';
import { isCSharp } from '../base/paths.js';
import type { TypeFacts } from '../csharp/facts.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { symbolsOf } from '../symbols/symbol-index.js';
import { isPartial } from '../symbols/types.js';
import { fileChanges, type FileChange } from './changes.js';
import { isSameContent } from './file-edits.js';

type Side = 'before' | 'after';

export function isShippedCode({ path, role }: FileChange): boolean {
  return isCSharp(path) && role.name !== 'config' && role.name !== 'unshipped';
}

/**
 * Some of the changed files, and every other changed file that must be read with them: one that holds another part of
 * a partial type, or that a type may have moved to or from. So a type has the same edits in any selection of files.
 */
export async function withRelatedFiles(
  before: Snapshot,
  after: Snapshot,
  selected: readonly FileChange[],
): Promise<FileChange[]> {
  const snapshots = { before, after };
  const files = [...selected];
  const paths = new Set(selected.map(({ path }) => path));
  let others = fileChanges(before, after).filter((file) => isShippedCode(file) && !paths.has(file.path));
  for (let latest = selected; latest.length > 0 && others.length > 0;) {
    const names = await Promise.all(latest.filter(isShippedCode).map((file) => namesToFind(file, before, after)));
    const related = new Set<FileChange>();
    for (const side of ['before', 'after'] as const) {
      const wanted = unique(names.flatMap((each) => each[side]));
      if (wanted.length === 0) continue;
      const declaring = await symbolsOf(snapshots[side]).declarationsAmong(others.flatMap((file) => file[side] ?? []));
      const found = new Set<string | undefined>(wanted.flatMap(declaring));
      for (const file of others) if (found.has(file[side])) related.add(file);
    }
    latest = [...related];
    files.push(...latest);
    others = others.filter((file) => !related.has(file));
  }
  return files;
}

/** The names of a file's types that other files of each side may declare. */
async function namesToFind(file: FileChange, before: Snapshot, after: Snapshot): Promise<Record<Side, string[]>> {
  if (await isSameContent(file, before, after)) return { before: [], after: [] };
  const typesIn = async (snapshot: Snapshot, path: string | undefined): Promise<readonly TypeFacts[]> =>
    path === undefined ? [] : (await snapshot.csharp(path)).types;
  const [old, current] = await Promise.all([typesIn(before, file.before), typesIn(after, file.after)]);
  const partial = [...old, ...current].filter(isPartial);
  const partialOrMissingFrom = (types: readonly TypeFacts[]): string[] => {
    const declared = new Set(types.map(({ fullName }) => fullName));
    const missing = [...old, ...current].filter(({ fullName }) => !declared.has(fullName));
    return [...partial, ...missing].map(({ name }) => name);
  };
  return { before: partialOrMissingFrom(old), after: partialOrMissingFrom(current) };
}
