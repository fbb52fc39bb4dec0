import type { EndpointAddress } from '../aspnet/clients/difference.js';
import { code, countOf, listOf } from '../base/wording.js';
import { endpointName } from './client-changes.js';
import { markdownMessage, markdownRow, markdownTable } from './markdown-text.js';
import { fitSections } from './sections.js';

/** How far ahead a scheduled run looks. */
export const NOTICE_DAYS = 30;
const MAX_BYTES = 100_000;

/** Endpoints that end on one day. */
export interface DueSunset {
  /** YYYY-MM-DD */
  readonly date: string;
  /** From today. At 0 or less, it has passed. */
  readonly days: number;
  /** Such as `Student@V0`, when that whole version ends with them. */
  readonly version?: string;
  readonly endpoints: readonly EndpointAddress[];
}

function cellsOf({ date, days, version, endpoints }: DueSunset): string[] {
  const when = days > 0 ? `in ${countOf(days, 'day')}` : days < 0 ? `${countOf(-days, 'day')} ago` : 'today';
  const step = version
    ? `run ${code(`standard-versioning retire ${version}`)}`
    : `remove ${endpoints.length > 1 ? 'them' : 'it'} by hand, since no whole version ends`;
  return [
    days > 0 ? `${date}, ${when}` : `**${date}, ${when}**`,
    markdownMessage(listOf(endpoints.map(endpointName))),
    markdownMessage(`${days > 0 ? 'From that day' : 'Now'}, ${step}`),
  ];
}

export function renderSunsets(sunsets: readonly DueSunset[]): string {
  if (sunsets.length === 0) return `No sunset has passed, and none comes in the next ${NOTICE_DAYS} days.\n`;
  const opening = `### Sunsets\n\n${markdownTable(['Date', 'Endpoints', 'To do'], [])}\n`;
  const entries = sunsets.map(cellsOf).map(markdownRow);
  return `${fitSections([{ opening, entries, separator: '\n', noun: 'sunsets' }], MAX_BYTES)}\n`;
}
