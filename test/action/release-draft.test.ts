import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { documentedWorkflows } from '../../scripts/documented-workflows.js';
import { answerRest } from '../support/github/rest/index.js';
import { run } from '../support/github/run-action.js';
import { NO_FAULTS } from '../support/github/server.js';
import { runStep } from '../support/github/shell-step.js';
import { change, school } from './school.js';

const DRAFT = { release: true, 'release-draft': true };

test('the tag is made and its release is a draft, which a re-run finds before and after it is published', async () => {
  const github = await school();
  const push = github.push(change.service());

  const { outputs } = await run(github, push, DRAFT);

  expect(github.repo.tags()['v1.1.0.0']).toBe(push.payload.after);
  expect(github.releases).toMatchObject([{ tag_name: 'v1.1.0.0', draft: true, id: Number(outputs['release-id']) }]);
  expect(JSON.parse(outputs.packages)).toMatchObject([{ released: true, 'release-id': outputs['release-id'] }]);
  for (const draft of [true, false]) {
    github.releases[0].draft = draft;
    const again = await run(github, push, DRAFT);
    expect([again.outputs['release-id'], again.writes]).toEqual([outputs['release-id'], ['checks/create']]);
  }
});

test('a published release has its id too, and a run that releases nothing has none', async () => {
  const github = await school();
  const push = github.push(change.service());

  expect((await run(github, push, { 'release-draft': true })).outputs['release-id']).toBe('');
  const { outputs } = await run(github, push, { release: true });
  expect(github.releases).toMatchObject([{ draft: false, id: Number(outputs['release-id']) }]);
});

test('two runs that both find no draft leave one, and both name it', async () => {
  const github = await school();
  const push = github.push(change.service());
  let faster: Awaited<ReturnType<typeof run>> | undefined;
  github.server.intercept = async ({ operation }) => {
    if (operation !== 'repos/create-release') return;
    github.server.intercept = NO_FAULTS;
    faster = await run(github, push, DRAFT);
  };

  const slower = await run(github, push, DRAFT);

  const ids = github.releases.map(({ id }) => String(id));
  expect([[faster!.outputs['release-id']], [slower.outputs['release-id']]]).toEqual([ids, ids]);
});

test("another tool's draft for the same tag is left alone", async () => {
  const github = await school();
  const theirs = { id: 1, tag_name: 'v1.1.0.0', draft: true, body: 'Notes' };
  github.releases.push({ ...theirs });

  const { outputs } = await run(github, github.push(change.service()), DRAFT);

  expect(github.releases).toMatchObject([theirs, { id: Number(outputs['release-id']) }]);
});

test("a manual run's second attempt does not take another run's draft for its own", async () => {
  const github = await school();
  const dispatch = (GITHUB_RUN_ID: string, GITHUB_RUN_ATTEMPT: string) =>
    run(github, github.tipEvent('workflow_dispatch'), DRAFT, { GITHUB_RUN_ID, GITHUB_RUN_ATTEMPT });

  await dispatch('7', '1');
  await dispatch('7', '2');
  await dispatch('8', '2');

  expect(github.releases.map(({ tag_name }) => tag_name)).toEqual(['v1.0.0.1', 'v1.0.0.2']);
});

test('a repository with more releases than GitHub lists gets its draft, once', async () => {
  const github = await school();
  github.releases.push(...Array.from({ length: 1050 }, (_, id) => ({ id: -id, tag_name: `old-${id}`, draft: false })));
  const push = github.push(change.service());

  for (const attempt of [1, 2]) expect([attempt, (await run(github, push, DRAFT)).exitCode]).toEqual([attempt, 0]);
  expect(github.releases.filter(({ draft }) => draft)).toMatchObject([{ tag_name: 'v1.1.0.0' }]);
});

test("the manual's recipe publishes the draft under its tag", async () => {
  const github = await school();
  const { outputs } = await run(github, github.push(change.service()), DRAFT);
  const { jobs } = parse(documentedWorkflows().find(({ text }) => text.includes('release-draft: true'))!.text);
  const functions = `gh() { if [ "$2" = --method ]; then printf '%s\\n' "$@"; elif [ "$1" = api ]; then echo v1.1.0.0; fi; }`;

  const { stdout } = runStep(github, jobs.attach.steps.at(-1).run, { functions });
  const fields = [...stdout.matchAll(/^-([fF])\n(\w+)=(.*)$/gm)].map(([, flag, name, value]) => [
    name,
    flag === 'F' ? JSON.parse(value) : value,
  ]);
  answerRest(
    github,
    'repos/update-release',
    'PATCH',
    { release_id: Number(outputs['release-id']) },
    Object.fromEntries(fields),
  );

  expect(github.releases).toMatchObject([{ tag_name: 'v1.1.0.0', draft: false }]);
});
