// Reviews the commits of a clone that edit its committed public API files, and compares our findings with those files.
// Usage: npm run bench:public-api -- CLONE [COUNT]
import { execFileSync } from 'node:child_process';
import { printable } from '../src/base/wording.js';
import { breaksIn } from '../src/classify/api-breaks.js';
import { classifyCode } from '../src/classify/classify.js';
import { parseConfig } from '../src/config/parse.js';
import { openRepository } from '../src/git/repository.js';
import { phraseOf } from '../src/rules/immutability/break-wording.js';
import { Workspace } from '../src/snapshot/workspace.js';

const API_FILES = ['*PublicAPI.*.txt', '*.approved.txt'];

async function compare(folder: string, count: string): Promise<void> {
  const git = (...args: string[]): string[] =>
    execFileSync('git', ['-C', folder, ...args], { encoding: 'utf8', maxBuffer: 2 ** 28 }).split(/\r?\n/);
  const say = (line: string): void => console.log(printable(line));
  const repository = await openRepository(folder);
  const workspace = new Workspace(repository, parseConfig('', '', []));
  const tally = { agreed: 0, compared: 0 };
  for (const line of git('log', '--no-merges', '--diff-filter=M', `-${count}`, '--format=%H %P', '--', ...API_FILES)) {
    const [commit, parent] = line.split(' ');
    if (!commit || !parent) continue;
    const diff = git('diff', '--unified=0', parent, commit, '--', ...API_FILES);
    // Nullable annotations, and lines that only move between the files, are no difference.
    const linesWith = (sign: string): string[] =>
      diff
        .filter((each) => each.startsWith(sign) && !each.startsWith(sign.repeat(3)))
        .map((each) =>
          each
            .slice(1)
            .replace(/[!?~\ufeff]/g, '')
            .trim(),
        );
    const added = linesWith('+');
    const lost = linesWith('-').filter((each) => /^\w/.test(each) && !added.includes(each));
    const [before, after] = await Promise.all([workspace.at(parent), workspace.at(commit)]);
    const breaks = await breaksIn(before, after, await classifyCode(before, after));
    const losses = breaks.filter(({ type, affects }) => type && affects !== 'implementers');
    const agrees = lost.length > 0 === losses.length > 0;
    tally.compared++;
    if (agrees) tally.agreed++;
    say(`${commit.slice(0, 8)} ${agrees ? 'agrees' : 'DIFFERS'}: ${lost.length} lines lost, ${losses.length} breaks`);
    for (const each of lost) say(`  file: ${each}`);
    for (const each of breaks)
      say(
        `  ours: ${each.type?.before.name ?? each.project.name}: ${Object.values(phraseOf(each)).join(' ')} (${each.affects})`,
      );
    workspace.forget();
  }
  repository.close();
  say(`${tally.agreed} of ${tally.compared} commits agree on whether something is lost.`);
}

const [folder, count = '30'] = process.argv.slice(2);
if (folder) await compare(folder, count);
else {
  console.error('Usage: npm run bench:public-api -- CLONE [COUNT]');
  process.exitCode = 2;
}
