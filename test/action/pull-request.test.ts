import { describe, expect, test } from 'vitest';
import type { FakeGitHub } from '../support/github/fake-github.js';
import { run } from '../support/github/run-action.js';
import { BAD_GATEWAY, NO_FAULTS } from '../support/github/server.js';
import type { Pull } from '../support/github/state.js';
import { BODY_EDIT, change, model, OVERWRITE, rulesOf, school, STUDENT } from './school.js';

/** Does something to the pull request once the run has first read it. */
function midRun(github: FakeGitHub, act: () => void) {
  github.server.intercept = ({ operation }) => {
    if (operation !== 'git/hello') return;
    github.server.intercept = NO_FAULTS;
    act();
  };
}

describe('what is reviewed', () => {
  test('the highest of 250 tags is found', async () => {
    const github = await school();
    const creates = Array.from({ length: 250 }, (_, index) => `create refs/tags/v1.${index + 1}.0.0 refs/heads/main\n`);
    github.repo.git(['update-ref', '--stdin'], creates.join(''));

    const { outputs } = await run(github, github.pullEvent(github.openPull(change.service())));

    expect(outputs).toMatchObject({ 'current-version': 'v1.250.0.0', 'next-version': 'v1.251.0.0' });
  });

  test('a shallow checkout changes nothing, and is not changed', async () => {
    const github = await school();
    const event = github.pullEvent(github.openPull(change.service()));
    const workspace = `${github.folder}/checkout`;
    github.repo.git(['clone', '--depth=1', '--no-tags', '--branch=topic-1', `file://${github.repo.folder}`, workspace]);

    const { outputs } = await run(github, event, {}, { GITHUB_WORKSPACE: workspace, GIT_DIR: `${workspace}/.git` });

    expect(outputs['next-version']).toBe('v1.1.0.0');
    expect(github.repo.lines(['-C', workspace, 'log', '--all', '--oneline'])).toHaveLength(1);
  });

  test("the base is the branch's tip, not the event's stale base.sha", async () => {
    const github = await school();
    const event = github.pullEvent(github.openPull(change.build()));
    github.push(change.model());
    github.repo.tag('v2.0.0.0');

    expect((await run(github, event)).outputs).toMatchObject({ 'change-type': 'build', 'next-version': 'v2.0.0.1' });
  });

  test('a re-run sees a label that its event lacks', async () => {
    const github = await school();
    const pull = github.openPull(OVERWRITE);
    const event = github.pullEvent(pull);
    pull.labels = ['versioning: override'];

    expect(await run(github, event)).toMatchObject({
      exitCode: 0,
      outputs: { conclusion: 'success', 'error-count': '1' },
    });
  });

  test('the lower pull request of a stack keeps its declaration', async () => {
    const github = await school();
    const lower = github.openPull(BODY_EDIT, { labels: ['versioning: fix'] });
    const upper = github.openPull(change.build(), { base: lower.branch });

    const { exitCode, outputs } = await run(github, github.pullEvent(upper));

    expect({ exitCode, ...outputs }).toMatchObject({ exitCode: 0, 'change-type': 'build', 'next-version': 'v1.0.1.0' });
  });

  test('config-file is read from the base, and current-version replaces the number', async () => {
    const github = await school('tag', { 'ci/versioning.yml': 'rules:\n  model-overwritten: warning\n' });
    const event = github.pullEvent(
      github.openPull({ ...OVERWRITE, 'ci/versioning.yml': 'rules:\n  model-overwritten: off\n' }),
    );
    const inputs = { 'config-file': './ci/versioning.yml', 'current-version': '4.2.0.0' };

    expect(await run(github, event, inputs)).toMatchObject({ exitCode: 0, outputs: { 'next-version': 'v5.0.0.0' } });
    expect((await run(github, event, { ...inputs, 'fail-on': 'warning' })).exitCode).toBe(1);
  });

  test('a fork is reviewed under pull_request_target', async () => {
    const github = await school();
    const event = github.pullEvent(github.openPull(OVERWRITE, { owner: 'visitor' }), 'pull_request_target');

    expect(rulesOf(await run(github, event))).toEqual(['model-overwritten']);
    expect(github.comments).toHaveLength(1);
  });
});

describe('runs that overlap', () => {
  const repair = (github: FakeGitHub, pull: Pull) => github.pushTo(pull, { [STUDENT]: model('Student') });

  test.each(['before', 'during'])('a commit pushed %s the run keeps it out of the conversation', async (when) => {
    const github = await school();
    const pull = github.openPull(OVERWRITE);
    const event = github.pullEvent(pull);
    if (when === 'before') repair(github, pull);
    else midRun(github, () => repair(github, pull));

    expect(await run(github, event, { 'apply-label': true })).toMatchObject({ exitCode: 1, writes: ['checks/create'] });
    expect(github.checkRuns[0].head_sha).toBe(event.payload.pull_request.head.sha);
  });

  test('a title edited during the run counts', async () => {
    const github = await school();
    const pull = github.openPull(BODY_EDIT);
    midRun(github, () => (pull.title = 'FIX: Count right'));

    expect(await run(github, github.pullEvent(pull))).toMatchObject({ exitCode: 0, outputs: { 'change-type': 'fix' } });
  });

  test('a base changed during the run counts', async () => {
    const github = await school();
    const lower = github.openPull(change.model());
    const upper = github.openPull(change.build(), { base: lower.branch });
    midRun(github, () => (upper.base = 'main'));

    expect((await run(github, github.pullEvent(upper))).outputs['change-type']).toBe('model');
  });

  test('a run after the merge gives the same verdict and leaves the comment', async () => {
    const github = await school();
    const pull = github.openPull(change.model());
    const event = github.pullEvent(pull);
    github.merge(pull);

    expect(await run(github, event)).toMatchObject({ outputs: { 'change-type': 'model' }, writes: ['checks/create'] });
  });
});

describe('delivery', () => {
  test('on-findings creates nothing for a clean run, and edits a failure that is fixed', async () => {
    const github = await school();
    const pull = github.openPull(change.build());
    const review = () => run(github, github.pullEvent(pull), { comment: 'on-findings' });
    await review();
    expect(github.comments).toEqual([]);

    github.pushTo(pull, OVERWRITE);
    await review();
    expect(github.comments[0].body).toContain('model-overwritten');

    github.pushTo(pull, { [STUDENT]: model('Student') });
    await review();
    expect(github.comments).toHaveLength(1);
    expect(github.comments[0].body).not.toContain('model-overwritten');
  });

  test('with every channel off, nothing is written', async () => {
    const github = await school();
    const inputs = { comment: 'never', suggestions: false, 'check-run': false };

    expect(await run(github, github.pullEvent(github.openPull(OVERWRITE)), inputs)).toMatchObject({
      exitCode: 1,
      writes: [],
    });
  });

  test('apply-label keeps one change label, and no run is swayed by it', async () => {
    const github = await school();
    const pull = github.openPull(BODY_EDIT, { labels: ['help wanted', 'change: fix'] });

    expect((await run(github, github.pullEvent(pull), { 'apply-label': true })).exitCode).toBe(1);
    expect(pull.labels).toEqual(['help wanted', 'change: service']);
  });

  test.each(['visitor', 'acme'])('a read-only token gives the whole verdict (branch in %s)', async (owner) => {
    const github = await school();
    github.permissions = { contents: 'read', 'pull-requests': 'read' };
    const bad = await run(github, github.pullEvent(github.openPull(OVERWRITE, { owner })));
    const good = await run(github, github.pullEvent(github.openPull(change.model(), { owner })));

    expect([bad.exitCode, good.exitCode, good.outputs['next-version']]).toEqual([1, 0, 'v2.0.0.0']);
    expect(bad.annotations[0]).toMatchObject({ severity: 'error', file: STUDENT, title: 'model-overwritten' });
    expect(bad.summary).toContain('model-overwritten');
    expect(good.annotations).toEqual([]);
    // No permission helps a fork's run.
    const [forFork, forBranch] = [/`workflow_run`.*workflows\.md#forks/g, /pull-requests: write.*checks: write/g];
    const [advice, other] = owner === 'visitor' ? [forFork, forBranch] : [forBranch, forFork];
    for (const text of [good.log, good.summary])
      expect([text.match(advice)?.length, text.match(other)]).toEqual([1, null]);
  });

  test('a token that reads only contents uses the event and the commit messages, and says so', async () => {
    const github = await school();
    github.merge(github.openPull(change.fix()));
    github.permissions = { contents: 'read' };

    const result = await run(github, github.pullEvent(github.openPull(BODY_EDIT, { title: 'FIX: Count right' })));

    expect(result).toMatchObject({ exitCode: 0, outputs: { 'next-version': 'v1.0.1.0' } });
    expect(result.summary).toContain('pull-requests: read');
  });

  test('writes that keep failing warn, and fall back to the summary and the log', async () => {
    const github = await school();
    github.server.intercept = ({ operation }) => (operation.includes('create') ? BAD_GATEWAY : undefined);

    const { exitCode, annotations, summary } = await run(github, github.pullEvent(github.openPull(OVERWRITE)));

    expect(exitCode).toBe(1);
    expect(annotations).toContainEqual({
      severity: 'warning',
      message: expect.stringContaining('Could not post the comment'),
    });
    expect(annotations).toContainEqual(expect.objectContaining({ severity: 'error', file: STUDENT }));
    expect(summary).toContain('model-overwritten');
  });

  test('the check run has one name, and the job carries the verdict without it', async () => {
    const github = await school();
    const event = github.pullEvent(github.openPull(OVERWRITE));
    for (const GITHUB_WORKFLOW of ['Build', 'Versioning']) await run(github, event, {}, { GITHUB_WORKFLOW });

    expect(github.checkRuns.map(({ name }) => name)).toEqual(['Standard versioning', 'Standard versioning']);
    expect((await run(github, event, { 'check-run': false })).exitCode).toBe(1);
  });

  test('a path makes no link, tag or mention in a comment', async () => {
    const path = 'School/Models/C# (x) @acme <img src=x> [a](b)/Élève.cs';
    const github = await school('tag', { [path]: model('Élève') });

    await run(github, github.pullEvent(github.openPull({ [path]: model('Élève', 'Name') })));

    expect(github.checkRuns[0].annotations).toMatchObject([{ path }]);
    expect(github.comments[0].body).toContain('/C%23%20%28x%29%20%40acme%20%3Cimg');
    for (const { body } of [...github.comments, ...github.reviewComments]) {
      expect(body.replace(/`[^`]*`/g, '')).not.toMatch(/@acme|<img|\[a\]\(b\)/);
    }
  });
});

test('the clone without contents has the version behind a link, and never asks for the commit of a submodule', async () => {
  const github = await school('tag', {
    'eng/common.props': '<Project><PropertyGroup><Version>3.0.0.0</Version></PropertyGroup></Project>',
  });
  github.repo.commit('main', {
    'Directory.Build.props': { link: 'eng/common.props' },
    'School/Wax': { submodule: 'a'.repeat(40) },
  });

  const { outputs } = await run(
    github,
    github.pullEvent(github.openPull({ 'School/Wax': { submodule: 'b'.repeat(40) } })),
  );

  expect(outputs).toMatchObject({ 'current-version': 'v3.0.0.0', 'next-version': 'v3.0.1.0' });
});
