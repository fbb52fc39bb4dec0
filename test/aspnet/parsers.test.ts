import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  compareVersions,
  namespaceVersions,
  parseApiVersion,
  printVersion,
  versionKey,
} from '../../src/aspnet/api-version.js';
import { addDays, daysBetween, httpDate, readDate } from '../../src/aspnet/dates.js';
import { covers, familyKey, joinRoute, replaceTokens, routeKey, standardRoute } from '../../src/aspnet/routes.js';
import { loadParser } from '../../src/csharp/grammar.js';
import { parseTopLevel } from '../../src/csharp/parse-code.js';

const RUNS = { seed: 20260601, numRuns: 1000 };
const textOf = (...pieces: string[]) =>
  fc
    .array(
      fc.oneof({ arbitrary: fc.constantFrom(...pieces), weight: 9 }, fc.string({ unit: 'binary', maxLength: 2 })),
      { maxLength: 12 },
    )
    .map((all) => all.join(''));
const versionText = textOf('1', '0', '10', '.', '.', '-', 'beta', '2026-01-31', 'v', '_');
const route = textOf(
  'api',
  '/',
  '/',
  'V1',
  '.1',
  '{',
  '}',
  '{id}',
  '{v:apiVersion}',
  '[',
  ']',
  '[controller]',
  '*',
  '?',
  '~',
);
const day = fc.integer({ min: -300_000, max: 2_000_000 }).map((days) => addDays('2026-01-01', days));

it('reads any text as a version or refuses it, and reads back what it prints', () => {
  fc.assert(
    fc.property(versionText, (text) => {
      for (const version of [parseApiVersion(text) ?? [], namespaceVersions(text)].flat())
        expect(versionKey(parseApiVersion(printVersion(version)))).toBe(versionKey(version));
    }),
    RUNS,
  );
});

it('orders versions by date, major, minor and status', () => {
  const ascending = ['0.9', '1.0-Alpha', '1-beta', '1', '1.2', '1.10', '2026-01-31', '2026-01-31.1', '2027-01-01'];
  fc.assert(
    fc.property(fc.shuffledSubarray(ascending, { minLength: ascending.length }), (texts) => {
      expect(
        texts
          .map((text) => parseApiVersion(text)!)
          .sort(compareVersions)
          .map(printVersion),
      ).toEqual(ascending);
    }),
    { ...RUNS, numRuns: 50 },
  );
});

it('gives any text either a real date or a fault', () => {
  fc.assert(
    fc.property(textOf('2027', '01', '31', '2', '-', '/', ' ', ', ', 'Jan', 'Fri', 'T', ' 10:00', 'GMT'), (text) => {
      const { date, fault } = readDate(text);
      expect(fault === undefined).toBe(date !== undefined && addDays(date, 0) === date);
    }),
    RUNS,
  );
});

it('reads every day back from its ISO and HTTP forms', () => {
  fc.assert(
    fc.property(day, (date) => {
      expect([readDate(date), readDate(httpDate(date)), daysBetween(date, addDays(date, 90))]).toEqual([
        { date },
        { date },
        90,
      ]);
    }),
    RUNS,
  );
});

it('lets every route cover itself, whatever its text', () => {
  fc.assert(
    fc.property(route, (text) => {
      const joined = joinRoute(replaceTokens(text, new Map([['controller', 'A']])) ?? '');
      expect(covers({ route: joined }, { route: joined })).toBe(true);
      expect(routeKey(routeKey(joined))).toBe(routeKey(joined));
      expect(familyKey(standardRoute(joined, 2, 1))).toBe(familyKey(standardRoute(joined, 0, 0)));
    }),
    RUNS,
  );
});

it('gets through very long text', () => {
  for (const piece of ['{', '{{', '1', '.', '[', ' ', 'v1_', '{a:']) {
    const text = piece.repeat(100_000);
    expect([parseApiVersion(text), readDate(text).date, namespaceVersions(text)]).toEqual([undefined, undefined, []]);
    expect(covers({ route: text }, { route: text })).toBe(true);
  }
});

it('turns any statements into plain data', async () => {
  const code = textOf(
    'app',
    '.MapGet',
    '(',
    ')',
    '"a"',
    '$"{x}"',
    ';',
    ';',
    'x => ',
    'new',
    '{',
    '}',
    '[',
    ']',
    '?',
    ':',
    '=',
    'var x',
    '\n#if A\n',
    '\n#endif\n',
  );
  await loadParser();
  await fc.assert(
    fc.asyncProperty(code, async (text) => {
      const parsed = await parseTopLevel(text);
      expect(structuredClone(parsed)).toEqual(parsed);
    }),
    { ...RUNS, numRuns: 500 },
  );
});
