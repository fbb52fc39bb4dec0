import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { declarationOf, pullRequestInMessage } from '../../src/release/declaration.js';
import { codeTokens, print } from '../../src/csharp/code.js';
import { lex } from '../../src/csharp/lexer.js';
import { parseCSharp } from '../../src/csharp/parse.js';
import { formatName, parseExceptionName, parseModelName, parseServiceName } from '../../src/layout/names.js';
import { KINDS } from '../../src/version/kind.js';
import {
  bump,
  compareVersions,
  formatVersion,
  parseTag,
  parseVersion,
  type Version,
} from '../../src/version/version.js';
import {
  ADD,
  EMAIL,
  exception,
  ID,
  model,
  MODELS,
  NULL_STUDENT,
  SCHOOL,
  service,
  SERVICES,
  STUDENT,
  STUDENT_SERVICE,
} from '../support/csharp.js';
import { MemoryRepo } from '../support/memory-repo.js';
import type { Files } from '../support/repo.js';
import { check } from '../support/review.js';

fc.configureGlobal({ seed: 20_261_220, numRuns: 300 });

const segment = fc.nat(120);
const version: fc.Arbitrary<Version> = fc.tuple(segment, segment, segment, segment);
const kind = fc.constantFrom(...KINDS);
const soup = (...pieces: string[]) =>
  fc
    .array(
      fc.oneof({ weight: 9, arbitrary: fc.constantFrom(...pieces) }, fc.string({ unit: 'binary', maxLength: 2 })),
      { maxLength: 40, size: 'max' },
    )
    .map((parts) => parts.join(''));

describe('versions', () => {
  test('a bump moves one segment up and resets those below', () =>
    fc.assert(
      fc.property(version, kind, (from, by) => {
        const at = KINDS.indexOf(by);
        expect(bump(from, by)).toEqual([...from.slice(0, at), from[at] + 1, ...Array(3 - at).fill(0)]);
        expect(compareVersions(bump(from, by), from)).toBeGreaterThan(0);
      }),
    ));

  test('a higher kind gives a higher version', () =>
    fc.assert(
      fc.property(version, kind, kind, (from, one, other) => {
        expect(Math.sign(compareVersions(bump(from, one), bump(from, other)))).toBe(
          Math.sign(KINDS.indexOf(other) - KINDS.indexOf(one)),
        );
      }),
    ));

  test('the order is that of the numbers', () =>
    fc.assert(
      fc.property(version, version, (one, other) => {
        const value = (each: Version) => each.reduce((sum, part) => sum * 1000 + part);
        expect(Math.sign(compareVersions(one, other))).toBe(Math.sign(value(one) - value(other)));
      }),
    ));

  test('any text is refused, or read as a version that prints and reads back', () =>
    fc.assert(
      fc.property(fc.oneof(version.map(formatVersion), soup('v', '.', '1', '09', '9'.repeat(20), '-rc')), (text) => {
        const parsed = parseTag(text, 'v');
        expect(parsed && parseVersion(formatVersion(parsed))).toEqual(parsed);
        expect(parsed?.every(Number.isSafeInteger) ?? true).toBe(true);
      }),
    ));
});

describe('our parsers', () => {
  test('a well-formed name reads back', () =>
    fc.assert(
      fc.property(
        fc.constantFrom('Student', 'AIFile', 'Invoice', 'Video'),
        fc.constantFrom('Service', 'ProcessingService'),
        fc.constantFrom('', 'I'),
        segment,
        segment,
        (entity, layer, prefix, model, behavior) => {
          const name = { entity, layer, prefix, model, behavior };
          expect(parseServiceName(formatName(name), prefix === 'I')).toMatchObject(name);
        },
      ),
    ));

  test('any name or title is taken', () =>
    fc.assert(
      fc.property(soup('V', '0', '1', 'Service', 'Exception', 'I', 'A', 'FIX', ':', ' ', '(#1)', '\n'), (text) => {
        expect(parseModelName(text).entity.length).toBeLessThanOrEqual(text.length);
        expect(parseServiceName(text)?.behavior ?? 0).toBeGreaterThanOrEqual(0);
        expect(text.startsWith(parseExceptionName(text)?.marked ?? '')).toBe(true);
        expect(declarationOf(pullRequestInMessage(text)).override).toBe(false);
      }),
    ));

  const csharp = soup(
    '"',
    '"""',
    '$',
    '@',
    '{',
    '}',
    '\\',
    "'",
    '//',
    '/*',
    '*/',
    '\n',
    ' ',
    '#if A\n',
    '#else\n',
    '#endif\n',
    'class A',
    ':',
    '(',
    ')',
    ';',
  );

  test('the lexer accounts for every character of any text, in order', () =>
    fc.assert(
      fc.property(csharp, (text) => {
        const joined = lex(text)
          .map(({ start, end }) => text.slice(start, end))
          .join('');
        const visible = (some: string) => some.replace(/[\s\x85\cZ]/g, '');
        expect(visible(joined)).toBe(visible(text));
      }),
    ));

  test('printed code lexes to the same tokens', () =>
    fc.assert(
      fc.property(
        fc.array(
          fc.constantFrom(
            'a',
            '1',
            '+',
            '++',
            '-',
            '>',
            '<',
            '=',
            '=>',
            '?',
            '??',
            ':',
            '.',
            '/',
            '*',
            '(',
            ')',
            '"b c"',
            "'d'",
            '$"{e}"',
          ),
        ),
        (pieces) => {
          const tokens = codeTokens(pieces.join(' '));
          expect(codeTokens(print(tokens)).map(({ text }) => text)).toEqual(tokens.map(({ text }) => text));
        },
      ),
    ));

  test('any text gives facts, or the line of its error', () =>
    fc.assert(
      fc.asyncProperty(csharp, async (text) => {
        const { errorLine, types } = await parseCSharp(text);
        expect(errorLine === undefined || (errorLine >= 1 && types.length === 0)).toBe(true);
      }),
    ));

  test('no text in a branch that is skipped hides the declarations around it', () =>
    fc.assert(
      fc.asyncProperty(csharp, async (text) => {
        const { types } = await parseCSharp(
          `class A { int a;\n#if false\n${text.replaceAll('#', '')}\n#endif\nint b; }`,
        );
        expect(types.flatMap(({ members }) => members.map(({ name }) => name))).toEqual(['a', 'b']);
      }),
    ));
});

describe('reviews', () => {
  test('trivia-only edits are always a build, with no finding', async () => {
    const before = {
      ...SCHOOL,
      ...model(STUDENT, [ID, `[Key] ${EMAIL} = "a // b";`]),
      ...service(STUDENT_SERVICE, [ADD, 'int B(int a) => a++ + -a;']),
    };
    const repo = MemoryRepo.released(before);
    const trivia = fc.infiniteStream(
      fc.constantFrom(' ', '\t', '\r\n', ' /* class X { */ ', ' // "\n', '\n#pragma warning disable\n'),
    );
    await fc.assert(
      fc.asyncProperty(trivia, async (gaps) => {
        for (const path of [STUDENT, STUDENT_SERVICE, NULL_STUDENT]) {
          repo.write({
            [path]: lex(before[path])
              .map(({ text }) => text + gaps.next().value)
              .join(''),
          });
        }
        const { packages, findings } = await check(repo);
        expect([packages[0].files.length, packages[0].change, findings]).toEqual([3, 'build', []]);
        const edited = await check(repo.write({ [STUDENT]: repo.read(STUDENT).replace('Guid', 'long') }));
        expect([edited.findings.map(({ rule }) => rule), edited.notChecked]).toEqual([['model-overwritten'], []]);
      }),
      { numRuns: 15 },
    );
  });

  const CHANGES: Files[] = [
    { 'README.md': '' },
    { 'School/appsettings.json': '{}' },
    service(STUDENT_SERVICE, [ADD.replace('return age', 'return 1')]),
    exception(`${MODELS}/Exceptions/LostException.cs`),
    service(`${SERVICES}/StudentServiceV1.cs`),
    model(STUDENT, [EMAIL]),
    model(`${MODELS}/v1/Card.cs`),
    { [NULL_STUDENT]: null },
  ];

  test('adding a change never lowers the kind, and any tree compared with itself gives no finding', () =>
    fc.assert(
      fc.asyncProperty(
        fc.shuffledSubarray(CHANGES, { minLength: 4 }),
        fc.constantFrom('FIX: a', 'Work'),
        async (changes, title) => {
          const repo = MemoryRepo.released(SCHOOL);
          const ranks = [];
          for (const change of changes) {
            const { packages, notChecked } = await check(repo.write(change), { title });
            expect(notChecked).toEqual([]);
            ranks.push(KINDS.indexOf(packages[0].change));
          }
          expect(ranks.at(-1)).toBeLessThan(KINDS.indexOf('fix'));
          expect(ranks).toEqual(ranks.toSorted((one, other) => other - one));
          expect((await check(repo.commit({}), { title })).findings).toEqual([]);
        },
      ),
      { numRuns: 8 },
    ));
});
