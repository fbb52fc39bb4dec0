import { code } from '../../base/wording.js';
import type { Baseline, LastRelease } from '../../release/baseline.js';
import { declares, dependsOnBuild } from '../../release/declared-version.js';
import { mergedChangeBehind } from '../../release/pending.js';
import type { Plan } from '../../release/plan.js';
import { nearestUncounted } from '../../release/uncounted.js';
import type { MergedChangeSummary, ReleaseReport } from '../../report/report.js';
import { outranks, type Kind } from '../../version/kind.js';
import { formatVersion, sameVersion, versionNumber } from '../../version/version.js';
import type { ReviewInputs } from './inputs.js';
import { summaryOf } from './merged-change.js';

export async function releaseReport(
  inputs: ReviewInputs,
  { tags }: Baseline,
  plan: Plan,
  changeKind: Kind,
): Promise<ReleaseReport> {
  const { facts, next, last } = plan;
  const { declaredVersion } = facts;
  const readable = declaredVersion && !dependsOnBuild(declaredVersion) ? declaredVersion : undefined;
  const isTagged = tags.releases.some(({ version }) => sameVersion(version, last.version));
  return {
    kind: facts.kind,
    current: formatVersion(last.version),
    next: formatVersion(next),
    source: last.source,
    reason: facts.reason,
    forcedBy: await forcingChange(inputs, plan, changeKind),
    commit: last.commit,
    untagged: (last.source === 'project' && !last.mayBePlaceholder && !isTagged) || undefined,
    leftToGitHeight:
      (readable?.version && declares(readable, next) && !sameVersion(readable.version, next)) || undefined,
    tag: tags.prefix + versionNumber(next),
    declared: readable && {
      version: readable.version ? formatVersion(readable.version) : readable.text,
      path: readable.path,
      changed: plan.releasesDeclaredVersion,
    },
  };
}

/** The earlier change that makes the release a higher kind than this one. */
async function forcingChange(
  { workspace, timeline, baseCommit, mergedChanges }: ReviewInputs,
  { last, pending, verdict }: Plan,
  changeKind: Kind,
): Promise<MergedChangeSummary | undefined> {
  if (!last.commit || !baseCommit || !outranks(verdict.kind, changeKind)) return undefined;
  // A model change needs no declarations, so the commit messages are enough to name it.
  const changes = await (verdict.edit?.category === 'shape'
    ? timeline.written([last.commit, baseCommit])
    : pending.changes());
  const change = await mergedChangeBehind(
    workspace,
    changes.filter((each) => !mergedChanges.includes(each)),
    verdict,
  );
  return change && summaryOf(change);
}

export async function notesOnRelease(
  inputs: ReviewInputs,
  baseline: Baseline,
  { verdict, last }: Plan,
  { forcedBy, untagged, current }: ReleaseReport,
): Promise<string[]> {
  const { workspace, request } = inputs;
  const of = workspace.config.packages.length > 1 ? ` of ${code(baseline.pkg.name)}` : '';
  const mayHideFix =
    !request.lookUpPullRequests && forcedBy && verdict.kind === 'service' && verdict.edit?.category === 'behavior';
  return [
    whyUnprotected(inputs, baseline, last),
    last.source === 'none' && (await nearestUncounted(inputs, baseline)),
    untagged &&
      baseline.tags.releases.length > 0 &&
      `${current}${of} counts as released, but has no tag as earlier releases have. Its release may have failed.`,
    mayHideFix &&
      'Earlier pull requests were read from commit messages, without a token: a fix that was declared only by a label, or lost in a rebase, counts as undeclared.',
  ].filter((note) => typeof note === 'string');
}

/** With no release: what that means, and how to change it. */
export function whyUnprotected(
  { workspace: { config } }: ReviewInputs,
  { pkg, declaredVersion, notChecked, warning }: Baseline,
  last: LastRelease,
): string | undefined {
  if (last.source !== 'none' || warning) return undefined;
  const of = config.packages.length > 1 ? ` of ${code(pkg.name)}` : '';
  const so = `so ${config.protect === 'base' ? '' : 'no code is protected, and '}counting starts at v0.0.0.0`;
  if (notChecked.length > 0)
    return `The last release${of} is unknown, ${so}. Tag that release, or name the file that holds its version with \`version-file\`.`;
  if (declaredVersion?.version)
    return `Nothing${of} is released yet, ${so}: the declared version ${code(declaredVersion.text)} has no tag. If it was published, tag it or set \`version-source: project\`.`;
  const otherwise = config.protect === 'base' ? '' : ' To protect all merged code instead, set `protect: base`.';
  return `Nothing${of} is released yet, ${so}. If you have published a version, tag its commit, as in \`v1.0.0.0\`.${otherwise}`;
}
