import { expect, test } from 'vitest';
import {
  ADD,
  contract,
  model,
  MODELS,
  project,
  SCHOOL,
  service,
  SERVICES,
  STUDENT_INTERFACE,
  STUDENT_SERVICE,
} from '../support/csharp.js';
import { Repo } from '../support/repo.js';
import { audit, errorsOf } from '../support/review.js';
import { ruleTests } from '../support/rules.js';

const { fires, silent } = ruleTests('service-overwritten');

const NEXT = `${SERVICES}/StudentServiceV1.cs`;
const V1 = `${SERVICES}/V1/StudentV1Service.cs`;
const PARTIAL = `${SERVICES}/StudentService.Validations.cs`;
const EDITED = ADD.replace('return age', 'return age + 1');
const title = 'FIX: Age';
const tryCatch = (...clauses: string[]) =>
  service(PARTIAL, [`private void Run() { try { Go(); } ${clauses.join(' ')} }`]);
const CATCH_A = 'catch (A a) when (a is { B: 1 }) { throw Wrap(a); }';
const CATCH_B = 'catch (B) { Log(); }';

fires('a body', { change: service(STUDENT_SERVICE, [EDITED]) }, NEXT, { path: STUDENT_SERVICE, line: 7 });
fires(
  'a validation',
  {
    released: service(PARTIAL, ['bool Bad(int a) => a < 0;']),
    change: service(PARTIAL, ['bool Bad(int a) => a < 18;']),
  },
  NEXT,
  { path: PARTIAL },
);
fires(
  'a constant',
  { released: service(PARTIAL, ['const int Least = 1;']), change: service(PARTIAL, ['const int Least = 2;']) },
  NEXT,
);
fires(
  'a deleted partial',
  { released: service(PARTIAL, ['public void Run() { }']), change: { [PARTIAL]: null } },
  NEXT,
  {
    path: STUDENT_SERVICE,
  },
);
fires('a removed catch clause', { released: tryCatch(CATCH_A, CATCH_B), change: tryCatch(CATCH_B) }, NEXT);
fires(
  'a statement taken out of its try',
  {
    released: tryCatch(CATCH_B),
    change: service(PARTIAL, [`private void Run() { try { } ${CATCH_B} Go(); }`]),
  },
  NEXT,
);
fires('an edited catch clause', { released: tryCatch(CATCH_B), change: tryCatch('catch (B) { throw; }') }, NEXT);
fires(
  'a signature in class and interface, declared a fix',
  {
    title,
    change: {
      ...service(STUDENT_SERVICE, [ADD.replace('int age', 'int age, int year')]),
      ...contract(STUDENT_INTERFACE, ['int AddStudent(int age, int year);']),
    },
  },
  NEXT,
);
fires('a removed public method, declared a fix', { title, change: service(STUDENT_SERVICE, []) }, NEXT);
fires(
  'a versioned service',
  { released: { ...model(`${MODELS}/V1/StudentV1.cs`), ...service(V1) }, change: service(V1, [EDITED]) },
  `${SERVICES}/V1/StudentV1ServiceV1.cs`,
);
fires(
  'a service whose next behaviour is released',
  { released: service(NEXT), change: service(STUDENT_SERVICE, [EDITED]) },
  'StudentServiceV2.cs',
);
silent('a declared fix of a body', { title, change: service(STUDENT_SERVICE, [EDITED]) });
silent('a declared fix that drops a private method', {
  title,
  released: tryCatch(CATCH_A),
  change: { [PARTIAL]: null },
});
silent('a new method and a new overload', {
  change: service(STUDENT_SERVICE, [ADD, 'public void Remove() { }', 'public int AddStudent() => 1;']),
});
silent('a new dependency', {
  released: service(PARTIAL, ['public StudentService() { }']),
  change: service(PARTIAL, ['readonly ILog log;', 'public StudentService(ILog log) { this.log = log; }']),
});
silent('added catch clauses', { released: tryCatch(CATCH_B), change: tryCatch(CATCH_A, CATCH_B, 'catch { }') });
silent('a catch clause added to a method that was fixed earlier', {
  released: tryCatch(CATCH_B),
  merged: tryCatch('catch (B) { }'),
  change: tryCatch(CATCH_A, 'catch (B) { }'),
});
silent('a new try around a body', {
  change: service(STUDENT_SERVICE, ['public int AddStudent(int age) { try { return age; } catch (B) { throw; } }']),
});
silent('an edit of an unreleased catch clause in a method that was fixed', {
  released: tryCatch(CATCH_A),
  merged: service(PARTIAL, [`private void Run() { try { Stop(); } ${CATCH_A} ${CATCH_B} }`]),
  change: service(PARTIAL, [`private void Run() { try { Stop(); } ${CATCH_A} catch (B) { } }`]),
});
fires(
  'a service and its interface in another project',
  {
    released: { 'Api/Api.csproj': project(), [STUDENT_INTERFACE]: '', ...contract('Api/Services/IStudentService.cs') },
    change: { ...service(STUDENT_SERVICE, []), ...contract('Api/Services/IStudentService.cs', []) },
  },
  NEXT,
);
fires(
  'a service that was released outside its folder',
  {
    released: { ...model(`${MODELS}/V1/StudentV1.cs`), ...service('School/Services/StudentV1ProcessingService.cs') },
    change: service('School/Services/StudentV1ProcessingService.cs', [EDITED]),
  },
  'School/Services/V1/StudentV1ProcessingServiceV1.cs',
);
silent('an unreleased method', {
  merged: service(PARTIAL, ['public int B() => 1;']),
  change: service(PARTIAL, ['public long B() => 2;']),
});
silent('a revert', { merged: service(STUDENT_SERVICE, [EDITED]), change: service(STUDENT_SERVICE) });
silent('marking a method obsolete', { change: service(STUDENT_SERVICE, [`[Obsolete("No.")] ${ADD}`]) });
silent('removing a method that the interface marked obsolete, with its helper', {
  released: {
    ...contract(STUDENT_INTERFACE, ['[Obsolete("No.")] int AddStudent(int age);']),
    ...service(STUDENT_SERVICE, ['public int AddStudent(int age) => Help();', 'int Help() => 1;']),
  },
  change: { ...contract(STUDENT_INTERFACE, []), ...service(STUDENT_SERVICE, []) },
});
silent('a broker', {
  released: service('School/Brokers/StorageBroker.cs'),
  change: service('School/Brokers/StorageBroker.cs', [EDITED]),
});

test('an audit keeps the declarations of merged changes', async () => {
  const after = (said: string) => Repo.released(SCHOOL).merged(said, service(STUDENT_SERVICE, [EDITED]));
  expect(errorsOf(await audit(after('FIX: Age')))).toEqual([]);
  expect(errorsOf(await audit(after('FOUNDATIONS: Age')))).toEqual(['service-overwritten']);
});

test('a catch clause added later leaves a merged fix standing in an audit', async () => {
  const body = (call: string, clauses: string) => service(PARTIAL, [`void Run() { try { ${call}(); } ${clauses} }`]);
  const repo = Repo.released({ ...SCHOOL, ...body('Go', CATCH_A) }).merged('FIX: a', body('Stop', CATCH_A));
  expect(errorsOf(await audit(repo.merged('FOUNDATIONS: b', body('Stop', CATCH_A + CATCH_B))))).toEqual([]);
});

fires(
  'a method brought back with another body',
  { merged: service(STUDENT_SERVICE, []), change: service(STUDENT_SERVICE, [EDITED]) },
  NEXT,
);

fires(
  "a service whose model changes too, which goes to the model's next version",
  { change: { ...model(`${MODELS}/Student.cs`, []), ...service(STUDENT_SERVICE, [EDITED]) } },
  V1,
);
