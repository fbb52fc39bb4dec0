import { describe, expect, test } from 'vitest';
import type { FakeGitHub, GitHubEvent } from '../support/github/fake-github.js';
import { run } from '../support/github/run-action.js';
import { NO_FAULTS } from '../support/github/server.js';
import { change, model, OVERWRITE, project, PROJECT, rulesOf, school } from './school.js';

const release = (github: FakeGitHub, event: GitHubEvent, inputs = {}, env = {}) =>
  run(github, event, { release: true, ...inputs }, env);
const releases = (github: FakeGitHub) => github.releases.map(({ tag_name }) => tag_name);
const commitOf = (event: GitHubEvent) => event.payload.after;
/** A model version without its service: a warning on its pull request, an error for a release. */
const HALF_DONE = { 'School/Models/Students/V1/StudentV1.cs': model('StudentV1') };

function newTags(github: FakeGitHub) {
  return Object.fromEntries(Object.entries(github.repo.tags()).filter(([name]) => !name.endsWith('v1.0.0.0')));
}

/** Runs `rival` to its end just before the job's own tag request takes effect. */
function overtake(github: FakeGitHub, rival: GitHubEvent) {
  github.server.intercept = async ({ operation }) => {
    if (operation !== 'git/create-ref') return;
    github.server.intercept = NO_FAULTS;
    await release(github, rival);
  };
}

describe('versions in tags', () => {
  test('a re-run, even after a later release, gives the same outputs and writes nothing new', async () => {
    const github = await school();
    const push = github.merge(github.openPull(change.service(), { title: 'Add courses' }));
    const first = await release(github, push);
    expect(first.outputs).toMatchObject({
      'current-version': 'v1.0.0.0',
      'next-version': 'v1.1.0.0',
      released: 'true',
    });
    expect(github.releases).toMatchObject([{ make_latest: 'true', body: expect.stringContaining('Add courses') }]);
    await release(github, github.push(change.build()));

    const again = await release(github, push);

    expect(again.outputs.packages).toBe(first.outputs.packages);
    expect(again.writes).toEqual(['checks/create']);
    expect(releases(github)).toEqual(['v1.1.0.0', 'v1.1.0.1']);
  });

  test('a tag without its release is completed, however it is spelled', async () => {
    const github = await school();
    const push = github.push(change.service());
    github.repo.tag('1.1');

    expect((await release(github, push)).outputs.released).toBe('true');
    expect([releases(github), Object.keys(newTags(github))]).toEqual([['1.1'], ['1.1']]);
  });

  test('a pull request, a topic branch and release: false release nothing', async () => {
    const github = await school();
    const pull = github.openPull(change.service());
    const runs = [
      await release(github, github.pullEvent(pull)),
      await release(github, github.pushEvent(pull.branch, pull.baseSha)),
      await run(github, github.merge(pull)),
    ];

    expect(runs.map(({ exitCode, outputs }) => [exitCode, outputs.released])).toEqual(Array(3).fill([0, 'false']));
    expect(newTags(github)).toEqual({});
  });

  test.each([
    ['release/1.x', ''],
    ['support-1', 'main, support-*'],
  ])('%s counts from its own history, skips a taken number and is not the latest', async (branch, globs) => {
    const github = await school();
    github.repo.setRef(`refs/heads/${branch}`, 'main');
    await release(github, github.push(change.fix()));
    await release(github, github.push(change.model()));

    const result = await release(github, github.push(change.fix('Old'), 'Backport', branch), {
      'release-branches': globs,
    });

    expect(rulesOf(result)).toEqual(['version-taken']);
    expect(github.releases.at(-1)).toMatchObject({ tag_name: 'v1.0.2.0', make_latest: 'false' });
  });

  test.each([
    ['model-overwritten', OVERWRITE],
    ['service-missing', HALF_DONE],
  ])('%s stops the release until its pull request is overridden', async (rule, files) => {
    const github = await school();
    const pull = github.openPull(files);
    const push = github.merge(pull);

    const refused = await release(github, push);
    expect([refused.exitCode, refused.outputs.released, newTags(github)]).toEqual([1, 'false', {}]);
    expect(rulesOf(refused)).toContain(rule);

    pull.labels = ['versioning: override'];
    expect((await release(github, push)).exitCode).toBe(0);
    expect(releases(github)).toEqual(['v2.0.0.0']);
  });

  test('each manual run is a new build, and its second attempt is the same one', async () => {
    const github = await school();
    const dispatch = async (GITHUB_RUN_ID: string, GITHUB_RUN_ATTEMPT: string) => {
      const { outputs } = await release(
        github,
        github.tipEvent('workflow_dispatch'),
        {},
        { GITHUB_RUN_ID, GITHUB_RUN_ATTEMPT },
      );
      return `${outputs['current-version']} ${outputs['next-version']}`;
    };

    expect([await dispatch('7', '1'), await dispatch('7', '2')]).toEqual(['v1.0.0.0 v1.0.0.1', 'v1.0.0.0 v1.0.0.1']);
    // The first attempt of run 8 ended before it tagged.
    expect(await dispatch('8', '2')).toBe('v1.0.0.1 v1.0.0.2');
    expect(releases(github)).toEqual(['v1.0.0.1', 'v1.0.0.2']);
  });

  test('a deployment tag that is a date neither blocks a release nor takes "latest" from it', async () => {
    const github = await school();
    github.repo.tag('2024.05.01');

    await release(github, github.push(change.fix()));

    expect(github.releases).toMatchObject([{ tag_name: 'v1.0.1.0', make_latest: 'true' }]);
  });

  test('current-version cannot take the numbers backwards', async () => {
    const github = await school();

    const { exitCode, log } = await release(github, github.push(change.fix()), { 'current-version': '0.5.0.0' });

    expect([exitCode, newTags(github)]).toEqual([2, {}]);
    expect(log).toContain('`v1.0.0.0` gives an older commit a higher number');
  });

  test('a token that cannot write contents is exit 2, with the permission to add', async () => {
    const github = await school();
    github.permissions.contents = 'read';

    const result = await release(github, github.push(change.fix()));

    expect(result).toMatchObject({ exitCode: 2, outputs: { released: 'false', conclusion: 'failure' } });
    expect(result.log).toContain('contents: write');
  });

  test("an app's token releases, and the outputs serve the same workflow", async () => {
    const github = await school();
    github.login = 'my-app[bot]';

    const { outputs } = await release(github, github.push(change.model()));

    expect(outputs).toMatchObject({ released: 'true', 'next-version-number': '2.0.0.0' });
  });
});

describe('a declared version', () => {
  test('is released when it changes, and work in progress before that passes', async () => {
    const github = await school('project');
    expect(await release(github, github.push(HALF_DONE))).toMatchObject({
      exitCode: 0,
      outputs: { released: 'false' },
    });
    github.push({ [Object.keys(HALF_DONE)[0]]: null, ...change.service() });
    const push = github.merge(github.openPull({ [PROJECT]: project('1.1.0.0') }));

    expect((await release(github, push)).outputs.released).toBe('true');
    expect(newTags(github)).toEqual({ 'v1.1.0.0': commitOf(push) });
  });

  test('is not released as a pre-release, but when that becomes final', async () => {
    const github = await school('project');
    const beta = await release(github, github.push({ ...change.model(), [PROJECT]: project('2.0.0-beta') }));
    expect([beta.exitCode, beta.outputs.released]).toEqual([0, 'false']);
    const final = github.push({ [PROJECT]: project('2.0.0') });

    await release(github, final);

    expect(newTags(github)).toEqual({ 'v2.0.0.0': commitOf(final) });
  });

  test('is refused when wrong, even with fail-on: never, unless its pull request was overridden', async () => {
    const github = await school('project');
    const pull = github.openPull({ ...change.model(), [PROJECT]: project('1.1.0.0') });
    const push = github.merge(pull, 'squash');

    expect((await release(github, push)).exitCode).toBe(1);
    expect((await release(github, push, { 'fail-on': 'never' })).log).toContain('Nothing was released');
    expect(newTags(github)).toEqual({});

    pull.labels = ['versioning: override'];
    await release(github, push);
    expect(releases(github)).toEqual(['v1.1.0.0']);
  });

  test('never moves a tag that has its number', async () => {
    const github = await school('project');
    const elsewhere = github.repo.commit('other', change.build(), 'Unrelated history');
    github.repo.tag('v1.1.0.0', elsewhere);
    const files = { ...change.service(), [PROJECT]: project('1.1.0.0') };

    const { exitCode, log } = await release(
      github,
      github.merge(github.openPull(files, { labels: ['versioning: override'] })),
    );

    expect([exitCode, newTags(github), releases(github)]).toEqual([2, { 'v1.1.0.0': elsewhere }, []]);
    expect(log).toContain('names another commit');
    // The name of an immutable release's tag cannot be used again.
    expect(log).not.toContain('delete');
  });

  test('still gets its tag when a later version was released first', async () => {
    const github = await school('project');
    const older = github.push({ ...change.service(), [PROJECT]: project('1.1.0.0') });
    const newer = github.push({ ...change.model(), [PROJECT]: project('2.0.0.0') });

    for (const push of [newer, older]) await release(github, push);

    expect(newTags(github)).toEqual({ 'v1.1.0.0': commitOf(older), 'v2.0.0.0': commitOf(newer) });
    expect(github.releases.map(({ make_latest }) => make_latest)).toEqual(['true', 'false']);
  });

  test('is ignored with version-source: tags', async () => {
    const github = await school('tag', {
      [PROJECT]: project('0.1.0'),
      '.github/standard-versioning.yml': 'version-source: tags\n',
    });
    await release(github, github.push(change.fix()));
    expect(releases(github)).toEqual(['v1.0.1.0']);
  });
});

describe('racing merges', () => {
  async function race(older = change.fix('A'), newer = change.fix('B')) {
    const github = await school();
    return { github, a: github.push(older), b: github.push(newer) };
  }

  test.each(['before it starts', 'as it tags'])('the older job steps back when the newer one ends %s', async (when) => {
    const { github, a, b } = await race();
    if (when === 'as it tags') overtake(github, b);
    else await release(github, b);

    expect(await release(github, a)).toMatchObject({ exitCode: 0, outputs: { released: 'false' } });
    expect([newTags(github), releases(github)]).toEqual([{ 'v1.0.1.0': commitOf(b) }, ['v1.0.1.0']]);
  });

  test('the newer job counts on when the older one takes its number', async () => {
    const { github, a, b } = await race();
    overtake(github, a);

    expect((await release(github, b)).outputs).toMatchObject({
      'current-version': 'v1.0.1.0',
      'next-version': 'v1.0.2.0',
    });
    expect(newTags(github)).toEqual({ 'v1.0.1.0': commitOf(a), 'v1.0.2.0': commitOf(b) });
  });

  test.each(['older', 'newer'])('after a revert, the %s job withdraws a tag that came out of order', async (late) => {
    const { github, a, b } = await race(change.model(), { [Object.keys(change.model())[0]]: null });
    overtake(github, late === 'older' ? b : a);

    const { writes } = await release(github, late === 'older' ? a : b, { 'fail-on': 'never' });

    expect(writes).toContain('git/delete-ref');
    const expected =
      late === 'older' ? { 'v1.0.0.1': commitOf(b) } : { 'v2.0.0.0': commitOf(a), 'v3.0.0.0': commitOf(b) };
    expect([newTags(github), releases(github)]).toEqual([expected, Object.keys(expected)]);
  });

  test('four jobs at once number the commits in their order', async () => {
    const github = await school();
    const pushes = [change.fix('A'), change.fix('B'), change.service(), change.fix('D')].map((files) =>
      github.push(files),
    );

    const results = await Promise.all(pushes.map((push) => release(github, push)));

    expect(results.map(({ exitCode }) => exitCode)).toEqual([0, 0, 0, 0]);
    const order = Object.values(newTags(github)).map((commit) => pushes.map(commitOf).indexOf(commit));
    expect(order).toEqual([...new Set(order)].sort());
    expect(order.at(-1)).toBe(3);
    expect(releases(github).sort()).toEqual(Object.keys(newTags(github)));
  });
});
