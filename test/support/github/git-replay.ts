import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { vi } from 'vitest';
import { cached } from '../../../src/base/collections.js';
import * as patches from '../../../src/fix/tree/patch.js';
import { Git, type GitOptions, type GitResult } from '../../../src/git/process.js';
import type { FakeGitHub } from './fake-github.js';
import type { SeenRequest } from './server.js';

// Starting git is most of a test's time, and most runs of the action repeat commands that an earlier run has made.
// So a command really runs once for everything that its answer depends on, and is then replayed.

interface Scratch {
  readonly github: FakeGitHub;
  /** A hash of the fetches that made its refs. Undefined once the server has changed during one. */
  history: string | undefined;
  /** The same for the fetches of blobs. */
  blobs: string;
}

interface Recording {
  readonly result: GitResult;
  /** For a command that changes the repository: what it asked the server, and the files to put in place. */
  readonly requests?: SeenRequest[];
  readonly files?: Map<string, Buffer>;
}

const TREE_READS = new Set(['ls-tree', 'rev-list', 'diff-tree', 'merge-base']);
const OTHER_READS = new Set(['version', 'rev-parse', 'for-each-ref', 'cat-file']);
const ONLY_IDS = /^(?:\s*\^?[0-9a-f]{40,})*\s*$/;

const { attempt } = Git.prototype;
const { patchOf } = patches;
const writtenPatches = new Map<string, Promise<Buffer>>();
const recordings = new Map<string, Recording>();
const servers = new Map<string, FakeGitHub>();
const scratches = new Map<string, Scratch>();

/** Replays git for the run whose `RUNNER_TEMP` this is, until the test ends. */
export function replayGit(github: FakeGitHub, temp: string) {
  servers.set(temp, github);
  vi.spyOn(patches, 'patchOf').mockImplementation((git, changes) =>
    cached(writtenPatches, hashOf([github.repo.format, changes]), () => patchOf(git, changes)),
  );
  vi.spyOn(Git.prototype, 'attempt').mockImplementation(function (this: Git, args, options = {}) {
    const real = () => attempt.call(this, args, options);
    const scratch = scratchIn(this.folder);
    const [command] = args;
    if (scratch?.history === undefined) return real();
    if (TREE_READS.has(command) || OTHER_READS.has(command)) return read(scratch, args, options, real);
    const changesIt = command === 'fetch' || (command === 'init' && scratch.history === '');
    return changesIt ? change(this.folder, scratch, args, options, real) : real();
  });
}

function scratchIn(folder: string): Scratch | undefined {
  const github = servers.get(dirname(dirname(folder)));
  if (github && !scratches.has(folder)) scratches.set(folder, { github, history: '', blobs: '' });
  return scratches.get(folder);
}

async function read(scratch: Scratch, args: readonly string[], options: GitOptions, real: () => Promise<GitResult>) {
  const revisions = args.slice(1, args.includes('--') ? args.indexOf('--') : undefined);
  const named = [...revisions.filter((arg) => !/^-(?!-(all|tags|branches|glob))/.test(arg)), options.input].join(' ');
  const needsBlobs = args[0] === 'cat-file' || args.some((arg) => /^--(patch|find-renames)/.test(arg));
  const needsRefs = args[0] !== 'version' && (needsBlobs || !TREE_READS.has(args[0]) || !ONLY_IDS.test(named));
  const keyNow = () =>
    hashOf([args, options.input, options.maxBytes, needsRefs && scratch.history, needsBlobs && scratch.blobs]);
  const key = keyNow();
  const result = recordings.get(key)?.result ?? (await real());
  if (keyNow() === key && (needsRefs || result.status === 0)) recordings.set(key, { result });
  return result;
}

async function change(
  folder: string,
  scratch: Scratch,
  args: readonly string[],
  { input = '' }: GitOptions,
  real: () => Promise<GitResult>,
) {
  const { server, repo, permissions } = scratch.github;
  const isFetch = args[0] === 'fetch';
  const ofBlobs = isFetch && ONLY_IDS.test(input) && Object.values(server.gitAbilities).every(Boolean);
  const served = () => [server.gitAbilities, permissions.contents, !ofBlobs && [scratch.history, repo.refs('refs')]];
  const keyNow = () => hashOf([args, input, isFetch && served()]);
  const key = keyNow();
  let recording = recordings.get(key);

  if (recording && server.leavesAlone(recording.requests!.length)) {
    if (!ofBlobs) rmSync(join(folder, 'refs'), { recursive: true, force: true });
    restore(folder, recording.files!);
    server.requests.push(...recording.requests!);
  } else {
    const [start, before] = [server.requests.length, new Set(pathsIn(folder))];
    const result = await real();
    // A fetch that fails changes no ref, and is tried again.
    if (result.status !== 0) return result;
    if (keyNow() !== key) return ((scratch.history = undefined), result);
    const requests = isFetch ? server.requests.slice(start) : [];
    const paths = pathsIn(folder).filter((path) => !before.has(path) || !(ofBlobs || path.startsWith('objects')));
    recording = { result, requests, files: new Map(paths.map((path) => [path, readFileSync(join(folder, path))])) };
    const isAlone = requests.filter(({ operation }) => operation !== 'git/upload-pack').length === Number(isFetch);
    // Git fetches no blob that it has, so a fetch after another may lack some that a first one would bring.
    if (isAlone && (!ofBlobs || sentAll(input, requests))) recordings.set(key, recording);
  }
  if (ofBlobs) scratch.blobs = hashOf([scratch.blobs, key]);
  else scratch.history = key;
  return recording.result;
}

function sentAll(ids: string, requests: SeenRequest[]): boolean {
  const sent = requests.map(({ body }) => body).join();
  return ids.split('\n').every((id) => sent.includes(id));
}

function hashOf(value: unknown): string {
  return createHash('sha1').update(JSON.stringify(value)).digest('hex');
}

function pathsIn(folder: string): string[] {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return entries.map((entry) => relative(folder, join(entry.parentPath, entry.name)));
}

/** Objects only accumulate, and a reader may have them open. */
function restore(folder: string, files: Map<string, Buffer>) {
  for (const name of ['refs', 'objects']) mkdirSync(join(folder, name), { recursive: true });
  for (const [path, bytes] of files) {
    const file = join(folder, path);
    if (path.startsWith('objects') && existsSync(file)) continue;
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, bytes);
  }
}
