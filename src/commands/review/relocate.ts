import { cached } from '../../base/collections.js';
import { splitLines } from '../../base/span.js';
import { targetOf } from '../../git/file-map.js';
import type { Violation } from '../../rules/finding.js';
import type { Snapshot } from '../../snapshot/snapshot.js';

type LineMover = (path: string, line: number, endLine: number) => Promise<number | undefined>;

/** Rules see the change as if merged, but its author sees the head, where lines may be elsewhere. */
export function linesInHead(merged: Snapshot, head: Snapshot): LineMover {
  const known = new Map<string, Promise<string[][]>>();
  const linesOf = (path: string): Promise<string[][]> =>
    cached(known, path, async () => (await Promise.all([merged.text(path), head.text(path)])).map(splitLines));
  const differs = (path: string): boolean => merged.files.has(path) && merged.files.get(path) !== head.files.get(path);
  return async (path, line, endLine) => {
    if (!differs(path)) return line;
    if (!head.files.has(path)) return undefined;
    const [from = [], to = []] = await linesOf(path);
    const wanted = from.slice(line - 1, endLine);
    const places = to.flatMap((_, index) =>
      wanted.every((text, offset) => to[index + offset] === text) ? [index + 1] : [],
    );
    return places.sort((left, right) => Math.abs(left - line) - Math.abs(right - line))[0];
  };
}

export async function relocate<Found extends Violation>(
  finding: Found,
  merged: Snapshot,
  head: Snapshot,
): Promise<Found> {
  const move = linesInHead(merged, head);
  const line = (await move(finding.path, finding.line, finding.line)) ?? finding.line;
  const { suggestion } = finding;
  const start = suggestion && (await move(suggestion.path, suggestion.line, suggestion.endLine));
  const path = targetOf(head.files, finding.path);
  if (!suggestion || start === undefined) return { ...finding, path, line, suggestion: undefined };
  return {
    ...finding,
    path,
    line,
    suggestion: {
      ...suggestion,
      path: targetOf(head.files, suggestion.path),
      line: start,
      endLine: start + suggestion.endLine - suggestion.line,
    },
  };
}
