import { lstatSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { MAX_FILE_BYTES } from '../base/limits.js';
import { fileTooLarge, type BlobReader } from './blobs.js';
import { withChanges, type FileMap } from './file-map.js';
import type { Git } from './process.js';

const STATUS = ['status', '--porcelain=v1', '-z', '--untracked-files=all', '--no-renames', '--ignore-submodules=all'];

/** The files on disk, given those of HEAD: uncommitted and untracked ones count, ignored ones do not. */
export async function workingTreeFiles(git: Git, blobs: BlobReader, committed: Promise<FileMap>): Promise<FileMap> {
  const [status, head] = await Promise.all([git.run(STATUS), committed]);
  if (!status) return head;
  const changes = new Map<string, string | undefined>();
  const onDisk: string[] = [];
  for (const entry of status.split('\0').filter(Boolean)) {
    const path = entry.slice(3);
    changes.set(path, undefined);
    if (!entry.startsWith('D ') && isRegularFile(join(git.folder, path))) onDisk.push(path);
  }
  if (onDisk.length === 0) return withChanges(head, changes);

  // Git hashes them, so that its line-end conversion makes an unchanged file equal its committed blob.
  const ids = (await git.run(['hash-object', '--stdin-paths'], { input: onDisk.map(quoted).join('') })).split('\n');
  onDisk.forEach((path, index) => {
    const id = ids[index] ?? '';
    changes.set(path, id);
    if (id !== head.get(path)) blobs.register(id, () => readFromDisk(git.folder, path));
  });
  return withChanges(head, changes);
}

function isRegularFile(path: string): boolean {
  try {
    return lstatSync(path).isFile();
  } catch {
    return false;
  }
}

function quoted(path: string): string {
  return `"${path.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n').replaceAll('\r', '\\r')}"\n`;
}

function readFromDisk(root: string, path: string): Buffer {
  if (statSync(join(root, path)).size > MAX_FILE_BYTES) throw fileTooLarge(path);
  return readFileSync(join(root, path));
}
