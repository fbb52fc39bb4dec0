import { code } from '../../base/wording.js';
import { classify, type ChangeSet } from '../../classify/classify.js';
import { judge, mergedChangeBehind } from '../../release/pending.js';
import { dependsOnBuild } from '../../release/declared-version.js';
import { declaredFixes } from '../../release/merged-changes.js';
import type { MergedChangeSummary, PackageReport, ReleaseReport, Report } from '../../report/report.js';
import { runRules } from '../../rules/engine.js';
import type { NotChecked } from '../../rules/finding.js';
import { selectRules } from '../../rules/select.js';
import { outranks, type Kind } from '../../version/kind.js';
import { formatVersion, versionNumber } from '../../version/version.js';
import { severalDeclaredVersions, type Baseline } from './baseline.js';
import { ruleContext } from './context.js';
import { fileReports } from './file-reports.js';
import { planRelease, commitRangeOf, type Plan } from './plan.js';
import { questionsFor } from './questions.js';
import { summaryOf } from './merged-change.js';
import { relocate } from './relocate.js';
import type { ReviewInputs } from './inputs.js';

export type PackageReview = Pick<Report, 'findings' | 'suppressed' | 'notChecked' | 'questions' | 'notes'> & {
  readonly report: PackageReport;
};

const NO_CHANGE: ChangeSet = { files: [], edits: [], types: [], unparsed: [] };

export async function reviewPackage(inputs: ReviewInputs, baseline: Baseline): Promise<PackageReview> {
  const { workspace, request } = inputs;
  const { pkg } = baseline;
  const audit = request.mode === 'audit';

  request.onProgress?.(`Classifying ${pkg.name}`);
  const own = commitRangeOf(inputs, baseline, inputs.ancestor, inputs.head, () => Promise.resolve(inputs.steps));
  const change = audit ? NO_CHANGE : await classify(own.before, own.after);
  const fixes = await declaredFixes(workspace, inputs.steps, change.edits);
  const plan = await planRelease(inputs, baseline);
  const verdict = audit ? plan.verdict : await judge(own, change);

  request.onProgress?.(`Checking the rules for ${pkg.name}`);
  const notChecked = [...baseline.notChecked];
  const context = await ruleContext(inputs, baseline, plan, {
    changeKind: verdict.kind,
    notChecked: (entry) => notChecked.push(entry),
  });
  const description = [request.pullRequest, ...inputs.steps.map(({ text }) => text)]
    .map((text) => text?.description ?? '')
    .join('\n');
  const { rules, apiChanges } = await selectRules(context);
  const { findings, suppressed } = await runRules(rules, context, { package: pkg.name, description });
  const forcedBy = await forcingChange(inputs, baseline, plan, verdict.kind);
  const { facts, next } = plan;

  return {
    report: {
      name: pkg.name,
      change: verdict.kind,
      reason: verdict.reason,
      release: {
        kind: facts.kind,
        current: formatVersion(facts.current),
        next: formatVersion(next),
        source: baseline.source,
        reason: facts.reason,
        forcedBy,
        commit: baseline.commit,
        tag: pkg.tagPrefix + versionNumber(next),
        declared: declaredIn(facts),
      },
      files: fileReports(change, fixes),
      apiChanges,
      releaseNotes:
        request.tagging && facts.releasing
          ? await (await import('./release-notes.js')).releaseNotes(inputs, baseline, plan, context)
          : undefined,
    },
    findings: await Promise.all(findings.map((finding) => relocate(finding, inputs.merged, inputs.head))),
    suppressed: await Promise.all(suppressed.map((finding) => relocate(finding, inputs.merged, inputs.head))),
    notChecked: [...notChecked, ...unreadable(context.change, plan, baseline)],
    questions: await questionsFor(context, findings),
    notes: notesOn(inputs, baseline, plan, forcedBy),
  };
}

function declaredIn({ declaredVersion, declaredVersionChanged }: Plan['facts']): ReleaseReport['declared'] {
  if (!declaredVersion || dependsOnBuild(declaredVersion)) return undefined;
  return {
    version: declaredVersion.version ? formatVersion(declaredVersion.version) : declaredVersion.text,
    path: declaredVersion.path,
    changed: declaredVersionChanged,
  };
}

async function forcingChange(
  inputs: ReviewInputs,
  baseline: Baseline,
  { pending, verdict }: Plan,
  own: Kind,
): Promise<MergedChangeSummary | undefined> {
  const { commit } = baseline;
  if (!commit || !inputs.baseCommit || !outranks(verdict.kind, own)) return undefined;
  // A model change needs no declarations, so the commit messages are enough to name it.
  const steps =
    verdict.edit?.category === 'shape'
      ? await inputs.timeline.written([commit, inputs.baseCommit])
      : await pending.steps();
  const step = await mergedChangeBehind(
    inputs.workspace,
    steps.filter((each) => !inputs.steps.includes(each)),
    verdict,
  );
  return step && summaryOf(step);
}

function unreadable(
  change: ChangeSet,
  { facts: { declaredVersion, declaredVersionChanged }, declaredVersions, pending }: Plan,
  baseline: Baseline,
): NotChecked[] {
  const entries: NotChecked[] = change.unparsed.map(({ path, line }) => ({
    path,
    line,
    reason: `It does not parse as C#${line ? '' : ' before this change'}, so its path gave its kind and no rule looked inside.`,
  }));
  const changed = new Set(change.files.map(({ path }) => path));
  for (const { path, facts } of pending.after.projects) {
    if (facts.errorLine && changed.has(path))
      entries.push({
        path,
        line: facts.errorLine,
        reason: 'It is not well-formed XML, so no version was read from it.',
      });
  }
  if (declaredVersion && declaredVersionChanged && dependsOnBuild(declaredVersion)) {
    entries.push({
      path: declaredVersion.path,
      line: declaredVersion.span.line,
      reason: `The declared version ${code(declaredVersion.text)} is settled only by the build.`,
    });
  }
  const [first] = declaredVersions;
  if (first && declaredVersions.length > 1 && baseline.declaredVersions.length < 2)
    entries.push({
      path: first.path,
      line: first.span.line,
      reason: severalDeclaredVersions(declaredVersions).message,
    });
  return entries;
}

function notesOn(
  { workspace, request }: ReviewInputs,
  baseline: Baseline,
  { verdict }: Plan,
  forcedBy: MergedChangeSummary | undefined,
): string[] {
  const of = workspace.config.packages.length > 1 ? ` of ${code(baseline.pkg.name)}` : '';
  const mayHideFix =
    !request.lookUpPullRequests && forcedBy && verdict.kind === 'service' && verdict.edit?.category === 'behavior';
  return [
    baseline.source === 'none' &&
      `Nothing${of} is released yet: no version tag or declared version was found, so counting starts at v0.0.0.0.`,
    mayHideFix &&
      'Earlier pull requests were read from commit messages, without a token: a fix that was declared only by a label, or lost in a rebase, counts as undeclared.',
  ].filter((note) => typeof note === 'string');
}
