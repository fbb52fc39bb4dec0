// Times `fix --dry-run` on merged pull requests, in turns with another build of the command line.
// Each pull request's base is taken for the last release.
// Usage: npm run bench:fix -- CLONE OTHER_CLI MERGE_COMMIT…
import { resolve } from 'node:path';
import { withTemporaryFolder } from '../src/base/temporary-folder.js';
import { CLI, git, runInTurns } from './measure.js';

const FIX = ['fix', '--base', 'main', '--title', 'Work', '--dry-run'];
const ROUNDS = 2;

const [clone, other, ...commits] = process.argv.slice(2);
if (clone && other && commits.length > 0) {
  for (const commit of commits) {
    await withTemporaryFolder((folder) => {
      git(folder, ['init', '--quiet', '--initial-branch=change']);
      git(folder, ['fetch', '--quiet', '--no-tags', resolve(clone), git(clone, ['rev-parse', commit])]);
      git(folder, ['reset', '--quiet', '--hard', 'FETCH_HEAD']);
      git(folder, ['branch', 'main', 'HEAD^']);
      git(folder, ['tag', 'v1.0.0.0', 'main']);
      const commands = [CLI, resolve(other)].map((cli) => [cli, ...FIX]);
      const runs = runInTurns(commands, folder, ROUNDS);
      console.log(
        `${commit}: this build takes ${((runs[0]?.time ?? NaN) / (runs[1]?.time ?? NaN)).toFixed(2)}x the time`,
      );
      for (const [index, { time, memory, stdout }] of runs.entries()) {
        const files = stdout.match(/^diff --git /gm)?.length ?? 0;
        console.log(`  ${commands[index]?.[0]}: ${time.toFixed(0)} ms, ${memory.toFixed(0)} MiB, ${files} files`);
      }
    });
  }
} else {
  console.error('Usage: npm run bench:fix -- CLONE OTHER_CLI MERGE_COMMIT…');
  process.exitCode = 2;
}
