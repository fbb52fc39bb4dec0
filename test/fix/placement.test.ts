import { describe, expect, it } from 'vitest';
import {
  contract,
  EMAIL,
  exception,
  ID,
  model,
  MODELS,
  project,
  PROJECT,
  SCHOOL,
  service,
  SERVICES,
  source,
  withVersion,
  STUDENT,
} from '../support/csharp.js';
import { MemoryRepo } from '../support/memory-repo.js';
import { Repo } from '../support/repo.js';
import { file, MODEL_NAMESPACE } from './school.js';
import { fix, fixed, onDisk, repaired, plan } from './support.js';

const STUDENT_V1 = `${MODELS}/V1/StudentV1.cs`;

describe('unreleased code in the wrong place', () => {
  it.each([
    ['beside the old version', model(`${MODELS}/StudentV1.cs`), model(STUDENT_V1)],
    ['in a folder of another case', model(`${MODELS}/v1/StudentV1.cs`), model(STUDENT_V1)],
    ['without its marker', model(`${MODELS}/V1/Student.cs`), model(STUDENT_V1)],
    [
      'under another name than its file',
      source(STUDENT_V1, `public class Student\n{\n    ${ID}\n}`),
      model(STUDENT_V1),
    ],
    ['with its marker inside', model(`${MODELS}/V1/StudentV1Card.cs`), model(`${MODELS}/V1/StudentCardV1.cs`)],
    [
      'among the old exceptions',
      exception(`${MODELS}/Exceptions/NullStudentV1Exception.cs`),
      exception(`${MODELS}/V1/Exceptions/NullStudentV1Exception.cs`),
    ],
    [
      'as a behaviour version in a model folder',
      {
        ...service(`${SERVICES}/V1/StudentServiceV1.cs`),
        ...service(`${SERVICES}/V1/StudentServiceV1.Validations.cs`, []),
        ...contract(`${SERVICES}/V1/IStudentServiceV1.cs`),
      },
      {
        ...service(`${SERVICES}/StudentServiceV1.cs`),
        ...service(`${SERVICES}/StudentServiceV1.Validations.cs`, []),
        ...contract(`${SERVICES}/IStudentServiceV1.cs`),
      },
    ],
    [
      'as a behaviour version of a new model',
      {
        ...model(STUDENT_V1),
        ...service(`${SERVICES}/V1/StudentV1ServiceV1.cs`),
        ...service(`${SERVICES}/V1/StudentV1ServiceV1.Validations.cs`, []),
        ...contract(`${SERVICES}/V1/IStudentV1ServiceV1.cs`),
      },
      {
        ...model(STUDENT_V1),
        ...service(`${SERVICES}/V1/StudentV1Service.cs`),
        ...service(`${SERVICES}/V1/StudentV1Service.Validations.cs`, []),
        ...contract(`${SERVICES}/V1/IStudentV1Service.cs`),
      },
    ],
  ])('is put right: %s', async (_, wrong, right) => {
    expect((await fixed(MemoryRepo.released(SCHOOL).write(wrong))).files).toEqual({ ...SCHOOL, ...right });
  });

  it('is followed by its references, and by nothing that only shares its name', async () => {
    const uses = (name: string) => `class Uses
{
    ${name} Student { get; } = new ${name}();
    List<${name}[]> A(object o, Other other) => o is ${name} s ? Student.All : other.Student(Student: "Student");
    object B() => new Other { Student = (${name})Student, Old = typeof(global::${MODEL_NAMESPACE}.Student) };
    object C() => ${MODEL_NAMESPACE}.V1.${name}.Make(); // Student
    T D<Student>(Student value) => value;
}
class Other
{
    class Student { }
    Student inner;
}`;
    const test = (name: string) => file('School.Tests/Uses.cs', [`${MODEL_NAMESPACE}.V1`], uses(name));
    const old = file('School/Brokers/Old.cs', [MODEL_NAMESPACE], 'class Old { Student student; }');
    const repo = MemoryRepo.released({ ...SCHOOL, ...old }).write({
      ...model(`${MODELS}/V1/Student.cs`),
      ...test('Student'),
    });
    expect((await fixed(repo)).files).toEqual({ ...SCHOOL, ...old, ...model(STUDENT_V1), ...test('StudentV1') });
  });

  it('is followed through a global using, and named where markup uses it', async () => {
    const repo = MemoryRepo.released({ ...SCHOOL, 'School/Usings.cs': `global using ${MODEL_NAMESPACE};\n` }).write({
      ...model(`${MODELS}/StudentV1.cs`),
      'School/Uses.cs': 'namespace School;\nclass Uses { StudentV1 student; }\n',
    });
    const { finished, text } = await plan(repo.write({ 'School/Page.razor': '<p>\n@typeof(StudentV1)' }));
    const { files } = await fixed(repo.write({ 'School/Page.razor': null }));
    expect(files['School/Uses.cs']).toBe(
      `using ${MODEL_NAMESPACE}.V1;\n\nnamespace School;\nclass Uses { StudentV1 student; }\n`,
    );
    expect([finished, text]).toEqual([false, expect.stringMatching(/Not finished[^]*School\/Page.razor:2/)]);
  });

  it('stays, with exit code 1, when its right place is taken', async () => {
    const repo = Repo.released(SCHOOL).write({ ...model(`${MODELS}/StudentV1.cs`, [EMAIL]), ...model(STUDENT_V1) });
    const before = onDisk(repo);
    expect(await fix(repo)).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/Not repaired\n {2}error version-folder/),
    });
    expect(onDisk(repo)).toEqual(before);
  });

  it('is kept up in a project that lists its files', async () => {
    const listing = (...names: string[]) => ({
      [PROJECT]: project(
        '',
        `\n${names.map((name) => `    <Compile Include="Models\\Foundations\\Students\\${name}.cs" />\n`).join('')}  `,
      ),
    });
    const repo = MemoryRepo.released({
      ...model(STUDENT),
      ...model(`${MODELS}/Card.cs`),
      ...listing('Student', 'Card'),
    });
    repo.write({
      ...model(STUDENT, [ID, EMAIL]),
      ...model(`${MODELS}/CardV1.cs`),
      ...listing('Student', 'Card', 'CardV1'),
    });
    expect((await fixed(repo)).files).toMatchObject(listing('V1\\StudentV1', 'Student', 'Card', 'V1\\CardV1'));
  });
});

describe('the declared version', () => {
  const released = { ...SCHOOL, [PROJECT]: withVersion('1.2.3.4') };

  it('is what the repaired code requires', async () => {
    const repo = MemoryRepo.released(released).write({
      ...model(STUDENT, [ID, EMAIL]),
      [PROJECT]: withVersion('1.2.4').replaceAll('\n', '\r\n'),
    });
    expect((await fixed(repo)).files[PROJECT]).toBe(withVersion('2.0.0.0').replaceAll('\n', '\r\n'));
  });

  it('skips a number that another branch has taken', async () => {
    const repo = Repo.released(released).branch({ ...model(`${MODELS}/Card.cs`), [PROJECT]: withVersion('1.2.4.0') });
    repo.git('checkout', '--quiet', '-b', 'side', 'main');
    repo.commit({}).git('tag', 'v2.0.0.0');
    repo.git('checkout', '--quiet', 'pr');
    expect((await repaired(repo)).files[PROJECT]).toBe(withVersion('3.0.0.0'));
  });

  it('gets its four numbers', async () => {
    const repo = MemoryRepo.released(released).write({ ...model(`${MODELS}/Card.cs`), [PROJECT]: withVersion('2.0') });
    expect((await fixed(repo)).files[PROJECT]).toBe(withVersion('2.0.0.0'));
  });

  it('is set only in a release', async () => {
    const repo = MemoryRepo.released(released).write(model(STUDENT, [ID, EMAIL]));
    expect((await fixed(repo)).files[PROJECT]).toBe(withVersion('1.2.3.4'));
    expect((await fixed(repo, { title: 'RELEASES: Next' })).files[PROJECT]).toBe(withVersion('2.0.0.0'));
  });
});
