import { describe, expect, test } from 'vitest';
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
  PROJECT,
  project,
  SCHOOL,
  service,
  SERVICES,
  source,
  withVersion,
  STUDENT,
  STUDENT_INTERFACE,
  STUDENT_SERVICE,
} from '../support/csharp.js';
import { MemoryRepo } from '../support/memory-repo.js';
import type { Files } from '../support/repo.js';
import { check, checkChange, errorsOf } from '../support/review.js';

type Case = [name: string, before: Files, after: Files];

const student = (declaration: string) => source(STUDENT, declaration);
const member = (name: string, before: string, after: string): Case => [
  name,
  model(STUDENT, [before]),
  model(STUDENT, [after]),
];
const declared = (name: string, before: string, after: string): Case => [name, student(before), student(after)];
const added = (path: string, content = 'text'): Case => [path, {}, { [path]: content }];
const CONTROLLER = 'School/Controllers/StudentsController.cs';
const controller = (action: string) =>
  source(CONTROLLER, `[Route("api/students")] public class StudentsController : ControllerBase { ${action} }`);
const BROKER = 'School/Brokers/StorageBroker.cs';
const program = (code: string) => ({
  'School/Program.cs': `var app = WebApplication.Create();\n${code}\napp.Run();\n`,
});
const PARTIAL = `${SERVICES}/StudentService.Validations.cs`;
const TESTS = { 'School.Tests.Unit/School.Tests.Unit.csproj': project('', '<PackageReference Include="xunit" />') };

/** The kind without a declaration, and with one. */
async function kindsOf(before: Files, after: Files) {
  const repo = MemoryRepo.released({ ...SCHOOL, ...before }).write(after);
  const reports = [await check(repo), await check(repo, { title: 'FIX: Something' })];
  for (const { packages, notChecked } of reports)
    expect([packages[0].release.kind, notChecked]).toEqual([packages[0].change, []]);
  return reports.map((report) => report.packages[0].change);
}

describe('a model change, which no declaration lowers', () => {
  test.each<Case>([
    ['a new model', {}, model('School/Models/Cards/Card.cs')],
    ['a removed model', {}, { [STUDENT]: null }],
    ['a model under Entities', {}, model('School/entities/Card.cs')],
    ['a model under DTOs', {}, model('School/DTOs/Card.cs')],
    ['a model under Models/Services', {}, model('School/Models/Services/Cards/Card.cs')],
    ['a model under Models/Tests', {}, model('School/Models/Tests/Exam.cs')],
    ['a model under Models/Samples', {}, model('School/Models/Samples/Sample.cs')],
    ['a model under Models/Migrations', {}, model('School/Models/Migrations/Flock.cs')],
    ['a model named like an exception', {}, model('School/Models/Taxes/TaxException.cs')],
    [
      'a model in a project named Models',
      { 'School.Models/School.Models.csproj': project() },
      model('School.Models/Card.cs'),
    ],
    [
      'a model of a project under Services',
      { 'src/Services/Fees/Fees.csproj': project() },
      model('src/Services/Fees/Models/Fee.cs'),
    ],
    ['a model in another language', {}, { 'School/Models/Card.py': 'Public Class Card\nEnd Class' }],
    ['a new member', {}, model(STUDENT, [ID, EMAIL])],
    member('a type', 'public int Age { get; set; }', 'public long Age { get; set; }'),
    member('nullability', 'public string Name { get; set; }', 'public string? Name { get; set; }'),
    member('an attribute', ID, `[Required] ${ID}`),
    member('an attribute argument', `[MaxLength(10)] ${EMAIL}`, `[MaxLength(20)] ${EMAIL}`),
    member('a default', 'public int Age { get; set; } = 1;', 'public int Age { get; set; } = 2;'),
    member('white space inside a default', 'public string A = "a b";', 'public string A = "a  b";'),

    member('the items of a default', 'public List<int> A = [1];', 'public List<int> A = new() { 2 };'),
    [
      'a model in a project folder named Models',
      { 'src/Models/Contracts.csproj': project() },
      model('src/Models/Card.cs'),
    ],
    member('an accessor', ID, 'public Guid Id { get; init; }'),
    member('required', ID, 'public required Guid Id { get; set; }'),
    member('a constructor', 'public Student(int a) { }', 'public Student(int a, int b) { }'),
    member('a member made private', ID, ID.replace('public', 'private')),
    member('the namespace of a type', 'public V1.Card Card { get; set; }', 'public V2.Card Card { get; set; }'),
    declared('a base', 'public class Student { }', 'public class Student : Person { }'),
    declared('a record parameter', 'public record Student(int Age);', 'public record Student(int Age, string Name);'),
    declared(
      'the order of record parameters',
      'public record Student(int A, int B);',
      'public record Student(int B, int A);',
    ),
    declared('class to record', 'public class Student { }', 'public record Student { }'),
    declared('an enum member', 'public enum Student { A }', 'public enum Student { A, B }'),
    declared('an enum value', 'public enum Student { A = 1 }', 'public enum Student { A = 2 }'),
    declared('the order of enum members', 'public enum Student { A, B }', 'public enum Student { B, A }'),
    declared(
      'what an alias means',
      'using K = System.Int32; public class Student { public K Id; }',
      'using K = System.Guid; public class Student { public K Id; }',
    ),
    [
      'what a global alias means',
      { ...model(STUDENT, ['public Key Id;']), 'School/GlobalUsings.cs': 'global using Key = System.Int32;' },
      { 'School/GlobalUsings.cs': 'global using Key = System.Guid;' },
    ],
    [
      'a member in a new partial file',
      student('public partial class Student { }'),
      source(`${MODELS}/Student.Contact.cs`, `public partial class Student { ${EMAIL} }`),
    ],
    member(
      'a member in an #else branch',
      `\n#if NET8_0\n${ID}\n#else\n#endif`,
      `\n#if NET8_0\n${ID}\n#else\n${EMAIL}\n#endif`,
    ),
    [
      'a model behind a new test reference',
      {},
      { [PROJECT]: project('<IsTestProject>true</IsTestProject>'), ...model(STUDENT, [ID, EMAIL]) },
    ],
    [
      'a model moved into the tests',
      TESTS,
      { [STUDENT]: null, 'School.Tests.Unit/Models/Student.cs': SCHOOL[STUDENT] },
    ],
  ])('%s', async (_, before, after) => {
    expect(await kindsOf(before, after)).toEqual(['model', 'model']);
  });
});

describe('a service change, which no declaration lowers', () => {
  test.each<Case>([
    ['a new service', {}, service('School/Services/Cards/CardService.cs', [])],
    ['a behaviour version', {}, service(`${SERVICES}/StudentServiceV1.cs`)],
    ['a new public method', {}, service(STUDENT_SERVICE, [ADD, 'public void Remove() { }'])],
    ['a removed public method', {}, service(STUDENT_SERVICE, [])],
    ['a parameter type', {}, service(STUDENT_SERVICE, [ADD.replace('int age', 'long age')])],
    ['a result type', {}, service(STUDENT_SERVICE, [ADD.replace('public int', 'public long')])],
    ['an interface method', {}, contract(STUDENT_INTERFACE, ['int AddStudent(int age);', 'void Remove();'])],
    ['a broker method', service(BROKER, []), service(BROKER)],
    ['a method of a model', {}, model(STUDENT, [ID, 'public bool IsAdult() => true;'])],
    ['an extension block', service(BROKER, []), service(BROKER, ['extension(string text) { public int Words => 1; }'])],
    [
      'a DbContext under Models',
      {},
      source('School/Models/Store.cs', 'public class Store : DbContext { public DbSet<Student> All { get; set; } }'),
    ],
    [
      'a mapper under Models',
      {},
      source('School/Models/Maps.cs', 'public static class Maps { public static int Map() => 1; }'),
    ],
    [
      'a route',
      controller('[HttpGet("a")] public int Get() => 1;'),
      controller('[HttpGet("b")] public int Get() => 1;'),
    ],
    ['a minimal endpoint', program(''), program('app.MapGet("/a", () => 1);')],
  ])('%s', async (_, before, after) => {
    expect(await kindsOf(before, after)).toEqual(['service', 'service']);
  });
});

describe('a service change that may be declared a fix', () => {
  test.each<Case>([
    ['a body', {}, service(STUDENT_SERVICE, [ADD.replace('return age', 'return age + 1')])],
    [
      'the spacing of operators',
      service(STUDENT_SERVICE, ['int A() => i++ + j;']),
      service(STUDENT_SERVICE, ['int A() => i + ++j;']),
    ],
    [
      'text that looks like a comment',
      service(STUDENT_SERVICE, ['string A() => "a//b";']),
      service(STUDENT_SERVICE, ['string A() => "a//c";']),
    ],
    ['a private method', {}, service(STUDENT_SERVICE, [ADD, 'private void Check() { }'])],
    ['a new partial of private methods', {}, service(PARTIAL, ['private void Check() { }'])],
    ['a new dependency', {}, service(STUDENT_SERVICE, [ADD, 'public StudentService(ILog log) { }'])],
    [
      'a new exception',
      {},
      exception(`${MODELS}/Exceptions/LockedStudentException.cs`, ['public LockedStudentException(string m) { }']),
    ],
    ["an exception's member", {}, exception(NULL_STUDENT, [EMAIL])],
    [
      'an attribute class under Models',
      {},
      source('School/Models/KeyAttribute.cs', 'public class KeyAttribute : Attribute { }'),
    ],
    ["a model's private field", {}, model(STUDENT, [ID, 'private int cache;'])],
    member("a computed property's body", 'public int Age => 1;', 'public int Age => 2;'),
    member(
      'another spelling of a default',
      'public List<int> A { get; } = new List<int>();',
      'public List<int> A { get; } = [];',
    ),
    member(
      'a collection expression',
      'public int[] A = new int[] { 1, 2 }, B = new int[0];',
      'public int[] A = [1, 2], B = Array.Empty<int>();',
    ),
    member(
      'a default moved out of the constructor',
      'public List<int> A; public Student() { this.A = new List<int>(); }',
      'public List<int> A = new();',
    ),
    declared(
      'a primary constructor',
      'public class Student { public int A { get; } public Student(int a) { A = a; } }',
      'public class Student(int a) { public int A { get; } = a; }',
    ),
    declared(
      'a renamed type parameter',
      'public class Student<T> { public T A; public U B<U>(U u) => u; }',
      'public class Student<TKey> { public TKey A; public V B<V>(V u) => u; }',
    ),
    member('the same member in two #if branches', ID, `\n#if A\n${ID}\n#else\n${ID}\n#endif`),
    [
      'an exception with an indirect base',
      {},
      source(`${MODELS}/Exceptions/Fault.cs`, 'public class Fault : BaseFault { public Fault(int a) { } }'),
    ],
    member(
      'what a constructor assigns',
      'public int A; public Student() { A = 1; }',
      'public int A; public Student() { A = 2; }',
    ),
    member('a null-forgiving default', EMAIL, `${EMAIL} = null!;`),
    [
      'an #else branch in a body',
      service(STUDENT_SERVICE, ['int A() {\n#if X\nreturn 1;\n#else\nreturn 2;\n#endif\n}']),
      service(STUDENT_SERVICE, ['int A() {\n#if X\nreturn 1;\n#else\nreturn 3;\n#endif\n}']),
    ],
    ['a minimal handler', program('app.MapGet("/a", () => 1);'), program('app.MapGet("/a", () => 2);')],
    added('School/Pages/Index.razor'),
  ])('%s', async (_, before, after) => {
    expect(await kindsOf(before, after)).toEqual(['service', 'fix']);
  });
});

describe('configuration', () => {
  test.each<Case>([
    added('School/appsettings.Production.json', '{}'),
    added('School/Migrations/20260101_Init.cs', 'public class Init { public void Up() { } }'),
    added('School/data.bin'),
    added('Directory.Packages.props', '<Project />'),
    [
      'a package reference',
      {},
      { [PROJECT]: project('', '<PackageReference Include="Xeption"><Version>2.0.0</Version></PackageReference>') },
    ],
    [
      'a property that a reference uses too',
      {
        [PROJECT]: project(
          '<V>1</V><AssemblyVersion>$(V)</AssemblyVersion>',
          '<PackageReference Include="A" Version="$(V)" />',
        ),
      },
      {
        [PROJECT]: project(
          '<V>2</V><AssemblyVersion>$(V)</AssemblyVersion>',
          '<PackageReference Include="A" Version="$(V)" />',
        ),
      },
    ],
    ['top-level wiring', program(''), program('app.UseHsts();')],
    [
      'Startup wiring',
      {},
      source('School/Startup.cs', 'public class Startup { public void Configure(IApp app) { app.UseHsts(); } }'),
    ],
    [
      'an embedded document',
      { [PROJECT]: project('', '<EmbeddedResource Include="Mails\\**\\*.md" />') },
      { 'School/Mails/en/Welcome.md': '# Hello' },
    ],
    ['a using', {}, { [STUDENT]: `using System.Linq;\n${SCHOOL[STUDENT]}` }],
    ['[Obsolete] on a model', {}, model(STUDENT, [ID], '[Obsolete("Use V1.")] ')],
    ['[Obsolete] on a member', {}, model(STUDENT, [`[System.ObsoleteAttribute("No.")] ${ID}`])],
    [
      'a deprecated version',
      controller('[ApiVersion("1.0")] public int Get() => 1;'),
      controller('[ApiVersion("1.0", Deprecated = true)] public int Get() => 1;'),
    ],
    [
      'an alias for the same type',
      {},
      student('using K = System.Guid;\npublic class Student { public K Id { get; set; } }'),
    ],
  ])('%s', async (_, before, after) => {
    expect(await kindsOf(before, after)).toEqual(['fix', 'fix']);
  });
});

describe('the same code, or none that ships', () => {
  test.each<Case>([
    [
      'comments and regions',
      {},
      model(STUDENT, ['#region Keys', '/// <summary>Key</summary>', `${ID} /* a */`, '#endregion']),
    ],
    ['the order of members', model(STUDENT, [ID, EMAIL]), model(STUDENT, [EMAIL, ID])],
    [
      'the order of usings',
      { [STUDENT]: 'using A; using B; public class Student { }' },
      { [STUDENT]: 'using B; using A; public class Student { }' },
    ],
    member('the order of attributes', `[Key, Required] ${ID}`, `[RequiredAttribute()] [Key] ${ID}`),
    member('a fully qualified type', 'public Lazy<int?> A;', 'public global::System.Lazy<Nullable<Int32>> A;'),
    member('a target-typed default', 'public Uri A = new Uri("a");', 'public Uri A = new("a");'),
    declared('enum values written out', 'public enum Student { A, B }', 'public enum Student { A = 0, B = 0x1, }'),
    [
      'a file-scoped namespace',
      { [STUDENT]: 'namespace A { class Student { string T = """\n    a\n    """; } }' },
      { [STUDENT]: 'namespace A;\nclass Student { string T = """\na\n"""; }' },
    ],
    ['a member moved to a partial file', {}, { ...service(STUDENT_SERVICE, []), ...service(PARTIAL) }],
    ['a moved file', {}, { [STUDENT]: null, 'School/Models/People/Student.cs': SCHOOL[STUDENT] }],
    [
      'a moved and renamed file with a comment',
      {},
      { [STUDENT]: null, 'School/Models/Pupils.cs': `// Moved\n${SCHOOL[STUDENT]}` },
    ],
    ['a file moved out of Models', {}, { [STUDENT]: null, 'School/Domain/Student.cs': SCHOOL[STUDENT] }],
    [
      'versions and release notes',
      { [PROJECT]: withVersion('1.2.3.4') },
      { [PROJECT]: project('<!-- Next --><Version>1.2.3.5</Version><PackageReleaseNotes>New</PackageReleaseNotes>') },
    ],
    member(
      'nameof and digit separators',
      '[ForeignKey("A")] public int B = 1000;',
      '[ForeignKey(nameof(Student.A))] public int B = 1_000;',
    ),
    [
      'a part of the version in another file',
      { [PROJECT]: withVersion('1.2.3.$(Run)'), 'Directory.Build.props': project('<Run>4</Run>') },
      { 'Directory.Build.props': project('<Run>5</Run>') },
    ],
    [
      'a plain version file',
      { 'School/version.json': '{ "version": "1.2.3.4" }', [CONFIG]: 'version-file: School/version.json' },
      { 'School/version.json': '{ "version": "1.2.3.5" }' },
    ],
    [
      'code that its project leaves out',
      { [PROJECT]: project('', '<Compile Remove="Drafts\\**" />') },
      model('School/Drafts/Models/Card.cs'),
    ],
    [
      'what a loose glob catches by accident',
      { ...TESTS, [CONFIG]: 'paths: { model: ["**/Domain/**"] }' },
      { ...model('School.Tests.Unit/Domain/CardTests.cs'), 'School/Domain/README.md': '' },
    ],
    [
      'the layout of settings',
      { 'School/appsettings.json': '{"a": "b c"}' },
      { 'School/appsettings.json': '\ufeff{\r\n  // Why\r\n  "a": "b c"\r\n}' },
    ],
    ["a test project's models", TESTS, model('School.Tests.Unit/Models/Student.cs')],
    [
      'a new test project',
      {},
      {
        'Checks/Checks.csproj': project('', '<PackageReference Include="NUnit" />'),
        ...model('Checks/Models/Card.cs'),
      },
    ],
    [
      'a pipeline generator',
      {},
      {
        'School.Infrastructure/I.csproj': project('', '<PackageReference Include="ADotNet" />'),
        ...service('School.Infrastructure/Services/ScriptService.cs'),
      },
    ],
    ['a demo', {}, { 'Demo/Api/Api.csproj': project(), ...model('Demo/Api/Models/Card.cs') }],
    [
      'a benchmark',
      {},
      { 'School.Benchmarks/School.Benchmarks.csproj': project(), ...model('School.Benchmarks/Models/Card.cs') },
    ],
    ['a dot-folder', {}, model('.agents/Models/Card.cs')],
    ['code in the docs', {}, model('docs/Models/Card.cs')],
    added('README.md'),
    added('School/Models/README.md'),
    added('School.sln'),
    added('.github/workflows/build.yml'),
    added('School/bin/Debug/School.dll'),
    added('scripts/deploy.py'),
  ])('%s', async (_, before, after) => {
    expect(await kindsOf(before, after)).toEqual(['build', 'build']);
    expect(errorsOf(await checkChange({ ...SCHOOL, ...before }, after))).toEqual([]);
  });
});

describe('which projects ship', () => {
  test.each<[string, Files, string]>([
    [
      'another Infrastructure project',
      { ...SCHOOL, 'School.Infrastructure/School.Infrastructure.csproj': project() },
      'School.Infrastructure',
    ],
    [
      'a project whose name only ends like tests',
      { ...SCHOOL, 'School.Contests/School.Contests.csproj': project() },
      'School.Contests',
    ],
    [
      'a published project named like samples',
      { ...SCHOOL, 'Lab.Samples/Lab.Samples.csproj': project('<IsPackable>true</IsPackable>') },
      'Lab.Samples',
    ],
    [
      'one that a shipped project uses',
      {
        [PROJECT]: project('', '<ProjectReference Include="..\\Lab.Samples\\Lab.Samples.csproj" />'),
        'Lab.Samples/Lab.Samples.csproj': project(),
      },
      'Lab.Samples',
    ],
    ['the only project, named Demo', { 'Demo/Demo.csproj': project() }, 'Demo'],
    ['code without any project', { 'README.md': '' }, 'src'],
  ])('%s', async (_, before, folder) => {
    expect((await checkChange(before, model(`${folder}/Models/Card.cs`))).packages[0].change).toBe('model');
  });

  test('`paths` wins over the defaults', async () => {
    const config =
      'paths:\n  model: ["**/Domain/**"]\n  unshipped: [School/Models/Drafts]\n  config: ["**/*Wiring.cs"]\n  service: ["**/Handlers/*"]\n';
    const after = {
      ...model('School/Domain/Card.cs'),
      ...model('School/Models/Drafts/Idea.cs'),
      ...service('School/Wiring.cs'),
      ...service('School/Handlers/Enrol.cs', []),
    };
    const { files } = (await checkChange({ ...SCHOOL, [CONFIG]: config }, after)).packages[0];
    expect(files.map(({ role, kind }) => `${role} ${kind}`)).toEqual([
      'model model',
      'service service',
      'unshipped build',
      'config fix',
    ]);
  });
});

test('each file carries its status, role and reason', async () => {
  const after = {
    ...model(STUDENT, [ID, EMAIL]),
    [NULL_STUDENT]: null,
    [STUDENT_INTERFACE]: null,
    'School/Services/IStudentService.cs': SCHOOL[STUDENT_INTERFACE],
    'README.md': '',
  };
  expect((await checkChange(SCHOOL, after)).packages[0].files).toEqual([
    { path: 'README.md', status: 'added', role: 'unshipped', kind: 'build', reason: 'not shipped: documentation' },
    {
      path: NULL_STUDENT,
      status: 'removed',
      role: 'exception',
      kind: 'service',
      reason: 'removes the exception `NullStudentException`',
    },
    { path: STUDENT, status: 'modified', role: 'model', kind: 'model', reason: 'adds `Email` to the model `Student`' },
    {
      path: 'School/Services/IStudentService.cs',
      previousPath: STUDENT_INTERFACE,
      status: 'renamed',
      role: 'service',
      kind: 'build',
      reason: 'same code: it only moved, or there is none',
    },
  ]);
});

describe('additive-model-changes: service', () => {
  const before = {
    ...SCHOOL,
    ...source(`${MODELS}/Grade.cs`, 'public enum Grade { A }'),
    [CONFIG]: 'additive-model-changes: service',
  };
  test.each<[string, Files, string, string[]]>([
    ['an optional member', model(STUDENT, [ID, EMAIL]), 'service', []],
    ['an enum member', source(`${MODELS}/Grade.cs`, 'public enum Grade { A, B }'), 'service', []],
    ['an unversioned model', model('School/Models/Cards/Card.cs'), 'service', []],
    ['a model version', model(`${MODELS}/V1/StudentV1.cs`), 'model', []],
    ['a required member', model(STUDENT, [ID, `[Required] ${EMAIL}`]), 'model', ['model-overwritten']],
    [
      'an enum member that shifts another',
      source(`${MODELS}/Grade.cs`, 'public enum Grade { B, A }'),
      'model',
      ['model-overwritten'],
    ],
  ])('%s', async (_, after, kind, errors) => {
    const report = await checkChange(before, after);
    expect([report.packages[0].change, errorsOf(report)]).toEqual([kind, errors]);
  });
});
