import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { encode, type Encoding } from '../../src/base/encoding.js';
import { applyChanges } from '../../src/fix/tree/apply.js';
import { EMAIL, ID, model, MODELS, SCHOOL, source, STUDENT, STUDENT_SERVICE } from '../support/csharp.js';
import { GIT_ENV, Repo, temporaryFolder } from '../support/repo.js';
import { edit, fix, onDisk, repaired } from './support.js';

const STUDENT_V1 = `${MODELS}/V1/StudentV1.cs`;
const NOTE = '// Zoë’s';

function overwritten() {
  return Repo.released(SCHOOL).write(model(STUDENT, [ID, EMAIL]));
}

/** Expects a dry run to change nothing, and its patch to do exactly what a real run does. */
async function repairedByPatch(repo: Repo) {
  const before = onDisk(repo);
  const { status, bytes } = await fix(repo, '--dry-run');
  expect(status).toBe(0);
  expect(onDisk(repo)).toEqual(before);
  const apply = (...args: string[]) =>
    execFileSync('git', ['apply', ...args], { cwd: repo.folder, env: GIT_ENV, input: bytes, stdio: 'pipe' });
  apply();
  const patched = onDisk(repo);
  apply('--reverse');
  expect((await repaired(repo)).files).toEqual(patched);
  return patched;
}

describe('files as people save them', () => {
  it.each<[Encoding['name'], boolean, string]>([
    ['utf-8', false, '\n'],
    ['utf-8', true, '\r\n'],
    ['utf-16le', true, '\r\n'],
    ['utf-16be', true, '\n'],
    ['windows-1252', false, '\r\n'],
  ])('keep %s (mark: %s) and their line ends', async (name, bom, lineEnd) => {
    const saved = (path: string, members: string[]) =>
      encode(
        Object.values(model(path, [NOTE, ...members]))
          .join()
          .trimEnd()
          .replaceAll('\n', lineEnd),
        { name, bom },
      );
    const repo = Repo.released({ ...SCHOOL, [STUDENT]: saved(STUDENT, [ID]) });
    const files = await repairedByPatch(repo.write({ [STUDENT]: saved(STUDENT, [ID, EMAIL]) }));
    expect(files[STUDENT]).toBe(saved(STUDENT, [ID]).toString('latin1'));
    expect(files[STUDENT_V1]).toBe(saved(STUDENT_V1, [ID, EMAIL]).toString('latin1'));
  });

  it('keep the line ends that core.autocrlf gave them', async () => {
    const repo = Repo.released(SCHOOL);
    repo.git('config', 'core.autocrlf', 'true');
    repo.write(Object.fromEntries(Object.keys(SCHOOL).map((path) => [path, null]))).git('checkout', '--', '.');
    const files = await repairedByPatch(edit(repo, STUDENT, ID, `${ID}\r\n        ${EMAIL}`));
    expect(Object.keys(files).filter((path) => /(?<!\r)\n/.test(files[path]!))).toEqual([]);
    expect(repo.git('diff', '--name-only')).toBe('');
  });

  it('keep their mode', async () => {
    const repo = overwritten();
    chmodSync(join(repo.folder, STUDENT), 0o755);
    await repaired(repo);
    expect([STUDENT, STUDENT_V1].map((path) => statSync(join(repo.folder, path)).mode & 0o777)).toEqual([0o755, 0o755]);
  });

  it('may have spaces and any letters in their paths, and move by case alone', async () => {
    const folder = 'Mä school #1/Models/Cards';
    const repo = Repo.released(model(`${folder}/Card.cs`)).write(model(`${folder}/v1/CardV1.cs`));
    await repairedByPatch(repo);
    expect(repo.read(`${folder}/V1/CardV1.cs`)).toContain('namespace Mä_school__1.Models.Cards.V1');
    expect(readdirSync(join(repo.folder, folder)).sort()).toEqual(['Card.cs', 'V1']);
  });
});

describe('all or nothing', () => {
  it.each<[string, (repo: Repo) => unknown, string]>([
    ['an ignored file', (repo) => repo.write({ '.gitignore': 'StudentV1.cs', [STUDENT_V1]: 'mine' }), 'is in the way'],
    ['a file of that name', (repo) => repo.write({ [STUDENT_V1]: '// to do' }), 'is in the way'],
    [
      'a file of another case',
      (repo) => repo.write({ [STUDENT_V1.replace('StudentV1', 'studentv1')]: '' }),
      'letter case',
    ],
    ['an ignored folder', (repo) => repo.write({ '.gitignore': 'V1/' }), 'git ignores'],
    ['a linked folder', (repo) => symlinkSync(temporaryFolder(), join(repo.folder, MODELS, 'V1')), 'a file or a link'],
    [
      'a dangling link',
      (repo) => {
        mkdirSync(join(repo.folder, MODELS, 'V1'));
        symlinkSync(join(temporaryFolder(), 'nothing'), join(repo.folder, STUDENT_V1));
      },
      'is in the way',
    ],
    [
      'a part that does not parse',
      (repo) =>
        repo.write(source(STUDENT_SERVICE.replace('.cs', '.More.cs'), 'partial class StudentService { void ( }')),
      'does not parse',
    ],
  ])('stops at %s, dry run or not', async (_, obstruct, cause) => {
    const repo = overwritten();
    obstruct(repo);
    const before = onDisk(repo);
    for (const args of [[], ['--dry-run']])
      expect(await fix(repo, ...args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(cause) });
    expect(onDisk(repo)).toEqual(before);
  });

  it('undoes what it wrote when a write fails', () => {
    const repo = new Repo().write({ 'a.cs': 'old', 'folder/kept': '' });
    const content = (text: string) => ({ bytes: Buffer.from(text), mode: 0o644 });
    const changes = [
      { path: 'new/b.cs', after: content('new') },
      { path: 'a.cs', before: content('old'), after: content('new') },
      { path: 'folder', before: content(''), after: content('new') },
    ];
    expect(() => applyChanges(repo.folder, changes)).toThrow('`folder` could not be written');
    expect(onDisk(repo)).toEqual({ 'a.cs': 'old', 'folder/kept': '' });
    expect(existsSync(join(repo.folder, 'new'))).toBe(false);
  });

  it('leaves the index and unrelated edits alone', async () => {
    const repo = overwritten();
    repo.git('add', '--all');
    const staged = repo.git('ls-files', '--stage');
    expect((await repaired(repo.write({ 'notes.txt': 'mine' }))).files['notes.txt']).toBe('mine');
    expect(repo.git('ls-files', '--stage')).toBe(staged);
  });
});

describe('the command', () => {
  it('prints only the patch on standard output in a dry run', async () => {
    const { stdout, stderr } = await fix(overwritten(), '--dry-run');
    expect(stdout).toMatch(/^diff --git /);
    expect(stdout).not.toContain('Restored');
    expect(stderr).toContain('Would change 5 files: 4 added and 1 modified.');
    expect(await fix(Repo.released(SCHOOL), '--dry-run')).toMatchObject({ status: 0, stdout: '' });
  });

  it('describes itself as JSON', async () => {
    const result = JSON.parse((await fix(overwritten(), '--dry-run', '--format', 'json')).stdout);
    expect(result).toMatchObject({
      schemaVersion: 1,
      conclusion: 'success',
      dryRun: true,
      findings: [],
      patchEncoding: 'utf8',
    });
    expect(result.files).toContainEqual({ path: STUDENT_V1, status: 'added' });
    expect(result.patch).toContain(`+++ b/${STUDENT_V1}`);
  });

  it('works from a folder inside the repository', async () => {
    const repo = overwritten();
    expect((await fix({ folder: join(repo.folder, MODELS) })).status).toBe(0);
    expect(repo.read(STUDENT_V1)).toContain(EMAIL);
  });

  it.each([
    [['--head', 'main'], 'takes no --head'],
    [['--deprecate'], 'Add --link URL.'],
    [['--link', 'https://example.com'], 'Add --deprecate'],
    [['--deprecate', '--link', 'docs/migration.md'], 'is not a URL'],
    [['--deprecate', '--link', 'https://example.com/a b'], 'is not a URL'],
  ])('refuses %j', async (args, message) => {
    const repo = overwritten();
    expect(await fix(repo, ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect(repo.read(STUDENT)).toContain(EMAIL);
  });

  it('refuses a bare repository', async () => {
    const folder = temporaryFolder();
    overwritten().git('clone', '--quiet', '--bare', '.', folder);
    expect(await fix({ folder })).toMatchObject({ status: 2, stderr: expect.stringContaining('bare repository') });
  });
});
