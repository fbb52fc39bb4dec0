import { MAX_FILES } from '../base/limits.js';
import { folderOf, isInside, joinPath } from '../base/paths.js';
import type { BlobReader } from './blobs.js';
import { pathFinder, withChanges, type FileMap } from './file-map.js';

/** In a tree as git stores it, a symbolic link has this before the id of the blob that holds its target. */
export const LINK = 'link:';

/** Linux gives up on a path after as many. */
const MOST_LINKS_IN_A_PATH = 40;

const findLinks = pathFinder((_, id) => id.startsWith(LINK));

/** The files as a checkout shows them. A link that leaves the repository, or leads to nothing, is left out. */
export async function followLinks(tree: FileMap, blobs: BlobReader): Promise<FileMap> {
  const paths = findLinks(tree);
  if (paths.length === 0) return tree;
  const read = async (path: string): Promise<[string, string]> => {
    const content = await blobs.read((tree.get(path) ?? '').slice(LINK.length), path);
    return [path, content.toString()];
  };
  const written = new Map(await Promise.all(paths.map(read)));

  const targets = new Map<string, string>();
  for (const path of paths) {
    const target = realPath(path, written);
    // A link to a folder above itself would hold itself without end.
    if (target === undefined || isInside(path, target) || targets.size > MAX_FILES) continue;
    const files = tree.has(target) ? [target] : [...tree.keys()].filter((file) => isInside(file, target));
    for (const file of files) if (!written.has(file)) targets.set(path + file.slice(target.length), file);
  }
  return withChanges(
    tree,
    paths.map((path) => [path, undefined]),
    targets,
  );
}

/** The path with every link in it replaced. Undefined outside the repository, and for a loop. */
function realPath(path: string, written: ReadonlyMap<string, string>): string | undefined {
  const names = path.split('/');
  let real = '';
  let followed = 0;
  for (let name = names.shift(); name !== undefined; name = names.shift()) {
    if (name === '' || name === '.') continue;
    if (name === '..' && real === '') return undefined;
    const next = name === '..' ? folderOf(real) : joinPath(real, name);
    const target = written.get(next);
    if (target === undefined) real = next;
    else if (target.startsWith('/') || ++followed > MOST_LINKS_IN_A_PATH) return undefined;
    else names.unshift(...target.split('/'));
  }
  return real;
}
