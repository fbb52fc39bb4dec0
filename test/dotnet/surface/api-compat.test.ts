// Records what the SDK's ApiCompat says of each pair. test/surface/api-compat.test.ts holds our answers to that record.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../../support/repo.js';
import { fileOf, FOLDERS, PAIRS, SOURCE_BREAKS } from '../../surface/pairs.js';
import { DOTNET_ENV } from '../support/environment.js';
import { expectCompiles, fingerprint, writeAssembly } from '../support/roslyn.js';

const ALL = [...PAIRS, ...SOURCE_BREAKS];
const NAMES = Object.values(FOLDERS);

/** One side of every pair in every folder, each in a namespace of its own. */
function assemblyOf(side: 1 | 2) {
  const files = ALL.flatMap((pair, at) =>
    NAMES.map((name) => [`${at}${name}.cs`, fileOf(`Pair${at}${name}`, name, pair[side])]),
  );
  return writeAssembly(Object.fromEntries(files));
}

test("ApiCompat's answers are the recorded ones, in each kind of folder", async () => {
  const differences = join(temporaryFolder(), 'differences.xml');
  const properties = { Left: await assemblyOf(1), Right: await assemblyOf(2), Differences: differences };
  const options = Object.entries(properties).map(([name, value]) => `-property:${name}=${value}`);
  const run = spawnSync('dotnet', ['msbuild', 'test/dotnet/surface/api-compat.proj', '-nodeReuse:false', ...options], {
    env: DOTNET_ENV,
    encoding: 'utf8',
  });
  expect(run.status, run.stdout).toBe(0);

  const found = [...readFileSync(differences, 'utf8').matchAll(/<DiagnosticId>(\w+)<[^]*?<Target>\w:(\w+)\./g)];
  const answers = ALL.map(([pair], at) => {
    const [first, ...others] = NAMES.map((name) =>
      [...new Set(found.flatMap(([, id, namespace]) => (namespace === `Pair${at}${name}` ? id : [])))].sort().join(' '),
    );
    expect(others, pair).toEqual(others.map(() => first));
    return [pair, first];
  });
  await expect(`${JSON.stringify(Object.fromEntries(answers), null, 2)}\n`).toMatchFileSnapshot(
    '../../surface/api-compat.json',
  );
});

test.each(SOURCE_BREAKS)("a user's code stops compiling: %s", async (_, before, after, use) => {
  const user = use.startsWith('class ') ? use : `class User { void Use() { ${use} } }`;
  const program = (code: string) => ({ 'Lamp.cs': fileOf('Lamps', 'Lamp', `${code} ${user}`) });
  await expectCompiles(program(before));
  await expectCompiles({ 'Lamp.cs': fileOf('Lamps', 'Lamp', after) });
  expect(await fingerprint(program(after))).toBeUndefined();
});
