import { compareText, groupBy, unique } from '../base/collections.js';
import { fileChanges } from '../classify/changes.js';
import { code, listOf } from '../base/wording.js';
import type { Repository } from '../git/repository.js';
import type { FailOn, Report } from '../report/report.js';
import { configWarnings } from './review/config-warnings.js';
import { notesOnProtection } from './review/protection.js';
import { reviewPackage, type PackageReview } from './review/package.js';
import type { ReviewRequest } from './review/request.js';
import { loadReviewInputs, type ReviewInputs } from './review/inputs.js';
import { compareFindings } from '../rules/engine.js';
import type { Finding, NotChecked } from '../rules/finding.js';
import { suppressionChoice } from '../rules/suppressions.js';

/** The whole pipeline: find the states to compare, classify and check each package, and draw the conclusion. */
export async function review(repository: Repository, request: ReviewRequest): Promise<Report> {
  request.onProgress?.('Finding the last release');
  const inputs = await loadReviewInputs(repository, request);
  const packages: PackageReview[] = [];
  for (const baseline of inputs.baselines) packages.push(await reviewPackage(inputs, baseline));

  const findings = onceEach(packages.flatMap((each) => each.findings))
    .map((finding) =>
      finding.severity === 'error' || fails(finding, request.failOn)
        ? { ...finding, suppressionChoice: suppressionChoice(finding, inputs.head) }
        : finding,
    )
    .sort(compareFindings);
  const overridden = inputs.declaration.override;
  return {
    command: request.mode === 'audit' ? 'audit' : 'check',
    conclusion: !overridden && findings.some((finding) => fails(finding, request.failOn)) ? 'failure' : 'success',
    overridden,
    preset: inputs.workspace.config.preset,
    packages: packages.map((each) => each.report),
    findings,
    suppressed: onceEach(packages.flatMap((each) => each.suppressed)).sort(compareFindings),
    notChecked: distinct(packages.flatMap((each) => each.notChecked)),
    questions: unique(packages.flatMap((each) => each.questions)),
    notes: unique([
      ...packages.flatMap((each) => each.notes),
      ...notesOn(inputs),
      ...(await notesOnProtection(inputs)),
    ]),
    warnings: [
      ...inputs.warnings,
      ...inputs.baselines.flatMap(({ warning }) => warning ?? []),
      ...(await configWarnings(inputs)),
    ],
  };
}

function fails({ severity }: Finding, failOn: FailOn): boolean {
  return failOn !== 'never' && (severity === 'error' || severity === failOn);
}

/** Code that several packages share is checked with each. What is said of it the same way is said once. */
function onceEach<Found extends Finding>(findings: readonly Found[]): Found[] {
  const alike = groupBy(findings, ({ rule, key, path, problem }) => JSON.stringify([rule, key, path, problem]));
  return [...alike.values()].map(([first]) => first);
}

function distinct(entries: readonly NotChecked[]): NotChecked[] {
  return [...groupBy(entries, ({ path, line, reason }) => `${path} ${line} ${reason}`).values()]
    .map((alike) => alike.find(({ unreadApi }) => unreadApi) ?? alike[0])
    .sort((left, right) => compareText(left.path, right.path) || (left.line ?? 0) - (right.line ?? 0));
}

function notesOn({ workspace, ancestor, head, proposedConfig }: ReviewInputs): string[] {
  const { packages, preset } = workspace.config;
  const strays = packages.some(({ path }) => !path)
    ? []
    : fileChanges(ancestor, head).filter(
        ({ path, role }) =>
          role.name !== 'unshipped' &&
          !packages.some((pkg) => [ancestor, head].some((side) => workspace.within(side, pkg).files.has(path))),
      );
  return [
    proposedConfig !== undefined &&
      'This changes the configuration. The new one is valid, and applies once it is merged.',
    preset === 'aspnet' && 'The preset `aspnet` checks only the HTTP contract and its deprecations.',
    strays.length > 0 &&
      `No package holds ${listOf(strays.map(({ path }) => code(path)))}, so that change moves no version.`,
  ].filter((note) => note !== false);
}
