import { describe, expect, it } from 'vitest';
import { controller, CONTROLLER, GET } from './endpoints.js';
import { addHue, host, kiln, modern, newLines, PROGRAM, REGISTER, resize } from './kiln.js';
import { edit, fixed, plan } from './support.js';

const WITH_CONTROLLERS = host(`builder.Services.AddControllers();\n${REGISTER}`);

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
});

describe('a minimal endpoint gets a sibling', () => {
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
    expect(text).toMatch(/The next version does not run until this endpoint.*\n.*Program\.cs:7/);
    expect(text).not.toContain('Versioning passes');
    expect(files[PROGRAM]).toContain(GET);
  });
});
