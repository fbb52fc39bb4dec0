import { expect, it } from 'vitest';
import {
  ASSUME,
  ATTRIFY,
  bareController,
  controller,
  GET,
  legacy,
  marker,
  PLAIN,
  policy,
  POST,
  program,
  PROGRAM,
  REPORT,
  STUDENTS,
  students,
  versioned,
  WEB,
} from '../aspnet/fixtures.js';
import { Repo } from '../support/repo.js';
import { check, checkChange, errorsOf, rulesOf } from '../support/review.js';

const BOTH = '[ApiVersion("1.0")][ApiVersion("2.0")]';

it('reports a deleted controller once', async () => {
  const report = await checkChange({ ...WEB, ...students([GET, POST]) }, { [STUDENTS]: null });
  expect(report.findings).toMatchObject([
    {
      rule: 'route-removed',
      path: STUDENTS,
      problem: '`GET api/students` is released, and this removes it. The same goes for `POST api/students`.',
    },
  ]);
  expect(report.packages[0]!.apiChanges).toEqual([
    { change: 'removed', method: 'GET', route: 'api/students' },
    { change: 'removed', method: 'POST', route: 'api/students' },
  ]);
});

it('finds the cause in a constant that another file holds', async () => {
  const routes = (route: string) => ({
    'School/Routes.cs': `public static class Routes { public const string Students = "api/${route}"; }`,
  });
  const before = { ...WEB, ...routes('students'), ...bareController('Students', '[Route(Routes.Students)]') };
  expect((await checkChange(before, routes('pupils'))).findings).toMatchObject([
    { rule: 'route-removed', problem: expect.stringContaining('moves it to `api/pupils`') },
  ]);
});

it('reports a dropped version, and a changed verb', async () => {
  const report = await checkChange(
    { ...versioned(), ...students([GET], BOTH) },
    students([GET], '[ApiVersion("2.0")]'),
  );
  expect(report.findings).toMatchObject([{ rule: 'route-removed', problem: expect.stringContaining('(1.0)') }]);
  expect(errorsOf(await checkChange({ ...WEB, ...students() }, students([POST])))).toEqual(['route-removed']);
});

it('reports an unversioned route that the assumed default version lacks', async () => {
  const after = (version: string) => ({ ...versioned(ASSUME), ...students([GET], `[ApiVersion("${version}")]`) });
  expect((await checkChange({ ...PLAIN, ...students() }, after('2.0'))).findings).toMatchObject([
    { rule: 'route-removed', problem: expect.stringContaining('default version') },
  ]);
  expect(rulesOf(await checkChange({ ...PLAIN, ...students() }, after('1.0')))).toEqual([]);
});

it('only warns when a helper that was an action by accident becomes private', async () => {
  const helper = (access: string) => students([GET, `${access} void Tidy(int age) { }`]);
  expect((await checkChange({ ...WEB, ...helper('public') }, helper('private'))).findings).toMatchObject([
    { rule: 'route-removed', severity: 'warning' },
  ]);
});

it('reports endpoints that Program.cs stops mapping', async () => {
  const module = {
    'School/Orders.cs':
      'public static class Orders { public static void MapOrders(this WebApplication app) => app.MapGet("orders", () => 1); }',
  };
  expect(errorsOf(await checkChange({ ...WEB, ...module, ...program('', 'app.MapOrders();') }, program()))).toEqual([
    'route-removed',
  ]);
  const unmapped = { [PROGRAM]: program()[PROGRAM].replace('app.MapControllers();', '') };
  expect((await checkChange({ ...PLAIN, ...students() }, unmapped)).findings).toMatchObject([
    { rule: 'route-removed', path: PROGRAM },
  ]);
});

it('reports the digit that release 5.0 of the older package drops from [controller]', async () => {
  const host = { ...program('builder.Services.AddApiVersioning();'), ...controller('ForecastV1', 'api/[controller]') };
  expect((await checkChange({ ...legacy('4.2.0'), ...host }, legacy('5.0.0'))).findings).toMatchObject([
    { rule: 'route-removed', problem: expect.stringContaining('moves it to `api/ForecastV`') },
  ]);
});

it.each([
  ['2026-06-01', []],
  ['2026-06-02', ['route-removed']],
])('with a released sunset of %s gives %j', async (date, expected) => {
  expect(
    errorsOf(await checkChange({ ...ATTRIFY, ...students([marker(date) + GET, POST]) }, students([POST]))),
  ).toEqual(expected);
});

it('accepts a passed policy, but not a sunset that no release carried', async () => {
  const old = {
    ...versioned(REPORT + policy('2026, 1, 1')),
    ...students([GET], '[ApiVersion("1.0", Deprecated = true)][ApiVersion("2.0")]'),
  };
  expect(errorsOf(await checkChange(old, students([GET], '[ApiVersion("2.0")]')))).toEqual([]);
  const repo = Repo.released({ ...ATTRIFY, ...students([GET, POST]) }).merged(
    'CONFIG: Sunset',
    students([marker('2026-01-01') + GET, POST]),
  );
  expect(errorsOf(await check(repo.write(students([POST]))))).toEqual(['route-removed']);
});

it('lets unreleased endpoints go, and does not blame a later change', async () => {
  const unreleased = Repo.released(WEB).merged('CONTROLLERS: Add', students());
  expect(rulesOf(await check(unreleased.write({ [STUDENTS]: null })))).toEqual([]);
  const earlier = Repo.released({ ...WEB, ...students([GET, POST]) }).merged('CONTROLLERS: Drop', students());
  expect(rulesOf(await check(earlier.write(controller('Courses', 'api/courses'))))).toEqual([]);
});

const byId = (template: string) => `[HttpGet("${template}")] public IActionResult One() => Ok();`;

it.each([
  ['a renamed parameter', students([byId('{id}')]), students([byId('{key:int}')])],
  ['letter case', students(), controller('Students', 'API/Students')],
  ['a new optional segment', students(), students([byId('{id?}')])],
  ['a renamed controller', students(), { [STUDENTS]: null, ...controller('Pupils', 'api/students') }],
  [
    'a move to a minimal API',
    students(),
    { [STUDENTS]: null, ...program('', 'app.MapGet("/api/students/", () => Results.Ok());') },
  ],
  [
    'a literal version that becomes a parameter',
    controller('Students', 'api/v1/students'),
    { ...versioned(), ...controller('Students', 'api/v{version:apiVersion}/students', [GET], '[ApiVersion("1.0")]') },
  ],
])('is silent for %s', async (_, before, after) => {
  expect(rulesOf(await checkChange({ ...PLAIN, ...before }, after))).toEqual([]);
});

it('does not let an old parameter route stand in for a literal one', async () => {
  const count = '[HttpGet("count")] public IActionResult Count() => Ok();';
  expect(errorsOf(await checkChange({ ...WEB, ...students([byId('{id}'), count]) }, students([byId('{id}')])))).toEqual(
    ['route-removed'],
  );
});

it.each([
  ['a computed route', program('', 'app.MapGet(builder.Configuration["Route"], () => 1);')],
  ['a call into a package', program('', 'app.MapCompanyEndpoints();')],
  ['a file that does not parse', { [PROGRAM]: 'var builder = WebApplication.CreateBuilder(args; {' }],
])('leaves %s unchecked', async (_, after) => {
  const report = await checkChange({ ...WEB, ...program('', 'app.MapGet("orders", () => 1);') }, after);
  expect(errorsOf(report)).toEqual([]);
  expect(report.notChecked).toContainEqual(expect.objectContaining({ path: PROGRAM }));
});

it.each([
  [['{id:int}'], ['{id:guid}'], 1],
  [['{id:int}'], ['{id:long}'], 0],
  [['{id?}'], ['{id}'], 1],
  [['{id?}'], ['', '{id}'], 0],
  [['{id?}'], ['{id:int?}'], 0],
])('knows whether the requests of %j still reach %j', async (before, after, count) => {
  const serving = (templates: string[]) =>
    students(templates.map((template, at) => `[HttpGet("${template}")] public IActionResult Get${at}() => Ok();`));
  expect((await checkChange({ ...WEB, ...serving(before) }, serving(after))).findings).toHaveLength(count);
});

it('names the new verb', async () => {
  const report = await checkChange({ ...WEB, ...students([GET]) }, students([GET.replace('HttpGet', 'HttpPost')]));
  expect(report.findings[0]!.problem).toBe('`GET api/students` is released, and this moves it to `POST api/students`.');
});

it('points at the call that was removed, not at the file that the change leaves alone', async () => {
  const rooms =
    'static class Rooms { public static void MapRooms(this WebApplication app) => app.MapGet("rooms", () => 1); }';
  const report = await checkChange({ ...WEB, ...program('', 'app.MapRooms();'), 'School/Rooms.cs': rooms }, program());
  expect(report.findings).toMatchObject([{ rule: 'route-removed', path: PROGRAM, line: 5 }]);
});
