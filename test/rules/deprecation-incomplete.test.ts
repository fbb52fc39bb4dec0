import { expect, it } from 'vitest';
import {
  ATTRIFY,
  bareController,
  controller,
  GET,
  MODERN,
  policy,
  POST,
  program,
  PROGRAM,
  REPORT,
  students,
  STUDENTS,
  versioned,
  WEB,
} from '../aspnet/fixtures.js';
import { Repo } from '../support/repo.js';
import { applySuggestion, check, checkChange, errorsOf, rulesOf } from '../support/review.js';

const OLD = '[ApiVersion("1.0", Deprecated = true)]';
const FIRST = { ...versioned(), ...students([GET, POST], '[ApiVersion("1.0")]') };
const mark = (fields: string) => students([`[DeprecatedApi(${fields})] ${GET}`]);

it.each([
  ['Sunset = "2027-06-01", Warning = "Old."', '`Link`'],
  ['Sunset = "2027-06-01", Warning = " ", Link = "https://example.com"', '`Warning`'],
  ['', '`Sunset`, `Warning` and `Link`. Without a date, Attrify answers 410'],
])('names what [DeprecatedApi(%s)] lacks', async (fields, lacks) => {
  expect((await checkChange({ ...WEB, ...students() }, mark(fields))).findings).toMatchObject([
    {
      rule: 'deprecation-incomplete',
      path: STUDENTS,
      line: 6,
      problem: expect.stringContaining(`lacks ${lacks}`),
      suggestion: undefined,
    },
  ]);
});

it('suggests the date and the warning once there is a link', async () => {
  const repo = Repo.released({ ...ATTRIFY, ...students() }).write(mark('Link = "https://example.com"'));
  applySuggestion(repo, (await check(repo)).findings[0]!);
  expect(rulesOf(await check(repo))).toEqual([]);
});

it('accepts constants and concatenation, and leaves a constant from a package unchecked', async () => {
  const constants = { 'School/Dates.cs': 'static class Dates { public const string End = "2027-06-01"; }' };
  const fields = 'Sunset = Dates.End, Warning = $"Ends {Dates.End}. " + "Move.", Link = Company.Links.Guide';
  const report = await checkChange({ ...ATTRIFY, ...constants, ...students() }, mark(fields));
  expect(rulesOf(report)).toEqual([]);
  expect(report.notChecked).toMatchObject([{ path: STUDENTS, reason: expect.stringContaining('`Link`') }]);
});

it('reports a controller marked only [Obsolete] once, and its snippet fixes it', async () => {
  const repo = Repo.released({ ...ATTRIFY, ...students([GET, POST]) }).write(
    students([GET, POST], '[Obsolete("Old.")]'),
  );
  const { findings } = await check(repo);
  expect(findings).toMatchObject([{ rule: 'deprecation-incomplete', line: 3 }]);
  expect(rulesOf(await check(repo.write(students([GET, POST], `[Obsolete("Old.")]${findings[0]!.snippet}`))))).toEqual(
    [],
  );
});

it('reports a deprecated version without a policy once, and its snippet fixes it', async () => {
  const repo = Repo.released(FIRST).write(students([GET, POST], OLD));
  const { findings } = await check(repo);
  expect(findings).toMatchObject([
    { rule: 'deprecation-incomplete', problem: expect.stringContaining('no sunset date and no migration link') },
  ]);
  expect(rulesOf(await check(repo.write(versioned(REPORT + findings[0]!.snippet))))).toEqual([]);
});

it.each([
  ['loses its link', 'options.Policies.Sunset(1.0).Effective(2027, 6, 1);'],
  ['names an API where it means a version', policy('2027, 6, 1', '"1.0"')],
  ['is for another API', policy('2027, 6, 1', '"Courses", 1.0')],
])('finds the untouched endpoint whose policy %s', async (_, options) => {
  const report = await checkChange(
    { ...versioned(REPORT + policy()), ...students([GET], OLD) },
    versioned(REPORT + options),
  );
  expect(report.findings).toMatchObject([{ rule: 'deprecation-incomplete', path: STUDENTS }]);
});

it("counts the headers of a team's own middleware, if it is registered", async () => {
  const middleware = {
    'School/SunsetMiddleware.cs': `public class SunsetMiddleware(RequestDelegate next) {
      public async Task InvokeAsync(HttpContext context) {
        if (Versions(context).DeprecatedApiVersions.Contains(context.GetRequestedApiVersion())) {
          context.Response.Headers["Sunset"] = DateTime.UtcNow.AddYears(1).ToString("R");
          context.Response.Headers.Append("Link", "<https://example.com>; rel=\\"sunset\\"");
        }
        await next(context);
      } }`,
  };
  const change = { ...middleware, ...students([GET, POST], OLD) };
  expect(
    errorsOf(await checkChange(FIRST, { ...change, ...versioned(REPORT, 'app.UseMiddleware<SunsetMiddleware>();') })),
  ).toEqual([]);
  expect(errorsOf(await checkChange(FIRST, change))).toEqual(['deprecation-incomplete']);
});

it('does not guess at a policy when the start-up code is out of sight', async () => {
  const report = await checkChange(
    { ...MODERN, ...program('builder.Services.AddCompanyApi();') },
    students([GET], OLD),
  );
  expect(errorsOf(report)).toEqual([]);
  expect(report.notChecked).toMatchObject([{ path: PROGRAM, line: 3 }]);
});

it('judges a marker even when its route is not known', async () => {
  const files = bareController('Students', '[Route(Company.Paths.Students)]', [
    `[DeprecatedApi(Sunset = "soon")] ${GET}`,
  ]);
  expect(errorsOf(await checkChange(WEB, files))).toEqual(['deprecation-incomplete', 'sunset-invalid']);
});

it("does not guess at what a package's sunset middleware sends", async () => {
  const report = await checkChange(FIRST, {
    ...versioned(REPORT, 'app.UseMiddleware<SunsetHeaders>();'),
    ...students([GET, POST], OLD),
  });
  expect(errorsOf(report)).toEqual([]);
  expect(report.notChecked[0]!.reason).toContain('`SunsetHeaders`');
});

it('does not blame a change for an old marker', async () => {
  expect(
    rulesOf(await checkChange({ ...ATTRIFY, ...mark('Sunset = "2027-06-01"') }, controller('Courses', 'api/courses'))),
  ).toEqual([]);
});

it.each([
  ['var sent = context.Response.Headers; sent["Sunset"] = "2027-06-01"; sent.Add("Link", link);', 0],
  ['foreach (var name in new[] { "Sunset", "Link" }) context.Response.Headers[name] = Read(name);', 1],
])('raises no error against a filter that runs %s', async (code, unchecked) => {
  const filter = {
    'School/Retire.cs': `public class RetireAttribute : ActionFilterAttribute {
      public override void OnActionExecuted(ActionExecutedContext context) { ${code} } }`,
  };
  const report = await checkChange({ ...FIRST, ...filter }, students([GET, POST], `${OLD}[Retire]`));
  expect([errorsOf(report), report.notChecked.length]).toEqual([[], unchecked]);
});
