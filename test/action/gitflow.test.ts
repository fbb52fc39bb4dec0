import { expect, test } from 'vitest';
import { run } from '../support/github/run-action.js';
import { BODY_EDIT, change, school } from './school.js';

test.each(['merge', 'squash'] as const)('GitFlow: a promotion by %s, a hotfix and its back-merge', async (method) => {
  const github = await school();
  github.repo.setRef('refs/heads/develop', 'main');
  const inputs = { release: true, comment: 'never', suggestions: false, 'check-run': false };
  const verdictOf = async (...event: Parameters<typeof github.pullEvent>) => {
    const { exitCode, outputs } = await run(github, github.pullEvent(...event), inputs);
    return [exitCode, outputs['current-version'], outputs['next-version']];
  };

  // Only the API knows that this is a fix.
  github.merge(github.openPull(BODY_EDIT, { base: 'develop', labels: ['versioning: fix'] }), 'rebase');
  const promotion = github.addPull({ branch: 'develop', title: 'Promote' });
  expect(await verdictOf(promotion)).toEqual([0, 'v1.0.0.0', 'v1.0.1.0']);
  await run(github, github.merge(promotion, method, { keepBranch: true }), inputs);
  await run(github, github.merge(github.openPull(change.fix(), { branch: 'hotfix/site' })), inputs);
  expect(github.releases.map(({ tag_name }) => tag_name)).toEqual(['v1.0.1.0', 'v1.0.2.0']);

  const backMerge = github.addPull({ branch: 'main', base: 'develop' });
  expect((await verdictOf(backMerge)).slice(0, 2)).toEqual([0, 'v1.0.2.0']);
  const pushed = await run(github, github.merge(backMerge, 'merge', { keepBranch: true }), inputs);
  expect([pushed.exitCode, pushed.outputs.released]).toEqual([0, 'false']);

  expect(await verdictOf(github.openPull(change.service(), { base: 'develop' }))).toEqual([0, 'v1.0.2.0', 'v1.1.0.0']);
});
