import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cli } from '../support/cli.js';
import {
  ADD,
  CONFIG,
  EMAIL,
  ID,
  model,
  MODELS,
  PROJECT,
  SCHOOL,
  service,
  withVersion,
  STUDENT,
  STUDENT_SERVICE,
} from '../support/csharp.js';
import { Repo, temporaryFolder } from '../support/repo.js';

const overwriting = () => Repo.released(SCHOOL).branch(model(STUDENT, [ID, EMAIL]));
const json = async (...args: string[]) => JSON.parse((await cli([...args, '--format', 'json'])).stdout);

describe('check', () => {
  test('prints the contract as JSON', async () => {
    const report = await json('check', '--repo', overwriting().folder);
    expect(report).toMatchObject({
      schemaVersion: 1,
      conclusion: 'failure',
      packages: [
        {
          name: 'default',
          change: 'model',
          files: [{ path: STUDENT, status: 'modified', role: 'model', kind: 'model' }],
        },
      ],
      findings: [
        {
          rule: 'model-overwritten',
          severity: 'error',
          path: STUDENT,
          line: 8,
          message: expect.stringContaining('V1/StudentV1.cs'),
        },
      ],
      suppressed: [],
      notChecked: [],
    });
    expect(report.packages[0].release).toEqual({ kind: 'model', current: 'v1.2.3.4', next: 'v2.0.0.0', source: 'tag' });
  });

  test('exits by --fail-on', async () => {
    const warned = Repo.released(SCHOOL).write(model(`${MODELS}/V1/StudentV1.cs`)).folder;
    const failed = overwriting().folder;
    const status = async (folder: string, ...args: string[]) =>
      (await cli(['check', '--repo', folder, ...args])).status;
    expect([await status(warned), await status(warned, '--fail-on', 'warning')]).toEqual([0, 1]);
    expect([await status(failed), await status(failed, '--fail-on=never')]).toEqual([1, 0]);
  });

  test('takes a title and labels, even ones that look like options', async () => {
    const { folder } = Repo.released(SCHOOL).write(service(STUDENT_SERVICE, [ADD.replace('return age', 'return 1')]));
    const kind = async (...args: string[]) => (await json('check', '--repo', folder, ...args)).packages[0].change;
    expect([
      await kind('--title', '--help'),
      await kind('--title', 'FIX: a'),
      await kind('--label', 'fix', '--label', 'x'),
    ]).toEqual(['service', 'fix', 'fix']);
  });

  test('colours a terminal, unless NO_COLOR is set', async () => {
    const args = ['check', '--repo', overwriting().folder];
    expect((await cli(args, { isTTY: true })).stdout).toContain('\x1b[31merror\x1b[0m');
    expect((await cli(args, { isTTY: true, env: { NO_COLOR: '1' } })).stdout).not.toContain('\x1b');
    expect((await cli(args)).stdout).toContain(`error model-overwritten ${STUDENT}:8`);
  });

  test('takes --config in place of the committed file', async () => {
    const repo = overwriting().write({ 'lenient.yml': 'rules: { model-overwritten: warning }' });
    expect((await cli(['check', '--repo', repo.folder, '--config', join(repo.folder, 'lenient.yml')])).status).toBe(0);
  });
});

test('next prints only the version, with the head as its own base', async () => {
  const repo = overwriting();
  expect(await cli(['next', '--repo', repo.folder])).toEqual({ status: 0, stdout: 'v2.0.0.0\n', stderr: '' });
  expect((await cli(['next', '--repo', repo.folder, '--head', 'main'])).stdout).toBe('v1.2.3.5\n');
  expect(await json('next', '--repo', repo.folder)).toMatchObject({ schemaVersion: 1, next: 'v2.0.0.0' });
});

test('audit reports the backlog that check leaves alone', async () => {
  const { folder } = Repo.released({ ...SCHOOL, ...model('School/Models/Cards/V1/Card.cs') }).commit(
    model(STUDENT, [EMAIL]),
  );
  expect((await json('check', '--repo', folder)).findings).toEqual([]);
  expect((await json('audit', '--repo', folder)).findings).toMatchObject([
    { rule: 'version-name' },
    { rule: 'model-overwritten' },
  ]);
});

test('history sets tags and declared versions against what they needed', async () => {
  const repo = Repo.released(SCHOOL, 'v1.0.0.0').merged(
    'FOUNDATIONS: Cards',
    service('School/Services/CardService.cs'),
  );
  repo.git('tag', 'v1.0.0.1');
  repo
    .merged('FIX: Age', service(STUDENT_SERVICE, [ADD.replace('return age', 'return 1')]))
    .commit({ [PROJECT]: withVersion('1.0.1') });
  expect((await json('history', '--repo', repo.folder)).releases).toMatchObject([
    { previous: 'v0.0.0.0', actual: 'v1.0.0.0', required: 'v1.0.0.0', kind: 'model' },
    {
      previous: 'v1.0.0.0',
      actual: 'v1.0.0.1',
      required: 'v1.1.0.0',
      kind: 'service',
      reason: 'adds the service `CardService`',
    },
    { previous: 'v1.0.0.1', actual: 'v1.0.1.0', required: 'v1.0.1.0', kind: 'fix' },
  ]);
  expect((await cli(['history', '--repo', repo.folder])).stdout).toContain('2 of 3 releases got the required version.');
});

test('history follows a correction, in the order that things happened', async () => {
  const repo = Repo.released({ ...SCHOOL, [PROJECT]: withVersion('1.2.3.4') });
  for (const version of ['2.0.0.0', '1.2.3.5', '1.2.3.6']) repo.commit({ [PROJECT]: withVersion(version) });
  expect((await json('history', '--repo', repo.folder)).releases.slice(1)).toMatchObject([
    { previous: 'v1.2.3.4', actual: 'v2.0.0.0', required: 'v1.2.3.5' },
    { previous: 'v1.2.3.4', actual: 'v1.2.3.5', required: 'v1.2.3.5' },
    { previous: 'v1.2.3.5', actual: 'v1.2.3.6', required: 'v1.2.3.6' },
  ]);
});

test('explain prints a page, or the list', async () => {
  expect((await cli(['explain', 'version-folder'])).stdout).toMatch(/^# `version-folder`[^]*## Why/);
  expect((await cli(['explain'])).stdout).toMatch(/^model-overwritten +error/m);
});

test('--version is that of the package', async () => {
  expect((await cli(['--version'])).stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
});

test('help names the commands and their options', async () => {
  expect((await cli(['--help'])).stdout).toMatch(/check[^]*next[^]*audit[^]*capabilities[^]*history[^]*fix/);
  expect((await cli(['check', '--help'])).stdout).toContain('--fail-on LEVEL');
});

describe('bad input gets exit 2 and one line with the cause and the next step', () => {
  async function expectRefusal(args: string[], pattern: RegExp, env = {}) {
    const { status, stdout, stderr } = await cli(args, { env });
    expect({ status, stdout, lines: stderr.split('\n').length }).toEqual({ status: 2, stdout: '', lines: 2 });
    expect(stderr).toMatch(pattern);
  }

  test.each<[string[], RegExp]>([
    [['check', '--base', 'nope'], /Unknown ref `nope`.*git fetch/],
    [['check', '--head', '--output=stolen'], /Unknown ref `--output=stolen`/],
    [['check', '--base', 'main@{upstream}'], /Unknown ref/],
    [['check', '--current-version', '1.x'], /`1.x` is not a version.*v1\.2\.3\.4/],
    [['check', '--today', '2026-02-30'], /not a date.*YYYY-MM-DD/],
    [['check', '--fail-on', 'always'], /error, warning, never/],
    [['check', '--config', 'missing.yml'], /`missing.yml` does not exist/],
    [['check', '--tittle', 'a'], /Did you mean --title/],
    [['check', 'main'], /does not take `main`/],
    [['next', '--format', 'sarif'], /text, json/],
    [['chek'], /Did you mean "check"/],
    [['explain', 'model-overwriten'], /Did you mean model-overwritten/],
  ])('%j', (args, pattern) => expectRefusal([...args, '--repo', Repo.released(SCHOOL).folder], pattern));

  test('no repository', () => expectRefusal(['check', '--repo', temporaryFolder()], /not a git repository.*--repo/));

  test('no commit', () => expectRefusal(['next', '--repo', new Repo().folder], /first commit/));

  test('no git', () => expectRefusal(['check'], /git was not found.*PATH/, { PATH: temporaryFolder() }));

  test('a shallow clone', () => {
    const clone = temporaryFolder();
    const repo = overwriting();
    repo.git('clone', '--quiet', '--depth=1', `file://${repo.folder}`, clone);
    return expectRefusal(['next', '--repo', clone], /shallow.*git fetch --unshallow/);
  });

  test('unrelated histories', () => {
    const repo = Repo.released(SCHOOL);
    repo.git('checkout', '--quiet', '--orphan', 'other');
    return expectRefusal(['check', '--repo', repo.commit({}, 'Other').folder], /shares no history.*--base/);
  });

  test('a wrong configuration', () => {
    const { folder } = Repo.released({ ...SCHOOL, [CONFIG]: 'preset: standard\nignores: []' });
    return expectRefusal(
      ['check', '--repo', folder],
      /standard-versioning\.yml:2: unknown key `ignores`\. Did you mean `ignore`\?/,
    );
  });
});
