import type { EndpointAddress } from '../aspnet/clients/difference.js';
import type { ClientChange } from '../aspnet/clients/rows.js';
import { code, printable } from '../base/wording.js';
import type { MemberDifference, TypeDifference, VersionDifference } from '../layout/difference/difference.js';
import { clientChangeLines, clientTable, endpointName } from './client-changes.js';
import { escapeMarkdown, markdownBlock, markdownCode, markdownMessage, markdownTable } from './markdown-text.js';
import { fitSections } from './sections.js';
import type { Paint } from './text.js';
import { differenceLines, diffText, entriesOf, withoutRepeats } from './version-differences.js';

/** What `diff` finds: the difference between two versions, and what it means for the clients of their endpoints. */
export interface MigrationGuide extends VersionDifference {
  /** Each endpoint of the one version, with the one that takes its place. */
  readonly routes: readonly {
    readonly before?: EndpointAddress;
    readonly after?: EndpointAddress;
    /** The earlier one's, as YYYY-MM-DD. */
    readonly sunset?: string;
  }[];
  /** What differs between the endpoints that are paired. */
  readonly clientChanges: readonly ClientChange[];
  readonly notCompared: readonly { readonly endpoint: EndpointAddress; readonly reason: string }[];
}

const NOTHING = 'The two versions have the same code.';
const NOTES: Readonly<Record<MemberDifference['change'], string>> = {
  added: 'New',
  removed: 'Removed',
  renamed: 'Renamed',
  retyped: 'Other types',
  changed: 'Changed',
};

function gapsOf({ notCompared }: MigrationGuide): string[] {
  return notCompared.map(({ endpoint, reason }) => `${endpointName(endpoint)}: ${reason}`);
}

export function renderDifferenceText(guide: MigrationGuide, paint: Paint): string {
  const named = (address: EndpointAddress | undefined): string => (address ? endpointName(address) : 'nothing');
  const routes = guide.routes.map(
    ({ before, after, sunset }) => `${named(before)} → ${named(after)}${sunset ? `, sunset ${sunset}` : ''}`,
  );
  const list = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [[paint('bold', title), ...lines.map((line) => `  ${printable(line)}`)].join('\n')] : [];
  const lines = differenceLines([guide], true).slice(entriesOf(guide).length > 0 ? 1 : 0);
  const body = [...(entriesOf(guide).length > 0 ? [] : [NOTHING]), ...lines.map((line) => line.replace(/^ {2}/, ''))];
  return `${[
    ...list(`${printable(guide.entity)} ${guide.from} → ${guide.to}`, body),
    ...list('Routes', routes),
    ...list('What changed for clients', clientChangeLines(guide.clientChanges)),
    ...list('Not compared in full', gapsOf(guide)),
  ].join('\n\n')}\n`;
}

/** A page for those who call the earlier version: routes, fields and methods, old beside new. */
export function renderMigrationGuide(guide: MigrationGuide): string {
  const { entity, from, to, routes, clientChanges } = guide;
  const section = (title: string, ...parts: readonly string[]): string[] =>
    parts.some(Boolean) ? [`## ${title}`, ...parts.filter(Boolean)] : [];
  const cell = (address: EndpointAddress | undefined): string =>
    address ? markdownMessage(endpointName(address)) : '';
  const routeRows = routes.map(({ before, after, sunset }) => [
    cell(before),
    cell(after),
    [!before && 'New', !after && 'Removed', sunset && `${from} ends on ${sunset}`].filter(Boolean).join('. '),
  ]);
  const types = withoutRepeats(guide.types.filter(({ isPublic }) => isPublic));
  const paired = types.filter(({ name, earlierName }) => earlierName && !/Controller(?:V\d+)?$/.test(name));
  const tables = (role: TypeDifference['role']): string[] =>
    paired.filter((type) => type.role === role).flatMap((type) => memberTable(type, guide));
  const others = types.filter(({ role, earlierName }) => role === 'exception' || !earlierName);
  const otherRows = others.map(({ change, name, earlierName = '' }) => [
    change === 'added' ? '' : markdownCode(earlierName || name),
    change === 'removed' ? '' : markdownCode(name),
    change === 'copied' ? '' : change === 'removed' ? `Not in ${to}` : NOTES[change],
  ]);
  const table = (rows: readonly string[][]): string => (rows.length > 0 ? markdownTable([from, to, 'Note'], rows) : '');
  const entries = entriesOf(guide, Infinity);
  const details = entries.flatMap((entry) => [
    markdownMessage(entry.sentence),
    ...(entry.diffs.length > 0 ? [markdownBlock('diff', diffText(entry, Infinity).join('\n'))] : []),
  ]);
  return `${[
    `# Moving from ${escapeMarkdown(entity)} ${from} to ${to}`,
    ...(entries.length > 0 ? [] : [NOTHING]),
    ...section('Routes', table(routeRows)),
    ...section(
      'Requests and responses',
      fitSections([clientTable(clientChanges)], Infinity),
      gapsOf(guide)
        .map((gap) => `- Not compared in full: ${markdownMessage(gap)}`)
        .join('\n'),
    ),
    ...section('Fields', ...tables('model')),
    ...section('Methods', ...tables('service'), ...tables('other')),
    ...section('Exceptions and other types', table(otherRows)),
    ...section('What differs in the code', ...details),
  ].join('\n\n')}\n`;
}

function memberTable(type: TypeDifference, { from, to }: MigrationGuide): string[] {
  const cell = (signature: string | undefined): string => (signature ? markdownCode(signature) : '');
  const rows = [
    ...type.members
      .filter(({ isPublic }) => isPublic)
      .map((each) => [cell(each.before), cell(each.after), NOTES[each.change]]),
    ...type.copiedMembers.map(({ before, after }) => [cell(before), cell(after), '']),
  ];
  const names = [...new Set([type.earlierName ?? '', type.name])].map(code).join(' → ');
  return rows.length > 0 ? [`### ${markdownMessage(names)}`, markdownTable([from, to, 'Note'], rows)] : [];
}
