import { cached, once, unique } from '../base/collections.js';

/** Path to blob id. Symbolic links and submodules are no files of the repository, and are left out. */
export type FileMap = ReadonlyMap<string, string>;

/** A path with its new blob id, or with none when the file goes. */
export type FileMapChange = readonly [path: string, id: string | undefined];

/** The states of a repository share nearly all their files, so each keeps only how it differs from one full list. */
class ChangedFiles implements FileMap {
  readonly size: number;

  constructor(
    readonly listed: FileMap,
    readonly changes: ReadonlyMap<string, string | undefined>,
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

function partsOf(files: FileMap): Pick<ChangedFiles, 'listed' | 'changes'> {
  return files instanceof ChangedFiles ? files : { listed: files, changes: new Map() };
}

export function withChanges(files: FileMap, more: Iterable<FileMapChange>): FileMap {
  const { listed, changes } = partsOf(files);
  return new ChangedFiles(
    listed,
    new Map([...new Map([...changes, ...more])].filter(([path, id]) => listed.get(path) !== id)),
  );
}

/** The paths of `files` that `other` lacks or has with other content. */
export function differingPaths(files: FileMap, other: FileMap): string[] {
  const [left, right] = [partsOf(files), partsOf(other)];
  const candidates =
    left.listed === right.listed ? unique([...left.changes.keys(), ...right.changes.keys()]) : [...files.keys()];
  return candidates.filter((path) => files.get(path) !== other.get(path) && files.has(path)).sort();
}

/** Finds the paths that pass a test, going through each full list only once. */
export function pathFinder(test: (path: string) => boolean): (files: FileMap) => string[] {
  const found = new WeakMap<FileMap, string[]>();
  return (files) => {
    const { listed, changes } = partsOf(files);
    const known = cached(found, listed, () => [...listed.keys()].filter(test));
    return unique([...known, ...[...changes.keys()].filter(test)]).filter((path) => files.has(path));
  };
}
