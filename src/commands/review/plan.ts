import { UserError } from '../../base/errors.js';
import { isInside } from '../../base/paths.js';
import { code } from '../../base/wording.js';
import { classify } from '../../classify/classify.js';
import { nextVersion } from '../../release/next.js';
import { pendingVerdict, type CommitRange, type RangeVerdict } from '../../release/pending.js';
import { lastRelease, type VersionTag } from '../../release/releases.js';
import { findDeclaredVersions, declaredValue, type DeclaredVersion } from '../../release/declared-version.js';
import type { MergedChange } from '../../release/merged-changes.js';
import type { ReleaseFacts } from '../../rules/rule.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { KINDS } from '../../version/kind.js';
import { compareVersions, NO_VERSION, parseVersion, sameVersion, type Version } from '../../version/version.js';
import type { Baseline } from './baseline.js';
import type { ReviewInputs } from './inputs.js';

/** One package's next release. */
export interface Plan {
  readonly facts: ReleaseFacts;
  readonly next: Version;
  readonly pending: CommitRange;
  readonly verdict: RangeVerdict;
  /** The stamps at the head, one for each value. */
  readonly declaredVersions: readonly DeclaredVersion[];
}

/** A stretch of the package's history, from a state to the head as if merged. */
export function commitRangeOf(
  inputs: ReviewInputs,
  { pkg }: Baseline,
  before: Snapshot,
  after: Snapshot,
  steps: CommitRange['steps'],
): CommitRange {
  const { workspace } = inputs;
  const owns = workspace.config.packages.length > 1 ? (path: string) => workspace.owns(pkg, path) : undefined;
  return { workspace, before: workspace.within(before, pkg), after: workspace.within(after, pkg), steps, owns };
}

async function commitRangeSince(
  inputs: ReviewInputs,
  baseline: Baseline,
  release: string | undefined,
): Promise<CommitRange> {
  const { timeline, baseCommit, workspace } = inputs;
  const steps = async (): Promise<MergedChange[]> => {
    // A merged range may hold the last release itself, and its earlier steps are then no longer pending.
    const inOwnSteps = inputs.steps.findIndex(({ after }) => after === release);
    if (inputs.request.mode === 'merged' && inOwnSteps >= 0) return inputs.steps.slice(inOwnSteps + 1);
    return [...(baseCommit ? await timeline.merged([release, baseCommit]) : []), ...inputs.steps];
  };
  return commitRangeOf(inputs, baseline, await workspace.at(release), inputs.merged, steps);
}

export async function planRelease(inputs: ReviewInputs, baseline: Baseline): Promise<Plan> {
  const { workspace, request, declaration } = inputs;
  const { pkg, current, tags } = baseline;
  const pending = await commitRangeSince(inputs, baseline, baseline.commit);
  const own =
    request.mode === 'audit' || !inputs.baseCommit
      ? undefined
      : await classify(workspace.within(inputs.base, pkg), pending.after);
  const verdict = await pendingVerdict(pending, new Set(own?.edits.flatMap(({ paths }) => paths)));
  const { version: required, skipped } = await nextVersion(current, verdict.kind, tags, (tag) =>
    isForeign(inputs, tag),
  );

  const declaredVersions = await findDeclaredVersions(pending.after, pkg);
  const [old] = baseline.declaredVersions;
  // While the base is in doubt about its version, there is nothing to judge a stamp by.
  const declaredVersion = baseline.doubt
    ? undefined
    : declaredVersions.length > 1
      ? declaredVersions.find(({ entry }) => entry === old?.entry)
      : declaredVersions[0];
  if (pkg.versionFile && workspace.config.versionSource !== 'tags' && !old && declaredVersions.length === 0) {
    throw new UserError(
      `The \`version-file\` ${code(pkg.versionFile)} declares no version that can be read.`,
      'Give it a plain `<Version>`, or name another file.',
    );
  }
  const declaredVersionChanged =
    declaredVersion !== undefined && request.mode !== 'audit' && announcesRelease(declaredVersion, baseline);
  // `2.0.0-beta` names the release that it leads up to.
  const declared =
    declaredVersion &&
    (declaredVersion.version ?? parseVersion(declaredVersion.text.replace(/-.*/, '').replace(/^\d+$/, '$&.0')));
  const isReleasePullRequest =
    declaredVersionChanged || (declaration.release && (await releasesPackage(inputs, baseline)));
  const declaredVersionAccepted =
    declared !== undefined &&
    (sameVersion(declared, required) || (isReleasePullRequest && (await corrects(inputs, baseline, declared))));

  const merged = request.mode === 'merged';

  const stamped =
    declaredVersionAccepted || (declaredVersionChanged && (merged || declaration.override))
      ? declaredVersion?.version
      : undefined;
  const tagging = typeof request.tagging === 'object' ? request.tagging.includes(pkg.name) : request.tagging === true;
  const facts: ReleaseFacts = {
    exists: baseline.source !== 'none',
    current,
    kind: verdict.kind,
    reason: verdict.reason,
    required,
    skipped,
    declaredVersion,
    declaredVersionChanged,
    declaredVersionAccepted,
    isReleasePullRequest,
    releasing: isReleasePullRequest || tagging,
  };
  return { facts, next: baseline.tagged ?? stamped ?? required, pending, verdict, declaredVersions };
}

/** A new value, unless it only catches up with the last tag, or is a first stamp from below it. */
function announcesRelease(declaredVersion: DeclaredVersion, { declaredVersions, source, current }: Baseline): boolean {
  if (declaredVersions.some((each) => declaredValue(each) === declaredValue(declaredVersion))) return false;
  const ahead = declaredVersion.version && source === 'tag' ? compareVersions(declaredVersion.version, current) : 1;
  return ahead > 0 || (ahead < 0 && declaredVersions.length > 0);
}

/** Among several packages, a release title speaks for those whose shipped files the change touches. */
async function releasesPackage({ workspace, base, merged }: ReviewInputs, { pkg }: Baseline): Promise<boolean> {
  if (workspace.config.packages.length === 1) return true;
  const { files } = await classify(workspace.within(base, pkg), workspace.within(merged, pkg));
  return files.some(({ path, role }) => role.name !== 'unshipped' && isInside(path, pkg.path));
}

/** A tag on the head, or on a later commit of its branch, is this history's own release of the number. */
async function isForeign(
  { workspace: { repository }, headCommit, dirty, request }: ReviewInputs,
  { commit }: VersionTag,
): Promise<boolean> {
  if (dirty || !(await repository.isAncestor(headCommit, commit))) return true;
  if (commit === headCommit) return false;
  const mainline = request.mainline ?? (await repository.defaultBranch().catch(() => undefined));
  return !mainline || !(await repository.isAncestor(commit, mainline));
}

/** Whether the version is the one required from the release before a stamp that was never tagged. */
async function corrects(inputs: ReviewInputs, baseline: Baseline, declared: Version): Promise<boolean> {
  const { workspace } = inputs;
  const { pkg, tags, commit, source } = baseline;
  const tag = tags.find(({ version }) => sameVersion(version, baseline.current));
  if (source !== 'project' || !commit || (tag && (await isForeign(inputs, tag)))) return false;
  const [parent] = (await workspace.repository.commit(commit)).parents;
  const [declaredVersion] = await findDeclaredVersions(workspace.within(await workspace.at(parent), pkg), pkg);
  const search = { base: parent, tags, tip: inputs.baseCommit };
  const previous = await lastRelease(workspace, pkg, { ...search, declaredVersion });
  // Several wrong stamps may follow each other; none of them since the last tag was released.
  const lastTag =
    previous?.source === 'project'
      ? await lastRelease(workspace, pkg, { ...search, declaredVersion: undefined })
      : undefined;
  for (const earlier of lastTag ? [previous, lastTag] : [previous]) {
    // Without tags, nothing shows that the standing stamp is unreleased, so it cannot be released again.
    if (sameVersion(declared, baseline.current) && earlier?.source !== 'tag') continue;
    const from = earlier?.version ?? NO_VERSION;
    const reachable = await Promise.all(
      KINDS.map((kind) => nextVersion(from, kind, tags, (tag) => isForeign(inputs, tag))),
    );
    const claimed = KINDS[reachable.findIndex(({ version }) => sameVersion(version, declared))];
    if (!claimed) continue;
    await inputs.forecast.expect(earlier?.commit, commit);
    if ((await pendingVerdict(await commitRangeSince(inputs, baseline, earlier?.commit))).kind === claimed) return true;
  }
  return false;
}
