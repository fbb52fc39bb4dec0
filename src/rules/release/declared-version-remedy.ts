import { groupBy } from '../../base/collections.js';
import { versionOf, type EvaluatedVersion } from '../../msbuild/version.js';
import type { DeclaredVersion } from '../../release/declared-version.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { parseVersion, sameVersion, versionNumber, type Version } from '../../version/version.js';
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

/** The edits that declare another version, in every project file of the package that has this one. */
export async function editsToDeclare(
  head: Snapshot,
  declaredVersion: DeclaredVersion,
  version: Version,
): Promise<Suggestion[]> {
  if (sameVersion(declaredVersion.version, version)) return [];
  const alike = head.solution.shipped
    .flatMap(({ path, evaluation }) =>
      head.files.has(path) && head.role(path).name !== 'unshipped' ? (versionOf(evaluation) ?? []) : [],
    )
    .filter(
      ({ text }) =>
        text === declaredVersion.text ||
        (declaredVersion.version && sameVersion(parseVersion(text), declaredVersion.version)),
    );
  const places = [...groupBy([declaredVersion, ...alike], ({ path }) => path).values()];
  const edits = await Promise.all(places.map(([place]) => suggestVersion(head, place, versionNumber(version))));
  return edits.filter((edit) => edit !== undefined);
}

async function suggestVersion(
  head: Snapshot,
  { path, span, text, literal }: EvaluatedVersion,
  replacement: string,
): Promise<Suggestion | undefined> {
  const offset = literal ? (await head.whole.text(path)).slice(span.start, span.end).lastIndexOf(text) : -1;
  const start = span.start + offset;
  return offset < 0 ? undefined : suggestReplacing(head, path, { start, end: start + text.length }, replacement);
}

/** `2.0.0.0`, with the pre-release suffix that the declared version has. */
export function withSuffixOf({ text, preRelease }: DeclaredVersion, version: Version): string {
  return versionNumber(version) + (preRelease ? text.slice(text.indexOf('-')) : '');
}
