import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sameTokens } from '../../csharp/code.js';
import type { Git } from '../../git/process.js';
import { withTemporaryFolder } from '../../base/temporary-folder.js';

const BOTH_INSERT = /^<{7} .*\n((?:(?!\|{7} ).*\n)*)\|{7} .*\n={7}\n((?:(?!>{7} ).*\n)*)>{7} .*\n/gm;

export interface Sides {
  readonly before: string;
  readonly after: string;
  readonly target: string;
}

/** The target with the edit from `before` to `after` made in it, with `\n` line ends. Undefined if they conflict. */
export async function mergeLines(git: Git, sides: Sides): Promise<string | undefined> {
  const [target = '', before = '', after = ''] = [sides.target, sides.before, sides.after].map((text) =>
    text.replaceAll('\r\n', '\n'),
  );
  if (before === after || target === after) return target;
  if (before === target) return after;
  const merged = await withTemporaryFolder((folder) => {
    const paths = [target, before, after].map((text, index) => {
      writeFileSync(join(folder, String(index)), `${text}\n`);
      return join(folder, String(index));
    });
    return git.attempt(['merge-file', '--stdout', '--diff3', ...paths]);
  });
  if (merged.status !== 0 && sameTokens(target, after)) return target;
  const text = merged.stdout.toString().replace(BOTH_INSERT, bothInsertions);
  return text && !/^<{7} /m.test(text) ? text.slice(0, -1) : undefined;
}

/** Two different insertions at one place both stay, the target's first. */
function bothInsertions(conflict: string, own: string, carried: string): string {
  if (own.includes(carried)) return own;
  if (carried.includes(own)) return carried;
  const statements = (lines: string): string[] => lines.split('\n').filter((line) => /\w.*[=;]/.test(line));
  return statements(own).some((line) => statements(carried).includes(line)) ? conflict : own + carried;
}
