import { describe, expect, test } from 'vitest';
import { fixed } from '../fix/support.js';
import { audit, check, errorsOf, findingsOf } from '../support/review.js';
import {
  BROKER,
  CONTRACT,
  ERRORS,
  exceptionFile,
  EXCEPTIONS,
  LIMITS,
  MAIN,
  replaced,
  standardService,
  VALIDATIONS,
  type Replacement,
} from './standard-service.js';

const RULE = 'service-overwritten';

const member = (code: string, path = MAIN): Replacement => [path, '// more', `${code}\n// more`];
const overload = (parameter: string) =>
  member(`private static dynamic IsInvalid(${parameter}) => new { Condition = true, Message = "No" };`, VALIDATIONS);
const clause = (type: string): Replacement => [
  EXCEPTIONS,
  '// more catches',
  `catch (${type} exception) { throw new StudentValidationException(exception); }\n// more catches`,
];
const parameter = (code: string): Replacement => [
  MAIN,
  'ILoggingBroker loggingBroker)',
  `ILoggingBroker loggingBroker, ${code})`,
];
const callsBase = (values: string): Replacement => [MAIN, 'loggingBroker) {', `loggingBroker) : base(${values}) {`];

const NEW_METHOD: Replacement[] = [
  member('ValueTask<Student> RetrieveStudentByIdAsync(Guid id);', CONTRACT),
  [BROKER, '// more methods', 'ValueTask<Student> SelectStudentByIdAsync(Guid id);'],
  [BROKER, '// more bodies', 'public async ValueTask<Student> SelectStudentByIdAsync(Guid id) => await FindAsync(id);'],
  member(`public ValueTask<Student> RetrieveStudentByIdAsync(Guid id) => TryCatch(async () => {
    Validate((Rule: IsInvalid(id), Parameter: nameof(id)));
    return await this.storageBroker.SelectStudentByIdAsync(id) ?? throw new NotFoundStudentException();
  });`),
  [`${ERRORS}/NotFoundStudentException.cs`, '', exceptionFile('NotFoundStudentException')],
];
const NEW_DEPENDENCY: Replacement[] = [
  parameter('IDateTimeBroker dateTimeBroker'),
  [MAIN, 'this.pageSize = 20;', 'this.pageSize = 20; this.dateTimeBroker = dateTimeBroker;'],
  member('private readonly IDateTimeBroker dateTimeBroker;'),
];
const WITH_BASE: Replacement[] = [
  [
    'School/Paging.cs',
    '',
    `namespace School;
    public abstract class Paging {
      private readonly int size;
      protected Paging(int size = 1) { this.size = size; }
      public int Last() => First() + size;
      protected virtual int First() => 1;
      protected int Clamp(int page) => page;
    }`,
  ],
  [MAIN, ': IStudentService', ': Paging, IStudentService'],
  member('public int Page() => Clamp(1);'),
];
const WITH_HOOK: Replacement[] = [
  member('partial void OnAdding(Student student);'),
  [MAIN, 'ValidateStudentOnAdd(student);', 'OnAdding(student); ValidateStudentOnAdd(student);'],
];
const withHelper = (values: string): Replacement[] => [
  [LIMITS, '= 50;', '= 50; public static int Minus(int a, int b) => a - b;'],
  member(`public int Left() => Limits.Minus(${values});`),
];
const SWAPS_NAMES: Replacement = [LIMITS, 'int a, int b) => a - b', 'int b, int a) => b - a'];
const SWAPS_PLACES: Replacement = [LIMITS, 'int a, int b', 'int b, int a'];

/** Changes inside the service, which `fix` can move to the next version. */
const INSIDE: [name: string, problem: string, change: Replacement[], released?: Replacement[]][] = [
  ['a catch that only released methods use', 'edits `TryCatch`', [clause('SqlException')]],
  [
    'a catch of what a released validation throws',
    'edits `TryCatch`',
    [...NEW_METHOD, clause('InvalidStudentException')],
  ],
  [
    'a better overload',
    'makes `IsInvalid(int)` take the place of a member that is used by `ValidateStudentOnAdd`',
    [overload('int age')],
  ],
  ['an override', 'replaces the inherited `First`', [member('protected override int First() => 2;')], WITH_BASE],
  [
    'a hiding method',
    'makes `Clamp(int)` take the place of a member that is used by `Page`',
    [member('private new int Clamp(int page) => 2;')],
    WITH_BASE,
  ],
  [
    'a partial method that gains its code',
    'makes `OnAdding(Student)` take the place of a member that is used by `AddStudentAsync`',
    [member('partial void OnAdding(Student student) { student.Age = 1; }', VALIDATIONS)],
    WITH_HOOK,
  ],
  ['a value in the constructor', 'changes the value of `pageSize`', [[MAIN, '= 20', '= 30']]],
  [
    'a value that now comes from options',
    'changes the value of `pageSize`',
    [parameter('IOptions<Paging> options'), [MAIN, '= 20', '= options.Value.Size']],
  ],
  [
    'a wrapped broker',
    'changes the value of `storageBroker`',
    [[MAIN, '= storageBroker;', '= new Cache(storageBroker);']],
  ],
  ["a value in place of the base's default", 'changes the values that are passed on by', [callsBase('7')], WITH_BASE],
];

const OUTSIDE: [name: string, problem: string, remedy: string, change: Replacement[], released?: Replacement[]][] = [
  [
    'a constant',
    'changes the value of `Limits.NameLength`, which is read by `IsInvalid`',
    'Restore the value of `Limits.NameLength`',
    [[LIMITS, '50', '60']],
  ],
  [
    'a constant that becomes a property',
    'changes the value of `Limits.NameLength`',
    'Restore the value',
    [[LIMITS, 'const int NameLength = 50', 'static int NameLength => 60']],
  ],
  [
    'a nearer type of the same name',
    'makes a name mean `School.Services.Limits` in `IsInvalid`',
    "write that type's full name",
    [
      [
        'School/Services/Limits.cs',
        '',
        'namespace School.Services; public static class Limits { public const int NameLength = 1; }',
      ],
    ],
  ],
  [
    'named arguments, when two names are swapped',
    'reorders the parameters of `Limits.Minus`',
    'Restore the order',
    [SWAPS_NAMES],
    withHelper('a: 1, b: 2'),
  ],
  [
    'plain arguments, when two parameters are swapped',
    'reorders the parameters of `Limits.Minus`',
    'Restore the order',
    [SWAPS_PLACES],
    withHelper('1, 2'),
  ],
];

const NEAR_MISSES: [name: string, change: Replacement[], released?: Replacement[]][] = [
  [
    'a new method with all that it needs',
    [
      ...NEW_METHOD,
      ...NEW_DEPENDENCY,
      clause('NotFoundStudentException'),
      clause('DbUpdateConcurrencyException'),
      overload('DateTimeOffset date'),
      overload('Student student'),
      [
        EXCEPTIONS,
        '// more members',
        `private delegate ValueTask ReturningNothingFunction();
      private async ValueTask TryCatch(ReturningNothingFunction function) { await function(); }`,
      ],
    ],
  ],
  [
    'overloads that fit less well',
    ['object value', 'Guid? id', 'decimal amount', 'byte[] data', 'List<string> names'].map(overload),
  ],
  [
    'an overload that takes a message before the rules',
    [
      member(
        'private static void Validate(string message, params (dynamic Rule, string Parameter)[] rules) { }',
        VALIDATIONS,
      ),
    ],
  ],
  [
    'an overload for any exception',
    [
      [
        EXCEPTIONS,
        '// more members',
        'private StudentValidationException CreateAndLogValidationException(Exception exception) => new(exception);',
      ],
    ],
  ],
  [
    'a guard against null',
    [[MAIN, '= storageBroker;', '= storageBroker ?? throw new ArgumentNullException(nameof(storageBroker));']],
  ],
  [
    'a constructor that becomes a primary one',
    [
      [
        MAIN,
        `public StudentService(IStorageBroker storageBroker, ILoggingBroker loggingBroker) {
    this.storageBroker = storageBroker;
    this.loggingBroker = loggingBroker;
    this.pageSize = 20;
  }`,
        '',
      ],
      [
        MAIN,
        'class StudentService :',
        'class StudentService(IStorageBroker storageBroker, ILoggingBroker loggingBroker) :',
      ],
      [MAIN, 'storageBroker;', 'storageBroker = storageBroker;'],
      [MAIN, 'loggingBroker;', 'loggingBroker = loggingBroker;'],
      [MAIN, 'pageSize;', 'pageSize = 20;'],
    ],
  ],
  [
    'a partial method that only logs',
    [member('partial void OnAdding(Student student) { this.loggingBroker.LogError(null); }', VALIDATIONS)],
    WITH_HOOK,
  ],
  [
    'a nullable overload above the released one',
    [
      [
        VALIDATIONS,
        '  private static dynamic IsInvalid(Guid id)',
        'private static dynamic IsInvalid(Guid? id) => null;\nprivate static dynamic IsInvalid(Guid id)',
      ],
    ],
  ],
  ['logging in the constructor', [[MAIN, '= 20;', '= 20; loggingBroker.LogInformation("Created");']]],
  ['a guard as a statement', [[MAIN, '= 20;', '= 20; ArgumentNullException.ThrowIfNull(storageBroker);']]],
  ['a property with the value of the constant', [[LIMITS, 'const int NameLength = 50', 'static int NameLength => 50']]],
  ['plain arguments, when two names are swapped', [SWAPS_NAMES], withHelper('1, 2')],
  ['named arguments, when two parameters are swapped', [SWAPS_PLACES], withHelper('a: 1, b: 2')],
];

describe('a change inside the service', () => {
  test.each(INSIDE)('%s', async (_, problem, change, released) => {
    const report = await check(standardService(change, released));
    expect(findingsOf(report, RULE)).toMatchObject([
      { problem: expect.stringContaining(problem), command: 'standard-versioning fix' },
    ]);
    expect(report.packages[0].edits).toContainEqual(expect.objectContaining({ outcome: 'finding', rule: RULE }));
    const { files } = await fixed(standardService(change, released));
    const next = Object.entries(files).flatMap(([path, text]) => (path.includes('/StudentServiceV1') ? text : []));
    const added = change.at(-1)![2].replace('\n// more catches', '').replace('\n// more', '');
    expect(next.join()).toContain(added);
    expect([MAIN, VALIDATIONS, EXCEPTIONS].map((path) => files[path]).join()).not.toContain(added);
  });
});

describe('a change outside the service', () => {
  test.each(OUTSIDE)('%s', async (_, problem, remedy, change, released) => {
    const findings = findingsOf(await check(standardService(change, released)), RULE);
    expect(findings).toMatchObject([
      { problem: expect.stringContaining(problem), remedy: expect.stringContaining(remedy) },
    ]);
    expect(findings[0].command).toBeUndefined();
  });
});

describe('a near miss is silent, and all of it is checked', () => {
  test.each(NEAR_MISSES)('%s', async (_, change, released) => {
    const report = await check(standardService(change, released));
    const unchecked = report.packages[0].edits.filter(({ outcome }) => outcome === 'not-checked');
    // Some of them edit a public helper, which breaks its other callers.
    const errors = errorsOf(report).filter((rule) => rule !== 'public-api-broken');
    expect([errors, report.notChecked, unchecked]).toEqual([[], [], []]);
  });
});

test("writing out the base's default is no error", async () => {
  expect(errorsOf(await check(standardService([callsBase('1')], WITH_BASE)))).toEqual([]);
});

test('a constructor that does more than store its dependencies is not checked', async () => {
  const report = await check(standardService([[MAIN, '= 20;', '= 20; Database.Migrate();']]));
  expect(report.packages[0].edits).toMatchObject([{ outcome: 'not-checked' }]);
});

test.each<[string, Replacement]>([
  ['an overload', overload('int age')],
  ['a constant', [LIMITS, '50', '60']],
])('%s is excused by a declared fix, found by an audit, and not blamed on a later change', async (_, change) => {
  expect(errorsOf(await check(standardService([change]), { title: 'FIX: Limit' }))).toEqual([]);
  const merged = standardService([change]).commit({});
  expect(errorsOf(await audit(merged))).toEqual([RULE]);
  expect(errorsOf(await check(replaced(merged, [overload('bool flag')])))).toEqual([]);
});

test("a changed broker is no error, and its file's reason names the service", async () => {
  const report = await check(standardService([[BROKER, 'Set<Student>()', 'Set<Student>().Skip(1)']]));
  expect(errorsOf(report)).toEqual([]);
  expect(report.packages[0].files).toMatchObject([
    { reason: expect.stringContaining('the released service `StudentService` uses') },
  ]);
});

describe('the overload that a call takes', () => {
  test.each<[argument: string, released: string, added: string, isTakenOver: boolean]>([
    ['1', 'long value', 'int value', true],
    ['1', 'double value', 'long value', true],
    ['1', 'long value', 'double value', false],
    ['1', 'int? value', 'int value', true],
    ['1', 'params int[] values', 'int value', true],
    ['1', 'int value', 'params int[] values', false],
    ['1', 'int value, int more = 0', 'int value', true],
    ['1', 'int value', 'int value, int more = 0', false],
    ['null', 'object value', 'string value', true],
    ['null', 'object value', 'int value', false],
    ['new Student()', 'object value', 'Student value', true],
    ['value: 1', 'long value', 'int number', false],
    ['new NullStudentException()', 'Exception value', 'Xeption value', true],
    ['() => 1', 'Func<long> value', 'Func<int> value', true],
  ])('Pick(%s) with (%s), when (%s) is added', async (argument, released, added, isTakenOver) => {
    const call = member(`public int Choose() => Pick(${argument}); private int Pick(${released}) => 1;`);
    const report = await check(standardService([member(`private int Pick(${added}) => 2;`)], [call]));
    expect([errorsOf(report), report.notChecked]).toEqual([isTakenOver ? [RULE] : [], []]);
  });
});
