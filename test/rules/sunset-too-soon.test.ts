import { expect, it } from 'vitest';
import { ATTRIFY, GET, marker, policy, POST, PROGRAM, REPORT, students, versioned } from '../aspnet/fixtures.js';
import { CONFIG } from '../support/csharp.js';
import { Repo } from '../support/repo.js';
import { applySuggestion, check, checkChange, rulesOf } from '../support/review.js';

const marked = (date: string, members = [GET, POST]) => students(members, marker(date));

it.each([
  ['2026-08-30', []],
  ['2026-08-29', ['sunset-too-soon']],
  ['2024-12-31', ['sunset-too-soon']],
])('with a new sunset of %s gives %j', async (date, expected) => {
  expect(rulesOf(await checkChange({ ...ATTRIFY, ...students([GET, POST]) }, marked(date)))).toEqual(expected);
});

it('suggests a date that passes', async () => {
  const repo = Repo.released({ ...ATTRIFY, ...students([GET, POST]) }).write(marked('2026-06-01'));
  const [finding] = (await check(repo)).findings;
  expect(finding!.problem).toContain('410 Gone');
  expect(rulesOf(await check(applySuggestion(repo, finding!)))).toEqual([]);
});

it('reports a sunset brought forward, but not one kept or put off', async () => {
  const before = { ...ATTRIFY, ...marked('2026-07-01', [GET]) };
  expect(rulesOf(await checkChange(before, marked('2026-06-20', [GET])))).toEqual(['sunset-too-soon']);
  expect(rulesOf(await checkChange(before, marked('2026-07-10', [GET])))).toEqual([]);
  expect(rulesOf(await checkChange(before, marked('2026-07-01')))).toEqual([]);
});

it('follows minimum-notice-days', async () => {
  const before = { ...ATTRIFY, ...students([GET, POST]), [CONFIG]: 'minimum-notice-days: 7' };
  expect(rulesOf(await checkChange(before, marked('2026-06-08')))).toEqual([]);
});

it('reports a policy once, at its date', async () => {
  const report = await checkChange(
    { ...versioned(), ...students([GET, POST]) },
    versioned(REPORT + policy('new DateTimeOffset(2026, 7, 1, 0, 0, 0, TimeSpan.Zero)')),
  );
  expect(report.findings).toMatchObject([
    { rule: 'sunset-too-soon', path: PROGRAM, problem: expect.stringContaining('30 days away') },
  ]);
});
