import { describe, expect, it } from 'vitest';
import {
  capabilitiesOf,
  endpointsOf,
  GET,
  headersOf,
  MODERN,
  PROGRAM,
  program,
  PROJECT,
  REPORT,
  students,
  versioned,
  WEB,
} from './fixtures.js';
import { project } from '../support/csharp.js';

describe('minimal APIs', () => {
  it('reads a version set, on an endpoint and on a group', async () => {
    const files = versioned(
      '',
      `
      ApiVersionSet set = app.NewApiVersionSet().HasDeprecatedApiVersion(new ApiVersion(1)).HasApiVersion(new ApiVersion(2)).ReportApiVersions().Build();
      app.MapGet("api/v{version:apiVersion}/plans/{id}", async (Guid id) => await Load(id)).WithApiVersionSet(set).MapToApiVersion(2);
      RouteGroupBuilder group = app.MapGroup("api/v{version:apiVersion}").WithApiVersionSet(set);
      group.MapPost("plans", () => 1);
      app.MapGet("health", () => 1);`,
    );
    expect(await endpointsOf(files)).toEqual([
      'GET api/v{version:apiVersion}/plans/{id} 2.0',
      'POST api/v{version:apiVersion}/plans -1.0 2.0',
      'GET health',
    ]);
    const reported = { 'api-supported-versions': '2', 'api-deprecated-versions': '1' };
    expect(await headersOf(files)).toEqual([reported, reported, {}]);
  });

  it('accumulates versions down nested groups of a versioned API', async () => {
    const files = versioned(
      REPORT,
      `
      var api = app.NewVersionedApi("Orders").MapGroup("/api");
      var orders = api.MapGroup("/orders").HasApiVersion(1.0);
      orders.MapGet("/", () => 1).HasApiVersion(2.0);
      orders.MapMethods("/{id}", [HttpMethods.Put, "patch"], () => 1);
      api.MapDelete("/cache", () => 1).IsApiVersionNeutral();
      orders.HasDeprecatedApiVersion(0.9);`,
    );
    expect(await endpointsOf(files)).toEqual([
      'GET api/orders -0.9 1.0 2.0',
      'PUT api/orders/{id} -0.9 1.0',
      'PATCH api/orders/{id} -0.9 1.0',
      'DELETE api/cache any',
    ]);
  });

  it('follows builders through extension methods, objects, local functions and loops', async () => {
    const files = {
      ...versioned(
        REPORT,
        `
        app.NewVersionedApi().MapOrders("orders").HasApiVersion(Versions.Second);
        new Module(app.MapGroup("admin")).Map();
        foreach (var name in new[] { "a", "b" }) Add($"pages/{name}");
        void Add(string route) => app.MapGet(route, () => 1);`,
      ),
      'School/Orders.cs': `public static class Versions { public static readonly ApiVersion Second = new(2, 0); }
        public static class Orders {
          public static RouteGroupBuilder MapOrders(this IEndpointRouteBuilder app, string name, string root = "api") {
            var group = app.MapGroup(root + "/" + name);
            group.MapGet("/", All);
            return group; }
          public static void MapUnused(this IEndpointRouteBuilder app) => app.MapGet("unused", All);
          static int All() => 1; }
        public class Module(IEndpointRouteBuilder routes) { public void Map() => routes.MapPost("reset", () => 1); }`,
    };
    const { notChecked } = await capabilitiesOf(files);
    expect([await endpointsOf(files), notChecked]).toEqual([
      ['GET api/orders 2.0', 'POST admin/reset', 'GET pages/a', 'GET pages/b'],
      [],
    ]);
  });

  it('reads a library of endpoints that has no start-up code', async () => {
    const files = {
      [PROJECT]: project(),
      'School/Orders.cs':
        'static class Orders { static void MapOrders(this IEndpointRouteBuilder app) => app.MapGet("orders", () => 1); }',
    };
    expect(await endpointsOf(files)).toEqual(['GET orders']);
  });

  it.each([
    [
      'a route from configuration',
      program('', 'app.MapGroup(builder.Configuration["Root"]).MapGet("a", () => 1);'),
      PROGRAM,
    ],
    [
      'a builder chosen at run time',
      program('', 'var root = fast ? app.MapGroup("a") : app.MapGroup("b"); root.MapGet("c", () => 1);'),
      PROGRAM,
    ],
    [
      'endless recursion',
      {
        ...program('', 'app.Loop();'),
        'School/A.cs': 'static class A { static void Loop(this WebApplication app) { Loop(app); Loop(app); } }',
      },
      PROGRAM,
    ],
    ['a lambda that calls itself', program('', 'void Loop() { Loop(); Loop(); } Loop();'), PROGRAM],
  ])('lists %s as not checked', async (_, files, path) => {
    const { endpoints, notChecked } = await capabilitiesOf({ ...WEB, ...files });
    expect(endpoints).toEqual([]);
    expect(notChecked.map((each) => each.path)).toContain(path);
  });

  it('survives a chain of thousands of calls', async () => {
    const { notChecked } = await capabilitiesOf({
      ...WEB,
      ...program('', `app${'.MapGroup("a")'.repeat(5000)}.MapGet("b", () => 1);`),
    });
    expect(notChecked[0]).toMatchObject({ path: PROGRAM });
  });
});

describe('readers', () => {
  const query = { kind: 'query', name: 'api-version' };
  it.each([
    ['', [query, { kind: 'url' }]],
    ['new UrlSegmentApiVersionReader()', [{ kind: 'url' }]],
    ['new QueryStringApiVersionReader("v")', [{ kind: 'query', name: 'v' }]],
    [
      'new HeaderApiVersionReader("a", "b")',
      [
        { kind: 'header', name: 'a' },
        { kind: 'header', name: 'b' },
      ],
    ],
    ['new MediaTypeApiVersionReader()', [{ kind: 'media-type', name: 'v' }]],
    [
      'new QueryStringOrHeaderApiVersionReader("x")',
      [
        { kind: 'query', name: 'x' },
        { kind: 'header', name: 'x' },
      ],
    ],
    [
      'ApiVersionReader.Combine(new QueryStringApiVersionReader(), new HeaderApiVersionReader { HeaderNames = { "X" } })',
      [query, { kind: 'header', name: 'X' }],
    ],
  ])('reads %s', async (code, readers) => {
    expect(
      (await capabilitiesOf({ ...versioned(code && `options.ApiVersionReader = ${code};`), ...students() })).readers,
    ).toEqual(readers);
  });

  it.each([
    [
      'a wrapper of the same name',
      'builder.Services.AddApiVersioning(builder.Configuration);',
      'static class A { static void AddApiVersioning(this IServiceCollection s, IConfiguration c) => s.AddApiVersioning(Set); static void Set(ApiVersioningOptions o) => o.ApiVersionReader = new UrlSegmentApiVersionReader(); }',
    ],
    [
      'an options class',
      'builder.Services.ConfigureOptions<A>().AddApiVersioning();',
      'class A : IConfigureOptions<ApiVersioningOptions> { public void Configure(ApiVersioningOptions o) => o.ApiVersionReader = new UrlSegmentApiVersionReader(); }',
    ],
    [
      'Configure',
      'builder.Services.AddApiVersioning(); builder.Services.Configure<ApiVersioningOptions>(o => o.ApiVersionReader = new UrlSegmentApiVersionReader());',
      '',
    ],
  ])('finds options set through %s', async (_, services, code) => {
    expect((await capabilitiesOf({ ...MODERN, ...program(services), 'School/A.cs': code })).readers).toEqual([
      { kind: 'url' },
    ]);
  });
});

describe('OpenAPI', () => {
  const API = students([GET], '[ApiVersion("1.0"), ApiVersion("2.0")]');
  const EXPLORE = `builder.Services.AddApiVersioning().AddApiExplorer(o => { o.GroupNameFormat = "'v'VVV"; o.SubstituteApiVersionInUrl = true; });`;
  const EACH = {
    'School/Docs.cs': `class Docs(IApiVersionDescriptionProvider provider) : IConfigureOptions<SwaggerGenOptions> {
      public void Configure(SwaggerGenOptions o) { foreach (var d in provider.ApiVersionDescriptions) o.SwaggerDoc(d.GroupName, new()); } }`,
  };
  it.each([
    ['no generator', '', '', [false, false]],
    ['a generator that is never served', 'builder.Services.AddSwaggerGen();', '', [false, false]],
    [
      'one named document',
      'builder.Services.AddSwaggerGen(o => o.SwaggerDoc("v1", new()));',
      'app.UseSwagger();',
      [true, false],
    ],
    [
      'a document for each version',
      'builder.Services.AddTransient<IConfigureOptions<SwaggerGenOptions>, Docs>().AddSwaggerGen();',
      'app.UseSwagger();',
      [true, true],
    ],
    ["the framework's generator", 'builder.Services.AddOpenApi("v2");', 'app.MapOpenApi();', [false, true]],
    ['a pipeline out of sight', '', 'app.UseCompanyDocs();', [null, null]],
  ])('with %s', async (_, services, pipeline, published) => {
    const { hosts } = await capabilitiesOf({ ...MODERN, ...API, ...EACH, ...program(EXPLORE + services, pipeline) });
    expect(hosts[0]!.versions.map(({ openApi }) => openApi)).toEqual(published);
  });
});

it.each([
  ['a null check of a setting', 'if (builder.Configuration["A"] != null) app.MapGet("a", () => 1);', ['GET a']],
  ['a return that may run', 'if (builder.Configuration["A"] == null) return; app.MapGet("a", () => 1);', ['GET a']],
  [
    'a route that a setting may replace',
    'var route = "a"; if (args.Any()) route = "b"; app.MapGet(route, () => 1);',
    [],
  ],
  [
    'an index that a loop moves',
    'string[] all = ["a", "b"]; var at = 0; while (at < 2) { app.MapGet(all[at], () => 1); at++; }',
    [],
  ],
  [
    'a continue',
    'foreach (var each in new[] { "a", "b" }) { if (each == "a") continue; app.MapGet(each, () => 1); }',
    ['GET b'],
  ],
])('lists only the routes that the source decides, with %s', async (_, pipeline, expected) => {
  expect(await endpointsOf({ ...WEB, ...program('', pipeline) })).toEqual(expected);
});
