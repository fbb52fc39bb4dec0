import { expect, test } from 'vitest';
import { ADD, CONFIG, EMAIL, ID, model, SCHOOL, service, STUDENT, STUDENT_SERVICE } from '../support/csharp.js';
import { MemoryRepo } from '../support/memory-repo.js';
import { check } from '../support/review.js';
import { repoFor, ruleTests } from '../support/rules.js';

const { fires, silent } = ruleTests('change-understated');

const title = 'MINOR FIX: Something';

fires('a model', { title, change: model('School/Models/Card.cs') }, '`DATA: …`', { path: 'School/Models/Card.cs' });
fires(
  'two public methods',
  {
    labels: ['versioning: fix'],
    change: service(STUDENT_SERVICE, [ADD, 'public void A() { }', 'public void B() { }']),
  },
  '`FOUNDATIONS: …`',
);
silent('a body edit', { title, change: service(STUDENT_SERVICE, [ADD.replace('return age', 'return 1')]) });
silent('no declaration', { change: model('School/Models/Card.cs') });
silent('a model that an earlier change added', {
  title,
  merged: model('School/Models/Card.cs'),
  change: { 'School/appsettings.json': '{}' },
});

silent('beside an error about the same edit', { title, change: model(STUDENT, [ID, EMAIL]) });
silent('beside an error about a renamed method', {
  title,
  change: service(STUDENT_SERVICE, ['public void Enrol() { }']),
});
fires(
  'beside an error about an edit of a lower kind',
  { title, change: { ...model('School/Models/Card.cs'), ...service(STUDENT_SERVICE, ['public void Enrol() { }']) } },
  '`versioning: model`',
);
fires(
  'where the overwrite is allowed',
  { title, released: { [CONFIG]: 'rules: { model-overwritten: off }' }, change: model(STUDENT, [ID, EMAIL]) },
  '`DATA: …`',
);

test('it is silent before the first release', async () => {
  const repo = new MemoryRepo().commit(SCHOOL).write(model('School/Models/Card.cs'));
  expect((await check(repo, { title })).findings).toEqual([]);
});

test('beside a real fix, the advice keeps the declaration and leaves no finding', async () => {
  const change = {
    ...model('School/Models/Card.cs'),
    ...service(STUDENT_SERVICE, [ADD.replace('return age', 'return 1')]),
  };
  const findings = async (labels: string[]) => (await check(repoFor({ change }), { title, labels })).findings;
  expect(await findings([])).toMatchObject([{ remedy: expect.stringContaining('Add the label `versioning: model`') }]);
  expect(await findings(['versioning: model'])).toEqual([]);
});

test('the preset aspnet does not run it', async () => {
  const repo = repoFor({ released: { [CONFIG]: 'preset: aspnet' }, change: model('School/Models/Card.cs') });
  expect((await check(repo, { title })).findings).toEqual([]);
});
