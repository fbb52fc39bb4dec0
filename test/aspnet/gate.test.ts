import { beforeEach, expect, it, vi } from 'vitest';
import { inventoryOf } from '../../src/aspnet/inventory.js';
import { bareController, controller, MODERN, PLAIN, program, PROJECT, STUDENTS, webProject } from './fixtures.js';
import { model, SCHOOL, service, SERVICES, STUDENT } from '../support/csharp.js';
import { checkChange } from '../support/review.js';

vi.mock('../../src/aspnet/inventory.js', { spy: true });
beforeEach(() => {
  vi.mocked(inventoryOf).mockClear();
});

const HOME = 'School/Models/Homes/Home.cs';
const LEDGER = 'School/Models/Ledgers/Ledger.cs';
const BEFORE = {
  ...SCHOOL,
  ...PLAIN,
  ...model(STUDENT, ['public Home Home { get; set; }']),
  ...model(HOME),
  ...model(LEDGER),
  'School/Routes.cs': 'static class Routes { public const string Root = "api"; }',
  ...bareController('Students', '[Route(Routes.Root)]', ['[HttpGet] public Student Get() => null;']),
};

it.each([
  ['documentation', { 'README.md': 'Hello' }],
  [
    "a service's body",
    service(`${SERVICES}/StudentService.cs`, ['public int AddStudent(int age) { return age + 1; }']),
  ],
  ['a new model', model('School/Models/Courses/Course.cs')],
  ['a model that no endpoint uses', model(LEDGER, [])],
  ["a controller's comments", { [STUDENTS]: `// Students\n${BEFORE[STUDENTS as keyof typeof BEFORE]}` }],
  ['a package reference', { [PROJECT]: webProject({ Serilog: '4.0.0' }) }],
  [
    'a test',
    {
      'Tests/Tests.csproj': webProject({ xunit: '2.0.0' }),
      'Tests/FakeController.cs': 'public class FakeController { }',
    },
  ],
])('builds no inventory for %s', async (_, change) => {
  await checkChange(BEFORE, change);
  expect(inventoryOf).not.toHaveBeenCalled();
});

it.each([
  ['a controller', controller('Courses', 'api/courses')],
  ['start-up code', program('builder.Services.AddCors();')],
  ['a route constant', { 'School/Routes.cs': 'static class Routes { public const string Root = "v1"; }' }],
  ['a type nested in a response', model(HOME, [])],
  ['the versioning package', MODERN],
])('builds one for %s', async (_, change) => {
  await checkChange(BEFORE, change);
  expect(inventoryOf).toHaveBeenCalled();
});
