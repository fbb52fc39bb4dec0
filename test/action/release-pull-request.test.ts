import { describe, expect, test } from 'vitest';
import { FakeGitHub, type GitHubEvent } from '../support/github/fake-github.js';
import type { Files } from '../support/github/hosted-repo.js';
import { run } from '../support/github/run-action.js';
import { NO_FAULTS } from '../support/github/server.js';
import { change, model, project, PROJECT, school } from './school.js';

const ON = { release: true, 'release-pull-request': true, 'check-run': false };
const BRANCH = 'standard-versioning/release/main';

function botOn(github: FakeGitHub) {
  const handle = (event: GitHubEvent) => run(github, event, ON);
  const open = () => github.pulls.filter(({ state }) => state === 'open');
  return { github, handle, open, push: (files: Files, title?: string) => handle(github.push(files, title)) };
}

/** A service change is waiting, and has its release pull request. */
async function proposed(released: Files = {}) {
  const bot = botOn(await school('project', released));
  const event = bot.github.push(change.service(), 'Add courses');
  return { ...bot, event, first: await bot.handle(event), pull: bot.github.pulls[0] };
}

test('it sets the declared version and nothing else, passes its check, and a re-run writes nothing', async () => {
  const { github, pull, first, handle, event } = await proposed();

  expect(first).toMatchObject({ exitCode: 0, outputs: { released: 'false', 'release-pull-request': '1' } });
  expect(pull).toMatchObject({
    title: 'RELEASES: v1.1.0.0',
    branch: BRANCH,
    body: expect.stringContaining('Add courses'),
  });
  expect(github.repo.lines(['diff', '--name-only', 'main', pull.head])).toEqual([PROJECT]);
  expect(github.repo.read(pull.head, PROJECT)).toBe(project('1.1.0.0'));
  expect((await run(github, github.pullEvent(pull))).report).toMatchObject({ conclusion: 'success', findings: [] });
  expect(await handle(event)).toMatchObject({ writes: [], outputs: { 'release-pull-request': '1' } });
});

test('the description follows each change, and the branch moves only when its edit would differ', async () => {
  const { github, pull, push, open } = await proposed();
  pull.body = `Read this first.\n${pull.body}\nAnd this.`.replaceAll('\n', '\r\n');

  expect((await push(change.fix(), 'Tune the site')).writes).toEqual(['pulls/update']);
  expect(pull.body).toMatch(/^Read this first[^]*Tune the site[^]*And this\.$/);

  await push(change.model());
  expect(open()).toMatchObject([{ number: 1, title: 'RELEASES: v2.0.0.0' }]);

  const retargeted = (version: string) => project(version).replace('net8.0', 'net9.0');
  await push({ [PROJECT]: retargeted('1.0.0.0') });
  expect(github.repo.read(pull.head, PROJECT)).toBe(retargeted('2.0.0.0'));
  expect(github.repo.lines(['rev-list', `main..${pull.head}`])).toHaveLength(1);
});

test.each(['merge', 'squash', 'rebase'] as const)(
  'a %s releases, and the next change reuses the branch',
  async (method) => {
    const { github, pull, handle, push, open } = await proposed();
    github.push(change.fix());
    github.pushTo(pull, change.build('changelog'));
    const merged = github.merge(pull, method, { keepBranch: true });

    expect((await handle(merged)).outputs).toMatchObject({ released: 'true', 'release-pull-request': '' });
    expect([github.repo.tags(), open()]).toEqual([{ 'v1.1.0.0': merged.payload.after }, []]);

    await push(change.fix('Next'));
    expect(open()).toMatchObject([{ title: 'RELEASES: v1.1.1.0', branch: BRANCH }]);
  },
);

describe("a person's commit is never overwritten", () => {
  test.each(['added', 'amended'])('when it is %s', async (how) => {
    const { github, pull, push } = await proposed();
    const message = github.repo.git(['log', '-1', '--format=%B', pull.head]);
    if (how === 'amended') github.repo.setRef(`refs/heads/${BRANCH}`, 'main');
    github.pushTo(pull, { [PROJECT]: project('1.1.0.0'), ...change.build('changelog') }, message);
    const theirs = pull.head;

    expect((await push(change.fix(), 'Tune the site')).writes).toEqual(['pulls/update']);
    const { exitCode, writes, annotations } = await push(change.model());

    expect([exitCode, writes, github.repo.tip(BRANCH), pull.title]).toEqual([0, [], theirs, 'RELEASES: v1.1.0.0']);
    expect(annotations).toMatchObject([{ severity: 'warning', message: expect.stringContaining('v2.0.0.0') }]);
  });

  test('when it arrives while the new commit is being made', async () => {
    const { github, pull, push } = await proposed();
    let theirs = '';
    github.server.intercept = ({ operation }) => {
      if (operation === 'git/create-commit') theirs = github.repo.commit(BRANCH, change.build('changelog'));
    };

    await push(change.model());

    expect([github.repo.tip(BRANCH), pull.title]).toEqual([theirs, 'RELEASES: v1.1.0.0']);
  });
});

test('it closes when the change is reverted', async () => {
  const { push, open } = await proposed();

  await push({ [Object.keys(change.service())[0]]: null });
  expect(open()).toEqual([]);

  await push(change.service());
  expect(open()).toHaveLength(1);
});

test('one that a person closed stays closed until the next change', async () => {
  const { pull, handle, event, push, open } = await proposed();
  pull.state = 'closed';

  expect((await handle(event)).writes).toEqual([]);
  await push(change.fix());
  expect(open()).toMatchObject([{ number: 2 }]);
});

test.each(['git/create-ref', 'pulls/create'])(
  'a run that is overtaken at %s leaves the newest content',
  async (name) => {
    const { github, push, open } = botOn(await school('project'));
    github.server.intercept = async ({ operation }) => {
      if (operation !== name) return;
      github.server.intercept = NO_FAULTS;
      await push(change.model());
    };

    expect((await push(change.service())).exitCode).toBe(0);

    expect(open()).toMatchObject([{ title: 'RELEASES: v2.0.0.0' }]);
    expect(github.repo.read(open()[0].head, PROJECT)).toBe(project('2.0.0.0'));
  },
);

test("a fork's branch of the same name is not taken for it, and a merged title suppresses nothing in it", async () => {
  const { github, push } = botOn(await school('project'));
  const theirs = github.openPull(change.build(), { owner: 'visitor', branch: BRANCH, body: 'Mine' });

  await push(change.service(), 'standard-versioning-ignore version-removed School/: no reason');

  expect(theirs.body).toBe('Mine');
  expect(github.pulls[1].body).toContain('no reason');
  expect(github.pulls[1].body).not.toContain('standard-versioning-ignore');
});

test('each package has its own, and merging one releases only that package', async () => {
  const { github, push, handle, open } = botOn(await FakeGitHub.start());
  const names = ['Api', 'Web Client', 'Tools'];
  const folder = (name: string) => name.replace(' ', '');
  const packages = names.map((name) => `  - { name: ${name}, path: ${folder(name)}, tag-prefix: ${folder(name)}-v }\n`);
  github.repo.commit('main', {
    '.github/standard-versioning.yml': `packages:\n${packages.join('')}`,
    ...Object.fromEntries(names.map(folder).map((name) => [`${name}/${name}.csproj`, project('1.0.0.0')])),
  });

  const { outputs } = await push({ 'Api/appsettings.json': '{}', 'WebClient/Models/Card.cs': model('Card') });
  expect(open().map(({ title }) => title)).toEqual(['RELEASES: Api v1.0.1.0', 'RELEASES: Web Client v2.0.0.0']);
  expect(JSON.parse(outputs.packages).map((each: any) => each['release-pull-request'])).toEqual(['1', '2', '']);
  expect((await run(github, github.pullEvent(open()[0]))).exitCode).toBe(0);

  await handle(github.merge(open()[0], 'squash'));
  expect([Object.keys(github.repo.tags()), open()]).toMatchObject([['Api-v1.0.1.0'], [{ number: 2 }]]);
});

test('it sets the version in every project that declares it, also with version-mismatch off', async () => {
  const other = 'Library/Library.csproj';
  const config = { '.github/standard-versioning.yml': 'rules:\n  version-mismatch: off\n' };
  const { github, pull } = await proposed({ ...config, [other]: project('1.0.0.0') });

  for (const path of [PROJECT, other]) expect(github.repo.read(pull.head, path)).toBe(project('1.1.0.0'));
});

test('a maintenance branch has its own, and a topic branch has none', async () => {
  const { github, handle, open } = await proposed();
  for (const branch of ['release/1.0', 'topic']) {
    github.repo.setRef(`refs/heads/${branch}`, github.repo.git(['rev-parse', 'main^']).trim());
    await handle(github.push(change.fix(), 'Backport', branch));
  }

  expect(open()).toMatchObject([{ base: 'main' }, { base: 'release/1.0', title: 'RELEASES: v1.0.1.0' }]);
});

test.each<[string, string | undefined, Files]>([
  ['tags need no release pull request', undefined, change.service()],
  ['Nothing that ships has changed', '1.0.0.0', change.build()],
  ['is a pre-release', '1.1.0-beta', change.service()],
  ['a person must set it to v1.1.0.0', '1.0.0.$(Revision)', change.service()],
])('none is opened: %s', async (message, version, files) => {
  const withRevision = project(version).replace('<PropertyGroup>', '$&<Revision>0</Revision>');
  const github = await school('tag', { [PROJECT]: withRevision });

  const { exitCode, writes, summary } = await run(github, github.push(files), { ...ON, release: false });

  expect([exitCode, writes]).toEqual([0, []]);
  expect(summary).toContain(message);
});

test.each<[string, (github: FakeGitHub) => unknown]>([
  ['Allow GitHub Actions to create', (github) => (github.settings.actionsMayOpenPulls = false)],
  ['"contents: write" and "pull-requests: write"', (github) => (github.permissions['pull-requests'] = 'read')],
  ['out of the rulesets', (github) => (github.settings.protectedRefs = /^refs\/heads/)],
])('a refusal is exit 2 and says: %s', async (message, refuse) => {
  const { github, push } = botOn(await school('project'));
  refuse(github);

  expect(await push(change.service())).toMatchObject({ exitCode: 2, log: expect.stringContaining(message) });
});

test('the first release replaces the version that the project was set up with', async () => {
  const { github, push, open } = botOn(await FakeGitHub.start());
  github.repo.commit('main', { [PROJECT]: project('0.0.1') });

  await push(change.model());

  expect(github.repo.read(open()[0].head, PROJECT)).toBe(project('1.0.0.0'));
});

test('a version.json keeps its three numbers, and one of two needs no pull request for a fix', async () => {
  const json = (version: string) => `{ "version": "${version}" }`;
  const three = botOn(await school('tag', { 'version.json': json('1.0.0') }));
  await three.push(change.fix());
  expect(three.github.repo.read(three.open()[0].head, 'version.json')).toBe(json('1.0.1'));

  const two = botOn(await school('tag', { 'version.json': json('1.0') }));
  expect(await two.push(change.fix())).toMatchObject({ writes: [], summary: expect.stringContaining('git height') });
});
