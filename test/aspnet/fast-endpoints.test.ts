import { expect, it } from 'vitest';
import { checkChange, errorsOf, rulesOf } from '../support/review.js';
import { endpointsOf, program, PROJECT, webProject } from './fixtures.js';

const GROUPS = `
public class Admin : Group { public Admin() { Configure("admin", ep => ep.Description(b => b.WithTags("admin"))); } }
public class Staff : SubGroup<Admin> { public Staff() { Configure("staff", ep => ep.EndpointVersion(3)); } }
public class Request { public const string Route = "/students/{Id}"; public int Id { get; set; } }
public abstract class Command<T> : Endpoint<T, int> { public override void Configure() => Post($"commands/{Name}"); protected abstract string Name { get; } }`;

function host(code: string, settings = '') {
  return {
    [PROJECT]: webProject({ FastEndpoints: '6.0.0' }),
    ...program('builder.Services.AddFastEndpoints();', `app.UseFastEndpoints(c => { ${settings} });`),
    'School/Shared.cs': GROUPS,
    'School/Students.cs': code,
  };
}

function endpoint(configure: string, base = 'Endpoint<Request>') {
  return `public class Students : ${base} { public override void Configure() { ${configure} } }`;
}

const API = 'c.Endpoints.RoutePrefix = "api";';

it.each([
  ['Get(Request.Route);', '', ['GET students/{Id}']],
  ['Get("/students/{@id}", r => new { r.Id });', '', ['GET students/{Id}']],
  ['Verbs(Http.PUT, Http.POST); Routes("a", "b");', '', ['PUT a', 'POST a', 'PUT b', 'POST b']],
  ['Get("students"); Group<Admin>();', API, ['GET api/admin/students']],
  ['Get("students"); Group<Staff>();', '', ['GET admin/staff/students/v3 3.0']],
  ['Get("students"); RoutePrefixOverride("open");', API, ['GET open/students']],
  ['Get("students"); RoutePrefixOverride(string.Empty);', API, ['GET students']],
  ['Get("students"); RoutePrefixOverride("open");', '', ['GET students']],
  ['Get("students"); Version(2);', `${API} c.Versioning.PrependToRoute = true;`, ['GET api/v2/students 2.0']],
  ['Get("students");', 'c.Versioning.DefaultVersion = 1; c.Versioning.Prefix = "r";', ['GET students/r1']],
  ['Get("students"); DontVersion();', 'c.Versioning.DefaultVersion = 1;', ['GET students']],
  ['Get("a/{version}/b"); Version(2);', 'c.Versioning.RouteTemplate = "{version}";', ['GET a/v2/b 2.0']],
  ['Get("students"); Version(1).DeprecateAt(2);', '', ['GET students/v1 -1.0']],
  ['Get("students"); Version(1, deprecateAt: 2);', '', ['GET students/v1 -1.0']],
  ['Get("students");', 'c.Endpoints.Configurator = ep => ep.Group<Admin>();', ['GET admin/students']],
  ['Get("students");', 'c.Endpoints.RoutePrefix = app.Configuration["Prefix"];', []],
  ['Get(Config["Route"]);', '', []],
])('reads %s with %s', async (configure, settings, expected) => {
  expect(await endpointsOf(host(endpoint(configure), settings))).toEqual(expected);
});

it.each([
  [endpoint('Get("students");', 'Ep.Req<Request>.Res<List<int>>'), ['GET students']],
  [endpoint('Get("students");', 'EndpointWithoutRequest'), ['GET students']],
  ['public class Enrol : Command<Request> { protected override string Name => "enrol"; }', ['POST commands/enrol']],
  [
    '[HttpPut("students"), Group<Admin>] public class Students : Endpoint<Request> { public override Task HandleAsync(Request r, CancellationToken c) => null; }',
    ['PUT admin/students'],
  ],
  [`[DontRegister] ${endpoint('Get("students");')}`, []],
])('reads the class %s', async (code, expected) => {
  expect(await endpointsOf(host(code))).toEqual(expected);
});

it('sees a change of the global prefix at its place in the start-up code', async () => {
  const code = endpoint('Get("students");');
  expect((await checkChange(host(code), host(code, API))).findings).toMatchObject([
    {
      rule: 'route-removed',
      path: 'School/Program.cs',
      problem: expect.stringContaining('moves it to `api/students`'),
    },
  ]);
});

it('warns that DeprecateAt sends no header', async () => {
  const report = await checkChange(
    host(endpoint('Get("students"); Version(1);')),
    host(endpoint('Get("students"); Version(1).DeprecateAt(2);')),
  );
  expect([rulesOf(report), errorsOf(report)]).toEqual([['deprecation-incomplete'], []]);
  expect(report.findings[0]!.snippet).toContain('HttpContext.Response.Headers["Sunset"]');
});

it('reads the version sets of FastEndpoints.AspVersioning', async () => {
  const services = `builder.Services.AddFastEndpoints().AddVersioning(o => { });
    VersionSets.CreateApi("students", set => set.HasApiVersion(1.0).HasApiVersion(2.0));`;
  const code = endpoint('Get("students"); Options(b => b.WithVersionSet("students").MapToApiVersion(2.0));');
  expect(await endpointsOf({ ...host(code), ...program(services, 'app.UseFastEndpoints();') })).toEqual([
    'GET students 2.0',
  ]);
});
