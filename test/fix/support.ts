import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect } from 'vitest';
import { run } from '../../src/cli/run.js';
import type { Terminal } from '../../src/cli/terminal.js';
import { planRepairs, type FixRequest } from '../../src/fix/fix.js';
import { renderFixText } from '../../src/fix/render.js';
import type { FixResult } from '../../src/fix/result.js';
import type { Originals } from '../../src/fix/tree/originals.js';
import type { Repository } from '../../src/git/repository.js';
import { MemoryRepo, withRepository } from '../support/memory-repo.js';
import { GIT_ENV, type Repo } from '../support/repo.js';
import { check, errorsOf, TODAY, type Options } from '../support/review.js';

/** Runs the command line's `fix` against `main`. */
export function fix(repo: Pick<Repo, 'folder'>, ...args: string[]) {
  return fixOnTerminal(undefined, repo, ...args);
}

/** With `stdin`, a person types that. */
export function fixOnTerminal(stdin: Terminal['stdin'], repo: Pick<Repo, 'folder'>, ...args: string[]) {
  return runIn(repo, ['fix', '--base', 'main', '--today', TODAY, ...args], stdin);
}

/** Runs any command line in a repository. */
export async function runIn(repo: Pick<Repo, 'folder'>, args: string[], stdin?: Terminal['stdin']) {
  const [out, err] = [[], []] as [Buffer[], Buffer[]];
  const stream = (chunks: Buffer[]) => ({ write: (text: string | Uint8Array) => chunks.push(Buffer.from(text)) });
  const terminal = {
    stdin,
    stdout: stream(out),
    stderr: { ...stream(err), isTTY: stdin?.isTTY },
    env: { ...GIT_ENV, CI: '' },
  };
  const status = await run([...args, '--repo', repo.folder], terminal);
  const bytes = Buffer.concat(out);
  return { status, bytes, stdout: bytes.toString(), stderr: Buffer.concat(err).toString() };
}

/** Every file on disk, one character to a byte. */
export function onDisk(repo: Repo) {
  const entries = readdirSync(repo.folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(repo.folder, join(entry.parentPath, entry.name)))
    .filter((path) => !path.startsWith('.git/'))
    .map((path) => [path, readFileSync(join(repo.folder, path), 'latin1')]);
  return Object.fromEntries(entries) as Record<string, string>;
}

/** Runs `fix`, and expects what it always promises: `check` passes, and a second run changes nothing. */
export async function repaired(repo: Repo, ...args: string[]) {
  const result = await fix(repo, ...args);
  expect(result, result.stdout).toMatchObject({ status: 0, stderr: '' });
  const title = args.includes('--title') ? args[args.indexOf('--title') + 1] : undefined;
  expect(errorsOf(await check(repo, { title }))).toEqual([]);
  const files = onDisk(repo);
  expect((await fix(repo, ...args, '--format', 'text')).stdout).toContain('Nothing to repair.');
  expect(onDisk(repo)).toEqual(files);
  return { ...result, files };
}

/** Replaces text that must be there. */
export function edit<Each extends Repo | MemoryRepo>(repo: Each, path: string, from: string, to: string) {
  expect(repo.read(path)).toContain(from);
  repo.write({ [path]: repo.read(path).replace(from, () => to) });
  return repo;
}

/** Plans `fix` for the working tree, and gives the files after it. Nothing is written. */
export function plan(
  repo: MemoryRepo,
  { title, labels, ...request }: Options & Partial<FixRequest> = {},
  planner: (repository: Repository, originals: Originals, request: FixRequest) => Promise<FixResult> = planRepairs,
) {
  const content = (text: string | Buffer | undefined) =>
    text === undefined ? undefined : { bytes: Buffer.from(text), mode: 0o644 };
  return withRepository(repo, async (repository) => {
    const commit = await repository.resolve('HEAD');
    const originals: Originals = {
      commit,
      files: await repository.workingTree(commit),
      load: async () => {},
      read: (path) => content(repo.files[path]),
      checkOut: (path, blob) => repository.blobs.read(blob, path),
      requireSafe: async () => {},
    };
    const pullRequest = { title, labels };
    const result = await planner(repository, originals, { base: 'main', today: TODAY, pullRequest, ...request });
    const changes = Object.fromEntries(
      result.changes.map(({ path, after }) => [path, after?.bytes.toString() ?? null]),
    );
    const files = new MemoryRepo().write(repo.files).write(changes).files as Record<string, string>;
    return { ...result, written: changes, files, text: renderFixText(result, (_, text) => text, { verbose: true }) };
  });
}

/** Repairs in memory, and expects what `fix` always promises: it finishes, and a second run changes nothing. */
export async function fixed(repo: MemoryRepo, options: Parameters<typeof plan>[1] = {}) {
  const result = await plan(repo, options);
  expect(result.finished, result.text).toBe(true);
  for (const { because } of result.copies) expect(because.at(-1)).toMatch(/is released, and the change edits it$/);
  const added = result.changes.filter(({ before }) => !before).map(({ path }) => path);
  // These two ask the author for a label, or for code that the change never had.
  const own = result.report.findings.filter(({ rule }) => !/change-understated|service-missing/.test(rule));
  expect(own.filter(({ path, severity }) => severity !== 'notice' && added.includes(path))).toEqual([]);
  expect((await plan(repo.write(result.written), options)).written).toEqual({});
  return result;
}
