import { code } from '../../base/wording.js';
import { NO_CHANGE } from '../../classify/change-set.js';
import { classify, type ChangeSet } from '../../classify/classify.js';
import type { Baseline } from '../../release/baseline.js';
import { dependsOnBuild, projectVersions } from '../../release/declared-version.js';
import { declaredFixes } from '../../release/merged-changes.js';
import { behaviorEdits, rangeVerdict } from '../../release/pending.js';
import { planRelease, type Plan } from '../../release/plan.js';
import { severalDeclaredVersions } from '../../release/product-version.js';
import type { PackageReport, Report } from '../../report/report.js';
import { runRules } from '../../rules/engine.js';
import type { NotChecked } from '../../rules/finding.js';
import { versionMismatch } from '../../rules/release/version-mismatch.js';
import { selectRules } from '../../rules/select.js';
import { ruleContext } from './context.js';
import { editReports } from './edit-reports.js';
import { fileReports } from './file-reports.js';
import type { ReviewInputs } from './inputs.js';
import { notesOnRelease, releaseReport, whyUnprotected } from './package-release.js';
import { questionsFor } from './questions.js';
import { relocate } from './relocate.js';
import { versionDifferences } from './version-differences.js';
import { versionEdits } from './version-edits.js';

export type PackageReview = Pick<Report, 'findings' | 'suppressed' | 'notChecked' | 'questions' | 'notes'> & {
  readonly report: PackageReport;
};

const UNREAD_LANGUAGES: readonly [extension: RegExp, name: string][] = [
  [/\.proto$/i, 'Protocol Buffers'],
  [/\.fsi?$/i, 'F#'],
  [/\.vb$/i, 'Visual Basic'],
];

export async function reviewPackage(inputs: ReviewInputs, baseline: Baseline): Promise<PackageReview> {
  const { workspace, request, mergedChanges } = inputs;
  const { pkg } = baseline;
  const audit = request.mode === 'audit';

  request.onProgress?.(`Classifying ${pkg.name}`);
  const plan = await planRelease(inputs, baseline);
  const change = audit ? NO_CHANGE : await classify(plan.own.before, plan.own.after);
  const fixes = await declaredFixes(workspace, mergedChanges, behaviorEdits(change.edits));
  const verdict = audit ? plan.verdict : await rangeVerdict(plan.own, change);
  const release = await releaseReport(inputs, baseline, plan, verdict.kind);

  request.onProgress?.(`Checking the rules for ${pkg.name}`);
  const notChecked: NotChecked[] = [...baseline.notChecked];
  const context = await ruleContext(inputs, baseline, plan, {
    changeKind: verdict.kind,
    notChecked: (entry) => notChecked.push(entry),
  });
  const descriptions = [request.pullRequest, ...mergedChanges.map(({ text }) => text)].map(
    (text) => text?.description ?? '',
  );
  const { rules, api } = await selectRules(context);
  const { findings, suppressed } = await runRules(rules, context, { package: pkg.name, descriptions });
  const releaseNotes =
    request.tagging && plan.facts.releasing
      ? await (await import('./release-notes.js')).releaseNotes(inputs, baseline, plan, context)
      : undefined;
  const isWrong = findings.some(({ rule }) => rule === versionMismatch.id) && !plan.facts.declaredVersionAccepted;
  const version = request.tagging ? plan.next : isWrong && plan.required;

  return {
    report: {
      name: pkg.name,
      change: verdict.kind,
      reason: verdict.reason,
      release,
      unprotected: whyUnprotected(inputs, baseline, plan.last),
      files: fileReports(change, fixes, context.edits),
      edits: await editReports(change, fixes, context, inputs),
      versionDifferences: audit
        ? []
        : await versionDifferences({ released: context.lastRelease, base: context.base, head: context.head }),
      ...api,
      releaseNotes,
      versionEdits: version ? await versionEdits(inputs, baseline, plan, { version, notes: releaseNotes }) : undefined,
    },
    findings: await Promise.all(findings.map((finding) => relocate(finding, inputs.merged, inputs.head))),
    suppressed: await Promise.all(suppressed.map((finding) => relocate(finding, inputs.merged, inputs.head))),
    notChecked: [...notChecked, ...unreadable(context.change, plan, baseline)],
    questions: await questionsFor(context, findings),
    notes: await notesOnRelease(inputs, baseline, plan, release),
  };
}

function unreadable(change: ChangeSet, { claim, pending }: Plan, baseline: Baseline): NotChecked[] {
  const { declaredVersion, declaredVersions, edit } = claim;
  const entries: NotChecked[] = change.unparsed.map(({ path, line }) => ({
    path,
    line,
    reason: `It does not parse as C#${line ? '' : ' before this change'}, so its path gave its kind and no rule looked inside.`,
  }));
  for (const { subject, category } of change.edits) {
    if (subject.kind !== 'file' || category === 'configuration') continue;
    const language = UNREAD_LANGUAGES.find(([extension]) => extension.test(subject.path))?.[1];
    if (language)
      entries.push({
        path: subject.path,
        reason: `No rule reads ${language}, so its path gave its kind, and a break in it would not be reported.`,
      });
  }
  const changed = new Set(change.files.map(({ path }) => path));
  for (const place of pending.after.projects.flatMap(({ errors }) => errors)) {
    if (changed.has(place.path))
      entries.push({ ...place, reason: 'It is not well-formed XML, so no version was read from it.' });
  }
  if (declaredVersion && edit && dependsOnBuild(declaredVersion)) {
    entries.push({
      path: declaredVersion.path,
      line: declaredVersion.span.line,
      reason: `The declared version ${code(declaredVersion.text)} cannot be evaluated without building.`,
    });
  }
  const [first] = declaredVersions;
  if (first && !declaredVersion && baseline.declaredVersions.length < 2)
    entries.push({
      path: first.path,
      line: first.span.line,
      reason: severalDeclaredVersions(projectVersions(pending.after, baseline.pkg)).message,
    });
  return entries;
}
