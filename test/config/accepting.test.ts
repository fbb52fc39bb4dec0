import { expect, test } from 'vitest';
import { headline } from '../../src/report/summary.js';
import { EMAIL, ID, model, STUDENT } from '../support/csharp.js';
import { check, errorsOf, rulesOf } from '../support/review.js';
import { repoFor, type Example } from '../support/rules.js';

const accept = (reason = 'agreed', rule = 'model-overwritten') => `// standard-versioning-accept ${rule}: ${reason}`;
const student = (...members: string[]) => model(STUDENT, members);
const run = (example: Example) =>
  check(repoFor({ ...example, released: { ...student(ID, EMAIL), ...example.released } }), example);
const AGE = 'public int Age { get; set; }';
const earlier = student(accept(), ID, EMAIL, AGE);

test.each<[string, Example]>([
  ['the change that adds it', { change: student(accept(), ID) }],
  ['a later change that gives a new reason', { merged: earlier, change: student(accept('again'), ID) }],
  ['a later change that adds the same line again', { merged: earlier, change: student(accept(), accept(), ID) }],
  [
    'a later change that adds its rule to the line',
    {
      merged: student(accept('agreed', 'type-name'), ID, EMAIL),
      change: student(accept('agreed', 'type-name, model-overwritten'), ID),
    },
  ],
  ['an audit before the release', { merged: earlier, change: {}, mode: 'audit' }],
  [
    'a deleted file, from the description',
    { change: { [STUDENT]: null }, description: `standard-versioning-accept version-removed ${STUDENT}: unused` },
  ],
])('an accept line covers %s', async (_, example) => {
  expect(headline(await run(example))).toBe('Versioning passes: 1 suppressed finding');
});

test.each<[string, Example]>([
  ['a later change', { merged: earlier, change: student(accept(), ID) }],
  ['a change after the release', { released: earlier, change: student(accept(), ID) }],
  ['a change that moves and indents it', { merged: earlier, change: student(ID, `    ${accept()}  `) }],
  [
    'a change that renames its file',
    {
      merged: earlier,
      change: { [STUDENT]: null, [STUDENT.replace('.cs', '.Data.cs')]: student(accept(), ID)[STUDENT] },
    },
  ],
  ['an audit of a change after the release', { released: earlier, change: student(accept(), ID), mode: 'audit' }],
])('an accept line does not cover %s', async (_, example) => {
  const report = await run(example);
  expect(report.findings.filter(({ severity }) => severity === 'error')).toMatchObject([
    { rule: 'model-overwritten', remedy: expect.stringContaining('covers only the earlier change') },
  ]);
});

const V1 = STUDENT.replace('Student.cs', 'V1/StudentV1.cs');

test('an audit honours a released accept line for what the release already had', async () => {
  const misplaced = STUDENT.replace('.cs', 'V1.cs');
  const audit = async (line: string) =>
    rulesOf(await run({ released: model(misplaced, [line, ID]), change: {}, mode: 'audit' }));
  const without = await audit('');
  expect(without).toContain('version-folder');
  expect(await audit(accept('agreed', 'version-folder'))).toEqual(without.filter((rule) => rule !== 'version-folder'));
});

test('a release honours the accept line of the change that brought a model without a service', async () => {
  const release = async (line: string) =>
    errorsOf(await run({ merged: model(V1, [line, ID]), change: { 'README.md': 'Notes' }, title: 'RELEASES: Next' }));
  expect([await release(''), await release(accept('stored only', 'service-missing'))]).toEqual([
    ['service-missing'],
    [],
  ]);
});

test.each([
  ['<!-- LINE -->', ['version-removed']],
  ['Tidy.\r\n<!--\r\nFor example:\r\nLINE\r\n-->', ['version-removed']],
  ['<!-- never closed\n\nLINE', ['version-removed']],
  ['<!--\n```\nLINE\n```\n-->', ['version-removed']],
  ['<!-- Say why. -->\nLINE\n<!-- Thanks. -->', []],
  ['Drops `<!--` support.\nLINE\nAnd `-->`.', []],
  ['```xml\n<!-- LINE -->\n```', []],
])('in the description %j, only what reviewers see counts', async (text, errors) => {
  for (const marker of ['accept', 'ignore']) {
    const description = text.replace('LINE', `standard-versioning-${marker} version-removed ${STUDENT}: unused`);
    expect(errorsOf(await run({ change: { [STUDENT]: null }, description }))).toEqual(errors);
  }
});
