import { cachedPerOwner } from '../base/cache.js';
import { cached } from '../base/collections.js';
import { fileNameOf, folderOf, isInside } from '../base/paths.js';
import type { Config, PackageConfig, PathMatcher } from '../config/config.js';
import type { Repository } from '../git/repository.js';
import type { FileMap } from '../git/file-map.js';
import { Contents } from './contents.js';
import { noLongerShipped, type Project } from './shipping.js';
import { loadSnapshot, type Snapshot } from './snapshot.js';

const NO_FILES: FileMap = new Map();

// `fix` reviews its draft several times, and a review may try a second configuration.
const contentsOf = cachedPerOwner(({ blobs }: Repository) => new Contents((id, path) => blobs.read(id, path)));

/** The snapshots of one repository under one configuration. They share every read and parse. */
export class Workspace {
  readonly contents: Contents;
  private readonly snapshots = new Map<FileMap, Promise<Snapshot>>();
  private readonly keeping = new Map<Snapshot, Map<string, Promise<Snapshot>>>();
  private readonly scoped = new Map<Snapshot, Map<PackageConfig, Snapshot>>();

  private readonly landmarks = new Map<PackageConfig, string>();

  constructor(
    readonly repository: Repository,
    readonly config: Config,
  ) {
    this.contents = contentsOf(repository);
  }

  of(files: FileMap): Promise<Snapshot> {
    return cached(this.snapshots, files, () => loadSnapshot(files, this.contents, this.config));
  }

  /** Without a commit, the empty state before the first one. */
  async at(commit: string | undefined): Promise<Snapshot> {
    return this.of(commit ? await this.repository.files(commit) : NO_FILES);
  }

  /** The snapshot in which every project that `released` ships still does, whatever it has come to look like. */
  async shippingAs(released: Snapshot, snapshot: Snapshot): Promise<Snapshot> {
    const kept = noLongerShipped(released.projects, snapshot.projects);
    if (kept.length === 0) return snapshot;
    const known = cached(this.keeping, snapshot, () => new Map<string, Promise<Snapshot>>());
    return cached(known, kept.join(), () => loadSnapshot(snapshot.files, this.contents, this.config, kept));
  }

  /** The part of a snapshot that one package is built from: its own files, and those that its projects use. */
  within(snapshot: Snapshot, pkg: PackageConfig): Snapshot {
    if (this.config.packages.length === 1 && !pkg.path) return snapshot;
    const byPackage = cached(this.scoped, snapshot, () => new Map<PackageConfig, Snapshot>());
    return cached(byPackage, pkg, () => {
      const here = { ...pkg, path: this.folderOf(pkg, snapshot) };
      const others = this.config.packages.filter((other) => other !== pkg);
      const { solution } = snapshot;
      const projects = solution.withReferences(solution.shipped.filter(({ path }) => this.owns(here, path)));
      const isUsed = this.usedBy(here, projects, snapshot);
      return snapshot.only((path) => this.owns(here, path) || isUsed(path), {
        isDependency: (path) => !this.owns(here, path) && others.some((other) => this.owns(other, path)),
        built: projects.length > 0 ? projects.filter(({ unshipped }) => !unshipped) : undefined,
      });
    });
  }

  /** The files of the projects that a package references, and those that any of them imports, links or is built from. */
  private usedBy(pkg: PackageConfig, projects: readonly Project[], { solution }: Snapshot): PathMatcher {
    const used = new Set(projects);
    const imported = new Set(projects.flatMap(({ evaluation }) => [...evaluation.files.keys()]));
    const linking = projects.filter(({ linksFiles }) => linksFiles);
    return (path) => {
      const nearest = solution.nearest(path);
      const inside = nearest !== undefined && used.has(nearest) && !this.owns(pkg, nearest.path);
      const isInput = solution.outsideInputs.usersOf(path).some((user) => used.has(user));
      return inside || isInput || imported.has(path) || linking.some((each) => each.names(path) || each.carries(path));
    };
  }

  /** A package's folder may have had another name in another state; its project files show which. */
  private folderOf(pkg: PackageConfig, { projects }: Snapshot): string {
    const inside = projects.find(({ path }) => isInside(path, pkg.path));
    if (inside) this.landmarks.set(pkg, inside.path.slice(pkg.path.length));
    const landmark = inside ? undefined : this.landmarks.get(pkg);
    const unclaimed = projects.filter(
      ({ path }) => !this.config.packages.some((other) => other.path && isInside(path, other.path)),
    );
    const [moved, ...others] = unclaimed.filter(({ path }) => landmark && path.endsWith(landmark));
    return landmark && moved && others.length === 0 ? moved.path.slice(0, -landmark.length) : pkg.path;
  }

  /** The deepest package owns a file; shared build settings belong to every package beneath them as well. */
  owns(pkg: PackageConfig, path: string): boolean {
    if (!isInside(path, pkg.path)) {
      return (
        /^(?:Directory\.(?:Build|Packages)\.\w+|global\.json|nuget\.config)$/i.test(fileNameOf(path)) &&
        isInside(pkg.path, folderOf(path))
      );
    }
    return !this.config.packages.some((other) => other.path.length > pkg.path.length && isInside(path, other.path));
  }

  /** Lets go of the snapshots made so far; a walk through a long history would otherwise keep them all. */
  forget(): void {
    this.snapshots.clear();
    this.keeping.clear();
    this.scoped.clear();
    this.repository.forgetFiles();
  }
}
