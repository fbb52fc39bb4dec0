import { folderOf, joinPath } from '../base/paths.js';
import { isVersionFolder, versionOfFolder } from '../csharp/naming.js';
import type { Snapshot } from '../snapshot/snapshot.js';

/** What the folders of a path say, below the folder that gave it its role. */
export interface Location {
  /** The folders that look like versions, well formed or not. */
  readonly versionFolders: readonly string[];
  /** The number in the last of them. */
  readonly version: number | undefined;
  /** The folder that holds the first of them, or the file's own. */
  readonly parent: string;
  /** The file's folder without version folders and a final `Exceptions`: where the entity's V0 belongs. */
  readonly home: string;
  /** The file is in or beneath `Vn/Exceptions/`. */
  readonly inVersionedExceptions: boolean;
}

export function locate(snapshot: Snapshot, path: string): Location {
  const root = snapshot.role(path).root ?? snapshot.projectOf(path)?.folder ?? '';
  const folders = folderOf(path).slice(root.length).split('/').filter(Boolean);
  const versionFolders = folders.filter(isVersionFolder);
  const first = folders.findIndex(isVersionFolder);
  const last = versionFolders.at(-1);
  const plain = folders.filter((folder) => !isVersionFolder(folder));
  const exceptions = plain.findLastIndex((folder) => /^exceptions$/i.test(folder));
  return {
    versionFolders,
    version: versionOfFolder(last ?? ''),
    parent: joinPath(root, ...(first < 0 ? folders : folders.slice(0, first))),
    home: joinPath(root, ...(exceptions < 0 ? plain : plain.slice(0, exceptions))),
    inVersionedExceptions: last !== undefined && /^exceptions$/i.test(folders[folders.lastIndexOf(last) + 1] ?? ''),
  };
}

export function versionFolder(home: string, model: number): string {
  return joinPath(home, model ? `V${model}` : '');
}
