import { expect, test } from 'vitest';
import { outlineOf } from '../../src/csharp/file-outline.js';
import { parseCSharp } from '../../src/csharp/parse.js';
import { SourceFile } from '../../src/symbols/source-file.js';

const FILES = {
  'block and nested namespaces': 'namespace A { namespace B.C { class X { } } struct Y { } } enum Z { P, Q }',
  'a file-scoped namespace': 'namespace A.B; public sealed record X(int Id); record struct Y; record class Z { }',
  'nested and generic types': 'class X<T, [Tag] U> where T : class where U : struct { interface I<out V> { } }',
  'attributes that hold braces': '[A(new[] { 1 })] [return: B] public static partial class X { [C] class Y { } }',
  'assembly attributes': '[assembly: A(typeof(B))] [module: C] namespace N; class X { }',
  delegates: 'delegate (int, int) Pair(int a); public delegate List<T> Many<T>(T one) where T : class;',
  'members that look like types': 'class X { int record = 1; void M<T>() where T : class { var s = "class Y {"; } }',
  'initialisers and lambdas': 'class X(int a) : B(() => { }) { int[] P { get; } = { 1 }; class Y { } }',
  'escaped and non-Latin names': 'namespace @event { class @class { } class /* a */ Ученик { } }',
  'top-level statements': 'using var a = Open(); using (a) { } if (b) { Go(); } partial class Program { }',
};

test.each(Object.entries(FILES))('agrees with the grammar on %s', async (_, text) => {
  const { types, errorLine } = await parseCSharp(text);
  const described = (all: readonly { kind: string; fullName: string }[]) =>
    all.map(({ kind, fullName }) => `${kind} ${fullName.replaceAll('@', '')}`).sort();
  expect([errorLine, types.length > 0]).toEqual([undefined, true]);
  expect(described(outlineOf(text).types)).toEqual(described(types));
  expect(new SourceFile('X.cs', text).possibleTypeNames).toEqual(expect.arrayContaining(types.map(({ name }) => name)));
});

test('reads both headers of an #if, and what follows them', () => {
  const text = 'namespace N {\n#if A\nclass X : P {\n#else\nclass X : Q<int, R>, I {\n#endif\n}\nclass Y { } }';
  expect(outlineOf(text).types.map(({ fullName, bases }) => [fullName, ...bases])).toEqual([
    ['N.X', 'P'],
    ['N.X', 'Q<int,R>', 'I'],
    ['N.Y'],
  ]);
});

test('tells using directives from using statements', () => {
  const text = 'global using static A.B; using P = (int X, int Y); using C.D; using var e = F(); using G h = i;';
  expect(outlineOf(text).usings).toMatchObject([
    { target: 'A.B', isGlobal: true, isStatic: true },
    { target: '(int X, int Y)', alias: 'P' },
    { target: 'C.D', isGlobal: false, isStatic: false },
  ]);
});
