import { describe, expect, test } from 'vitest';
import { holds } from '../../src/csharp/builds.js';
import { Conditionals } from '../../src/csharp/conditionals.js';
import { loadParser, withSyntaxTree } from '../../src/csharp/grammar.js';
import { lex } from '../../src/csharp/lexer.js';
import { parseCSharp } from '../../src/csharp/parse.js';

async function keysOf(members: string) {
  const { types, errorLine } = await parseCSharp(`class C { ${members} int last; }`);
  expect(errorLine).toBeUndefined();
  return types[0].members.map(({ key }) => key).slice(0, -1);
}

describe('members are found by their brackets', () => {
  test.each([
    ['Map<A, B, C> a = new Map<A, B, C>(), b, c = x < y;', ['a', 'b', 'c']],
    ['Action a = () => { }, b = delegate { };', ['a', 'b']],
    ['(int, int) A { get; } = (1, 2); (int, int) B() { }', ['A', 'B()']],
    ['void A<T>() where T : class { } void B<T>() where T : allows ref struct { }', ['A`1()', 'B`1()']],
    ['int this[int a] { get => a; set { } } event Action A { add { } remove { } }', ['this(int)', 'A']],
    ['C() : this(() => { }) { } C(int a) : base(a) => b = a; ~C() { }', ['.ctor()', '.ctor(int)', '~()']],
    [
      'static bool operator >=(C a, C b) => true; void operator >>>=(int a) { }',
      ['operator >= (C,C)', 'operator >>>= (int)'],
    ],
    ['int A => b switch { 1 => 2, _ => 3 }; string B = $"{{;{c}";', ['A', 'B']],
    [
      'bool required, async; required int file; int record; void partial(int get) { }',
      ['required', 'async', 'file', 'record', 'partial(int)'],
    ],
    ['async (int, int) A() { } required (int, int)? where { get; }', ['A()', 'where']],
    ['delegate* unmanaged[Cdecl]<int, void> a; delegate void B();', ['a', 'B()']],
    ['record D(int A) : E(() => { }); enum F { A = 1, B }; class G { int a; }', []],
    ['void A() { this is no code } int B => what ever;', ['A()', 'B']],
  ])('%s', async (members, keys) => {
    expect((await keysOf(members)).map((key) => key.replaceAll(' ', ''))).toEqual(
      keys.map((key) => key.replaceAll(' ', '')),
    );
  });
});

test('signatures that read alike keep their own names, values and places', async () => {
  const source = 'class C\n{\n  [A("x")] int One = 1;\n  [B(2)] Guid Two =\n    F(2);\n}';
  const [one, two] = (await parseCSharp(source)).types[0].members;
  expect([one, two]).toMatchObject([
    { name: 'One', type: 'int', value: '1', attributes: [{ name: 'A', arguments: [{ code: '"x"' }] }] },
    { name: 'Two', type: 'Guid', value: 'F(2)', span: { line: 4, endLine: 5 } },
  ]);
  expect(source.slice(two.span.start, two.span.end)).toBe('[B(2)] Guid Two =\n    F(2);');
});

test('top-level statements are told from directives and types', async () => {
  const facts = await parseCSharp(
    'extern alias A; using B; using C = D<int>; using var e = F(); using (G()) { } if (h) { } else I(); record J;',
  );
  expect(facts).toMatchObject({ usings: ['B', 'C = D<int>', 'extern alias A'], types: [{ name: 'J' }] });
  expect(facts.statements.replaceAll(' ', '')).toBe('usingvare=F();using(G()){}if(h){}elseI();');
});

test('an alias holds in its own namespace only', async () => {
  const { types } = await parseCSharp(
    'namespace A { using K = Guid; class B { K a; } } namespace C { class D { K a; } }',
  );
  expect(types.map(({ members }) => members[0].type)).toEqual(['Guid', 'K']);
});

test.each([
  ['class C {\nvoid A( {\n}', 2],
  ['class C {\nint a\nint b; }', 2],
  ['class C {\nint a = 1\npublic int b; }', 3],
  ['class C {\nint A { get set; } }', 2],
  ['\npublic clas C { }', 2],
  ['namespace A;\n<<<<<<< HEAD\nclass C { }', 2],
])('%j does not parse', async (source, errorLine) => {
  expect(await parseCSharp(source)).toMatchObject({ errorLine, types: [] });
});

test.each([
  ['declarations', `enum E { ${'A,'.repeat(210_001)} }`, /more than 210,000 members/],
  ['types', 'class C;'.repeat(20_001), /more than 20,000 types/],
  ['tokens', ';'.repeat(2_000_001), /more than 2,000,000 tokens/],
  ['a signature', `class C { int ${'a,'.repeat(10_001)} b; }`, /signature of more than 20,000 tokens/],
  ['conditions', `#if A\n${'#elif A\n'.repeat(2000)}#endif`, /conditions that add up to 10,000 characters/],
])('the limit on %s', async (_, source, message) => {
  await expect(parseCSharp(source)).rejects.toThrow(message);
});

test.each([
  'required = true; partial = async; if (async) await = 1;',
  'var with = 1; F(out var and); required.A(); async(1);',
  'F(async x => await x, async (x) => await (x)); async Task<int> G() { }',
  'void F<T>() where T : IA, allows ref struct { }',
  '// One\u2028a++; \x1a',
])('the grammar reads %j once it is respelt', async (statements) => {
  const source = `class C { void M() { ${statements} } }`;
  const [text] = new Conditionals(source, lex(source)).variants();
  expect(text).toHaveLength(source.length);
  await loadParser();
  expect(withSyntaxTree(text, (root) => root.hasError)).toBe(false);
});

test.each([
  ['A||B&&C', true],
  ['(A||B)&&C', false],
  ['!A==B', true],
  ['A!=!B', false],
  ['!!(A==true)&&!false', true],
])('with A defined, %s is %s', (condition, value) => {
  expect(holds(condition, new Set(['A']))).toBe(value);
});
