import { describe, expect, test } from 'vitest';
import {
  ADD,
  CONFIG,
  EMAIL,
  ID,
  model,
  MODELS,
  project,
  PROJECT,
  SCHOOL,
  service,
  source,
  STUDENT,
  STUDENT_SERVICE,
} from '../support/csharp.js';
import type { Files } from '../support/repo.js';
import { checkChange } from '../support/review.js';

async function under(settings: string, before: Files, after: Files) {
  const report = await checkChange({ ...SCHOOL, [CONFIG]: settings, ...before }, after);
  return report.findings.filter(({ severity }) => severity !== 'notice').map(({ severity }) => severity);
}

const declared = (before: string, after: string): [Files, Files] => [source(STUDENT, before), source(STUDENT, after)];
const member = (before: string, after: string): [Files, Files] => [model(STUDENT, [before]), model(STUDENT, [after])];
const method = (after: string): [Files, Files] => [{}, service(STUDENT_SERVICE, [after])];

const BREAKING: Record<string, [Files, Files]> = {
  'a removed member': member(EMAIL, ''),
  'a retyped member': member(EMAIL, EMAIL.replace('string', 'Uri')),
  'a value that may now be null': member(ID, ID.replace('Guid', 'Guid?')),
  'a hidden member': member(EMAIL, EMAIL.replace('public', 'internal')),
  'a setter that goes': member(EMAIL, EMAIL.replace('set;', '')),
  'a required member': member('', EMAIL.replace('public', 'public required')),
  'another name in JSON': member(EMAIL, `[JsonPropertyName("mail")] ${EMAIL}`),
  'a new record parameter': declared('public record Student(int A);', 'public record Student(int A, int B);'),
  'a first constructor with parameters': member(ID, `${ID} public Student(Guid id) { }`),
  'a renumbered enum': declared('public enum Student { A, B }', 'public enum Student { B, A }'),
  'a removed model': [{}, { [STUDENT]: null }],
  'a removed method': method(''),
  'another result': method(ADD.replace('int Add', 'long Add')),
  'a new required parameter': method(ADD.replace('int age', 'int age, int year')),
};

const HARMLESS: Record<string, [Files, Files]> = {
  'a new member': member('', EMAIL),
  'a validation attribute': member(EMAIL, `[MaxLength(9)] ${EMAIL}`),
  'a nullable annotation': member(EMAIL, EMAIL.replace('string', 'string?')),
  'a field that becomes a property': member('public string Email;', EMAIL),
  'a new optional record parameter': declared(
    'public record Student(int A);',
    'public record Student(int A, int B = 0);',
  ),
  'a member of an internal model': declared('class Student { public int A; }', 'class Student { }'),
  'an edited body': method(ADD.replace('return age', 'return 1')),
  'a new optional parameter': method(ADD.replace('int age', 'int age, int year = 0')),
  "a method of an application's service": [
    { [PROJECT]: project('<OutputType>Exe</OutputType>') },
    service(STUDENT_SERVICE, []),
  ],
  'a method of a library that only its host uses': [
    {
      'Web/Web.csproj': project('', '<ProjectReference Include="../School/School.csproj" />').replace(
        'NET.Sdk',
        'NET.Sdk.Web',
      ),
    },
    service(STUDENT_SERVICE, []),
  ],
  'a misplaced version': [{}, model(`${MODELS}/CardV1/V2/CardV1.cs`)],
};

describe('gradual', () => {
  test.each(Object.entries(BREAKING))('blocks %s', async (_, [before, after]) => {
    expect(await under('preset: gradual', before, after)).toEqual(['error']);
  });

  test.each(Object.entries(HARMLESS))('warns of %s', async (_, [before, after]) => {
    expect(await under('preset: gradual', before, after)).toEqual(['warning']);
  });

  test('gives way to `rules`', async () => {
    const settings = 'preset: gradual\nrules: { model-overwritten: error }';
    expect(await under(settings, ...HARMLESS['a new member'])).toEqual(['error']);
  });
});

test.each(['a removed member', 'a removed model', 'a removed method'])('aspnet is silent on %s', async (name) => {
  expect(await under('preset: aspnet', ...BREAKING[name])).toEqual([]);
});

test('aspnet runs a rule that `rules` names', async () => {
  const settings = 'preset: aspnet\nrules: { model-overwritten: warning }';
  expect(await under(settings, ...BREAKING['a removed member'])).toEqual(['warning']);
});
