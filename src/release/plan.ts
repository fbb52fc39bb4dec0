import { classify } from '../classify/classify.js';
import type { Kind } from '../version/kind.js';
import { compareVersions, sameVersion, type Version } from '../version/version.js';
import type { Baseline, LastRelease } from './baseline.js';
import type { ReviewedChange } from './change.js';
import { claimOf, isNamedBy, type Claim } from './claim.js';
import { allows, countFrom, kindUnder, type Count } from './count.js';
import type { DeclaredVersion } from './declared-version.js';
import { nextVersion } from './next.js';
import { commitRangeOf, type CommitRange } from './pending.js';
import { baseWithReleasedCode, withProtectedProjects } from './released-code.js';
import { sharedVersions, type SharedVersion } from './shared-version.js';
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
  /** The other files that declare it. */
  readonly sharedVersions: readonly SharedVersion[];
  /** It is the required version, or another one that is allowed. */
  readonly declaredVersionAccepted: boolean;
  /** `version-file` says that only one file's version counts. */
  readonly isOnlyVersionFile: boolean;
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
  const base = await baseWithReleasedCode(change, baseline);
  const before = await withProtectedProjects(change, baseline.last, base);
  const after = await withProtectedProjects(change, baseline.last, change.merged);
  const own = commitRangeOf(change.workspace, baseline.pkg, before, after, () => Promise.resolve(change.mergedChanges));
  const stated = await claimOf(change, baseline, base);
  const withdrawn = await releaseBeforeWithdrawn(change, baseline, stated);
  const claim = withdrawn ? { ...stated, edit: undefined, isTitledRelease: false } : stated;
  const last = withdrawn ?? (await releaseBeforeRetry(change, baseline, claim)) ?? baseline.last;
  const count = await countFor(change, baseline, { last, claim, own });
  const facts = await factsOf(change, baseline, { count, claim, own });

  const { declaredVersion } = claim;
  const isAhead = declaredVersion?.number !== undefined && compareVersions(declaredVersion.number, facts.current) > 0;
  const releasesDeclaredVersion = editsVersion(claim) || (facts.isReleasePullRequest && isAhead);
  const isFinal = facts.declaredVersionAccepted || change.mode === 'merged' || change.declaration.override;
  const declared = releasesDeclaredVersion && isFinal ? declaredVersion?.version : undefined;
  return { ...count, facts, next: baseline.tagged ?? declared ?? count.required, own, claim, releasesDeclaredVersion };
}

/** Counts from the last release, or from an earlier one if the change corrects a version that was never tagged. */
async function countFor(
  change: ReviewedChange,
  baseline: Baseline,
  { last, claim: { declaredVersion, edit }, own }: Pick<Plan, 'last' | 'claim' | 'own'>,
): Promise<Count> {
  const edits = change.mode === 'proposed' ? (await classify(own.before, own.after)).edits : [];
  const count = await countFrom(change, baseline, last, new Set(edits.flatMap(({ paths }) => paths)));
  if (edit !== 'changes' || !declaredVersion?.number || (await allows(change, baseline, count, declaredVersion)))
    return count;
  return (await countForCorrection(change, baseline, declaredVersion.number)) ?? count;
}

async function factsOf(
  change: ReviewedChange,
  baseline: Baseline,
  { count, claim, own }: Pick<Plan, 'claim' | 'own'> & { readonly count: Count },
): Promise<ReleaseFacts> {
  const { pkg, tags } = baseline;
  const { last, verdict, required, skipped } = count;
  const { declaredVersion } = claim;
  const isReleasePullRequest =
    (editsVersion(claim) && !declaredVersion?.preRelease) ||
    (claim.isTitledRelease && !(await isAboutLastRelease(claim, last, own)));
  // Any number may be the first, but one that is left from setting the project up has not been chosen for it.
  const namesNoOther =
    claim.titleVersions.length === 0 ||
    (declaredVersion?.number !== undefined && isNamedBy(claim, declaredVersion.number));
  const isChosen = claim.edit !== undefined || (isReleasePullRequest && namesNoOther);
  const isJudged =
    declaredVersion !== undefined &&
    (last.source !== 'none' || isChosen || sameVersion(declaredVersion.number, required));
  return {
    exists: last.source !== 'none',
    current: last.version,
    source: last.source,
    unconfirmed: last.mayBePlaceholder === true && !baseline.lastTag,
    kind: verdict.kind,
    reason: verdict.reason,
    required,
    skipped,
    versionFor: async (kind) => (await nextVersion(change, tags.releases, last.version, kind)).version,
    restsOnDeclaredFix: verdict.kind === 'fix' && verdict.edit?.category === 'behavior',
    kindIfAdditiveIsService: () =>
      kindUnder({ ...change.workspace.config, additiveModelChanges: 'service' }, pkg, count),
    labelledKind: change.declaration.atLeast,
    declaredVersion,
    declaredVersionEdit: claim.edit,
    sharedVersions: declaredVersion ? sharedVersions(own.before, count.pending, baseline, declaredVersion) : [],
    declaredVersionAccepted: isJudged && (await allows(change, baseline, count, declaredVersion)),
    isOnlyVersionFile: pkg.versionFile !== undefined,
    isReleasePullRequest,
    releasing: isReleasePullRequest || change.isTagging(pkg.name),
  };
}

function editsVersion({ edit }: Claim): boolean {
  return edit === 'changes' || edit === 'repeats';
}

/** `RELEASES: Notes for v2.0.0`, once that is out, releases nothing. */
async function isAboutLastRelease(claim: Claim, { source, version }: LastRelease, own: CommitRange): Promise<boolean> {
  if (source === 'none' || !claim.titleVersions.some(({ length }) => length > 1) || !isNamedBy(claim, version))
    return false;
  return (await classify(own.before, own.after)).edits.length === 0;
}
