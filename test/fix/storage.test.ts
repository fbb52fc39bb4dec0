import { describe, expect, it } from 'vitest';
import { speller } from '../../src/layout/spelling.js';
import { addHue, kiln, modern, newLines, POT, resize } from './kiln.js';
import { edit, fixed, plan } from './support.js';

const CONTEXT = 'Kiln/Data/KilnContext.cs';

function context(mapping: string, more = '') {
  const onCreating = `protected override void OnModelCreating(ModelBuilder builder)\n    {\n        ${mapping}\n    }`;
  return modern(
    CONTEXT,
    `public class KilnContext(DbContextOptions options) : DbContext(options)\n{\n    public DbSet<Pot> Pots => Set<Pot>();\n\n    ${onCreating}\n${more}}`,
  );
}

describe("a stored model's next version", () => {
  const DB_SET = 'public DbSet<PotV1> PotV1s => Set<PotV1>();';

  it.each([
    [
      'statements',
      'builder.Entity<Pot>().ToTable("Pots", "kiln");',
      '',
      ['builder.Entity<PotV1>().ToTable("PotV1s", "kiln");'],
    ],
    [
      'a lambda',
      'builder.Entity<Pot>(e => { e.ToTable("pots"); e.HasIndex(p => p.Size).HasDatabaseName("IX_Size"); });',
      '',
      ['builder.Entity<PotV1>(e => { e.ToTable("pots_v1"); e.HasIndex(p => p.Size).HasDatabaseName("IX_SizeV1"); });'],
    ],
    [
      'a local',
      'var pot = builder.Entity<Pot>();\n        pot.ToTable(Tables.Pots);',
      '',
      ['var potV1 = builder.Entity<PotV1>();', 'potV1.ToTable(Tables.Pots + "V1");'],
    ],
    [
      'a method that takes its builder',
      'Configure(builder.Entity<Pot>());',
      '    void Configure(EntityTypeBuilder<Pot> e) => e.ToTable(nameof(Pot));\n',
      [
        'Configure(builder.Entity<PotV1>());',
        'void Configure(EntityTypeBuilder<PotV1> e) => e.ToTable(nameof(PotV1));',
      ],
    ],
    [
      'a method of its own',
      'MapPots(builder);',
      '    void MapPots(ModelBuilder b) => b.Entity<Pot>().ToTable("Pots");\n',
      ['MapPotV1s(builder);', 'void MapPotV1s(ModelBuilder b) => b.Entity<PotV1>().ToTable("PotV1s");'],
    ],
  ])('is mapped to its own table by %s', async (_, mapping, more, expected) => {
    const repo = kiln(context(mapping, more));
    const released = repo.read(CONTEXT);
    const { files, left } = await fixed(addHue(repo));
    expect(newLines(released, files[CONTEXT]!)).toEqual([DB_SET, ...expected]);
    expect(newLines(files[CONTEXT]!, released)).toEqual([]);
    expect(left).toMatchObject([
      {
        kind: 'storage',
        path: CONTEXT,
        snippet: 'dotnet ef migrations add AddPotV1 --context KilnContext --project Kiln',
        blocks: undefined,
      },
    ]);
  });

  it.each(['builder.ApplyConfiguration(new PotConfiguration());', 'builder.ApplyConfigurationsFromAssembly(null);'])(
    'gets a configuration class for %s',
    async (mapping) => {
      const path = 'Kiln/Data/PotConfiguration.cs';
      const code =
        'class PotConfiguration : IEntityTypeConfiguration<Pot>\n{\n    public void Configure(EntityTypeBuilder<Pot> e) => e.ToTable("Pots");\n}';
      const repo = kiln({ ...context(mapping), ...modern(path, code) });
      const { files } = await fixed(edit(addHue(repo), path, '"Pots")', '"Pots").Property(p => p.Hue)'));
      expect(files[path]).toContain(code);
      expect(files['Kiln/Data/V1/PotV1Configuration.cs']).toContain(
        '<PotV1> e) => e.ToTable("PotV1s").Property(p => p.Hue);',
      );
      expect(files[CONTEXT]!.includes('new PotV1Configuration()')).toBe(mapping.includes('new'));
    },
  );

  it("takes the change's mapping and its [Table], and names the migration that no longer applies", async () => {
    const size = 'builder.Entity<Pot>().Property(p => p.Size).IsRequired();';
    const repo = kiln(context(size));
    edit(repo, POT, 'public class', '[Table("Pots")]\npublic class').commit({}).tag('v2.0.0.0');
    const released = repo.read(CONTEXT);
    edit(addHue(repo), CONTEXT, size, 'builder.Entity<Pot>().Property(p => p.Hue).HasMaxLength(9);');
    const migration = 'Kiln/Migrations/20260101_AddHue.cs';
    const [earlier, later] = ['Kiln/Migrations/20250101_AddLid.cs', 'Kiln/Migrations/20270101_AddFoot.cs'];
    repo.write({
      [earlier]: 'class AddLid { void Up() => builder.AddForeignKey(table: "Lids", principalTable: "Pots"); }',
      [migration]: 'class AddHue { void Up() => builder.AddColumn(name: "Hue", table: "Pots"); }',
      [later]: 'class AddFoot { void Up() => builder.CreateTable(name: "Feet"); }',
    });
    const { files, left, finished } = await plan(repo);
    expect(finished).toBe(false);
    expect(files['Kiln/Models/Pots/V1/PotV1.cs']).toContain('[Table("PotV1s")]');
    expect(newLines(released, files[CONTEXT]!)).toEqual([
      DB_SET,
      'builder.Entity<PotV1>().Property(p => p.Hue).HasMaxLength(9);',
    ]);
    expect(files[CONTEXT]).toContain(size);
    expect(left).toMatchObject([
      { path: later, snippet: 'dotnet ef migrations remove --context KilnContext --project Kiln' },
      { path: migration, blocks: 'running', message: expect.stringContaining('no longer applies') },
      { blocks: 'running', snippet: expect.stringContaining('migrations add') },
    ]);
  });

  it('gets a repository of its own, and is told of its SQL', async () => {
    const repo = kiln({
      ...modern(
        'Kiln/Data/IPotRepository.cs',
        'public interface IPotRepository : IRepository<Pot> { int Count(); }\npublic interface IRepository<T> { T Find(); }',
      ),
      ...modern(
        'Kiln/Data/PotRepository.cs',
        'public class PotRepository : IPotRepository\n{\n    public Pot Find() => null;\n    public int Count() => Sql("SELECT COUNT(*) FROM dbo.Pots");\n}',
      ),
    });
    edit(repo, 'Kiln/Services/Pots/PotService.cs', 'class PotService', 'class PotService(Data.IPotRepository store)');
    edit(
      repo,
      'Kiln/Program.cs',
      'var app',
      'builder.Services.AddScoped<Kiln.Data.IPotRepository, Kiln.Data.PotRepository>();\nvar app',
    );
    const { files, left } = await fixed(addHue(repo.commit({}).tag('v2.0.0.0')));
    expect(files['Kiln/Program.cs']).toContain('<Kiln.Data.V1.IPotV1Repository, Kiln.Data.V1.PotV1Repository>');
    expect(left).toMatchObject([{ kind: 'storage', path: 'Kiln/Data/PotRepository.cs', line: 9 }]);
  });

  it('needs another migration after a second edit, and copies no rows again', async () => {
    const repo = addHue(kiln(context('')));
    await fixed(repo);
    repo.write({ 'Kiln/Migrations/20260101_UpdatePotV1.cs': 'class UpdatePotV1 { }' });
    const { left, decisions } = await plan(edit(repo, POT, 'int Size', 'long Size'));
    expect(left).toMatchObject([{ blocks: 'running', snippet: expect.stringContaining('add UpdatePotV1_2 ') }]);
    expect(decisions).toEqual([]);
  });

  it('gets an OData entity set of another name', async () => {
    const edm = 'class Edm { void Build(ODataConventionModelBuilder b) { b.EntitySet<Pot>("Pots"); } }';
    const { files } = await fixed(addHue(kiln(modern('Kiln/Edm.cs', edm))));
    expect(files['Kiln/Edm.cs']).toContain('b.EntitySet<Pot>("Pots"); b.EntitySet<PotV1>("PotV1s");');
  });

  it('gets a second set in a context whose sets are required', async () => {
    const code = 'public class KilnContext : DbContext\n{\n    public required DbSet<Pot> Pots { get; set; }\n}';
    const { files } = await fixed(addHue(kiln(modern(CONTEXT, code))));
    expect(newLines(code, files[CONTEXT]!)).toContain('public required DbSet<PotV1> PotV1s { get; set; }');
  });
});

describe('the SQL that copies the rows', () => {
  const sqlOf = async (repo: ReturnType<typeof kiln>) =>
    (await fixed(repo)).decisions.map(({ snippet }) => snippet?.split('\n'));
  const withProperties = (repo: ReturnType<typeof kiln>, ...properties: string[]) =>
    edit(repo, POT, 'public int Size', [...properties, 'public int Size'].join('\n    '));
  const released = (repo: ReturnType<typeof kiln>) => repo.commit({}).tag('v2.0.0.0');

  it('has the tables and columns of the mapping, and no others', async () => {
    const mapping = `builder.Entity<Pot>(e => {
            e.ToTable("pots", "kiln");
            e.Property(p => p.Size).HasColumnName("size_cm");
            e.Ignore(p => p.Note);
        });`;
    const repo = withProperties(
      kiln({ ...context(mapping), ...modern('Kiln/Models/Pots/Foot.cs', 'public class Foot { }') }),
      '[Column("made_on")] public DateOnly Made { get; set; }',
      '[NotMapped] public int Cache { get; set; }',
      '[Timestamp] public byte[] Stamp { get; set; }',
      'public string Note { get; set; }',
      'public int Twice => Size * 2;',
      'public Foot Foot { get; set; }',
    );
    expect(
      await sqlOf(
        withProperties(released(repo), 'public bool Glazed { get; set; }', 'public int? Coats { get; set; }'),
      ),
    ).toEqual([
      [
        '-- Choose a value for: Glazed and Coats.',
        '-- Add the columns of: Foot.',
        'INSERT INTO "kiln"."pots_v1" ("made_on", "Glazed", "size_cm")',
        `SELECT "made_on", '0', "size_cm" FROM "kiln"."pots";`,
      ],
    ]);
  });

  it('says what is retyped and what is left behind', async () => {
    const repo = released(withProperties(kiln(context('')), 'public int Old { get; set; }'));
    edit(edit(repo, POT, 'public int Old { get; set; }', ''), POT, 'int Size', 'long Size');
    expect((await sqlOf(repo))[0]?.slice(0, 2)).toEqual(['-- Convert to its new type: Size.', '-- Not copied: Old.']);
  });

  it.each([
    ['UseSqlServer', 'SET IDENTITY_INSERT "PotV1s" OFF;'],
    ['UseNpgsql', `SELECT setval(pg_get_serial_sequence('"PotV1s"', 'Id'), MAX("Id")) FROM "PotV1s";`],
    ['UseMySql', "SELECT `Id`, '', `Size` FROM `Pots`;"],
  ])('keeps the keys under %s', async (provider, last) => {
    const repo = kiln(context('', `    void Connect(DbContextOptionsBuilder b) => b.${provider}("");\n`));
    const [sql] = await sqlOf(addHue(released(withProperties(repo, 'public int Id { get; set; }'))));
    expect(sql?.at(-1)).toBe(last);
  });
});

describe('a context is never copied', () => {
  it.each([
    [
      'its base class takes the model',
      'KilnContext : IdentityDbContext<Pot, Role, Guid>',
      addHue,
      /base class of `KilnContext` takes `Pot`/,
    ],
    [
      'it is given the service',
      'KilnContext(IPotService pots) : DbContext',
      resize,
      /`KilnContext` uses `IPotService`, and a copy/,
    ],
  ])('so nothing is written when %s', async (_, header, change, message) => {
    const repo = kiln({
      ...modern(CONTEXT, `public class ${header} { }`),
      ...modern('Kiln/Services/Logs/LogService.cs', 'public class LogService(Data.KilnContext db) { }'),
    });
    const { written, finished, left } = await plan(change(repo));
    expect({ written, finished }).toEqual({ written: {}, finished: false });
    expect(left).toMatchObject([{ path: CONTEXT, message: expect.stringMatching(message) }]);
  });
});

it.each([
  ['Box', 'SelectAllBoxes', 'SelectAllBoxV1s'],
  ['Address', 'addressesOfAddress', 'addressV1sOfAddressV1'],
  ['Category', 'CountCategories', 'CountCategoryV1s'],
  ['Day', 'Days', 'DayV1s'],
  ['Box', 'Boxer', 'Boxer'],
  ['AddressV0', 'IAddressesV0Client', 'IAddressV1sClient'],
])('spells the plural of %s in %s as %s', (name, identifier, expected) => {
  expect(speller(new Map([[name, `${name.replace('V0', '')}V1`]]), [])(identifier)).toBe(expected);
});
