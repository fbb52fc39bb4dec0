// api-compat.json holds what the SDK's ApiCompat says of each pair. `npm run test:dotnet -- surface` checks it.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CONFIG, project } from '../support/csharp.js';
import { checkChange, findingsOf } from '../support/review.js';
import { fileOf, FOLDERS, PAIRS, SOURCE_BREAKS } from './pairs.js';

const RECORDED: Record<string, string> = JSON.parse(readFileSync('test/surface/api-compat.json', 'utf8'));
const RULES = ['public-api-broken', 'model-overwritten', 'service-overwritten', 'version-removed'];
const ONE_RULE = { [CONFIG]: 'rules: { model-overwritten: off, service-overwritten: off, version-removed: off }' };

/** Where ApiCompat reports a difference and we do not, since it breaks nobody. */
const DISAGREEMENTS: Record<string, string> = {
  'type parameter renamed': 'ApiCompat matches type parameters by name, the runtime by place.',
  'type parameter of a type renamed': 'The same.',
  'constraint loosened to a base': 'Every type argument that met the old constraint meets the new one.',
  'constructor of an abstract class made protected': 'Only subclasses could call it, and they still can.',
  'static interface method added': 'It has a body, so nobody must implement it.',
  'tuple gains names': 'The names are not part of the compiled signature, and `Item1` still works.',
  'static method made an extension': 'It is the same static method, and can be called as before.',
};

test('at least 97 in 100 of at least 150 pairs agree', () => {
  expect(Object.keys(RECORDED)).toEqual([...PAIRS, ...SOURCE_BREAKS].map(([name]) => name));
  expect(SOURCE_BREAKS.filter(([name]) => RECORDED[name])).toEqual([]);
  expect(PAIRS.length).toBeGreaterThanOrEqual(150);
  expect(Object.keys(DISAGREEMENTS).length / PAIRS.length).toBeLessThanOrEqual(0.03);
});

describe.each(Object.entries(FOLDERS))('in %s, titled as a fix', (folder, name) => {
  const file = (code: string) => ({ [`Lamps/${folder}/${name}.cs`]: fileOf('Lamps', name, code) });
  const review = (before: string, after: string, settings = {}) =>
    checkChange(
      { 'Lamps/Lamps.csproj': project('<IsPackable>true</IsPackable>'), ...file(before), ...settings },
      file(after),
      {
        title: 'FIX: Lamp',
      },
    );

  test.each(PAIRS)('%s', async (pair, before, after) => {
    const breaks = RECORDED[pair] !== '' && !(pair in DISAGREEMENTS);
    const alone = await review(before, after, ONE_RULE);
    expect(alone.notChecked).toEqual([]);
    expect(findingsOf(alone, 'public-api-broken').length, `ApiCompat: ${RECORDED[pair]}`).toBe(Number(breaks));
    if (!breaks) return;

    // One break is one finding, whichever rule owns it.
    const { findings, packages } = await review(before, after);
    expect(findings.filter(({ rule }) => RULES.includes(rule)).map(({ problem }) => problem)).toHaveLength(1);
    expect(packages[0].change).toMatch(/service|model/);
  });

  test.each(SOURCE_BREAKS)('beyond ApiCompat: %s', async (_, before, after, __, severity = 'error') => {
    expect(findingsOf(await review(before, after, ONE_RULE), 'public-api-broken')).toMatchObject([{ severity }]);
    const findings = (await review(before, after)).findings.filter(({ rule }) => RULES.includes(rule));
    expect(findings).toMatchObject([severity === 'error' ? { severity, breaksConsumers: true } : {}]);
  });
});
