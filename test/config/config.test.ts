import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { parseConfig } from '../../src/config/parse.js';
import { RULE_IDS } from '../../src/rules/registry.js';
import { CONFIG, EMAIL, ID, model, MODELS, SCHOOL, STUDENT } from '../support/csharp.js';
import { checkChange, errorsOf, rulesOf } from '../support/review.js';

const OVERWRITE = model(STUDENT, [ID, EMAIL]);
const OFF = 'rules:\n  model-overwritten: off\n';
const published = new Ajv().compile(JSON.parse(readFileSync('schema/standard-versioning.schema.json', 'utf8')));

describe('a wrong configuration names its file, its line and the next step', () => {
  test.each([
    ['preset: standard\ntagPrefix: v', 'a.yml:2: unknown key `tagPrefix`. Did you mean `tag-prefix`?'],
    [
      'rules:\n  type-name: off\n  model-overwrite: off',
      'a.yml:3: unknown rule `model-overwrite`. Did you mean `model-overwritten`?',
    ],
    ['paths:\n  models: [a]', 'a.yml:2: unknown key `models`. Did you mean `model`?'],
    ['packages:\n  - name: a\n    pth: a', 'a.yml:3: unknown key `pth`. Did you mean `path`?'],
    ['packages:\n  - name: a', 'a.yml:2: `packages.path` has no value.'],
    [
      'rules:\n  type-name: warn',
      'a.yml:2: `rules.type-name` has a wrong value. Use one of `error`, `warning`, `notice`, `off`. The nearest is `warning`.',
    ],
    ['\nminimum-notice-days: -1', 'a.yml:2: `minimum-notice-days` has a wrong value. Give it a whole number'],
    ['require-version-bump: yes', '`true` or `false`'],
    ['tag-prefix: --force', 'starting with a letter'],
    ['- preset', 'a.yml:1: the file has a wrong value. Give it a mapping'],
  ])('%j', (text, message) => {
    expect(() => parseConfig(text, 'a.yml', RULE_IDS)).toThrow(message);
    expect(published(parse(text))).toBe(false);
  });

  test.each([
    ['preset: standard\npreset: aspnet', 'a.yml:2: this is not valid YAML'],
    ['ignore:\n  - **/Legacy/**', 'a.yml:2: this is not valid YAML'],
    ['packages:\n  - { name: a, path: a }\n  - { name: b, path: ./a/ }', 'a.yml:3: two packages have the same `path`'],
    ['packages:\n  - { name: a, path: ../a }', 'no folder of the repository'],
  ])('%j', (text, message) => expect(() => parseConfig(text, 'a.yml', RULE_IDS)).toThrow(message));
});

test.each(['', '# Nothing yet', 'rules:\nignore:\n'])('%j gives the defaults', (text) => {
  expect(parseConfig(text, 'a.yml', RULE_IDS)).toMatchObject({
    preset: 'standard',
    rules: {},
    minimumNoticeDays: 90,
    packages: [{ name: 'default', tagPrefix: 'v' }],
  });
});

test("the manual's examples are valid, by the parser and by the published schema", () => {
  const examples = [...readFileSync('docs/configuration.md', 'utf8').matchAll(/```yaml\n([^]*?)```/g)].map(
    ([, text]) => text,
  );
  expect(examples.length).toBeGreaterThan(1);
  for (const text of examples) {
    expect(() => parseConfig(text, 'a.yml', RULE_IDS)).not.toThrow();
    expect(published(parse(text))).toBe(true);
  }
});

test('lone carriage returns end lines', () => {
  expect(parseConfig('# Ours\rprotect: base\r', 'a.yml', RULE_IDS).protect).toBe('base');
});

test('globs cover folders, accept backslashes, and can be taken back', () => {
  const { ignore } = parseConfig(`ignore: ['./Legacy/', 'Web\\Old\\*.cs', '!Legacy/Keep.cs']`, 'a.yml', RULE_IDS);
  expect(['Legacy/A/B.cs', 'Web/Old/C.cs', 'Legacy/Keep.cs', 'Other.cs'].map((path) => ignore(path))).toEqual([
    true,
    true,
    false,
    false,
  ]);
});

describe('the base decides', () => {
  test('a change cannot switch off its own check', async () => {
    const report = await checkChange(SCHOOL, { ...OVERWRITE, [CONFIG]: OFF });
    expect([errorsOf(report), report.notes.join()]).toEqual([
      ['model-overwritten'],
      expect.stringContaining('once it is merged'),
    ]);
  });

  test('its own configuration is validated too', async () => {
    await expect(checkChange(SCHOOL, { [CONFIG]: 'protec: base' })).rejects.toThrow('Did you mean `protect`?');
  });

  test("its own is used, with a warning, when the base's is unusable", async () => {
    const report = await checkChange({ ...SCHOOL, [CONFIG]: 'rule: {}' }, { ...OVERWRITE, [CONFIG]: OFF });
    expect([errorsOf(report), report.warnings]).toEqual([[], [expect.stringContaining('unknown key `rule`')]]);
  });
});

test('`rules` sets a severity', async () => {
  const report = await checkChange({ ...SCHOOL, [CONFIG]: 'rules: { model-overwritten: notice }' }, OVERWRITE);
  expect([report.conclusion, report.findings[0].severity]).toEqual(['success', 'notice']);
});

test("the aspnet preset drops The Standard's rules, unless `rules` asks for one", async () => {
  const change = { ...OVERWRITE, ...model(`${MODELS}/V1/Card.cs`) };
  expect(rulesOf(await checkChange({ ...SCHOOL, [CONFIG]: 'preset: aspnet' }, change))).toEqual([]);
  expect(
    rulesOf(await checkChange({ ...SCHOOL, [CONFIG]: 'preset: aspnet\nrules: { version-name: error }' }, change)),
  ).toContain('version-name');
});
