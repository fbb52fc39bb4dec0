import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { runAction } from '../../../src/action/run.js';
import type { Runner } from '../../../src/action/runner.js';
import type { FakeGitHub, GitHubEvent } from './fake-github.js';
import { replayGit } from './git-replay.js';
import { CLEAN_ENV } from './hosted-repo.js';
import { isWrite, TOKEN } from './server.js';

export const METADATA = parse(readFileSync('action.yml', 'utf8'));

export type Inputs = Record<string, string | boolean>;
type Env = Record<string, string | undefined>;

/** Runs the action in this process, where its waits take no time. */
export async function run(github: FakeGitHub, event: GitHubEvent, inputs: Inputs = {}, extra: Env = {}, send = fetch) {
  const env = environment(github, event, inputs, extra);
  const seen = {
    outputs: {} as Record<string, string>,
    annotations: [] as any[],
    waits: [] as number[],
    log: '',
    summary: '',
  };
  const runner: Runner = {
    env,
    today: '2026-06-01',
    connect: async () => ({ payload: event.payload, fetch: send }),
    input: (name) => env[`INPUT_${name.toUpperCase()}`] ?? '',
    setOutput: (name, value) => void (seen.outputs[name] = value),
    info: (line) => void (seen.log += `${line}\n`),
    annotate: (severity, message, place) => {
      seen.annotations.push({ severity, message, ...place });
      seen.log += `${severity}: ${message}\n`;
    },
    writeSummary: async (markdown) => void (seen.summary += markdown),
    sleep: async (milliseconds) => void seen.waits.push(milliseconds),
  };
  // Another token or other settings would change what git does.
  const isUsual = env['INPUT_GITHUB-TOKEN'] === TOKEN && !Object.keys(extra).some((name) => name.startsWith('GIT_'));
  if (isUsual) replayGit(github, env.RUNNER_TEMP!);
  const traffic = watchTraffic(github);
  const exitCode = await runAction(runner);
  return { exitCode, ...seen, ...traffic(), report: reportOf(seen.outputs), temp: env.RUNNER_TEMP! };
}

/** Starts the committed bundle as a runner does: from a copy with no `node_modules`, in an empty workspace. */
export async function runBundle(github: FakeGitHub, event: GitHubEvent, inputs: Inputs = {}, extra: Env = {}) {
  const home = join(github.folder, 'action');
  if (!existsSync(home)) {
    for (const path of ['dist/action', 'dist/grammar', 'package.json'])
      cpSync(path, join(home, path), { recursive: true });
  }
  const env = environment(github, event, inputs, extra);
  const commands = mkdtempSync(join(github.folder, 'commands-'));
  const files = { GITHUB_EVENT_PATH: JSON.stringify(event.payload), GITHUB_OUTPUT: '', GITHUB_STEP_SUMMARY: '' };
  for (const [name, content] of Object.entries(files))
    writeFileSync((env[name] ??= join(commands, name)), content, { flag: 'a' });

  const traffic = watchTraffic(github);
  const cwd = mkdtempSync(join(github.folder, 'workspace-'));
  const ended = await new Promise<{ exitCode: number | null; log: string; stderr: string }>((resolve) => {
    const child = execFile(process.execPath, [join(home, METADATA.runs.main)], { env, cwd }, (_, log, stderr) =>
      resolve({ exitCode: child.exitCode, log, stderr }),
    );
  });
  const written = readFileSync(env.GITHUB_OUTPUT!, 'utf8').matchAll(/^([\w-]+)<<(\S+)\n([^]*?)\n\2$/gm);
  const outputs = Object.fromEntries([...written].map(([, name, , value]) => [name, value]));
  const summary = readFileSync(env.GITHUB_STEP_SUMMARY!, 'utf8');
  return { ...ended, ...traffic(), outputs, summary, report: reportOf(outputs), temp: env.RUNNER_TEMP!, cwd };
}

function environment(github: FakeGitHub, event: GitHubEvent, inputs: Inputs, extra: Env): Env {
  const defaults = Object.entries<any>(METADATA.inputs).map(([name, input]) => [name, input.default]);
  const values = { ...Object.fromEntries(defaults), 'github-token': TOKEN, ...inputs };
  return {
    ...CLEAN_ENV,
    ...Object.fromEntries(
      Object.entries(values).map(([name, value]) => [`INPUT_${name.toUpperCase()}`, String(value)]),
    ),
    GITHUB_ACTIONS: 'true',
    GITHUB_SERVER_URL: github.url,
    GITHUB_API_URL: github.url,
    GITHUB_REPOSITORY: 'acme/school',
    GITHUB_EVENT_NAME: event.name,
    GITHUB_RUN_ID: String(github.nextId()),
    GITHUB_RUN_ATTEMPT: '1',
    RUNNER_TEMP: mkdtempSync(join(github.folder, 'temp-')),
    ...event.env,
    ...extra,
  };
}

function watchTraffic({ server }: FakeGitHub) {
  const start = server.requests.length;
  return () => {
    const requests = server.requests.slice(start);
    const calls = requests.filter(({ operation }) => operation !== 'git/hello' && operation !== 'git/upload-pack');
    return {
      requests,
      calls: calls.map(({ operation }) => operation),
      writes: calls.filter(isWrite).map(({ operation }) => operation),
      fetches: requests.filter(({ operation }) => operation === 'git/hello').length,
    };
  };
}

function reportOf(outputs: Record<string, string>) {
  return outputs['report-path'] ? JSON.parse(readFileSync(outputs['report-path'], 'utf8')) : undefined;
}
