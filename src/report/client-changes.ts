import type { ApiCoverage, Gap } from '../aspnet/clients/coverage.js';
import type { EndpointAddress } from '../aspnet/clients/difference.js';
import type { ClientChange } from '../aspnet/clients/rows.js';
import { literalVersion } from '../aspnet/routes.js';
import { code, countOf, listOf } from '../base/wording.js';
import { markdownMessage, markdownRow, markdownTable } from './markdown-text.js';
import type { Section } from './sections.js';

// The sentences here are messages: plain text, with code between backticks.

/** The comment shows all breaks, and so many rows in all, before it folds the rest away. */
const MOST_ROWS = 12;
const FIELDS: Partial<Record<ClientChange['part'], string>> = {
  body: 'request field',
  response: 'response field',
  header: 'header',
  form: 'form field',
};

export function endpointName({ method, route, version }: EndpointAddress): string {
  return `${code(`${method} ${route || '/'}`)}${version && !literalVersion(route) ? ` (${version})` : ''}`;
}

export function endpointsOf({ endpoints }: ClientChange): string {
  return listOf(endpoints.map(endpointName), 2);
}

function subjectOf({ part, name, value, type }: ClientChange): string {
  if (value !== undefined) return `value ${code(value)}${name || type ? ` of ${code(name ?? type ?? '')}` : ''}`;
  if (name) return `${FIELDS[part] ?? `${part} parameter`} ${code(name)}`;
  return type ? `type ${code(type)}` : part === 'body' ? 'request body' : part;
}

function phraseOf(row: ClientChange): string {
  const { change, part, name, from, to = '', sunset } = row;
  if (part === 'status') return `success status changed from ${from} to ${to}`;
  if (part === 'authorization') return `authorisation ${change}${name ? `: ${code(name)}` : ''}`;
  const subject = subjectOf(row);
  if (change === 'renamed') return `${subject} renamed to ${code(to)}`;
  if (from !== undefined) return `${subject} ${change} from ${from} to ${to}`;
  if (change === 'required' || change === 'optional') return `${subject} becomes ${change}`;
  if (change === 'not-nullable') return `${subject} refuses ${code('null')}`;
  return `${subject} ${change}${sunset ? `, sunset ${sunset}` : ''}`;
}

/** Such as "Response field `is_default` removed". */
export function describeChange(row: ClientChange): string {
  return phraseOf(row).replace(/^\w/, (letter) => letter.toUpperCase());
}

/** For the terminal. */
export function clientChangeLines(rows: readonly ClientChange[]): string[] {
  const width = rows.some(({ breaking }) => breaking) ? 'breaking  '.length : 0;
  return rows.map(
    (row) => `${(row.breaking ? 'breaking' : '').padEnd(width)}${describeChange(row)}: ${endpointsOf(row)}`,
  );
}

export function clientTable(rows: readonly ClientChange[]): Section {
  const cellsOf = (row: ClientChange): string[] => [
    row.breaking ? '**Yes**' : 'No',
    markdownMessage(describeChange(row)),
    markdownMessage(endpointsOf(row)),
  ];
  return {
    opening: `${markdownTable(['Breaking', 'What changed for clients', 'Endpoints'], [])}\n`,
    entries: rows.map(cellsOf).map(markdownRow),
    separator: '\n',
    noun: 'changes for clients',
  };
}

/** The rows that the comment shows, breaks first, and those that it folds away. */
export function splitForComment(rows: readonly ClientChange[]): { shown: ClientChange[]; rest: ClientChange[] } {
  const sorted = rows.toSorted((left, right) => Number(right.breaking) - Number(left.breaking));
  const count = Math.max(MOST_ROWS, rows.filter(({ breaking }) => breaking).length);
  return { shown: sorted.slice(0, count), rest: sorted.slice(count) };
}

/** Undefined when there is no endpoint to count. */
export function coverageSentence(coverage: ApiCoverage | undefined): string | undefined {
  if (!coverage || coverage.total + coverage.gaps.length === 0) return undefined;
  const { compared, total, gaps } = coverage;
  const [bodies, places] = (['body', 'code'] as const).map((kind) => gaps.filter((gap) => gap.kind === kind).length);
  return [
    `The check compared ${compared} of ${countOf(total, 'endpoint')}`,
    bodies ? `, ${bodies} of them only in part.` : '.',
    places ? ` Code that was not read, in ${countOf(places, 'place')}, may declare more.` : '',
  ].join('');
}

export function describeGap({ endpoint, reason }: Gap): string {
  return endpoint ? `${code(endpoint)}: ${reason}` : reason;
}
