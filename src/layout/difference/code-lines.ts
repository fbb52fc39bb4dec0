import { diffLines, type Run } from '../../base/line-diff.js';
import { splitLines, type Range } from '../../base/span.js';
import type { UnversionedCode } from './unversioned-code.js';

const CONTEXT_LINES = 1;

export interface CodeLine {
  readonly text: string;
  readonly key: string;
}

/** A part of a file as lines, the first with the indentation that it has there. */
export function linesIn(text: string, { start, end }: Range): string[] {
  const lead = text.slice(text.lastIndexOf('\n', start) + 1, start);
  return splitLines((lead.trim() ? '' : lead) + text.slice(start, end));
}

/** The runs in which two pieces of code differ. Longer names make lines wrap elsewhere, which is no difference. */
export function diffCode(
  [before, after]: readonly [readonly string[], readonly string[]],
  [oldKey, newKey]: readonly [(text: string) => string, (text: string) => string],
): Run<CodeLine>[] {
  const joined = (lines: readonly CodeLine[]): string => lines.map(({ text }) => text).join('\n');
  return diffLines(
    before.map((text) => ({ text, key: oldKey(text) })),
    after.map((text) => ({ text, key: newKey(text) })),
    ({ key }) => key,
  ).map((run) => ({ ...run, isSame: run.isSame || oldKey(joined(run.before)) === newKey(joined(run.after)) }));
}

/** The lines that differ, with a little around them. Blank lines and comments are left out. */
export function shortDiff(
  [before, after]: readonly [readonly string[], readonly string[]],
  [earlier, later]: readonly [UnversionedCode, UnversionedCode],
): string[] {
  const [oldKey, newKey] = [(text: string) => earlier.lineKey(text), (text: string) => later.lineKey(text)];
  const runs = diffCode([withoutIndent(before.filter(oldKey)), withoutIndent(after.filter(newKey))], [oldKey, newKey]);
  const marked = (mark: string, lines: readonly CodeLine[]): string[] => lines.map(({ text }) => mark + text.trimEnd());
  const all = runs.flatMap((run) =>
    run.isSame ? marked(' ', run.after) : [...marked('-', run.before), ...marked('+', run.after)],
  );
  const isShown = all.map((_, at) =>
    all.slice(Math.max(0, at - CONTEXT_LINES), at + CONTEXT_LINES + 1).some((line) => !line.startsWith(' ')),
  );
  const [first, last] = [isShown.indexOf(true), isShown.lastIndexOf(true)];
  return all.flatMap((line, at) => (isShown[at] ? line : at > first && at < last && isShown[at - 1] ? '@@' : []));
}

export function withoutIndent(lines: readonly string[]): string[] {
  const least = lines.reduce((width, line) => (line.trim() ? Math.min(width, line.search(/\S/)) : width), Infinity);
  return lines.map((line) => line.slice(least));
}
