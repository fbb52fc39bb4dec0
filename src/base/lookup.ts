import { groupBy } from './collections.js';

// A review asks for a few keys, and an audit for thousands.
const SCANS_BEFORE_INDEXING = 40;

/**
 * Finds paths by key. The first keys are answered by a quick scan, so that a small review of a large repository
 * never pays for an index. `testFor` gives a quick test of whether a path has the key.
 */
export function pathLookup(
  paths: () => readonly string[],
  keysOf: (path: string) => readonly string[],
  testFor = (key: string) =>
    (path: string): boolean =>
      path.includes(key) && keysOf(path).includes(key),
): (key: string) => string[] {
  let scans = 0;
  let index: Map<string, { path: string }[]> | undefined;
  return (key) => {
    if (scans++ < SCANS_BEFORE_INDEXING) return paths().filter(testFor(key));
    index ??= groupBy(
      paths().flatMap((path) => keysOf(path).map((each) => ({ path, key: each }))),
      (entry) => entry.key,
    );
    return index.get(key)?.map(({ path }) => path) ?? [];
  };
}
