import { KINDS } from '../version/kind.js';
import { sameVersion, type Version } from '../version/version.js';
import { lastReleases, NO_RELEASE, type Baseline, type LastRelease } from './baseline.js';
import type { ReviewedChange } from './change.js';
import { isNamedBy, type Claim } from './claim.js';
import { countFrom, type Count } from './count.js';
import { foreignTag, nextVersion } from './next.js';

// A declared version counts as released once it is merged. While it has no tag, a later change can show that it was not.

/** The release before the untagged one, and then the last tag, if that is another. */
async function earlierReleases(change: ReviewedChange, baseline: Baseline): Promise<LastRelease[]> {
  const { last, lastTag, tags } = baseline;
  if (last.source !== 'project' || (await foreignTag(change, tags.releases, last.version))) return [];
  const [, previous = NO_RELEASE] = await lastReleases(change, baseline, 2);
  const usesTags = change.workspace.config.versionSource !== 'project';
  return usesTags && lastTag && lastTag !== previous ? [previous, lastTag] : [previous];
}

/** A release pull request that leaves the declared version as it is tries that release again. */
export async function releaseBeforeRetry(
  change: ReviewedChange,
  baseline: Baseline,
  claim: Claim,
): Promise<LastRelease | undefined> {
  const { last } = baseline;
  if (!claim.isTitledRelease || claim.edit || !sameVersion(claim.declaredVersion?.version, last.version))
    return undefined;
  const [previous] = await earlierReleases(change, baseline);
  // Where releases get no tags, only the title can tell a second try from a forgotten bump.
  const isRetry = claim.titleVersions.length > 0 ? isNamedBy(claim, last.version) : previous?.source === 'tag';
  return isRetry ? previous : undefined;
}

/** A change that puts the declared version back, as a revert does, withdraws the release. */
export async function releaseBeforeWithdrawn(
  change: ReviewedChange,
  baseline: Baseline,
  { edit, declaredVersion }: Claim,
): Promise<LastRelease | undefined> {
  if (edit !== 'changes' || !declaredVersion?.version || !baseline.lastTag) return undefined;
  if (!sameVersion(declaredVersion.version, baseline.lastTag.version)) return undefined;
  return (await earlierReleases(change, baseline)).find(({ source }) => source === 'tag');
}

/** A wrong version can be corrected to the one that is required from the release before it, or from the last tag. */
export async function countForCorrection(
  change: ReviewedChange,
  baseline: Baseline,
  declared: Version,
): Promise<Count | undefined> {
  for (const earlier of await earlierReleases(change, baseline)) {
    const possible = await Promise.all(
      KINDS.map((kind) => nextVersion(change, baseline.tags.releases, earlier.version, kind)),
    );
    if (!possible.some(({ version }) => sameVersion(version, declared))) continue;
    const count = await countFrom(change, baseline, earlier);
    if (sameVersion(count.required, declared)) return count;
  }
  return undefined;
}
