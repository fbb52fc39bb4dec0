import { classify } from '../classify/classify.js';
import type { Kind } from '../version/kind.js';
import { compareVersions, type Version } from '../version/version.js';
import type { Baseline, LastRelease } from './baseline.js';
import type { ReviewedChange } from './change.js';
import { claimOf, isNamedBy, type Claim } from './claim.js';
import { allows, countFrom, kindUnder, type Count } from './count.js';
import type { DeclaredVersion } from './declared-version.js';
import { nextVersion } from './next.js';
import { commitRangeOf, type CommitRange } from './pending.js';
import { baseWithReleasedCode } from './released-code.js';
import type { VersionTag } from './tags.js';
import { countForCorrection, releaseBeforeRetry, releaseBeforeWithdrawn } from './untagged.js';

/** What the rules know about a package's next release. */
export interface ReleaseFacts {
  /** Whether there is a last release at all. */
  readonly exists: boolean;
  readonly current: Version;
  readonly source: LastRelease['source'];
  /** The last release is a declared version that was never changed and never tagged, so it may be a placeholder. */
  readonly unconfirmed: boolean;
  readonly kind: Kind;
  /** Why the pending release has its kind. */
  readonly reason: string;
  readonly required: Version;
  readonly skipped: readonly VersionTag[];
  /** The version that a release of that kind would get. */
  readonly versionFor: (kind: Kind) => Promise<Version>;
  /** The kind is `fix` only because edits of code were declared fixes. */
  readonly restsOnDeclaredFix: boolean;
  /** The kind that the release would have under `additive-model-changes: service`. */
  readonly kindIfAdditiveIsService: () => Promise<Kind>;
  /** The least kind that the change's labels ask for. */
  readonly labelledKind: Kind;
  /** The product's version at the head, and what the change does to it. */
  readonly declaredVersion?: DeclaredVersion;
  readonly declaredVersionEdit: Claim['edit'];
  /** It is the required version, or another one that is allowed. */
  readonly declaredVersionAccepted: boolean;
  readonly isReleasePullRequest: boolean;
  /** A release pull request, or a run that tags: rules about the whole pending release apply. */
  readonly releasing: boolean;
}

/** One package's next release. */
export interface Plan extends Count {
  readonly facts: ReleaseFacts;
  readonly next: Version;
  /** The change itself, less what it merges back from a release. */
  readonly own: CommitRange;
  readonly claim: Claim;
  /** Merging the change releases the declared version, or a pre-release of it. */
  readonly releasesDeclaredVersion: boolean;
}

export async function planRelease(change: ReviewedChange, baseline: Baseline): Promise<Plan> {
  const { workspace, mode, declaration } = change;
  const { pkg, tags, tagged } = baseline;
  const base = await baseWithReleasedCode(change, baseline);
  const own = commitRangeOf(workspace, pkg, base, change.merged, () => Promise.resolve(change.mergedChanges));
  const claim = await claimOf(change, baseline, base);
  const { declaredVersion, edit } = claim;
  const parsed = mode === 'proposed' ? (await classify(own.before, own.after)).edits.flatMap(({ paths }) => paths) : [];

  const withdrawn = await releaseBeforeWithdrawn(change, baseline, claim);
  const last = withdrawn ?? (await releaseBeforeRetry(change, baseline, claim)) ?? baseline.last;
  const isEdited = !withdrawn && (edit === 'changes' || edit === 'repeats');
  const isReleasePullRequest =
    (isEdited && !declaredVersion?.preRelease) ||
    (claim.isTitledRelease && !withdrawn && !(await isAboutLastRelease(claim, last, own)));
  let count = await countFrom(change, baseline, last, new Set(parsed));
  const accepts = async (each: Count): Promise<boolean> =>
    declaredVersion !== undefined && allows(change, baseline, each, declaredVersion);
  if (edit === 'changes' && declaredVersion?.number && !(await accepts(count)))
    count = (await countForCorrection(change, baseline, declaredVersion.number)) ?? count;
  const declaredVersionAccepted = await accepts(count);

  const current = count.last.version;
  const isAhead = declaredVersion?.number !== undefined && compareVersions(declaredVersion.number, current) > 0;
  const releasesDeclaredVersion = isEdited || (isReleasePullRequest && isAhead);
  const takesDeclared =
    releasesDeclaredVersion && (declaredVersionAccepted || mode === 'merged' || declaration.override);
  const facts: ReleaseFacts = {
    exists: count.last.source !== 'none',
    current,
    source: count.last.source,
    unconfirmed: count.last.mayBePlaceholder === true && !baseline.lastTag,
    kind: count.verdict.kind,
    reason: count.verdict.reason,
    required: count.required,
    skipped: count.skipped,
    versionFor: async (kind) => (await nextVersion(change, tags.releases, current, kind)).version,
    restsOnDeclaredFix: count.verdict.kind === 'fix' && count.verdict.edit?.category === 'behavior',
    kindIfAdditiveIsService: () => kindUnder({ ...workspace.config, additiveModelChanges: 'service' }, pkg, count),
    labelledKind: declaration.atLeast,
    declaredVersion,
    declaredVersionEdit: withdrawn ? undefined : edit,
    declaredVersionAccepted,
    isReleasePullRequest,
    releasing: isReleasePullRequest || change.isTagging(pkg.name),
  };
  const next = tagged ?? (takesDeclared ? declaredVersion?.version : undefined) ?? count.required;
  return { ...count, facts, next, own, claim, releasesDeclaredVersion };
}

/** `RELEASES: Notes for v2.0.0`, once that is out, releases nothing. */
async function isAboutLastRelease(claim: Claim, { source, version }: LastRelease, own: CommitRange): Promise<boolean> {
  if (source === 'none' || !claim.titleVersions.some(({ length }) => length > 1) || !isNamedBy(claim, version))
    return false;
  return (await classify(own.before, own.after)).edits.length === 0;
}
