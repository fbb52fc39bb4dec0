import { isCSharp } from '../../base/paths.js';
import { ANY_VERSION } from '../../csharp/naming.js';
import { differingPaths } from '../../git/file-map.js';
import type { VersionDifference } from '../../layout/difference/difference.js';
import type { States } from '../../layout/difference/unreleased.js';

/** What the unreleased versions that differ between the base and the head change, each from the version before it. */
export async function versionDifferences(states: States): Promise<VersionDifference[]> {
  const { base, head } = states;
  const edited = differingPaths(head.files, base.files).filter(
    (path) => isCSharp(path) && head.owns(path) && head.isSource(path),
  );
  const byPath = (path: string): boolean => /v\d/i.test(path);
  const others = edited.filter((path) => !byPath(path));
  const paths = [...edited.filter(byPath), ...(await head.containing(others, ANY_VERSION))];
  if (paths.length === 0) return [];
  return (await import('../../layout/difference/unreleased.js')).unreleasedDifferences(states, paths);
}
