import type { Range } from '../../base/span.js';

export interface TextEdit extends Range {
  readonly text: string;
}

/** Insertions at one offset keep their order. An edit that lies inside an earlier one is dropped. */
export function applyEdits(source: string, edits: readonly TextEdit[]): string {
  let result = '';
  let at = 0;
  for (const { start, end, text } of edits.toSorted(
    (left, right) =>
      left.start - right.start ||
      Number(right.end === right.start) - Number(left.end === left.start) ||
      right.end - left.end,
  )) {
    if (start < at && end <= at) continue;
    result += source.slice(at, start) + text;
    at = end;
  }
  return result + source.slice(at);
}

/** The text of a range, with those of the edits that lie in it. */
export function editedSlice(source: string, { start, end }: Range, edits: readonly TextEdit[]): string {
  const inside = edits.filter((edit) => start <= edit.start && edit.end <= end);
  return applyEdits(
    source.slice(start, end),
    inside.map((edit) => ({ ...edit, start: edit.start - start, end: edit.end - start })),
  );
}

export function textIn(source: string, { start, end }: Range): string {
  return source.slice(start, end);
}

export function insertionAt(offset: number, text: string): TextEdit {
  return { start: offset, end: offset, text };
}

export function lineEndOf(text: string): string {
  return /\r?\n/.exec(text)?.[0] ?? '\n';
}

/** The text with the line ends of the file that it goes into. */
export function withLineEndsOf(file: string, text: string): string {
  return text.replace(/\r?\n/g, lineEndOf(file));
}

export function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
}

/** The white space before an offset, if nothing else is before it on its line. */
export function indentAt(text: string, offset: number): string | undefined {
  const lead = text.slice(lineStart(text, offset), offset);
  return lead.trim() ? undefined : lead;
}

/** A declaration with the comments directly above it and the one after it. */
export function withComments(text: string, range: Range): Range {
  let { start } = range;
  if (indentAt(text, start) !== undefined) {
    for (let line = lineStart(text, start); line > 0; line = lineStart(text, line - 1)) {
      const above = text.slice(lineStart(text, line - 1), line);
      if (!/^\s*\/\//.test(above)) break;
      start = line - above.trimStart().length;
    }
  }
  return {
    start,
    end: range.end + (/^[ \t]*\/\/[^\r\n]*/.exec(text.slice(range.end, range.end + 500))?.[0].length ?? 0),
  };
}

/** The white space to put between a statement or member and a new one after it: a blank line, where it has those. */
export function separatorAfter(text: string, range: Range): string {
  const { start, end } = withComments(text, range);
  const indent = indentAt(text, start);
  if (indent === undefined) return ' ';
  const isBlank = [
    /\n\s*\n[ \t]*$/.test(text.slice(Math.max(0, start - 200), start)),
    /^[ \t]*\r?\n\s*\n/.test(text.slice(end, end + 200)),
  ];
  const hasNeighbour = [
    !/[{]\s*$/.test(text.slice(Math.max(0, start - 200), start)),
    !/^\s*(?:\}|$)/.test(text.slice(end, end + 200)),
  ];
  const isSpaced = isBlank.some(Boolean) && isBlank.every((blank, side) => blank || !hasNeighbour[side]);
  return `\n${isSpaced || textIn(text, range).includes('\n') ? '\n' : ''}${indent}`;
}

/** Removes a range, and its lines if nothing else is on them. */
export function removal(text: string, { start, end }: Range): TextEdit {
  const rest = /^[ \t]*\r?\n/.exec(text.slice(end, end + 200));
  const ownLines = rest && indentAt(text, start) !== undefined;
  return ownLines ? { start: lineStart(text, start), end: end + rest[0].length, text: '' } : { start, end, text: '' };
}

/** Removes an attribute: with its brackets if it is alone in them, else with a comma. */
export function attributeRemoval(text: string, { start, end }: Range): TextEdit {
  const before = /[[,]\s*$/.exec(text.slice(Math.max(0, start - 200), start))?.[0] ?? '';
  const after = /^\s*(?:\]|,\s*)/.exec(text.slice(end, end + 200))?.[0] ?? '';
  if (after.includes(',')) return { start, end: end + after.length, text: '' };
  if (before.startsWith(',')) return { start: start - before.length, end, text: '' };
  return removal(text, { start: start - before.length, end: end + after.length });
}

/** Removes declarations, and leaves no more blank lines than their neighbours had between them. */
export function withoutDeclarations(source: string, ranges: readonly Range[]): string {
  let text = source;
  for (const range of ranges.toSorted((left, right) => right.start - left.start)) {
    const { start, end } = removal(text, withComments(text, range));
    const [before, after] = [text.slice(0, start), text.slice(end)];
    if (/^\s*(?:\}|$)/.test(after)) text = before.replace(/(?<=\n)\r?\n$/, '') + after;
    else text = before + (/[{\n]\r?\n$/.test(before.slice(-3)) ? after.replace(/^\r?\n/, '') : after);
  }
  return text;
}

/** Puts code, such as an attribute, on lines of its own above a declaration, indented alike. */
export function lineAbove(text: string, offset: number, code: string): TextEdit {
  const indent = indentAt(text, offset);
  const separator = indent === undefined ? ' ' : lineEndOf(text) + indent;
  return { start: offset, end: offset, text: code.replaceAll('\n', separator) + separator };
}
