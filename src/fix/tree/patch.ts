import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { commandFailure, type Git } from '../../git/process.js';
import type { FileChange } from './originals.js';
import { withTemporaryFolder } from '../../base/temporary-folder.js';

/** A patch for `git apply`, of the bytes as they are on disk. Git writes it in a scratch repository, away from all filters. */
export async function patchOf(git: Git, changes: readonly FileChange[]): Promise<Buffer> {
  if (changes.length === 0) return Buffer.alloc(0);
  const format = (await git.run(['rev-parse', '--show-object-format'])).trim();
  return withTemporaryFolder(async (folder) => {
    const scratch = ['-C', folder, '--git-dir=.'];
    await git.run(['init', '--quiet', '--bare', '--template=', `--object-format=${format}`, folder]);
    const treeOf = async (side: 'before' | 'after'): Promise<string> => {
      const files = changes.flatMap(({ path, [side]: content }, index) =>
        content ? [{ path, content, name: `${side}-${index}` }] : [],
      );
      for (const { name, content } of files) writeFileSync(join(folder, name), content.bytes);
      const ids = await git.run([...scratch, 'hash-object', '-w', '--no-filters', '--stdin-paths'], {
        input: files.map(({ name }) => `${name}\n`).join(''),
      });
      const entries = ids.split('\n', files.length).map((id, index) => {
        const { path, content } = files[index] ?? {};
        return `${(content?.mode ?? 0) & 0o100 ? '100755' : '100644'} ${id}\t${path}\0`;
      });
      const env = { GIT_INDEX_FILE: join(folder, `${side}-index`) };
      await git.run([...scratch, 'update-index', '-z', '--index-info'], { env, input: entries.join('') });
      return (await git.run([...scratch, 'write-tree'], { env })).trim();
    };
    const args = ['diff-tree', '--patch', '--binary', '--find-renames', await treeOf('before'), await treeOf('after')];
    const { status, stdout, stderr } = await git.attempt([...scratch, ...args], { env: { GIT_DIFF_OPTS: '-u3' } });
    if (status !== 0) throw commandFailure(args, stderr);
    return stdout;
  });
}
