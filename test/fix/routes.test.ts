import { describe, expect, it } from 'vitest';
import { answers, hasDotnet } from './compiler.js';
import { addHue, host, kiln, modern, newLines, PROGRAM, REGISTER, resize, USINGS } from './kiln.js';
import { edit, fixed, plan } from './support.js';

const MVC = `${USINGS}using Microsoft.AspNetCore.Mvc;\n`;
const CONTROLLER = 'Kiln/Controllers/PotsController.cs';
const [OLD, RESIZED, TEAL] = ['{"size":111}', '{"size":222}', '{"size":111,"hue":"teal"}'];
const WITH_CONTROLLERS = host(`builder.Services.AddControllers();\n${REGISTER}`);

function controller(
  attributes: string,
  actions = '[HttpGet]\n    public Pot Get() => pots.RetrievePot();',
  base = 'ControllerBase',
) {
  return modern(
    CONTROLLER,
    `${attributes}\npublic class PotsController(IPotService pots) : ${base}\n{\n    ${actions}\n}`,
    MVC,
  );
}

describe('a controller gets a sibling', () => {
  it.each([
    ['[Route("api/[controller]")]', '[Route("api/V0.1/Pots")]'],
    ['[Route("/api/shop/pots/")]', '[Route("/api/V0.1/shop/pots/")]'],
    ['[Route("pots")]', '[Route("api/V0.1/pots")]'],
    ['[Route("api/v2/pots")]', '[Route("api/V2.1/pots")]'],
    ['[Route(Routes.Pots)]', '[Route("api/V0.1/pots")]'],
    [
      '[ApiVersion("1.0")]\n[Route("api/v{version:apiVersion}/[controller]")]',
      '[ApiVersion("1.1")]\n[Route("api/v{version:apiVersion}/Pots")]',
    ],
    [
      '[ApiVersion("1.0", Deprecated = true)]\n[ApiVersion("2.0")]\n[Route("api/pots")]',
      ';\n\n[ApiVersion("2.1")]\n[Route("api/pots")]',
    ],
  ])('for %s', async (attributes, expected) => {
    const routes = modern(
      'Kiln/Controllers/Routes.cs',
      'static class Routes { public const string Pots = "api/pots"; }',
    );
    const repo = kiln({ ...WITH_CONTROLLERS, ...controller(attributes), ...routes });
    const released = repo.read(CONTROLLER);
    const { files, changes } = await plan(resize(repo));
    const sibling = changes.find(({ path }) => path.includes('Controllers/'))!.path;
    expect(files[sibling]).toContain(expected);
    expect(files[sibling]).toContain('(IPotServiceV1 pots)');
    expect(files[CONTROLLER]).toBe(released);
  });

  it("with the change's edit, while the released one is restored", async () => {
    const repo = kiln({ ...WITH_CONTROLLERS, ...controller('[Route("api/pots")]') });
    const released = repo.read(CONTROLLER);
    edit(addHue(repo), CONTROLLER, 'Pot Get() => pots.RetrievePot()', 'string Get() => pots.RetrievePot().Hue');
    const { files, text } = await fixed(repo);
    expect(files[CONTROLLER]).toBe(released);
    expect(files['Kiln/Controllers/V1/PotV1sController.cs']).toContain('pots.RetrievePot().Hue');
    expect(text).toContain('which serves `api/V1/pots`');
  });

  it('at each further version, from the newest controller alone', async () => {
    const repo = kiln({ ...WITH_CONTROLLERS, ...controller('[Route("api/[controller]")]') });
    await fixed(resize(repo));
    repo.commit({}).tag('v1.3.0.0');
    const again = await fixed(edit(repo, 'Kiln/Services/Pots/PotServiceV1.cs', '222', '333'));
    expect(again.files['Kiln/Controllers/PotsControllerV2.cs']).toContain('"api/V0.2/Pots"');
    repo.commit({}).tag('v1.4.0.0');
    const { written } = await fixed(edit(repo, 'Kiln/Models/Pots/Pot.cs', 'int Size', 'long Size'));
    expect(Object.keys(written).filter((path) => path.includes('Controllers/'))).toEqual([
      'Kiln/Controllers/V1/PotV1sController.cs',
    ]);
    expect(written['Kiln/Services/Pots/V1/PotV1Service.cs']).toContain('333');
    expect(written[PROGRAM]!.match(/AddScoped<IPotV1Service, PotV1Service>/g)).toHaveLength(1);
  });

  it('only once, while the next version is not released', async () => {
    const repo = kiln({ ...WITH_CONTROLLERS, ...controller('[Route("api/[controller]")]') });
    await fixed(resize(repo));
    const { written } = await fixed(resize(repo.commit({})));
    expect(Object.keys(written)).toEqual(['Kiln/Services/Pots/PotService.cs']);
  });

  it.runIf(hasDotnet)('that answers beside it, through a base class, a facade and named routes', async () => {
    const actions = `[HttpGet(Name = "GetPot")]
    public Pot Get() => pots.Find();

    [HttpGet("/api/[controller]/link", Name = nameof(Link))]
    public string Link() => Url.RouteUrl("GetPot");`;
    const repo = kiln({
      ...host(
        `builder.Services.AddControllers();\n${REGISTER}\nbuilder.Services.AddScoped<Shelf>();`,
        undefined,
        'using Kiln.Facades;\n',
      ),
      ...modern(
        'Kiln/Facades/Shelf.cs',
        'public class Shelf(IPotService pots)\n{\n    public Pot Find() => pots.RetrievePot();\n}',
      ),
      ...modern(
        'Kiln/Controllers/ApiController.cs',
        '[Route("api/[controller]")]\npublic abstract class ApiBase : ControllerBase { }',
        MVC,
      ),
      [CONTROLLER]: controller('', actions, 'ApiBase')[CONTROLLER]!.replace('IPotService', 'Facades.Shelf'),
    });
    const { files } = await fixed(addHue(repo));
    expect(await answers(files, ['api/Pots', 'api/V1/Pots', 'api/Pots/link', 'api/V1/Pots/link'])).toEqual({
      'api/Pots': OLD,
      'api/V1/Pots': TEAL,
      'api/Pots/link': '/api/Pots',
      'api/V1/Pots/link': '/api/V1/Pots',
    });
  });
});

describe('a minimal endpoint gets a sibling', () => {
  const GET = '(IPotService pots) => pots.RetrievePot()';

  it.each([
    [
      'on the application',
      `app.MapGet("/api/pots", ${GET}).WithName("GetPot");\napp.MapGet("/health", () => "ok");`,
      ['app.MapGet("/api/V0.1/pots", (IPotServiceV1 pots) => pots.RetrievePot()).WithName("GetPotV0_1");'],
    ],
    [
      'in a group, with what the group requires',
      `var group = app.MapGroup("api/pots");\ngroup.RequireAuthorization();\ngroup.MapGet("/", ${GET});`,
      [
        'var groupV0_1 = app.MapGroup("api/V0.1/pots");',
        'groupV0_1.RequireAuthorization();',
        'groupV0_1.MapGet("/", (IPotServiceV1 pots) => pots.RetrievePot());',
      ],
    ],
    [
      'with a local function',
      'app.MapGet("api/pots", Find);\nstatic Pot Find(IPotService pots) => pots.RetrievePot();',
      ['app.MapGet("api/V0.1/pots", FindV0_1);', 'static Pot FindV0_1(IPotServiceV1 pots) => pots.RetrievePot();'],
    ],
    [
      'with a captured service',
      'var pots = new PotService();\napp.MapGet("api/pots", () => pots.RetrievePot());',
      ['var potsV0_1 = new PotServiceV1();', 'app.MapGet("api/V0.1/pots", () => potsV0_1.RetrievePot());'],
    ],
  ])('%s', async (_, endpoints, expected) => {
    const repo = kiln(host(REGISTER, endpoints));
    const released = repo.read(PROGRAM);
    const { files } = await fixed(resize(repo));
    expect(newLines(released, files[PROGRAM]!)).toEqual([
      'builder.Services.AddScoped<IPotServiceV1, PotServiceV1>();',
      ...expected,
    ]);
    expect(newLines(files[PROGRAM]!, released)).toEqual([]);
  });

  it("with the change's edit, while the released one is restored", async () => {
    const repo = kiln();
    const released = repo.read(PROGRAM);
    const { files } = await fixed(edit(addHue(repo), PROGRAM, 'RetrievePot()', 'RetrievePot().Hue'));
    expect(newLines(files[PROGRAM]!, released)).toEqual([]);
    expect(files[PROGRAM]).toContain('app.MapGet("api/V1/pots", (IPotV1Service pots) => pots.RetrievePot().Hue);');
  });

  it('at each further version, from the newest endpoint alone', async () => {
    const repo = kiln(host(REGISTER, `var group = app.MapGroup("api/pots");\ngroup.MapGet("/", ${GET});`));
    await fixed(resize(repo));
    const released = repo.commit({}).tag('v1.3.0.0').read(PROGRAM);
    const { files } = await fixed(edit(repo, 'Kiln/Models/Pots/Pot.cs', 'int Size', 'long Size'));
    expect(newLines(released, files[PROGRAM]!)).toEqual([
      'builder.Services.AddScoped<IPotV1Service, PotV1Service>();',
      'var groupV1 = app.MapGroup("api/V1/pots");',
      'groupV1.MapGet("/", (IPotV1Service pots) => pots.RetrievePot());',
    ]);
  });

  it('or says that the change does not run, where the route is not written out', async () => {
    const { finished, text, files } = await plan(resize(kiln(host(REGISTER, `app.MapGet(args[0], ${GET});`))));
    expect(finished).toBe(false);
    expect(text).toMatch(/Your change does not run until this endpoint.*\n.*Program\.cs:7/);
    expect(text).not.toContain('Versioning passes');
    expect(files[PROGRAM]).toContain(GET);
  });

  it.runIf(hasDotnet)('that answers beside it, from extension methods and handlers', async () => {
    const endpoints = `public static class PotEndpoints
{
    public static IEndpointRouteBuilder MapPots(this IEndpointRouteBuilder app)
    {
        RouteGroupBuilder api = app.MapGroup("api").WithTags("Pots");
        var pots = api.MapGroup("pots");
        pots.MapGet("/", GetPot).WithName(nameof(GetPot));
        pots.MapGet("/size", ([AsParameters] Needs needs) => needs.Pots.RetrievePot().Size);

        return app;
    }

    public static RouteGroupBuilder MapShelf(this RouteGroupBuilder group)
    {
        group.MapGet("/", ${GET}).WithName("Shelf");

        return group;
    }

    public static void MapOne(this WebApplication app) =>
        app.MapGet("api/one", ${GET});

    private static IResult GetPot(IPotService pots) => Results.Ok(Find(pots));

    private static Pot Find(IPotService pots) => pots.RetrievePot();
}

public record Needs(IPotService Pots);`;
    const repo = kiln({
      ...host(
        REGISTER,
        'app.MapPots();\napp.MapOne();\napp.MapGroup("api/shelf").MapShelf();',
        'using Kiln.Endpoints;\n',
      ),
      ...modern('Kiln/Endpoints/PotEndpoints.cs', endpoints),
    });
    const { files } = await fixed(resize(repo));
    const expected = { 'api/pots/size': '111', 'api/V0.1/pots/size': '222' } as Record<string, string>;
    for (const name of ['pots', 'shelf', 'one'])
      Object.assign(expected, { [`api/${name}`]: OLD, [`api/V0.1/${name}`]: RESIZED });
    expect(await answers(files, Object.keys(expected))).toEqual(expected);
  });
});
