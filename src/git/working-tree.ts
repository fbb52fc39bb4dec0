import { lstatSync, readFileSync, readlinkSync, statSync, type Stats } from 'node:fs';
import { join } from 'node:path';
import { MAX_FILE_BYTES } from '../base/limits.js';
import { fileTooLarge, type BlobReader } from './blobs.js';
import { SUBMODULE, withChanges, type FileMap } from './file-map.js';
import { LINK } from './links.js';
import type { Git } from './process.js';

const STATUS = ['status', '--porcelain=v1', '-z', '--untracked-files=all', '--no-renames', '--ignore-submodules=dirty'];

/** The files on disk, given those of HEAD: uncommitted and untracked ones count, ignored ones do not. Links are not followed. */
export async function workingTreeFiles(git: Git, blobs: BlobReader, committed: Promise<FileMap>): Promise<FileMap> {
  const [status, head] = await Promise.all([git.run(STATUS), committed]);
  if (!status) return head;
  const changes = new Map<string, string | undefined>();
  const onDisk: string[] = [];
  for (const entry of status.split('\0').filter(Boolean)) {
    const path = entry.slice(3);
    changes.set(path, undefined);
    const found = entry.startsWith('D ') ? undefined : statusOf(join(git.folder, path));
    if (found?.isFile()) onDisk.push(path);
    else if (found?.isSymbolicLink()) changes.set(path, linkOnDisk(join(git.folder, path), blobs));
    // Git ends the name of a repository that it does not track with a slash.
    else if (found?.isDirectory() && !path.endsWith('/')) changes.set(path, await submoduleOnDisk(git, path));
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

function statusOf(path: string): Stats | undefined {
  try {
    return lstatSync(path);
  } catch {
    return undefined;
  }
}

function linkOnDisk(path: string, blobs: BlobReader): string {
  const target = readlinkSync(path).replaceAll('\\', '/');
  blobs.register(`target:${target}`, () => Buffer.from(target));
  return `${LINK}target:${target}`;
}

/** The commit that is checked out in the folder or, where none is, the one that is staged for it. */
async function submoduleOnDisk(git: Git, path: string): Promise<string | undefined> {
  const staged = /^160000 (\w+) \d\t(.*)\0$/s.exec(
    await git.run(['ls-files', '--stage', '-z', '--', `:(literal)${path}`]),
  );
  if (staged?.[2] !== path) return undefined;
  const { status, stdout } = await git.attempt(['--git-dir', join(git.folder, path, '.git'), 'rev-parse', 'HEAD']);
  return SUBMODULE + (status === 0 ? stdout.toString().trim() : staged[1]);
}

function quoted(path: string): string {
  return `"${path.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n').replaceAll('\r', '\\r')}"\n`;
}

function readFromDisk(root: string, path: string): Buffer {
  if (statSync(join(root, path)).size > MAX_FILE_BYTES) throw fileTooLarge(path);
  return readFileSync(join(root, path));
}
