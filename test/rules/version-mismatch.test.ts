import { expect, test } from 'vitest';
import {
  ADD,
  CONFIG,
  EMAIL,
  ID,
  model,
  PROJECT,
  project,
  SCHOOL,
  service,
  withVersion,
  STUDENT,
  STUDENT_SERVICE,
} from '../support/csharp.js';
import { MemoryRepo } from '../support/memory-repo.js';
import { Repo } from '../support/repo.js';
import { check, errorsOf, findingsOf } from '../support/review.js';
import { repoFor, ruleTests, type Example } from '../support/rules.js';

const { fires, silent, suggests } = ruleTests('version-mismatch');

const before = { [PROJECT]: withVersion('1.2.3.4') };
const CARD = model('School/Models/Cards/Card.cs');

fires(
  'a minor bump after a model change',
  { released: before, merged: CARD, change: { [PROJECT]: withVersion('1.3.0.0') } },
  '`2.0.0.0`',
  { path: PROJECT, line: 4 },
);
fires('a bump that is too high', { released: before, change: { [PROJECT]: withVersion('2.0.0.0') } }, '`1.2.3.5`');
fires(
  'a release title without a bump',
  { released: before, merged: CARD, change: { 'README.md': '' }, title: 'RELEASES: v2' },
  '`2.0.0.0`',
);
fires('a release label without a bump', { released: before, change: {}, labels: ['release'] }, '`1.2.3.5`');
fires(
  'no bump under require-version-bump',
  { released: { ...before, [CONFIG]: 'require-version-bump: true' }, change: CARD },
  '`2.0.0.0`',
);
silent('the required version', { released: before, merged: CARD, change: { [PROJECT]: withVersion('2.0.0.0') } });
silent('the required value in three parts', {
  released: before,
  merged: CARD,
  change: { [PROJECT]: withVersion('2.0.0') },
});
silent('a pre-release of the required version', {
  released: before,
  merged: CARD,
  change: { [PROJECT]: withVersion('2.0.0-rc1') },
});
silent('no release', { released: before, change: CARD });
silent('docs under require-version-bump', {
  released: { ...before, [CONFIG]: 'require-version-bump: true' },
  change: { 'README.md': '' },
});
silent('a release title where only tags hold versions', { change: CARD, title: 'RELEASES: Cards' });
silent('the correction of an untagged wrong version', {
  released: before,
  merged: { [PROJECT]: withVersion('2.0.0.0') },
  change: { [PROJECT]: withVersion('1.2.3.5') },
});
silent('another try at a version that never got its tag', {
  released: before,
  merged: { ...CARD, [PROJECT]: withVersion('2.0.0.0') },
  change: {},
  title: 'RELEASES: v2',
});
suggests(
  'the version',
  { released: before, merged: CARD, change: { [PROJECT]: withVersion('1.3.0') } },
  '    <Version>2.0.0.0</Version>',
);
suggests(
  'the property behind the version',
  { released: before, change: { [PROJECT]: project('<V>7.0.0.0</V><Version>$(V)</Version>') } },
  '    <V>1.2.3.5</V><Version>$(V)</Version>',
);

test('a wrong version that was tagged is final', async () => {
  const repo = Repo.released({ ...SCHOOL, ...before }).commit({ [PROJECT]: withVersion('2.0.0.0') });
  repo.git('tag', 'v2.0.0.0');
  expect(errorsOf(await check(repo.write({ [PROJECT]: withVersion('1.2.3.5') })))).toEqual(['version-mismatch']);
});

test('without tags, a release title cannot release the declared version again', async () => {
  const repo = new Repo().commit({ ...SCHOOL, [PROJECT]: withVersion('1.0.0.0') }).commit(CARD);
  expect(errorsOf(await check(repo, { title: 'RELEASES: Cards' }))).toEqual(['version-mismatch']);
});

silent('a stale version that catches up with the tag', {
  released: { [PROJECT]: withVersion('1.0.0') },
  change: before,
});
silent('a new tool with a low version of its own', { change: { 'Tool/Tool.csproj': withVersion('0.1.0') } });

test('two untagged wrong versions can be corrected from the last tag', async () => {
  const repo = Repo.released({ ...SCHOOL, ...before })
    .commit({ [PROJECT]: withVersion('2.0.0.0') })
    .commit({ [PROJECT]: withVersion('3.0.0.0') });
  expect(errorsOf(await check(repo.write({ [PROJECT]: withVersion('1.2.3.5') })))).toEqual([]);
});

test("the tag that the release's own merge got later does not make its version stale", async () => {
  const repo = Repo.released({ ...SCHOOL, ...before }).commit({ ...CARD, [PROJECT]: withVersion('2.0.0.0') });
  repo.merged('RELEASES: v2', { 'README.md': '' }).git('tag', 'v2.0.0.0');
  expect(errorsOf(await check(repo, { base: 'HEAD^1', head: 'HEAD^2', title: 'RELEASES: v2' }))).toEqual([]);
});

const declares = (version: string) => ({ [PROJECT]: withVersion(version) });
const BODY = service(STUDENT_SERVICE, [ADD.replace('return age', 'return 1')]);
const under = (config: string) => ({ ...before, [CONFIG]: config });
const warning = { severity: 'warning' };

silent('a pre-release that looks ahead', { released: before, change: declares('1.3.0.0-preview') });
silent('a release title about the last release', {
  released: before,
  change: {},
  title: 'RELEASES: Notes for 1.2.3.4',
});
silent('a declared fix of something that is not code', {
  released: before,
  change: declares('1.2.4.0'),
  title: 'FIX: Icon',
});
silent('three parts under the preset aspnet', {
  released: under('preset: aspnet'),
  merged: CARD,
  change: declares('1.3.0'),
});
fires(
  'four parts under the preset aspnet',
  { released: under('preset: aspnet'), merged: CARD, change: declares('1.3.0.0') },
  '`2.0.0.0`',
  { severity: 'error' },
);
fires(
  'under the preset gradual',
  { released: under('preset: gradual'), merged: CARD, change: declares('1.3.0.0') },
  '`2.0.0.0`',
  warning,
);
fires(
  'a pre-release that is too low',
  { released: before, merged: CARD, change: declares('1.3.0.0-rc1') },
  '`2.0.0.0-rc1`',
  warning,
);
fires(
  'a declared fix released as a service change',
  { released: before, change: { ...BODY, ...declares('1.3.0.0') }, title: 'FIX: Age' },
  '`1.2.4.0`',
  warning,
);
fires(
  'a version that the tags left behind',
  { released: declares('1.0.0'), change: {}, title: 'RELEASES: Next' },
  '`1.2.3.5`',
  warning,
);

test.each([
  ['staying at 0.x after a model change', CARD, '0.4.0.0', 'warning'],
  ['going to 1.0.0.0 without one', {}, '1.0.0.0', 'warning'],
  ['hiding a service change at 0.x', BODY, '0.3.1.0', 'error'],
])('before v1: %s', async (_, merged, version, severity) => {
  const repo = MemoryRepo.released({ ...SCHOOL, ...declares('0.3.0.0') }, 'v0.3.0.0').commit(merged);
  const { findings } = await check(repo.write(declares(version)));
  expect(findings).toMatchObject([
    { severity, alternatives: expect.arrayContaining([expect.stringContaining('before-v1')]) },
  ]);
});

test.each<[string, Example, Partial<Example>]>([
  [
    'add the label `versioning: model`',
    { released: before, change: declares('2.0.0.0') },
    { labels: ['versioning: model'] },
  ],
  [
    'add the label `versioning: fix`',
    { released: before, change: declares('1.2.4.0') },
    { labels: ['versioning: fix'] },
  ],
  [
    'declare `1.3.0.0` and add the label `versioning: service`',
    { released: before, change: declares('1.7.0.0') },
    { change: declares('1.3.0.0'), labels: ['versioning: service'] },
  ],
  [
    'to each pull request since v1.2.3.4',
    { released: before, change: { ...BODY, ...declares('1.2.4.0') } },
    { labels: ['versioning: fix'] },
  ],
  [
    '`additive-model-changes: service`',
    { released: before, merged: model(STUDENT, [ID, EMAIL.replace('string', 'string?')]), change: declares('1.3.0.0') },
    { released: under('additive-model-changes: service') },
  ],
  [
    'take `RELEASES:` out of the title',
    { released: before, change: CARD, title: 'RELEASES: Cards' },
    { title: 'DATA: Cards' },
  ],
  [
    '`version-source: tags`',
    { released: declares('1.0.0'), change: {}, title: 'RELEASES: Next' },
    { released: { ...declares('1.0.0'), [CONFIG]: 'version-source: tags' } },
  ],
])('the choice "%s" leaves no finding', async (choice, example, following) => {
  const [finding] = findingsOf(await check(repoFor(example), example), 'version-mismatch');
  expect(finding.alternatives?.join()).toContain(choice);
  const followed = { ...example, ...following };
  expect((await check(repoFor(followed), followed)).findings).toEqual([]);
});

test.each([
  ['a removed member', model(STUDENT, [EMAIL]), '1.3.0.0'],
  ['a new method', service(STUDENT_SERVICE, [ADD, 'public void Go() { }']), '1.2.4.0'],
])('no choice lowers the number after %s', async (_, merged, version) => {
  expect((await check(repoFor({ released: before, merged, change: declares(version) }))).findings).toMatchObject([
    { alternatives: [] },
  ]);
});

test.each([
  ['internal', '<IsPackable>true</IsPackable>', 'warning'],
  ['public', '<IsPackable>true</IsPackable>', 'error'],
  ['internal', '<OutputType>Exe</OutputType>', 'error'],
])('a service release with a new %s model, in a project with %s: %s', async (access, property, severity) => {
  const projectAt = (version: string) => ({ [PROJECT]: project(`${property}<Version>${version}</Version>`) });
  const merged = { 'School/Models/Card.cs': `namespace School.Models; ${access} class Card { ${ID} }` };
  const { findings } = await check(repoFor({ released: projectAt('1.2.3.4'), merged, change: projectAt('1.3.0.0') }));
  expect(findings).toMatchObject([{ rule: 'version-mismatch', severity }]);
});

fires(
  'in projects that are released together',
  {
    released: { ...before, 'Web/Web.csproj': withVersion('1.2.3.4') },
    change: { ...declares('2.0.0.0'), 'Web/Web.csproj': withVersion('2.0.0.0') },
  },
  'in `School/School.csproj` and `Web/Web.csproj`',
);
