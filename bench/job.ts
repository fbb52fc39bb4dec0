// Times the whole action on real changes against a loopback GitHub, in turns with other jobs that use the same server.
// It takes evenly spaced pull requests of each clone or, with --commits, the newest commits that change C#.
//   --peer TOOLS    also times a full clone and then git-cliff, which is installed in the folder TOOLS
//   --other FOLDER  also times the action of another checkout of this project, and compares the reports
import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs, promisify } from 'node:util';
import { withTemporaryFolder } from '../src/base/temporary-folder.js';
import { recentChanges, type PastChange } from '../src/commands/init/replay.js';
import { openRepository } from '../src/git/repository.js';
import { LoopbackGitHub, REPOSITORY } from './loopback-github.js';
import { git, median, memoryIn, REPORT_MEMORY } from './measure.js';

const USAGE = 'npm run bench:job -- [--commits] [--peer TOOLS] [--other FOLDER] [--changes 12] [--rounds 3] CLONE…';
const ENV = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: '1', GIT_CLIFF_OFFLINE: 'true' };
const ACTION = 'the action';
const OTHER = 'the other action';

const { values: options, positionals: clones } = parseArgs({
  allowPositionals: true,
  options: {
    commits: { type: 'boolean' },
    peer: { type: 'string' },
    other: { type: 'string' },
    changes: { type: 'string', default: '12' },
    rounds: { type: 'string', default: '3' },
  },
});

interface ActionRun {
  readonly report: string;
  readonly memory: number;
  readonly traffic: LoopbackGitHub['traffic'];
}

/** What a workflow's job does in an empty folder. */
type Job = (folder: string) => Promise<ActionRun | undefined>;

interface Sample {
  /** The median milliseconds of each job. */
  readonly times: ReadonlyMap<string, number>;
  readonly run: ActionRun;
  readonly differs: boolean;
}

const execute = promisify(execFile);

async function spacedPullRequests(clone: string, count: number): Promise<PastChange[]> {
  const repository = await openRepository(clone);
  const all = await recentChanges(repository, await repository.resolve('HEAD'), Infinity).finally(() =>
    repository.close(),
  );
  const stride = Math.ceil(all.length / count);
  return all.filter((_, index) => index % stride === 0);
}

function newestCommits(clone: string, count: number): PastChange[] {
  const log = git(clone, ['log', '--first-parent', `-${count}`, '--format=%H %s', '--', '*.cs']);
  return log.split('\n').map((line) => {
    const [commit = '', ...title] = line.split(' ');
    return { commit, base: git(clone, ['rev-parse', `${commit}^`]), head: commit, title: title.join(' ') };
  });
}

/** Gives the served repository the refs of the time when the change was an open pull request, and no others. */
function rewind(served: string, clone: string, { base, head }: PastChange): void {
  const tags = git(clone, ['for-each-ref', `--merged=${base}`, '--format=%(objectname) %(refname)', 'refs/tags']);
  const refs = [`${base} refs/heads/main`, `${head} refs/heads/change`, ...tags.split('\n').filter(Boolean)];
  writeFileSync(join(served, 'packed-refs'), `${refs.join('\n')}\n`);
  // Git writes the file again, with the commits that the tags lead to.
  git(served, ['pack-refs', '--all']);
}

function actionJob(checkout: string, github: LoopbackGitHub, { base, head, title }: PastChange): Job {
  const repo = { full_name: REPOSITORY, default_branch: 'main' };
  const sides = { base: { ref: 'main', sha: base, repo }, head: { ref: 'change', sha: head, repo } };
  const pull = { number: 1, title, state: 'open', labels: [], ...sides };
  return async (folder) => {
    github.open(pull);
    const env = {
      ...ENV,
      'INPUT_GITHUB-TOKEN': 'not-a-token',
      GITHUB_SERVER_URL: github.url,
      GITHUB_API_URL: github.url,
      GITHUB_REPOSITORY: REPOSITORY,
      GITHUB_EVENT_NAME: 'pull_request',
      GITHUB_EVENT_PATH: join(folder, 'event.json'),
      GITHUB_OUTPUT: join(folder, 'outputs'),
      GITHUB_STEP_SUMMARY: join(folder, 'summary'),
      RUNNER_TEMP: folder,
    };
    writeFileSync(env.GITHUB_EVENT_PATH, JSON.stringify({ pull_request: pull, repository: repo }));
    for (const path of [env.GITHUB_OUTPUT, env.GITHUB_STEP_SUMMARY]) writeFileSync(path, '');
    const args = [...REPORT_MEMORY, resolve(checkout, 'dist/action/index.js')];
    // Findings give the exit code 1. A run that failed early must not count as quick, and it leaves no report.
    const { stdout, stderr } = await execute(process.execPath, args, { cwd: folder, env }).catch(
      (ended: unknown) => ended as { stdout: string; stderr: string },
    );
    const path = /^report-path<<.*\r?\n(.+)/m.exec(readFileSync(env.GITHUB_OUTPUT, 'utf8'))?.[1];
    if (!path) throw new Error(`The action gave no report for ${head}.\n${stdout}${stderr}`);
    return { report: readFileSync(path, 'utf8'), memory: memoryIn(stderr), traffic: { ...github.traffic } };
  };
}

function cloneJob(github: LoopbackGitHub, flags: readonly string[], thenNode?: readonly string[]): Job {
  const clone = ['clone', '--quiet', '--branch=change', ...flags, `${github.url}/${REPOSITORY}.git`, '.'];
  return async (cwd) => {
    await execute('git', clone, { cwd, env: ENV });
    if (thenNode) await execute(process.execPath, thenNode, { cwd, env: ENV });
    return undefined;
  };
}

function jobsFor(github: LoopbackGitHub, change: PastChange): Map<string, Job> {
  const jobs = new Map([[ACTION, actionJob('.', github, change)]]);
  if (options.other) jobs.set(OTHER, actionJob(options.other, github, change));
  if (options.peer) {
    const cliff = resolve(options.peer, 'node_modules/git-cliff/lib/cli/cli.js');
    const flags = ['--bumped-version', '--no-exec', '--tag-pattern', '^v?[0-9]+[.][0-9]+[.][0-9]+$'];
    jobs.set('a full clone and git-cliff', cloneJob(github, [], [cliff, ...flags]));
  }
  return jobs.set('a shallow checkout', cloneJob(github, ['--depth=1']));
}

async function timeJobs(jobs: ReadonlyMap<string, Job>): Promise<Sample> {
  const times = new Map([...jobs.keys()].map((name): [string, number[]] => [name, []]));
  const runs = new Map<string, ActionRun | undefined>();
  for (let round = 0; round < Number(options.rounds); round++) {
    for (const [name, job] of jobs) {
      await withTemporaryFolder(async (folder) => {
        const start = performance.now();
        runs.set(name, await job(folder));
        times.get(name)?.push(performance.now() - start);
      });
    }
  }
  const [run, other] = [runs.get(ACTION), runs.get(OTHER)];
  if (!run) throw new Error('--rounds must be at least 1.');
  const differs = other !== undefined && other.report !== run.report;
  return { times: new Map([...times].map(([name, all]) => [name, median(all)])), run, differs };
}

function measure(clone: string, changes: readonly PastChange[]): Promise<Sample[]> {
  return withTemporaryFolder(async (served) => {
    git(served, ['clone', '--quiet', '--bare', '--shared', resolve(clone), '.']);
    git(served, ['symbolic-ref', 'HEAD', 'refs/heads/main']);
    const github = await LoopbackGitHub.start(served);
    const samples: Sample[] = [];
    try {
      for (const change of changes) {
        rewind(served, clone, change);
        const sample = await timeJobs(jobsFor(github, change));
        const times = [...sample.times.values()].map((time) => time.toFixed(0)).join(', ');
        console.log(`  ${change.commit.slice(0, 9)}: ${times} ms${sample.differs ? '; THE REPORTS DIFFER' : ''}`);
        samples.push(sample);
      }
    } finally {
      github.close();
    }
    return samples;
  });
}

function print(title: string, samples: readonly Sample[]): void {
  const timesOf = (name: string): number[] => samples.map(({ times }) => times.get(name) ?? NaN);
  const usual = (key: keyof ActionRun['traffic']): number => median(samples.map(({ run }) => run.traffic[key]));
  const action = median(timesOf(ACTION));
  console.log(`${title}: medians of ${samples.length} changes`);
  for (const name of samples[0]?.times.keys() ?? []) {
    const time = median(timesOf(name));
    const remark =
      name === ACTION
        ? `the slowest ${Math.max(...timesOf(name)).toFixed(0)} ms`
        : `the action takes ${(action / time).toFixed(2)}x that`;
    console.log(`  ${name}: ${time.toFixed(0)} ms; ${remark}`);
  }
  const memory = samples.map(({ run }) => run.memory);
  console.log(
    `  ${usual('fetches')} fetches of ${(usual('bytes') / 2 ** 20).toFixed(1)} MiB, ${usual('calls')} API calls`,
  );
  console.log(`  peak memory ${median(memory).toFixed(0)} MiB; the most ${Math.max(...memory).toFixed(0)} MiB`);
}

if (clones.length > 0) {
  const everything: Sample[] = [];
  for (const clone of clones) {
    const changes = await (options.commits ? newestCommits : spacedPullRequests)(clone, Number(options.changes));
    const samples = await measure(clone, changes);
    print(clone, samples);
    everything.push(...samples);
  }
  if (clones.length > 1) print('All', everything);
  if (everything.some(({ differs }) => differs)) process.exitCode = 1;
} else {
  console.error(`Usage: ${USAGE}`);
  process.exitCode = 2;
}
