import { chmodSync, existsSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { messageOf, UserError } from '../../base/errors.js';
import { code } from '../../base/wording.js';
import type { Content, FileChange } from './originals.js';
import { foldersAbove, sameButForCase } from './guards.js';

/** A write failed, and so did undoing the earlier ones. */
export class WriteNotUndone extends UserError {}

/** New files come first, so that at any moment every edit is on disk in one place or the other. */
export function inWritingOrder(changes: readonly FileChange[]): FileChange[] {
  const rank = ({ path, before, after }: FileChange): number => {
    if (after) return before ? 2 : 1;
    return changes.some((other) => sameButForCase(other.path, path)) ? 0 : 3;
  };
  return changes.toSorted((left, right) => rank(left) - rank(right));
}

/** Writes all the changes, or undoes those that it made. */
export function applyChanges(root: string, changes: readonly FileChange[]): void {
  const done: FileChange[] = [];
  for (const change of inWritingOrder(changes)) {
    try {
      put(root, change.path, change.after);
      done.push(change);
    } catch (error) {
      undoChanges(root, done);
      throw new UserError(
        `${code(change.path)} could not be written (${causeOf(error)}), so nothing was changed.`,
        'Check its permissions and the free space, and run this again.',
      );
    }
  }
}

/** Takes changes in the order in which they were written. */
export function undoChanges(root: string, written: readonly FileChange[]): void {
  for (const { path, before } of written.toReversed()) {
    try {
      put(root, path, before);
    } catch (error) {
      throw new WriteNotUndone(
        `Only some files were written, and ${code(path)} could not be put back (${causeOf(error)}).`,
        'Check its permissions and the free space, and run this again, which undoes the rest.',
      );
    }
  }
}

/** Removes the half-written file that a killed process may have left beside one of these. */
export function removeTemporaryFiles(root: string, changes: readonly FileChange[], pid: number): void {
  for (const { path } of changes) {
    rmSync(temporaryFileFor(join(root, path), pid), { force: true });
    removeEmptyFolders(root, path);
  }
}

export function causeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? messageOf(error);
}

function temporaryFileFor(file: string, pid: number): string {
  return join(dirname(file), `.standard-versioning-${pid}`);
}

function put(root: string, path: string, content: Content | undefined): void {
  const file = join(root, path);
  const temporary = temporaryFileFor(file, process.pid);
  try {
    if (!content) return rmSync(file);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(temporary, content.bytes, { flag: 'wx' });
    chmodSync(temporary, content.mode);
    renameSync(temporary, file);
  } finally {
    if (existsSync(temporary)) rmSync(temporary);
    removeEmptyFolders(root, path);
  }
}

function removeEmptyFolders(root: string, path: string): void {
  for (const folder of foldersAbove(path).reverse()) {
    try {
      if (readdirSync(join(root, folder)).length > 0) return;
      rmdirSync(join(root, folder));
    } catch {
      // An empty folder that cannot be removed does no harm: git does not see it.
    }
  }
}
