import { expect, it } from 'vitest';
import {
  ATTRIFY,
  bareController,
  capabilitiesOf,
  controller,
  GET,
  headersOf,
  marker,
  PLAIN,
  policy,
  program,
  PROGRAM,
  REPORT,
  students,
  versioned,
  WEB,
} from './fixtures.js';

const BOTH = students([GET], '[ApiVersion("1.0", Deprecated = true), ApiVersion("2.0")]');
const at = (template: string, attributes = '') =>
  `[HttpGet("${template}")]${attributes} public void Get${template}() { }`;

it("tells Attrify's active, pending and expired endpoints apart", async () => {
  const members = [at('Active'), at('Pending', marker('2084-11-22')), at('Expired', marker('2022-11-22'))];
  const { endpoints } = await capabilitiesOf({ ...ATTRIFY, ...students(members) });
  expect(endpoints.map(({ deprecations }) => deprecations[0]?.status)).toEqual([undefined, 'pending', 'gone']);
  expect(endpoints[1]!.headers).toEqual({
    Sunset: '2084-11-22',
    Warning: 'Use V1.',
    Link: '<https://example.com/v1>; rel="deprecation"',
  });
  expect((await capabilitiesOf({ ...PLAIN, ...students(members) })).endpoints[2]).toMatchObject({
    headers: {},
    deprecations: [{ status: 'expired' }],
  });
});

it("lets a method's marker replace its class's, and reads one on a minimal endpoint", async () => {
  const pipeline = `app.UseDeprecatedApiMiddleware();
    app.MapGet("a", ${marker('2029-01-01')} () => 1);
    app.MapGroup("b").WithMetadata(new DeprecatedApiAttribute { Sunset = "2030-01-01" }).MapGet("/", () => 1);`;
  const files = {
    ...WEB,
    ...program('', pipeline),
    ...students([at('A'), at('B', marker('2028-01-01'))], marker('2027-01-01')),
  };
  expect((await headersOf(files)).map(({ Sunset }) => Sunset)).toEqual([
    '2027-01-01',
    '2028-01-01',
    '2029-01-01',
    '2030-01-01',
  ]);
});

it('sends no Sunset for Deprecated = true alone', async () => {
  expect(await headersOf({ ...versioned(), ...BOTH })).toEqual([
    { 'api-supported-versions': '2.0', 'api-deprecated-versions': '1.0' },
  ]);
});

it('formats policies as the standards do, and lets the most specific win', async () => {
  const policies = `${REPORT} ${policy('2030, 1, 1')}
    options.Policies.Sunset("students", 1.0).Effective(2027, 1, 1).Link("policy.html").Title("Policy").Type("text/html");
    options.Policies.Deprecate(1.0).Effective(2026, 1, 1);`;
  const [endpoint] = (await capabilitiesOf({ ...versioned(policies), ...BOTH })).endpoints;
  expect(endpoint!.deprecations).toMatchObject([
    {
      version: '1.0',
      sunset: '2027-01-01',
      headers: {
        Sunset: 'Fri, 01 Jan 2027 00:00:00 GMT',
        Deprecation: '@1767225600',
        Link: '</policy.html>; rel="sunset"; title="Policy"; type="text/html"',
      },
    },
  ]);
});

it('drops a deprecation dated after the sunset', async () => {
  const [headers] = await headersOf({
    ...versioned(`${REPORT} ${policy()} options.Policies.Deprecate(1.0).Effective(2030, 1, 1);`),
    ...BOTH,
  });
  expect(Object.keys(headers!)).toEqual(['api-supported-versions', 'api-deprecated-versions', 'Sunset', 'Link']);
});

it("reads a team's filter attribute with its arguments", async () => {
  const filter = {
    'School/SunsetAttribute.cs': `public class SunsetAttribute : ActionFilterAttribute {
      private readonly string date;
      public SunsetAttribute(string date) { this.date = date; }
      public string Guide { get; set; }
      public override void OnResultExecuting(ResultExecutingContext context) {
        context.HttpContext.Response.Headers.Append("Sunset", date);
        context.HttpContext.Response.Headers[HeaderNames.Link] = $"<{Guide}>; rel=\\"sunset\\"";
      } }`,
  };
  const files = { ...PLAIN, ...filter, ...students([at('A', '[Sunset("2027-01-01", Guide = "g")]'), at('B')]) };
  expect(await headersOf(files)).toEqual([{ Sunset: '2027-01-01', Link: '<g>; rel="sunset"' }, {}]);
});

it('reads inline middleware for a path, and an action that sets a header itself', async () => {
  const pipeline = `app.Use(async (context, next) => {
    if (context.Request.Path.StartsWithSegments("/api/students/A")) context.Response.Headers["Deprecation"] = "true";
    await next(); });`;
  const own = '[HttpGet("C")] public void C() { Response.Headers.Add("Sunset", Clock.Next()); }';
  expect(await headersOf({ ...WEB, ...program('', pipeline), ...students([at('A'), at('B'), own]) })).toEqual([
    { Deprecation: 'true' },
    {},
    { Sunset: '(set at run time)' },
  ]);
});

it('lists middleware with a condition that it cannot read as not checked, and ignores paging links', async () => {
  const middleware = (header: string) => ({
    ...WEB,
    ...students(),
    ...program(
      '',
      `app.Use((c, next) => { if (IsOld(c)) c.Response.Headers["${header}"] = sunsetPage; return next(); });`,
    ),
  });
  expect(await capabilitiesOf(middleware('Sunset'))).toMatchObject({
    endpoints: [{ deprecations: [] }],
    notChecked: [{ path: PROGRAM, line: 5 }],
  });
  expect((await capabilitiesOf(middleware('Link'))).notChecked).toEqual([]);
});

it.each([
  ['context.Request.Path.StartsWithSegments("/api/students")', [{}, { Sunset: '2027-06-01' }]],
  ['IsOld(context)', [{}, {}]],
])('limits the middleware of a branch to %s', async (test, expected) => {
  const use = 'old.Use((context, next) => { context.Response.Headers["Sunset"] = "2027-06-01"; return next(); })';
  const host = { ...WEB, ...program('', `app.UseWhen(context => ${test}, old => ${use});`) };
  expect(await headersOf({ ...host, ...controller('Courses', 'api/courses'), ...students() })).toEqual(expected);
});

it.each([
  ['api/[controller]', '', 'path.StartsWith("/api/students")', true],
  ['api/[controller]', '', 'path != "/api/Students"', false],
  ['v{version:apiVersion}/students', '[ApiVersion("1.0")]', 'path.StartsWith("/v1.0/")', true],
  ['v{version:apiVersion}/students', '[ApiVersion("1.0")]', '!path.StartsWith("/v1.0/")', false],
])('spells a request to %s %s as the test %s does', async (route, attributes, test, isSent) => {
  const use = `app.Use((context, next) => { var path = context.Request.Path.Value;
    if (${test}) context.Response.Headers["Deprecation"] = "@1"; return next(); });`;
  const [headers] = await headersOf({ ...versioned('', use), ...controller('Students', route, [GET], attributes) });
  expect(headers).toEqual(isSent ? { Deprecation: '@1' } : {});
});

it('follows an action to a header through members that do not speak of one, and past a long unrelated method', async () => {
  const members = [
    '[HttpGet("a")] public void A() { Work.Do(); Begin(); }',
    '[HttpGet("b")] public void B() => Work.Do();',
    '[HttpGet("c")] public void C() { if (Work.Do()) Begin(); }',
    'private void Begin() => Announce();',
  ];
  const folder = PROGRAM.replace('Program.cs', '');
  const files = {
    ...PLAIN,
    ...bareController('Students', '[ApiController, Route("api/students")]', members, 'Announcing'),
    [`${folder}Announcing.cs`]: `public abstract class Announcing : ControllerBase {
      protected void Announce() => Response.Headers["Deprecation"] = "true"; }`,
    [`${folder}Work.cs`]: `public static class Work {
      public static bool Do() { ${'Console.WriteLine(1); '.repeat(60)} return true; } }`,
  };
  const { endpoints, notChecked } = await capabilitiesOf(files);
  expect(endpoints.map(({ headers }) => headers)).toEqual([{ Deprecation: 'true' }, {}, {}]);
  expect(JSON.stringify(notChecked)).toContain('decided at run time');
});
