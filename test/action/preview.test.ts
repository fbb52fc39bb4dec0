import { describe, expect, test } from 'vitest';
import { run } from '../support/github/run-action.js';
import { change, project, PROJECT, school } from './school.js';

describe('preview-version', () => {
  test('counts the commits of a pull request, whatever its base gains', async () => {
    const github = await school();
    const pull = github.openPull(change.model());
    const preview = async () => (await run(github, github.pullEvent(pull))).outputs['preview-version'];

    expect(await preview()).toBe('2.0.0.0-pr.1.1');
    github.push(change.fix());
    github.pushTo(pull, change.build());
    expect(await preview()).toBe('2.0.0.0-pr.1.2');
  });

  test('counts the commits of a branch since the last release', async () => {
    const github = await school();
    const first = await run(github, github.push(change.fix()));
    const second = await run(github, github.push(change.service()));

    expect([first, second].map(({ outputs }) => outputs['preview-version'])).toEqual([
      '1.0.1.0-preview.1',
      '1.1.0.0-preview.2',
    ]);
    expect(JSON.parse(second.outputs.packages)).toMatchObject([{ 'preview-version': '1.1.0.0-preview.2' }]);
  });
});

describe('skip-build-releases', () => {
  const ON = { release: true, 'skip-build-releases': true };

  test('releases only once something that ships has changed', async () => {
    const github = await school();
    for (const event of [github.push(change.build()), github.tipEvent('workflow_dispatch')]) {
      const { exitCode, outputs, log } = await run(github, event, ON);
      expect([exitCode, outputs.released]).toEqual([0, 'false']);
      expect(log).toContain('nothing that ships has changed since v1.0.0.0');
    }

    // The fix is not released by its own push, so the next one has something to release.
    github.push(change.fix());
    await run(github, github.push(change.build('more')), ON);
    expect(Object.keys(github.repo.tags())).toEqual(['v1.0.0.0', 'v1.0.1.0']);
  });

  test('still releases a build number that someone declares', async () => {
    const github = await school('project');
    await run(github, github.push({ [PROJECT]: project('1.0.0.1') }), ON);
    expect(Object.keys(github.repo.tags())).toEqual(['v1.0.0.1']);
  });
});
