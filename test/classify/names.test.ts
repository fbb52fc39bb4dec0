import { describe, expect, test } from 'vitest';
import { PROJECT, project, STUDENT, STUDENT_SERVICE } from '../support/csharp.js';
import { checkChange } from '../support/review.js';
import { MAY_BREAK, edit, modelFile, modelMembers, verdict, type Case } from './support.js';

const ADDRESSES = {
  'School/Shipping/Address.cs': 'namespace School.Shipping; public class Address { }',
  'School/Billing/Address.cs': 'namespace School.Billing; public class Address { }',
};
const HOLDER = 'namespace School.Models; public class Student { public Address Home; }';
const IMPORTING = `using School.Shipping;\n${HOLDER}`;
const GLOBALS = 'School/Everywhere.cs';
const SHARED = 'School/Shared.cs';
const SHARED_CODE = `namespace School;
public abstract class Entity { public int Id { get; set; } public Mood Mood { get; set; } protected int cache = 1; }
public abstract class Audited : Entity { public Audited() { } }
public class Unused { public bool Flag { get; set; } }
public enum Mood { Calm = 1 }
public enum Level { Low = 2 }
public enum Spare { Some = 3 }
public static class Wire { public const string Start = "a"; public const string Age = Start + "ge"; public const int Size = 20; public const int Retries = 4; }`;
const TAKING = {
  [STUDENT]: `using static School.Wire;
namespace School.Models;
public class Student : Audited {
  [JsonPropertyName(Wire.Age)] public int Age { get; set; } = Size;
  public List<Level> Levels { get; set; }
  public int Try() => Wire.Retries + (int)Spare.Some;
}`,
};
const shared = (name: string, from: string, to: string) => edit(name, SHARED, SHARED_CODE, from, to, TAKING);

describe("a model's member comes to have another type", () => {
  test.each<Case>([
    edit('by a qualifier', STUDENT, IMPORTING, 'Address Home', 'Billing.Address Home', ADDRESSES),
    edit('by a using', STUDENT, IMPORTING, 'Shipping', 'Billing', ADDRESSES),
    edit("by a using of a package's namespace", STUDENT, IMPORTING, 'School.Shipping', 'Postal', ADDRESSES),
    edit('by a global using', GLOBALS, 'global using School.Shipping;', 'Shipping', 'Billing', {
      ...ADDRESSES,
      [STUDENT]: HOLDER,
    }),
    edit('by a global alias', GLOBALS, 'global using Address = System.Tuple<int>;', 'int', 'long', {
      [STUDENT]: HOLDER,
    }),
    edit('by a <Using> item', PROJECT, project('', '<Using Include="School.Shipping" />'), 'Shipping', 'Billing', {
      ...ADDRESSES,
      [STUDENT]: HOLDER,
    }),
    [
      'by a nearer type of that name',
      { ...ADDRESSES, [STUDENT]: IMPORTING },
      { 'School/Address.cs': 'namespace School; public class Address { }' },
    ],
    [
      'by a using that moves inside the namespace',
      { ...ADDRESSES, [SHARED]: 'namespace School; public class Address { }', [STUDENT]: IMPORTING },
      { [STUDENT]: HOLDER.replace(';', '; using School.Shipping;') },
    ],
    modelMembers("by another of the framework's namespaces", 'public Timer A;', 'public System.Timers.Timer A;'),
    modelMembers('by a keyword for a type of the repository', 'public Object A;', 'public object A;', {
      [SHARED]: 'namespace School; public class Object { }',
    }),
    modelFile(
      'by swapped type parameters',
      'public class Student<T, U> { public T A; }',
      'public class Student<U, T> { public T A; }',
    ),
  ])('%s', async (_, before, after) => {
    expect(await verdict(before, after, 'FIX: Tidy')).toBe('model model-overwritten');
  });
});

test('a method whose name for a type comes to mean another is overwritten', async () => {
  const code =
    'using School.Shipping; namespace School.Services; public class StudentService { public object A() => new Address(); }';
  const [, before, after] = edit('', STUDENT_SERVICE, code, 'Shipping', 'Billing', ADDRESSES);
  expect(await verdict(before, after)).toBe('service service-overwritten');
});

test("a constant that another `using static` supplies changes a model's default", async () => {
  const code = 'using static One; namespace School.Models; public class Student { public int A = Size; }';
  const constants = (size: number) => ({
    [SHARED]: `class One { public const int Size = 1; } class Two { public const int Size = ${size}; }`,
  });
  const kindWith = (size: number) =>
    verdict({ ...constants(size), [STUDENT]: code }, { [STUDENT]: code.replace('One', 'Two') });
  expect([await kindWith(2), await kindWith(1)]).toEqual(['model model-overwritten', 'fix']);
});

describe('a type under another name is the same type', () => {
  test.each<Case>([
    edit('with its namespace', STUDENT, IMPORTING, 'Address Home', 'Shipping.Address Home', ADDRESSES),
    edit('from the root', STUDENT, IMPORTING, 'Address Home', 'global::School.Shipping.Address Home', ADDRESSES),
    modelMembers(
      'of an implicit using',
      'public List<Guid> A;',
      'public System.Collections.Generic.List<System.Guid> A;',
    ),
    modelMembers('a native integer', 'public IntPtr A;', 'public nint A;'),
    modelMembers('a tuple', 'public (int, int?) A;', 'public ValueTuple<Int32, Nullable<int>> A;'),
    modelMembers('a global alias', 'public Ids A;', 'public List<int> A;', {
      [GLOBALS]: 'global using Ids = System.Collections.Generic.List<int>;',
    }),
    modelMembers('an escaped name', 'public int Age;', 'public int @\\u0041ge;'),
    modelFile("an enum's base", 'public enum Student { A }', 'public enum Student : System.Int32 { A }'),
    modelFile("a class's base", 'public class Student { }', 'public class Student : Object { }'),
  ])('%s', async (_, before, after) => {
    expect(await verdict(before, after)).toBe('build');
  });

  test('when it only moves to another namespace', async () => {
    const before = { [SHARED]: 'namespace School.Shipping; public class Address { }', [STUDENT]: IMPORTING };
    const after = Object.fromEntries(
      Object.entries(before).map(([path, text]) => [path, text.replace('Shipping', 'Post')]),
    );
    expect(await verdict(before, after)).toBe('service public-api-broken');
  });
});

describe('what a model takes from outside its folder is part of its shape', () => {
  test.each<Case>([
    shared("a member of its base's base", 'int Id', 'long Id'),
    shared('an attribute of its base', 'public abstract class Audited', '[Serializable] public abstract class Audited'),
    shared('an enum that it holds', 'Low = 2', 'Low = 3'),
    shared('the name that an enum is sent by', 'Low = 2', '[EnumMember(Value = "low")] Low = 2'),
    shared('an enum that its base holds', 'Calm = 1', 'Quiet = 1'),
    shared('a constant behind a constant', '"a"', '"b"'),
    shared('a default from a using static', 'Size = 20', 'Size = 21'),
  ])('%s', async (_, before, after) => {
    expect(await verdict(before, after, 'FIX: Tidy')).toBe('model model-overwritten');
  });

  test.each<Case>([
    shared('not a class that is no base', 'bool Flag', 'int Flag'),
    shared("not its base's protected field", 'cache = 1', 'cache = 2'),
    shared("not its base's constructor", 'public Audited() { }', 'public Audited() { } public Audited(int id) { }'),
    shared('not a label on an enum', 'Low = 2', '[Description("Low")] Low = 2'),
    shared('not an enum in a method', 'Some = 3', 'Some = 4'),
    shared('not a constant in a method', 'Retries = 4', 'Retries = 5'),
  ])('%s', async (_, before, after) => {
    expect(await verdict({ ...MAY_BREAK, ...before }, after)).toBe('service');
  });

  test('not a constant that it stops using', async () => {
    const [, before, after] = shared('', 'Size = 20', 'Size = 21');
    expect(await verdict(before, { ...after, [STUDENT]: TAKING[STUDENT].replace('= Size', '= 20') })).toBe('service');
  });

  test('the report names the model', async () => {
    const [, before, after] = shared('', 'int Id', 'long Id');
    expect((await checkChange(before, after)).packages[0].files[0].reason).toBe(
      'changes `Id` from `int` to `long` in `Entity`, which the model `Student` uses',
    );
  });
});
