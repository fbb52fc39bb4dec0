import { describe, expect, test } from 'vitest';
import { pullRequestInMessage } from '../../src/release/declaration.js';
import { cli } from '../support/cli.js';
import { CONFIG, model, project, PROJECT, SCHOOL, service, STUDENT_SERVICE, withVersion } from '../support/csharp.js';
import { Repo, type Files } from '../support/repo.js';
import { check, type Options } from '../support/review.js';

const CARD = model('School/Models/Cards/Card.cs');
const declares = (version: string, path = PROJECT) => ({ [path]: withVersion(version) });
const fix = (repo: Repo) => cli(['fix', '--repo', repo.folder, '--base', 'main', '--title', 'RELEASES: Next']);

async function findingsOf(repo: Repo, options?: Options) {
  return (await check(repo, options)).findings.map(({ severity, rule, path }) => `${severity} ${rule} ${path}`);
}

describe('projects that share a version', () => {
  const SHOP = 'Shop.Web/Shop.Web.csproj';
  const BIN = model('Shop.Web/Models/Bins/Bin.cs');
  const released = (files: Files = {}) =>
    Repo.released({ ...SCHOOL, ...declares('1.0.0.0'), ...declares('1.0.0', SHOP), ...files }, 'v1.0.0.0');

  test.each<[string, Files, string | undefined]>([
    ['declares it too', { ...BIN, ...declares('2.0.0', SHOP) }, undefined],
    ['declares another', { ...BIN, ...declares('1.0.1.0', SHOP) }, 'error'],
    ['keeps the old one on new code', BIN, 'error'],
    ['keeps the old one on its old code', CARD, 'warning'],
  ])('one declares the required version, and the other %s', async (_, files, severity) => {
    const repo = released().write({ ...declares('2.0.0.0'), ...files });
    expect(await findingsOf(repo)).toEqual(severity ? [`${severity} version-mismatch ${SHOP}`] : []);

    await fix(repo);
    expect(await findingsOf(repo)).toEqual([]);
  });

  test('`fix` writes them all, with the properties that follow', async () => {
    const both = (version: string) => project(`<Version>${version}</Version><FileVersion>${version}</FileVersion>`);
    const repo = released({ [SHOP]: both('1.0.0') }).write(BIN);
    expect((await fix(repo)).status).toBe(0);
    expect([repo.read(PROJECT), repo.read(SHOP)]).toEqual([withVersion('2.0.0.0'), both('2.0.0.0')]);
  });

  test.each<[string, Files]>([
    ['`version-file` names one', { [CONFIG]: `version-file: ${PROJECT}` }],
    ['the other had its own before', declares('0.4.0', SHOP)],
  ])('are not judged together when %s', async (_, files) => {
    expect(await findingsOf(released(files).write({ ...BIN, ...declares('2.0.0.0') }))).toEqual([]);
  });
});

describe('a version.json', () => {
  const json = (version: string) => ({ 'version.json': `{ "version": "${version}" }\n` });

  test.each([
    ['1.3.0', '2.0.0'],
    ['1.3', '2.0'],
    ['1.3.0.0', '2.0.0.0'],
  ])('with %s gets %s', async (before, after) => {
    const repo = Repo.released({ ...SCHOOL, ...json(before) }, 'v1.3.0').write(CARD);
    await fix(repo);
    expect([repo.read('version.json'), await findingsOf(repo)]).toEqual([json(after)['version.json'], []]);
  });

  test('stays as it is for a build release, which the git height counts', async () => {
    const repo = Repo.released({ ...SCHOOL, ...json('1.3.0') }, 'v1.3.0.17').write({ 'README.md': '' });
    expect(await findingsOf(repo, { title: 'RELEASES: Again' })).toEqual([]);
  });
});

test.each([
  ['0.3.1.3', 'error'],
  ['0.3.2.0', 'error'],
  ['0.4.0.0', 'warning'],
])('a model change after 0.3.1.2, released as %s, is an %s', async (version, severity) => {
  const repo = Repo.released({ ...SCHOOL, ...declares('0.3.1.2') }, 'v0.3.1.2').commit(CARD);
  expect(await findingsOf(repo.write(declares(version)))).toEqual([`${severity} version-mismatch ${PROJECT}`]);
});

test.each(['0.1.0.0', '4.0.0.0'])('a first release may be %s', async (version) => {
  const { findings, packages } = await check(new Repo().commit(SCHOOL).write(declares(version)));
  expect([findings, packages[0].release.next]).toEqual([[], `v${version}`]);
});

test.each([
  ['v3.0.0-rc.2', '3.0.0.0', 0],
  ['v3.0.0-rc.2', '4.0.0.0', 1],
  ['v1.1.0-rc.1', '1.1.0.0', 1],
])('after v1.0.0, a model change and %s, the release %s gets %i errors', async (candidate, version, errors) => {
  const repo = Repo.released({ ...SCHOOL, ...declares('1.0.0.0') }, 'v1.0.0');
  repo.commit({ ...CARD, ...declares(candidate.slice(1)) }).git('tag', candidate);
  expect(await findingsOf(repo.write(declares(version)))).toEqual(
    Array(errors).fill(`error version-mismatch ${PROJECT}`),
  );
});

test.each([
  'Merged PR 12: FIX: Round Fees',
  'Pull request #12: FIX: Round Fees\n\nMerge in SCHOOL/school from fees to main',
  'Merged in fees (pull request #12)\n\nFIX: Round Fees',
])('%j is a fix', async (message) => {
  const edit = service(STUDENT_SERVICE, ['public int AddStudent(int age) { return age + 1; }']);
  const { release } = (await check(Repo.released(SCHOOL).commit(edit, message))).packages[0];
  expect([release.next, pullRequestInMessage(message)]).toMatchObject([
    'v1.2.4.0',
    { number: 12, title: 'FIX: Round Fees' },
  ]);
});

describe('next --preview', () => {
  const next = (repo: Repo, ...args: string[]) => cli(['next', '--repo', repo.folder, ...args]);

  test('numbers a commit, and a pull request', async () => {
    const repo = Repo.released(SCHOOL).commit(CARD).branch({ 'a.md': '' }).commit({ 'b.md': '' });
    expect((await next(repo, '--preview')).stdout).toBe('2.0.0.0-preview.3\n');
    expect((await next(repo, '--preview', '--pull-request', '42')).stdout).toBe('2.0.0.0-pr.42.2\n');
    const { stdout } = await next(repo, '--preview', '--pull-request', '42', '--base', 'HEAD^', '--format', 'json');
    expect(JSON.parse(stdout)).toMatchObject({ next: 'v2.0.0.0', preview: '2.0.0.0-pr.42.1' });
  });

  test.each([
    [['--pull-request', '42'], 'Add --preview'],
    [['--preview', '--pull-request', '042'], 'is not a number'],
    [['--preview', '--base', 'main'], 'only for the preview of a pull request'],
  ])('refuses %j', async (args, message) => {
    expect(await next(Repo.released(SCHOOL), ...args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});
