import { execFileSync, spawnSync } from 'node:child_process';
import { resolve } from 'node:path';

export const CLI = resolve(process.env.BENCH_CLI ?? 'dist/cli/index.js');

// Extra certificates make every Node process read them at start, which would flatter the ratios to the floor.
const ENV = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, CI: undefined };

/** Node's options that make a process write its peak resident memory as it exits. `memoryIn` reads that. */
export const REPORT_MEMORY = [
  '--import',
  'data:text/javascript,process.on("exit",()=>console.error("\\n"+process.resourceUsage().maxRSS))',
];

export interface Timed {
  /** The median wall time, in milliseconds. */
  readonly time: number;
  /** In MiB. */
  readonly memory: number;
  readonly stdout: string;
}

export function git(folder: string, args: readonly string[], input?: string): string {
  return execFileSync('git', ['-C', folder, ...args], { input, encoding: 'utf8', stdio: 'pipe' }).trim();
}

function node(args: readonly string[], cwd: string): { stdout: string; stderr: string } {
  const result = spawnSync(process.execPath, args, { cwd, env: ENV, encoding: 'utf8', maxBuffer: 2 ** 30 });
  // Only our own exit code 1 is an answer; a tool that fails early must not count as quick.
  if (result.status !== 0 && !(result.status === 1 && args.some((arg) => ['check', 'audit', 'fix'].includes(arg))))
    throw new Error(`${args.join(' ')} failed: ${result.stderr}`);
  return result;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((left, right) => left - right);
  return ((sorted[(sorted.length - 1) >> 1] ?? NaN) + (sorted[sorted.length >> 1] ?? NaN)) / 2;
}

/** Times Node command lines in turns. A first round warms the caches, and gives the output and the memory. */
export function runInTurns(commands: readonly (readonly string[])[], cwd: string, rounds: number): Timed[] {
  const runs = commands.map((args) => ({ args, ...node([...REPORT_MEMORY, ...args], cwd), times: [] as number[] }));
  for (let round = 0; round < rounds; round++) {
    for (const { args, times } of runs) {
      const start = performance.now();
      node(args, cwd);
      times.push(performance.now() - start);
    }
  }
  return runs.map(({ times, stdout, stderr }) => ({ time: median(times), memory: memoryIn(stderr), stdout }));
}

/** In MiB. */
export function memoryIn(stderr: string): number {
  return Number(stderr.trim().split('\n').at(-1)) / 1024;
}
