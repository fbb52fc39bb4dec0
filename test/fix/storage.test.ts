import { describe, expect, it } from 'vitest';
import { speller } from '../../src/fix/versions/spelling.js';
import { addHue, kiln, modern, newLines, POT } from './kiln.js';
import { edit, fixed } from './support.js';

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
      { kind: 'storage', path: CONTEXT, snippet: 'dotnet ef migrations add AddPotV1 --project Kiln' },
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
    repo.write({ [migration]: 'class AddHue { void Up() => builder.AddColumn(name: "Hue", table: "Pots"); }' });
    const { files, left } = await fixed(repo);
    expect(files['Kiln/Models/Pots/V1/PotV1.cs']).toContain('[Table("PotV1s")]');
    expect(newLines(released, files[CONTEXT]!)).toEqual([
      DB_SET,
      'builder.Entity<PotV1>().Property(p => p.Hue).HasMaxLength(9);',
    ]);
    expect(files[CONTEXT]).toContain(size);
    expect(left[0]).toMatchObject({ path: migration, message: expect.stringContaining('no longer applies') });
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

  it('brings the models that it is stored together with, but not those that only point at it', async () => {
    const entity = (name: string, member: string) => ({
      ...modern(`Kiln/Models/Pots/${name}.cs`, `public class ${name} { ${member} }`),
    });
    const repo = kiln({
      ...entity('Shelf', 'public List<Pot> Pots { get; set; }'),
      ...entity('Receipt', 'public Pot Pot { get; set; }'),
    });
    edit(repo, POT, 'public int', 'public Shelf Shelf;\n    public int').commit({}).tag('v2.0.0.0');
    const { written } = await fixed(addHue(repo));
    expect(Object.keys(written).filter((path) => path.includes('Models/Pots/V1'))).toEqual([
      'Kiln/Models/Pots/V1/PotV1.cs',
      'Kiln/Models/Pots/V1/ShelfV1.cs',
    ]);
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
