import type { DeclaredVersion } from '../../release/declared-version.js';
import { versionNumber, type Version } from '../../version/version.js';
import type { Violation } from '../finding.js';
import type { RuleContext } from '../rule.js';
import { FIX_COMMAND, suggestReplacing } from '../suggest.js';

/** The place of a stamp and, where its text is written out, the edit that makes it declare `version`. */
export async function stampRemedy(
  { head }: RuleContext,
  { path, span, text, literal }: DeclaredVersion,
  version: Version,
): Promise<Pick<Violation, 'path' | 'line' | 'suggestion' | 'command'>> {
  const written = (await head.whole.text(path)).slice(span.start, span.end);
  const offset = literal ? written.lastIndexOf(text) : -1;
  if (offset < 0) return { path, line: span.line };
  const start = span.start + offset;
  const suggestion = await suggestReplacing(head, path, { start, end: start + text.length }, versionNumber(version));
  return { path, line: suggestion.line, suggestion, command: FIX_COMMAND };
}
