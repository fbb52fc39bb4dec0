import { expect, test } from 'vitest';
import { bundledCli, cli } from '../support/cli.js';
import { CONFIG, EMAIL, ID, model, SCHOOL, STUDENT } from '../support/csharp.js';
import { Repo } from '../support/repo.js';

test('`check` passes what it cannot decide only with the override label, and says so', async () => {
  const args = ['check', '--repo', Repo.released({ ...SCHOOL, [CONFIG]: 'presets: gradual' }).folder];
  expect((await cli(args)).status).toBe(2);
  expect(await cli([...args, '--label', 'versioning: override'])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Nothing was checked.*unknown key `presets`[^]*Versioning is overridden/),
  });
});

test('a refusal of memory for the grammar names what to change', () => {
  const refuse = `WebAssembly.Memory = function () { throw new RangeError('WebAssembly.Memory(): could not allocate memory'); }`;
  const env = { NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(refuse)}` };
  const repo = Repo.released(SCHOOL).write(model(STUDENT, [ID, EMAIL]));

  const { status, stderr } = bundledCli(['check', '--repo', repo.folder], { env });

  expect([status, stderr.includes('report it')]).toEqual([2, false]);
  expect(stderr).toMatch(/memory that the C# grammar needs.*ulimit -v/);
});
