/** A run of lines that is the same on both sides, or that differs. */
export interface Run<Line> {
  readonly isSame: boolean;
  readonly before: Line[];
  readonly after: Line[];
}

// Beyond this many pairs of lines, all between the common start and the common end counts as one difference.
const MOST_PAIRS = 4_000_000;

/** Cuts two lists into runs, so that as many lines as possible are the same. */
export function diffLines<Line>(
  before: readonly Line[],
  after: readonly Line[],
  keyOf: (line: Line) => string,
): Run<Line>[] {
  const runs: Run<Line>[] = [];
  const add = (isSame: boolean, was: readonly Line[], is: readonly Line[]): void => {
    const last = runs.at(-1);
    if (last?.isSame === isSame) {
      last.before.push(...was);
      last.after.push(...is);
    } else if (was.length + is.length > 0) runs.push({ isSame, before: [...was], after: [...is] });
  };
  let [left, right] = [0, 0];
  for (const [one, other] of commonLines(before.map(keyOf), after.map(keyOf))) {
    add(false, before.slice(left, one), after.slice(right, other));
    [left, right] = [one + 1, other + 1];
    add(true, before.slice(one, left), after.slice(other, right));
  }
  add(false, before.slice(left), after.slice(right));
  return runs;
}

/** The places of a longest common subsequence. */
function commonLines(before: readonly string[], after: readonly string[]): [number, number][] {
  const shorter = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (start < shorter && before[start] === after[start]) start++;
  while (start + end < shorter && before.at(-1 - end) === after.at(-1 - end)) end++;
  const [height, width] = [before.length - start - end, after.length - start - end];
  const pairs = Array.from({ length: start }, (_, at): [number, number] => [at, at]);
  if (height * width <= MOST_PAIRS) {
    const lengths = new Uint16Array((height + 1) * (width + 1));
    const length = (row: number, column: number): number => lengths[row * (width + 1) + column] ?? 0;
    const isSame = (row: number, column: number): boolean => before[start + row] === after[start + column];
    for (let row = height - 1; row >= 0; row--)
      for (let column = width - 1; column >= 0; column--)
        lengths[row * (width + 1) + column] = isSame(row, column)
          ? length(row + 1, column + 1) + 1
          : Math.max(length(row + 1, column), length(row, column + 1));
    for (let [row, column] = [0, 0]; row < height && column < width;) {
      if (isSame(row, column)) pairs.push([start + row++, start + column++]);
      else if (length(row + 1, column) >= length(row, column + 1)) row++;
      else column++;
    }
  }
  for (let back = end; back > 0; back--) pairs.push([before.length - back, after.length - back]);
  return pairs;
}
