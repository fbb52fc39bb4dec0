// What the rules make of deprecation headers that a team's own code sends.
import { describe, expect, it } from 'vitest';
import { capabilitiesOf, GET, policy, program, REPORT, students, versioned, WEB } from '../aspnet/fixtures.js';
import { checkChange, errorsOf, rulesOf, TODAY } from '../support/review.js';
import { ruleTests } from '../support/rules.js';

const [PASSED, FAR] = ['"Wed, 01 Jan 2020 00:00:00 GMT"', '"Sun, 01 Jun 2098 00:00:00 GMT"'];
const IS_OLD = 'context.Request.Path.StartsWithSegments("/api/students")';
const USE = 'app.UseMiddleware<Retirement>();';
const MIDDLEWARE = 'School/Retirement.cs';

function headers({ sunset = FAR, deprecation = '"@1546300800"' } = {}) {
  return `context.Response.Headers["Sunset"] = ${sunset};
context.Response.Headers["Deprecation"] = ${deprecation};
context.Response.Headers["Link"] = "</move>; rel=sunset";`;
}

function middleware(before: string, after = '', members = '') {
  return {
    [MIDDLEWARE]: `public class Retirement(RequestDelegate next, IConfiguration configuration) {
${members}
public async Task InvokeAsync(HttpContext context) {
${before}
await next(context);
${after}
} }`,
  };
}

const LIST = '[HttpGet] public string[] Get() => ["a"];';
const API = { ...WEB, ...students([LIST]), ...program('', USE) };
const QUIET = { ...API, ...middleware('') };
const sending = (values: Parameters<typeof headers>[0], members = '') => ({
  released: QUIET,
  change: middleware(headers(values), '', members),
});

describe('sunset-invalid', () => {
  const { fires, silent, suggests } = ruleTests('sunset-invalid');
  const line = (name: string, value: string) => `context.Response.Headers["${name}"] = ${value};`;
  const warning = { severity: 'warning' };

  silent('an HTTP-date and seconds', sending({}));
  silent('a deprecation on the day of the sunset', sending({ deprecation: '"@4052419200"' }));
  suggests('an ISO date', sending({ sunset: '"2098-06-01"' }), line('Sunset', FAR));
  suggests('a time with an offset', sending({ sunset: '"2098-06-01T02:00:00+02:00"' }), line('Sunset', FAR));
  suggests('a wrong weekday', sending({ sunset: FAR.replace('Sun', 'Mon') }), line('Sunset', FAR));
  suggests('a constant', sending({ sunset: 'End' }, 'const string End = "2098-06-01";'), `const string End = ${FAR};`);
  suggests(
    'another format',
    sending({ sunset: 'new DateTime(2098, 6, 1).ToString("yyyy-MM-dd")' }),
    line('Sunset', 'new DateTime(2098, 6, 1).ToString("R")'),
  );
  suggests('`true`', sending({ deprecation: '"true"' }), line('Deprecation', `"@${Date.parse(TODAY) / 1000}"`));
  suggests(
    'a deprecation that is formatted from a date keeps that date',
    sending({ deprecation: 'Since.ToString("R")' }, 'static readonly DateTime Since = new(2020, 1, 1);'),
    line('Deprecation', '"@" + ((DateTimeOffset)Since).ToUnixTimeSeconds()'),
  );
  suggests(
    'a constant that other code uses stays as it is',
    sending({ sunset: 'End' }, 'const string End = "2098-06-01"; public static string Notice => "Ends on " + End;'),
    line('Sunset', FAR),
  );
  it('suggests no conversion for a DateOnly', async () => {
    const { change } = sending(
      { deprecation: 'Since.ToString("yyyy-MM-dd")' },
      'static readonly DateOnly Since = new(2020, 1, 1);',
    );
    const { findings } = await checkChange(QUIET, change);
    expect(findings.map(({ rule, suggestion }) => [rule, suggestion])).toEqual([['sunset-invalid', undefined]]);
  });
  it.each([
    ['a date', headers({ sunset: 'configuration["End"]' })],
    ['a condition', `if (configuration["Old"] != null) { ${headers()} }`],
  ])('names the settings that %s may come from', async (_, statements) => {
    const { notChecked } = await checkChange(QUIET, middleware(statements));
    expect(notChecked).toMatchObject([
      { reason: expect.stringContaining('The values of `IConfiguration` are not read') },
    ]);
  });
  suggests('milliseconds', sending({ deprecation: '"@1577836800000"' }), line('Deprecation', '"@1577836800"'));
  suggests('an HTTP-date as deprecation', sending({ deprecation: PASSED }), line('Deprecation', '"@1577836800"'));
  suggests(
    "an attribute's argument",
    {
      released: {
        ...QUIET,
        'School/Until.cs': `public class UntilAttribute(string date) : ActionFilterAttribute {
          public override void OnActionExecuting(ActionExecutingContext c) => c.HttpContext.Response.Headers["Sunset"] = date; }`,
      },
      change: students([`[Until("2098-06-01")]\n${LIST}`]),
    },
    `    [Until(${FAR})]`,
  );
  it('judges a value whose condition is not known, and lists the condition', async () => {
    const change = middleware(`if (configuration["Old"] != null) { ${headers({ sunset: '"2098-06-01"' })} }`);
    expect(await checkChange(QUIET, change)).toMatchObject({
      findings: [{ rule: 'sunset-invalid', ...warning }],
      notChecked: [{ path: MIDDLEWARE, line: 4 }],
    });
  });
  fires('no date', sending({ sunset: '"soon"' }), 'GMT', { ...warning, snippet: expect.stringContaining('GMT') });
  fires('a deprecation after the sunset', sending({ deprecation: '"@4083955200"' }), 'Move the sunset', warning);
  fires(
    'a deprecation from now',
    sending({ deprecation: '$"@{DateTimeOffset.UtcNow.ToUnixTimeSeconds()}"' }),
    '@',
    warning,
  );
  fires(
    'a sunset from now in a field',
    sending(
      { sunset: '$"{End:R}"' },
      'static readonly DateTimeOffset End = DateTimeOffset.UtcNow + TimeSpan.FromDays(90);',
    ),
    'fixed date',
    warning,
  );
  fires(
    'a policy from now',
    {
      released: { ...versioned(), ...students() },
      change: versioned(REPORT + policy('DateTimeOffset.Now.AddDays(60)')),
    },
    'Effective(',
    warning,
  );
});

describe('sunset-too-soon', () => {
  it('suggests an HTTP-date for a header', async () => {
    const [finding] = (await checkChange(QUIET, middleware(headers({ sunset: PASSED })))).findings;
    expect(finding).toMatchObject({
      rule: 'sunset-too-soon',
      suggestion: { replacement: expect.stringMatching(/GMT";$/) },
    });
  });

  it.each([
    ['a field', 'Dates.End', (year: number) => `public static readonly DateTime End = new(${year}, 1, 1);`],
    ['a property', 'Dates.End', (year: number) => `public static DateTime End => new(${year}, 1, 1);`],
    ['a method', 'Dates.End()', (year: number) => `public static DateTime End() { return new(${year}, 1, 1); }`],
  ])('follows a change to %s in another file', async (_, use, member) => {
    const dates = (year: number) => ({ 'School/Dates.cs': `public static class Dates { ${member(year)} }` });
    const released = { ...API, ...middleware(headers({ sunset: `${use}.ToString("R")` })), ...dates(2098) };
    expect(errorsOf(await checkChange(released, dates(2020)))).toContain('sunset-too-soon');
  });
});

describe('deprecation-not-emitted', () => {
  const { fires, silent } = ruleTests('deprecation-not-emitted');
  const SENDING = { ...API, ...middleware(headers()) };
  const dropped = { severity: 'warning', problem: expect.stringContaining('`GET api/students`') };
  const late = (code: string) => ({ released: QUIET, change: middleware('', code) });

  fires('after next', late(headers()), 'OnStarting', { severity: 'error', path: MIDDLEWARE, line: 6 });
  fires('after next, under any condition', late(`if (configuration["Old"] != null) { ${headers()} }`), 'OnStarting');
  fires('OnStarting after next', late(`context.Response.OnStarting(async () => { ${headers()} });`), 'before it runs');
  silent('after next has thrown', {
    released: QUIET,
    change: middleware(`try { await next(context); } catch (GoneException) { ${headers()} } return;`),
  });
  silent(
    'after next, for a failure',
    late(`if (context.Response.StatusCode == StatusCodes.Status410Gone) { ${headers()} }`),
  );
  silent('after next, for another route', late(`if (!${IS_OLD}) { ${headers()} }`));
  silent('after a next in a branch that returns', {
    released: QUIET,
    change: middleware(`if (configuration["Old"] == null) { await next(context); return; } ${headers()}`),
  });
  it('does not judge late headers where the response may be buffered', async () => {
    const report = await checkChange(QUIET, middleware('context.Response.Body = new MemoryStream();', headers()));
    expect(rulesOf(report)).toEqual([]);
  });

  fires('the middleware goes', { released: SENDING, change: program() }, 'until the endpoint is removed', dropped);
  fires(
    'its condition narrows',
    { released: SENDING, change: middleware(`if (!${IS_OLD}) { ${headers()} }`) },
    'until',
    dropped,
  );
  fires(
    'a list of paths in another file loses one',
    {
      released: {
        ...API,
        ...middleware(`if (Old.Paths.Contains(context.Request.Path.Value)) { ${headers()} }`),
        'School/Old.cs': 'public static class Old { public static readonly string[] Paths = ["/a", "/api/students"]; }',
      },
      change: { 'School/Old.cs': 'public static class Old { public static readonly string[] Paths = ["/a"]; }' },
    },
    'until',
    dropped,
  );
  silent('the headers move into OnStarting', {
    released: SENDING,
    change: middleware(`context.Response.OnStarting(async () => { ${headers()} });`),
  });
  silent('headers that were never released go', {
    released: QUIET,
    merged: middleware(headers()),
    change: middleware(''),
  });
  it('names the endpoint whose headers come to depend on configuration', async () => {
    const report = await checkChange(SENDING, middleware(`if (configuration["Old"] != null) { ${headers()} }`));
    expect(rulesOf(report)).toEqual([]);
    expect(report.notChecked.map(({ reason }) => reason)).toContainEqual(
      expect.stringContaining('`GET api/students` sent'),
    );
  });
  fires(
    'a policy that deprecates after the sunset',
    {
      released: { ...versioned(REPORT + policy()), ...students() },
      change: versioned(`${REPORT + policy()} options.Policies.Deprecate(1.0).Effective(2099, 1, 1);`),
    },
    'not after the sunset',
    { severity: 'warning' },
  );
});

describe('route-removed', () => {
  const OTHER = '[HttpPost] public void Post() { }';
  const remove = (files: Record<string, string>) =>
    checkChange({ ...API, ...students([GET, OTHER]), ...files }, students([OTHER]));
  const passed = headers({ sunset: PASSED });

  it.each([
    [
      'a generated pattern',
      middleware(
        `if (Old().IsMatch(context.Request.Path)) { ${passed} }`,
        '',
        '[GeneratedRegex("^/API/s", RegexOptions.IgnoreCase)] private static partial Regex Old();',
      ),
    ],
    ['a test of the path', middleware(`if (${IS_OLD}) { ${passed} }`)],
    ['a wrong weekday', middleware(headers({ sunset: PASSED.replace('Wed', 'Mon') }))],
  ])('allows a removal after a sunset with %s', async (_, files) => {
    expect(await remove(files)).toMatchObject({ findings: [], notChecked: [] });
  });

  it.each([
    ['a setting', middleware(`if (configuration.GetValue<bool>("Old")) { ${passed} }`)],
    [
      'an early return on a setting',
      middleware(`if (configuration["Old"] is null) { await next(context); return; } ${passed}`),
    ],
    [
      'a variable that a setting changes',
      middleware(`var old = false; if (configuration["Old"] != null) old = true; if (old) { ${passed} }`),
    ],
    ['a loop over settings', middleware(`foreach (var each in configuration.GetChildren()) { ${passed} }`)],
    ['a request header', middleware(`if (context.Request.Headers["Version"] == "1") { ${passed} }`)],
    [
      'a pattern that could run long',
      middleware(`if (Regex.IsMatch(context.Request.Path, "^(/[a-z]+)+s$")) { ${passed} }`),
    ],
    ['a date from settings', middleware(headers({ sunset: 'configuration["End"]' }))],
    ['a package that is given the response', middleware('Company.Http.AddSunset(context.Response);')],
    [
      'middleware for one environment',
      { ...middleware(passed), ...program('', `if (app.Environment.IsProduction()) ${USE}`) },
    ],
    [
      'a startup filter',
      { ...middleware(passed), ...program('builder.Services.AddTransient<IStartupFilter, AddsRetirement>();') },
    ],
  ])('does not check a removal whose sunset depends on %s', async (_, files) => {
    const report = await remove(files);
    expect(errorsOf(report)).toEqual([]);
    expect(report.notChecked).toMatchObject([{ path: MIDDLEWARE }]);
  });

  it.each([
    ['for another route', middleware(`if (!${IS_OLD} && configuration["Old"] != null) { ${passed} }`)],
    [
      'for another route, in a helper',
      middleware(`if (!${IS_OLD}) Send(context);`, '', `public static void Send(HttpContext context) { ${passed} }`),
    ],
    [
      'in a helper that nothing calls',
      {
        ...middleware(''),
        'School/Notices.cs': `public static class Notices { public static void Retire(HttpContext context) { ${passed} } }`,
      },
    ],
    ['for another verb', middleware(`if (context.Request.Method == "POST") { ${passed} }`)],
    ['too late to be sent', { ...middleware('', passed), ...students([LIST, OTHER]) }],
    ['counted from now', middleware(headers({ sunset: 'DateTime.UtcNow.AddDays(1).ToString("R")' }))],
    ['in middleware that is not registered', { ...middleware(passed), ...program() }],
  ])('reports a removal when the sunset was %s', async (_, files) => {
    expect(errorsOf(await remove(files))).toEqual(['route-removed']);
  });
});

describe('deprecation-incomplete', () => {
  const { fires, silent } = ruleTests('deprecation-incomplete');
  const sunset = `context.Response.Headers["Sunset"] = ${FAR};`;
  const withPolicy = (statements: string) => ({
    released: {
      ...versioned(REPORT + policy(), USE),
      ...students([GET], '[ApiVersion(1.0, Deprecated = true)]'),
      ...middleware(''),
    },
    change: middleware(statements),
  });

  fires(
    "an own Sunset keeps Asp.Versioning from sending its policy's link",
    withPolicy(sunset),
    `Send \`Link\` too, where \`${MIDDLEWARE}:4\` sets \`Sunset\`.`,
    { snippet: expect.stringMatching(/^Response\.Headers\["Link"\] = [^\n]+$/) },
  );
  silent(
    'unless it is set after the policy is sent',
    withPolicy(`context.Response.OnStarting(() => { ${sunset} return Task.CompletedTask; });`),
  );
});

describe('header code that is not followed', () => {
  it('lists a helper from a package that is given the name of the header', async () => {
    const { notChecked } = await checkChange(QUIET, middleware(`context.SetResponseHeader("Sunset", ${FAR});`));
    expect(notChecked).toMatchObject([
      { path: MIDDLEWARE, reason: expect.stringContaining('`SetResponseHeader` may send') },
    ]);
  });

  it.each(['context.Response.MarkDeprecated();', 'Lifecycle.AnnounceSunset(context);'])(
    'lists %s from a package, where no code names a header',
    async (statement) => {
      const { notChecked } = await capabilitiesOf({ ...API, ...middleware(statement) });
      expect(notChecked).toMatchObject([
        { path: MIDDLEWARE, reason: expect.stringContaining('may send deprecation headers') },
      ]);
    },
  );

  it('does not call an endpoint silent when a convention adds an attribute as its filter', async () => {
    const { findings, notChecked } = await checkChange(
      {
        ...WEB,
        ...students([LIST]),
        ...program('builder.Services.AddControllers(options => options.Conventions.Add(new Retiring()));', ''),
        'School/Retiring.cs': `public class Retiring : IActionModelConvention {
          public void Apply(ActionModel action) => action.Filters.Add(new UntilAttribute()); }`,
        'School/Until.cs': `public class UntilAttribute : ActionFilterAttribute {
          public override void OnActionExecuting(ActionExecutingContext c) => c.HttpContext.Response.Headers["Sunset"] = ${FAR}; }`,
      },
      students([`[Obsolete] ${LIST}`]),
    );
    expect(findings.map(({ rule }) => rule)).not.toContain('deprecation-incomplete');
    expect(notChecked).toContainEqual(expect.objectContaining({ path: 'School/Until.cs' }));
  });
});
