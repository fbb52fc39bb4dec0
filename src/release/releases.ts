import type { PackageConfig } from '../config/config.js';
import type { Repository } from '../git/repository.js';
import { commitsTouching } from '../git/walks.js';
import type { Workspace } from '../snapshot/workspace.js';
import { compareVersions, parseTag, type Version } from '../version/version.js';
import { findDeclaredVersions, declaredVersionAt, declaredValue, type DeclaredVersion } from './declared-version.js';

export interface Release {
  readonly version: Version;
  readonly commit: string;
  readonly source: 'tag' | 'project';
}

export interface VersionTag extends Release {
  readonly name: string;
}

/** All of a package's version tags, wherever they point, highest first. */
export async function versionTags(repository: Repository, pkg: PackageConfig): Promise<VersionTag[]> {
  return (await repository.tags())
    .flatMap(({ name, commit }): VersionTag[] => {
      const version = parseTag(name, pkg.tagPrefix);
      return version ? [{ name, commit, version, source: 'tag' }] : [];
    })
    .sort((left, right) => compareVersions(right.version, left.version) || right.name.length - left.name.length);
}

/** The first of the tags that lies in a commit's history. */
export async function firstReachable(
  repository: Repository,
  tags: readonly VersionTag[],
  tip: string,
): Promise<VersionTag | undefined> {
  const [highest, ...rest] = tags;
  if (!highest || (await repository.isAncestor(highest.commit, tip))) return highest;
  const reachable = rest.length > 0 ? await repository.tagsReachableFrom(tip) : undefined;
  return rest.find(({ name }) => reachable?.has(name));
}

/** Each value that the stamp has had, newest first, with the first-parent commit that set it. Pre-releases are skipped. */
export async function* declaredReleases(
  workspace: Workspace,
  pkg: PackageConfig,
  tip: string,
  declaredVersion: DeclaredVersion,
): AsyncGenerator<Release> {
  let state: { readonly declaredVersion: DeclaredVersion; readonly tip: string } | undefined = { declaredVersion, tip };
  while (state) {
    const current: DeclaredVersion = state.declaredVersion;
    const commits = commitsTouching(workspace.repository.git, state.tip, current.sources);
    state = undefined;
    for await (const commit of commits) {
      const [parent] = (await workspace.repository.commit(commit)).parents;
      const earlier = parent ? await stampAt(workspace, pkg, parent, current) : undefined;
      const kept = earlier !== undefined && declaredValue(earlier) === declaredValue(current);
      if (kept && earlier.sources.join() === current.sources.join()) continue;
      if (!kept && current.version) yield { version: current.version, commit, source: 'project' };
      state = earlier && parent ? { declaredVersion: earlier, tip: parent } : undefined;
      break;
    }
  }
}

/** The stamp at an earlier commit: in the same file if it is there, else wherever it stood before a move. */
async function stampAt(
  workspace: Workspace,
  pkg: PackageConfig,
  commit: string,
  later: DeclaredVersion,
): Promise<DeclaredVersion | undefined> {
  const inPlace = await declaredVersionAt(workspace, commit, later.entry, later.sources);
  if (inPlace) return inPlace;
  const declaredVersions = await findDeclaredVersions(workspace.within(await workspace.at(commit), pkg), {
    ...pkg,
    versionFile: undefined,
  });
  return (
    declaredVersions.find((declaredVersion) => declaredValue(declaredVersion) === declaredValue(later)) ??
    (declaredVersions.length === 1 ? declaredVersions[0] : undefined)
  );
}

export interface ReleaseSearch {
  /** Where the stamp is read, and its value there. */
  readonly base: string | undefined;
  readonly declaredVersion: DeclaredVersion | undefined;
  /** The tags that may count, and the commit that must reach them. */
  readonly tags: readonly VersionTag[];
  readonly tip: string | undefined;
}

/** The higher of the highest reachable tag and the declared version; the tag wins a tie. */
export async function lastRelease(
  workspace: Workspace,
  pkg: PackageConfig,
  search: ReleaseSearch,
): Promise<Release | undefined> {
  const { base, declaredVersion, tags, tip } = search;
  const useTags = tip !== undefined && workspace.config.versionSource !== 'project';
  const tag = useTags ? await firstReachable(workspace.repository, tags, tip) : undefined;
  const beatsTag = (version: Version): boolean => !tag || compareVersions(version, tag.version) > 0;
  if (!base || !declaredVersion || (declaredVersion.version && !beatsTag(declaredVersion.version))) return tag;
  for await (const release of declaredReleases(workspace, pkg, base, declaredVersion))
    return beatsTag(release.version) ? release : tag;
  return tag;
}
