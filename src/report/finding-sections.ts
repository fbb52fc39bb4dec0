import { groupBy, unique } from '../base/collections.js';
import { fileNameOf } from '../base/paths.js';
import { countOf } from '../base/wording.js';
import type { Finding } from '../rules/finding.js';
import { findingParts, findingTitle } from './finding-markdown.js';
import { markdownCode, markdownMessage } from './markdown-text.js';
import { details, fitSections, folded, type Section } from './sections.js';
import { choicesWithCommand, placeOf } from './summary.js';

export interface FindingOptions {
  readonly fileUrl?: (path: string, line: number) => string;
  /** The findings whose suggestions are in review comments, and need no diff here. */
  readonly inline?: ReadonlySet<Finding>;
  /** A label that makes the action apply `standard-versioning fix`: named wherever that command is. */
  readonly fixLabel?: string;
}

type Group = readonly [Finding, ...Finding[]];

/** A rule's entry lists so many findings, and gives so many kinds of advice. The others are folded away. */
const MOST_LISTED = 10;
const MOST_ADVICE = 3;
const BYTES_FOR_A_NOTICE = 16_000;

/** One entry for each rule: errors and warnings to read, and notices folded away. */
export function findingSections(
  findings: readonly Finding[],
  options: FindingOptions,
): Record<'open' | 'notices', Section[]> {
  const groups = [...groupBy(findings, ({ severity, rule }) => `${severity} ${rule}`).values()];
  const notices = groups.filter(([{ severity }]) => severity === 'notice');
  const entries = notices.map((group) => fitSections(sectionsOf(group, options), BYTES_FOR_A_NOTICE));
  return {
    open: groups.filter((group) => !notices.includes(group)).flatMap((group) => sectionsOf(group, options)),
    notices: [folded('Notices', { opening: '', entries, separator: '\n\n', noun: 'rules' }, notices.flat().length)],
  };
}

function sectionsOf(group: Group, options: FindingOptions): Section[] {
  const [first] = group;
  if (group.length === 1)
    return [{ opening: '', entries: [single(first, options)], separator: '', noun: 'findings', isEssential: true }];
  const listed = group.slice(0, MOST_LISTED);
  const rest = group.length > listed.length ? `- and ${group.length - listed.length} more\n\n` : '';
  const shared = (first.alternatives ?? []).filter((choice) =>
    group.every((each) => each.alternatives?.includes(choice)),
  );
  const sharedChoices = shared.map((choice) => `- ${markdownMessage(choice)}`).join('\n');
  const isRemedyShared = unique(group.map((each) => choicesWithCommand(each)[0])).length === 1;
  const each = group.flatMap((finding) => {
    const alternatives = finding.alternatives?.filter((choice) => !shared.includes(choice));
    const { problem, remedy, code, choices, more } = partsOf({ ...finding, alternatives }, options, finding);
    const lines = [...(listed.includes(finding) ? [] : [problem]), ...(isRemedyShared ? [] : [remedy])];
    const blocks = [...code, ...(choices ? [`Or instead:\n\n${choices}`] : []), ...more];
    return lines.length + blocks.length > 0
      ? [[[place(finding, options), ...lines].filter(Boolean).join('\\\n'), ...blocks].join('\n\n')]
      : [];
  });
  return [
    {
      opening: `${findingTitle(first)} in ${countOf(group.length, 'place')}\n\n`,
      entries: listed.map((finding) => `- ${markdownMessage(finding.problem)} ${place(finding, options)}`.trimEnd()),
      separator: '\n',
      closing: rest + advice(group, options),
      noun: 'findings',
      isEssential: true,
    },
    folded(
      'The details of each, and other choices',
      {
        opening: '',
        entries: [...(sharedChoices ? [`For all of them, instead:\n\n${sharedChoices}`] : []), ...each],
        separator: '\n\n',
        noun: 'findings',
      },
      group.length,
    ),
  ];
}

function single(finding: Finding, options: FindingOptions): string {
  const { problem, remedy, code, choices, more } = partsOf(finding, options);
  return [
    `${findingTitle(finding)}${finding.path ? ` in ${place(finding, options)}` : ''}\\\n${problem}\\\n${remedy}`,
    ...code,
    ...more,
    ...(choices ? [details('Other choices', choices)] : []),
  ].join('\n\n');
}

/** Remedies that differ only in their names are one piece of advice, and the first is its example. */
function advice(group: Group, options: FindingOptions): string {
  const remedyOf = (finding: Finding): string => choicesWithCommand(finding, options.fixLabel)[0] ?? '';
  const kinds = [...groupBy(group, (finding) => remedyOf(finding).replace(/`[^`]*`/g, '')).values()];
  const lines = kinds.slice(0, MOST_ADVICE).map((alike) => {
    const [first] = alike;
    const isSame = alike.every((each) => remedyOf(each) === remedyOf(first));
    const scope = kinds.length > 1 ? ` in ${markdownCode(shortPlace(first))}` : isSame ? '' : ' for the first';
    const others = alike.length > 1 && scope ? `, and likewise for ${alike.length - 1} more` : '';
    return `**To do${scope}${others}:** ${markdownMessage(remedyOf(first))}`;
  });
  return lines.join('\\\n');
}

function partsOf(
  finding: Finding,
  { inline, fixLabel }: FindingOptions,
  known = finding,
): ReturnType<typeof findingParts> {
  return findingParts(finding, inline?.has(known) ? 'none' : 'diff', fixLabel);
}

function shortPlace({ path, line }: Finding): string {
  return placeOf({ path: fileNameOf(path), line });
}

function place(finding: Finding, { fileUrl }: FindingOptions): string {
  const { path, line } = finding;
  if (!path) return '';
  return fileUrl ? `[${markdownCode(shortPlace(finding))}](${fileUrl(path, line)})` : markdownCode(placeOf(finding));
}
