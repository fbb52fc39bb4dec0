import { execFileSync, spawnSync } from 'node:child_process';
import { resolve } from 'node:path';

export const CLI = resolve(process.env.BENCH_CLI ?? 'dist/cli/index.js');

// Extra certificates make every Node process read them at start, which would flatter the ratios to the floor.
const ENV = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, CI: undefined, GIT_CLIFF_OFFLINE: 'true' };
const REPORT_MEMORY = 'data:text/javascript,process.on("exit",()=>console.error("\\n"+process.resourceUsage().maxRSS))';

export function git(folder: string, args: readonly string[], input?: string): string {
  return execFileSync('git', ['-C', folder, ...args], { input, encoding: 'utf8', stdio: 'pipe' }).trim();
}

function node(args: readonly string[], cwd: string): { stdout: string; stderr: string } {
  const result = spawnSync(process.execPath, args, { cwd, env: ENV, encoding: 'utf8', maxBuffer: 2 ** 30 });
  // Only our own exit code 1 is an answer; a tool that fails early must not count as quick.
  if (result.status !== 0 && !(result.status === 1 && args.some((arg) => arg === 'check' || arg === 'audit')))
    throw new Error(`${args.join(' ')} failed: ${result.stderr}`);
  return result;
}

export function outputOf(args: readonly string[], cwd: string): string {
  return node(args, cwd).stdout;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((left, right) => left - right);
  return ((sorted[(sorted.length - 1) >> 1] ?? NaN) + (sorted[sorted.length >> 1] ?? NaN)) / 2;
}

/** The median wall time in milliseconds of each Node command line. They run in turns, after one round to warm the caches. */
export function timeInTurns(commands: readonly (readonly string[])[], cwd: string, rounds: number): number[] {
  const times = commands.map((): number[] => []);
  for (let round = 0; round <= rounds; round++) {
    for (const [index, args] of commands.entries()) {
      const start = performance.now();
      node(args, cwd);
      if (round > 0) times[index]?.push(performance.now() - start);
    }
  }
  return times.map(median);
}

/** The peak resident memory of the Node process, in MiB. */
export function peakMemory(args: readonly string[], cwd: string): number {
  return (
    Number(
      node(['--import', REPORT_MEMORY, ...args], cwd)
        .stderr.trim()
        .split('\n')
        .at(-1),
    ) / 1024
  );
}
