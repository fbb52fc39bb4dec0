import { describe, expect, test } from 'vitest';
import { canFollow } from '../../src/release/branches.js';
import type { Report } from '../../src/report/report.js';
import { parseVersion } from '../../src/version/version.js';
import { EMAIL, ID, model, PROJECT, project, service, withVersion } from '../support/csharp.js';
import { errorsOf } from '../support/review.js';
import { History, METHODS } from './history-builder.js';

const FEES = 'School/Services/FeeService.cs';
const fees = (rate: number, fine = 0) =>
  service(FEES, [`public int Rate() => ${rate};`, '', '', '', `public int Fine() => ${fine};`]);
const card = (...members: string[]) => model('School/Models/Card.cs', [ID, ...members]);
const declares = (version: string) => ({ [PROJECT]: withVersion(version) });
const DOCS = { 'README.md': 'Read me' };

/** v1.0.0.0 on `main`, and a `develop` that starts there. */
function released(files = { [PROJECT]: project() }) {
  return new History({ ...files, ...fees(0) }).tag('v1.0.0.0', 'main').branch('develop', 'main');
}

/** "last next kind errors…" */
function outcome(report: Report) {
  const { change, release } = report.packages[0];
  return [release.current, release.next, change, ...errorsOf(report)].join(' ');
}

async function propose(git: History, base: string, files: object, title = 'Change') {
  return outcome(
    await git
      .branch('pr', base)
      .commit('pr', { ...files })
      .check('pr', base, { title }),
  );
}

describe('a tag that the base cannot reach', () => {
  test.each(METHODS)('is the last release when `develop` was promoted by %s', async (method) => {
    const git = released().pull('develop', 'DATA: Card', card(), 'squash');
    git.merge('develop', 'main', 'Ship', method).tag('v2.0.0.0', 'main');
    expect(await propose(git, 'develop', card(EMAIL))).toBe('v2.0.0.0 v3.0.0.0 model model-overwritten');
  });

  test('does not make a change of what only its own branch has', async () => {
    const git = released().commit('main', card()).branch('release/2', 'main');
    git.commit('release/2', { ...fees(1), ...model('School/Models/Late.cs') }).tag('v2.0.0.0', 'release/2');
    expect(await propose(git, 'main', DOCS)).toBe('v2.0.0.0 v2.0.0.1 build');
  });

  test('is found behind many that do not count', async () => {
    const git = released().branch('side', 'main');
    for (let major = 2; major < 8; major++) git.commit('side', { [`${major}.md`]: '' }).tag(`v${major}.0.0.0`, 'side');
    expect(await git.commit('main', DOCS).next('main')).toBe('v1.0.0.0 v1.0.0.1');
  });

  test('only takes its number while it is a hotfix that is not merged back', async () => {
    const git = released().pull('main', 'FIX: Rate', fees(1)).tag('v1.0.1.0', 'main').commit('develop', DOCS);
    expect(await propose(git, 'develop', fees(0, 1), 'FIX: Fine')).toBe('v1.0.0.0 v1.0.2.0 fix');
  });

  test('is left out when it came later, and an old pull request is reviewed again', async () => {
    const git = released().commit('main', DOCS);
    const base = git.id('main');
    git.pull('main', 'Rate', fees(1), 'squash').tag('v1.1.0.0', 'main');
    const head = git.id('main');
    git.commit('main', card()).tag('v2.0.0.0', 'main');
    expect(outcome(await git.check(head, base))).toBe('v1.0.0.0 v1.1.0.0 service service-overwritten');
  });
});

describe('a maintenance branch', () => {
  const maintained = (name: string) =>
    released().commit('main', DOCS).branch(name, 'main').commit('main', card()).tag('v2.0.0.0', 'main');

  test('counts only its own tags, though it was cut after its release', async () => {
    expect(await propose(maintained('release/1.x'), 'release/1.x', fees(1), 'FIX: Rate')).toBe('v1.0.0.0 v1.0.1.0 fix');
  });

  test('needs no special name once it has a tag', async () => {
    const git = maintained('legacy').commit('legacy', fees(1)).tag('v1.0.1.0', 'legacy');
    expect(await git.next('legacy')).toBe('v1.0.1.0 v1.0.1.1');
  });

  test.each([
    ['Backport #4 to 1.x', 'v1.0.0.0 v1.0.1.0 fix'],
    ['Change the rate', 'v1.0.0.0 v1.1.0.0 service service-overwritten'],
  ])('takes a copied fix under the title "%s"', async (title, expected) => {
    const git = maintained('1.x').branch('pr', '1.x').commit('pr', fees(1), 'FIX: Rate (#4)');
    expect(outcome(await git.check('pr', '1.x', { title }))).toBe(expected);
  });

  test('is merged forward without blame, and its fix is still to be released on `main`', async () => {
    const git = maintained('release/1').pull('release/1', 'FIX: Rate', fees(1)).tag('v1.0.1.0', 'release/1');
    expect(outcome(await git.check('release/1', 'main'))).toBe('v2.0.0.0 v2.0.1.0 build');
    expect(await git.merge('release/1', 'main', 'Forward').next('main')).toBe('v2.0.0.0 v2.0.1.0');
  });

  test.each([
    ['develop', '9.0', true],
    ['release/2', '1.4', true],
    ['release/2', '2.0', true],
    ['release/1.x', '1.1', false],
    ['releases/v1.2', '1.3', false],
    ['release/api-1.2', '2.0', false],
    ['release/sprint-4', '7.0', true],
    ['support/legacy', '1.0', false],
    ['2.3-stable', '2.4', false],
  ])('whether %s can follow %s of another branch', (branch, version, expected) =>
    expect(canFollow(branch, parseVersion(version)!)).toBe(expected),
  );
});

describe('merging a release back', () => {
  const hotfixed = () =>
    released(declares('1.0.0.0'))
      .pull('main', 'Urgent', { ...fees(1), ...declares('1.0.1.0') })
      .tag('v1.0.1.0', 'main');

  test('introduces nothing, even when `develop` has not moved', async () => {
    expect(outcome(await hotfixed().check('main', 'develop'))).toBe('v1.0.1.0 v1.0.1.1 build');
  });

  test('answers for what it adds to the release', async () => {
    const git = hotfixed().commit('develop', card()).branch('sync', 'main').commit('sync', fees(1, 1));
    const report = await git.check('sync', 'develop');
    expect(outcome(report)).toBe('v1.0.1.0 v2.0.0.0 service service-overwritten');
    expect(report.findings[0].problem).toMatch(/^(?!.*Rate).*Fine/);
  });

  test('may copy the commits', async () => {
    const git = hotfixed().commit('develop', card());
    expect(await propose(git, 'develop', { ...fees(1), ...declares('1.0.1.0') })).toBe('v1.0.1.0 v2.0.0.0 build');
  });

  test('without tags, leaves the newer work of `develop` unreleased', async () => {
    const git = new History({ ...declares('1.0.0.0'), ...fees(0) }).branch('develop', 'main');
    git.branch('hotfix/rate', 'main').commit('hotfix/rate', { ...fees(1), ...declares('1.0.1.0') }, 'FIX: Rate');
    git.commit('develop', card());
    expect(errorsOf(await git.check('hotfix/rate', 'develop'))).toEqual([]);
    expect(await git.merge('hotfix/rate', 'develop', 'Sync').next('develop')).toBe('v1.0.1.0 v2.0.0.0');
  });
});

describe('promoting `develop`', () => {
  test.each(METHODS)('by %s keeps a declared fix, before and after', async (method) => {
    const git = released().pull('develop', 'FIX: Rate', fees(1), method).pull('develop', 'Docs', DOCS, method);
    expect(outcome(await git.check('develop', 'main'))).toBe('v1.0.0.0 v1.0.1.0 fix');
    expect(await git.merge('develop', 'main', 'Ship', method).next('main')).toBe('v1.0.0.0 v1.0.1.0');
  });

  test('does not let one fix excuse another pull request', async () => {
    const git = released().pull('develop', 'FIX: Rate', fees(1)).pull('develop', 'Fine', fees(1, 1));
    const report = await git.check('develop', 'main');
    expect(outcome(report)).toBe('v1.0.0.0 v1.1.0.0 service service-overwritten');
    expect(report.findings[0].problem).toMatch(/^(?!.*Rate).*Fine/);
  });

  test('does not let a fix excuse an edit made in the merge itself', async () => {
    const git = released()
      .pull('develop', 'FIX: Rate', fees(1))
      .merge('develop', 'main', 'Ship', 'merge', [], fees(1, 1));
    expect(await git.next('main')).toBe('v1.0.0.0 v1.1.0.0');
  });

  test('keeps labels, and does not count them again after a squash', async () => {
    const git = released().pull('develop', 'Rate', fees(1), 'squash', ['versioning: fix', 'versioning: model']);
    const promote = async () => outcome(await git.check('develop', 'main', { lookUpPullRequests: git.lookUp }));
    expect(await promote()).toBe('v1.0.0.0 v2.0.0.0 model');
    git.merge('develop', 'main', 'Ship', 'squash').tag('v2.0.0.0', 'main').pull('develop', 'Docs', DOCS, 'squash');
    expect(await promote()).toBe('v2.0.0.0 v2.0.0.1 build');
  });
});

describe('two pull requests that declare one number', () => {
  const raced = () => {
    const git = released(declares('1.0.0.0'));
    git.branch('second', 'main').commit('second', fees(1)).commit('second', declares('1.0.1.0'));
    return git.pull('main', 'FIX: Settings', { 'School/appsettings.json': '{}', ...declares('1.0.1.0') });
  };
  const mismatch = async (git: History) => (await git.check('second', 'main', { title: 'FIX: Rate' })).findings;

  test('the second is told, whether or not the first has its tag yet', async () => {
    const told = [{ rule: 'version-mismatch', severity: 'error', remedy: 'Declare `1.0.2.0`.' }];
    expect(await mismatch(raced())).toMatchObject(told);
    expect(await mismatch(raced().tag('v1.0.1.0', 'main'))).toMatchObject(told);
  });

  test('it is still warned after it has merged the base', async () => {
    expect(await mismatch(raced().merge('main', 'second', 'Update'))).toMatchObject([{ severity: 'warning' }]);
  });

  test('it passes once it takes the next number, or none', async () => {
    expect(await mismatch(raced().commit('second', declares('1.0.2.0')))).toEqual([]);
    expect(await mismatch(raced().commit('second', declares('1.0.0.0')))).toEqual([]);
  });
});

test('a conflict beside the version line is not taken for a change of the version', async () => {
  const git = released(declares('1.0.0.0')).branch('pr', 'main');
  git.commit('pr', { [PROJECT]: withVersion('1.0.0.0').replace('net8.0', 'netstandard2.0') });
  git.commit('main', declares('1.0.0.1')).tag('v1.0.0.1', 'main');
  expect(outcome(await git.check('pr', 'main'))).toBe('v1.0.0.1 v1.0.1.0 fix');
});
