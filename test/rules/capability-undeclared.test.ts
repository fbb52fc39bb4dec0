import { expect, it } from 'vitest';
import { PROJECT } from '../aspnet/fixtures.js';
import { project, service } from '../support/csharp.js';
import { Repo } from '../support/repo.js';
import { applySuggestion, check, checkChange, rulesOf } from '../support/review.js';

const PATH = 'School/Providers/StudentResource.cs';
const ADD = '[StudentOperation("Add")] public Task AddAsync(Student student) => Save();';
const REMOVE = 'public Task RemoveAsync(Guid id) => Save();';
const resource = (members: string[]) => service(PATH, members);
const BEFORE = { [PROJECT]: project(), ...resource([ADD]) };

it('suggests the mark', async () => {
  const repo = Repo.released(BEFORE).write(resource([ADD, REMOVE]));
  const { findings } = await check(repo);
  expect(findings).toMatchObject([{ rule: 'capability-undeclared', severity: 'warning', path: PATH }]);
  expect(applySuggestion(repo, findings[0]!).read(PATH)).toContain('[StudentOperation("Remove")]');
  expect(rulesOf(await check(repo))).toEqual([]);
});

it('sees a method in another part of the class', async () => {
  const part = service('School/Providers/StudentResource.Remove.cs', [REMOVE]);
  expect(rulesOf(await checkChange(BEFORE, part))).toEqual(['capability-undeclared']);
});

it.each([
  'private Task Save() => null;',
  'public static StudentResource Create() => new();',
  'public override string ToString() => "";',
  'public Task AddAsync(Student student, bool fast) => Save();',
  'public Task MergeAsync() => throw new NotImplementedException();',
  'public async Task MergeAsync() { throw new NotSupportedException("Not here"); }',
])('ignores %s', async (member) => {
  expect(rulesOf(await checkChange(BEFORE, resource([ADD, member])))).toEqual([]);
});

it("ignores Swagger's marks, and methods that were there before", async () => {
  const documented = resource([ADD.replace('StudentOperation', 'SwaggerOperation'), REMOVE]);
  expect(rulesOf(await checkChange({ [PROJECT]: project() }, documented))).toEqual([]);
  expect(rulesOf(await checkChange({ [PROJECT]: project(), ...resource([REMOVE]) }, resource([REMOVE, ADD])))).toEqual(
    [],
  );
});

it('sees a stub that starts to work, and a method that only sometimes throws', async () => {
  const stub = resource([ADD, REMOVE.replace('Save()', 'throw new NotImplementedException()')]);
  expect(rulesOf(await checkChange({ ...BEFORE, ...stub }, resource([ADD, REMOVE])))).toEqual([
    'capability-undeclared',
  ]);
  const guarded = resource([ADD, REMOVE.replace('Save()', 'Save() ?? throw new NotImplementedException()')]);
  expect(rulesOf(await checkChange(BEFORE, guarded))).toEqual(['capability-undeclared']);
});
