import { expect, it } from 'vitest';
import { PROJECT } from '../aspnet/fixtures.js';
import { project, service, source } from '../support/csharp.js';
import { Repo } from '../support/repo.js';
import { check, checkChange, findingsOf, rulesOf } from '../support/review.js';

const PATH = 'School/Providers/StudentResource.cs';
const ADD = '[StudentOperation("Add")] public Task AddAsync() => Save();';
const REMOVE = '[StudentOperation("Remove")] public Task RemoveAsync() => Save();';
const resource = (members: string[]) => service(PATH, members);
const BEFORE = { [PROJECT]: project(), ...resource([ADD, REMOVE]) };

it.each([
  ['the method goes', resource([ADD])],
  ['only the mark goes', resource([ADD, REMOVE.replace(/\[.*\]/, '')])],
  ['the operation is renamed', resource([ADD, REMOVE.replace('"Remove"', '"Delete"')])],
  ['the class goes', { [PATH]: null }],
])('fires once when %s', async (_, after) => {
  expect(findingsOf(await checkChange(BEFORE, after), 'capability-removed')).toMatchObject([
    { rule: 'capability-removed', path: PATH, problem: expect.stringContaining('`Remove`') },
  ]);
});

it.each([
  ['the method is renamed', resource([ADD, REMOVE.replace('RemoveAsync', 'DeleteAsync')])],
  ['the name becomes a constant', resource([ADD, 'const string Name = "Remove";', REMOVE.replace('"Remove"', 'Name')])],
  ['the name comes from a package', resource([ADD, REMOVE.replace('"Remove"', 'Company.Names.Remove')])],
  ['the class is renamed', { [PATH]: null, ...service('School/Providers/PupilResource.cs', [ADD, REMOVE]) }],
  [
    'the method moves to a base class',
    source(PATH, `public class StudentResource : Base { ${ADD} }\npublic abstract class Base { ${REMOVE} }`),
  ],
])('is silent when %s', async (_, after) => {
  expect(findingsOf(await checkChange(BEFORE, after), 'capability-removed')).toEqual([]);
});

it('lets an operation go that the release marked [Obsolete], or never had', async () => {
  expect(
    rulesOf(await checkChange({ ...BEFORE, ...resource([ADD, `[Obsolete("Gone.")]${REMOVE}`]) }, resource([ADD]))),
  ).toEqual([]);
  const repo = Repo.released({ ...BEFORE, ...resource([ADD]) }).merged('PROVIDERS: Remove', resource([ADD, REMOVE]));
  expect(rulesOf(await check(repo.write(resource([ADD]))))).toEqual([]);
});

it('reads a mark that is named only [Operation]', async () => {
  const resource = (mark: string) => ({ 'School/Cards.cs': `public class Cards { ${mark} public void Add() { } }` });
  expect((await checkChange(resource('[Operation("Add")]'), resource(''))).findings).toMatchObject([
    { rule: 'capability-removed' },
  ]);
});
