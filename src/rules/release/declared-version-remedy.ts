import type { Span } from '../../base/span.js';
import type { EvaluatedVersion } from '../../msbuild/version.js';
import { numbersKeptIn, type DeclaredVersion } from '../../release/declared-version.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { Version } from '../../version/version.js';
import type { Suggestion, Violation } from '../finding.js';
import { FIX_COMMAND, suggestReplacing } from '../suggest.js';

/** The place of a declared version and, where its text is written out, the edit that replaces it. */
export async function declaredVersionRemedy(
  head: Snapshot,
  declaredVersion: DeclaredVersion,
  replacement: string,
): Promise<Pick<Violation, 'path' | 'line' | 'suggestion' | 'command'>> {
  const { path, span } = declaredVersion;
  const suggestion = await suggestVersion(head, declaredVersion, replacement);
  return suggestion ? { path, line: suggestion.line, suggestion, command: FIX_COMMAND } : { path, line: span.line };
}

async function suggestVersion(
  head: Snapshot,
  declaredVersion: EvaluatedVersion,
  replacement: string,
): Promise<Suggestion | undefined> {
  const place = await placeOfNumber(head, declaredVersion);
  return place && suggestReplacing(head, declaredVersion.path, place, replacement);
}

/** Where the version's text is in its file, if it is written out there. */
export async function placeOfNumber(
  head: Snapshot,
  { path, span, text, literal }: EvaluatedVersion,
): Promise<Pick<Span, 'start' | 'end'> | undefined> {
  const offset = literal ? (await head.whole.text(path)).slice(span.start, span.end).lastIndexOf(text) : -1;
  return offset < 0 ? undefined : { start: span.start + offset, end: span.start + offset + text.length };
}

/** `2.0.0.0` as the file that declares a version takes it: with its pre-release suffix, and its count of numbers. */
export function writtenLike(declaredVersion: DeclaredVersion, version: Version): string {
  const { text, preRelease } = declaredVersion;
  return version.slice(0, numbersKeptIn(declaredVersion)).join('.') + (preRelease ? text.slice(text.indexOf('-')) : '');
}
