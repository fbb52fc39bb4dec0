import { expect, test } from 'vitest';
import { FakeGitHub } from '../support/github/fake-github.js';
import { run } from '../support/github/run-action.js';
import { BAD_GATEWAY, NO_FAULTS } from '../support/github/server.js';
import { model, project, service } from './school.js';

const CONFIG = `packages:
  - { name: api, path: Api, tag-prefix: api-v }
  - { name: client, path: Client, tag-prefix: api-client-v }
`;
const API_CHANGE = { 'Api/Services/Courses/CourseService.cs': service('CourseService') };
const CLIENT_CHANGE = { 'Client/Models/Teachers/Teacher.cs': model('Teacher') };

async function monorepo() {
  const github = await FakeGitHub.start();
  github.repo.commit('main', {
    '.github/standard-versioning.yml': CONFIG,
    'Api/Api.csproj': project(),
    'Client/Client.csproj': project(),
    'Client/Models/Students/Student.cs': model('Student'),
    'Client/Services/Foundations/Students/StudentService.cs': service('StudentService'),
  });
  for (const tag of ['api-v1.0.0.0', 'api-client-v5.0.0.0']) github.repo.tag(tag);
  return { github, releases: () => github.releases.map(({ tag_name }) => tag_name) };
}

test('one comment announces both versions, and the merge makes a tag and a release for each', async () => {
  const { github, releases } = await monorepo();
  const pull = github.openPull({ ...API_CHANGE, ...CLIENT_CHANGE });
  await run(github, github.pullEvent(pull));
  expect(github.comments).toMatchObject([{ body: expect.stringMatching(/v1\.1\.0\.0[^]*v6\.0\.0\.0/) }]);

  const push = github.merge(pull);
  const { outputs } = await run(github, push, { release: true });

  expect(JSON.parse(outputs.packages)).toMatchObject([
    { name: 'api', 'change-type': 'service', tag: 'api-v1.1.0.0', released: true },
    { name: 'client', 'change-type': 'model', tag: 'api-client-v6.0.0.0', released: true },
  ]);
  expect(outputs['next-version']).toBe('v6.0.0.0');
  expect(releases()).toEqual(['api-v1.1.0.0', 'api-client-v6.0.0.0']);
  for (const tag of releases()) expect(github.repo.tags()[tag]).toBe(push.payload.after);
});

test("only the touched package is released, whatever another's unfinished work", async () => {
  const { github, releases } = await monorepo();
  github.push({ 'Client/Models/Students/V1/StudentV1.cs': model('StudentV1') });

  const { exitCode, outputs } = await run(github, github.push(API_CHANGE), { release: true });

  expect([exitCode, outputs['next-version'], releases()]).toEqual([0, 'v1.1.0.0', ['api-v1.1.0.0']]);
  expect(JSON.parse(outputs.packages)[1]).toMatchObject({ changed: false, released: false });
});

test('a run that fails between two packages says what it released, and a re-run does the rest', async () => {
  const { github, releases } = await monorepo();
  const push = github.push({ ...API_CHANGE, ...CLIENT_CHANGE });
  github.server.intercept = ({ body }) => (body?.ref?.includes('client') ? BAD_GATEWAY : undefined);

  const failed = await run(github, push, { release: true });
  expect(failed.exitCode).toBe(2);
  expect(JSON.parse(failed.outputs.packages)).toMatchObject([{ released: true }, { released: false }]);

  github.server.intercept = NO_FAULTS;
  expect((await run(github, push, { release: true })).exitCode).toBe(0);
  expect(releases()).toEqual(['api-v1.1.0.0', 'api-client-v6.0.0.0']);
});
