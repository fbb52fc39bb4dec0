import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Scratch } from '../../src/git/scratch.js';
import { commentableLines } from '../../src/github/diff-lines.js';
import { FakeGitHub } from '../support/github/fake-github.js';
import { CLEAN_ENV, type Files } from '../support/github/hosted-repo.js';
import { TOKEN } from '../support/github/server.js';

const text = Array.from({ length: 30 }, (_, index) => `this is line ${index + 1}.\n`).join('');

async function rangesOf(path: string, before: Files, after: Files, onBase: Files = {}) {
  const github = await FakeGitHub.start();
  github.repo.commit('main', before);
  const { head } = github.openPull(after);
  const base = github.repo.commit('main', onBase);
  const folder = mkdtempSync(join(github.folder, 'scratch-'));
  const url = `${github.url}/acme/school.git`;
  const scratch = await Scratch.create({
    folder,
    url,
    objectFormat: 'sha1',
    token: TOKEN,
    env: CLEAN_ENV,
    sleep: async () => undefined,
  });
  await scratch.fetchHistory([base, head]);
  const ranges = (await commentableLines(scratch, base, head, [path])).get(path) ?? [];
  return ranges.map(({ line, endLine }) => `${line}-${endLine}`);
}

test('added lines come with three of context, and a range ends at a deleted line', async () => {
  const edited = text.replace('line 5.\n', 'line 5.\nnew\n').replace('this is line 20.\n', '');
  expect(await rangesOf('A.cs', { 'A.cs': text }, { 'A.cs': edited })).toEqual(['3-9', '18-20', '21-23']);
});

test.each(['A.cs', 'C#/Élève V1.cs', ':(top)*.cs', '--output=x.cs'])('all of the new file %s', async (path) => {
  expect(await rangesOf(path, { 'B.cs': 'other' }, { [path]: text, 'B.cs': 'changed' })).toEqual(['1-30']);
});

test('a renamed file shows only its hunks', async () => {
  expect(await rangesOf('B.cs', { 'A.cs': text }, { 'A.cs': null, 'B.cs': `${text}new\n` })).toEqual(['28-31']);
  expect(await rangesOf('B.cs', { 'A.cs': text }, { 'A.cs': null, 'B.cs': text })).toEqual([]);
});

test('deleted files, UTF-16 files and changes on the base have no lines', async () => {
  expect(await rangesOf('A.cs', { 'A.cs': text }, { 'A.cs': null })).toEqual([]);
  expect(await rangesOf('B.cs', { 'A.cs': text }, { 'B.cs': Buffer.from(text, 'utf16le') })).toEqual([]);
  expect(await rangesOf('A.cs', { 'A.cs': text }, { 'B.cs': 'new' }, { 'A.cs': 'changed' })).toEqual([]);
});
