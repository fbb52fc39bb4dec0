import { expect, it } from 'vitest';
import { controller, GET, POST, REPORT, STUDENTS, students, versioned, WEB } from '../aspnet/fixtures.js';
import { Repo } from '../support/repo.js';
import { check, checkChange, errorsOf, rulesOf } from '../support/review.js';

const mapped = (version: string) => `[MapToApiVersion("${version}")]${POST}`;

it('reports a mapping to a version that nothing declares, with or without start-up code', async () => {
  for (const host of [versioned(), WEB]) {
    expect((await checkChange(host, students([GET, mapped('2.0')], '[ApiVersion("1.0")]'))).findings).toMatchObject([
      { rule: 'api-version-unreachable', path: STUDENTS, line: 7 },
    ]);
  }
});

it('reports a mapping left behind when a version goes', async () => {
  const repo = Repo.released(versioned()).merged(
    'CONTROLLERS: Add',
    students([GET, mapped('1.0')], '[ApiVersion("1.0")][ApiVersion("2.0")]'),
  );
  expect(errorsOf(await check(repo.write(students([GET, mapped('1.0')], '[ApiVersion("2.0")]'))))).toEqual([
    'api-version-unreachable',
  ]);
});

it('reports the action that a versioned sibling leaves with no version, as the one cause', async () => {
  const repo = Repo.released({ ...versioned(), ...students() }).write(students([GET, `[ApiVersion("2.0")]${POST}`]));
  expect((await check(repo)).findings).toMatchObject([{ rule: 'api-version-unreachable', line: 6 }]);
  expect(
    rulesOf(await check(repo.write(students([GET, `[ApiVersion("2.0")]${POST}`], '[ApiVersion("1.0")]')))),
  ).toEqual([]);
});

it('accepts 1 for 1.0, and a version that a controller of the same name declares', async () => {
  expect(rulesOf(await checkChange(versioned(), students([mapped('1')], '[ApiVersion("1.0")]')))).toEqual([]);
  const sibling = controller('Students2', 'api/students', [GET], '[ApiVersion("2.0")]');
  expect(
    rulesOf(await checkChange(versioned(), { ...sibling, ...students([mapped('2.0')], '[ApiVersion("1.0")]') })),
  ).toEqual([]);
});

it('counts conventions, and does not guess at a custom one', async () => {
  const convention = versioned(REPORT, '', 'options.Conventions.Controller<StudentsController>().HasApiVersion(2.0);');
  expect(rulesOf(await checkChange(convention, students([mapped('2.0')])))).toEqual([]);
  expect(
    rulesOf(
      await checkChange(versioned(REPORT, '', 'options.Conventions.Add(new ByFolder());'), students([mapped('2.0')])),
    ),
  ).toEqual([]);
});

it('reads the version set of a minimal API', async () => {
  const api = (version: number) =>
    versioned(
      REPORT,
      `var set = app.NewApiVersionSet().HasApiVersion(1.0).Build(); app.MapGet("orders", () => 1).WithApiVersionSet(set).MapToApiVersion(${version});`,
    );
  expect(rulesOf(await checkChange(versioned(), api(2)))).toEqual(['api-version-unreachable']);
  expect(rulesOf(await checkChange(versioned(), api(1)))).toEqual([]);
});
