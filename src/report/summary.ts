import type { Gap } from '../aspnet/clients/coverage.js';
import { groupBy, unique } from '../base/collections.js';
import { code, countOf, listOf } from '../base/wording.js';
import type { Severity } from '../config/config.js';
import type { Finding, NotChecked } from '../rules/finding.js';
import { FIX_COMMAND } from '../rules/suggest.js';
import { KINDS } from '../version/kind.js';
import type { FileReport, PackageReport, Report } from './report.js';

type Choices = Pick<Finding, 'remedy' | 'alternatives' | 'suppressionChoice'>;

/** What the author can do about a finding. Any one of them is enough. */
export function choicesOf({ remedy, alternatives = [], suppressionChoice }: Choices): [string, ...string[]] {
  return [remedy, ...alternatives, ...(suppressionChoice ? [suppressionChoice] : [])];
}

/** The choices for a list, the first with the command, and the label, that carry it out. */
export function choicesWithCommand(finding: Finding, fixLabel?: string): string[] {
  const [remedy, ...others] = choicesOf(finding);
  const { command } = finding;
  const label = fixLabel && command === FIX_COMMAND ? `, or add the label ${code(fixLabel)}` : '';
  return [command ? `${remedy} To have that done for you, run ${code(command)}${label}.` : remedy, ...others];
}

export function messageOfFinding(finding: Choices & Pick<Finding, 'problem'>): string {
  return [finding.problem, ...choicesOf(finding)].join(' ');
}

export function countFindings({ findings }: Report, severity: Severity): number {
  return findings.filter((finding) => finding.severity === severity).length;
}

/** The verdict in a few words, as plain text. */
export function headline(report: Report): string {
  const counts = (['error', 'warning', 'notice'] as const)
    .filter((severity) => countFindings(report, severity) > 0)
    .map((severity) => countOf(countFindings(report, severity), severity));
  if (report.suppressed.length > 0) counts.push(countOf(report.suppressed.length, 'suppressed finding'));
  const verdict =
    report.conclusion === 'failure'
      ? 'Versioning fails'
      : report.overridden
        ? 'Versioning is overridden'
        : 'Versioning passes';
  const unread = unique(unreadApiCode(report).map(({ path }) => path)).length;
  const caveat = unread > 0 ? `, but changed API code in ${countOf(unread, 'file')} was not checked` : '';
  if (report.conclusion === 'failure') return `${verdict}: ${listOf(counts)}${caveat.replace(', but', '; also,')}`;
  return `${verdict}${caveat}${counts.length > 0 ? `: ${listOf(counts)}` : ''}`;
}

/** The endpoints that were not compared in full, whether or not the change touches them. */
export function gapsOf({ packages }: Report): Gap[] {
  return packages.flatMap(({ apiCoverage }) => apiCoverage?.gaps ?? []);
}

export function unreadApiCode({ notChecked }: Report): NotChecked[] {
  return notChecked.filter(({ unreadApi }) => unreadApi);
}

/** Why the package gets its next version: this change's kind, and the earlier change that forces more. */
export function explanation({ change, reason, release }: PackageReport, command: Report['command']): string {
  const since = release.source === 'none' ? 'the code so far' : `since ${release.current} the code`;
  if (command === 'audit') return `The pending release is a ${release.kind} release: ${since} ${release.reason}.`;
  const own = `This is a ${change} change: it ${reason}.`;
  if (release.kind === change) return own;
  const { forcedBy } = release;
  const culprit = forcedBy
    ? `${forcedBy.number ? `pull request ${forcedBy.number}` : forcedBy.commit.slice(0, 7)} (${code(forcedBy.title)})`
    : since;
  return `${own} The release is a ${release.kind} release, because ${culprit} ${release.reason}.`;
}

/** The shipped files, highest kind first, and a sentence that counts the others if there are any. */
export function changedFiles({ packages }: Report): { files: FileReport[]; unshipped: string[] } {
  const all = [
    ...groupBy(
      packages.flatMap((each) => each.files),
      ({ path }) => path,
    ).values(),
  ].map(([first]) => first);
  const files = all.filter(({ role }) => role !== 'unshipped');
  const count = all.length - files.length;
  return {
    files: files.sort((left, right) => KINDS.indexOf(left.kind) - KINDS.indexOf(right.kind)),
    unshipped: count > 0 ? [`${countOf(count, 'changed file')} ${count === 1 ? 'is' : 'are'} not shipped.`] : [],
  };
}

export function placeOf({ path, line }: { readonly path: string; readonly line?: number }): string {
  return path && line ? `${path}:${line}` : path;
}
