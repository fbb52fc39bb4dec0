// Times `audit` on a clone, in turns with another build of the command line.
// Usage: npm run bench:audit -- CLONE OTHER_CLI
import { resolve } from 'node:path';
import { CLI, peakMemory, timeInTurns } from './measure.js';

const [clone, other] = process.argv.slice(2);
if (clone && other) {
  const commands = [CLI, resolve(other)].map((cli) => [cli, 'audit', '--head', 'HEAD', '--format', 'json']);
  const times = timeInTurns(commands, clone, 2);
  for (const [index, command] of commands.entries())
    console.log(`${command[0]}: ${times[index]?.toFixed(0)} ms, ${peakMemory(command, clone).toFixed(0)} MiB`);
  console.log(`This build takes ${((times[0] ?? NaN) / (times[1] ?? NaN)).toFixed(2)}x the time.`);
} else {
  console.error('Usage: npm run bench:audit -- CLONE OTHER_CLI');
  process.exitCode = 2;
}
