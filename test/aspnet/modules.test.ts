import { expect, it } from 'vitest';
import { checkChange, rulesOf } from '../support/review.js';
import { capabilitiesOf, endpointsOf, program, WEB } from './fixtures.js';

const host = (pipeline: string, code: string, services = '') => ({
  ...WEB,
  ...program(services, pipeline),
  'School/Modules.cs': code,
});

const ENDPOINTS = `
public interface IEndpoint { void Map(IEndpointRouteBuilder app); }
public class Students : IEndpoint { public void Map(IEndpointRouteBuilder app) => app.MapGet("students", () => 1); }
public class Rooms : IEndpoint { void IEndpoint.Map(IEndpointRouteBuilder app) { app.MapPost("rooms", () => 1); } }`;

const GROUPS = `
public abstract class Group { public virtual string? Name { get; } public abstract void Map(RouteGroupBuilder group); }
public class Students : Group { public override void Map(RouteGroupBuilder group) => group.MapGet("{id}", (int id) => id); }
public class Rooms : Group {
    public override string Name => "classrooms";
    public override void Map(RouteGroupBuilder group) => group.MapPost("", () => 1);
}`;
const TYPES = 'typeof(Program).Assembly.GetTypes()';

it.each([
  ['the container', 'foreach (var each in app.Services.GetServices<IEndpoint>()) each.Map(app);', ''],
  ['ForEach', 'app.Services.GetServices<IEndpoint>().ToList().ForEach(each => each.Map(app));', ''],
  [
    'a group that may be null',
    'Wiring.MapAll(app, app.MapGroup("api"));',
    'api/',
    `static class Wiring { public static void MapAll(WebApplication app, RouteGroupBuilder? group = null) {
       IEndpointRouteBuilder builder = group is null ? app : group;
       foreach (IEndpoint each in app.Services.GetRequiredService<IEnumerable<IEndpoint>>()) each.Map(builder);
     } }`,
  ],
  [
    'a scan of each assembly',
    `foreach (var assembly in AppDomain.CurrentDomain.GetAssemblies()) foreach (var type in assembly.GetTypes())
       if (typeof(IEndpoint).IsAssignableFrom(type) && !type.IsAbstract) ((IEndpoint)Activator.CreateInstance(type)!).Map(app);`,
    '',
  ],
  [
    'type arguments',
    'app.MapGroup("open").Add<Students>().Add<Rooms>();',
    'open/',
    `static class Wiring { public static IEndpointRouteBuilder Add<T>(this IEndpointRouteBuilder app) where T : IEndpoint, new()
       { new T().Map(app); return app; } }`,
  ],
  [
    'a switch that the start-up code turns on',
    'app.UsePlatform(options => options.Modules = true);',
    '',
    `class Switches { public bool Modules { get; set; } }
     static class Wiring { public static void UsePlatform(this WebApplication app, Action<Switches>? configure = null) {
       var options = new Switches(); configure?.Invoke(options);
       if (options.Modules) foreach (var each in app.Services.GetServices<IEndpoint>()) each.Map(app);
     } }`,
  ],
])('reads the modules that come from %s, and sees one go', async (_, pipeline, prefix, wiring = '') => {
  const before = host(pipeline, ENDPOINTS + wiring);
  expect(await endpointsOf(before)).toEqual([`GET ${prefix}students`, `POST ${prefix}rooms`]);
  const report = await checkChange(before, host(pipeline, ENDPOINTS.replace('"rooms"', '"halls"') + wiring));
  expect([rulesOf(report), report.notChecked]).toEqual([['route-removed'], []]);
});

it('leaves out a module that is not among those registered by hand', async () => {
  const pipeline = 'foreach (var each in app.Services.GetServices<IEndpoint>()) each.Map(app);';
  expect(await endpointsOf(host(pipeline, ENDPOINTS, 'builder.Services.AddSingleton<IEndpoint, Rooms>();'))).toEqual([
    'POST rooms',
  ]);
});

it.each([
  [
    'a property, else the name of the class',
    `foreach (var type in ${TYPES}) if (Activator.CreateInstance(type) is Group group)
       group.Map(app.MapGroup($"/api/{group.Name ?? group.GetType().Name}"));`,
    ['GET api/Students/{id}', 'POST api/classrooms'],
  ],
  [
    'the name of the type',
    `foreach (var type in ${TYPES})
       type.GetMethod(nameof(Group.Map))!.Invoke(Activator.CreateInstance(type), [app.MapGroup(type.Name.ToLowerInvariant())]);`,
    ['GET students/{id}', 'POST rooms'],
  ],
])('makes the prefix of a group from %s', async (_, pipeline, expected) => {
  expect(await endpointsOf(host(pipeline, GROUPS))).toEqual(expected);
});

it('places an endpoint where its handler is given, not in the helper that maps it', async () => {
  const helper = `static class Helpers {
    public static void MapGet(this IEndpointRouteBuilder app, Delegate handler, string pattern = "") => app.MapGet(pattern, handler); }`;
  const { endpoints } = await capabilitiesOf(host('app.MapGet(() => 1, "students");', helper));
  expect(endpoints).toMatchObject([{ route: 'students', path: 'School/Program.cs', line: 5 }]);
});

const CARTER = `
public class Students : ICarterModule { public void AddRoutes(IEndpointRouteBuilder app) => app.MapGet("students", () => 1); }
public abstract class ApiModule(string name) : CarterModule($"/api/{name}");
public class Rooms : ApiModule {
    public Rooms() : base("rooms") { RequireAuthorization(); }
    public override void AddRoutes(IEndpointRouteBuilder app) => app.MapPut("{id}", (int id) => id);
}`;

it.each([
  ['every module', '', 'app.MapCarter();', ['GET students', 'PUT api/rooms/{id}']],
  ['beneath a group', '', 'app.MapGroup("open").MapCarter();', ['GET open/students', 'PUT open/api/rooms/{id}']],
  ['the listed modules', 'configurator: c => c.WithModule<Students>()', 'app.MapCarter();', ['GET students']],
  ['nothing without MapCarter', '', '', []],
])('maps with Carter %s', async (_, options, pipeline, expected) => {
  expect(await endpointsOf(host(pipeline, CARTER, `builder.Services.AddCarter(${options});`))).toEqual(expected);
});

it('follows LINQ over the modules', async () => {
  const code = ENDPOINTS.replace('void Map(IEndpointRouteBuilder app); }', 'string Area { get; } $&')
    .replace('Students : IEndpoint {', '$& public string Area => "people";')
    .replace('Rooms : IEndpoint {', '$& public string Area => "places";');
  const pipeline = `foreach (var area in app.Services.GetServices<IEndpoint>().GroupBy(each => each.Area))
    foreach (var each in area.Where(each => each.Area != "hidden")) each.Map(app.MapGroup(area.Key));`;
  expect(await endpointsOf(host(pipeline, code))).toEqual(['GET people/students', 'POST places/rooms']);
});

it('follows the methods of a base class, and the defaults of an interface', async () => {
  const code = `public interface IModule { string Prefix => "api"; void Add(IEndpointRouteBuilder app); }
    public abstract class Module : IModule {
      public void Add(IEndpointRouteBuilder app) => Map(app.MapGroup(GetType().Name));
      protected abstract void Map(RouteGroupBuilder group); }
    public class Rooms : Module { protected override void Map(RouteGroupBuilder group) => group.MapGet("", () => 1); }`;
  const pipeline = 'foreach (var module in Found()) module.Add(app.MapGroup(module.Prefix));';
  expect(await endpointsOf(host(pipeline, code))).toEqual(['GET api/Rooms']);
});

it('reads the classes of MinimalApi.Endpoint', async () => {
  const code =
    'class All : IEndpoint<IResult> { public void AddRoute(IEndpointRouteBuilder app) => app.MapGet("all", () => 1); }';
  expect(await endpointsOf(host('app.MapEndpoints();', code))).toEqual(['GET all']);
});

it('compares the end of a route that begins with a constant from a package', async () => {
  const mapping = (name: string) => host(`app.MapGet($"{Shared.Root}/${name}", () => 1);`, '');
  expect(rulesOf(await checkChange(mapping('rooms'), mapping('halls')))).toEqual(['route-removed']);
});

const UNKNOWN_PREFIX = 'foreach (var group in Found()) group.Map(app.MapGroup(app.Configuration["Prefix"]));';

it('lists no route whose prefix is not known, and compares the rest of it within its class', async () => {
  const before = host(UNKNOWN_PREFIX, GROUPS);
  expect(await endpointsOf(before)).toEqual([]);
  const report = await checkChange(before, host(UNKNOWN_PREFIX, GROUPS.replace('MapGet', 'MapPut')));
  expect(report.findings).toMatchObject([
    { rule: 'route-removed', problem: '`GET …/{id}` in `Students` is released, and this moves it to `PUT …/{id}`.' },
  ]);
});

it.each([
  ['its class is renamed', host(UNKNOWN_PREFIX, GROUPS.replace('class Students', 'class Pupils'))],
  ['its prefix becomes known', host(UNKNOWN_PREFIX.replace('app.Configuration["Prefix"]', '"api"'), GROUPS)],
])('does not call a route without a known prefix removed when %s', async (_, after) => {
  const report = await checkChange(host(UNKNOWN_PREFIX, GROUPS), after);
  expect(rulesOf(report)).toEqual([]);
  expect(report.notChecked).not.toEqual([]);
});
