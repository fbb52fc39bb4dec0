import { groupBy } from '../base/collections.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { symbolsOf } from '../symbols/symbol-index.js';
import { formatName, parseModelName, parseServiceName } from './names.js';

function wellFormed(name: string): string {
  return formatName(parseServiceName(name) ?? parseModelName(name));
}

/** A test for whether the files declare a type of a well-formed name, wherever its own name has the version marker. */
export async function declaredNames(snapshot: Snapshot, paths: readonly string[]): Promise<(name: string) => boolean> {
  const index = symbolsOf(snapshot);
  await index.load(paths);
  const candidates = groupBy(
    paths.flatMap((path) => index.file(path)?.possibleTypeNames.map((name) => ({ path, name })) ?? []),
    ({ name }) => wellFormed(name),
  );
  return (wanted) =>
    candidates.get(wanted)?.some(({ path, name }) => index.declaredIn(path).some((type) => type.name === name)) ??
    false;
}
