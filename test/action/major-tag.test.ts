import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { FakeGitHub } from '../support/github/fake-github.js';
import { CLEAN_ENV } from '../support/github/hosted-repo.js';
import { runStep } from '../support/github/shell-step.js';

const { verify, move } = parse(readFileSync('.github/workflows/major-tag.yml', 'utf8')).jobs;
const scriptOf = (id: string): string => [...verify.steps, ...move.steps].find((step) => step.id === id).run;

/** Bundling copies `source` to `dist/`. v1.12.0 is only a tag, and v1.11.0 has a stale bundle. */
async function actionRepository() {
  const github = await FakeGitHub.start();
  for (const tag of ['v1', 'v1.9.1', 'v1.10.0', 'v1.11.0', 'v1.12.0', 'v11.0.0'])
    github.repo.tag(tag, github.repo.commit('main', { source: tag, 'dist/index.js': tag === 'v1.11.0' ? 'old' : tag }));
  execFileSync('git', ['clone', '--quiet', github.repo.folder, 'clone'], { cwd: github.folder, env: CLEAN_ENV });
  const cwd = join(github.folder, 'clone');

  const publish = (released: string[], { passedCi = true } = {}) => {
    const functions = `
      gh() { if [ "$1" = release ]; then printf '%s\\n' ${released.join(' ')}; else echo ${Number(passedCi)}; fi; }
      npm() { [ "$1" = ci ] || cp source dist/index.js; }`;
    const chosen = runStep(github, scriptOf('choose'), { cwd, functions, env: { TAG: released[0] } });
    const checked = chosen.status === 0 ? runStep(github, scriptOf('bundle'), { cwd, functions }) : chosen;
    const env = { MAJOR: chosen.outputs.major, COMMIT: chosen.outputs.commit };
    return checked.status === 0 ? runStep(github, scriptOf('push'), { cwd, env }) : checked;
  };
  return { repo: github.repo, publish, before: github.repo.tags().v1 };
}

test('v1 moves to its highest published release, not to the highest tag', async () => {
  const { repo, publish } = await actionRepository();
  expect(publish(['v1.9.1', 'v11.0.0', 'v1.10.0']).status).toBe(0);
  expect(repo.tags().v1).toBe(repo.tags()['v1.10.0']);
});

test.each([
  ['stale dist/', 'v1.11.0', true],
  ['CI has not passed for v1.10.0', 'v1.10.0', false],
])('v1 stays, and the job says: %s', async (message, tag, passedCi) => {
  const { repo, publish, before } = await actionRepository();
  expect(publish([tag], { passedCi })).toMatchObject({ status: 1, stdout: expect.stringContaining(message) });
  expect(repo.tags().v1).toBe(before);
});

test('a refused push names the token that it needs', async () => {
  const { repo, publish } = await actionRepository();
  mkdirSync(join(repo.folder, 'hooks'));
  writeFileSync(join(repo.folder, 'hooks/pre-receive'), '#!/bin/sh\nexit 1\n', { mode: 0o755 });
  const [secret] = /(?<=secrets\.)\w+/.exec(move.steps[0].with.token)!;
  expect(publish(['v1.10.0'])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(`Set the secret ${secret}`),
  });
});

test('the job that runs the code of the release may not write, and the other waits for it', () => {
  expect([Object.values(verify.permissions).includes('write'), move.needs]).toEqual([false, 'verify']);
});
