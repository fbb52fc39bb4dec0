import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { bundledCli } from '../support/cli.js';
import { CONFIG, EMAIL, ID, model, SCHOOL, STUDENT } from '../support/csharp.js';
import { Repo, temporaryFolder } from '../support/repo.js';

const WINDOWS = process.platform === 'win32';
const INSTALL_OPTIONS = /^npm install --global (.*) github:/m.exec(readFileSync('README.md', 'utf8'))![1].split(' ');

function npm(cwd: string, ...args: string[]) {
  return execFileSync('npm', [...args, '--offline', '--no-audit', '--cache', temporaryFolder()], {
    cwd,
    encoding: 'utf8',
    stdio: 'pipe',
    shell: WINDOWS,
  });
}

function install(specifier: string) {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'package.json'), '{}');
  npm(folder, 'install', ...INSTALL_OPTIONS, specifier);
  // On Windows npm writes shell scripts, not a link that Node can start.
  const bin = WINDOWS ? 'standard-versioning-action/dist/cli/index.js' : '.bin/standard-versioning';
  return { cwd: folder, bin: join(folder, 'node_modules', bin) };
}

test('demo trips an overwrite and a deprecation rule, exits 0 and leaves nothing behind', () => {
  const scratch = temporaryFolder();
  const { status, stdout } = bundledCli(['demo', '--format', 'json'], {
    env: { TMPDIR: scratch, TEMP: scratch, TMP: scratch },
  });
  const rules = JSON.parse(stdout).findings.map(({ rule }: { rule: string }) => rule);
  expect([status, rules.sort(), readdirSync(scratch)]).toEqual([
    0,
    ['deprecation-incomplete', 'model-overwritten'],
    [],
  ]);
});

test('demo goes from red to green', () => {
  const { status, stdout } = bundledCli(['demo']);
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /Versioning fails: 2 errors\n[^]*moved the change to `StudentV1`[^]*\nVersioning passes\n\n4\. /,
  );
  expect(stdout).toMatch(/\n4\. [^]*Student V0 → V1\n {2}`StudentV1` adds `string Email`[^]*`POST api\/V1\/Students`/);
});

test('check runs from a subfolder, with a configuration, and sets the exit code', () => {
  const repo = Repo.released({ ...SCHOOL, [CONFIG]: 'ignore: ["docs/**"]' }).write(model(STUDENT, [ID, EMAIL]));
  const { status, stdout, stderr } = bundledCli(['check'], { cwd: join(repo.folder, 'School/Services') });
  // A slow machine shows its progress there, each line of which ends with an ellipsis.
  expect([status, stderr.replace(/.*…\n/g, '')]).toEqual([1, '']);
  expect(stdout).toContain('v1.2.3.4 → v2.0.0.0');
});

test('the packed package works when installed elsewhere', () => {
  const folder = temporaryFolder();
  npm('.', 'pack', '--pack-destination', folder);
  const installed = install(join(folder, readdirSync(folder)[0]));
  expect(bundledCli(['demo'], installed).stdout).toContain('model-overwritten');
  expect(bundledCli(['explain', 'type-name'], installed).stdout).toContain('## Why');
});

test('so does the package from a git URL', () => {
  const repo = new Repo();
  for (const path of ['package.json', 'dist/cli', 'dist/grammar', 'docs/rules'])
    cpSync(path, join(repo.folder, path), { recursive: true });
  expect(bundledCli(['demo'], install(`git+${pathToFileURL(repo.commit({}).folder)}`)).stdout).toContain(
    'model-overwritten',
  );
});
