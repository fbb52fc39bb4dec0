import { groupBy } from '../base/collections.js';
import { fileNameOf } from '../base/paths.js';
import { differingPaths } from '../git/file-map.js';
import type { Role } from '../snapshot/file-role.js';
import type { Snapshot } from '../snapshot/snapshot.js';

/** A file that differs between two snapshots. A moved file has both paths. */
export interface FileChange {
  /** Where the file is afterwards, or was before its removal. */
  readonly path: string;
  readonly before?: string;
  readonly after?: string;
  /** Moved with its bytes kept. */
  readonly identical: boolean;
  readonly role: Role;
}

/** "Not shipped" must hold on both sides, so that a change cannot hide by making its project look like tests. */
function roleBetween(path: string, own: Snapshot, other: Snapshot): Role {
  const role = own.role(path);
  const project = own.projectOf(path);
  const comparable =
    other.files.has(path) || (project?.unshipped !== undefined && other.projectOf(path)?.folder === project.folder);
  return role.name === 'unshipped' && comparable ? other.role(path) : role;
}

export function fileChanges(before: Snapshot, after: Snapshot): FileChange[] {
  const changes: FileChange[] = [];
  const removed = new Set(differingPaths(before.files, after.files).filter((path) => !after.files.has(path)));
  const added = new Set<string>();
  for (const path of differingPaths(after.files, before.files)) {
    if (before.files.has(path))
      changes.push({ path, before: path, after: path, identical: false, role: roleBetween(path, after, before) });
    else added.add(path);
  }

  // A move between roles is a removal and an addition, since each side must be read in its own role.
  const pairMoves = (keyOf: (path: string, side: Snapshot) => string, onlyUnique: boolean): void => {
    const origins = groupBy(removed, (path) => `${roleBetween(path, before, after).name} ${keyOf(path, before)}`);
    for (const [key, paths] of groupBy(
      origins.size ? added : [],
      (path) => `${roleBetween(path, after, before).name} ${keyOf(path, after)}`,
    )) {
      const candidates = origins.get(key) ?? [];
      if (onlyUnique && (paths.length > 1 || candidates.length > 1)) continue;
      for (const [index, path] of paths.entries()) {
        const origin = candidates[index];
        if (!origin) break;
        const identical = before.files.get(origin) === after.files.get(path);
        changes.push({ path, before: origin, after: path, identical, role: roleBetween(path, after, before) });
        removed.delete(origin);
        added.delete(path);
      }
    }
  };
  pairMoves((path, side) => side.files.get(path) ?? '', false);
  pairMoves((path) => fileNameOf(path).toLowerCase(), true);

  for (const path of added)
    changes.push({ path, after: path, identical: false, role: roleBetween(path, after, before) });
  for (const path of removed)
    changes.push({ path, before: path, identical: false, role: roleBetween(path, before, after) });
  return changes;
}
