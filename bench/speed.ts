// Times whole-process `check` on real changes, in turns with git-cliff and bare Node.
// Usage: npm run bench:speed -- [--commits] TOOLS CLONE…   where TOOLS is a folder in which git-cliff is installed.
// It takes evenly spaced pull requests of each clone or, with --commits, the newest commits that change C#.
import { join, resolve } from 'node:path';
import { withTemporaryFolder } from '../src/base/temporary-folder.js';
import { recentChanges, type PastChange } from '../src/commands/init/replay.js';
import { openRepository } from '../src/git/repository.js';
import { CLI, git, median, peakMemory, timeInTurns } from './measure.js';

const CHANGES_PER_CLONE = 12;
const ROUNDS = 3;

interface Sample {
  readonly check: number;
  readonly cliff: number;
  readonly node: number;
  readonly memory: number;
}

async function spacedPullRequests(clone: string): Promise<PastChange[]> {
  const repository = await openRepository(clone);
  const all = await recentChanges(repository, await repository.resolve('HEAD'), Infinity).finally(() =>
    repository.close(),
  );
  const stride = Math.ceil(all.length / CHANGES_PER_CLONE);
  return all.filter((_, index) => index % stride === 0);
}

function newestCommits(clone: string): PastChange[] {
  const log = git(clone, ['log', '--first-parent', `-${CHANGES_PER_CLONE}`, '--format=%H %s', '--', '*.cs']);
  return log.split('\n').map((line) => {
    const [commit = '', ...title] = line.split(' ');
    return { commit, base: `${commit}^`, head: commit, title: title.join(' ') };
  });
}

function measure(clone: string, changes: readonly PastChange[], tools: string): Promise<Sample[]> {
  const cliffCommand = [
    join(tools, 'node_modules/git-cliff/lib/cli/cli.js'),
    ...['--bumped-version', '--tag-pattern', '^v?[0-9]+[.][0-9]+[.][0-9]+$'],
  ];
  return withTemporaryFolder((folder) => {
    // git-cliff reads HEAD, so a throwaway clone moves it to each change.
    git(folder, ['clone', '--quiet', '--no-checkout', '--shared', resolve(clone), '.']);
    git(folder, ['symbolic-ref', 'HEAD', 'refs/heads/bench']);
    return changes.map(({ commit, base, head, title }) => {
      git(folder, ['update-ref', 'refs/heads/bench', commit]);
      const command = [CLI, 'check', '--base', base, '--head', head, '--title', title];
      const [check = NaN, cliff = NaN, node = NaN] = timeInTurns([command, cliffCommand, ['-e', '0']], folder, ROUNDS);
      return { check, cliff, node, memory: peakMemory(command, folder) };
    });
  });
}

function print(name: string, samples: readonly Sample[]): void {
  const of = (key: keyof Sample): number[] => samples.map((sample) => sample[key]);
  const [check, cliff, slowest] = [median(of('check')), median(of('cliff')), Math.max(...of('check'))];
  const against = (time: number): string => `${time.toFixed(0)} ms (${(time / cliff).toFixed(2)}x git-cliff)`;
  console.log(`${name}: ${samples.length} changes`);
  console.log(`  medians: git-cliff ${cliff.toFixed(0)} ms, node ${median(of('node')).toFixed(0)} ms`);
  console.log(`  check: median ${against(check)}, slowest ${against(slowest)}`);
  console.log(`  peak memory ${Math.max(...of('memory')).toFixed(0)} MiB`);
}

const [tools, ...clones] = process.argv.slice(2).filter((arg) => arg !== '--commits');
if (tools && clones.length > 0) {
  const everything: Sample[] = [];
  for (const clone of clones) {
    const changes = process.argv.includes('--commits') ? newestCommits(clone) : await spacedPullRequests(clone);
    const samples = await measure(clone, changes, resolve(tools));
    print(clone, samples);
    everything.push(...samples);
  }
  print('All', everything);
} else {
  console.error('Usage: npm run bench:speed -- [--commits] TOOLS CLONE…');
  process.exitCode = 2;
}
