import { clientTable, coverageSentence, describeGap, splitForComment } from './client-changes.js';
import { findingSections, type FindingOptions } from './finding-sections.js';
import { escapeMarkdown, markdownCode, markdownMessage, markdownRow, markdownTable } from './markdown-text.js';
import type { PackageReport, Report } from './report.js';
import { fitSections, folded, type Section } from './sections.js';
import { changedFiles, explanation, gapsOf, headline, placeOf, unreadApiCode } from './summary.js';
import { differenceSections } from './version-differences.js';

export interface MarkdownOptions extends FindingOptions {
  readonly maxBytes?: number;
  /** Markdown for the end. */
  readonly footer?: string;
}

const SUPPRESSORS = { comment: 'a comment', description: 'the description', ignore: '`ignore`', rules: '`rules`' };

/** The verdict and the next version; then what changed; then what to do. The rest is folded away. */
export function renderMarkdown(report: Report, options: MarkdownOptions = {}): string {
  const { maxBytes = Number.MAX_SAFE_INTEGER, footer } = options;
  const icon =
    report.conclusion === 'failure'
      ? '❌'
      : report.findings.some(({ severity }) => severity !== 'notice') || unreadApiCode(report).length > 0
        ? '⚠️'
        : '✅';
  const title = `### ${icon} ${headline(report)}`;
  const paragraphs = (noun: string, entries: readonly string[]): Section => ({
    opening: '',
    entries,
    separator: '\n\n',
    noun,
  });
  const alerts = [
    ...(report.overridden ? ['The label `versioning: override` is set: the findings stay, and the check passes.'] : []),
    ...report.warnings,
  ];
  const unprotected = report.packages.flatMap((each) => each.unprotected ?? []);
  const isAboutClients = report.preset === 'aspnet';
  const findings = findingSections(report.findings, options);
  const sections = [
    ...(isAboutClients ? apiSections(report) : []),
    {
      ...paragraphs(
        'packages',
        report.packages.map((each) => versionLines(each, report)),
      ),
      isEssential: true,
    },
    paragraphs(
      'notes',
      unprotected.map((note) => `> ${markdownMessage(note)}`),
    ),
    paragraphs(
      'warnings',
      alerts.map((alert) => `> ⚠️ ${markdownMessage(alert)}`),
    ),
    ...differenceSections(report.packages.flatMap(({ versionDifferences }) => versionDifferences)),
    ...(isAboutClients ? [] : apiSections(report)),
    ...findings.open,
    paragraphs(
      'questions',
      report.questions.map((question) => `> **For reviewers:** ${markdownMessage(question)}`),
    ),
    ...findings.notices,
    ...foldedSections(report),
    paragraphs(
      'notes',
      [...changedFiles(report).unshipped, ...report.notes]
        .filter((note) => !unprotected.includes(note))
        .map((note) => `<sub>${markdownMessage(note)}</sub>`),
    ),
  ];
  const room = maxBytes - Buffer.byteLength(title + (footer ?? '')) - 6;
  return `${[title, fitSections(sections, room), footer].filter(Boolean).join('\n\n')}\n`;
}

function versionLines(each: PackageReport, { packages, command }: Report): string {
  const { current, next, forcedBy } = each.release;
  const name = packages.length > 1 ? `**${escapeMarkdown(each.name)}** ` : '';
  // The number is ours, not the user's text, so it may be a link.
  const why = markdownMessage(explanation(each, command)).replace(
    `because pull request ${forcedBy?.number} `,
    `because #${forcedBy?.number} `,
  );
  return `${name}**${current} → ${next}**\\\n${why}`;
}

function table(noun: string, header: readonly string[], rows: readonly (readonly string[])[]): Section {
  return { opening: `${markdownTable(header, [])}\n`, entries: rows.map(markdownRow), separator: '\n', noun };
}

/** The table of what changed for clients, and how much of the API was compared. */
function apiSections({ packages }: Report): Section[] {
  const { shown, rest } = splitForComment(packages.flatMap(({ clientChanges }) => clientChanges));
  const sentences = packages.flatMap(({ name, apiCoverage }) => {
    const sentence = coverageSentence(apiCoverage);
    return sentence ? `${packages.length > 1 ? `**${escapeMarkdown(name)}** ` : ''}${sentence}` : [];
  });
  return [
    clientTable(shown),
    folded('More changes for clients', clientTable(rest)),
    { opening: '', entries: sentences, separator: '\n\n', noun: 'packages' },
  ];
}

function foldedSections(report: Report): Section[] {
  const { suppressed, notChecked } = report;
  const { files } = changedFiles(report);
  const place = (entry: { path: string; line?: number }): string => (entry.path ? markdownCode(placeOf(entry)) : '');
  const ignored = suppressed.map((each) => [
    each.rule,
    place(each),
    SUPPRESSORS[each.suppressedBy],
    escapeMarkdown(each.reason.slice(0, 300)),
  ]);
  return [
    folded('Suppressed', table('suppressed findings', ['Rule', 'Place', 'By', 'Reason'], ignored)),
    folded(
      'Not checked',
      table(
        'places',
        ['Place', 'Why'],
        notChecked.map((each) => [place(each), markdownMessage(each.reason)]),
      ),
    ),
    folded(
      'Not compared in full',
      table(
        'endpoints',
        ['Place', 'Why'],
        gapsOf(report).map((each) => [place(each), markdownMessage(describeGap(each))]),
      ),
    ),
    folded(
      'Files',
      table(
        'files',
        ['File', 'Kind', 'Why'],
        files.map(({ path, kind, reason }) => [markdownCode(path), kind, markdownMessage(reason)]),
      ),
    ),
  ];
}
