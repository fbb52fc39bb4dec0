import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { vi } from 'vitest';
import { Git, type GitOptions, type GitResult } from '../../../src/git/process.js';
import type { FakeGitHub } from './fake-github.js';
import type { SeenRequest } from './server.js';

// Most runs of the action repeat git commands that an earlier run has made, and starting git is most of a test's time.
// So each command really runs once for each state of the scratch repository and the server, and is then replayed.

interface Recording {
  readonly result: GitResult;
  /** For a command that changes the repository: its files afterwards, and what it asked the server. */
  readonly files?: Map<string, Buffer>;
  readonly requests?: SeenRequest[];
}

const READS = new Set('version rev-parse for-each-ref ls-tree rev-list diff-tree merge-base cat-file log'.split(' '));
const recordings = new Map<string, Recording>();
const { attempt } = Git.prototype;
/** By scratch repository: its server, and a hash of all that has changed it. None if the server changed during a fetch. */
const scratches = new Map<string, { github: FakeGitHub; state: string | undefined }>();
const servers = new Map<string, FakeGitHub>();

/** Replays git for the run whose `RUNNER_TEMP` this is, until the test ends. */
export function replayGit(github: FakeGitHub, temp: string) {
  servers.set(temp, github);
  vi.spyOn(Git.prototype, 'attempt').mockImplementation(replayed);
}

async function replayed(this: Git, args: readonly string[], options: GitOptions = {}): Promise<GitResult> {
  const real = () => attempt.call(this, args, options);
  const github = servers.get(dirname(dirname(this.folder)));
  if (github && !scratches.has(this.folder)) scratches.set(this.folder, { github, state: '' });
  const scratch = scratches.get(this.folder);
  if (scratch?.state === undefined) return real();

  const question = [scratch.state, args, options.input, options.maxBytes];
  if (READS.has(args[0])) {
    const key = hashOf(args[0] === 'version' ? args : question);
    if (recordings.has(key)) return recordings.get(key)!.result;
    const result = await real();
    if (scratch.state === question[0] || args[0] === 'version') recordings.set(key, { result });
    return result;
  }
  if (args[0] !== 'fetch' && !(args[0] === 'init' && scratch.state === '')) return real();

  const { server, repo, permissions } = scratch.github;
  const keyNow = () => hashOf([question, args[0] === 'fetch' && [repo.refs('refs'), server.gitAbilities, permissions]]);
  const key = keyNow();
  const known = recordings.get(key);
  if (known && server.leavesAlone(known.requests!.length)) {
    restore(this.folder, known.files!);
    server.requests.push(...known.requests!);
    scratch.state = key;
    return known.result;
  }
  const start = server.requests.length;
  const result = await real();
  const requests = args[0] === 'fetch' ? server.requests.slice(start) : [];
  const undisturbed = result.status === 0 && keyNow() === key;
  // A fetch that fails changes no ref, and is tried again.
  if (result.status === 0) scratch.state = undisturbed ? key : undefined;
  const hellos = requests.filter(({ operation }) => operation !== 'git/upload-pack');
  // Requests of another run may lie between.
  if (undisturbed && hellos.length <= 1) recordings.set(key, { result, requests, files: filesIn(this.folder) });
  return result;
}

function hashOf(value: unknown): string {
  return createHash('sha1').update(JSON.stringify(value)).digest('hex');
}

function filesIn(folder: string): Map<string, Buffer> {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = entries.map((entry) => join(entry.parentPath, entry.name));
  return new Map(paths.map((path) => [relative(folder, path), readFileSync(path)]));
}

/** Objects only accumulate, and a reader may have them open. */
function restore(folder: string, files: Map<string, Buffer>) {
  rmSync(join(folder, 'refs'), { recursive: true, force: true });
  for (const name of ['refs', 'objects']) mkdirSync(join(folder, name), { recursive: true });
  for (const [path, bytes] of files) {
    const file = join(folder, path);
    if (path.startsWith('objects') && existsSync(file)) continue;
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, bytes);
  }
}
