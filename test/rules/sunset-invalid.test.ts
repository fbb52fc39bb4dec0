import { expect, it } from 'vitest';
import { ATTRIFY, GET, marker, policy, PROGRAM, REPORT, students, versioned } from '../aspnet/fixtures.js';
import { checkChange, rulesOf } from '../support/review.js';

const withSunset = (text: string) => checkChange({ ...ATTRIFY, ...students() }, students([marker(text) + GET]));

it.each(['01/02/2028', '31.12.2028', '1-2-28'])('reports that %s depends on culture', async (text) => {
  expect((await withSunset(text)).findings).toMatchObject([
    { rule: 'sunset-invalid', line: 6, problem: expect.stringContaining('culture') },
  ]);
});

it.each(['soon', 'Q4 2028', '2028-02-30', '2028-13-01', '20281231', 'Sat, 01 Jan 2027 00:00:00 GMT'])(
  'reports that %s is no date',
  async (text) => {
    expect((await withSunset(text)).findings).toMatchObject([
      { rule: 'sunset-invalid', problem: expect.stringMatching(/not a date.*410/) },
    ]);
  },
);

it.each(['2028-02-29', '2028/1/2', '2028-01-02T10:00:00Z', 'Fri, 01 Jan 2027 00:00:00 GMT', 'December 31, 2027'])(
  'accepts %s',
  async (text) => {
    expect(rulesOf(await withSunset(text))).toEqual([]);
  },
);

it.each(['2027, 2, 30', 'DateTimeOffset.Parse("01/02/2028")'])('reports the policy date %s', async (date) => {
  const report = await checkChange({ ...versioned(), ...students() }, versioned(REPORT + policy(date)));
  expect(report.findings).toMatchObject([{ rule: 'sunset-invalid', path: PROGRAM }]);
});

it('leaves a computed date unchecked', async () => {
  const report = await checkChange(
    { ...versioned(), ...students() },
    versioned(REPORT + policy('Company.Calendar.End')),
  );
  expect(rulesOf(report)).toEqual([]);
  expect(report.notChecked).toEqual([{ path: PROGRAM, line: 3, reason: 'This sunset date is computed at run time.' }]);
});
