import { describe, expect, it } from 'vitest';
import { addHue, host, kiln, modern, newLines, POT, POT_SERVICE, REGISTER } from './kiln.js';
import { edit, fixed, plan } from './support.js';

const CONTEXT = 'Kiln/Data/KilnContext.cs';
const POT_V1 = 'Kiln/Models/Pots/V1/PotV1.cs';
const LID = 'Kiln/Models/Pots/Lid.cs';
const LIDS = 'public List<Lid> Lids { get; set; }';
const LID_SERVICE = modern(
  'Kiln/Services/Lids/LidService.cs',
  'public class LidService { public Lid Find() => new(); }',
);

function lid(pot = 'public Pot Pot { get; set; }') {
  return modern(
    LID,
    `public class Lid\n{\n    public int Id { get; set; }\n    public int PotId { get; set; }\n    ${pot}\n}`,
  );
}

function context(mapping: string) {
  const sets = 'public DbSet<Pot> Pots { get; set; }\n    public DbSet<Lid> Lids { get; set; }';
  const onCreating = `protected override void OnModelCreating(ModelBuilder b)\n    {\n        ${mapping}\n    }`;
  return modern(CONTEXT, `public class KilnContext : DbContext\n{\n    ${sets}\n\n    ${onCreating}\n}`);
}

/** A pot has lids, and each lid has the key of its pot. Both have a service and a route. */
function potsWithLids(mapping = '', lids = LIDS, more: Record<string, string> = LID_SERVICE) {
  const routes = 'app.MapGet("api/pots", (IPotService pots) => pots.RetrievePot());';
  const lidRoute =
    more === LID_SERVICE ? '\napp.MapGet("api/lids", () => new Kiln.Services.Lids.LidService().Find());' : '';
  return kiln({
    ...modern(POT, `public class Pot\n{\n    public int Size { get; set; }\n    ${lids}\n}`, ''),
    ...lid(),
    ...context(mapping),
    ...host(REGISTER, routes + lidRoute),
    ...more,
  });
}

function modelsIn({ copies }: Awaited<ReturnType<typeof plan>>) {
  return copies.flatMap(({ kind, name }) => (kind === 'model' ? [name] : []));
}

describe('the models that refer to a changed one keep their keys to the released table', () => {
  it.each([
    ['by convention', '', []],
    [
      'from their own side',
      'b.Entity<Lid>().HasOne(l => l.Pot).WithMany(p => p.Lids).HasForeignKey(l => l.PotId);',
      [],
    ],
    [
      'from its side',
      'b.Entity<Pot>().HasMany(p => p.Lids).WithOne(l => l.Pot).HasForeignKey(l => l.PotId);',
      ['b.Entity<PotV1>().Ignore(p => p.Lids);'],
    ],
    [
      'in a lambda',
      'b.Entity<Pot>(e => e.HasMany(p => p.Lids).WithOne(l => l.Pot));',
      ['b.Entity<PotV1>(e => e.Ignore(p => p.Lids));'],
    ],
    ['without a navigation', 'b.Entity<Pot>().HasMany<Lid>().WithOne().HasForeignKey(l => l.PotId);', []],
    ['without one, in a lambda', 'b.Entity<Pot>(e => e.HasMany<Lid>().WithOne());', ['b.Entity<PotV1>(e => { });']],
  ])('when that is mapped %s', async (_, mapping, copied) => {
    const repo = potsWithLids(mapping);
    const released = repo.read(CONTEXT);
    const result = await fixed(addHue(repo));
    expect(modelsIn(result)).toEqual(['PotV1']);
    expect(result.written[LID]).toBeUndefined();
    expect(newLines(released, result.files[CONTEXT]!)).toEqual(['public DbSet<PotV1> PotV1s { get; set; }', ...copied]);
    expect(result.files[POT_V1]).toContain(`[NotMapped]\n    ${LIDS}`);
    expect(result.files[POT_V1]).toContain('using System.ComponentModel.DataAnnotations.Schema;');
    expect(result.decisions[0]?.message).toContain('`Lid` can refer only to rows of `Pots`');
  });

  it('one to one', async () => {
    const result = await fixed(addHue(potsWithLids('', 'public Lid? Lid { get; set; }')));
    expect(result.files[POT_V1]).toContain('[NotMapped]\n    public Lid? Lid');
  });

  it('or the repair is not finished, where a shared base class has the navigation', async () => {
    const repo = potsWithLids('', '').write(modern('Kiln/Models/Pots/Vessel.cs', `public class Vessel { ${LIDS} }`));
    edit(repo, POT, 'class Pot', 'class Pot : Vessel').commit({}).tag('v2.0.0.0');
    const { left } = await plan(addHue(repo));
    expect(left).toContainEqual(
      expect.objectContaining({
        blocks: 'running',
        snippet: 'modelBuilder.Entity<PotV1>().Ignore(model => model.Lids);',
      }),
    );
  });

  it('without a service of their own, if they are ignored', async () => {
    expect(modelsIn(await fixed(addHue(potsWithLids('', `[JsonIgnore] ${LIDS}`, {}))))).toEqual(['PotV1']);
  });

  it('though a test names the navigation', async () => {
    const test =
      'public class PotServiceTests { [Fact] void Fills() { new PotService(); new Filler<Lid>().Skip(l => l.Pot); } }';
    const repo = potsWithLids().write({
      'Kiln.Tests/Kiln.Tests.csproj':
        '<Project Sdk="Microsoft.NET.Sdk"><ItemGroup><ProjectReference Include="../Kiln/Kiln.csproj" /></ItemGroup></Project>',
      ...modern('Kiln.Tests/PotServiceTests.cs', test),
    });
    expect(modelsIn(await fixed(addHue(repo.commit({}).tag('v2.0.0.0'))))).toEqual(['PotV1']);
  });
});

describe('a model that refers to a changed one gets a next version', () => {
  it.each([
    ['with an inverse navigation', LIDS],
    ['without one', ''],
  ])('when new code sets its foreign key, %s', async (_, lids) => {
    const covering = (body: string) =>
      edit(potsWithLids('', lids), POT_SERVICE, '111 };', `111 };\n    public Lid Cover(Pot pot) => ${body};`)
        .commit({})
        .tag('v2.0.0.0');
    const result = await fixed(addHue(covering('new Lid { PotId = pot.Size }')));
    expect(modelsIn(result)).toEqual(['PotV1', 'LidV1']);
    expect(result.files['Kiln/Models/Pots/V1/LidV1.cs']).toContain('public PotV1 Pot');
    expect(modelsIn(await fixed(addHue(covering('new Lid { Id = pot.Size }'))))).toEqual(['PotV1']);
  });

  it('when it is sent as a part of it, and its rows are copied second', async () => {
    const result = await fixed(addHue(potsWithLids('', LIDS, {})));
    expect(result.files[POT_V1]).toContain('}\n    public List<LidV1> Lids');
    expect(result.decisions.map(({ snippet }) => /INTO "(\w+)"/.exec(snippet ?? '')?.[1])).toEqual([
      'PotV1s',
      'LidV1s',
    ]);
  });

  it('when new code loads it, and each copy says why', async () => {
    const result = await fixed(edit(addHue(potsWithLids()), POT_SERVICE, 'Size = 111', 'Size = new Pot().Lids.Count'));
    expect(result.copies.find(({ name }) => name === 'LidV1Service')?.because).toEqual([
      '`LidService` is the service of `Lid`',
      '`Lid` is loaded or saved as a part of `Pot`',
      '`Pot` is released, and the change edits it',
    ]);
  });
});

describe('a changed model without a service', () => {
  it.each([
    ['reaches callers inside its holder', LIDS, ['LidV1', 'PotV1']],
    ['does not through an ignored property', `[JsonIgnore] ${LIDS}`, ['LidV1']],
  ])('%s', async (_, lids, models) => {
    expect(modelsIn(await plan(edit(potsWithLids('', lids, {}), LID, 'int Id', 'long Id')))).toEqual(models);
  });
});

describe('a changed model keeps its key to one that stays', () => {
  const widen = (repo: ReturnType<typeof kiln>) => edit(repo, LID, 'int Id', 'long Id');

  it('without the inverse navigation', async () => {
    const repo = potsWithLids('b.Entity<Lid>().HasOne(l => l.Pot).WithMany(p => p.Lids).HasForeignKey(l => l.PotId);');
    repo.write(lid('[InverseProperty("Lids")]\n    public Pot Pot { get; set; }')).commit({}).tag('v2.0.0.0');
    const result = await fixed(widen(repo));
    expect(modelsIn(result)).toEqual(['LidV1']);
    expect(result.files[CONTEXT]).toContain(
      'b.Entity<LidV1>().HasOne(l => l.Pot).WithMany().HasForeignKey(l => l.PotId);',
    );
    expect(result.files['Kiln/Models/Pots/V1/LidV1.cs']).toContain('PotId { get; set; }\n    public Pot Pot');
  });

  it("and is told of a relationship in the other's mapping", async () => {
    const { left } = await fixed(widen(potsWithLids('b.Entity<Pot>().HasMany(p => p.Lids).WithOne(l => l.Pot);')));
    expect(left.at(-1)).toMatchObject({
      path: CONTEXT,
      message: expect.stringContaining('`LidV1` refers to `Pot` by convention'),
    });
  });
});

describe('a change that adds an inverse navigation', () => {
  const addLids = () =>
    edit(
      kiln(modern(CONTEXT, 'public class KilnContext : DbContext { public DbSet<Pot> Pots { get; set; } }')),
      POT,
      '{ get; set; }',
      `{ get; set; }\n    ${LIDS}`,
    ).write({
      ...lid(),
      ...context('b.Entity<Lid>().HasOne(l => l.Pot).WithMany(p => p.Lids);'),
    });

  it('is refused, with the setting that allows it and an edit that passes', async () => {
    const repo = addLids();
    const { written, finished, left, alternatives } = await plan(repo);
    expect({ written, finished }).toEqual({ written: {}, finished: false });
    expect(left).toMatchObject([
      { path: POT, message: expect.stringMatching(/`Pot.Lids` would point the key of `Lid` at a new/) },
    ]);
    expect(alternatives[0]).toContain('additive-model-changes: service');
    edit(edit(repo, POT, LIDS, ''), CONTEXT, 'p => p.Lids', '');
    expect(await plan(repo)).toMatchObject({ finished: true, changes: [] });
  });

  it('is repaired when its code fills that navigation', async () => {
    const { files } = await fixed(edit(addLids(), POT_SERVICE, 'Size = 111', 'Size = 111, Lids = [new Lid()]'));
    expect(files[LID]).toContain('public PotV1 Pot');
    expect(files[POT_V1]).not.toContain('NotMapped');
  });
});
