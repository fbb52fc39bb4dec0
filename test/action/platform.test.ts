import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import type { FakeGitHub } from '../support/github/fake-github.js';
import { NOT_FOUND } from '../support/github/rest/replies.js';
import { run } from '../support/github/run-action.js';
import { BAD_GATEWAY } from '../support/github/server.js';
import { BODY_EDIT, change, OVERWRITE, project, PROJECT, rulesOf, school } from './school.js';

const COMMIT_PULLS = 'repos/list-pull-requests-associated-with-commit';

test.each([
  ['tools/versioning', 'v1.4.0', 'tools/versioning/blob/v1.4.0'],
  ['tools/versioning', 'try/a#b', 'tools/versioning/blob/try/a%23b'],
  ['', '', 'org/standard-versioning-action/blob/v1'],
])('links lead to the copy of the action that runs: %j at %j', async (repository, ref, place) => {
  const github = await school();
  const env = { GITHUB_ACTION_REPOSITORY: repository, GITHUB_ACTION_REF: ref };

  const { summary, outputs } = await run(github, github.pullEvent(github.openPull(OVERWRITE)), {}, env);

  const files = ['report-path', 'sarif-path'].map((name) => readFileSync(outputs[name], 'utf8'));
  for (const text of [summary, github.comments[0].body, github.reviewComments[0].body, ...files]) {
    expect(text).toContain(`https://github.com/${place}/docs/rules/model-overwritten.md`);
    if (repository) expect(text).not.toContain('github.com/org/');
  }
});

describe('two runs at once', () => {
  const TWO_FINDINGS = { ...OVERWRITE, [PROJECT]: project('1.1.0.0') };

  /** Lets neither run write until both have found no comments. */
  function inStep(github: FakeGitHub) {
    const waiting = new Map<string, () => void>();
    github.server.intercept = ({ operation }) => {
      if (operation !== 'pulls/create-review' && operation !== 'issues/create-comment') return;
      return waiting.has(operation) ? waiting.get(operation)!() : new Promise((go) => waiting.set(operation, go));
    };
  }

  test('leave one comment and one set of inline comments', async () => {
    const github = await school('project');
    const event = github.pullEvent(github.openPull(TWO_FINDINGS));
    inStep(github);

    const runs = await Promise.all([run(github, event), run(github, event)]);

    expect(runs.map(({ log }) => log).join()).not.toContain('warning:');
    expect([github.comments.length, github.reviewComments.length]).toEqual([1, 2]);
    expect(github.reviews.map(({ body }) => body.includes('2 new findings'))).toEqual([true, false]);
  });

  test('a later run deletes the copies that are left, except one with a reply', async () => {
    const github = await school('project');
    const event = github.pullEvent(github.openPull(TWO_FINDINGS));
    await run(github, event);
    const originals = [...github.reviewComments];
    const [answered, unanswered] = originals.map((comment) => ({ ...comment, id: github.nextId() }));
    const reply = { id: github.nextId(), pull: 1, in_reply_to_id: answered.id, body: 'Why?', user: { login: 'a' } };
    github.reviewComments.push(answered, unanswered, reply);

    await run(github, event);

    expect(github.reviewComments).toEqual([...originals, answered, reply]);
  });
});

describe('a GraphQL query that times out', () => {
  /** The pending release is a fix only by the label of the oldest of 30 merged changes. */
  async function longHistory(commitsPerQuery: number) {
    const github = await school();
    const pull = github.openPull(BODY_EDIT, { labels: ['versioning: fix'] });
    github.merge(pull, 'rebase');
    for (let index = 1; index < 30; index++) github.push(change.fix(`Site${index}`));
    github.settings.commitsPerQuery = commitsPerQuery;
    return { github, event: github.tipEvent('schedule') };
  }

  test.each([
    ['is split', 10, false],
    ['gives way to REST', 0, true],
  ])('%s', async (_, commitsPerQuery, usesRest) => {
    const { github, event } = await longHistory(commitsPerQuery);

    const { exitCode, outputs, calls, requests } = await run(github, event);

    expect([exitCode, outputs['next-version'], calls.includes(COMMIT_PULLS)]).toEqual([0, 'v1.0.1.0', usesRest]);
    expect(requests.filter(({ body }) => body?.query?.includes('c29:'))).toHaveLength(1);
  });

  test.each([NOT_FOUND, BAD_GATEWAY])('is exit 2 when REST answers $status too', async (reply) => {
    const { github, event } = await longHistory(0);
    github.server.intercept = ({ operation }) => (operation === COMMIT_PULLS ? reply : undefined);

    expect(await run(github, event)).toMatchObject({ exitCode: 2, writes: [] });
  });
});

test.each(['GraphQL', 'REST'])("%s: another repository's pull request declares nothing here", async (api) => {
  const github = await school();
  const pull = github.openPull(OVERWRITE, { labels: ['versioning: override'], repository: 'visitor/school' });
  const before = github.repo.tip('main')!;
  Object.assign(pull, { state: 'closed', landed: [pull.head] });
  github.repo.setRef('refs/heads/main', pull.head);
  github.server.intercept = ({ operation }) => (api === 'REST' && operation === 'graphql' ? NOT_FOUND : undefined);

  expect((await run(github, github.pushEvent('main', before))).exitCode).toBe(1);
});

describe('object formats', () => {
  test('a SHA-256 repository is reviewed and released', async () => {
    const github = await school('tag', {}, 'sha256');
    const bad = await run(github, github.pullEvent(github.openPull(OVERWRITE)));
    expect([rulesOf(bad), github.reviewComments.length]).toEqual([['model-overwritten'], 1]);

    const push = github.merge(github.openPull(change.service()));
    expect((await run(github, push, { release: true })).outputs.released).toBe('true');
    expect(github.repo.tags()['v1.1.0.0']).toMatch(/^\w{64}$/);

    const first = await run(github, github.pushEvent('main', '0'.repeat(64)));
    expect([first.exitCode, first.report.notes]).toEqual([0, []]);
  });

  test("a SHA-1 repository is reviewed when git's default is SHA-256", async () => {
    const github = await school();
    const event = github.pullEvent(github.openPull(OVERWRITE));

    expect((await run(github, event, {}, { GIT_DEFAULT_HASH: 'sha256' })).exitCode).toBe(1);
  });
});

test('a retired API version says to update the action, and blames no permission', async () => {
  const github = await school();
  github.settings.apiVersionRetired = true;

  const pull = await run(github, github.pullEvent(github.openPull(change.build())));
  const push = await run(github, github.push(change.build()));

  expect([pull.exitCode, push.exitCode]).toEqual([2, 0]);
  for (const { log } of [pull, push]) {
    expect(log).toContain('Update the action');
    expect(log).not.toMatch(/permission|: write/);
  }
});

test('a label that cannot be created names `issues: write`, which then creates it', async () => {
  const github = await school();
  github.settings.labels = [];
  const pull = github.openPull(change.service());
  const review = () => run(github, github.pullEvent(pull), { 'apply-label': true });

  const { exitCode, summary } = await review();
  expect([exitCode, summary.includes('`issues: write`'), summary.includes('pull-requests')]).toEqual([0, true, false]);

  github.permissions.issues = 'write';
  await review();
  expect(pull.labels).toEqual(['change: service']);
});

test("a Dependabot branch gets its comment when the workflow's permissions allow it", async () => {
  const github = await school();
  const event = github.pullEvent(github.openPull(change.fix(), { branch: 'dependabot/nuget/Serilog-4.0.0' }));

  await run(github, event, {}, { GITHUB_ACTOR: 'dependabot[bot]' });

  expect(github.comments).toHaveLength(1);
});

describe('releasing', () => {
  test('a tag gets its release after the workflow files have changed', async () => {
    const github = await school();
    const push = github.push(change.service());
    github.push({ '.github/workflows/build.yml': 'on: push\n' });

    expect((await run(github, push, { release: true })).outputs.released).toBe('true');
    expect(github.repo.tags()['v1.1.0.0']).toBe(push.payload.after);
  });

  test.each<[string, (github: FakeGitHub) => unknown]>([
    ['ruleset', (github) => (github.settings.protectedRefs = /^refs\/tags\//)],
    ['immutable release', (github) => github.settings.usedTags.push('v1.1.0.0')],
  ])('a tag that is refused with 422 names the %s', async (cause, refuse) => {
    const github = await school();
    refuse(github);

    const { exitCode, log } = await run(github, github.push(change.service()), { release: true });

    expect([exitCode, github.releases]).toEqual([2, []]);
    expect(log).toContain(cause);
    expect(log).toContain('GitHub App');
    expect(log).not.toContain('Run the job again');
  });

  test('the advice for a used tag name leads to a release', async () => {
    const github = await school();
    github.settings.usedTags.push('v1.1.0.0');
    const push = github.push(change.service());

    const { log } = await run(github, push, { release: true });
    const [, version] = /"current-version" to (v[\d.]+\d)/.exec(log)!;

    const { outputs } = await run(github, push, { release: true, 'current-version': version });
    expect(outputs).toMatchObject({ released: 'true', 'next-version': 'v1.2.0.0' });
  });
});
