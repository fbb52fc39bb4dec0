import { expect, test } from 'vitest';
import { CONFIG, EMAIL, ID, model, PROJECT, project, STUDENT } from '../support/csharp.js';
import { check, findingsOf } from '../support/review.js';
import { repoFor, ruleTests, type Example } from '../support/rules.js';

const { fires, silent } = ruleTests('suppression-stale');
const IGNORE = '// standard-versioning-ignore model-overwritten: no client yet';
const ACCEPT = '// standard-versioning-accept model-overwritten: agreed';
const student = (...members: string[]) => model(STUDENT, members);
const released = student(IGNORE, ID, EMAIL);

fires('a released ignore line hides a removal', { released, change: student(IGNORE, ID) }, 'versioning-accept', {
  path: STUDENT,
  problem: expect.stringContaining('`Email`'),
});
silent('the change adds the line', { released: student(ID, EMAIL), change: student(IGNORE, ID) });
silent('the line is not released', { merged: released, change: student(IGNORE, ID) });
silent('what it hides breaks nobody', {
  released,
  change: student(IGNORE, ID, EMAIL, 'public int? Age { get; set; }'),
});
silent('the change accepts the break as well', { released, change: student(IGNORE, ACCEPT, ID) });
silent('a line that does nothing, outside an audit', { released, change: student(IGNORE, ID, EMAIL, '// Tidy.') });

const audit = async (example: Example) =>
  findingsOf(await check(repoFor(example).commit({}), { mode: 'audit' }), 'suppression-stale');

test.each([
  [IGNORE, 'only hide a later change'],
  [ACCEPT, 'is released'],
  ['// standard-versioning-ignore model-overwriten: why', 'no rule of that name'],
  ['// standard-versioning-ignore model-overwritten', 'no reason'],
])('an audit names the line `%s`', async (line, why) => {
  const files = student(ID, line, EMAIL);
  const number =
    String(files[STUDENT])
      .split('\n')
      .findIndex((text) => text.includes(line)) + 1;
  expect(await audit({ released: files, change: {} })).toMatchObject([
    { path: STUDENT, line: number, problem: expect.stringContaining(why) },
  ]);
});

test.each<[string, Example]>([
  ['an accept line since the release', { released: student(ID, EMAIL), change: student(ACCEPT, ID) }],
  [
    'an ignore line that hides a change since the release',
    { released: student(ID, EMAIL), change: student(IGNORE, ID) },
  ],
  ['a file that is ignored', { released: { ...released, [CONFIG]: 'ignore: ["**/Student.cs"]' }, change: {} }],
  [
    'a line for a rule that needs a pull request',
    { released: { [PROJECT]: project('<!-- standard-versioning-ignore version-mismatch: ours -->') }, change: {} },
  ],
])('an audit leaves %s', async (_, example) => {
  expect(await audit(example)).toEqual([]);
});
