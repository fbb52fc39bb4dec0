import { expect, it } from 'vitest';
import { ATTRIFY, controller, GET, POST, STUDENTS, students, versioned, WEB } from '../aspnet/fixtures.js';
import { CONFIG } from '../support/csharp.js';
import { Repo } from '../support/repo.js';
import { check, checkChange, rulesOf } from '../support/review.js';

const V1 = controller('StudentsV1', 'api/V1/students', [GET, POST]);

it('warns once for a controller, with an attribute that passes every rule', async () => {
  const repo = Repo.released({ ...ATTRIFY, ...students([GET, POST]) }).write(V1);
  const { findings, packages } = await check(repo);
  expect(findings).toMatchObject([{ rule: 'deprecation-missing', severity: 'warning', path: STUDENTS }]);
  expect(findings[0]!.snippet).toContain('Sunset = "2026-11-28"');
  expect(packages[0]!.apiChanges).toContainEqual({
    change: 'added',
    method: 'GET',
    route: 'api/V1/students',
    version: '1.0',
  });

  const mended = await check(repo.write(students([GET, POST], findings[0]!.snippet)));
  expect(rulesOf(mended)).toEqual([]);
  expect(mended.packages[0]!.apiChanges).toContainEqual({
    change: 'deprecated',
    method: 'GET',
    route: 'api/students',
    sunset: '2026-11-28',
  });
});

it('gives a policy for Asp.Versioning that passes every rule', async () => {
  const repo = Repo.released({ ...versioned(''), ...students([GET], '[ApiVersion("1.0")]') });
  const [finding] = (await check(repo.write(controller('Students2', 'api/students', [GET], '[ApiVersion("2.0")]'))))
    .findings;
  expect(finding).toMatchObject({
    rule: 'deprecation-missing',
    remedy: expect.stringContaining('[ApiVersion("1.0", Deprecated = true)]'),
  });
  repo.write({ ...versioned(finding!.snippet), ...students([GET], '[ApiVersion("1.0", Deprecated = true)]') });
  expect(rulesOf(await check(repo))).toEqual([]);
});

it('keeps its date beyond a longer notice', async () => {
  const [finding] = (await checkChange({ ...WEB, ...students(), [CONFIG]: 'minimum-notice-days: 365' }, V1)).findings;
  expect(finding!.snippet).toContain('2027-08-30');
});

it('is silent for another verb or resource, a preview, and a pair that was there before', async () => {
  expect(
    rulesOf(await checkChange({ ...WEB, ...students([POST]) }, controller('StudentsV1', 'api/V1/students'))),
  ).toEqual([]);
  expect(rulesOf(await checkChange({ ...WEB, ...students() }, controller('Courses', 'api/V1/courses')))).toEqual([]);
  const first = { ...versioned(), ...students([GET], '[ApiVersion("1.0")]') };
  expect(rulesOf(await checkChange(first, students([GET], '[ApiVersion("1.0")][ApiVersion("2.0-beta")]')))).toEqual([]);
  expect(rulesOf(await checkChange({ ...WEB, ...students(), ...V1 }, controller('Courses', 'api/courses')))).toEqual(
    [],
  );
});
