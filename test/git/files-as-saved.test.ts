import { existsSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cli } from '../support/cli.js';
import {
  CONFIG,
  EMAIL,
  ID,
  model,
  MODELS,
  PROJECT,
  project,
  SCHOOL,
  service,
  withVersion,
  STUDENT,
  STUDENT_SERVICE,
} from '../support/csharp.js';
import { Repo, temporaryFolder, type Files } from '../support/repo.js';
import { check, checkChange, errorsOf } from '../support/review.js';

const ENCODINGS: Record<string, (text: string) => Buffer> = {
  'UTF-8 with a BOM': (text) => Buffer.from(`\ufeff${text}`),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  'UTF-16 LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16 BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16 without a BOM': (text) => Buffer.from(text, 'utf16le'),
  'Windows-1252': (text) => Buffer.from(text.replaceAll('€', '\x80'), 'latin1'),
};
const PRICE = 'public string Prénom = @"€\né";';
const CLEAN = {
  ...SCHOOL,
  ...model(STUDENT, [PRICE]),
  [PROJECT]: `<?xml version="1.0" encoding="utf-8"?>\n<!-- © -->\n${withVersion('3.0.0.0')}`,
  [CONFIG]: '# é\nrules: { version-mismatch: warning }\n',
};
const CHANGE = { ...model(STUDENT, [PRICE, EMAIL]), [PROJECT]: CLEAN[PROJECT].replace('3.0.0.0', '3.1.0.0') };

describe.each(Object.entries(ENCODINGS))('%s', (_, encode) => {
  const saved = (files: Record<string, string>) =>
    Object.fromEntries(Object.entries(files).map(([path, text]) => [path, encode(text)]));

  test("gives the clean files' findings", async () => {
    const { findings } = await checkChange(CLEAN, CHANGE);
    expect(findings).toHaveLength(2);
    expect((await checkChange(saved(CLEAN), saved(CHANGE))).findings).toEqual(findings);
  });

  test('is the same code', async () => {
    expect((await checkChange(CLEAN, saved(CLEAN))).packages[0].change).toBe('build');
  });
});

test.each(['C#/Models/Élève V1.cs', 'School/Models/学生.cs', 'School/Models/a "b"\\c\nd.cs', '-rf/Models/:(glob)*.cs'])(
  'the path %j is kept',
  async (path) => {
    const repo = Repo.released({ ...SCHOOL, [path]: 'class A { }' }).write({ [path]: 'class A { public int B; }' });
    expect((await check(repo)).findings).toMatchObject([{ rule: 'model-overwritten', path }]);
    expect((await check(repo.branch({}), { head: 'pr' })).findings).toMatchObject([
      { rule: 'model-overwritten', path },
    ]);
  },
);

test('a case-only rename is a move', async () => {
  const report = await checkChange(SCHOOL, {
    [STUDENT]: null,
    [STUDENT.replace('Models', 'models').replace('Student.cs', 'student.CS')]: SCHOOL[STUDENT],
  });
  expect([report.packages[0].files, report.findings]).toMatchObject([[{ status: 'renamed', kind: 'build' }], []]);
});

test('a pure move is one file with both paths judged', async () => {
  const report = await checkChange(SCHOOL, { [STUDENT]: null, [`${MODELS}/V1/Student.cs`]: SCHOOL[STUDENT] });
  expect(report.packages[0].files).toMatchObject([{ status: 'renamed', previousPath: STUDENT, kind: 'build' }]);
  expect(errorsOf(report)).toEqual(['version-name']);
});

test('a link that leaves the repository is not followed, and a submodule is not entered', async () => {
  const repo = Repo.released(SCHOOL);
  const outside = new Repo().commit(model('Models/Card.cs'));
  symlinkSync(join(outside.folder, 'Models/Card.cs'), join(repo.folder, 'School/Models/Card.cs'));
  repo.git('clone', '--quiet', outside.folder, 'School/Models/Shared');
  expect((await check(repo)).packages[0].change).toBe('build');
  const { files } = (await check(repo.branch({}), { head: 'pr' })).packages[0];
  expect(files).toMatchObject([{ path: 'School/Models/Shared', kind: 'fix' }]);
});

test('the working tree counts staged, unstaged and untracked files, but not ignored ones', async () => {
  const repo = Repo.released({ ...SCHOOL, '.gitignore': 'Ignored.cs' }).write(model('School/Models/Staged.cs'));
  repo.git('add', '--all');
  repo.write({ ...model('School/Models/New/Untracked.cs'), ...model('School/Models/Ignored.cs'), [STUDENT]: null });
  const { files } = (await check(repo)).packages[0];
  expect(files.map(({ path, status }) => `${status} ${path.split('/').at(-1)}`)).toEqual([
    'removed Student.cs',
    'added Untracked.cs',
    'added Staged.cs',
  ]);
  expect((await check(repo, { head: 'HEAD' })).packages[0].files).toEqual([]);
});

test('a bare repository, and one with SHA-256 ids, give the same answer', async () => {
  const repo = Repo.released(SCHOOL).branch(model(STUDENT, [ID, EMAIL]));
  const bare = temporaryFolder();
  repo.git('clone', '--quiet', '--bare', '.', bare);
  expect((await cli(['next', '--repo', bare])).stdout).toBe('v2.0.0.0\n');
  rmSync(join(repo.folder, '.git'), { recursive: true });
  repo.git('init', '--quiet', '--object-format=sha256', '--initial-branch=main');
  repo.commit(SCHOOL).git('tag', 'v1.0');
  expect(errorsOf(await check(repo.write(model(STUDENT, [EMAIL]))))).toEqual(['model-overwritten']);
});

test("the user's git settings change nothing", async () => {
  const repo = new Repo()
    .commit({ ...SCHOOL, [PROJECT]: withVersion('1.0.0.0') })
    .branch(model(STUDENT, [ID, EMAIL]))
    .merged('Docs', { 'a.md': '' });
  repo.git('checkout', '--quiet', 'pr');
  const args = ['check', '--repo', repo.write(model('School/Models/É.cs')).folder, '--format', 'json'];
  const plain = await cli(args);
  const settings = {
    'color.ui': 'always',
    'core.abbrev': '5',
    'core.autocrlf': 'true',
    'core.pager': 'false',
    'diff.external': 'false',
    'diff.renames': 'copies',
    'log.showSignature': 'true',
    'status.showUntrackedFiles': 'no',
    'status.branch': 'true',
    'tag.sort': '-creatordate',
  };
  for (const [key, value] of Object.entries(settings)) repo.git('config', key, value);
  expect(plain.status).toBe(1);
  expect(
    await cli(args, { env: { GIT_DIR: '/nowhere', GIT_INDEX_FILE: '/nowhere', GIT_LITERAL_PATHSPECS: '1' } }),
  ).toEqual(plain);
});

describe('a clone that lacks blobs', () => {
  function without(repo: Repo, ...revisions: string[]) {
    for (const id of revisions.map((revision) => repo.head(revision)))
      rmSync(join(repo.folder, '.git/objects', id.slice(0, 2), id.slice(2)));
    return repo;
  }

  test('is reviewed as long as it has the ones that matter', async () => {
    const TEST = 'School.Tests/StudentTests.cs';
    const UNRELATED = 'Canteen/Services/Foundations/Meals/MealService.cs';
    const canteen = { 'Canteen/Canteen.csproj': project(), [UNRELATED]: 'public class MealService { }' };
    const repo = Repo.released({ ...SCHOOL, ...canteen, 'School/data.json': '1' }).branch({
      ...model(STUDENT, [EMAIL]),
      [TEST]: 'a',
      'School/logo.png': 'b',
      'School/data.json': '2',
    });
    without(repo, `pr:${TEST}`, 'pr:School/logo.png', 'pr:School/data.json', `pr:${UNRELATED}`);
    expect(errorsOf(await check(repo, { head: 'pr' }))).toEqual(['model-overwritten']);
  });

  test('gives no verdict without one that does', async () => {
    const repo = without(Repo.released(SCHOOL).branch(model(STUDENT, [EMAIL])), `pr:${STUDENT}`);
    await expect(check(repo, { head: 'pr' })).rejects.toThrow(/lacks the content of `School.*Student\.cs`/);
  });

  test('needs all the source of an edited project, since any file may declare a type that the edit names', async () => {
    const repo = without(Repo.released(SCHOOL).branch(model(STUDENT, [EMAIL])), `pr:${STUDENT_SERVICE}`);
    await expect(check(repo, { head: 'pr' })).rejects.toThrow(/lacks the content of `School.*StudentService\.cs`/);
  });
});

describe('a file that does not parse', () => {
  test.each<[string, Files, string]>([
    [STUDENT, model(STUDENT, ['public int {']), 'model'],
    [STUDENT_SERVICE, service(STUDENT_SERVICE, ['void A( {']), 'service'],
    [PROJECT, { [PROJECT]: project('<Open>') }, 'fix'],
  ])("gets its path's kind, no error, and a place under not checked: %s", async (path, after, kind) => {
    const report = await checkChange(SCHOOL, after);
    expect([report.packages[0].change, report.findings, report.notChecked]).toMatchObject([
      kind,
      [],
      [{ path, line: expect.any(Number) }],
    ]);
  });
});

test('an #if that splits a declaration still parses', async () => {
  const split = (member: string) => ({
    [STUDENT]: `#if A\npublic class Student : B {\n#else\npublic class Student {\n#endif\n${member}\n}`,
  });
  const report = await checkChange({ ...SCHOOL, ...split(ID) }, split(`${ID} ${EMAIL}`));
  expect([errorsOf(report), report.notChecked]).toEqual([['model-overwritten'], []]);
});

describe('past a limit, the review is refused', () => {
  test.each([
    ['size', `// ${'a'.repeat(17 * 2 ** 20)}`, /larger than the limit of 16 MiB/],
    ['nesting', `class A { int B = ${'('.repeat(100_000)}`, /nests brackets more than 500 deep/],
    ['nested strings', `class A { string B = ${'$"{'.repeat(100_000)}`, /nests brackets more than 500 deep/],
  ])('%s', async (_, content, message) => {
    const repo = Repo.released(SCHOOL).write({ [STUDENT]: content });
    await expect(check(repo)).rejects.toThrow(message);
    await expect(check(repo.branch({}), { head: 'pr' })).rejects.toThrow(message);
  });
});

test('a ref is never taken for an option', async () => {
  const repo = Repo.released(SCHOOL);
  const target = join(repo.folder, 'written');
  repo.git('update-ref', `refs/heads/--output=${target.replaceAll('/', '-')}`, 'HEAD');
  expect((await check(repo, { base: `--output=${target.replaceAll('/', '-')}` })).conclusion).toBe('success');
  await expect(check(repo, { base: `--output=${target}` })).rejects.toThrow('Unknown ref');
  expect(existsSync(target)).toBe(false);
});
