import { describe, expect, test } from 'vitest';
import { CONFIG, EMAIL, ID, model, PROJECT, SCHOOL, service, withVersion, STUDENT } from '../support/csharp.js';
import { MemoryRepo } from '../support/memory-repo.js';
import { check, errorsOf, rulesOf, type Options } from '../support/review.js';
import { History } from './history-builder.js';

const CARD = model('School/Models/Card.cs');
const CARDS = service('School/Services/CardService.cs');
const declares = (version: string, path = PROJECT) => ({ [path]: withVersion(version) });
const released = (version = '1.0.0.0') => new History({ ...SCHOOL, ...declares(version) }).tag(`v${version}`, 'main');

/** "last next rules…" */
async function propose(git: History, files: object, options: Options = {}) {
  const report = await git
    .branch('pr', 'main')
    .commit('pr', { ...files })
    .check('pr', 'main', options);
  const { current, next } = report.packages[0].release;
  return [current, next, ...rulesOf(report)].join(' ');
}

describe('a declared version is not released', () => {
  test('while it has only pre-release tags', async () => {
    const git = released()
      .commit('main', { ...CARD, ...declares('2.0.0.0') })
      .tag('v2.0.0-rc.1', 'main');
    expect(await propose(git, model('School/Models/Card.cs', [EMAIL]))).toBe('v1.0.0.0 v2.0.0.0');
    expect(await git.tag('v2.0.0', 'main').next('main')).toBe('v2.0.0.0 v2.0.0.1');
  });

  test('while its release is tried again, and the second try is judged like the first', async () => {
    const tried = (version: string) => released().commit('main', { ...CARDS, ...declares(version) });
    expect(await propose(tried('1.1.0.0'), {}, { title: 'RELEASES: Again' })).toBe('v1.0.0.0 v1.1.0.0');
    expect(await propose(tried('1.0.0.1'), {}, { title: 'RELEASES: v1.0.0.1' })).toBe(
      'v1.0.0.0 v1.1.0.0 version-mismatch',
    );
  });

  test('but a title with the next number has only forgotten to declare it', async () => {
    const git = released()
      .commit('main', { ...CARDS, ...declares('1.1.0.0') })
      .commit('main', CARD);
    expect(await propose(git, {}, { title: 'RELEASES: v2.0' })).toBe('v1.1.0.0 v2.0.0.0 version-mismatch');
  });

  test('and the push of a second try asks for the tag', async () => {
    const git = released().commit('main', { ...CARDS, ...declares('1.1.0.0') });
    const base = git.id('main');
    const report = await git.pull('main', 'RELEASES: v1.1', { 'ci.yml': '' }).check('main', base, { mode: 'merged' });
    expect(report.packages[0].release).toMatchObject({ next: 'v1.1.0.0', declared: { changed: true } });
  });

  test('once it is reverted without having had a tag', async () => {
    const git = released().commit('main', CARDS).commit('main', declares('2.0.0.0'));
    expect(await propose(git, declares('1.0.0.0'), { title: 'Revert "RELEASES: v2"' })).toBe('v1.0.0.0 v1.1.0.0');
  });
});

describe('the version that a project was set up with', () => {
  const edit = (version: string, config = '', message = 'INFRA: Set up') =>
    check(
      new MemoryRepo()
        .commit({ ...SCHOOL, ...declares(version), [CONFIG]: config }, message)
        .write(model(STUDENT, [ID, EMAIL])),
    );

  test('is no release when it is 0.0.x, and the report says how to make it one', async () => {
    const report = await edit('0.0.1');
    expect([errorsOf(report), report.notes.join()]).toEqual([[], expect.stringContaining('`version-source: project`')]);
    expect(errorsOf(await edit('0.0.1', 'version-source: project'))).toEqual(['model-overwritten']);
    expect(errorsOf(await edit('0.0.1', '', 'RELEASES: First'))).toEqual(['model-overwritten']);
  });

  test('is a release otherwise, and a finding names the setting that says it was not', async () => {
    expect((await edit('1.0.0')).findings[0].alternatives?.join()).toContain('`version-source: tags`');
    expect(errorsOf(await edit('1.0.0', 'version-source: tags'))).toEqual([]);
  });
});

describe('of several declared versions', () => {
  const API = 'Api/Api.csproj';

  test("the one that follows the tags is the product's, and the others are not judged", async () => {
    const git = released().commit('main', declares('7.0.0.0', API)).tag('v1.0.1.0', 'main');
    git.commit('main', declares('1.0.1.0'));
    expect(await propose(git, declares('1.0.1.1'), { title: 'RELEASES: Next' })).toBe('v1.0.1.0 v1.0.1.1');
    expect(await propose(git, declares('1.5.0.0'))).toBe('v1.0.1.0 v1.0.1.1 version-mismatch');
    expect(await propose(git, declares('8.0.0.0', API))).toBe('v1.0.1.0 v1.0.1.1');
  });

  test('it stays so once it has moved past the last tag', async () => {
    const git = released().commit('main', declares('7.0.0.0', API)).commit('main', declares('1.1.0.0'));
    expect(await git.next('main')).toBe('v1.1.0.0 v1.1.0.1');
  });

  test('of projects that were released together, it is the main one, and the others must keep up', async () => {
    const WEB = 'School.Web/School.Web.csproj';
    const git = released().commit('main', { ...CARDS, ...declares('1.0.0.0', WEB) });
    expect(await propose(git, { ...declares('1.1.0.0'), ...declares('1.1.1.0', WEB) })).toBe(
      'v1.0.0.0 v1.1.0.0 version-mismatch',
    );
  });

  test('without tags, it is the only one that was ever changed', async () => {
    const git = new History({ ...SCHOOL, ...declares('1.0.0.0') }).commit('main', declares('7.0.0.0', API));
    expect(await git.commit('main', declares('1.1.0.0')).next('main')).toBe('v1.1.0.0 v1.1.0.1');
    await expect(git.commit('main', declares('8.0.0.0', API)).next('main')).rejects.toThrow('version-file');
  });
});

test.each([
  [['v1.2.3.4', '2024.05.01'], undefined, 'v1.2.3.4'],
  [['v1.2.3.4', 'v2024.5.1', '20240502.1'], undefined, 'v1.2.3.4'],
  [['2024.05.01'], '1.2.3.4', 'v1.2.3.4'],
  [['2024.05.01', '2024.06.01'], undefined, 'v2024.6.1.0'],
  [['v1.2.3.4', 'v2024.5.1'], '2024.5.1', 'v2024.5.1.0'],
  [['v1.2.3.4', 'v2024.1', 'v2024.2', 'v2024.3', 'v2024.4', 'v2024.5'], undefined, 'v2024.5.0.0'],
])('with the tags %j and the declared version %s, the last release is %s', async (tags, declared, current) => {
  const git = new History({ ...SCHOOL, ...(declared && declares(declared)) });
  for (const tag of tags) git.tag(tag, 'main');
  expect(await git.next('main')).toMatch(`${current} `);
});

test('history counts from the release that check counted from', async () => {
  const git = new History({ ...SCHOOL, ...declares('0.1.0.0') });
  for (const version of ['0.0.0.1', '0.0.0.2']) git.commit('main', declares(version)).tag(`v${version}`, 'main');
  expect((await git.releases('main')).at(-1)).toMatchObject({ previous: 'v0.0.0.1', required: 'v0.0.0.2' });
});

describe('before-v1: free', () => {
  const change = (version: string, config: string, files: object, options?: Options) =>
    check(
      MemoryRepo.released({ ...SCHOOL, ...declares(version), [CONFIG]: config }, `v${version}`).write({ ...files }),
      options,
    );
  const overwrite = model(STUDENT, [EMAIL]);

  test.each([
    ['0.3.0.0', '0.3.0.1', []],
    ['0.3.0.0', '0.9.0.0', []],
    ['0.3.0.0', '1.0.0.0', []],
    ['0.3.0.0', '1.1.0.0', ['version-mismatch']],
    ['0.3.0.0', '0.2.0.0', ['version-mismatch']],
    ['1.3.0.0', '2.0.0.0', ['model-overwritten']],
  ])('after %s, a changed model released as %s gives %j', async (last, next, rules) => {
    expect(rulesOf(await change(last, 'before-v1: free', { ...overwrite, ...declares(next) }))).toEqual(rules);
  });

  test('is not the default, and the finding names it', async () => {
    const { findings } = await change('0.3.0.0', '', overwrite);
    expect(findings).toMatchObject([{ rule: 'model-overwritten', severity: 'error' }]);
    expect(findings[0].alternatives?.join()).toContain('`before-v1: free`');
  });

  test('stays at 0.x until a label says otherwise', async () => {
    const next = async (labels: string[]) =>
      (await change('0.3.0.0', 'before-v1: free', overwrite, { labels })).packages[0].release.next;
    expect([await next([]), await next(['versioning: model'])]).toEqual(['v0.4.0.0', 'v1.0.0.0']);
  });
});
