import { describe, expect, test } from 'vitest';
import { FakeGitHub, NO_COMMIT } from '../support/github/fake-github.js';
import { METADATA, run } from '../support/github/run-action.js';
import { BAD_GATEWAY } from '../support/github/server.js';
import type { Pull } from '../support/github/state.js';
import { BODY_EDIT, change, OVERWRITE, project, PROJECT, rulesOf, school } from './school.js';

const METHODS = ['merge', 'squash', 'rebase'] as const;

describe('workflow_run', () => {
  function runOf(pull: Pull, event = 'pull_request') {
    const head_repository = { full_name: `${pull.owner}/school` };
    const workflow_run = { event, head_sha: pull.head, head_branch: pull.branch, head_repository, pull_requests: [] };
    return { name: 'workflow_run', payload: { workflow_run } };
  }

  test("finds a fork's pull request, and reviews it afresh", async () => {
    const github = await school();
    github.openPull(change.build(), { owner: 'other', branch: 'patch-1' });
    const pull = github.openPull(OVERWRITE, { owner: 'visitor', branch: 'patch-1' });

    expect(rulesOf(await run(github, runOf(pull)))).toEqual(['model-overwritten']);
    expect(github.comments).toMatchObject([{ pull: pull.number }]);
    expect(github.checkRuns).toMatchObject([{ head_sha: pull.head }]);
  });

  test('skips an outdated head, and a run that was not for a pull request', async () => {
    const github = await school();
    const pull = github.openPull(OVERWRITE, { owner: 'visitor' });
    const outdated = runOf(pull);
    github.pushTo(pull, change.build());

    for (const event of [outdated, runOf(pull, 'push')]) {
      expect(await run(github, event)).toMatchObject({ exitCode: 0, outputs: { conclusion: 'skipped' }, writes: [] });
    }
  });
});

describe.each(METHODS)('a merge queue that uses %s', (method) => {
  test('reports on the head of the group, with no comment and no release', async () => {
    const github = await school();
    const event = github.enqueue(github.openPull(OVERWRITE), method);

    expect(await run(github, event, { release: true })).toMatchObject({ exitCode: 1, writes: ['checks/create'] });
    expect(github.checkRuns[0].head_sha).toBe(event.payload.merge_group.head_sha);
  });

  test('carries the override, for its own entry only', async () => {
    const github = await school();
    const first = github.enqueue(github.openPull(OVERWRITE, { labels: ['versioning: override'] }), method);
    const second = github.enqueue(github.openPull(BODY_EDIT), method, first);

    expect((await run(github, first)).exitCode).toBe(0);
    const behind = await run(github, second);
    expect([behind.exitCode, ...rulesOf(behind)]).toEqual([1, 'service-overwritten']);
  });

  test('carries a declared fix, also to the entries behind it', async () => {
    const github = await school();
    const fix = github.openPull(BODY_EDIT, { labels: ['versioning: fix'] });
    github.pushTo(fix, change.build('second-commit'));
    const first = github.enqueue(fix, method);
    const second = github.enqueue(github.openPull(change.build()), method, first);

    for (const event of [first, second]) {
      expect(await run(github, event)).toMatchObject({ exitCode: 0, outputs: { 'next-version': 'v1.0.1.0' } });
    }
  });
});

describe('push', () => {
  test('a first push is all new', async () => {
    const github = await FakeGitHub.start();
    github.push({ [PROJECT]: project(), ...change.model() });
    github.push(change.build());

    const { outputs } = await run(github, github.pushEvent('main', NO_COMMIT));

    expect(outputs).toMatchObject({
      'change-type': 'model',
      'current-version': 'v0.0.0.0',
      'next-version': 'v1.0.0.0',
    });
  });

  test('a first push that brings its tags counts on from them', async () => {
    const github = await school();
    github.push(change.service());

    expect((await run(github, github.pushEvent('main', NO_COMMIT))).outputs['next-version']).toBe('v1.1.0.0');
  });

  test('a new branch is compared with where it left the default branch', async () => {
    const github = await school();
    github.repo.commit('topic', change.service(), 'First', 'main');
    github.repo.commit('topic', change.build());
    github.push(change.model());

    expect((await run(github, github.pushEvent('topic', NO_COMMIT))).outputs['change-type']).toBe('service');
  });

  test.each([
    ['kept', 'service'],
    ['gone', 'build'],
  ])('a force push whose old tip is %s', async (fate, kind) => {
    const github = await school();
    const dropped = github.push(change.model()).payload.after;
    github.repo.setRef('refs/heads/main', 'v1.0.0.0');
    github.push(change.service());
    github.push(change.build());

    const { outputs, summary } = await run(
      github,
      github.pushEvent('main', fate === 'kept' ? dropped : '1'.repeat(40)),
    );

    expect(outputs).toMatchObject({ 'change-type': kind, 'next-version': 'v1.1.0.0' });
    expect(summary.includes('is gone')).toBe(fate === 'gone');
  });

  test('a deleted branch is skipped, and a tag is reviewed but not released', async () => {
    const github = await school();
    const { payload } = github.push(change.service());
    const push = (fields: object) =>
      run(github, { name: 'push', payload: { ...payload, ...fields } }, { release: true });

    expect((await push({ after: NO_COMMIT, deleted: true })).outputs.conclusion).toBe('skipped');
    expect((await push({ ref: 'refs/tags/x', before: NO_COMMIT })).outputs).toMatchObject({
      'change-type': 'service',
      released: 'false',
    });
  });

  test('a merge that GitHub has not yet associated keeps its labels; a made-up number gets none', async () => {
    const github = await school();
    const merged = github.merge(github.openPull(OVERWRITE, { labels: ['versioning: override'] }), 'squash');
    const claimed = github.push(BODY_EDIT, 'Change things (#1)');
    const nothing = { status: 200, body: { data: { repository: { c0: null, c1: null } } } };
    github.server.intercept = ({ operation }) => (operation === 'graphql' ? nothing : undefined);

    expect([(await run(github, merged)).exitCode, (await run(github, claimed)).exitCode]).toEqual([0, 1]);
  });
});

test.each(['workflow_dispatch', 'schedule'] as const)(
  '%s: build + 1 when unchanged, else the pending kind',
  async (name) => {
    const github = await school();
    expect((await run(github, github.tipEvent(name))).outputs['next-version']).toBe('v1.0.0.1');

    github.merge(github.openPull(BODY_EDIT, { labels: ['versioning: fix'] }), 'rebase');
    expect((await run(github, github.tipEvent(name))).outputs['next-version']).toBe('v1.0.1.0');
  },
);

describe('could not decide', () => {
  type Spoil = (github: FakeGitHub, event: any, inputs: any, env: any) => unknown;
  const failing =
    (...names: string[]): Spoil =>
    (github) =>
      (github.server.intercept = ({ operation }) => (names.includes(operation) ? BAD_GATEWAY : undefined));

  test.each<[string, Spoil]>([
    ['The event "issues" has nothing to review', (_, event) => (event.name = 'issues')],
    ['no valid pull request', (_, event) => (event.payload = {})],
    ['no valid head commit', (_, event) => (event.payload.pull_request.head.sha = '--upload-pack=x')],
    ['no valid branch', (github) => (github.pulls[1].base = 'main:refs/tags/v9.0.0.0')],
    ['is no longer in', (github) => (github.pulls[1].base = 'deleted')],
    ['"release" is `yes`', (_, __, inputs) => (inputs.release = 'yes')],
    ['"current-version" is `latest`', (_, __, inputs) => (inputs['current-version'] = 'latest')],
    ['"github-token" is empty', (_, __, inputs) => (inputs['github-token'] = '')],
    ['Check the input "github-token"', (_, __, inputs) => (inputs['github-token'] = 'ghs_expiredToken')],
    ['missing.yml', (_, __, inputs) => (inputs['config-file'] = 'missing.yml')],
    ['GITHUB_API_URL is not set', (_, __, ___, env) => (env.GITHUB_API_URL = '')],
    ['Check RUNNER_TEMP', (github, _, __, env) => (env.RUNNER_TEMP = `${github.folder}/missing`)],
    ['contents: read', (github) => (github.permissions = {})],
    ['Could not read pull request #2', failing('pulls/get')],
    ['Could not read the merged pull requests', failing('graphql', 'repos/list-pull-requests-associated-with-commit')],
    ['could not fetch', failing('git/upload-pack')],
  ])('%s', async (message, spoil) => {
    const github = await school();
    github.merge(github.openPull(BODY_EDIT, { labels: ['versioning: fix'] }));
    const [event, inputs, env] = [github.pullEvent(github.openPull(change.build())), {}, {}];
    spoil(github, event, inputs, env);

    const { exitCode, annotations, outputs, writes, summary } = await run(github, event, inputs, env);

    expect({ exitCode, writes }).toEqual({ exitCode: 2, writes: [] });
    expect(annotations).toMatchObject([{ severity: 'error', message: expect.stringContaining(message) }]);
    expect(summary).toContain('could not finish');
    expect(Object.keys(outputs)).toEqual(Object.keys(METADATA.outputs));
    expect(outputs).toMatchObject({ 'next-version': '', conclusion: 'failure', released: 'false' });
  });
});
