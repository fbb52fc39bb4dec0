import { describe, expect, test } from 'vitest';
import { body, modelFile, modelMembers, otherFile, verdict, type Case } from './support.js';

const when = (condition: string, code: string, otherwise?: string) =>
  `\n#if ${condition}\n${code}\n${otherwise === undefined ? '' : `#else\n${otherwise}\n`}#endif\n`;
const ID = 'public int Id { get; set; }';
const MANY = Array.from({ length: 12 }, (_, at) => when(`S${at}`, `public int A${at};`)).join('');
const JUNK = when('NEVER', "it's /* old");

describe("a model's shape changes in some build", () => {
  test.each<Case>([
    modelMembers('the condition of a member', when('DEBUG', ID), when('!DEBUG', ID)),
    modelMembers('a wider condition', when('A', ID), when('A || B', ID)),
    modelMembers('swapped attributes', when('A', '[Key]', '[Required]') + ID, when('A', '[Required]', '[Key]') + ID),
    modelMembers(
      'a type in the second branch',
      `public${when('A', 'int', 'long')}Id;`,
      `public${when('A', 'int', 'byte')}Id;`,
    ),
    modelMembers('a member that is switched off', ID, when('false', ID)),
    modelMembers('the newest framework loses a member', ID, when('!NET8_0_OR_GREATER', ID)),
    modelMembers('one of many symbols', MANY, MANY.replace('int A7', 'long A7')),
    modelFile(
      'a base',
      `public class Student${when('A', ': Person')}{ }`,
      `public class Student${when('B', ': Person')}{ }`,
    ),
    modelFile(
      'the values of an enum',
      `public enum Student { A,${when('X', 'B,')}C }`,
      `public enum Student { A,${when('X', 'B,')}C = 2 }`,
    ),
  ])('%s', async (_, before, after) => {
    expect(await verdict(before, after, 'FIX: Tidy')).toBe('model model-overwritten');
  });
});

describe('a method changes in some build', () => {
  test.each<Case>([
    body('a condition', `${when('A', 'a++;')}return a;`, `${when('B', 'a++;')}return a;`),
    body('after a comment that a skipped branch opens', `${JUNK}return 1; /* c */`, `${JUNK}return 2; /* c */`),
    body(
      'a string that holds directives',
      when('A', `return @"${when('B', '1')}";`),
      when('A', `return @"${when('B', '2')}";`),
    ),
  ])('%s', async (_, before, after) => {
    expect(await verdict(before, after)).toBe('service service-overwritten');
  });
});

describe('the kind rises, without an error', () => {
  test.each<Case>([
    otherFile(
      'an attribute of a class',
      `${when('!DEBUG', '[Authorize]')}class A { }`,
      `${when('DEBUG', '[Authorize]')}class A { }`,
    ),
    otherFile('a using', `${when('A', 'using B;')}class A { }`, `${when('!A', 'using B;')}class A { }`),
    otherFile("an assembly's attribute", when('A', '[assembly: B]'), when('C', '[assembly: B]')),
    otherFile('a top-level statement', when('A', 'Run();'), when('B', 'Run();')),
    otherFile(
      'a namespace',
      `${when('A', 'namespace B;', 'namespace C;')}class D { }`,
      `${when('A', 'namespace C;', 'namespace B;')}class D { }`,
    ),
    modelMembers('a guard for older frameworks comes', ID, when('NET8_0_OR_GREATER', ID)),
    modelMembers('a guard for older frameworks goes', when('!NETSTANDARD2_0', ID), ID),
    modelMembers('an equivalent condition', when('A && B', ID), when('!(!B || A == false)', ID)),
    body('branches the other way round', when('A', 'return 1;', 'return 2;'), when('!A', 'return 2;', 'return 1;')),
  ])('%s', async (_, before, after) => {
    expect(await verdict(before, after)).toBe('service');
  });
});

describe('every build is as it was', () => {
  test.each<Case>([
    modelMembers('code that is never compiled', ID + when('false', 'public int A;'), ID + when('false', 'junk "')),
    body(
      'the other branch of #if true',
      when('true', 'return 1;', 'return 2;'),
      when('true', 'return 1;', 'return 3;'),
    ),
    otherFile('under #undef', `#undef A${when('A', 'class B { }')}`, `#undef A${when('A', 'class C { }')}`),
    modelMembers('a condition that always holds', ID, when('true', ID)),
    modelMembers('the order of members', when('A', `${ID} public int B;`), when('A', `public int B; ${ID}`)),
  ])('%s', async (_, before, after) => {
    expect(await verdict(before, after)).toBe('build');
  });
});

test('a #nullable directive that moves is configuration', async () => {
  const [, before, after] = modelMembers(
    '',
    'public string A;\n#nullable enable',
    '#nullable enable\npublic string A;',
  );
  expect(await verdict(before, after)).toBe('fix');
});
