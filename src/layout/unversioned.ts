import { cachedPerOwner } from '../base/cache.js';
import { cached } from '../base/collections.js';
import { isCSharp, stemOf } from '../base/paths.js';
import { ANY_VERSION, VERSION_MARKER, withoutVersionMarkers } from '../csharp/naming.js';
import type { Spelling } from '../csharp/respell.js';
import type { Snapshot } from '../snapshot/snapshot.js';

const LAYER_WORD =
  /^(?:Services?|Controller|Client|Broker|Exception|Foundation|Processing|Orchestration|Coordination|Management|Aggregation)$/;

/** The C# files with something like a version in their path. Most repositories have none. */
export const versionedPaths = cachedPerOwner((snapshot: Snapshot): string[] =>
  snapshot.paths().filter((path) => /V\d|[/.]v\d/.test(path) && isCSharp(path) && snapshot.isSource(path)),
);

/** The last word of each name that has versions: `listener` for `EventListenerV2` and `EventListenerServiceV1`. */
const versionedWords = cachedPerOwner(
  (snapshot: Snapshot): Set<string> =>
    new Set(
      versionedPaths(snapshot).flatMap((path) => {
        const stem = stemOf(path);
        return [...stem.matchAll(VERSION_MARKER)].flatMap(({ index }) => {
          const last = wordsOf(stem.slice(0, index)).findLast((word) => !LAYER_WORD.test(word));
          return last ? wordKey(last) : [];
        });
      }),
    ),
);

function wordsOf(name: string): string[] {
  return withoutVersionMarkers(name).match(/[A-Z]?[^A-Z_]+|[A-Z]/g) ?? [];
}

/** The same for a word and its plural. */
function wordKey(word: string): string {
  return word.toLowerCase().replace(/(?:ies|y|es|e|s)+$/, '');
}

/** A name as its V0 would spell it: `SelectAllAddressesAsync` for `SelectAllAddressV1sAsync`. */
export function unversionedName(name: string): string {
  if (!ANY_VERSION.test(name)) return name;
  return withoutVersionMarkers(
    name.replace(/(?<=s|x|z|ch|sh)V\d{1,3}e?s(?![a-z])/g, 'es').replace(/(?<=[^aeiou])yV\d{1,3}s(?![a-z])/g, 'ies'),
  );
}

/**
 * Spells code without the repository's own versions. Any other marker stays, since `Uuid.CreateV7` is not
 * `Uuid.CreateV4`. `declared` has the names that are known to be the repository's, with what to call them.
 */
export function unversionedSpelling(snapshot: Snapshot, declared: ReadonlyMap<string, string> = new Map()): Spelling {
  const words = versionedWords(snapshot.whole);
  const known = new Map<string, string>();
  const isVersioned = (word: string): boolean => words.has(wordKey(word));
  const inText = (name: string): string =>
    ANY_VERSION.test(name)
      ? cached(known, name, () => (wordsOf(name).some(isVersioned) ? unversionedName(name) : name))
      : name;
  return {
    name: (name) => declared.get(name) ?? (/^V\d{1,3}$/.test(name) ? '' : inText(name)),
    text: (text) =>
      text
        .replace(/\w+/g, inText)
        .replace(/\b([a-z]+) v\d{1,3}\b(?!\.\d)/gi, (whole, word: string) => (isVersioned(word) ? word : whole)),
  };
}
