import { expect, it } from 'vitest';
import { ATTRIFY, GET, marker, POST, STUDENTS, students } from '../aspnet/fixtures.js';
import { Repo } from '../support/repo.js';
import { audit, checkChange, rulesOf } from '../support/review.js';

const EXPIRED = marker('2026-01-01');
const BEFORE = { ...ATTRIFY, ...students([EXPIRED + GET, POST]) };

it('warns in an audit, even before any release', async () => {
  for (const repo of [Repo.released(BEFORE), new Repo().commit(BEFORE)])
    expect((await audit(repo)).findings).toMatchObject([
      { rule: 'sunset-passed', severity: 'warning', path: STUDENTS, line: 6 },
    ]);
});

it('warns when the change edits the endpoint', async () => {
  expect(rulesOf(await checkChange(BEFORE, students([EXPIRED + GET.replace('Ok()', 'Ok(1)'), POST])))).toEqual([
    'sunset-passed',
  ]);
});

it('is silent when the change edits its neighbour, or moves it down', async () => {
  expect(rulesOf(await checkChange(BEFORE, students([POST.replace('Ok()', 'Ok(1)'), EXPIRED + GET])))).toEqual([]);
});

it('is silent on the day before', async () => {
  expect(rulesOf(await audit(Repo.released(BEFORE), { today: '2025-12-31' }))).toEqual([]);
});
