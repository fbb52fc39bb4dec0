import { unique } from '../base/collections.js';
import type { PackageConfig } from '../config/config.js';
import { commitsTouching } from '../git/walks.js';
import type { Workspace } from '../snapshot/workspace.js';
import { sameVersion } from '../version/version.js';
import { isDevelopmentBranch, isSharedBranch } from './branches.js';
import type { ChangeCommits } from './change.js';
import { declarationOf, pullRequestInMessage } from './declaration.js';
import { declaredValue, declaredVersionAt, findDeclaredVersions, type DeclaredVersion } from './declared-version.js';
import type { PackageTags, Release } from './tags.js';

/** A value that the declared version has had, and the commit that released it. */
export interface DeclaredRelease extends Release {
  /** It is the first value, and its commit does not call itself a release: it may be left from setting the project up. */
  readonly mayBePlaceholder: boolean;
}

export interface DeclaredSearch {
  readonly pkg: PackageConfig;
  readonly tags: PackageTags;
  readonly tip: string;
  readonly declaredVersion: DeclaredVersion;
}

/** The declared version's releases, newest first. A pre-release is none, nor is a version with only pre-release tags. */
export async function* declaredReleases(
  { workspace, target }: Pick<ChangeCommits, 'workspace' | 'target'>,
  search: DeclaredSearch,
): AsyncGenerator<DeclaredRelease> {
  const unreleased = workspace.config.versionSource === 'project' ? [] : search.tags.onlyPreReleased;
  for await (const { declaredVersion, commit, earlier } of valuesOf(workspace, search)) {
    const { version, text } = declaredVersion;
    if (!version || unreleased.some((each) => sameVersion(each, version))) continue;
    const { parents, message } = await workspace.repository.commit(commit);
    const pullRequest = pullRequestInMessage(message);
    // A release branch that is merged back into `develop` released its own tip, not all that `develop` has by then.
    const isMergedBack =
      isSharedBranch(pullRequest.headBranch ?? '') && isDevelopmentBranch((await target()).name ?? '');
    yield {
      version,
      text,
      commit: (isMergedBack && parents[1]) || commit,
      source: 'project',
      mayBePlaceholder: !earlier && !declarationOf(pullRequest).release,
    };
  }
}

/** `0.0.1` from setting a project up is no release, unless the configuration says that the project file decides. */
export function isPlaceholder({ config }: Workspace, { version, mayBePlaceholder }: DeclaredRelease): boolean {
  return mayBePlaceholder && version[0] === 0 && version[1] === 0 && config.versionSource === 'auto';
}

/** Whether its file has ever declared another value. */
export async function wasEverChanged(workspace: Workspace, search: Omit<DeclaredSearch, 'tags'>): Promise<boolean> {
  for await (const { declaredVersion, earlier } of valuesOf(workspace, search))
    return earlier?.entry === declaredVersion.entry;
  return false;
}

/** The last commit before the declared version got its present value. */
export async function commitBeforeValue(
  workspace: Workspace,
  search: Omit<DeclaredSearch, 'tags'>,
): Promise<string | undefined> {
  for await (const { commit } of valuesOf(workspace, search))
    return (await workspace.repository.commit(commit)).parents[0];
  return undefined;
}

/** Each value that the declared version has had, newest first, with the first-parent commit that set it. */
async function* valuesOf(
  workspace: Workspace,
  { pkg, tip, declaredVersion }: Omit<DeclaredSearch, 'tags'>,
): AsyncGenerator<{ declaredVersion: DeclaredVersion; commit: string; earlier: DeclaredVersion | undefined }> {
  let state: { readonly declaredVersion: DeclaredVersion; readonly tip: string } | undefined = { declaredVersion, tip };
  while (state) {
    const current: DeclaredVersion = state.declaredVersion;
    const from: string = state.tip;
    const targets = await Promise.all(current.sources.map((path) => workspace.repository.targetAt(from, path)));
    const commits = commitsTouching(workspace.repository.git, from, unique([...current.sources, ...targets]));
    state = undefined;
    for await (const commit of commits) {
      const [parent] = (await workspace.repository.commit(commit)).parents;
      const earlier = parent ? await earlierVersion(workspace, pkg, parent, current) : undefined;
      const kept = earlier !== undefined && declaredValue(earlier) === declaredValue(current);
      if (kept && earlier.sources.join() === current.sources.join()) continue;
      if (!kept) yield { declaredVersion: current, commit, earlier };
      state = earlier && parent ? { declaredVersion: earlier, tip: parent } : undefined;
      break;
    }
  }
}

/** The declared version at an earlier commit: in the same file if it is there, else wherever it was before a move. */
async function earlierVersion(
  workspace: Workspace,
  pkg: PackageConfig,
  commit: string,
  later: DeclaredVersion,
): Promise<DeclaredVersion | undefined> {
  const inPlace = await declaredVersionAt(workspace, commit, later.entry, later.sources);
  if (inPlace) return inPlace;
  const snapshot = workspace.within(await workspace.at(commit), pkg);
  const found = await findDeclaredVersions(snapshot, { ...pkg, versionFile: undefined });
  return (
    found.find((each) => declaredValue(each) === declaredValue(later)) ?? (found.length === 1 ? found[0] : undefined)
  );
}
