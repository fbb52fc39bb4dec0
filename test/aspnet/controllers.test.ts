import { describe, expect, it } from 'vitest';
import {
  bareController,
  capabilitiesOf,
  controller,
  endpointsOf,
  GET,
  headersOf,
  legacy,
  PLAIN,
  POST,
  PROGRAM,
  PROJECT,
  REPORT,
  STUDENTS,
  students,
  versioned,
  WEB,
  webProject,
} from './fixtures.js';
import { project } from '../support/csharp.js';

describe('attribute routing', () => {
  it('multiplies class and action routes, and replaces tokens', async () => {
    const members = [
      '[HttpGet("[action]/{id:int}")] public Task<int> FindAsync(int id) => null;',
      '[HttpPost("~/enrol"), HttpPut("/enrol/")] public void Enrol() { }',
      '[Route("a"), Route("[[b]]"), HttpDelete] public void Drop() { }',
      '[Route("[action]"), ActionName("any")] public void Every() { }',
      '[AcceptVerbs("HEAD", "PATCH", Route = "c")] public void Some() { }',
    ];
    const files = bareController('Students', '[Area("Admin"), Route("[area]/[controller]"), Route("s")]', members);
    expect(await endpointsOf({ ...WEB, ...files })).toEqual([
      'GET Admin/Students/Find/{id:int}',
      'GET s/Find/{id:int}',
      'POST enrol',
      'PUT enrol',
      'DELETE Admin/Students/a',
      'DELETE s/a',
      'DELETE Admin/Students/[b]',
      'DELETE s/[b]',
      'ANY Admin/Students/any',
      'ANY s/any',
      'HEAD Admin/Students/c',
      'PATCH Admin/Students/c',
      'HEAD s/c',
      'PATCH s/c',
    ]);
  });

  it('takes only public instance methods of public concrete controllers for actions', async () => {
    const members = [
      GET,
      '[NonAction] public void Helper() { }',
      '[HttpPut] private void Hidden() { }',
      '[HttpPut] public static void Shared() { }',
      'public override void OnActionExecuting(ActionExecutingContext context) { }',
    ];
    const others = {
      'School/Others.cs': `[Route("a")] class InternalController : ControllerBase { ${GET} }
        [Route("b"), NonController] public class OffController : ControllerBase { ${GET} }
        public class PlayerController : MonoBehaviour { public void Jump() { } }`,
      'School.Tests/School.Tests.csproj': webProject({ xunit: '2.0.0' }),
      'School.Tests/FakeController.cs': `[Route("c")] public class FakeController : ControllerBase { ${GET} }`,
    };
    const { endpoints, notChecked } = await capabilitiesOf({ ...PLAIN, ...students(members), ...others });
    expect([endpoints.map(({ route }) => route), notChecked]).toEqual([['api/students'], []]);
  });

  it('follows base classes, overrides, partial files and constants into a referenced project', async () => {
    const files = {
      [PROJECT]: webProject({}, '', '<ProjectReference Include="..\\Shared\\Shared.csproj" />'),
      'Shared/Shared.csproj': project(),
      'Shared/Paths.cs': `namespace Shared; public static class Paths {
        public const string Root = "api" + "/" + Version.Name;
        public static class Version { public const string Name = "V1"; } }`,
      'Shared/Crud.cs': `namespace Shared; [ApiController, Route($"{Paths.Root}/[controller]")]
        public abstract class Crud<T> : ControllerBase {
          [HttpGet] public T[] All() => null;
          [HttpPost] public virtual void Add(T item) { } }`,
      'School/Students.cs':
        'public partial class StudentsController : Shared.Crud<Student> { public override void Add(Student item) { } }',
      'School/Students.Cards.cs':
        'partial class StudentsController { [HttpGet(nameof(Cards))] public void Cards() { } }',
    };
    expect((await endpointsOf(files)).sort()).toEqual([
      'GET api/V1/Students 1.0',
      'GET api/V1/Students/Cards 1.0',
      'POST api/V1/Students 1.0',
    ]);
  });

  it.each([
    ['a constant from a package', bareController('Students', '[Route(Company.Paths.Students)]')],
    ['a base class from a package', bareController('Students', '', [GET], 'CompanyController')],
    [
      'an attribute of its own',
      {
        ...bareController('Students', '[ApiRoute("a")]'),
        'School/R.cs': 'class ApiRouteAttribute(string r) : RouteAttribute(Environment.MachineName + r);',
      },
    ],
    ['a property that calls itself', bareController('Students', '[Route(A)]', ['static string A => A + A;', GET])],
    [
      'constants that refer to each other',
      bareController('Students', '[Route(A)]', ['const string A = B + B, B = A + A;', GET]),
    ],
  ])('lists a route made by %s as not checked', async (_, files) => {
    const { endpoints, notChecked } = await capabilitiesOf({ ...PLAIN, ...files });
    expect(endpoints).toEqual([]);
    expect(notChecked[0]).toMatchObject({ path: STUDENTS });
  });

  it("ties The Standard's routes to their services", async () => {
    const route = (name: string, path: string, type: string) =>
      controller(name, path, [`public ${name}Controller(${type} service, ICourseService courses) { }`, GET]);
    const { endpoints } = await capabilitiesOf({
      ...PLAIN,
      ...route('A', 'api/Students', 'IStudentService'),
      ...route('B', 'api/V0.1/Students', 'IStudentServiceV1'),
      ...route('C', 'api/V1.1/Students', 'IStudentV1ServiceV1'),
    });
    expect(endpoints.map(({ versions, services }) => [...versions, ...services])).toEqual([
      ['IStudentService'],
      ['0.1', 'IStudentServiceV1'],
      ['1.1', 'IStudentV1ServiceV1'],
    ]);
  });
});

describe('versions', () => {
  it.each([
    ['"1"', '1.0', '1'],
    ['1', '1.0', '1.0'],
    ['1.10', '1.1', '1.1'],
    ['1.05', '1.5', '1.5'],
    ['2.0, "beta"', '2.0-beta', '2.0-beta'],
    ['2026, 1, 31', '2026-01-31', '2026-01-31'],
  ])('reads [ApiVersion(%s)] as %s, printed %s', async (text, version, printed) => {
    const [endpoint] = (await capabilitiesOf({ ...versioned(), ...students([GET], `[ApiVersion(${text})]`) }))
      .endpoints;
    expect(endpoint).toMatchObject({ versions: [version], headers: { 'api-supported-versions': printed } });
  });

  it('gives a mapped action its version, and the others the rest', async () => {
    const members = [
      GET,
      '[HttpGet, MapToApiVersion(2)] public void GetV2() { }',
      POST,
      '[HttpPut, ApiVersionNeutral] public void Put() { }',
    ];
    const files = {
      ...versioned(),
      ...students(members, '[ApiVersion(1, Deprecated = true), ApiVersion(2), AdvertiseApiVersions("3.0")]'),
    };
    expect(await endpointsOf(files)).toEqual([
      'GET api/students -1.0',
      'GET api/students 2.0',
      'POST api/students -1.0 2.0',
      'PUT api/students any',
    ]);
    const reported = { 'api-supported-versions': '2.0, 3.0', 'api-deprecated-versions': '1.0' };
    expect(await headersOf(files)).toEqual([reported, reported, reported, {}]);
  });

  it('gives an undecorated controller the default version, and sends nothing unless reporting is on', async () => {
    const [endpoint] = (
      await capabilitiesOf({ ...versioned('options.DefaultApiVersion = new ApiVersion(2, 1);'), ...students() })
    ).endpoints;
    expect([endpoint!.versions, endpoint!.headers]).toEqual([['2.1'], {}]);
  });

  it('collates by name, so one route split across names reports each version alone', async () => {
    const supported = async (second: string, attributes = '') => {
      const files = {
        ...controller('Users', 'users', [GET], '[ApiVersion("1.0")]'),
        ...controller(second, 'users', [GET], `[ApiVersion("2.0")]${attributes}`),
      };
      return (await headersOf({ ...versioned(), ...files })).map((headers) => headers['api-supported-versions']).sort();
    };
    expect(await supported('Users2')).toEqual(['1.0, 2.0', '1.0, 2.0']);
    expect(await supported('V2/Users')).toEqual(['1.0, 2.0', '1.0, 2.0']);
    expect(await supported('UsersV2')).toEqual(['1.0', '2.0']);
    expect(await supported('UsersV2', '[ControllerName("Users")]')).toEqual(['1.0, 2.0', '1.0, 2.0']);
  });

  it('drops trailing digits from [controller] only where versioning applies', async () => {
    const files = controller('ForecastV2', '[controller]');
    expect(await endpointsOf({ ...versioned(), ...files })).toEqual(['GET ForecastV 1.0']);
    expect(await endpointsOf({ ...PLAIN, ...files })).toEqual(['GET ForecastV2']);
  });

  it('reads a controller with a query route and a path route, and an action without a verb', async () => {
    const files = controller(
      'Hello1',
      'Hello',
      ['public string Get() => "";'],
      '[Route("v{version:apiVersion}/Hello"), ApiVersion("1.0")]',
    );
    expect(await endpointsOf({ ...versioned(), ...files })).toEqual([
      'ANY Hello 1.0',
      'ANY v{version:apiVersion}/Hello 1.0',
    ]);
  });

  it('reads conventions from the Startup class of the older package', async () => {
    const files = {
      ...legacy(),
      [PROGRAM]: `class Program {
        static void Main(string[] args) => Create(args).Build().Run();
        static IHostBuilder Create(string[] args) => Host.CreateDefaultBuilder(args).ConfigureWebHostDefaults(web => web.UseStartup<Startup>()); }`,
      'School/Startup.cs': `using School.Controllers;
      class Startup {
        public void ConfigureServices(IServiceCollection services) {
          services.AddMvc().SetCompatibilityVersion(CompatibilityVersion.Latest);
          services.AddApiVersioning(o => {
            o.Conventions.Controller<StudentsController>().HasDeprecatedApiVersion(1, 0).HasApiVersion(new ApiVersion(1, 1))
              .Action(c => c.Post()).MapToApiVersion(1, 1);
            o.Conventions.Controller(typeof(HealthController)).IsApiVersionNeutral();
          }); }
        public void Configure(IApplicationBuilder app, IWebHostEnvironment env) { app.UseApiVersioning(); app.UseMvc(); } }`,
      ...students([GET, POST]),
      ...controller('Health', 'health'),
    };
    expect(await endpointsOf(files)).toEqual(['GET health any', 'GET api/students -1.0 1.1', 'POST api/students 1.1']);
    expect((await capabilitiesOf(files)).notChecked).toEqual([]);
  });

  it('reads versions from namespaces, where [Obsolete] deprecates', async () => {
    const files = {
      ...versioned(REPORT, '', 'options.Conventions.Add(new VersionByNamespaceConvention());'),
      ...controller('V1/Orders', 'orders', [GET], '[Obsolete("Old.")]'),
      ...controller('v2_1_Beta/Orders', 'orders'),
      ...controller('v2026_07_01/Orders', 'orders'),
    };
    expect(await endpointsOf(files)).toEqual(['GET orders -1.0', 'GET orders 2026-07-01', 'GET orders 2.1-Beta']);
    expect((await headersOf(files))[0]).toEqual({
      'api-supported-versions': '2.1-Beta, 2026-07-01',
      'api-deprecated-versions': '1',
    });
  });

  it('does not guess under a convention of its own', async () => {
    const { endpoints, notChecked } = await capabilitiesOf({
      ...versioned(REPORT, '', 'options.Conventions.Add(new ByFolder());'),
      ...students(),
    });
    expect(endpoints).toMatchObject([{ versions: [], neutral: false }]);
    expect(notChecked).toMatchObject([{ path: PROGRAM, line: 3, reason: expect.stringContaining('`ByFolder`') }]);
  });
});
