import {
  MODELS,
  project,
  PROJECT,
  SERVICES,
  source,
  STUDENT,
  STUDENT_INTERFACE,
  STUDENT_SERVICE,
} from '../support/csharp.js';
import { MemoryRepo } from '../support/memory-repo.js';
import type { Files } from '../support/repo.js';
import { edit } from './support.js';

export const VALIDATIONS = `${SERVICES}/StudentService.Validations.cs`;
export const BROKER = 'School/Brokers/Storages/StorageBroker.Students.cs';
export const BROKER_INTERFACE = 'School/Brokers/Storages/IStorageBroker.Students.cs';
export const PROCESSING = 'School/Services/Processings/Students/StudentProcessingService.cs';
export const TESTS = 'School.Tests/Services/Foundations/Students/StudentServiceTests.cs';
export const NAME = 'public string Name { get; set; }';

export const MODEL_NAMESPACE = 'School.Models.Foundations.Students';
export const SERVICE_NAMESPACE = 'School.Services.Foundations.Students';

export function file(path: string, usings: string[], declaration: string) {
  const lines = ['System', ...usings].map((name) => `using ${name};\n`).join('');
  const text = source(path, declaration)[path]!.replace('using System;\n', lines).replace(/ +$/gm, '');
  return { [path]: `// Copyright (c) the school\n\n${text}` };
}

function exception(name: string) {
  return file(
    `${MODELS}/Exceptions/${name}.cs`,
    [],
    `public class ${name} : Exception
{
    public ${name}(string message, Exception innerException = null)
        : base(message, innerException)
    { }
}`,
  );
}

/** A project laid out as The Standard has it, with block namespaces and no implicit usings. */
export const STANDARD_SCHOOL: Files = {
  [PROJECT]: project(),
  'School.Tests/School.Tests.csproj': project(
    '<IsTestProject>true</IsTestProject>',
    '<ProjectReference Include="../School/School.csproj" />',
  ),
  ...file(
    STUDENT,
    [],
    `public class Student
{
    public Guid Id { get; set; }
    ${NAME}
    public StudentStatus Status { get; set; }
}`,
  ),
  ...file(`${MODELS}/StudentStatus.cs`, [], 'public enum StudentStatus\n{\n    Active,\n    Away\n}'),
  ...exception('NullStudentException'),
  ...exception('InvalidStudentException'),
  ...exception('StudentValidationException'),
  ...file(
    BROKER_INTERFACE,
    ['System.Threading.Tasks', MODEL_NAMESPACE],
    `public partial interface IStorageBroker
{
    Task<Student> InsertStudentAsync(Student student);
    Task<Student> SelectStudentByIdAsync(Guid studentId);
    int CountStudents();
}`,
  ),
  ...file('School/Brokers/Storages/StorageBroker.cs', [], 'public partial class StorageBroker : IStorageBroker\n{ }'),
  ...file(
    BROKER,
    ['System.Collections.Generic', 'System.Threading.Tasks', MODEL_NAMESPACE],
    `public partial class StorageBroker
{
    public List<Student> Students { get; } = new List<Student>();

    public Task<Student> InsertStudentAsync(Student student)
    {
        this.Students.Add(student);

        return Task.FromResult(student);
    }

    public Task<Student> SelectStudentByIdAsync(Guid studentId) =>
        Task.FromResult(Students.Find(student => student.Id == studentId));

    public int CountStudents() => 0;
}`,
  ),
  ...file(
    STUDENT_INTERFACE,
    ['System.Threading.Tasks', MODEL_NAMESPACE],
    `public interface IStudentService
{
    /// <summary>Adds a <see cref="Student"/>.</summary>
    Task<Student> AddStudentAsync(Student student);
    Task<Student> RetrieveStudentByIdAsync(Guid studentId);
}`,
  ),
  ...file(
    STUDENT_SERVICE,
    ['System.Threading.Tasks', 'School.Brokers.Storages', MODEL_NAMESPACE],
    `public partial class StudentService : IStudentService
{
    private readonly IStorageBroker storageBroker;

    public StudentService(IStorageBroker storageBroker) =>
        this.storageBroker = storageBroker;

    public Task<Student> AddStudentAsync(Student student) =>
    TryCatch(async () =>
    {
        ValidateStudentOnAdd(student);

        return await this.storageBroker.InsertStudentAsync(student);
    });

    public Task<Student> RetrieveStudentByIdAsync(Guid studentId) =>
    TryCatch(async () => await storageBroker.SelectStudentByIdAsync(studentId));
}`,
  ),
  ...file(
    VALIDATIONS,
    [MODEL_NAMESPACE, `${MODEL_NAMESPACE}.Exceptions`],
    `public partial class StudentService
{
    private void ValidateStudentOnAdd(Student student)
    {
        if (student == null || this.storageBroker.CountStudents() > 100)
            throw new NullStudentException(message: "Student is null.");

        Require(student.Name, nameof(Student.Name));
    }

    private static void Require(string text, string parameter)
    {
        if (text == null)
            throw new InvalidStudentException($"{parameter} of a {nameof(Student)} is required.");
    }
}`,
  ),
  ...file(
    `${SERVICES}/StudentService.Exceptions.cs`,
    ['System.Threading.Tasks', MODEL_NAMESPACE, `${MODEL_NAMESPACE}.Exceptions`],
    `public partial class StudentService
{
    private delegate Task<Student> ReturningStudentFunction();

    private async Task<Student> TryCatch(ReturningStudentFunction returningStudentFunction)
    {
        try
        {
            return await returningStudentFunction();
        }
        catch (InvalidStudentException invalidStudentException)
        {
            throw new StudentValidationException("Student is invalid.", invalidStudentException);
        }
    }
}`,
  ),
  ...file(
    PROCESSING,
    ['System.Threading.Tasks', MODEL_NAMESPACE, SERVICE_NAMESPACE],
    `public class StudentProcessingService
{
    private readonly IStudentService studentService;

    public StudentProcessingService(IStudentService studentService) =>
        this.studentService = studentService;

    public async Task<Student> EnsureStudentAsync(Student student) =>
        await this.studentService.RetrieveStudentByIdAsync(student.Id)
            ?? await this.studentService.AddStudentAsync(student);
}`,
  ),
  ...file(
    'School.Tests/FakeStorageBroker.cs',
    ['System.Threading.Tasks', 'School.Brokers.Storages', MODEL_NAMESPACE],
    `public class FakeStorageBroker : IStorageBroker
{
    public Task<Student> InsertStudentAsync(Student student) => Task.FromResult(student);
    Task<Student> IStorageBroker.SelectStudentByIdAsync(Guid studentId) => Task.FromResult(new Student());
    public int CountStudents() => 1;
}`,
  ),
  ...file(
    TESTS,
    [MODEL_NAMESPACE, SERVICE_NAMESPACE],
    `public class StudentServiceTests
{
    private readonly IStudentService studentService = new StudentService(new FakeStorageBroker());

    public void ShouldAddStudent() =>
        this.studentService.AddStudentAsync(new Student { Name = "A" }).Wait();
}`,
  ),
};

export function school(more: Files = {}) {
  return MemoryRepo.released({ ...STANDARD_SCHOOL, ...more });
}

export function addMember(repo: MemoryRepo, name = 'Email', path = STUDENT) {
  return edit(repo, path, NAME, `${NAME}\n        public string ${name} { get; set; }`);
}

export function requireMember(repo: MemoryRepo, name = 'Email', path = VALIDATIONS) {
  const line = 'Require(student.Name,';
  return edit(repo, path, line, `Require(student.${name}, "${name}");\n            ${line}`);
}
