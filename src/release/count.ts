import type { Config, PackageConfig } from '../config/config.js';
import { Workspace } from '../snapshot/workspace.js';
import type { Kind } from '../version/kind.js';
import { compareVersions, sameVersion, type Version } from '../version/version.js';
import type { Baseline, LastRelease } from './baseline.js';
import type { ReviewedChange } from './change.js';
import { declares } from './declared-version.js';
import type { MergedChange } from './merged-changes.js';
import { foreignTag, isFreeBeforeV1, isOwnScheme, nextVersion, staysBeforeV1 } from './next.js';
import { commitRangeOf, pendingVerdict, type CommitRange, type RangeVerdict } from './pending.js';
import { commitsHeldBy, releasedCode, withProtectedProjects } from './released-code.js';
import type { VersionTag } from './tags.js';

/** The next version, counted from one release. */
export interface Count {
  readonly last: LastRelease;
  /** From that release to the change as if merged. */
  readonly pending: CommitRange;
  readonly verdict: RangeVerdict;
  readonly required: Version;
  readonly skipped: readonly VersionTag[];
}

/** `parsed` lists files that cost nothing to look at. */
export async function countFrom(
  change: ReviewedChange,
  { pkg, tags }: Baseline,
  last: LastRelease,
  parsed?: ReadonlySet<string>,
): Promise<Count> {
  const { workspace } = change;
  const merged = await withProtectedProjects(change, last, change.merged);
  const pending = commitRangeOf(workspace, pkg, await releasedCode(change, last), merged, () =>
    changesSince(change, last),
  );
  const verdict = await pendingVerdict(pending, parsed);
  // Under `before-v1: free`, leaving 0.x takes a decision: a declared 1.0.0.0, or the label.
  const staysAtZero =
    verdict.kind === 'model' &&
    isFreeBeforeV1(workspace.config, last.version) &&
    !(await pending.changes()).some(({ declaration }) => declaration.atLeast === 'model');
  const { version, skipped } = await nextVersion(
    change,
    tags.releases,
    last.version,
    staysAtZero ? 'service' : verdict.kind,
  );
  return { last, pending, verdict, required: version, skipped };
}

async function changesSince(change: ReviewedChange, last: LastRelease): Promise<MergedChange[]> {
  const { timeline, baseCommit, pendingRanges, mergedChanges } = change;
  const earlier = baseCommit ? await timeline.merged([last.commit, baseCommit], pendingRanges) : [];
  const released = await commitsHeldBy(change, last);
  return [...earlier, ...mergedChanges.filter(({ after }) => typeof after !== 'string' || !released.has(after))];
}

/** Whether the release may have this version: the required one, or one that its history, settings or title allow. */
export async function allows(
  change: ReviewedChange,
  baseline: Baseline,
  { last, verdict, required }: Count,
  { number, text, path = '' }: { readonly number: Version | undefined; readonly text: string; readonly path?: string },
): Promise<boolean> {
  const { config } = change.workspace;
  const { tags } = baseline;
  if (!number) return false;
  if (declares({ number, text, path }, required) || isOwnScheme(config, text)) return true;
  const isTeamsChoice =
    (last.source === 'none' && !sameVersion(number, last.version)) ||
    (isFreeBeforeV1(config, last.version) && staysBeforeV1(last.version, number)) ||
    (compareVersions(number, required) > 0 && hadCandidate(baseline, number));
  if (isTeamsChoice) return !(await foreignTag(change, tags.releases, number));
  // A fix may be to something that is not code, such as the package's read-me.
  if (verdict.kind !== 'build' || !change.declaration.fix) return false;
  return sameVersion(number, (await nextVersion(change, tags.releases, last.version, 'fix')).version);
}

/** Whether a pre-release of the version is out: it is tagged or, where releases get no tags, declared. */
function hadCandidate({ tags, declaredVersion }: Baseline, version: Version): boolean {
  const declared = tags.releases.length === 0 && declaredVersion?.preRelease ? [declaredVersion.number] : [];
  return [...tags.preReleased, ...declared].some((each) => sameVersion(each, version));
}

/** The kind that the pending release would have under other settings. */
export async function kindUnder(config: Config, pkg: PackageConfig, { pending }: Count): Promise<Kind> {
  const workspace = new Workspace(pending.workspace.repository, config);
  const before = await workspace.of(pending.before.whole.files);
  const after = await workspace.shippingAs(before, await workspace.of(pending.after.whole.files));
  return (await pendingVerdict(commitRangeOf(workspace, pkg, before, after, pending.changes))).kind;
}
