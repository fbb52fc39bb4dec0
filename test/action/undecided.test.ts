import { expect, test } from 'vitest';
import { run } from '../support/github/run-action.js';
import { BAD_GATEWAY } from '../support/github/server.js';
import { OVERWRITE, school } from './school.js';

const OVERRIDE = 'versioning: override';
const BROKEN = { '.github/standard-versioning.yml': 'presets: gradual\n' };

test('the label passes a pull request that cannot be decided, and says so until it is taken off', async () => {
  const github = await school();
  const pull = github.openPull(OVERWRITE);
  await run(github, github.pullEvent(pull));
  const inline = github.reviewComments[0].body;
  github.pushTo(pull, BROKEN);
  expect(await run(github, github.pullEvent(pull))).toMatchObject({
    exitCode: 2,
    log: expect.stringContaining(OVERRIDE),
  });

  const passed = await run(github, github.label(pull, OVERRIDE), { 'apply-label': true });

  expect(passed).toMatchObject({
    exitCode: 0,
    outputs: { conclusion: 'success', 'next-version': '', packages: '[]' },
    report: { overridden: true },
    annotations: [{ severity: 'warning' }],
  });
  for (const text of [passed.log, passed.summary, github.comments[0].body, github.checkRuns.at(-1).output.summary])
    expect(text).toMatch(/Nothing was checked.*unknown key `presets`/);
  expect([github.reviewComments[0].body, pull.labels]).toEqual([inline, [OVERRIDE]]);

  pull.labels = [];
  const event = github.pullEvent(pull);
  const payload = { ...event.payload, action: 'unlabeled', label: { name: OVERRIDE } };
  expect((await run(github, { ...event, payload })).exitCode).toBe(2);
  expect(github.comments).toMatchObject([{ body: expect.stringMatching(/❌ Standard versioning could not finish/) }]);
});

test('it holds in the merge queue, and when git cannot fetch', async () => {
  const github = await school();
  const pull = github.openPull(BROKEN, { labels: [OVERRIDE] });
  expect((await run(github, github.enqueue(pull, 'squash'))).exitCode).toBe(0);

  github.server.intercept = ({ operation }) => (operation === 'git/hello' ? BAD_GATEWAY : undefined);
  expect(await run(github, github.pullEvent(pull))).toMatchObject({
    exitCode: 0,
    summary: expect.stringContaining('git could not fetch'),
  });
});

test('it does not hold for a re-run after the label was taken off, nor for the push that merges it', async () => {
  const github = await school();
  const pull = github.openPull(BROKEN);
  const labelled = github.label(pull, OVERRIDE);
  pull.labels = [];
  expect((await run(github, labelled)).exitCode).toBe(2);

  pull.labels = [OVERRIDE];
  expect(await run(github, github.merge(pull), { release: true })).toMatchObject({ exitCode: 2, writes: [] });
});
