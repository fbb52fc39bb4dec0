import { UserError } from '../../base/errors.js';
import { folderOf } from '../../base/paths.js';
import { code } from '../../base/wording.js';
import { targetOf, type FileMap } from '../../git/file-map.js';
import type { FileChange } from './originals.js';

const MOVE_IT = 'Move it away, and run this again. Nothing was changed.';

export function notAFolder(path: string): UserError {
  return new UserError(`${code(path)} is a file or a link, where the repair needs a folder.`, MOVE_IT);
}

export function inTheWay(path: string): UserError {
  return new UserError(`${code(path)} is in the way of a new file of that name.`, MOVE_IT);
}

/** Writing a linked file would replace the link, or change what other projects compile. */
export function requireNotLinked(files: FileMap, path: string): void {
  const target = targetOf(files, path);
  if (target === path) return;
  throw new UserError(
    `The repair would change ${code(path)}, which is linked to ${code(target)}.`,
    'Make that change yourself, or replace the link with a `Compile` item. Nothing was changed.',
  );
}

/** Two paths that differ only in letter case cannot both be checked out on Windows or macOS. */
export function requireDistinctCase(changes: readonly FileChange[], files: Iterable<string>): void {
  const removed = new Set(changes.filter(({ after }) => !after).map(({ path }) => path));
  const added = new Map<string, string>();
  for (const { path } of changes.filter(({ before }) => !before)) {
    const twin = added.get(path.toLowerCase());
    if (twin !== undefined)
      throw new UserError(
        `The repair needs both ${code(twin)} and ${code(path)}, which differ only in letter case. Windows and macOS cannot hold both.`,
        'Rename one of the types or folders that they come from, and run this again. Nothing was changed.',
      );
    added.set(path.toLowerCase(), path);
  }
  for (const other of files) {
    const path = added.get(other.toLowerCase()) ?? other;
    if (path !== other && !removed.has(other))
      throw new UserError(`${code(other)} differs only in letter case from the new ${code(path)}.`, MOVE_IT);
  }
}

export function sameButForCase(left: string, right: string): boolean {
  return left !== right && left.toLowerCase() === right.toLowerCase();
}

/** Outermost first. */
export function foldersAbove(path: string): string[] {
  const folder = folderOf(path);
  return folder ? [...foldersAbove(folder), folder] : [];
}
