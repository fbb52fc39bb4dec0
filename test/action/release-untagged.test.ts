import { expect, test } from 'vitest';
import { run } from '../support/github/run-action.js';
import { BAD_GATEWAY, NO_FAULTS } from '../support/github/server.js';
import { change, project, PROJECT, school } from './school.js';

const ON = { release: true, 'check-run': false };

/** The job for the merge of a release lacked `contents: write`, which has been added since. */
async function afterFailedRelease(version = '1.1.0.0') {
  const github = await school('project');
  github.permissions.contents = 'read';
  const push = github.merge(github.openPull({ ...change.service(), [PROJECT]: project(version) }));
  expect((await run(github, push, ON)).exitCode).not.toBe(0);
  github.permissions.contents = 'write';
  const byHand = (env = {}) => run(github, github.tipEvent('workflow_dispatch'), ON, env);
  return { github, declaredAt: push.payload.after, byHand };
}

test('a push and a scheduled run report it, and a manual run releases the commit that declared it', async () => {
  const { github, declaredAt, byHand } = await afterFailedRelease();

  for (const event of [github.push(change.model()), github.tipEvent('schedule')]) {
    expect(await run(github, event, ON)).toMatchObject({
      exitCode: 0,
      writes: [],
      annotations: [{ severity: 'warning', message: expect.stringMatching(/v1\.1\.0\.0.*has no tag.*by hand/) }],
    });
  }

  expect(await byHand()).toMatchObject({
    exitCode: 0,
    annotations: [],
    outputs: { released: 'true', 'next-version-number': '1.1.0.0', 'release-commit': declaredAt },
  });
  expect([github.repo.tags(), github.releases.length]).toEqual([{ 'v1.1.0.0': declaredAt }, 1]);
  expect(await byHand()).toMatchObject({ writes: [], annotations: [], outputs: { released: 'false' } });
});

test('the second attempt of the manual run makes the release that the first left out', async () => {
  const { github, byHand } = await afterFailedRelease();
  github.push(change.fix());
  github.server.intercept = ({ operation }) => (operation === 'repos/create-release' ? BAD_GATEWAY : undefined);
  expect((await byHand()).exitCode).toBe(2);
  github.server.intercept = NO_FAULTS;

  expect((await byHand({ GITHUB_RUN_ATTEMPT: '2' })).outputs.released).toBe('true');
  expect(github.releases).toMatchObject([{ tag_name: 'v1.1.0.0' }]);
});

test('a manual run does not release a version that the review refused', async () => {
  const { github, byHand } = await afterFailedRelease('1.0.0.1');
  expect([(await byHand()).exitCode, github.repo.tags()]).toEqual([1, {}]);
});

test('the version that a project has had from the start is no failed release', async () => {
  const github = await school('project');
  github.push(change.service());
  expect(await run(github, github.tipEvent('workflow_dispatch'), ON)).toMatchObject({ writes: [], annotations: [] });
});

test('a pull request is told of it, where earlier releases have tags', async () => {
  const github = await school('tag', { [PROJECT]: project('1.0.0.0') });
  github.push({ ...change.service(), [PROJECT]: project('1.1.0.0') });
  await run(github, github.pullEvent(github.openPull(change.fix())));
  expect(github.comments[0].body).toContain('Its release may have failed');
});
