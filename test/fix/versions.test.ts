import { describe, expect, it } from 'vitest';
import {
  ADD,
  CONFIG,
  contract,
  EMAIL,
  exception,
  ID,
  model,
  MODELS,
  NULL_STUDENT,
  SCHOOL,
  service,
  SERVICES,
  source,
  STUDENT,
  STUDENT_INTERFACE,
  STUDENT_SERVICE,
} from '../support/csharp.js';
import { MemoryRepo } from '../support/memory-repo.js';
import { Repo } from '../support/repo.js';
import {
  addMember,
  BROKER,
  file,
  MODEL_NAMESPACE,
  requireMember,
  school,
  STANDARD_SCHOOL,
  VALIDATIONS,
} from './school.js';
import { edit, fix, fixed, plan } from './support.js';

const STUDENT_V1 = `${MODELS}/V1/StudentV1.cs`;
const PHONE = 'public string Phone { get; set; }';
const STRICTER = 'public int AddStudent(int age) { return age + 1; }';

describe('an overwritten model', () => {
  it('is restored, and its edit moves to V1 with the service, interface, partials and exceptions', async () => {
    const { files } = await fixed(requireMember(addMember(school())));

    for (const path of [STUDENT, VALIDATIONS, BROKER]) expect(files[path]).toBe(STANDARD_SCHOOL[path]);
    expect(
      Object.keys(files)
        .filter((path) => !(path in STANDARD_SCHOOL))
        .sort(),
    ).toEqual([
      'School.Tests/Services/Foundations/Students/V1/StudentV1ServiceTests.cs',
      'School/Brokers/Storages/IStorageBroker.StudentV1s.cs',
      'School/Brokers/Storages/StorageBroker.StudentV1s.cs',
      `${MODELS}/V1/Exceptions/InvalidStudentV1Exception.cs`,
      `${MODELS}/V1/Exceptions/NullStudentV1Exception.cs`,
      `${MODELS}/V1/Exceptions/StudentV1ValidationException.cs`,
      STUDENT_V1,
      `${SERVICES}/V1/IStudentV1Service.cs`,
      `${SERVICES}/V1/StudentV1Service.Exceptions.cs`,
      `${SERVICES}/V1/StudentV1Service.Validations.cs`,
      `${SERVICES}/V1/StudentV1Service.cs`,
      'School/Services/Processings/Students/V1/StudentV1ProcessingService.cs',
    ]);
    expect(files[`${SERVICES}/V1/StudentV1Service.Validations.cs`]).toBe(`// Copyright (c) the school

using System;
using School.Models.Foundations.Students.V1;
using School.Models.Foundations.Students.V1.Exceptions;

namespace School.Services.Foundations.Students.V1
{
    public partial class StudentV1Service
    {
        private void ValidateStudentOnAdd(StudentV1 student)
        {
            if (student == null || this.storageBroker.CountStudents() > 100)
                throw new NullStudentV1Exception(message: "Student is null.");

            Require(student.Email, "Email");
            Require(student.Name, nameof(StudentV1.Name));
        }

        private static void Require(string text, string parameter)
        {
            if (text == null)
                throw new InvalidStudentV1Exception($"{parameter} of a {nameof(StudentV1)} is required.");
        }
    }
}
`);
    expect(files[`${SERVICES}/V1/IStudentV1Service.cs`]).toContain('<see cref="StudentV1"/>');
    expect(files['School/Brokers/Storages/IStorageBroker.StudentV1s.cs']).toContain(`interface IStorageBroker
    {
        Task<StudentV1> InsertStudentV1Async(StudentV1 student);
        Task<StudentV1> SelectStudentV1ByIdAsync(Guid studentId);
    }`);
  });

  it('starts from the newest behaviour version, and resets it', async () => {
    const repo = MemoryRepo.released({
      ...SCHOOL,
      ...service(`${SERVICES}/StudentServiceV1.cs`, [STRICTER]),
      ...contract(`${SERVICES}/IStudentServiceV1.cs`),
    });
    const { files } = await fixed(repo.write(model(STUDENT, [ID, EMAIL])));
    expect(
      Object.keys(files)
        .filter((path) => path.startsWith(`${SERVICES}/V1/`))
        .sort(),
    ).toEqual([`${SERVICES}/V1/IStudentV1Service.cs`, `${SERVICES}/V1/StudentV1Service.cs`]);
    expect(files).toMatchObject(service(`${SERVICES}/V1/StudentV1Service.cs`, [STRICTER]));
  });

  it('takes an overwritten service along, with no behaviour version', async () => {
    const { files } = await fixed(
      MemoryRepo.released(SCHOOL).write({ ...model(STUDENT, [ID, EMAIL]), ...service(STUDENT_SERVICE, [STRICTER]) }),
    );
    expect(files).toEqual({
      ...SCHOOL,
      ...model(STUDENT_V1, [ID, EMAIL]),
      ...service(`${SERVICES}/V1/StudentV1Service.cs`, [STRICTER]),
      ...contract(`${SERVICES}/V1/IStudentV1Service.cs`),
      ...exception(`${MODELS}/V1/Exceptions/NullStudentV1Exception.cs`),
    });
  });

  it('respells the names that carry the old version, but not data members, text, or names of other types', async () => {
    const members = (v: string) => [
      `public Student${v} AddStudent${v}(Student${v} student${v}, CardV1 cardV1) => Keep(maybeStudent${v}: cardV1.Print(studentV1: student${v}.StudentV1Id, "StudentV1"));`,
      `private Student${v} Keep(Student${v} maybeStudent${v}) => new { StudentV1 = maybeStudent${v} }.StudentV1; // StudentV1`,
    ];
    const own = (v: string) =>
      file(
        `${SERVICES}/${v}/Student${v}Service.cs`,
        [`${MODEL_NAMESPACE}.${v}`],
        `public class Student${v}Service\n{\n${members(v).join('\n')}\n}`,
      );
    const id = 'public Guid StudentV1Id { get; set; }';
    const repo = MemoryRepo.released({ ...SCHOOL, ...model(STUDENT_V1, [id]), ...own('V1') });
    const { files } = await fixed(repo.write(model(STUDENT_V1, [id, EMAIL])));
    expect(files).toMatchObject({ ...own('V2'), ...model(`${MODELS}/V2/StudentV2.cs`, [id, EMAIL]) });
  });

  it('leaves the exceptions of a model with a longer name', async () => {
    const repo = MemoryRepo.released({
      ...SCHOOL,
      ...model(`${MODELS}/StudentCard.cs`),
      ...exception(NULL_STUDENT.replace('Student' + 'Exception', 'StudentCardException')),
    });
    const { files } = await fixed(repo.write(model(STUDENT, [ID, EMAIL])));
    expect(Object.keys(files).filter((path) => /Card/.test(path))).toHaveLength(2);
  });

  it('handles file-scoped namespaces, records, #if branches and new partial files', async () => {
    const text = (namespace: string, name: string, more: string) =>
      `namespace ${namespace};\n\npublic partial record ${name}(int Id${more})\n{\n#if A\n    public ${name} A() => null;\n#else\n    public ${name} B() => null;\n#endif\n}\n`;
    const part = (namespace: string, name: string) => `namespace ${namespace};\npartial record ${name} { ${EMAIL} }\n`;
    const repo = MemoryRepo.released({ [STUDENT]: text(MODEL_NAMESPACE, 'Student', '') });
    repo.write({
      [STUDENT]: text(MODEL_NAMESPACE, 'Student', ', int Age'),
      [`${MODELS}/Student.Contact.cs`]: part(MODEL_NAMESPACE, 'Student'),
    });
    expect((await fixed(repo)).files).toEqual({
      [STUDENT]: text(MODEL_NAMESPACE, 'Student', ''),
      [STUDENT_V1]: text(`${MODEL_NAMESPACE}.V1`, 'StudentV1', ', int Age'),
      [`${MODELS}/V1/StudentV1.Contact.cs`]: part(`${MODEL_NAMESPACE}.V1`, 'StudentV1'),
    });
  });

  it("keeps the edits to its file's other types", async () => {
    const types = (member: string, body: string) =>
      `public class Student { ${member} }\npublic class Badge { public int Size() => ${body}; }`;
    const repo = MemoryRepo.released(source(STUDENT, types(ID, '1')));
    const { files } = await fixed(
      repo.write(source(STUDENT, `${types('public Grade Grade;', '2')}\npublic enum Grade { A }`)),
    );
    expect(files[STUDENT]).toBe(source(STUDENT, types(ID, '2'))[STUDENT]);
    expect(files).toMatchObject(source(`${MODELS}/Grade.cs`, 'public enum Grade { A }'));
    expect(files[STUDENT_V1]).toContain('class StudentV1 { public Grade Grade; }');
    expect(files[STUDENT_V1]).not.toContain('Badge');
  });

  it('keeps sight of what its old namespace held, with usings wherever the file has them', async () => {
    const text = (version: string, usings: string, member: string) =>
      `namespace School.${version}\n{\n\tusing System;\n${usings}\n\tpublic class Student${version} { Notify<int> notify; ${member} }\n}\n`;
    const [old, next] = ['V1', 'V2'].map((version) => `${MODELS}/${version}/Student${version}.cs`) as [string, string];
    const repo = MemoryRepo.released({
      [old]: text('V1', '', ''),
      'School/Notify.cs': 'namespace School.V1;\npublic delegate List<T> Notify<T>(T value);',
    });
    const { files } = await fixed(repo.write({ [old]: text('V1', '', EMAIL) }));
    expect(files[next]).toBe(text('V2', '\tusing School.V1;\n', EMAIL));
  });

  it("moves a broker's edit to its next version, and leaves the edit of an overload", async () => {
    const save = (student: string, other: string) =>
      `public void Save(Student student) => Console.Write(student.${student});\n        public void Save(int id) => Console.Write(${other});`;
    const repo = school();
    edit(repo, BROKER, 'public int Count', `${save('Name', '1')}\n        public int Count`)
      .commit({})
      .tag('v1.3.0.0');
    const { files } = await fixed(edit(addMember(repo), BROKER, save('Name', '1'), save('Email', '2')));
    expect(files[BROKER]).toContain(save('Name', '2'));
    expect(files[BROKER.replace('Students', 'StudentV1s')]).toContain(
      'Save(StudentV1 student) => Console.Write(student.Email);',
    );
  });

  it('is repaired in its own package, beside a namesake in another', async () => {
    const library = Object.fromEntries(
      Object.entries(SCHOOL).map(([path, text]) => [path.replaceAll('School', 'Library'), text]),
    );
    const config =
      'packages:\n  - { name: school, path: School, tag-prefix: v }\n  - { name: library, path: Library, tag-prefix: library-v }\n';
    const released = { ...SCHOOL, ...library, [CONFIG]: config };
    const { files } = await fixed(MemoryRepo.released(released).write(model(STUDENT, [ID, EMAIL])));
    expect(files).toMatchObject({ ...released, ...model(STUDENT_V1, [ID, EMAIL]) });
    expect(Object.keys(files).filter((path) => path.startsWith('Library/'))).toHaveLength(Object.keys(library).length);
  });

  it('does not pass its [Obsolete] on', async () => {
    const repo = MemoryRepo.released(model(STUDENT, [ID], '[Obsolete("Old.")]\n'));
    const { files } = await fixed(repo.write(model(STUDENT, [ID, EMAIL], '[Obsolete("Old.")]\n')));
    expect(files).toMatchObject(model(STUDENT_V1, [ID, EMAIL]));
  });
});

describe('a next version that is not released yet', () => {
  it('gets the edit beside its own', async () => {
    const repo = MemoryRepo.released(SCHOOL).merged('DATA: V1', model(STUDENT_V1, [ID, PHONE]));
    const { files } = await fixed(repo.write(model(STUDENT, [ID, '// Optional.', EMAIL])));
    expect(files).toMatchObject({ ...SCHOOL, ...model(STUDENT_V1, [ID, '// Optional.', EMAIL, PHONE]) });
    expect(files).toHaveProperty([`${SERVICES}/V1/StudentV1Service.cs`]);
  });

  it('gets a removal, an attribute and an enum member', async () => {
    const status = (path: string, name: string, members: string) =>
      source(path, `public enum ${name}\n{\n    ${members}\n}`);
    const [old, next] = [`${MODELS}/Status.cs`, `${MODELS}/V1/StatusV1.cs`];
    const repo = MemoryRepo.released({ ...model(STUDENT, [ID, EMAIL]), ...status(old, 'Status', 'A') });
    repo.merged('DATA: V1', { ...model(STUDENT_V1, [ID, EMAIL, PHONE]), ...status(next, 'StatusV1', 'A,\n    B') });
    const { files } = await fixed(
      repo.write({ ...model(STUDENT, [ID], '[Serializable]\n'), ...status(old, 'Status', 'A,\n    C') }),
    );
    expect(files).toMatchObject({
      ...model(STUDENT_V1, [ID, PHONE], '[Serializable]\n'),
      ...status(next, 'StatusV1', 'A,\n    B,\n    C'),
    });
  });

  it.each([
    ['a member that it has otherwise', [ID, 'public int Phone { get; set; }'], '`Phone`'],
    ['a comment that belongs to no member', [ID, EMAIL, '// More to come.'], 'a comment'],
  ])('stops everything rather than lose %s', async (_, members, what) => {
    const repo = MemoryRepo.released(SCHOOL)
      .merged('DATA: V1', model(STUDENT_V1, [ID, PHONE]))
      .write(model(STUDENT, members));
    await expect(plan(repo)).rejects.toThrow(`${what} in \`Student\` cannot be carried`);
  });

  it('must be in the working tree', async () => {
    const repo = Repo.released(SCHOOL)
      .branch(model(STUDENT, [ID, EMAIL]))
      .merged('DATA: V1', model(STUDENT_V1));
    repo.git('checkout', '--quiet', 'pr');
    expect(await fix(repo)).toMatchObject({ status: 2, stderr: expect.stringContaining('Merge the base') });
  });
});

describe('an overwritten service', () => {
  const edited = service(STUDENT_SERVICE, [STRICTER]);

  it('moves to the next behaviour version, in the same folder', async () => {
    const { files } = await fixed(MemoryRepo.released(SCHOOL).write(edited));
    expect(files).toEqual({
      ...SCHOOL,
      ...service(`${SERVICES}/StudentServiceV1.cs`, [STRICTER]),
      ...contract(`${SERVICES}/IStudentServiceV1.cs`),
    });
  });

  it('keeps what others merged since the release', async () => {
    const merged = service(STUDENT_SERVICE, [ADD, 'public void Count() { }']);
    const repo = MemoryRepo.released(SCHOOL).merged('FOUNDATIONS: Count', merged);
    expect((await fixed(edit(repo, STUDENT_SERVICE, 'return age', 'return -age'))).files).toMatchObject(merged);
  });

  it('says so when it passes over a newer behaviour version', async () => {
    const repo = MemoryRepo.released({ ...SCHOOL, ...service(`${SERVICES}/StudentServiceV1.cs`, [STRICTER]) });
    const { text } = await fixed(edit(repo, STUDENT_SERVICE, 'return age', 'return +age'));
    expect(text).toContain('Bring over what it should keep of `StudentServiceV1`');
  });

  it('is found through its interface', async () => {
    const { files } = await fixed(edit(school(), STUDENT_INTERFACE, 'Guid studentId', 'int studentId'));
    expect(files[`${SERVICES}/StudentServiceV1.cs`]).toContain('class StudentServiceV1 : IStudentServiceV1');
  });

  it.each([
    ['a fix by its title', {}, edited, { title: 'FIX: Age' }],
    ['a fix by its label', {}, edited, { labels: ['versioning: fix'] }],
    [
      'suppressed',
      {},
      service(STUDENT_SERVICE, ['// standard-versioning-ignore service-overwritten: agreed', STRICTER]),
      {},
    ],
    ['switched off', { [CONFIG]: 'rules:\n  service-overwritten: off\n' }, edited, {}],
    ['ignored', { [CONFIG]: 'ignore: ["School/Services/**"]\n' }, edited, {}],
  ])('stays when it is %s', async (_, config, change, options) => {
    const repo = MemoryRepo.released({ ...SCHOOL, ...config }).write(change);
    expect(await plan(repo, options)).toMatchObject({ finished: true, changes: [] });
  });

  it('keeps a declared fix when its model moves', async () => {
    const repo = MemoryRepo.released(SCHOOL).write({ ...edited, ...model(STUDENT, [ID, EMAIL]) });
    const { files } = await fixed(repo, { title: 'FIX: Age' });
    expect(files).toMatchObject({
      ...edited,
      ...model(STUDENT),
      ...service(`${SERVICES}/V1/StudentV1Service.cs`, [STRICTER]),
    });
  });
});
