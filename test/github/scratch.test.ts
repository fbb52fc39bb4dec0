import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { AbsentRefError } from '../../src/git/scratch-errors.js';
import { basicCredential, Scratch } from '../../src/git/scratch.js';
import { FakeGitHub } from '../support/github/fake-github.js';
import { CLEAN_ENV } from '../support/github/hosted-repo.js';
import { BAD_GATEWAY, TOKEN } from '../support/github/server.js';

async function setUp(env: (folder: string) => NodeJS.ProcessEnv = () => ({}), token = TOKEN) {
  const github = await FakeGitHub.start();
  const head = github.repo.commit('main', { 'a.txt': 'a', 'b.txt': 'b' });
  github.repo.tag('v1.0.0.0');
  const waits: number[] = [];
  const scratch = await Scratch.create({
    folder: mkdtempSync(join(github.folder, 'scratch-')),
    url: `${github.url}/acme/school.git`,
    objectFormat: 'sha1',
    token,
    env: { ...CLEAN_ENV, 'INPUT_GITHUB-TOKEN': token, ...env(github.folder) },
    sleep: async (wait) => void waits.push(wait),
  });
  const blob = (path: string) => github.repo.git(['rev-parse', `main:${path}`]).trim();
  const lookAt = (path: string) => scratch.git.run(['cat-file', '--batch-check'], { input: blob(path) });
  const fetches = () => github.server.requests.filter(({ operation }) => operation === 'git/hello').length;
  return { github, scratch, head, waits, blob, lookAt, fetches };
}

function fakeGit(folder: string, script: string) {
  const bin = mkdtempSync(join(folder, 'bin-'));
  writeFileSync(join(bin, 'git'), `#!/bin/sh\nPATH='${process.env.PATH}'\n${script}\n`, { mode: 0o755 });
  return { PATH: `${bin}:${process.env.PATH}` };
}

test('one fetch brings history and tags; a blob stays missing until it is asked for', async () => {
  const { scratch, head, blob, lookAt, fetches } = await setUp();
  await scratch.fetchHistory(['refs/heads/main']);

  expect(await scratch.commitOf('refs/tags/v1.0.0.0')).toBe(head);
  expect(await lookAt('a.txt')).toContain('missing');
  expect(fetches()).toBe(1);

  for (let again = 0; again < 2; again++) await scratch.fetchBlobs([blob('a.txt')]);
  expect(await lookAt('a.txt')).toContain('blob 1');
  expect(await lookAt('b.txt')).toContain('missing');
  expect(fetches()).toBe(2);
});

test('a later fetch follows new and deleted tags', async () => {
  const { github, scratch, head } = await setUp();
  await scratch.fetchHistory([head]);
  const next = github.repo.commit('main', { 'a.txt': 'changed' });
  github.repo.tag('v2.0.0.0');
  github.repo.setRef('refs/tags/v1.0.0.0', null);

  await scratch.fetchHistory([]);

  expect(await scratch.commitOf('refs/tags/v2.0.0.0')).toBe(next);
  expect(await scratch.commitOf('refs/tags/v1.0.0.0')).toBeUndefined();
});

test('the token reaches no argument, file, trace or reader', async () => {
  const { github, scratch, head, blob } = await setUp((folder) => ({
    ...fakeGit(folder, `echo "$@" >> '${folder}/arguments'\nexec git "$@"`),
    GIT_TRACE: join(folder, 'trace'),
    GIT_TRACE_CURL: join(folder, 'trace'),
    GIT_TRACE_REDACT: '0',
  }));
  await scratch.fetchHistory([head]);
  await scratch.fetchBlobs([blob('a.txt')]);

  const files = readdirSync(github.folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const written = files.map((file) => readFileSync(join(file.parentPath, file.name), 'latin1')).join();
  expect(written).toContain('fetch --quiet');
  expect(written).toContain('Authorization: Basic <redacted>');
  for (const secret of [TOKEN, basicCredential(TOKEN)])
    expect(written + JSON.stringify(scratch.env)).not.toContain(secret);
});

test("the machine's own git settings neither break the fetch nor get lost", async () => {
  const { scratch, head } = await setUp((folder) => {
    const settings =
      '[http]\nextraheader = Authorization: Basic old\n[safe]\nbareRepository = explicit\n[protocol]\nversion = 0\n';
    writeFileSync(join(folder, 'gitconfig'), `${settings}[fetch]\nfsckObjects = true\n`);
    const own = { GIT_CONFIG_COUNT: '1', GIT_CONFIG_KEY_0: 'user.name', GIT_CONFIG_VALUE_0: 'Kept' };
    return { GIT_CONFIG_GLOBAL: join(folder, 'gitconfig'), ...own };
  });
  await scratch.fetchHistory([head]);

  expect(await scratch.commitOf(head)).toBe(head);
  expect(await scratch.git.run(['config', 'user.name'])).toBe('Kept\n');
});

test('a pack that is cut short is fetched again', async () => {
  const { github, scratch, head, waits } = await setUp();
  github.server.intercept = (_, index) => (index === 2 ? 'cut' : undefined);

  await scratch.fetchHistory(['refs/heads/main']);

  expect(await scratch.commitOf('refs/heads/main')).toBe(head);
  expect(waits).toEqual([1000]);
});

test('a server that stays down is tried three times', async () => {
  const { github, scratch, head, fetches } = await setUp();
  github.server.intercept = () => BAD_GATEWAY;

  await expect(scratch.fetchHistory([head])).rejects.toThrow(/could not fetch .*502.* Run the job again/);
  expect(fetches()).toBe(3);
});

test('a refused token is not retried', async () => {
  const { scratch, head, waits } = await setUp(undefined, 'ghs_someOtherToken');

  await expect(scratch.fetchHistory([head])).rejects.toThrow('contents: read');
  expect(waits).toEqual([]);
});

test.each(['refs/heads/gone', '1'.repeat(40)])('%s is reported as absent', async (source) => {
  const { scratch } = await setUp();
  await expect(scratch.fetchHistory([source])).rejects.toThrow(AbsentRefError);
});

test('a git that can keep refs in a table, where letter case is safe on every disk, is asked to', async () => {
  const { github, scratch, head } = await setUp((folder) =>
    fakeGit(folder, `[ "$3" = init ] && echo "$GIT_DEFAULT_REF_FORMAT" > '${folder}/format'\nexec git "$@"`),
  );
  github.repo.tag('V1.0.0.0');
  await scratch.fetchHistory([]);

  expect(readFileSync(join(github.folder, 'format'), 'utf8')).toBe('reftable\n');
  expect([await scratch.commitOf('v1.0.0.0'), await scratch.commitOf('V1.0.0.0')]).toEqual([head, head]);
});

test('a commit is fetched once if the server has it, and nothing else is taken for a commit', async () => {
  const { scratch, head, fetches } = await setUp();
  const found = [];
  for (const id of ['1'.repeat(40), head, head, '--all']) found.push(await scratch.fetchIfKept(id));

  expect([found, fetches()]).toEqual([[false, true, true, false], 2]);
});

test('a git that cannot take the token from its environment is refused', async () => {
  await expect(setUp((folder) => fakeGit(folder, 'echo git version 2.25.1'))).rejects.toThrow('Install git 2.31');
});
