import { expect, test } from 'vitest';
import type { GitHubEvent } from '../support/github/fake-github.js';
import { runBundle } from '../support/github/run-action.js';
import { BODY_EDIT, FIX_LABEL, project, PROJECT, rulesOf, school, service, SERVICE } from './school.js';

test('through the bundle: an overwrite fails, the label repairs it, and its release pull request releases it', async () => {
  const github = await school('project');
  const inputs = { 'apply-fix': true, release: true, 'release-pull-request': true };
  const handle = (event: GitHubEvent) => runBundle(github, event, inputs);
  const pull = github.openPull(BODY_EDIT, { title: 'FOUNDATIONS: Count twice' });

  const opened = await handle(github.pullEvent(pull));
  expect([opened.exitCode, ...rulesOf(opened)]).toEqual([1, 'service-overwritten']);
  expect(github.comments[0].body).toContain(FIX_LABEL);

  await handle(github.label(pull, FIX_LABEL));
  expect([pull.labels, github.repo.read(pull.head, SERVICE)]).toEqual([[], service('StudentService')]);

  expect(await handle(github.pullEvent(pull))).toMatchObject({ exitCode: 0, outputs: { 'next-version': 'v1.1.0.0' } });
  expect(github.comments).toMatchObject([{ body: expect.stringMatching(/repair is committed[^]*Versioning passes/) }]);
  expect(github.reviewComments).toMatchObject([{ body: expect.stringContaining('**Fixed**') }]);

  const merged = await handle(github.merge(pull, 'squash'));
  expect(merged).toMatchObject({ exitCode: 0, outputs: { released: 'false', 'release-pull-request': '2' } });
  const release = github.pulls[1];
  expect(release).toMatchObject({ title: 'RELEASES: v1.1.0.0', body: expect.stringContaining('Count twice (#1)') });
  expect((await handle(github.pullEvent(release))).exitCode).toBe(0);

  const released = await handle(github.merge(release));
  expect(released).toMatchObject({ exitCode: 0, outputs: { released: 'true', 'release-pull-request': '' } });
  expect(github.repo.tags()).toEqual({ 'v1.1.0.0': github.repo.tip('main') });
  expect(github.repo.read('v1.1.0.0', PROJECT)).toBe(project('1.1.0.0'));
  expect(github.releases).toMatchObject([{ tag_name: 'v1.1.0.0', body: expect.stringContaining('StudentServiceV1') }]);
  expect(github.pulls.map(({ state }) => state)).toEqual(['closed', 'closed']);
});
