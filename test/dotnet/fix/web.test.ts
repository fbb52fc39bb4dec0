import { expect, it } from 'vitest';
import { controller, CONTROLLER, GET, MVC } from '../../fix/endpoints.js';
import { addHue, host, kiln, modern, REGISTER, resize } from '../../fix/kiln.js';
import { setup, STYLES } from '../../fix/registrations.js';
import { fixed } from '../../fix/support.js';
import { expectCompiles } from '../support/roslyn.js';
import { answers } from '../support/web.js';

const [OLD, RESIZED, TEAL] = ['{"size":111}', '{"size":222}', '{"size":111,"hue":"teal"}'];

it('a new service is registered beside the old one in every style at once, and that compiles', async () => {
  const { files } = await fixed(addHue(kiln(setup(STYLES.map(([member]) => member!)))));
  await expectCompiles(files, { executable: true, web: true });
});

it('a controller gets a sibling that answers beside it, through a base class, a facade and named routes', async () => {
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

it('a minimal endpoint gets a sibling that answers beside it, from extension methods and handlers', async () => {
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
