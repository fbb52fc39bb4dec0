import { describe, expect, test } from 'vitest';
import { modelFile, modelMembers, verdict, type Case } from './support.js';

const CONSTANTS = {
  'School/Wire.cs': `namespace School;
public enum Mood { Calm, Wild }
public static class Wire { public const string Start = "a"; public const long Size = 1 << 4; public const int Loop = Loop; }`,
};

const value = (type: string, before: string, after: string) =>
  modelMembers(
    `${type} ${before} to ${after}`,
    `public ${type} A = ${before};`,
    `public ${type} A = ${after};`,
    CONSTANTS,
  );
const argument = (before: string, after: string) =>
  modelMembers(
    `(${before}) to (${after})`,
    `[Rule(${before})] public int A;`,
    `[Rule(${after})] public int A;`,
    CONSTANTS,
  );
const record = (name: string, before: string, after: string) =>
  modelFile(name, `public record Student(${before} int A);`, `public record Student(${after} int A);`);
const observable = (name: string, before: string, after: string) =>
  modelFile(name, `public partial class Student { ${before} }`, `public partial class Student { ${after} }`);
const FIELD = '[ObservableProperty] private string _name;';

describe('an equal value is no change', () => {
  test.each<Case>([
    argument('"\\\\d+"', '@"\\d+"'),
    argument('"a\\"\\tb"', '"""a"\tb"""'),
    argument('"ab"', '"\\x61" + "\\u0062"'),
    argument('"age"', '$"{Wire.Start}ge"'),
    argument('A = 1, B = 2', 'B = 0b10, A = (1)'),
    argument('10, Text = "a"', 'length: 10, Text = "a"'),
    argument('2147483647', 'int.MaxValue'),
    value('long', '1024 * 1024', '1L << 20'),
    value('long', '16', 'Wire.Size'),
    value('double', '1', '1.0'),
    value('double', '0.5', '.50d'),
    value('decimal', '-1', '-1M'),
    value('char', "'a'", "'\\x61'"),
    value('Mood', 'Mood.Wild', '(Mood)1'),
    modelFile(
      'an enum',
      'public enum Student { A = 1, B, C = A | B }',
      'public enum Student { A = 1, B = A + 1, C = 3 }',
    ),
    modelMembers('the usual target', '[Key] public int A { get; }', '[property: Key] public int A { get; }'),
    modelMembers("a parameter's default", 'public Student(int a = 0) { }', 'public Student(int a = default) { }'),
    record("a parameter's usual target", '[Required]', '[param: Required]'),
  ])('%s', async (_, before, after) => {
    expect(await verdict(before, after)).toBe('build');
  });
});

describe('the shape changes', () => {
  test.each<Case>([
    argument('"\\t"', '@"\\t"'),
    argument('1', '1.0'),
    argument('least: 1, most: 2', 'most: 1, least: 2'),
    modelMembers(
      'a private constant in an attribute',
      'const int Most = 1; [Rule(Most)] public int A;',
      'const int Most = 2; [Rule(Most)] public int A;',
    ),
    argument('"a"', "'a'"),
    argument('"b"', 'Wire.Start'),
    argument('1', 'Wire.Loop'),
    argument('1', 'Package.One'),
    value('decimal', '1.0m', '1.00m'),
    value('double', '0.1', '0.1f'),
    value('double', '1 / 2', '0.5'),
    value('int', '1 + 2 * 3', '(1 + 2) * 3'),
    value('object', '0', 'null'),
    value('int?', '0', 'default'),
    value('Mood', 'Mood.Wild', 'Mood.Calm'),
    modelMembers('a default beside `field`', 'public int A { get => field; } = 1;', 'public int A { get => field; }'),
    modelMembers('a private member that is serialised', '[JsonInclude] int a;', '[JsonInclude] long a;'),
    modelMembers('the target of an attribute', '[Key] public int A { get; }', '[field: Key] public int A { get; }'),
    modelMembers('the size of a buffer', 'public fixed byte A[8];', 'public fixed byte A[9];'),
    modelMembers(
      "another serialiser's attribute",
      '[Newtonsoft.Json.JsonIgnore] public int A;',
      '[System.Text.Json.Serialization.JsonIgnore] public int A;',
    ),
    record('an attribute that reaches the property', '[Key]', '[property: Key]'),
    observable('an observable field goes', FIELD, ''),
    observable('an observable field is retyped', FIELD, FIELD.replace('string', 'int')),
    observable('its property gains an attribute', FIELD, `[property: JsonIgnore] ${FIELD}`),
  ])('%s', async (_, before, after) => {
    expect(await verdict(before, after, 'FIX: Tidy')).toBe('model model-overwritten');
  });
});

describe('other code for the same shape', () => {
  test.each<Case>([
    modelMembers('the first member of an enum', 'public Mood A;', 'public Mood A = Mood.Calm;', CONSTANTS),
    value('string', '""', 'string.Empty'),
    value('Guid', 'Guid.Empty', 'default'),
    argument('1, 2', 'least: 1, most: 2'),
    modelMembers(
      'a private constant in a method',
      'const int Most = 1; int A() => Most;',
      'const int Most = 2; int A() => Most;',
    ),
    value('int[]', '{ 1 }', '[1]'),
    observable('a partial property', FIELD, '[ObservableProperty] public partial string Name { get; set; }'),
    observable('a renamed observable field', FIELD, FIELD.replace('_name', 'm_name')),
    observable('a notification', FIELD, `[NotifyPropertyChangedFor("Title")] ${FIELD}`),
  ])('%s', async (_, before, after) => {
    expect(await verdict(before, after)).toBe('service');
  });
});
