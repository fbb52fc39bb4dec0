// The other tests here take the host's word for whether two programs differ, so this one checks that word.
import { expect, test } from 'vitest';
import { expectCompiles, fingerprint, output } from './support/roslyn.js';

async function compare(...texts: [string, string]) {
  const [one, other] = await Promise.all(texts.map((text) => fingerprint({ 'A.cs': `using System; ${text}` })));
  return { sameBytes: one!.exact === other!.exact, sameUnordered: one!.unordered === other!.unordered };
}

test('layout and the spelling of a value do not change the bytes', async () => {
  expect(await compare('class A { int F() => 1024; }', 'class A {\n/* c */ int F() { return 1 << 10; } }')).toEqual({
    sameBytes: true,
    sameUnordered: true,
  });
});

test.each([
  ['int F() => G();', 'int G() => 1;'],
  ['string F() => "f";', 'string G() => "g";'],
  ['int P { get; set; }', 'long Q { get; set; }'],
  ['Func<int> F(int n) => () => n;', 'Func<int> G() => () => 2;'],
  ['async void F() { await System.Threading.Tasks.Task.Yield(); }', 'int G() { return L(); int L() => 1; }'],
])('the order of `%s` and `%s` changes the bytes only', async (first, second) => {
  expect(await compare(`class A { ${first} ${second} }`, `class A { ${second} ${first} }`)).toEqual({
    sameBytes: false,
    sameUnordered: true,
  });
});

test.each([
  ['class A { int F() => 1000; }', '1000', '1001'],
  ['class A { string F() => "a"; }', '"a"', '"b"'],
  ['class A { int F() => Math.Min(1, 2); }', 'Min', 'Max'],
  ['class A { int[] F() => new[] { 1, 2, 3, 4 }; }', '4', '5'],
  ['class A { void F(int n = 1) { } }', '1', '2'],
  ['class A { void F(int size) { } }', 'size', 'count'],
  ['class A { void F() { try { F(); } catch (FormatException) { } } }', 'Format', 'Argument'],
  ['class A { const int N = 1; }', '1', '2'],
  ['class A { [Obsolete("a")] int P { get; } }', '"a"', '"b"'],
  ['class A { int P { get; set; } }', 'set', 'init'],
  ['class A { static int X = 1; static int Y = X; }', 'X = 1; static int Y = X', 'Y = X; static int X = 1'],
  ['class A { }', 'class', 'sealed class'],
  ['struct A { }', 'struct', 'ref struct'],
  ['struct A { int x; long y; }', 'int x; long y;', 'long y; int x;'],
  ['class A<T> where T : IDisposable { }', 'IDisposable', 'ICloneable'],
  ['interface I<T> { }', '<T>', '<out T>'],
  ['interface I : IDisposable { }', 'IDisposable', 'ICloneable'],
])('`%s` is another program with `%s` as `%s`', async (text, from, to) => {
  expect(await compare(text, text.replace(from, to))).toEqual({ sameBytes: false, sameUnordered: false });
});

test('a program that does not compile has no fingerprint, and fails a test with its errors', async () => {
  const files = { 'A.cs': 'class A { Missing m; }' };
  expect(await fingerprint(files)).toBeUndefined();
  await expect(expectCompiles(files)).rejects.toMatchObject({ actual: [expect.stringContaining('CS0246')] });
});

test('a program runs with the symbols that it is given', async () => {
  const files = { 'A.cs': '#if LOUD\nSystem.Console.Write("A");\n#else\nSystem.Console.Write("a");\n#endif' };
  expect([await output(files), await output(files, { symbols: ['LOUD'] })]).toEqual(['a', 'A']);
});

test('a program that throws fails the test with its exception', async () => {
  await expect(output({ 'A.cs': 'throw new System.Exception("torn");' })).rejects.toThrow('torn');
});
