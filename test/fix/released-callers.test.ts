import { describe, expect, it } from 'vitest';
import { project } from '../support/csharp.js';
import { addHue, host, kiln, modern, POT, PROGRAM, REGISTER, resize } from './kiln.js';
import { edit, fixed, plan } from './support.js';

const CONTROLLER = 'Kiln/Controllers/PotsController.cs';
const CALLER = 'Kiln.Tests/ApiBroker.cs';
const HOST = host(`${REGISTER}\nbuilder.Services.AddControllers();`);

function controller(actions = '') {
  return modern(
    CONTROLLER,
    `[ApiController]\n[Route("api/[controller]")]\npublic class PotsController(IPotService pots) : ControllerBase\n{\n    [HttpGet]\n    public Pot Get() => pots.RetrievePot();\n${actions}}`,
  );
}

function caller(address: string) {
  return {
    'Kiln.Tests/Kiln.Tests.csproj': project('', '<ProjectReference Include="../Kiln/Kiln.csproj" />'),
    ...modern(CALLER, `public class ApiBroker\n{\n    const string Url = "${address}";\n}`, ''),
  };
}

describe("the author's new route", () => {
  const HUE = '    [HttpGet("{id}/hue")]\n    public string Hue(int id) => pots.RetrievePot().Hue;\n';
  const newEndpoint = () =>
    edit(
      addHue(kiln()),
      PROGRAM,
      'app.Run',
      'app.MapGet("api/hues", (IPotService p) => p.RetrievePot().Hue);\napp.Run',
    );

  it.each([
    [
      'in a new controller',
      () => resize(kiln(HOST)).write(controller()),
      'api/pots',
      '`GET api/Pots` to `api/V0.1/Pots`',
    ],
    [
      'in a released one',
      () => addHue(kiln({ ...HOST, ...controller() })).write(controller(HUE)),
      'api/pots/7/hue',
      '`GET api/Pots/{id}/hue` to `api/V1/Pots/{id}/hue`',
    ],
    ['of a minimal endpoint', newEndpoint, '/api/hues', '`GET api/hues` to `api/V1/hues`'],
  ])('%s is said to move, and its callers are named', async (_, change, address, move) => {
    const { decisions } = await fixed(change());
    expect(decisions).toMatchObject([{ kind: 'route', message: expect.stringContaining(move) }]);
    const { left } = await plan(change().write(caller(address)));
    expect(left).toMatchObject([{ path: CALLER, line: 6, blocks: 'running' }]);
  });

  it('names no caller of another address', async () => {
    const { left } = await fixed(resize(kiln(HOST)).write({ ...controller(), ...caller('api/potsherds') }));
    expect(left).toEqual([]);
  });

  it('is not mentioned when it stays', async () => {
    const count = '    [HttpGet("count")]\n    public int Count() => 1;\n';
    expect((await fixed(resize(kiln({ ...HOST, ...controller() })).write(controller(count)))).decisions).toEqual([]);
  });
});

it('keeps a service as released after its namespace was corrected', async () => {
  const path = 'Kiln/Services/Shops/ShopService.cs';
  const code = 'public class ShopService(IPotService pots) { public int Size() => pots.RetrievePot().Size; }';
  const shop = modern(path, code)[path]!;
  const serving = (namespace: string) =>
    host(REGISTER, `app.MapGet("api/shops", (${namespace}.ShopService s) => s.Size());`);
  const repo = kiln({ [path]: shop.replace('Services.Shops', 'Services.Stores'), ...serving('Kiln.Services.Stores') });
  repo.merged('CODE RUB: Namespace', { [path]: shop, ...serving('Kiln.Services.Shops') });
  const { written } = await fixed(resize(repo));
  expect(written[path]).toBeUndefined();
  expect(written['Kiln/Services/Shops/ShopServiceV1.cs']).toContain('IPotServiceV1 pots');
});

it('versions a shared interface whole when a restored class implements its edited member', async () => {
  const [FIRER, GAS, WOOD] = ['Kiln/Firers/IFirer.cs', 'Kiln/Firers/GasFirer.cs', 'Kiln/Firers/WoodFirer.cs'];
  const HEAT = 'Kiln/Services/Heats/HeatService.cs';
  const sources = (parameter: string, argument: string) => ({
    ...modern(FIRER, `public interface IFirer { int Fire(${parameter}); }`),
    ...modern(
      GAS,
      `public class GasFirer : IFirer { public int Fire(${parameter}) => new Services.Heats.HeatService().Heat(${argument}); }`,
    ),
    ...modern(WOOD, `public class WoodFirer : IFirer { public int Fire(${parameter}) => 1; }`),
    ...modern(HEAT, `public class HeatService { public int Heat(${parameter}) => 900; }`),
  });
  const library = {
    'Kiln/Kiln.csproj': project('<GeneratePackageOnBuild>true</GeneratePackageOnBuild>'),
    [PROGRAM]: '',
  };
  const { files } = await fixed(kiln({ ...library, ...sources('', '') }).write(sources('int hours', 'hours')));
  expect(files).toMatchObject(sources('', ''));
  expect(files['Kiln/Firers/IFirerV1.cs']).toContain('int Fire(int hours);');
  for (const name of ['Gas', 'Wood'])
    expect(files[`Kiln/Firers/${name}FirerV1.cs`]).toContain(': IFirerV1 { public int Fire(int hours)');
});

it('names the class that a next version by hand leaves without a member of its interface', async () => {
  const next = 'Kiln/Services/Pots/IPotServiceV1.cs';
  const repo = kiln().merged(
    'FOUNDATIONS: V1',
    modern(next, 'public interface IPotServiceV1 { Pot RetrievePot(); void Smash(); }'),
  );
  const { left } = await plan(resize(repo));
  expect(left).toMatchObject([
    { blocks: 'compiling', message: expect.stringContaining('implements `IPotServiceV1.Smash`') },
  ]);
});

describe('a page that names a changed model', () => {
  const page = (model: string) => ({ 'Kiln/Pages/Form.razor': `@page "/"\n@code { ${model} value = new(); }` });

  it('is named when nothing else uses the model', async () => {
    const path = 'Kiln/Models/Orders/Order.cs';
    const repo = kiln({ ...page('Order'), ...modern(path, 'public class Order { public int Count { get; set; } }') });
    const { left } = await plan(edit(repo, path, 'int', 'long'));
    expect(left).toMatchObject([{ path: 'Kiln/Pages/Form.razor', line: 2, blocks: 'running' }]);
  });

  it('stays with the released version when a route serves the next', async () => {
    expect((await fixed(edit(kiln(page('Pot')), POT, 'int', 'long'))).left).toEqual([]);
  });
});
