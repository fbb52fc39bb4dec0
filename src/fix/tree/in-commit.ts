import { UnreadableFile } from '../../git/blobs.js';
import type { Repository } from '../../git/repository.js';
import { foldersAbove, inTheWay, notAFolder, requireDistinctCase } from './guards.js';
import { PLAIN_FILE, type Content, type Originals } from './originals.js';

const EXECUTABLE_FILE = 0o755;

/** The files of a commit, as git stores them. It needs no working tree, and fetches missing blobs in batches. */
export async function filesInCommit(repository: Repository, ref: string): Promise<Originals> {
  const commit = await repository.resolve(ref);
  const [files, modes] = await Promise.all([repository.files(commit), modesIn(repository, commit)]);
  const contents = new Map<string, Content | UnreadableFile>();
  const load = async (path: string): Promise<void> => {
    const blob = files.get(path);
    if (!blob || contents.has(path)) return;
    try {
      const mode = modes.get(path) === '100755' ? EXECUTABLE_FILE : PLAIN_FILE;
      contents.set(path, { bytes: await repository.blobs.read(blob, path), mode });
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      contents.set(path, error);
    }
  };
  return {
    commit,
    files,
    async load(paths) {
      await Promise.all(paths.map(load));
    },
    read(path) {
      const content = contents.get(path);
      if (content instanceof UnreadableFile) throw content;
      if (!content && files.has(path)) throw new Error(`${path} was read before it was loaded.`);
      return content;
    },
    checkOut: (path, blob) => repository.blobs.read(blob, path),
    requireSafe(changes) {
      for (const { path } of changes.filter(({ before }) => !before)) {
        const blocked = foldersAbove(path).find((folder) => (modes.get(folder) ?? FOLDER) !== FOLDER);
        if (blocked) throw notAFolder(blocked);
        if (modes.has(path)) throw inTheWay(path);
      }
      requireDistinctCase(changes, files.keys());
      return Promise.resolve();
    },
  };
}

const FOLDER = '040000';

/** Of every entry: links, submodules and folders too. */
async function modesIn({ git }: Repository, commit: string): Promise<Map<string, string>> {
  const entries = (await git.run(['ls-tree', '-r', '-t', '-z', '--full-tree', commit])).split('\0');
  return new Map(entries.map((entry) => [entry.slice(entry.indexOf('\t') + 1), entry.slice(0, FOLDER.length)]));
}
