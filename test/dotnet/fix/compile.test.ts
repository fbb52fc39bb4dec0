import { describe, expect, it } from 'vitest';
import { MODELS, SERVICES, STUDENT, STUDENT_INTERFACE, STUDENT_SERVICE } from '../../support/csharp.js';
import type { MemoryRepo } from '../../support/memory-repo.js';
import {
  addMember,
  BROKER,
  BROKER_INTERFACE,
  file,
  MODEL_NAMESPACE,
  NAME,
  PROCESSING,
  requireMember,
  school,
  SERVICE_NAMESPACE,
  TESTS,
  VALIDATIONS,
} from '../../fix/school.js';
import { edit, fixed } from '../../fix/support.js';
import { expectCompiles } from '../support/roslyn.js';

const COURSE = 'School/Models/Foundations/Courses/Course.cs';
const COURSES = 'School.Models.Foundations.Courses';

async function compilesAfterFix(repo: MemoryRepo, options: Parameters<typeof fixed>[1] = {}) {
  const result = await fixed(repo, options);
  await expectCompiles(result.files);
  return result;
}

describe('a project that compiled before fix still compiles', () => {
  it('when a model gains a member that its service, broker and tests use', async () => {
    const repo = requireMember(addMember(school()));
    edit(repo, BROKER, 'this.Students.Add(student);', 'student.Email += "";\n            this.Students.Add(student);');
    edit(repo, TESTS, 'Name = "A"', 'Name = "A", Email = "a"');
    const { files } = await compilesAfterFix(repo, { deprecationLink: 'https://example.com/v1' });
    expect(files['School/Brokers/Storages/StorageBroker.StudentV1s.cs']).toContain('student.Email += "";');
    expect(files[TESTS.replace('StudentServiceTests', 'V1/StudentV1ServiceTests')]).toContain('Email = "a"');
  });

  it('when a member is renamed throughout', async () => {
    const repo = school();
    for (const path of [STUDENT, VALIDATIONS, TESTS])
      repo.write({ [path]: repo.read(path).replace(/\bName\b/g, 'Title') });
    await compilesAfterFix(repo);
  });

  it('through a second and a third version, and a behaviour version between them', async () => {
    const repo = requireMember(addMember(school()));
    await compilesAfterFix(repo);
    repo.commit({}).tag('v2.0.0.0');
    edit(repo, `${SERVICES}/V1/StudentV1Service.Validations.cs`, '> 100', '> 200');
    await compilesAfterFix(repo);
    repo.commit({}).tag('v2.1.0.0');
    const { files } = await compilesAfterFix(addMember(repo, 'Phone', `${MODELS}/V1/StudentV1.cs`));
    expect(files[`${SERVICES}/V2/StudentV2Service.Validations.cs`]).toContain('> 200');
    expect(files['School/Brokers/Storages/StorageBroker.StudentV2s.cs']).toContain('this.StudentV2s.Add(student);');
  });

  it('when the next version exists, unreleased', async () => {
    const repo = requireMember(addMember(school()));
    await compilesAfterFix(repo);
    requireMember(addMember(repo.commit({}), 'Phone'), 'Phone');
    edit(repo, BROKER, 'this.Students.Add(student);', 'student.Phone += "";\n            this.Students.Add(student);');
    const { files } = await compilesAfterFix(repo);
    expect(files[`${MODELS}/V1/StudentV1.cs`]).toMatch(/Phone[^]*Email/);
    expect(files['School/Brokers/Storages/StorageBroker.StudentV1s.cs']).toContain('student.Phone += "";');
  });

  it('when overwritten models refer to each other', async () => {
    const repo = school(
      file(
        COURSE,
        [MODEL_NAMESPACE],
        `public class Course\n{\n    ${NAME}\n    public Student Student { get; set; }\n}`,
      ),
    );
    addMember(repo, 'Room', COURSE);
    edit(repo, STUDENT, NAME, `${NAME} public Courses.Course[] Attends { get; set; }`);
    edit(repo, `${MODELS}/StudentStatus.cs`, 'Away', 'Away,\n        Gone');
    edit(repo, VALIDATIONS, 'student == null', 'student.Attends[0].Room == "" || student.Status == StudentStatus.Gone');
    const { files } = await compilesAfterFix(repo);
    expect(files[`${MODELS}/V1/StudentV1.cs`]).toContain('public Courses.V1.CourseV1[] Attends');
    expect(files[COURSE.replace('Course.cs', 'V1/CourseV1.cs')]).toContain('public StudentV1 Student {');
  });

  it('when a service reaches the new member through models that hold the changed one', async () => {
    const declare = (name: string, member: string) =>
      file(`${MODELS}/${name}.cs`, [], `public class ${name}\n{\n    ${member}\n}`);
    const repo = school({ ...declare('Town', NAME), ...declare('Address', 'public Town Place { get; set; }') });
    edit(repo, STUDENT, NAME, `${NAME} public Address Home { get; set; }`).commit({}).tag('v2.0.0.0');
    requireMember(addMember(repo, 'Zip', `${MODELS}/Town.cs`), 'Home.Place.Zip');
    const { files } = await compilesAfterFix(repo);
    expect(files[`${MODELS}/V1/StudentV1.cs`]).toContain('public AddressV1 Home');
    expect(files[`${SERVICES}/V1/StudentV1Service.Validations.cs`]).toContain('student.Home.Place.Zip');
  });

  it('when a service changes its signature, and its broker and caller with it', async () => {
    const repo = school();
    for (const path of [BROKER, BROKER_INTERFACE, 'School.Tests/FakeStorageBroker.cs'])
      edit(repo, path, 'CountStudents()', 'CountStudents(int year)');
    edit(repo, VALIDATIONS, 'CountStudents()', 'CountStudents(1)');
    for (const path of [STUDENT_INTERFACE, STUDENT_SERVICE])
      edit(repo, path, 'ByIdAsync(Guid studentId)', 'ByIdAsync(Guid studentId, bool all)');
    edit(repo, PROCESSING, 'student.Id', 'student.Id, true');
    const { files } = await compilesAfterFix(repo);
    expect(files[PROCESSING.replace('.cs', 'V1.cs')]).toContain('private readonly IStudentServiceV1 studentService;');
  });

  it("when another entity's service is edited to use the new member", async () => {
    const path = 'School/Services/Orchestrations/Letters/LetterOrchestrationService.cs';
    const letters = `public class LetterOrchestrationService
{
    public IStudentService studentService;
    public string Address(Guid id) => this.studentService.RetrieveStudentByIdAsync(id).Result.Name;
}`;
    const repo = addMember(school(file(path, [SERVICE_NAMESPACE], letters)));
    const { files } = await compilesAfterFix(edit(repo, path, '.Name', '.Email'));
    expect(files[path.replace('.cs', 'V1.cs')]).toContain('public IStudentV1Service studentService;');
  });

  it('when an upper layer hands the model to a service of another entity', async () => {
    const cards = 'public class CardService\n{\n    public void Print(Student student) { }\n}';
    const orchestration = `public class StudentOrchestrationService
{
    public void Enrol(Student student, CardService cardService) => cardService.Print(student);
}`;
    const repo = school({
      ...file('School/Services/Foundations/Cards/CardService.cs', [MODEL_NAMESPACE], cards),
      ...file(
        'School/Services/Orchestrations/Students/StudentOrchestrationService.cs',
        [MODEL_NAMESPACE, 'School.Services.Foundations.Cards'],
        orchestration,
      ),
    });
    const { files } = await compilesAfterFix(addMember(repo));
    expect(files['School/Services/Foundations/Cards/V1/CardV1Service.cs']).toContain('Print(StudentV1 student)');
  });

  it('when the service uses extension methods, aliases and a class of its own namespace', async () => {
    const repo = school({
      ...file(
        `${MODELS}/Texts.cs`,
        [],
        'public static class Texts\n{\n    public static string Tidy(this string text) => text;\n}',
      ),
      ...file(
        `${SERVICES}/Rules.cs`,
        [MODEL_NAMESPACE],
        'static class Rules\n{\n    public static bool IsFine(this Student student) => true;\n    public static Student Blank() => new Student();\n}',
      ),
    });
    edit(repo, VALIDATIONS, 'using System;', `using System;\nusing Pupil = ${MODEL_NAMESPACE}.Student;`);
    edit(
      repo,
      VALIDATIONS,
      'student == null',
      '!student.IsFine() || student.Name.Tidy() == "" || student == (Pupil)Rules.Blank()',
    );
    repo.commit({}).tag('v1.3.0.0');
    await compilesAfterFix(addMember(repo));
  });

  it('when the newest behaviour derives from the one before', async () => {
    const newest = `public class StudentServiceV1 : StudentService
{
    public StudentServiceV1(IStorageBroker storageBroker) : base(storageBroker) { }
    public string NameOf(Student student) => AddStudentAsync(student).Result.Name;
}`;
    const repo = school(file(`${SERVICES}/StudentServiceV1.cs`, ['School.Brokers.Storages', MODEL_NAMESPACE], newest));
    await compilesAfterFix(addMember(repo));
  });

  it('when a declared fix shares its service with a model change', async () => {
    const repo = requireMember(addMember(school()));
    edit(repo, VALIDATIONS, 'text == null', 'string.IsNullOrEmpty(text)');
    const { files } = await compilesAfterFix(repo, { title: 'FIX: Empty names' });
    expect(files[VALIDATIONS]).toContain('string.IsNullOrEmpty(text)');
    expect(files[VALIDATIONS]).not.toContain('Email');
  });

  it('when new types are misplaced and misnamed', async () => {
    const repo = school().write({
      ...file(
        `${MODELS}/StudentV1.cs`,
        [],
        'public class StudentV1 { public StudentStatus Status; public Grade Grade; }\npublic enum Grade { A }',
      ),
      ...file(
        `${MODELS}/Exceptions/NullStudentV1Exception.cs`,
        [],
        'public class NullStudentV1Exception : Exception { }',
      ),
      ...file('School/Models/Foundations/Courses/v1/Course.cs', [], 'public class Course { public Course() { } }'),
      ...file(
        'School.Tests/Uses.cs',
        [`${COURSES}.v1`, MODEL_NAMESPACE, `${MODEL_NAMESPACE}.Exceptions`],
        `class Uses { StudentV1 a; NullStudentV1Exception b; Course Course = new Course(); ${COURSES}.v1.Course c; Grade d; }`,
      ),
    });
    await compilesAfterFix(repo);
  });
});
