import { describe, expect, it } from 'vitest';
import { check, errorsOf } from '../support/review.js';
import { REMOVABLE } from './retirements.js';
import { onDisk, runIn } from './support.js';
import {
  BROKER,
  CONTROLLER,
  deprecate,
  deprecated,
  LINK,
  MINIMAL,
  MODEL,
  otters,
  program,
  PROGRAM,
  project,
  PROJECT,
  REGISTER,
  retire,
  SERVICE,
  SUNSET,
  USINGS,
  versioned,
  zoo,
} from './zoo.js';

const V0_NAME = /\b(?:I?OtterService|Otter|NullOtterException|SelectOtter|CountOtters)\b/;
const TESTS = {
  'Zoo.Tests/Zoo.Tests.csproj': `<Project Sdk="Microsoft.NET.Sdk"><ItemGroup><PackageReference Include="xunit" /><ProjectReference Include="../${PROJECT}" /></ItemGroup></Project>`,
};

async function retired(files: Parameters<typeof zoo>[0], versions?: string[]) {
  const result = await retire(await deprecated(zoo(files), versions), versions);
  expect(result.finished, result.text).toBe(true);
  return result;
}

async function refused(files: Parameters<typeof zoo>[0]) {
  const { finished, written, text, left } = await retire(await deprecated(zoo(files)));
  expect({ finished, written }, text).toEqual({ finished: false, written: {} });
  return { text, paths: left.map(({ path }) => path) };
}

describe('refuses', () => {
  it('until the version is deprecated, that is released, and the sunset has passed', async () => {
    const repo = zoo();
    await expect(retire(repo)).rejects.toThrow('is not deprecated');
    repo.commit((await deprecate(repo)).written);
    await expect(retire(repo)).rejects.toThrow('no release has carried the deprecation');
    repo.tag('v2.1.0.0');
    await expect(retire(repo, undefined, '2026-12-31')).rejects.toThrow(`its sunset is on ${SUNSET}`);
    expect((await retire(repo)).finished).toBe(true);
  });

  it('before a sunset that was put off since the release', async () => {
    const repo = await deprecated(zoo());
    repo.commit({ [CONTROLLER]: repo.read(CONTROLLER).replace('Fri, 01 Jan 2027', 'Mon, 01 Feb 2027') });
    await expect(retire(repo)).rejects.toThrow('2027-02-01');
  });

  it('before the sunset of a version without endpoints', async () => {
    const repo = await deprecated(zoo({ ...MINIMAL, ...program() }));
    await expect(retire(repo, undefined, '2026-12-31')).rejects.toThrow(SUNSET);
  });

  it.each([
    [
      'a service',
      'Zoo/Services/Foundations/Keepers/KeeperService.cs',
      'public class KeeperService(IOtterService otters) { public int Feed() => otters.Retrieve(1).Id; }',
    ],
    [
      'a model',
      'Zoo/Models/Foundations/Pools/Pool.cs',
      'public class Pool { public List<Otter> Otters { get; set; } }',
    ],
    ['a worker', 'Zoo/OtterWorker.cs', 'class OtterWorker(IOtterService otters) : BackgroundService { }'],
    ['a class of data', 'Zoo/Ticket.cs', 'public class Ticket { public Otter Otter { get; set; } }'],
    ["a message's handler", 'Zoo/Inbox.cs', 'public class Inbox { public void Handle(Otter otter) { } }'],
    [
      "a caller of the broker's member",
      'Zoo/Report.cs',
      'class Report { object Run(Zoo.Brokers.IStorageBroker broker) => broker.SelectOtter(1); }',
    ],
    [
      'a test of something else',
      'Zoo.Tests/PoolTests.cs',
      'public class PoolTests { [Fact] public void Fills() { _ = new Otter(); } }',
    ],
    [
      'a test of both versions',
      'Zoo.Tests/OtterTests.cs',
      'public class OtterTests { [Fact] public void Maps() { _ = new OtterV1 { Id = new Otter().Id }; } }',
    ],
    ['a migration', 'Zoo/Migrations/1_Seed.cs', 'class Seed { object Up() => new Otter(); }'],
  ])('while %s needs it, and names that', async (_, path, code) => {
    expect((await refused({ ...TESTS, [path]: `${USINGS}${code}\n` })).paths).toEqual([path]);
  });

  it('and does not advise to edit a released model', async () => {
    const pool = `${USINGS}public class Pool { public Otter Otter { get; set; } }`;
    expect((await refused({ 'Zoo/Models/Foundations/Pools/Pool.cs': pool })).text).toContain('give it a next version');
  });

  it('while a page needs it, but not for the same word in a text', async () => {
    const page = 'Zoo/Pages/Otters.razor';
    expect((await refused({ [page]: '@using Zoo.Models.Foundations.Otters\n@code { Otter otter; }' })).paths).toEqual([
      page,
    ]);
    await retired({ [page]: '<h1>Otter</h1>' });
  });

  it.each([
    'AddHttpClient<OtterService>().Services.AddSingleton<StorageBroker>()',
    'AddHttpClient<OtterService>().Services.AddCors()',
    'AddHealthChecks().AddCheck<OtterService>("otters")',
  ])('%s, which also sets up something that stays', async (calls) => {
    expect((await refused(program(`${REGISTER}\nbuilder.Services.${calls};`))).paths).toEqual([PROGRAM]);
  });

  it('versions that use each other, unless they are retired together', async () => {
    const pool = (v: string, member: string) => ({
      [`Zoo/Models/Foundations/Pools/${v && `${v}/`}Pool${v}.cs`]: `${USINGS}namespace Zoo.Models.Foundations.Pools${v && `.${v}`};\npublic class Pool${v} { ${member} }\n`,
    });
    const both = ['Otter@V0', 'Pool@V0'];
    const repo = await deprecated(zoo({ ...pool('', 'public Otter Otter { get; set; }'), ...pool('V1', '') }), both);
    expect((await retire(repo)).text).toContain('`retire Otter@V0 Pool@V0`');
    expect((await retire(repo, both)).written).toMatchObject({
      [MODEL]: null,
      'Zoo/Models/Foundations/Pools/Pool.cs': null,
    });
  });
});

describe('removes', () => {
  it.each(Object.entries(REMOVABLE))('all of V0 with %s, and nothing of V1', async (_, files) => {
    const result = await retired(files);
    expect(Object.values(result.files).filter((text) => V0_NAME.test(text))).toEqual([]);
    expect(result.files).toMatchObject(
      Object.fromEntries(Object.entries(otters(1)).filter(([path]) => !(path in files))),
    );
    expect(Object.values(result.files).join()).toContain('AddTransient<IOtterV1Service, OtterV1Service>()');
    expect(result.files[BROKER]).toBeDefined();
  });

  it('the policy of its API version', async () => {
    const { files } = await retired(versioned());
    expect(files[PROGRAM]).not.toContain('Sunset');
    expect(Object.keys(files).filter((path) => path.includes('Controller'))).toEqual([
      'Zoo/Controllers/V2/OttersController.cs',
    ]);
  });

  it('a behaviour version without its model, which goes with the last behaviour', async () => {
    const repo = await deprecated(zoo({ ...otters(0, 1) }));
    const first = await retire(repo);
    expect(first.finished, first.text).toBe(true);
    expect(Object.keys(first.written).sort()).toEqual([
      CONTROLLER,
      PROGRAM,
      SERVICE.replace('OtterS', 'IOtterS'),
      SERVICE,
    ]);
    const second = await retire(await deprecated(repo.commit(first.written), ['Otter@V0.1']), ['Otter@V0.1']);
    expect(second.finished, second.text).toBe(true);
    expect(Object.values(second.files).filter((text) => V0_NAME.test(text))).toEqual([]);
  });

  it('no exception that other code catches', async () => {
    const caught =
      'class Guard { bool Is(Exception e) => e is Zoo.Models.Foundations.Otters.Exceptions.NullOtterException; }';
    const { written } = await retired({ 'Zoo/Guard.cs': caught });
    expect(Object.keys(written).filter((path) => /Exception|Guard/.test(path))).toEqual([]);
  });

  it('its tests, their helpers and the members of fakes', async () => {
    const { files } = await retired({
      ...TESTS,
      'Zoo.Tests/OtterServiceTests.cs': `${USINGS}public class OtterServiceTests { OtterService service; public OtterServiceTests() { service = new OtterService(new Fake()); } [Fact] public void Works() { } }`,
      'Zoo.Tests/OtterApiTests.cs': `${USINGS}public class OtterApiTests\n{\n    static Otter Any() => new();\n    [Fact] public void Old() => Any();\n    [Fact] public void New() => _ = new OtterV1();\n}\n`,
      'Zoo.Tests/Fake.cs': `${USINGS}class Fake : Zoo.Brokers.IStorageBroker\n{\n    public Otter SelectOtter(int id) => null;\n    public int CountOtters() => 0;\n    public int CountOtterV1s() => 0;\n}\n`,
    });
    expect(files['Zoo.Tests/OtterServiceTests.cs']).toBeUndefined();
    expect(files['Zoo.Tests/OtterApiTests.cs']).toContain('{\n    [Fact] public void New() => _ = new OtterV1();\n}');
    expect(files['Zoo.Tests/Fake.cs']).toContain('{\n    public int CountOtterV1s() => 0;\n}');
  });

  it("a using, and not the file's header above it", async () => {
    const { files } = await retired({ 'Zoo/Gate.cs': `// Copyright\n${USINGS}\nclass Gate { }\n` });
    expect(files['Zoo/Gate.cs']).toMatch(/^\/\/ Copyright\nusing Zoo.Models.Foundations.Otters.V1;/);
  });

  it('its files from a project that lists them', async () => {
    const { files } = await retired({
      [PROJECT]: project('<ItemGroup><Compile Include="Models/Foundations/Otters/Otter.cs" /></ItemGroup>'),
    });
    expect(files[PROJECT]).not.toContain('Otter.cs');
  });
});

describe('a table', () => {
  const SNAPSHOT = 'Zoo/Migrations/ZooContextModelSnapshot.cs';
  const entity = (name: string, inside = '') =>
    `        modelBuilder.Entity("Zoo.Models.Foundations.Otters.${name}", b =>\n        {\n            b.HasKey("Id");${inside}\n        });\n`;
  const stored = (inside = '') => ({
    'Zoo/Brokers/ZooContext.cs': `${USINGS}
public class ZooContext : DbContext
{
    public DbSet<Otter> Otters { get; set; }
    public DbSet<OtterV1> OtterV1s { get; set; }

    protected override void OnModelCreating(ModelBuilder builder)
    {
        var otters = builder.Entity<Otter>();
        otters.HasKey(otter => otter.Id);
        builder.Entity<Otter>().ToTable("river_otters");
        builder.ApplyConfiguration(new OtterConfiguration());
    }
}

class OtterConfiguration : IEntityTypeConfiguration<Otter> { }
`,
    [SNAPSHOT]: `class ZooContextModelSnapshot : ModelSnapshot\n{\n    void BuildModel(ModelBuilder modelBuilder)\n    {\n${entity('Otter')}\n${entity('V1.OtterV1', inside)}    }\n}\n`,
  });

  it('is named, and leaves the snapshot so that no migration drops it', async () => {
    const { files, decisions } = await retired(stored());
    expect(decisions[0]?.message).toContain('The rows of `Otter` stay in the table `river_otters`');
    expect(files[SNAPSHOT]).toContain(`    {\n${entity('V1.OtterV1')}    }`);
    expect(files['Zoo/Brokers/ZooContext.cs']).not.toMatch(/otters|Otter\b|Configuration/);
  });

  it('that another refers to is left to a migration without its drop', async () => {
    const { finished, written, text } = await retire(
      await deprecated(zoo(stored(' b.HasOne("Zoo.Models.Foundations.Otters.Otter");'))),
    );
    expect(finished).toBe(false);
    expect(written[SNAPSHOT]).toBeUndefined();
    expect(text).toContain('delete each `Drop…` call');
  });
});

it('both commands run from the command line, with a dry run and JSON', async () => {
  const repo = zoo().toGit();
  const command = (today: string, ...args: string[]) => runIn(repo, [...args, '--today', today]);
  const before = ['2026-06-01', 'deprecate', 'Otter@V0'] as const;
  expect(await command(...before)).toMatchObject({ status: 2, stderr: expect.stringContaining('--link URL') });
  expect(await command(...before, '--link', LINK, '--sunset', 'soon')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('is not a date'),
  });
  expect(await command(SUNSET, 'retire')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('retire Student@V0'),
  });
  expect((await command(...before, '--link', LINK, '--sunset', SUNSET)).status).toBe(0);
  repo.commit({}).git('tag', 'v2.1.0.0');

  const files = onDisk(repo);
  const dry = JSON.parse((await command(SUNSET, 'retire', 'otter@v0', '--dry-run', '--format', 'json')).stdout);
  expect(dry).toMatchObject({ conclusion: 'success', dryRun: true });
  expect(dry.files).toContainEqual({ path: MODEL, status: 'removed' });
  expect(onDisk(repo)).toEqual(files);
  expect((await command(SUNSET, 'retire', 'Otter@V0')).status).toBe(0);
  expect(onDisk(repo)[MODEL]).toBeUndefined();
  expect(errorsOf(await check(repo, { today: SUNSET }))).toEqual([]);
});
