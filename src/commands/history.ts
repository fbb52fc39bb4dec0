import { groupBy } from '../base/collections.js';
import type { PackageConfig } from '../config/config.js';
import type { Repository } from '../git/repository.js';
import { ancestors } from '../git/walks.js';
import { nextVersion } from '../release/next.js';
import { pendingVerdict } from '../release/pending.js';
import { declaredReleases, versionTags, type Release, type VersionTag } from '../release/releases.js';
import { findDeclaredVersions } from '../release/declared-version.js';
import type { HistoryEntry } from '../report/report.js';
import { severalDeclaredVersions } from './review/baseline.js';
import { openWorkspace, type HeadOptions } from './review/head.js';
import { Timeline } from '../release/timeline.js';
import type { Workspace } from '../snapshot/workspace.js';
import { bump, compareVersions, formatVersion, NO_VERSION, sameVersion } from '../version/version.js';

export interface History {
  readonly releases: readonly HistoryEntry[];
  readonly notes: readonly string[];
}

interface Past {
  /** Oldest first. */
  readonly releases: readonly Release[];
  readonly foreignTags: readonly VersionTag[];
  readonly note?: string;
}

/** Each past release, oldest first, with the version that it got and the one that it needed. */
export async function history(
  repository: Repository,
  options: HeadOptions & { readonly onProgress?: (step: string) => void },
): Promise<History> {
  const { workspace, head } = await openWorkspace(repository, options);
  const entries: HistoryEntry[] = [];
  const notes: string[] = [];
  for (const pkg of workspace.config.packages) {
    const { releases, foreignTags, note } = await pastOf(workspace, pkg, head.commit);
    if (note) notes.push(note);
    // Highest first. A stamp that was corrected is taken out again.
    let standing: Release[] = [];
    for (const [index, release] of releases.entries()) {
      options.onProgress?.(`Classifying ${formatVersion(release.version)} (${index + 1} of ${releases.length})`);
      const previous = await firstAncestor(repository, standing, release);
      let entry = await entryFor(workspace, pkg, { previous, release, foreignTags });
      if (entry.actual !== entry.required && previous?.source === 'project') {
        const others = standing.filter((each) => each !== previous);
        const corrected = await entryFor(workspace, pkg, {
          previous: await firstAncestor(repository, others, previous),
          release,
          foreignTags,
        });
        if (corrected.actual === corrected.required) [entry, standing] = [corrected, others];
      }
      entries.push(entry);
      standing = [release, ...standing].sort((left, right) => compareVersions(right.version, left.version));
      workspace.forget();
    }
  }
  return { releases: entries, notes };
}

async function firstAncestor(
  repository: Repository,
  candidates: readonly Release[],
  { commit }: Release,
): Promise<Release | undefined> {
  for (const candidate of candidates) if (await repository.isAncestor(candidate.commit, commit)) return candidate;
  return undefined;
}

async function entryFor(
  workspace: Workspace,
  pkg: PackageConfig,
  {
    previous,
    release: { version, commit },
    foreignTags,
  }: { previous: Release | undefined; release: Release; foreignTags: readonly VersionTag[] },
): Promise<HistoryEntry> {
  const [before, after] = await Promise.all([workspace.at(previous?.commit), workspace.at(commit)]);
  const { kind, reason } = await pendingVerdict({
    workspace,
    before: workspace.within(before, pkg),
    after: workspace.within(after, pkg),
    steps: () => new Timeline(workspace.repository, undefined).written([previous?.commit, commit]),
  });
  const from = previous?.version ?? NO_VERSION;
  // A foreign tag may be younger than the release, so it can only justify a skip, never demand one.
  const free = (await nextVersion(from, kind, foreignTags, () => Promise.resolve(true))).version;
  const required = sameVersion(free, version) ? free : bump(from, kind);
  return {
    package: pkg.name,
    previous: formatVersion(from),
    actual: formatVersion(version),
    required: formatVersion(required),
    kind,
    reason,
    commit,
  };
}

/** The reachable tags and the stamps. A tag stands for a stamp of its value. */
async function pastOf(workspace: Workspace, pkg: PackageConfig, tip: string): Promise<Past> {
  const { repository, config } = workspace;
  const [tags, reachable, order] = await Promise.all([
    versionTags(repository, pkg),
    repository.tagsReachableFrom(tip),
    ancestors(repository.git, tip),
  ]);
  const found: Release[] = config.versionSource === 'project' ? [] : tags.filter(({ name }) => reachable.has(name));
  const declaredVersions = await findDeclaredVersions(workspace.within(await workspace.at(tip), pkg), pkg);
  const [declaredVersion] = declaredVersions;
  if (declaredVersion && declaredVersions.length === 1)
    for await (const release of declaredReleases(workspace, pkg, tip, declaredVersion)) found.push(release);
  const position = new Map(order.map((commit, index) => [commit, index]));
  return {
    releases: [...groupBy(found, ({ version }) => formatVersion(version)).values()]
      .map(([first]) => first)
      .sort(
        (left, right) =>
          (position.get(left.commit) ?? 0) - (position.get(right.commit) ?? 0) ||
          compareVersions(left.version, right.version),
      ),
    foreignTags: tags.filter(({ name }) => !reachable.has(name)),
    note:
      declaredVersions.length > 1
        ? `Only tags are listed. ${severalDeclaredVersions(declaredVersions).message}`
        : undefined,
  };
}
