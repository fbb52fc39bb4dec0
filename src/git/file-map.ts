import { cached, once, unique } from '../base/collections.js';

/**
 * Path to blob id. A symbolic link has the id of the file that it leads to, and is left out if that is not in the
 * repository. A submodule is one entry, whose id is `SUBMODULE` and its commit.
 */
export type FileMap = ReadonlyMap<string, string>;

export const SUBMODULE = 'submodule:';

/** The path of each linked file to that of the file that holds its content. */
type LinkTargets = ReadonlyMap<string, string>;

/** A path with its new blob id, or with none when the file goes. */
export type FileMapChange = readonly [path: string, id: string | undefined];

/** The states of a repository share nearly all their files, so each keeps only how it differs from one full list. */
class ChangedFiles implements FileMap {
  readonly size: number;

  constructor(
    readonly listed: FileMap,
    readonly changes: ReadonlyMap<string, string | undefined>,
    readonly links: LinkTargets,
  ) {
    this.size = [...changes].reduce(
      (size, [path, id]) => size + (id ? 1 : 0) - (listed.has(path) ? 1 : 0),
      listed.size,
    );
  }

  get(path: string): string | undefined {
    return (this.changes.has(path) ? this.changes : this.listed).get(path);
  }

  has(path: string): boolean {
    return this.get(path) !== undefined;
  }

  keys(): MapIterator<string> {
    const samePaths = [...this.changes].every(([path, id]) => id && this.listed.has(path));
    return (samePaths ? this.listed : this.all()).keys();
  }

  values(): MapIterator<string> {
    return this.all().values();
  }

  entries(): MapIterator<[string, string]> {
    return this.all().entries();
  }

  [Symbol.iterator](): MapIterator<[string, string]> {
    return this.entries();
  }

  forEach(visit: (id: string, path: string, files: FileMap) => void): void {
    this.all().forEach(visit);
  }

  private readonly all = once((): FileMap => {
    const files = new Map(this.listed);
    for (const [path, id] of this.changes) {
      if (id) files.set(path, id);
      else files.delete(path);
    }
    return files;
  });
}

function partsOf(files: FileMap): Pick<ChangedFiles, 'listed' | 'changes' | 'links'> {
  return files instanceof ChangedFiles ? files : { listed: files, changes: new Map(), links: new Map() };
}

/** A linked file changes with its target, and is no link once it is given content of its own. */
export function withChanges(files: FileMap, more: Iterable<FileMapChange>, newLinks: LinkTargets = new Map()): FileMap {
  const { listed, changes, links: oldLinks } = partsOf(files);
  const given = new Map(more);
  const all = new Map([...changes, ...given]);
  const idOf = (path: string): string | undefined => (all.has(path) ? all : listed).get(path);
  const kept = [...oldLinks].filter(([path, target]) => !given.has(path) || given.get(path) === idOf(target));
  const links = new Map([...kept, ...newLinks]);
  for (const [path, target] of links) all.set(path, idOf(target));
  return new ChangedFiles(listed, new Map([...all].filter(([path, id]) => listed.get(path) !== id)), links);
}

/** The file that holds a path's content: the path itself, unless it is linked. */
export function targetOf(files: FileMap, path: string): string {
  return partsOf(files).links.get(path) ?? path;
}

/** The paths of `files` that `other` lacks or has with other content. */
export function differingPaths(files: FileMap, other: FileMap): string[] {
  const [left, right] = [partsOf(files), partsOf(other)];
  const candidates =
    left.listed === right.listed ? unique([...left.changes.keys(), ...right.changes.keys()]) : [...files.keys()];
  return candidates.filter((path) => files.get(path) !== other.get(path) && files.has(path)).sort();
}

/** Finds the paths that pass a test, going through each full list only once. */
export function pathFinder(test: (path: string, id: string) => boolean): (files: FileMap) => string[] {
  const found = new WeakMap<FileMap, string[]>();
  return (files) => {
    const { listed, changes } = partsOf(files);
    const known = cached(found, listed, () => {
      const paths: string[] = [];
      listed.forEach((id, path) => test(path, id) && paths.push(path));
      return paths;
    });
    return unique([...known, ...changes.keys()]).filter((path) => {
      const id = files.get(path);
      return id !== undefined && (!changes.has(path) || test(path, id));
    });
  };
}
