import { describe, expect, test } from 'vitest';
import { MAY_BREAK, body, otherFile, serviceMembers, verdict, type Case } from './support.js';

const pair = (before: string, after: string) => body(`${before} to ${after}`, before, after);
const result = (before: string, after: string) => pair(`return ${before};`, `return ${after};`);
const members = (before: string, after: string) => serviceMembers(`${before} to ${after}`, before, after);
const swapped = (one: string, other: string) => members(`${one} ${other}`, `${other} ${one}`);
const declared = (before: string, after: string) => otherFile(`${before} to ${after}`, before, after);

describe('another style for the same code', () => {
  test.each<Case>([
    members('public int A() { return 1; }', 'public int A() => 1;'),
    members('public void A() { count++; }', 'public void A() => count++;'),
    members('public int A => 1;', 'public int A { get { return 1; } }'),
    result('this.count', 'count'),
    result('text.Length', 'text!.Length'),
    result('a + b * 2', '(a + (b * 2))'),
    result('a > 0 && b >= 1 ? 1 : 2', '((a > 0) && (b >= 1)) ? 1 : 2'),
    result('F(x => x)', 'F((x) => x)'),
    result('F(async () => await G())', 'F(async () => { return await G(); })'),
    result('"ab" + 16 + nameof(a)', '"a" + @"b" + 0x10 + "a"'),
    result('$"\\\\{a:N0}"', '@$"\\{a:N0}"'),
    result('string.Join(text, Math.PI)', 'String.Join(text, System.Math.PI)'),
    result('10', 'Limit'),
    result('a > 10 && b > 0', 'a > Limit && b > (0)'),
    result('a * 10 + (long)10', 'a * Limit + (long)Limit'),
    members('void A(int a = 0) { }', 'void A(int a = (0)) { }'),
    result('Limit', 'StudentService.Limit'),
    result('new Card() { A = 1 }', 'new Card { A = 1, }'),
    pair('if (a > 0) return 1; else return 2;', 'if (a > 0) { return 1; } else { return 2; };'),
    pair('List<int> c = new List<int>(); return c;', 'List<int> c = new(); return c;'),
    pair('int c = 1; return c;', 'var c = 1; return c;'),
    swapped('public int A(int a) => 1;', 'public int A(int? a) => 2;'),
    swapped('static int a = 1;', 'static List<int> b = new();'),
    swapped('const int A = 1;', 'static int b = A;'),
    declared(
      'class A<T, U> where T : IA, IB where U : new() { }',
      'internal class A<T, U> where U : new() where T : IB, IA { }',
    ),
  ])('%s', async (_, before, after) => {
    expect(await verdict(before, after)).toBe('build');
  });
});

describe('a style that only a compiler can prove harmless raises the kind, and no error', () => {
  test.each<Case>([
    pair('Card c = F(); return c;', 'var c = F(); return c;'),
    result('F(a, b)', 'F(first: a, second: b)'),
    result('F(x => x)', 'F(x => { return x; })'),
    result('""', 'string.Empty'),
    members('List<int> a = new List<int>();', 'List<int> a = [];'),
    pair('List<int> c = new List<int>(); return c;', 'List<int> c = []; return c;'),
    result('F(new[] { a, b })', 'F([a, b])'),
    result('F(default(int))', 'F(default)'),
    pair('int c = F(); return c;', 'int c = F(); return c; return c;'),
    members('public int A(int[] items) => items[0];', 'public int A(int[] items) => items[0L];'),
  ])('%s', async (_, before, after) => {
    expect(await verdict(before, after)).toBe('service');
  });
});

describe('what looks like style, and changes a method', () => {
  test.each<Case>([
    members('public void A(int count) { this.count = count; }', 'public void A(int count) { count = count; }'),
    pair('var count = 1; return this.count;', 'var count = 1; return count;'),
    result('F((a, count) => this.count)', 'F((a, count) => count)'),
    pair('var Limit = 1; return 10;', 'var Limit = 1; return Limit;'),
    result('a - (b - 1)', 'a - b - 1'),
    result('(a + b) * 2', 'a + b * 2'),
    result('!(a is 1) ? 1 : 2', '!a is 1 ? 1 : 2'),
    result('F((a, b))', 'F(a, b)'),
    result('F<int>(a) + b', 'F<int>(a + b)'),
    result('(text?.Trim()).Length', 'text?.Trim().Length'),
    result('"a" + "b".Length', '"ab".Length'),
    result('F(new[] { a, b })', 'F([b, a])'),
    pair('List<int> count = F(); return this.count;', 'List<int> count = F(); return count;'),
    result('a / 2', 'a / 2.0'),
    result('$"{a:N0}"', '$"{a:N1}"'),
    result('F(first: a, second: b)', 'F(second: a, first: b)'),
    pair('double c = 1; return c / 2;', 'var c = 1; return c / 2;'),
    pair('ICard c = new Card(); return c;', 'IOther c = new Card(); return c;'),
    pair('if (a > 0) { if (b > 0) a++; } else b++; return a;', 'if (a > 0) if (b > 0) a++; else b++; return a;'),
    pair('if (a > 0) { a++; b++; } return b;', 'if (a > 0) a++; b++; return b;'),
    pair('if (a > 0); a++; return a;', 'if (a > 0) a++; return a;'),
    body('code after a Unicode line end', '// One\u2028a++;\nreturn a;', '// One\u2028a--;\nreturn a;'),
    body('code after a next-line character', '// One\x85a++;\nreturn a;', '// One a++;\nreturn a;'),
  ])('%s', async (_, before, after) => {
    expect(await verdict(before, after)).toBe('service service-overwritten');
  });
});

describe('a declaration changes', () => {
  const block = (header: string, member = 'public int B() => 1;') =>
    `public static class A { extension${header} { ${member} } }`;
  test.each<Case>([
    swapped('static int a = 2;', 'static int b = a * 3;'),
    swapped('static int a = Next();', 'static int b = Next();'),
    swapped('static StudentService one = new();', 'static int a = 2;'),
    declared('[StructLayout(0)] struct A { int a; long b; }', '[StructLayout(0)] struct A { long b; int a; }'),
    declared('class A { protected int a; }', 'class A { private protected int a; }'),
    declared('class A { class B { } }', 'class A { internal class B { } }'),
    declared('class A<T> where T : class { }', 'class A<T> where T : struct { }'),
    declared('class A { void B<T>() where T : IC { } }', 'class A { void B<T>() where T : IC, allows ref struct { } }'),
    declared('class A { int B([Obsolete] int c) => c; }', 'class A { int B(int c) => c; }'),
    declared('class A { [return: C] int B() => 1; }', 'class A { [C] int B() => 1; }'),
    declared('class A : One.IB { void One.IB.C() { } }', 'class A : One.IB { void Two.IB.C() { } }'),
    declared(
      'class A { public static A operator -(A a) => a; }',
      'class A { public static A operator checked -(A a) => a; }',
    ),
    declared(block('<T>(T a) where T : class'), block('<T>(T a) where T : struct')),
    declared(block('(int a)'), block('(ref int a)')),
    declared(block('(string a)'), block('([NotNull] string a)')),
    declared(block('(int a)'), block('(int a)', 'public int B => 1;')),
  ])('%s', async (_, before, after) => {
    expect(await verdict({ ...MAY_BREAK, ...before }, after)).toBe('service');
  });
});
