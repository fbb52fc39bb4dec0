import { lstatSync, readFileSync, type Stats } from 'node:fs';
import { join } from 'node:path';
import { cached } from '../../base/collections.js';
import { UserError } from '../../base/errors.js';
import { code } from '../../base/wording.js';
import { commandFailure, type Git } from '../../git/process.js';
import type { Repository } from '../../git/repository.js';
import { foldersAbove, inTheWay, notAFolder, requireDistinctCase, sameButForCase } from './guards.js';
import type { Content, FileChange, Originals } from './originals.js';

/** The working tree, whose line ends may differ from those that git stores. */
export async function filesOnDisk(repository: Repository): Promise<Originals> {
  const { git } = repository;
  const commit = await repository.resolve('HEAD');
  const files = await repository.workingTree(commit);
  const contents = new Map<string, Content | undefined>();
  return {
    commit,
    files,
    load: () => Promise.resolve(),
    read: (path) =>
      cached(contents, path, () => {
        const status = files.has(path) ? statusOf(git, path) : undefined;
        return status && { bytes: readFileSync(join(git.folder, path)), mode: status.mode & 0o777 };
      }),
    async checkOut(path, blob) {
      const args = ['cat-file', '--filters', `--path=${path}`, blob];
      const { status, stdout, stderr } = await git.attempt(args);
      if (status !== 0) throw commandFailure(args, stderr);
      return stdout;
    },
    async requireSafe(changes) {
      requireWritable(git, changes);
      requireDistinctCase(changes, files.keys());
      await requireNotIgnored(git, changes);
    },
  };
}

function statusOf(git: Git, path: string): Stats | undefined {
  return lstatSync(join(git.folder, path), { throwIfNoEntry: false });
}

function requireWritable(git: Git, changes: readonly FileChange[]): void {
  const removed = changes.filter(({ after }) => !after).map(({ path }) => path);
  for (const { path, before } of changes) {
    for (const folder of foldersAbove(path))
      if (statusOf(git, folder)?.isDirectory() === false) throw notAFolder(folder);
    const status = statusOf(git, path);
    // Where letter case does not count, a file that only changes its case finds itself in the way.
    const isItself = (old: string): boolean => sameButForCase(old, path) && statusOf(git, old)?.ino === status?.ino;
    if (!before && status && !removed.some(isItself)) throw inTheWay(path);
    if (before && !(status?.isFile() && readFileSync(join(git.folder, path)).equals(before.bytes)))
      throw new UserError(
        `${code(path)} changed while the repair was planned.`,
        'Run this again. Nothing was changed.',
      );
  }
}

async function requireNotIgnored(git: Git, changes: readonly FileChange[]): Promise<void> {
  const input = changes.flatMap(({ path, before }) => (before ? [] : [`./${path}\0`])).join('');
  const { stdout } = await git.attempt(['check-ignore', '-z', '--stdin'], { input });
  const [ignored] = stdout.toString().split('\0');
  if (!ignored) return;
  throw new UserError(
    `git ignores ${code(ignored.replace(/^\.\//, ''))}, so the code that moves there would never be committed.`,
    'Take that path out of the ignore rules. Nothing was changed.',
  );
}
