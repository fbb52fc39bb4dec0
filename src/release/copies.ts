import { isCSharp } from '../base/paths.js';
import { fileChanges } from '../classify/changes.js';
import type { Repository } from '../git/repository.js';
import type { FileMap } from '../git/trees.js';
import { changedFiles } from '../git/walks.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import type { MergedChange } from './merged-changes.js';

// A squash, a rebase or a cherry-pick copies changes, and git keeps no link to the originals. The files show it.

/** More paths than this might not fit on a command line. */
const MOST_PATHS_NAMED = 50;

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

/** A branch since it parted from a release, and the files that it is about to have. */
export interface Line {
  readonly from: string;
  readonly tip: string;
  readonly proposed: FileMap;
}

/** Whether the line has had every shipped file that the release changed since they parted, exactly as released. */
export async function hasCopyOf(
  repository: Repository,
  line: Line,
  release: { readonly before: Snapshot; readonly after: Snapshot },
): Promise<boolean> {
  const released = release.after.files;
  const shipped = fileChanges(release.before, release.after).filter(({ role }) => role.name !== 'unshipped');
  const paths = tellingFiles(shipped).map(({ path }) => path);
  const missing = new Set(paths.filter((path) => line.proposed.get(path) !== released.get(path)));
  if (missing.size === 0) return paths.length > 0;
  const commits = await repository.firstParents(line.from, line.tip);
  const changed = await changedFiles(
    repository.git,
    commits.map(({ id, parents }) => [parents[0], id]),
    missing.size > MOST_PATHS_NAMED ? [] : [...missing],
  );
  for (const { path, after } of [...changed.values()].flat()) if (after === released.get(path)) missing.delete(path);
  return missing.size === 0;
}
