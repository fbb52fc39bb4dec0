import type { PackageConfig } from '../config/config.js';
import { ancestors } from '../git/walks.js';
import type { Workspace } from '../snapshot/workspace.js';
import { compareVersions, sameVersion, versionNumber, type Version } from '../version/version.js';
import { findBaseline, type Baseline } from './baseline.js';
import type { ChangeCommits, ReviewedChange } from './change.js';
import { allows, type Count } from './count.js';
import { combinedDeclaration } from './declaration.js';
import { declaredReleases, isPlaceholder } from './declared-releases.js';
import { planRelease } from './plan.js';
import type { Release } from './tags.js';
import { Timeline } from './timeline.js';

export interface PastRelease extends Pick<Count, 'last' | 'required'> {
  readonly release: Release;
  readonly kind: Count['verdict']['kind'];
  readonly reason: string;
}

/** Each release up to a tip, oldest first, judged as the push that made it. */
export async function pastReleases(
  tip: ChangeCommits,
  baseline: Baseline,
  onProgress?: (release: Release, done: number, total: number) => void,
): Promise<PastRelease[]> {
  const releases = await releasesUpTo(tip, baseline);
  const past: PastRelease[] = [];
  for (const release of releases.values()) {
    onProgress?.(release, past.length, releases.size);
    const judged = await judgeRelease(tip, baseline.pkg, release);
    past.push(judged);
    // Releases that were tagged on other branches are found one from the other.
    const { version, source, commit } = judged.last;
    const tag =
      source === 'tag' &&
      baseline.tags.releases.find((each) => each.commit === commit && sameVersion(each.version, version));
    if (tag && !releases.has(versionNumber(version))) releases.set(versionNumber(version), tag);
    tip.workspace.forget();
  }
  const order = await ancestors(tip.workspace.repository.git, [
    tip.headCommit,
    ...past.map(({ release }) => release.commit),
  ]);
  const position = new Map(order.map((commit, index) => [commit, index]));
  const positionOf = ({ release }: PastRelease): number => position.get(release.commit) ?? 0;
  return past.sort(
    (left, right) =>
      positionOf(left) - positionOf(right) || compareVersions(left.release.version, right.release.version),
  );
}

/** The last tag, the reachable tags and the declared versions, by number. A tag replaces a declared version of its value. */
async function releasesUpTo(
  tip: ChangeCommits,
  { pkg, tags, lastTag, declaredVersion }: Baseline,
): Promise<Map<string, Release>> {
  const { workspace, headCommit } = tip;
  const usable = workspace.config.versionSource === 'project' ? [] : tags.releases;
  const reachable = await workspace.repository.tagsReachableFrom(headCommit);
  const found: Release[] = usable.filter(({ name }) => reachable.has(name) || name === lastTag?.name);
  if (declaredVersion) {
    for await (const release of declaredReleases(tip, { pkg, tags, tip: headCommit, declaredVersion })) {
      const isOlder = lastTag && compareVersions(release.version, lastTag.version) <= 0;
      const tag = isOlder && usable.find(({ version }) => sameVersion(version, release.version));
      if (!isPlaceholder(workspace, release)) found.push(tag || release);
    }
  }
  return new Map(found.reverse().map((release) => [versionNumber(release.version), release]));
}

async function judgeRelease(tip: ChangeCommits, pkg: PackageConfig, release: Release): Promise<PastRelease> {
  const { version, text } = release;
  const change = await pushOf(tip.workspace, release.commit, tip);
  const baseline = await findBaseline(change, pkg, { tagged: version, whenUnclear: 'go-on' });
  const plan = await planRelease(change, baseline);
  const { last, verdict } = plan;
  // A tag of another branch may be younger than the release, so it can justify a skipped number but never demand one.
  const unskipped: Version = plan.skipped[0]?.version ?? plan.required;
  const isRight = sameVersion(version, unskipped) || (await allows(change, baseline, plan, { number: version, text }));
  return { release, last, kind: verdict.kind, reason: verdict.reason, required: isRight ? version : unskipped };
}

async function pushOf(workspace: Workspace, headCommit: string, tip: ChangeCommits): Promise<ReviewedChange> {
  const timeline = new Timeline(workspace.repository);
  const [baseCommit] = (await workspace.repository.commit(headCommit)).parents;
  const [base, head, ownCommits, mergedChanges] = await Promise.all([
    workspace.at(baseCommit),
    workspace.at(headCommit),
    timeline.graph([baseCommit, headCommit]),
    timeline.merged([baseCommit, headCommit]),
  ]);
  return {
    mode: 'merged',
    workspace,
    timeline,
    baseCommit,
    headCommit,
    dirty: false,
    ownCommits,
    ancestor: base,
    base,
    head,
    merged: head,
    mergedChanges,
    declaration: combinedDeclaration(mergedChanges.map(({ declaration }) => declaration)),
    pendingRanges: [],
    target: tip.target,
    isTagging: () => true,
    mainline: () => Promise.resolve(tip.headCommit),
  };
}
