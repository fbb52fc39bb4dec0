import type { Report } from '../../../src/report/report.js';
import type { Sources } from '../support/roslyn.js';

/** For each file that differs, its lines from the first that differs to the last. */
export function describeEdit(before: Sources, after: Sources) {
  const paths = Object.keys({ ...before, ...after }).filter((path) => before[path] !== after[path]);
  return paths.map((path) => describeFile(path, before[path]?.split('\n'), after[path]?.split('\n'))).join('\n');
}

function describeFile(path: string, before: string[] = [], after: string[] = []) {
  const shortest = Math.min(before.length, after.length);
  let start = 0;
  while (start < shortest && before[start] === after[start]) start++;
  let end = 0;
  while (start + end < shortest && before.at(-1 - end) === after.at(-1 - end)) end++;
  const marked = (sign: string, lines: string[]) => lines.slice(start, lines.length - end).map((line) => sign + line);
  return [`${path}:${start + 1}`, ...marked('- ', before), ...marked('+ ', after)].join('\n');
}

export function describeVerdict({ conclusion, packages, findings }: Report) {
  const lines = findings.map(({ severity, rule, problem }) => `  ${severity} ${rule}: ${problem}`);
  return [`Verdict: ${conclusion}, ${packages[0].change} (${packages[0].reason})`, ...lines].join('\n');
}

export function markdownTable(header: string[], rows: (string | number)[][]) {
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}
