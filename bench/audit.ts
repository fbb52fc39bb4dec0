// Times `audit` on a clone, in turns with another build of the command line.
// Usage: npm run bench:audit -- CLONE OTHER_CLI
import { resolve } from 'node:path';
import { CLI, runInTurns } from './measure.js';

const [clone, other] = process.argv.slice(2);
if (clone && other) {
  const commands = [CLI, resolve(other)].map((cli) => [cli, 'audit', '--head', 'HEAD', '--format', 'json']);
  const runs = runInTurns(commands, clone, 2);
  for (const [index, { time, memory }] of runs.entries())
    console.log(`${commands[index]?.[0]}: ${time.toFixed(0)} ms, ${memory.toFixed(0)} MiB`);
  console.log(`This build takes ${((runs[0]?.time ?? NaN) / (runs[1]?.time ?? NaN)).toFixed(2)}x the time.`);
} else {
  console.error('Usage: npm run bench:audit -- CLONE OTHER_CLI');
  process.exitCode = 2;
}
