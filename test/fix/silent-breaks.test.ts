// Repairs that compile, and would still not do what the released version does.
import { describe, expect, it } from 'vitest';
import { controller, GET } from './endpoints.js';
import { addHue, host, kiln, modern, POT, POT_SERVICE, PROGRAM, REGISTER, resize } from './kiln.js';
import { edit, fixed, plan } from './support.js';

const MAP = `app.MapGet("api/pots", ${GET});`;

function service(members: string, parameters = '') {
  return modern(POT_SERVICE, `public class PotService${parameters} : IPotService\n{\n    ${members}\n}`);
}

describe('a cache key', () => {
  const cached = (key: string, more = '') =>
    kiln(
      service(
        `${more}public Pot RetrievePot() => cache.GetOrCreate(${key}, _ => new Pot { Size = 111 });`,
        '(IMemoryCache cache)',
      ),
    );

  it('that two models would share is a missing step', async () => {
    const { finished, left } = await plan(addHue(cached('"pot"')));
    expect(finished).toBe(false);
    expect(left).toMatchObject([{ path: POT_SERVICE, message: expect.stringMatching(/`PotV1Service`.*cache key/) }]);
  });

  it('that two behaviours share is only named', async () => {
    expect((await fixed(resize(cached('"pot"')))).text).toMatch(/Left for you\n.*cache key/);
  });

  it.each([
    ['nameof(Pot)', ''],
    ['typeof(Pot)', ''],
    ['Key', 'const string Key = nameof(Pot);\n    '],
  ])('needs nothing when %s changes with the copy', async (key, more) => {
    expect((await fixed(addHue(cached(key, more)))).left).toEqual([]);
  });
});

describe('a collection in the service', () => {
  const keeping = (body: string) =>
    kiln(service(`readonly List<Pot> pots = [];\n    public Pot RetrievePot() { ${body} }`));

  it('is named when a behaviour version starts with an empty one', async () => {
    const { left } = await fixed(resize(keeping('pots.Add(new() { Size = 111 }); return pots[0];')));
    expect(left).toMatchObject([{ message: expect.stringContaining('`PotServiceV1` has its own `pots`') }]);
  });

  it('is not named when nothing is added to it', async () => {
    expect((await fixed(resize(keeping('return pots.Find(pot => pot.Size == 111);')))).left).toEqual([]);
  });
});

describe.each([
  ['a minimal endpoint', MAP, {}],
  ['a controller', 'app.MapControllers();', controller('[Route("api/[controller]")]')],
])('middleware that picks %s by its path', (_, map, more) => {
  const guarded = (...prefixes: string[]) => {
    const test = prefixes.map((prefix) => `context.Request.Path.StartsWithSegments("${prefix}")`).join(' || ');
    const guard = `app.UseWhen(context => ${test}, branch => branch.UseAuthorization());`;
    return kiln({ ...more, ...host(`builder.Services.AddControllers();\n${REGISTER}`, `${guard}\n${map}`) });
  };

  it('must get the new route', async () => {
    const { finished, left } = await plan(addHue(guarded('/api/pots')));
    expect(finished).toBe(false);
    expect(left).toMatchObject([{ path: PROGRAM, message: expect.stringMatching(/passes `api\/V1\/pots` by/i) }]);
  });

  it.each([['/api'], ['/api/lids'], ['/api/pots', '/api/v1']])('needs nothing for %s', async (...prefixes) => {
    expect((await fixed(addHue(guarded(...prefixes)))).left).toEqual([]);
  });
});

describe('code that a framework runs for the models that it names', () => {
  const JSON_CONTEXT = '[JsonSerializable(typeof(Pot[]))]\npublic partial class KilnJson : JsonSerializerContext { }';
  const STAMPS = `public class KilnContext : DbContext
{
    public override int SaveChanges()
    {
        foreach (var entry in ChangeTracker.Entries<Pot>())
            Console.WriteLine(entry.State);

        return base.SaveChanges();
    }
}`;

  it.each([
    [JSON_CONTEXT, 'This generates the JSON code for `Pot` only. Do the same for `PotV1`.'],
    [STAMPS, 'This handles the saved rows of `Pot` only. Do the same for `PotV1`.'],
  ])('is a missing step for a new model, and not for a new behaviour: %#', async (source, message) => {
    const repo = () => kiln(modern('Kiln/Brokers/Setup.cs', source));
    const { left } = await plan(edit(repo(), POT, 'int Size', 'long Size'));
    expect(left).toMatchObject([{ blocks: 'running', path: 'Kiln/Brokers/Setup.cs', message }]);
    expect((await fixed(resize(repo()))).left).toEqual([]);
  });
});
