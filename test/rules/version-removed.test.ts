import { expect } from 'vitest';
import {
  ADD,
  EMAIL,
  exception,
  ID,
  model,
  MODELS,
  nameOf,
  NULL_STUDENT,
  project,
  PROJECT,
  SCHOOL,
  service,
  SERVICES,
  source,
  STUDENT,
  STUDENT_INTERFACE,
  STUDENT_SERVICE,
} from '../support/csharp.js';
import { ruleTests } from '../support/rules.js';

const { fires, silent } = ruleTests('version-removed');

const OBSOLETE = '[Obsolete("Use V1.")] ';
const GONE = { [STUDENT]: null, [STUDENT_SERVICE]: null, [STUDENT_INTERFACE]: null, [NULL_STUDENT]: null };

fires('a model', { change: { [STUDENT]: null } }, `Keep it in \`${STUDENT}\``, { path: STUDENT });
fires('an exception', { change: { [NULL_STUDENT]: null } }, NULL_STUDENT);
fires(
  'a service and its interface',
  { change: { [STUDENT_SERVICE]: null, [STUDENT_INTERFACE]: null } },
  STUDENT_SERVICE,
);
fires('a rename in place', { change: source(STUDENT, 'public class Pupil { }') }, 'beside the new one', {
  problem: expect.stringContaining('renames it to `Pupil`'),
});
fires('a rename into another file', { change: { [STUDENT]: null, ...model(`${MODELS}/Pupil.cs`) } }, 'beside', {
  problem: expect.stringContaining('renames it to `Pupil`'),
});

const PACKAGE = { [PROJECT]: project('<PackageId>School</PackageId>') };
const MOVED = { [STUDENT]: null, ...model('School/People/Student.cs') };
silent('a type that only moved', { change: MOVED });
fires(
  'a type that moved and changed',
  { change: { ...MOVED, ...model('School/People/Student.cs', [EMAIL]) } },
  STUDENT,
);
fires(
  'a type that moved, whose nested type changed',
  {
    released: model(STUDENT, ['public enum Kind { A }']),
    change: { ...MOVED, ...model('School/People/Student.cs', ['public enum Kind { B }']) },
  },
  STUDENT,
);
fires(
  "a package's types in new namespaces, as one finding",
  {
    released: PACKAGE,
    change: { ...MOVED, [NULL_STUDENT]: null, ...exception('School/Exceptions/NullStudentException.cs') },
  },
  'Keep the released namespaces',
  { severity: 'error', problem: expect.stringContaining('to `School.People`, and moves 1 more public type') },
);

const IMPORTER = {
  'Importer/Importer.csproj': project(),
  ...model('Importer/Models/Figs/Fig.cs'),
  ...model('Importer/Models/Kiwis/Kiwi.cs'),
  ...service('Importer/Services/Limes/LimeService.cs'),
};
fires(
  'a whole project, as one finding',
  { released: IMPORTER, change: Object.fromEntries(Object.keys(IMPORTER).map((path) => [path, null])) },
  'Keep the project',
  { path: 'Importer/Importer.csproj', problem: expect.stringContaining('3 released types') },
);

const internal = (path: string) => source(path, `internal class ${nameOf(path)} { }`);
const FEES = 'School/Services/FeeService.cs';
const title = 'CODE RUB: Tidy';
silent('an internal service, declared a fix', { title, released: internal(FEES), change: { [FEES]: null } });
fires('an internal service, undeclared', { released: internal(FEES), change: { [FEES]: null } }, FEES, {
  severity: 'error',
  breaksConsumers: false,
});
fires('a public service, declared a fix', { title, released: service(FEES), change: { [FEES]: null } }, FEES);
fires(
  'an internal model that may be stored',
  { title, released: internal(STUDENT), change: { [STUDENT]: null } },
  STUDENT,
  { severity: 'error' },
);
fires(
  "a package's internal model",
  { released: { ...PACKAGE, ...internal(STUDENT) }, change: { [STUDENT]: null } },
  STUDENT,
  { severity: 'warning' },
);
fires(
  "an application's exception",
  { released: { [PROJECT]: project('<OutputType>Exe</OutputType>') }, change: { [NULL_STUDENT]: null } },
  NULL_STUDENT,
  { severity: 'warning' },
);
fires(
  'an attribute that no release carried',
  { merged: model(STUDENT, [ID], OBSOLETE), change: { [STUDENT]: null } },
  STUDENT,
);
fires(
  'V1, when only V0 is obsolete',
  {
    released: { ...model(STUDENT, [ID], OBSOLETE), ...service(`${SERVICES}/V1/StudentV1Service.cs`) },
    change: { [`${SERVICES}/V1/StudentV1Service.cs`]: null },
  },
  'StudentV1Service.cs',
);
fires('a whole entity, as one finding', { change: GONE }, STUDENT, {
  more: [{ path: STUDENT_SERVICE }, { path: NULL_STUDENT }],
});
silent('all that belongs to an obsolete model', { released: model(STUDENT, [ID], OBSOLETE), change: GONE });
silent('an obsolete service with its interface', {
  released: service(STUDENT_SERVICE, [ADD], OBSOLETE),
  change: { [STUDENT_SERVICE]: null, [STUDENT_INTERFACE]: null },
});
silent('an unreleased version', {
  merged: model(`${MODELS}/V2/StudentV2.cs`),
  change: { [`${MODELS}/V2/StudentV2.cs`]: null, ...model(`${MODELS}/V1/StudentV1.cs`) },
});
silent('one part of a partial service', {
  released: service(`${SERVICES}/StudentService.More.cs`, []),
  change: { [`${SERVICES}/StudentService.More.cs`]: null },
});
silent('a broker', {
  released: service('School/Brokers/StorageBroker.cs'),
  change: { 'School/Brokers/StorageBroker.cs': null },
});
silent('a type that moved into a file that does not parse', {
  unparsable: 'School/Models/All.cs',
  change: { [STUDENT]: null, 'School/Models/All.cs': `${SCHOOL[STUDENT]} class {` },
});
silent('an exception beside an obsolete model', {
  released: { ...model(STUDENT, [ID], OBSOLETE), ...exception(`${MODELS}/Exceptions/StorageException.cs`) },
  change: { [`${MODELS}/Exceptions/StorageException.cs`]: null },
});

const UNUSED = ['Figs', 'Kiwis', 'Limes'].map((folder) => `School/Models/${folder}/Exceptions/No${folder}Exception.cs`);
fires(
  'the exceptions of several entities, as one finding',
  {
    released: Object.assign({}, ...UNUSED.map((path) => exception(path))),
    change: Object.fromEntries(UNUSED.map((path) => [path, null])),
  },
  UNUSED[0],
  { more: [{}, {}] },
);
