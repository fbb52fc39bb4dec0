/** A part of a decoded text: offsets in UTF-16 code units, the end excluded. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** A range with its lines, counted from 1. */
export interface Span extends Range {
  readonly line: number;
  readonly endLine: number;
}

export function contains(outer: Range, offset: number): boolean {
  return outer.start <= offset && offset < outer.end;
}

export function splitLines(text: string): string[] {
  return text.split(/\r?\n/);
}

export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

/** How many of the ascending numbers are at most `value`. */
export function countUpTo(ascending: readonly number[], value: number): number {
  let low = 0;
  for (let high = ascending.length; low < high;) {
    const middle = (low + high) >> 1;
    if ((ascending[middle] ?? Infinity) <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** `lineAt` for many offsets in one text. */
export function lineFinder(text: string): (offset: number) => number {
  const starts = [0];
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) starts.push(at + 1);
  return (offset) => countUpTo(starts, offset);
}
