import { unique } from '../base/collections.js';
import { isCSharp } from '../base/paths.js';
import type { LineCommit } from '../git/graph.js';
import type { Repository } from '../git/repository.js';
import { differingPaths, type FileMap } from '../git/file-map.js';
import { changedFiles } from '../git/walks.js';

import type { MergedChange } from './merged-changes.js';

// A squash, a rebase or a cherry-pick copies changes, and git keeps no link to the originals. The files show it.

/** More paths than this might not fit on a command line. */
const MOST_PATHS_NAMED = 20;

/** The C# files, if there are any. A release often edits its project files once more, to declare its version. */
function tellingFiles<File extends { readonly path: string }>(files: readonly File[]): readonly File[] {
  const sources = files.filter(({ path }) => isCSharp(path));
  return sources.length > 0 ? sources : files;
}

/** The changes that `files` lacks. It has those that led up to its own content of each file that they touched. */
export async function withoutCopiesIn(
  repository: Repository,
  files: FileMap,
  changes: readonly MergedChange[],
): Promise<MergedChange[]> {
  const pairs = changes.flatMap(({ before, after }) =>
    typeof after === 'string' && typeof before !== 'object' ? [[before, after] as const] : [],
  );
  const changed = pairs.length > 0 ? await changedFiles(repository.git, pairs) : undefined;
  const touched = changes.map(({ after }) => tellingFiles((typeof after === 'string' && changed?.get(after)) || []));
  const reachedBy = new Map<string, number>();
  for (const [index, each] of touched.entries()) {
    for (const { path, before, after } of each) {
      if (reachedBy.has(path)) continue;
      if (before === files.get(path)) reachedBy.set(path, -1);
      else if (after === files.get(path)) reachedBy.set(path, index);
    }
  }
  return changes.filter((_, index) => {
    const own = touched[index] ?? [];
    return own.length === 0 || own.some(({ path }) => (reachedBy.get(path) ?? -1) < index);
  });
}

/** A branch since it parted from a release. */
export interface Line {
  /** Its files when they parted, and those that it is about to have. */
  readonly parted: FileMap;
  readonly proposed: FileMap;
  readonly commits: () => Promise<readonly LineCommit[]>;
  /** The blobs that a search has not found in it. Releases that follow each other share most of theirs. */
  readonly lacks: Set<string | undefined>;
}

/** Whether the line has had every shipped file that the release changed since they parted, exactly as released. */
export async function hasCopyOf(
  { git }: Repository,
  released: FileMap,
  line: Line,
  isShipped: (path: string) => boolean,
): Promise<boolean> {
  const differing = unique([...differingPaths(released, line.parted), ...differingPaths(line.parted, released)]);
  const files = tellingFiles(differing.filter(isShipped).map((path) => ({ path })));
  const missing = new Set(files.flatMap(({ path }) => (line.proposed.get(path) === released.get(path) ? [] : path)));
  if (missing.size === 0) return files.length > 0;
  if ([...missing].some((path) => released.has(path) && line.lacks.has(released.get(path)))) return false;
  // Searching the history is slow, and a line that has copied a large release still has most of it.
  if (missing.size > Math.max(MOST_PATHS_NAMED, files.length / 2)) return false;
  const pairs = (await line.commits()).map(({ id, parents }) => [parents[0], id] as const);
  const changed = await changedFiles(git, pairs, missing.size > MOST_PATHS_NAMED ? [] : [...missing]);
  for (const { path, after } of [...changed.values()].flat()) if (after === released.get(path)) missing.delete(path);
  for (const path of missing) line.lacks.add(released.get(path));
  return missing.size === 0;
}
