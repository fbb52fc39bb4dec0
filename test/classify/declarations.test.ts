import { describe, expect, test } from 'vitest';
import { decode, detectEncoding } from '../../src/base/encoding.js';
import { STUDENT } from '../support/csharp.js';
import { MAY_BREAK, modelFile, modelMembers, otherFile, serviceMembers, verdict, type Case } from './support.js';

const expectEach = (expected: string, cases: Case[]) =>
  test.each(cases)(`%s: ${expected}`, async (_, before, after) => expect(await verdict(before, after)).toBe(expected));

describe('a new type among the models', () => {
  const added = (code: string): Case => [code, {}, { 'School/Models/Added.cs': `namespace School.Models;\n${code}` }];
  expectEach('service', [
    added('public class DiskFull : IOException { }'),
    added('public class DiskFull : System.IO.IOException, IDisposable { }'),
  ]);
  expectEach('model', [added('public class Lease : IS3Exception { }'), added('public class Peer : IPAddress { }')]);
});

describe("a generator's version", () => {
  const stamped = (wrap: typeof modelFile, code: string) =>
    wrap(code, `[GeneratedCode("Tool", "1.0")] ${code}`, `[GeneratedCode("Tool", "2.0")] ${code}`);
  expectEach('fix', [
    stamped(otherFile, 'internal class Texts { }'),
    stamped(modelFile, 'public enum Student { New }'),
    stamped(modelMembers, 'public int Age { get; set; }'),
    stamped(serviceMembers, 'public int Count() => count;'),
  ]);
  expectEach('service service-overwritten', [
    serviceMembers(
      'with a body',
      '[GeneratedCode("T", "1")] public int A() => 1;',
      '[GeneratedCode("T", "2")] public int A() => 2;',
    ),
  ]);
});

describe("a type's header and layout", () => {
  const pairs = (list: string[][]) => list.map(([before, after]) => otherFile(after, before, after, MAY_BREAK));
  expectEach(
    'service',
    pairs([
      ['public struct S { }', 'public ref struct S { }'],
      ['public readonly partial struct S { }', 'public readonly ref partial struct S { }'],
      ['class C { struct S { } }', 'class C { ref struct S { } }'],
      ['public struct S { }', 'public readonly struct S { }'],
      ['public interface I<T> { }', 'public interface I<out T> { }'],
      ['public delegate void D<T>();', 'public delegate void D<in T>();'],
      ['public class C<T> { }', 'public class C<[Kept] T> { }'],
      ['public class C<T> where T : class { }', 'public class C<T> where T : class? { }'],
      ['public class C<T> { }', 'public class C<T> where T : allows ref struct { }'],
      ['struct S { int a; long b; }', 'struct S { long b; int a; }'],
      ['record struct S { int A { get; } long b; }', 'record struct S { long b; int A { get; } }'],
      ['struct S { int A { get => field; } long b; }', 'struct S { long b; int A { get => field; } }'],
    ]),
  );
  expectEach(
    'build',
    pairs([
      ['class S { int a; long b; }', 'class S { long b; int a; }'],
      ['struct S { static int a; long b; int C => 1; }', 'struct S { int C => 1; long b; static int a; }'],
      ['public readonly ref struct S { }', 'readonly public ref struct S { }'],
    ]),
  );
});

describe('a class that a settings class holds', () => {
  const queues = (members: string) => ({ 'School/Models/Queues.cs': `public class Queues { ${members} }` });
  const withProgram = (code: string): Case => [
    code,
    {
      ...queues('public string In { get; set; }'),
      'School/Models/BusSettings.cs': 'public class BusSettings { public Queues Queues { get; set; } }',
      'School/Program.cs': `var bus = config.Get<BusSettings>();\n${code}\napp.MapGet("/", () => "Up");`,
    },
    queues('public string In { get; set; } public string Out { get; set; }'),
  ];
  expectEach('fix', [
    withProgram('services.AddSingleton<Queues>(bus.Queues);'),
    withProgram('services.TryAddScoped(typeof(Queues), _ => bus.Queues); // Queues'),
    withProgram('Queues names = bus.Queues; services.AddSingleton(names);'),
  ]);
  expectEach('model model-overwritten', [
    withProgram('app.MapPost("/q", (Queues sent) => sent);'),
    withProgram('app.MapPost("/q", Echo); static Queues Echo(Queues sent) => sent;'),
    withProgram('Queues names = bus.Queues; app.MapGet("/q", () => names);'),
  ]);
});

describe('a stray byte in UTF-8', () => {
  const withStrayByte = (text: string) => Buffer.concat([Buffer.from(`${text} // `), Buffer.from([0x92, 0x0a])]);
  const student = 'public class Student { public string Prénom { get; set; } }';
  expectEach('build', [['leaves the names alone', { [STUDENT]: student }, { [STUDENT]: withStrayByte(student) }]]);

  test('inside the only word leaves the rest of it', () => {
    const bytes = Buffer.concat([Buffer.from('// 学生的名字和出生日期'), Buffer.from([0xe5, 0x0a])]);
    expect(decode(bytes)).toBe('// 学生的名字和出生日期\ufffd\n');
  });

  test('without any other UTF-8 is a letter of a code page', () => {
    expect(detectEncoding(withStrayByte('class C { }')).name).toBe('windows-1252');
  });
});
