import type { Cache } from '../base/cache.js';
import { cached, once } from '../base/collections.js';
import { pathLookup } from '../base/lookup.js';
import { folderOf, isCSharp, stemOf } from '../base/paths.js';
import type { Config, PathMatcher } from '../config/config.js';
import type { FileFacts } from '../csharp/facts.js';
import type { FileMap } from '../git/file-map.js';
import type { Contents } from './contents.js';
import type { Role } from './file-role.js';
import { loadProjects, type Projects } from './projects.js';
import { roleOf } from './roles.js';
import type { Project } from './shipping.js';

export async function loadSnapshot(
  files: FileMap,
  contents: Contents,
  config: Config,
  kept: readonly string[] = [],
): Promise<Snapshot> {
  return new Snapshot(files, await loadProjects(files, contents, config, kept), contents, config);
}

/** How a package's part of a snapshot differs from the whole. */
interface Part {
  /** Names the files that belong to another package. They count as a package reference does. */
  readonly isDependency: PathMatcher;
  /** The shipped projects that the package is built from. Undefined when it has no project. */
  readonly built?: readonly Project[];
}

/** One state of the repository, or of one package in it. Contents are read only when asked for. */
export class Snapshot {
  readonly cache: Cache = new Map();
  /** The same state with the files of every package. */
  readonly whole: Snapshot;
  /** Every project of the repository, shipped or not. */
  readonly projects: readonly Project[];
  private readonly roles = new Map<string, Role>();

  constructor(
    readonly files: FileMap,
    readonly solution: Projects,
    readonly contents: Contents,
    readonly config: Config,
    private readonly part?: Part & { readonly whole: Snapshot },
  ) {
    this.whole = part?.whole ?? this;
    this.projects = solution.all;
  }

  only(keep: PathMatcher, part: Part): Snapshot {
    const files = new Map<string, string>();
    for (const [path, id] of this.files) if (keep(path)) files.set(path, id);
    return new Snapshot(files, this.solution, this.contents, this.config, { ...part, whole: this.whole });
  }

  /** Equal for two versions of an MSBuild file when both build the same package. */
  identityOf(path: string): Promise<string> {
    return this.solution.identityOf(path, this.part?.built);
  }

  /** The project whose folder is nearest above a path. The path need not exist. */
  projectOf(path: string): Project | undefined {
    return this.solution.nearest(path);
  }

  /** The path need not exist. */
  projectsCompiling(path: string): Project[] {
    return this.solution.compiling(path);
  }

  /** The C# that a project compiles, whichever package holds it. */
  filesOf(project: Project): readonly string[] {
    return this.solution.filesOf(project);
  }

  /** The project, then those that it references directly or through others. */
  withReferences(project: Project): Project[] {
    return this.solution.withReferences([project]);
  }

  /** The path need not exist. */
  role(path: string): Role {
    const { part, solution, config } = this;
    if (!part) {
      const byPath = cached(solution.rolesLike(path) ?? this.roles, path, () => roleOf(path, solution, config));
      return solution.outsideInputs.roleOf(path, byPath);
    }
    return cached(this.roles, path, () => {
      const role = this.whole.role(path);
      return role.name !== 'unshipped' && part.isDependency(path)
        ? { name: 'config', detail: 'part of a project that this package references' }
        : role;
    });
  }

  /** Whether the file is this package's own, and not one of another package that it references. */
  owns(path: string): boolean {
    return this.files.has(path) && !this.part?.isDependency(path);
  }

  /** Shipped C# other than migrations. */
  isSource(path: string): boolean {
    if (!isCSharp(path)) return false;
    const { name } = this.role(path);
    return name !== 'unshipped' && name !== 'config';
  }

  readonly paths: () => string[] = once(() => [...this.files.keys()]);

  /** It works out the role of every file, so prefer `paths` with a quick test first. */
  readonly sourcePaths: () => string[] = once(() => this.paths().filter((path) => this.isSource(path)));

  /** The source files whose name, up to its first dot, is `stem`. */
  sourcesNamed(stem: string): string[] {
    return this.byStem(stem).filter((path) => this.isSource(path));
  }

  sourcesIn(folder: string): string[] {
    return this.byFolder(folder).filter((path) => this.isSource(path));
  }

  bytes(path: string): Promise<Buffer> {
    return this.contents.bytes(this.idOf(path), path);
  }

  text(path: string): Promise<string> {
    return this.contents.text(this.idOf(path), path);
  }

  csharp(path: string): Promise<FileFacts> {
    return this.contents.csharp(this.idOf(path), path);
  }

  /** Those of the paths whose text matches: a quick way to rule files out before parsing. The pattern has no `g` flag. */
  async containing(paths: readonly string[], pattern: RegExp): Promise<string[]> {
    const texts = await Promise.all(paths.map((path) => this.text(path)));
    return paths.filter((_, index) => pattern.test(texts[index] ?? ''));
  }

  private readonly byStem = pathLookup(this.paths, (path) => [stemOf(path)]);
  private readonly byFolder = pathLookup(this.paths, (path) => [folderOf(path)]);

  private idOf(path: string): string {
    const id = this.files.get(path);
    if (!id) throw new Error(`The snapshot has no file ${path}.`);
    return id;
  }
}
