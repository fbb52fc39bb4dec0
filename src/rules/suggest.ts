import { cachedPerKey } from '../base/cache.js';
import { lineFinder, type Span } from '../base/span.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import type { Suggestion } from './finding.js';

export const FIX_COMMAND = 'standard-versioning fix';

interface Lines {
  readonly text: string;
  readonly lineAt: (offset: number) => number;
}

// One file may get thousands of suggestions.

const linesOf = cachedPerKey(async (snapshot: Snapshot, path: string): Promise<Lines> => {
  const text = await snapshot.text(path);
  return { text, lineAt: lineFinder(text) };
});

/** A suggestion that replaces a range of a file's text, widened to whole lines. */
export async function suggestReplacing(
  snapshot: Snapshot,
  path: string,
  { start, end }: Pick<Span, 'start' | 'end'>,
  replacement: string,
): Promise<Suggestion> {
  const { text, lineAt } = await linesOf(snapshot.whole, path);
  const from = start > 0 ? text.lastIndexOf('\n', start - 1) + 1 : 0;
  const to = text.includes('\n', end) ? text.indexOf('\n', end) : text.length;
  const lines = (content: string): string => content.replace(/\r(?=\n|$)/g, '');
  return {
    path,
    line: lineAt(from),
    endLine: lineAt(to),
    original: lines(text.slice(from, to)),
    replacement: lines(text.slice(from, start) + replacement + text.slice(end, to)),
  };
}

/** A suggestion that puts code, such as an attribute, on lines of its own above a declaration, indented alike. */
export async function suggestAbove(
  snapshot: Snapshot,
  path: string,
  declaration: Span,
  code: string,
): Promise<Suggestion> {
  const before = (await snapshot.whole.text(path)).slice(0, declaration.start);
  const lead = before.slice(before.lastIndexOf('\n') + 1);
  const separator = lead.trim() ? ' ' : `\n${lead}`;
  const at = { start: declaration.start, end: declaration.start };
  return suggestReplacing(snapshot, path, at, code.replaceAll('\n', separator) + separator);
}

/** `suggestReplacing` for a long range of which little changes: the lines that stay at both ends are left out. */
export async function suggestEditing(...edit: Parameters<typeof suggestReplacing>): Promise<Suggestion> {
  const whole = await suggestReplacing(...edit);
  const [before, after] = [whole.original.split('\n'), whole.replacement.split('\n')];
  // A suggestion needs a line on each side.
  const most = Math.min(before.length, after.length) - 1;
  let [start, end] = [0, 0];
  while (start < most && before[start] === after[start]) start++;
  while (start + end < most && before.at(-1 - end) === after.at(-1 - end)) end++;
  return {
    ...whole,
    line: whole.line + start,
    endLine: whole.endLine - end,
    original: before.slice(start, before.length - end).join('\n'),
    replacement: after.slice(start, after.length - end).join('\n'),
  };
}
