import { printable } from '../base/wording.js';
import type { Severity } from '../config/config.js';
import type { Finding } from '../rules/finding.js';
import { clientChangeLines, coverageSentence, describeGap } from './client-changes.js';
import { suggestionLines } from './finding-markdown.js';
import { ruleUrl } from './links.js';
import type { EditReport, HistoryEntry, Report } from './report.js';
import { changedFiles, choicesWithCommand, explanation, gapsOf, headline, placeOf } from './summary.js';
import { differenceLines } from './version-differences.js';

export type Style = 'red' | 'yellow' | 'blue' | 'green' | 'bold' | 'dim';
export type Paint = (style: Style, text: string) => string;

const STYLES: Readonly<Record<Severity, Style>> = { error: 'red', warning: 'yellow', notice: 'blue' };
const MOST_FILES = 40;
const MOST_GAPS = 5;

export function renderText(report: Report, paint: Paint, { verbose = false } = {}): string {
  const several = report.packages.length > 1;
  const { files, unshipped } = changedFiles(report);
  const fileLines = files.slice(0, MOST_FILES).map(({ kind, path, reason }) => `${kind.padEnd(7)} ${path}: ${reason}`);
  if (files.length > MOST_FILES) fileLines.push(`and ${files.length - MOST_FILES} more; --format json lists them all`);
  const gaps = gapsOf(report).map((each) => `${placeOf(each)}: ${describeGap(each)}`);
  const isCut = !verbose && gaps.length > MOST_GAPS;
  const gapLines = isCut
    ? [...gaps.slice(0, MOST_GAPS), `and ${gaps.length - MOST_GAPS} more; --verbose lists them all`]
    : gaps;
  const list = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [paint('bold', title), ...lines.map((line) => `  ${printable(line)}`)] : [];
  const blocks = [
    ...report.packages.map((each) => [
      paint('bold', `${several ? `${printable(each.name)}: ` : ''}${each.release.current} → ${each.release.next}`),
      printable(explanation(each, report.command)),
    ]),
    list('Files', [...fileLines, ...unshipped]),
    list('Edits', verbose ? report.packages.flatMap(({ edits }) => edits.flatMap(editLines)) : []),
    list(
      'What the new versions change',
      differenceLines(
        report.packages.flatMap(({ versionDifferences }) => versionDifferences),
        verbose,
      ),
    ),
    list('What changed for clients', [
      ...clientChangeLines(report.packages.flatMap(({ clientChanges }) => clientChanges)),
      ...report.packages.flatMap(({ apiCoverage }) => coverageSentence(apiCoverage) ?? []),
    ]),
    ...report.findings.map((finding) => findingLines(finding, paint)),
    list('For reviewers', report.questions),
    list(
      'Suppressed',
      report.suppressed.map((each) => `${each.rule} ${placeOf(each)}: ${each.reason}`),
    ),
    list(
      'Not checked',
      report.notChecked.map((each) => [placeOf(each), each.reason].filter(Boolean).join(': ')),
    ),
    list('Not compared in full', gapLines),
    list('Notes', [
      ...report.warnings,
      ...report.notes,
      ...(report.overridden ? ['The label `versioning: override` is set.'] : []),
    ]),
    [paint(report.conclusion === 'failure' ? 'red' : 'green', headline(report))],
  ];
  return `${blocks
    .filter((block) => block.length > 0)
    .map((block) => block.join('\n'))
    .join('\n\n')}\n`;
}

function editLines(edit: EditReport): string[] {
  const name = edit.outcome === 'finding' ? ` (${edit.rule})` : edit.outcome === 'excused' ? ` (${edit.excuse})` : '';
  return [
    `${edit.kind.padEnd(7)} ${placeOf(edit)}: ${edit.reason}`,
    `${''.padEnd(7)} ${edit.outcome}${name}${edit.explanation ? `: ${edit.explanation}` : ''}`,
  ];
}

function findingLines(finding: Finding, paint: Paint): string[] {
  const { severity, rule, problem, suggestion, snippet, more = [] } = finding;
  const [remedy, ...others] = choicesWithCommand(finding);
  const details = [
    problem,
    `To do: ${remedy}`,
    ...(suggestion ? suggestionLines(suggestion) : []).map((line) => `  ${line}`),
    ...(snippet?.split('\n') ?? []).map((line) => `  ${line}`),
    ...more.map((other) => `  ${other.problem} ${other.remedy}`),
    ...(others.length > 0 ? ['Or instead:', ...others.map((choice) => `- ${choice}`)] : []),
  ];
  return [
    `${paint(STYLES[severity], severity)} ${paint('bold', rule)} ${printable(placeOf(finding))}`,
    ...details.map((line) => `  ${printable(line)}`),
    `  ${paint('dim', ruleUrl(rule))}`,
  ];
}

export function renderHistoryText(releases: readonly HistoryEntry[], notes: readonly string[], paint: Paint): string {
  const several = new Set(releases.map((each) => each.package)).size > 1;
  const width = Math.max(
    8,
    ...releases.flatMap(({ previous, actual, required }) => [previous.length, actual.length, required.length]),
  );
  const row = (cells: readonly string[]): string => cells.map((cell) => cell.padEnd(width)).join('  ');
  const lines = releases.map(({ package: name, previous, actual, required, kind, reason }) => {
    const versions = paint(actual === required ? 'green' : 'red', row([previous, actual, required]));
    return `${versions}  ${kind.padEnd(7)}  ${printable(`${several ? `${name}: ` : ''}${reason}`)}`;
  });
  const right = releases.filter(({ actual, required }) => actual === required).length;
  const table = [paint('bold', `${row(['previous', 'actual', 'required'])}  kind     why`), ...lines, ''];
  const tally =
    releases.length > 0
      ? [...table, `${right} of ${releases.length} releases got the required version.`]
      : ['Nothing is released yet.'];
  return `${[...tally, ...notes.map(printable)].join('\n')}\n`;
}
