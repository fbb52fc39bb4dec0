import { expect, test } from 'vitest';
import {
  ADD,
  CONFIG,
  EMAIL,
  ID,
  model,
  PROJECT,
  project,
  SCHOOL,
  service,
  STUDENT,
  STUDENT_SERVICE,
} from '../support/csharp.js';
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

const ROOM = 'School/Services/RoomService.cs';
const RENAMED = {
  merged: service(ROOM, [ADD]),
  change: { [ROOM]: null, ...service('School/Services/HallService.cs', [ADD]) },
};
const broker = (access: string, name: string) => ({
  'School/ClockBroker.cs': `namespace School; ${access} class ClockBroker { public int ${name}() => 1; }`,
});
const rub = 'CODE RUB: Rename';
silent('a refactoring that renames an unreleased service', { ...RENAMED, title: rub });
silent('a refactoring of an internal class', {
  title: rub,
  released: broker('internal', 'A'),
  change: broker('internal', 'B'),
});
silent('a refactoring that moves an internal service to another namespace', {
  title: rub,
  released: { [ROOM]: 'namespace School.A; internal class RoomService { }' },
  change: { [ROOM]: 'namespace School.B; internal class RoomService { }' },
});
silent('beside the warning about a dropped framework', {
  title: 'CONFIG: Upgrade',
  released: { [PROJECT]: project('<IsPackable>true</IsPackable><TargetFramework>net8.0</TargetFramework>') },
  change: { [PROJECT]: project('<IsPackable>true</IsPackable><TargetFramework>net9.0</TargetFramework>') },
});
fires('a fix that renames an unreleased service', { ...RENAMED, title }, '`versioning: service`');
fires('a refactoring that adds a service', { title: rub, change: service(ROOM, [ADD]) }, '`FOUNDATIONS: …`');
fires(
  'a refactoring that adds a method to an unreleased service',
  { title: rub, merged: service(ROOM, [ADD]), change: service(ROOM, [ADD, 'public void Close() { }']) },
  '`FOUNDATIONS: …`',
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
