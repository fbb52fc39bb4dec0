import { describe, expect, it } from 'vitest';
import { addHue, CONSOLE, host, kiln, modern, POT_SERVICE, PROGRAM, REGISTER, resize, USINGS } from './kiln.js';
import { edit, fixed, plan } from './support.js';

const JOB = 'Kiln/Jobs/Job.cs';
const JOB_V1 = 'Kiln/Jobs/JobV1.cs';
const CONTEXT = modern(
  'Kiln/Data/KilnContext.cs',
  'public class KilnContext : DbContext\n{\n    public DbSet<Pot> Pots { get; set; }\n}',
);
const ROUTE = 'app.MapGet("api/pots", (IPotService pots) => pots.RetrievePot());';
const WORKER =
  'public class Job(IPotService pots) : BackgroundService\n{\n    int Run() => pots.RetrievePot().Size;\n}';

function withJob(code: string, more: Record<string, string> = CONTEXT) {
  const services = `${REGISTER}\nbuilder.Services.AddHostedService<Kiln.Jobs.Job>();`;
  return kiln({
    ...host(code.includes('BackgroundService') ? services : REGISTER, ROUTE),
    ...modern(JOB, code),
    ...more,
  });
}

function functionWith(name: string, trigger: string) {
  return `public class Job(IPotService pots)\n{\n    [Function(${name})]\n    public int Run([${trigger}] object input) => pots.RetrievePot().Size;\n}`;
}

describe('a worker on stored rows goes on serving them, and gets a sibling', () => {
  it.each([
    ['a service', WORKER, 'IPotV1Service pots'],
    [
      'the context',
      'public class Job(Data.KilnContext db) : BackgroundService\n{\n    int Run() => db.Pots.Count();\n}',
      'db.PotV1s.Count()',
    ],
    [
      'a class of its own',
      'public class Job(Sweep sweep) : BackgroundService\n{\n    int Run() => sweep.Once();\n}\n\npublic class Sweep(IPotService pots)\n{\n    public int Once() => pots.RetrievePot().Size;\n}',
      'SweepV1 sweep',
    ],
  ])('when it reads them through %s', async (_, code, expected) => {
    const { files, written, left } = await fixed(addHue(withJob(code)));
    expect(written[JOB]).toBeUndefined();
    expect(files[JOB_V1]).toContain(expected);
    expect(files[PROGRAM]!.match(/(?<=AddHostedService<Kiln.Jobs.)\w+/g)).toEqual(['Job', 'JobV1']);
    expect(left).toContainEqual(expect.objectContaining({ path: JOB, message: expect.stringContaining('done twice') }));
  });

  it.each([
    'AddSingleton<IHostedService, Kiln.Jobs.Job>()',
    'AddSingleton<IHostedService>(p => new Kiln.Jobs.Job(p.GetService<IPotService>()))',
    'AddHostedService(p => new Kiln.Jobs.Job(p.GetService<IPotService>()))',
  ])('and both are started by %s', async (call) => {
    const { files } = await fixed(
      addHue(withJob(WORKER, { ...CONTEXT, ...host(`${REGISTER}\nbuilder.Services.${call};`, ROUTE) })),
    );
    expect(files[PROGRAM]).toContain(call);
    expect(files[PROGRAM]).toContain(call.replace(/Job\b/, 'JobV1').replace('IPotS', 'IPotV1S'));
  });

  it("which takes the change's edit", async () => {
    const repo = withJob(WORKER);
    const released = repo.read(JOB);
    const { files } = await fixed(edit(addHue(repo), JOB, '.Size', '.Hue.Length'));
    expect(files[JOB]).toBe(released);
    expect(files[JOB_V1]).toContain('.Hue.Length');
  });

  it.each([
    ['"Sweep"', 'TimerTrigger("0 0 * * * *")', ['[Function("SweepV1")]']],
    ['nameof(Job)', 'TimerTrigger("0 0 * * * *")', ['[Function(nameof(JobV1))]']],
    [
      'nameof(Run)',
      'HttpTrigger("get", Route = "pots/{id}")',
      ['[Function(nameof(Run) + "V1")]', 'Route = "V1/pots/{id}"'],
    ],
  ])('as does the function %s, under another name', async (name, trigger, expected) => {
    const { files, written } = await fixed(addHue(withJob(functionWith(name, trigger))));
    expect(written[JOB]).toBeUndefined();
    for (const text of expected) expect(files[JOB_V1]).toContain(text);
  });
});

describe('no sibling is written', () => {
  it.each([
    ['for a behaviour version, which shares the rows', () => resize(withJob(WORKER)), 'IPotServiceV1'],
    ['for a model that is not stored', () => addHue(withJob(WORKER, {})), 'IPotV1Service'],
  ])('%s', async (_, repo, service) => {
    const { files } = await fixed(repo());
    expect(files[JOB]).toContain(`Job(${service} pots)`);
    expect(files[JOB_V1]).toBeUndefined();
  });

  it("for a queue's consumer, which stays as released", async () => {
    const { finished, written, left } = await plan(addHue(withJob(functionWith('"Sweep"', 'QueueTrigger("pots")'))));
    expect(finished).toBe(false);
    expect(Object.keys(written).filter((path) => path.includes('Job'))).toEqual([]);
    expect(left).toContainEqual(
      expect.objectContaining({ path: JOB, blocks: 'running', message: expect.stringContaining('`PotV1`') }),
    );
  });

  it('for a program, so its repair is not finished', async () => {
    const repo = kiln({
      ...CONTEXT,
      'Kiln/Kiln.csproj': CONSOLE,
      [PROGRAM]: `${USINGS}Console.Write(new PotService().RetrievePot());`,
    });
    const { finished, text } = await plan(addHue(repo));
    expect(finished).toBe(false);
    expect(text).toMatch(/no longer works on the rows of `Pot`.*\n.*Program\.cs/);
  });
});

it('switches a function behind a client that an edited test uses too', async () => {
  const test =
    'public class ReadTests\n{\n    [Fact]\n    public void Reads(Kiln.Clients.IReadClient client) => Use(new Pot(), client.Read());\n}';
  const repo = kiln({
    ...host(
      `${REGISTER}\nbuilder.Services.AddScoped<IReadService, ReadService>();`,
      ROUTE,
      'using Kiln.Services.Reads;\n',
    ),
    ...modern('Kiln/Clients/IReadClient.cs', 'public interface IReadClient { int Read(); }'),
    ...modern(
      'Kiln/Clients/ReadClient.cs',
      'public class ReadClient(IReadService reads) : IReadClient { public int Read() => reads.Read(); }',
      `${USINGS}using Kiln.Services.Reads;\n`,
    ),
    ...modern('Kiln/Services/Reads/IReadService.cs', 'public interface IReadService { int Read(); }'),
    ...modern(
      'Kiln/Services/Reads/ReadService.cs',
      'public class ReadService(IPotService pots) : IReadService { public int Read() => pots.RetrievePot().Size; }',
    ),
    ...modern(
      JOB,
      'public class Job(Clients.IReadClient client) { [Function("Job")] public int Run() => client.Read(); }',
    ),
    'Kiln.Tests/Kiln.Tests.csproj':
      '<Project Sdk="Microsoft.NET.Sdk"><ItemGroup><ProjectReference Include="../Kiln/Kiln.csproj" /></ItemGroup></Project>',
    ...modern('Kiln.Tests/ReadTests.cs', test.replace('Use(', 'Use(new PotService(), ')),
  });
  edit(addHue(repo), 'Kiln.Tests/ReadTests.cs', 'new Pot()', 'new Pot { Hue = "teal" }');
  const { files } = await fixed(edit(repo, POT_SERVICE, '111', '222'));
  expect(files[JOB]).toContain('IReadClientV1 client');
});
