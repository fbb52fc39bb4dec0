import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { FakeGitHub } from './fake-github.js';
import { CLEAN_ENV } from './hosted-repo.js';

/** Runs the script of a workflow's step as a runner does. `functions` stand in for programs such as `gh`. */
export function runStep(github: FakeGitHub, script: string, { cwd = github.folder, env = {}, functions = '' } = {}) {
  const GITHUB_OUTPUT = join(mkdtempSync(join(github.folder, 'step-')), 'output');
  writeFileSync(GITHUB_OUTPUT, '');
  const { status, stdout, stderr } = spawnSync('bash', ['-eo', 'pipefail', '-c', `${functions}\n${script}`], {
    cwd,
    env: { ...CLEAN_ENV, GITHUB_OUTPUT, ...env },
    encoding: 'utf8',
  });
  const lines = readFileSync(GITHUB_OUTPUT, 'utf8').matchAll(/^(\w+)=(.*)$/gm);
  return { status, stdout, stderr, outputs: Object.fromEntries([...lines].map(([, name, value]) => [name, value])) };
}
