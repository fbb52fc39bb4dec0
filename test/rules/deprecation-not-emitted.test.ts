import { expect, it } from 'vitest';
import {
  ATTRIFY,
  controller,
  GET,
  headersOf,
  legacy,
  marker,
  PLAIN,
  policy,
  POST,
  program,
  PROGRAM,
  PROJECT,
  REPORT,
  STUDENTS,
  students,
  versioned,
  WEB,
} from '../aspnet/fixtures.js';
import { Repo } from '../support/repo.js';
import { check, checkChange, errorsOf, rulesOf } from '../support/review.js';

const MARKED = students([marker() + GET, marker() + POST]);
const OLD = '[ApiVersion("1.0", Deprecated = true)]';
const USE = 'app.UseDeprecatedApiMiddleware();';

it('reports missing middleware once, and its snippet fixes it', async () => {
  const repo = Repo.released({ ...PLAIN, ...students([GET, POST]) }).write(MARKED);
  const { findings } = await check(repo);
  expect(findings).toMatchObject([{ rule: 'deprecation-not-emitted', path: STUDENTS, otherPaths: [PROGRAM] }]);
  expect(rulesOf(await check(repo.write(program('', findings[0]!.snippet))))).toEqual([]);
});

it.each([
  ['is removed', ''],
  ['is commented out', `// ${USE}`],
  ['runs before routing', `${USE} app.UseRouting();`],
  ['runs after the endpoints', `app.UseRouting(); app.UseEndpoints(all => all.MapControllers()); ${USE}`],
])('finds the untouched endpoints when the middleware %s', async (_, pipeline) => {
  expect(errorsOf(await checkChange({ ...ATTRIFY, ...MARKED }, program('', pipeline)))).toEqual([
    'deprecation-not-emitted',
  ]);
});

it.each(['app.UseLifecycle();', 'app.UseRouting().UseMiddleware<DeprecatedApiMiddleware>();', `if (enabled) ${USE}`])(
  'accepts %s',
  async (pipeline) => {
    const extension = {
      'School/Setup.cs': `static class Setup { public static void UseLifecycle(this IApplicationBuilder app) { ${USE} } }`,
    };
    expect(rulesOf(await checkChange({ ...WEB, ...extension, ...program('', pipeline) }, MARKED))).toEqual([]);
  },
);

it('does not blame a renamed namespace or project, but does a new marker', async () => {
  const before = { ...PLAIN, ...students([marker() + GET]) };
  expect(
    rulesOf(
      await checkChange(before, { [STUDENTS]: null, ...controller('Old/Students', 'api/students', [marker() + GET]) }),
    ),
  ).toEqual([]);
  expect(rulesOf(await checkChange(before, { [PROJECT]: null, 'School/School.Api.csproj': WEB[PROJECT] }))).toEqual([]);
  expect(rulesOf(await checkChange(before, MARKED))).toEqual(['deprecation-not-emitted']);
});

it('does not count an extension method that nothing calls', async () => {
  const extension = {
    'School/Setup.cs': `static class Setup { public static void UseLifecycle(this IApplicationBuilder app) { ${USE} } }`,
  };
  expect(errorsOf(await checkChange({ ...PLAIN, ...extension }, MARKED))).toEqual(['deprecation-not-emitted']);
});

it.each([
  ['there is no start-up code', {}],
  ['the pipeline comes from a package', program('', 'app.UseCompanyDefaults();')],
  [
    'Startup derives from a class in a package',
    { 'School/Startup.cs': 'class Startup : CompanyStartup { public void Configure(IApplicationBuilder app) { } }' },
  ],
  ['the application is handed to a package', program('', 'Company.Host.Configure(app);')],
])('is not checked when %s', async (_, startup) => {
  const report = await checkChange({ ...WEB, ...startup }, MARKED);
  expect(rulesOf(report)).toEqual([]);
  expect(report.notChecked).toHaveLength(1);
});

it('reports that reporting is off, unless an attribute turns it on', async () => {
  const before = { ...versioned(REPORT + policy()), ...students([GET, POST], OLD) };
  expect((await checkChange(before, versioned(policy()))).findings).toMatchObject([
    { rule: 'deprecation-not-emitted', snippet: REPORT },
  ]);
  expect(
    rulesOf(
      await checkChange(before, { ...versioned(policy()), ...students([GET, POST], `${OLD}[ReportApiVersions]`) }),
    ),
  ).toEqual([]);
});

it('reports a sibling that erases the deprecation', async () => {
  const before = { ...versioned(REPORT + policy()), ...students([GET], OLD) };
  const sibling = (name: string) => controller(name, 'api/students/cards', [GET], '[ApiVersion("1.0")]');
  expect((await checkChange(before, sibling('Students2'))).findings).toMatchObject([
    {
      rule: 'deprecation-not-emitted',
      problem: expect.stringContaining('supported at `School/Controllers/Students2Controller.cs:3`'),
    },
  ]);
  expect(rulesOf(await checkChange(before, sibling('Cards')))).toEqual([]);
});

it('lists a version in both headers through release 5.0, and loses the deprecation from 5.1', async () => {
  const host = {
    ...program(`builder.Services.AddApiVersioning(options => { ${REPORT} });`),
    ...students([OLD + GET, `[ApiVersion("1.0")]${POST}`]),
  };
  expect((await headersOf({ ...legacy('5.0.0'), ...host }))[0]).toEqual({
    'api-supported-versions': '1.0',
    'api-deprecated-versions': '1.0',
  });
  expect(errorsOf(await checkChange({ ...legacy('5.0.0'), ...host }, legacy('5.1.0')))).toEqual([
    'deprecation-not-emitted',
  ]);
});

it.each([
  'var sent = context.HttpContext.Response.Headers; sent["Sunset"] = Sunset; sent.Link = "</v1>";',
  'Company.Lifecycle.Announce(context, Sunset);',
])("asks no middleware of a team's own [DeprecatedApi] filter that runs %s", async (code) => {
  const filter = {
    'School/DeprecatedApiAttribute.cs': `public class DeprecatedApiAttribute : ActionFilterAttribute {
      public string Sunset { get; set; }
      public override void OnActionExecuted(ActionExecutedContext context) { ${code} } }`,
  };
  expect(errorsOf(await checkChange({ ...PLAIN, ...filter }, MARKED))).toEqual([]);
});
