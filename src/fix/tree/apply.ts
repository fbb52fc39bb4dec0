import { chmodSync, existsSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { messageOf, UserError } from '../../base/errors.js';
import { code } from '../../base/wording.js';
import type { Content, FileChange } from './originals.js';
import { foldersAbove, sameButForCase } from './guards.js';

/** Writes all the changes, or undoes those that it made. */
export function applyChanges(root: string, changes: readonly FileChange[]): void {
  // New files come first: if the process is killed, every edit is still on disk in one place or the other.
  const rank = ({ path, before, after }: FileChange): number => {
    if (after) return before ? 2 : 1;
    return changes.some((other) => sameButForCase(other.path, path)) ? 0 : 3;
  };
  const done: FileChange[] = [];
  for (const change of changes.toSorted((left, right) => rank(left) - rank(right))) {
    try {
      put(root, change.path, change.after);
      done.push(change);
    } catch (error) {
      for (const { path, before } of done.reverse()) put(root, path, before);
      throw new UserError(
        `${code(change.path)} could not be written (${(error as NodeJS.ErrnoException).code ?? messageOf(error)}), so nothing was changed.`,
        'Check its permissions and the free space, and run this again.',
      );
    }
  }
}

function put(root: string, path: string, content: Content | undefined): void {
  const file = join(root, path);
  const temporary = join(dirname(file), `.standard-versioning-${process.pid}`);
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
