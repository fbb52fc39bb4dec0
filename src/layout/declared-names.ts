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
  const files = await Promise.all(paths.map((path) => index.readFile(path)));
  const candidates = groupBy(
    files.flatMap((file) => file.possibleTypeNames.map((name) => ({ file, name }))),
    ({ name }) => wellFormed(name),
  );
  return (wanted) =>
    candidates.get(wanted)?.some(({ file, name }) => file.outline.types.some((type) => type.name === name)) ?? false;
}
