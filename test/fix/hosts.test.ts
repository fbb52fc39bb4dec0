import { describe, expect, it } from 'vitest';
import { project } from '../support/csharp.js';
import {
  addHue,
  CONSOLE,
  host,
  kiln,
  modern,
  newLines,
  POT,
  POT_SERVICE,
  PROGRAM,
  REGISTER,
  resize,
  USINGS,
} from './kiln.js';
import { setup, SETUP, STYLES } from './registrations.js';
import { edit, fixed, plan } from './support.js';

describe('a new service is registered beside the old one', () => {
  it.each(STYLES)('in %s', async (member, expected) => {
    const { files } = await fixed(resize(kiln(setup([member]))));
    expect(files[SETUP]).toContain(expected);
    expect(files[SETUP]!.match(/\bPotService\b/g)).toHaveLength(member.match(/\bPotService\b/g)!.length);
  });

  it('in a second host, with its own line ends', async () => {
    const worker = `${USINGS}\nvar services = new ServiceCollection();\nservices.AddSingleton<IPotService, PotService>();\n`;
    const repo = kiln({
      'Jobs/Jobs.csproj': project('<OutputType>Exe</OutputType>', '<ProjectReference Include="../Kiln/Kiln.csproj" />'),
      'Jobs/Program.cs': worker.replaceAll('\n', '\r\n'),
    });
    const { files } = await fixed(addHue(repo));
    expect(files['Jobs/Program.cs']).toContain(
      'PotService>();\r\nservices.AddSingleton<IPotV1Service, PotV1Service>();\r\n',
    );
    expect(files['Jobs/Program.cs']).not.toMatch(/(?<!\r)\n/);
  });

  it("with the change's new arguments, while the released registration is restored", async () => {
    const repo = kiln(
      host(
        'builder.Services.AddScoped<IPotService>(_ => new PotService());',
        'app.MapGet("api/pots", (IPotService p) => p);',
      ),
    );
    edit(edit(repo, POT_SERVICE, 'class PotService', 'class PotService(int size)'), POT_SERVICE, '111', 'size');
    const { files } = await fixed(edit(repo, PROGRAM, 'PotService()', 'PotService(5)'));
    expect(files[PROGRAM]).toContain(
      '<IPotService>(_ => new PotService());\nbuilder.Services.AddScoped<IPotServiceV1>(_ => new PotServiceV1(5));',
    );
  });

  it('under an interface of another name, which its callers ask for', async () => {
    const repo = kiln({
      ...modern('Kiln/Services/Pots/IPotService.cs', 'public interface IThrower { Pot RetrievePot(); }'),
      ...modern(
        POT_SERVICE,
        'public class PotService : IThrower { public Pot RetrievePot() => new() { Size = 111 }; }',
      ),
      ...host(
        'builder.Services.AddScoped<IThrower, PotService>();',
        'app.MapGet("api/pots", (IThrower t) => t.RetrievePot());',
      ),
    });
    const { files } = await fixed(resize(repo));
    expect(files[PROGRAM]).toContain('AddScoped<IThrowerV1, PotServiceV1>');
    expect(files[PROGRAM]).toContain('"api/V0.1/pots", (IThrowerV1 t)');
  });

  it('or the repair is not finished, where the host names every other service', async () => {
    const repo = kiln({
      ...host('builder.Services.AddScoped<Kiln.Services.Lids.LidService>();', ''),
      ...modern('Kiln/Services/Lids/LidService.cs', 'public class LidService { }'),
      ...modern('Kiln/Jobs/Courier.cs', 'public class Courier(IPotService pots) : BackgroundService { }'),
    });
    expect((await plan(resize(repo))).left).toMatchObject([{ kind: 'registration', blocks: 'running' }]);
  });

  it('or is left to whatever scans for the old one', async () => {
    const courier = modern('Kiln/Jobs/Courier.cs', 'public class Courier(IPotService pots) : BackgroundService { }');
    const { left } = await fixed(resize(kiln({ ...host('builder.Services.Scan();', ''), ...courier })));
    expect(left).toMatchObject([{ kind: 'registration', message: expect.stringContaining('`PotServiceV1`') }]);
  });
});

describe('any other root is switched', () => {
  it.each([
    [
      'a worker',
      'public class Job(IPotService pots) : BackgroundService\n{\n    int Run() => pots.RetrievePot().Size;\n}',
    ],
    [
      'a function',
      'public class Job(IPotService pots)\n{\n    [Function("Job")]\n    public int Run() => pots.RetrievePot().Size;\n}',
    ],
    [
      'a class that only the host uses',
      'public class Job(IPotService pots)\n{\n    public int Run() => pots.RetrievePot().Size;\n}',
    ],
  ])('such as %s', async (_, code) => {
    const services = `${REGISTER}\nbuilder.Services.AddHostedService(p => new Kiln.Jobs.Job(p.GetService<IPotService>()));`;
    const repo = kiln({ ...host(services), ...modern('Kiln/Jobs/Job.cs', code) });
    const { files, written } = await fixed(resize(repo));
    expect(files['Kiln/Jobs/Job.cs']).toContain(code.replace('IPotService', 'IPotServiceV1'));
    expect(files[PROGRAM]!.match(/AddHostedService.*/g)).toEqual([expect.stringContaining('<IPotServiceV1>')]);
    expect(Object.keys(written).filter((path) => path.includes('JobV1'))).toEqual([]);
  });

  it('and a worker that is a service itself does not run twice', async () => {
    const path = 'Kiln/Services/Firings/FiringService.cs';
    const repo = kiln({
      ...host('builder.Services.AddHostedService<Kiln.Services.Firings.FiringService>();'),
      ...modern(path, 'public class FiringService : BackgroundService\n{\n    public int Heat() => 900;\n}'),
    });
    const { files } = await fixed(edit(repo, path, '900', '1200'));
    expect(files[PROGRAM]!.match(/AddHostedService.*/g)).toEqual([
      'AddHostedService<Kiln.Services.Firings.FiringServiceV1>();',
    ]);
  });

  it('with the locals that flow into it, but not the seed data of a released route', async () => {
    const program = `${USINGS}
var app = WebApplication.Create();
Store.Pots.Add(new Pot());
IPotService pots = new PotService();
foreach (Pot pot in new[] { pots.RetrievePot() })
    Console.WriteLine(pot is Pot { Size: > 0 } or null);
static class Store { public static List<Pot> Pots = []; }
`;
    const { files } = await fixed(addHue(kiln({ [PROGRAM]: program })));
    expect(newLines(program, files[PROGRAM]!)).toEqual([
      'IPotV1Service pots = new PotV1Service();',
      'foreach (PotV1 pot in new[] { pots.RetrievePot() })',
      'Console.WriteLine(pot is PotV1 { Size: > 0 } or null);',
    ]);
  });

  it.each(['Console.Write(new Pot());', 'class Program { static void Main() => Console.Write(new Pot()); }'])(
    'where it only creates the model, as in %s',
    async (program) => {
      const repo = kiln({ 'Kiln/Kiln.csproj': CONSOLE, [PROGRAM]: USINGS + program });
      const { files } = await fixed(edit(repo, POT, 'int Size', 'long Size'));
      expect(files[PROGRAM]).toContain(program.replace('Pot()', 'PotV1()'));
    },
  );

  it('with its inherited members, and those of a using static', async () => {
    const path = 'Kiln/Services/Pots/GlazeService.cs';
    const repo = kiln({
      ...modern(
        path,
        'public class GlazeService\n{\n    public int Coats = 1;\n    public static int Shine() => 1;\n}',
      ),
      ...host('', 'Console.Write(Shine());', 'using static Kiln.Services.Pots.GlazeService;\n'),
    });
    repo.write(
      modern(
        'Kiln/Services/Pots/MattService.cs',
        'public class MattService : GlazeService { int Twice => Coats * 2; }',
      ),
    );
    const { files } = await fixed(edit(repo, path, '=> 1', '=> 2'));
    expect(files[PROGRAM]).toContain('Console.Write(Kiln.Services.Pots.GlazeServiceV1.Shine());');
    expect(files['Kiln/Services/Pots/MattService.cs']).toContain(': GlazeServiceV1 { int Twice => Coats * 2; }');
  });

  it('and so are its tests', async () => {
    const test =
      'public class JobTests\n{\n    [Fact]\n    public void Runs(IPotService fake) => new Kiln.Jobs.Job(fake);\n}';
    const repo = kiln({
      ...modern('Kiln/Jobs/Job.cs', 'public class Job(IPotService pots) : BackgroundService { }'),
      'Kiln.Tests/Kiln.Tests.csproj': project('', '<ProjectReference Include="../Kiln/Kiln.csproj" />'),
      ...modern('Kiln.Tests/JobTests.cs', test),
    });
    expect((await fixed(resize(repo))).files['Kiln.Tests/JobTests.cs']).toContain('Runs(IPotServiceV1 fake)');
  });

  it("but a request's handler gets a request of its own", async () => {
    const repo = kiln({
      ...modern(
        'Kiln/Features/GetPot.cs',
        'public record GetPot : IRequest<Pot>;\n\npublic class GetPotHandler(IPotService pots) : IRequestHandler<GetPot, Pot> { }',
      ),
      ...host(REGISTER, 'app.MapGet("api/pots", (ISender sender) => sender.Send(new Kiln.Features.GetPot()));'),
    });
    const { files } = await fixed(resize(repo));
    expect(files['Kiln/Features/GetPotHandlerV1.cs']).toContain(
      '(IPotServiceV1 pots) : IRequestHandler<GetPotV1, Pot>',
    );
    expect(files[PROGRAM]).toContain('"api/V0.1/pots", (ISender sender) => sender.Send(new Kiln.Features.GetPotV1())');
  });
});

describe('an unfinished repair', () => {
  it.each([
    ['nothing calls the service', host(REGISTER), /does not run until something calls `PotServiceV1`/],
    [
      'only a page calls it',
      { ...host(REGISTER), 'Kiln/Pages/Home.razor': '@page "/"\n@inject IPotService Pots' },
      /`IPotService` is switched to `IPotServiceV1`.*\n.*Home\.razor:2/,
    ],
    [
      'a hub calls it',
      modern('Kiln/Hubs/PotHub.cs', 'public class PotHub(IPotService pots) : Hub { }'),
      /does not run until `PotHub`/,
    ],
  ])('says so when %s', async (_, files, message) => {
    const { finished, text } = await plan(resize(kiln(files)));
    expect(finished).toBe(false);
    expect(text).toMatch(message);
    expect(text).not.toContain('Versioning passes');
  });

  it('names the view of a controller that was switched to the next model', async () => {
    const code =
      'public class HomeController(IPotService pots) : Controller { public object Index() => View(pots.RetrievePot()); }';
    const repo = kiln({
      ...modern('Kiln/Controllers/HomeController.cs', code),
      'Kiln/Views/Home/Index.cshtml': '@model Pot',
    });
    const { left } = await plan(addHue(repo));
    expect(left).toMatchObject([
      { blocks: 'running', path: 'Kiln/Views/Home/Index.cshtml', message: expect.stringContaining('`PotV1`') },
    ]);
  });

  it('names the page that no longer compiles', async () => {
    const { left } = await plan(addHue(kiln()).write({ 'Kiln/Pages/Home.cshtml': '\n@Model.Hue' }));
    expect(left).toMatchObject([{ blocks: 'compiling', path: 'Kiln/Pages/Home.cshtml', line: 2 }]);
  });

  it('names the C# that does not fit a next version that was written by hand', async () => {
    const next = (method: string) =>
      kiln().merged('DATA: V1', {
        ...modern('Kiln/Models/Pots/V1/PotV1.cs', 'public class PotV1\n{\n    public int Size { get; set; }\n}'),
        ...modern(
          'Kiln/Services/Pots/V1/IPotV1Service.cs',
          `public interface IPotV1Service { Models.Pots.V1.PotV1 ${method}(); }`,
        ),
        ...modern('Kiln/Services/Pots/V1/PotV1Service.cs', 'public class PotV1Service : IPotV1Service { }'),
      });
    const widen = (method: string) => plan(edit(next(method), POT, 'int Size', 'long Size'));
    expect((await widen('RetrievePotV1')).files[PROGRAM]).toContain('pots.RetrievePotV1()');
    const { text, finished } = await widen('Fetch');
    expect(finished).toBe(false);
    expect(text).toMatch(/This does not compile until its use of `RetrievePot`.*\n.*Program\.cs:\d/);
  });
});
