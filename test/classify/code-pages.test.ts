import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CODE_PAGES, encodeIn, type CodePage } from '../../src/base/code-pages.js';
import { decode, detectEncoding, encode } from '../../src/base/encoding.js';
import { STUDENT } from '../support/csharp.js';
import { verdict } from './support.js';

const student = (text: string, rest = '') =>
  `namespace School.Models;\npublic class Student { public string Name = "${text}"; ${rest} }`;
const withBytes = (hex: string, rest?: string) =>
  Buffer.from(student(Buffer.from(hex, 'hex').toString('latin1'), rest), 'latin1');

// The first three end in the byte of a backslash.
describe.each<[CodePage, string, string]>([
  ['shift_jis', '一覧表', '88ea9797955c'],
  ['big5', '成功', 'a6a8a55c'],
  ['gbk', '学生忠誠', 'd1a7c9fad6d2d55c'],
  ['euc-kr', '학생', 'c7d0bbfd'],
  ['windows-1251', 'Выдра', 'c2fbe4f0e0'],
  ['windows-1251', 'ОШИБКА', 'ced8c8c1cac0'],
  ['windows-1250', 'Błąd', '42b3b964'],
  ['windows-1252', 'Größe é\\n', '4772f6df6520e95c6e'],
  ['windows-1253', 'Λάθος', 'cbdce8eff2'],
  ['windows-1254', 'Öğrenci', 'd6f072656e6369'],
])('%s: %s', (page, text, hex) => {
  const before = { [STUDENT]: withBytes(hex) };

  test('is encoded as the code page has it', () => {
    expect(encodeIn(page, text).toString('hex')).toBe(hex);
  });

  test('saved as UTF-8 is the same code', async () => {
    expect(await verdict(before, { [STUDENT]: student(text) })).toBe('build');
  });

  test('saved as UTF-8 along with an edit keeps its shape', async () => {
    expect(await verdict(before, { [STUDENT]: student(text, 'int cache;') })).toBe('service');
  });

  test('hides no change', async () => {
    expect(await verdict(before, { [STUDENT]: withBytes(hex, 'public int Age;') })).toBe('model model-overwritten');
    expect(await verdict(before, { [STUDENT]: student(text.slice(1)) })).toBe('model model-overwritten');
  });
});

test('text that was opened in the wrong code page, and saved so, has changed', async () => {
  expect(await verdict({ [STUDENT]: withBytes('c2fbe4f0e0') }, { [STUDENT]: student('Âûäðà') })).toBe(
    'model model-overwritten',
  );
});

test('a file is written back byte for byte, whatever code page it is taken for', () => {
  const text = fc.tuple(fc.constantFrom(...CODE_PAGES), fc.constantFrom('一覧表 ①', '学生', '학생', 'Выдра №1', 'é€'));
  const bytes = fc.oneof(
    fc.uint8Array({ min: 1 }),
    text.map(([page, each]) => encodeIn(page, each)),
  );
  fc.assert(
    fc.property(bytes, (content) => {
      const file = Buffer.concat([Buffer.from('//'), content]);
      expect(encode(decode(file), detectEncoding(file))).toEqual(file);
    }),
    { seed: 20_261_220, numRuns: 300 },
  );
});

test('a character that Shift-JIS spells in two ways keeps its spelling', () => {
  for (const hex of ['82a082a08754', '82a082a0fa4a']) {
    const file = withBytes(hex);
    expect([decode(file), encode(decode(file), detectEncoding(file))]).toEqual([student('ああⅠ'), file]);
  }
});
