import { PROJECT, project, SERVICES, STUDENT, STUDENT_INTERFACE, STUDENT_SERVICE } from '../support/csharp.js';
import { MemoryRepo } from '../support/memory-repo.js';

export const MAIN = STUDENT_SERVICE;
export const CONTRACT = STUDENT_INTERFACE;
export const VALIDATIONS = `${SERVICES}/StudentService.Validations.cs`;
export const EXCEPTIONS = `${SERVICES}/StudentService.Exceptions.cs`;
export const BROKER = 'School/Brokers/Storages/StorageBroker.cs';
export const LIMITS = 'School/Limits.cs';
export const ERRORS = 'School/Models/Foundations/Students/Exceptions';

export function exceptionFile(name: string) {
  return `namespace School.Models;\npublic class ${name} : Xeption { public ${name}(Exception inner = null) { } }\n`;
}

const USINGS = 'using School.Brokers;\nusing School.Models;\nnamespace School.Services;\n';

/** A foundation service as teams that follow The Standard write it. */
const FILES: Record<string, string> = {
  [PROJECT]: project('<ImplicitUsings>enable</ImplicitUsings>'),
  [STUDENT]: `namespace School.Models;
public class Student {
  public Guid Id { get; set; }
  public string Name { get; set; }
  public int Age { get; set; }
  public DateTimeOffset Created { get; set; }
}`,
  ...Object.fromEntries(
    ['NullStudent', 'InvalidStudent', 'StudentValidation', 'StudentService'].map((name) => [
      `${ERRORS}/${name}Exception.cs`,
      exceptionFile(`${name}Exception`),
    ]),
  ),
  [LIMITS]: 'namespace School;\npublic static class Limits { public const int NameLength = 50; }',
  [BROKER]: `using School.Models;
namespace School.Brokers;
public interface ILoggingBroker { void LogError(Exception exception); }
public interface IStorageBroker {
  ValueTask<Student> InsertStudentAsync(Student student);
  IQueryable<Student> SelectAllStudents();
  // more methods
}
public class StorageBroker : EFxceptionsContext, IStorageBroker {
  public async ValueTask<Student> InsertStudentAsync(Student student) => await InsertAsync(student);
  public IQueryable<Student> SelectAllStudents() => Set<Student>();
  // more bodies
}`,
  [CONTRACT]: `${USINGS}public interface IStudentService {
  ValueTask<Student> AddStudentAsync(Student student);
  IQueryable<Student> RetrieveAllStudents();
  // more
}`,
  [MAIN]: `${USINGS}public partial class StudentService : IStudentService {
  private readonly IStorageBroker storageBroker;
  private readonly ILoggingBroker loggingBroker;
  private readonly int pageSize;

  public StudentService(IStorageBroker storageBroker, ILoggingBroker loggingBroker) {
    this.storageBroker = storageBroker;
    this.loggingBroker = loggingBroker;
    this.pageSize = 20;
  }

  public ValueTask<Student> AddStudentAsync(Student student) =>
  TryCatch(async () => {
    ValidateStudentOnAdd(student);
    return await this.storageBroker.InsertStudentAsync(student);
  });

  public IQueryable<Student> RetrieveAllStudents() =>
    TryCatch(() => this.storageBroker.SelectAllStudents().Take(this.pageSize));
  // more
}`,
  [VALIDATIONS]: `${USINGS}public partial class StudentService {
  private void ValidateStudentOnAdd(Student student) {
    if (student is null) throw new NullStudentException();
    Validate(
      (Rule: IsInvalid(student.Id), Parameter: nameof(Student.Id)),
      (Rule: IsInvalid(student.Name), Parameter: nameof(Student.Name)),
      (Rule: IsInvalid(student.Age), Parameter: nameof(Student.Age)));
  }
  private static dynamic IsInvalid(Guid id) => new { Condition = id == Guid.Empty, Message = "Id is required" };
  private static dynamic IsInvalid(long number) => new { Condition = number < 0, Message = "Number is invalid" };
  private static dynamic IsInvalid(string text) => new { Condition = text.Length > Limits.NameLength, Message = "Too long" };
  private static void Validate(params (dynamic Rule, string Parameter)[] validations) {
    var invalidStudentException = new InvalidStudentException();
    foreach ((dynamic rule, string parameter) in validations) {
      if (rule.Condition) invalidStudentException.UpsertDataList(key: parameter, value: rule.Message);
    }
    invalidStudentException.ThrowIfContainsErrors();
  }
  // more
}`,
  [EXCEPTIONS]: `${USINGS}public partial class StudentService {
  private delegate ValueTask<Student> ReturningStudentFunction();
  private delegate IQueryable<Student> ReturningStudentsFunction();

  private async ValueTask<Student> TryCatch(ReturningStudentFunction returningStudentFunction) {
    try { return await returningStudentFunction(); }
    catch (NullStudentException exception) { throw CreateAndLogValidationException(exception); }
    // more catches
    catch (Exception exception) { throw new StudentServiceException(exception); }
  }

  private IQueryable<Student> TryCatch(ReturningStudentsFunction returningStudentsFunction) {
    try { return returningStudentsFunction(); }
    catch (SqlException exception) { throw new StudentServiceException(exception); }
    // query catches
  }

  private StudentValidationException CreateAndLogValidationException(Xeption exception) {
    var studentValidationException = new StudentValidationException(exception);
    this.loggingBroker.LogError(studentValidationException);
    return studentValidationException;
  }
  // more members
}`,
};

/** Replaces text that must be there. An empty `from` makes a new file. */
export type Replacement = [path: string, from: string, to: string];

export function replaced(repo: MemoryRepo, replacements: Replacement[]) {
  for (const [path, from, to] of replacements) {
    if (from && !repo.read(path).includes(from)) throw new Error(`${path} lacks ${from}`);
    repo.write({ [path]: from ? repo.read(path).replace(from, () => to) : to });
  }
  return repo;
}

/** The service, released with `released` applied to it, and `change` in the working tree. */
export function standardService(change: Replacement[], released: Replacement[] = []) {
  return replaced(MemoryRepo.released(replaced(new MemoryRepo().write(FILES), released).files), change);
}
