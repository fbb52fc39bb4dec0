import { describe, expect, it } from 'vitest';
import { Repo } from '../support/repo.js';
import { controller } from './endpoints.js';
import { addHue, host, kiln, modern, POT, POT_SERVICE, REGISTER, resize } from './kiln.js';
import { edit, fix, fixed, onDisk, plan } from './support.js';

const POT_V1_SERVICE = 'Kiln/Services/Pots/V1/PotV1Service.cs';
const PROCESSING = 'Kiln/Services/Pots/PotProcessingService.cs';
const WEB = {
  ...host(`builder.Services.AddControllers();\n${REGISTER}`),
  ...controller('[Route("api/[controller]")]'),
};

function addGlaze(repo: ReturnType<typeof kiln>, name = 'Glaze') {
  return edit(repo, POT, '{ get; set; }', `{ get; set; }\n    public string ${name} { get; set; }`);
}

/** The files that a first repair of a model change leaves. */
async function withV1(more = {}) {
  const repo = kiln({ ...WEB, ...more });
  await fixed(addGlaze(repo));
  return repo;
}

describe('a later edit of the old service', () => {
  it('goes into the unreleased V1, and nothing else is written', async () => {
    const { written } = await fixed(resize(await withV1()));
    expect(Object.keys(written)).toEqual([POT_SERVICE, POT_V1_SERVICE]);
    expect(written[POT_SERVICE]).toContain('111');
    expect(written[POT_V1_SERVICE]).toContain('PotV1 RetrievePot() => new() { Size = 222 }');
  });

  it('is written there in terms of the new model', async () => {
    const repo = edit(
      await withV1(),
      POT_SERVICE,
      'new() { Size = 111 };',
      'Big();\n    static Pot Big() => new Pot();',
    );
    const { written } = await fixed(repo);
    expect(written[POT_V1_SERVICE]).toContain('static PotV1 Big() => new PotV1();');
  });

  it('goes into V1 in a layer above, too', async () => {
    const processing = `public class PotProcessingService(IPotService pots)
{
    public Pot Fire() => pots.RetrievePot();
}`;
    const repo = await withV1({
      ...modern(PROCESSING, processing),
      ...host(
        `${REGISTER}\nbuilder.Services.AddScoped<PotProcessingService>();`,
        'app.MapGet("api/fired", (PotProcessingService pots) => pots.Fire());',
      ),
    });
    const { written } = await fixed(edit(repo, PROCESSING, 'RetrievePot()', 'RetrievePot() ?? new Pot()'));
    expect(Object.keys(written)).toEqual([PROCESSING, 'Kiln/Services/Pots/V1/PotV1ProcessingService.cs']);
    expect(Object.values(written)[1]).toContain('pots.RetrievePot() ?? new PotV1()');
  });

  it('stops where V1 has another edit in that place', async () => {
    const repo = resize(edit(await withV1(), POT_V1_SERVICE, '111', '333'));
    await expect(plan(repo)).rejects.toThrow('cannot be carried into `PotV1Service`');
  });

  it('gets a behaviour version once V1 is released', async () => {
    const { written } = await plan(resize((await withV1()).commit({}).tag('v2.0.0.0')));
    expect(written).toHaveProperty(['Kiln/Services/Pots/PotServiceV1.cs']);
    expect(written).not.toHaveProperty([POT_V1_SERVICE]);
  });

  it('passes an unreleased V2 by when V1 is released', async () => {
    const repo = (await withV1()).commit({}).tag('v2.0.0.0');
    await fixed(edit(repo, 'Kiln/Models/Pots/V1/PotV1.cs', 'Glaze', 'Hue'));
    const { written } = await plan(resize(repo));
    expect(written).toHaveProperty(['Kiln/Services/Pots/PotServiceV1.cs']);
    expect(Object.keys(written).filter((path) => /\/V\d\//.test(path))).toEqual([]);
  });

  it('gets a behaviour version while V1 has no service', async () => {
    const repo = kiln(WEB).write(modern('Kiln/Models/Pots/V1/PotV1.cs', 'public class PotV1 { }', ''));
    expect((await fixed(resize(repo))).written).toHaveProperty(['Kiln/Services/Pots/PotServiceV1.cs']);
  });
});

describe('a later edit of the model', () => {
  it('takes the unreleased behaviour version into V1, as one repair of both edits would', async () => {
    const repo = kiln(WEB);
    await fixed(resize(repo));
    const { files } = await fixed(addGlaze(repo));
    expect(files).toEqual((await fixed(addGlaze(resize(kiln(WEB))))).files);
  });
});

describe('a branch that is behind its base', () => {
  /** The branch has `own`, and the base has since merged `theirs`. */
  function behind(own: object, theirs: object, tag?: string) {
    const repo = Repo.released(kiln(WEB).files)
      .branch({ ...own })
      .merged('DATA: Glaze', { ...theirs });
    if (tag) repo.git('tag', tag);
    repo.git('checkout', '--quiet', 'pr');
    return repo;
  }

  async function withV01() {
    return (await fixed(edit(kiln(WEB), POT_SERVICE, '111', '333'))).files;
  }

  it.each<[string, () => Promise<object> | object, () => Promise<object>, string]>([
    ['the V1 that it has too', async () => resize(await withV1()).files, async () => (await withV1()).files, 'PotV1'],
    ['the model version that it needs', () => addHue(kiln(WEB)).files, async () => (await withV1()).files, 'PotV1'],
    ['the behaviour version that it needs', () => resize(kiln(WEB)).files, withV01, 'PotServiceV1'],
  ])('is refused when the base has released %s', async (_, own, theirs, name) => {
    const repo = behind(await own(), await theirs(), 'v2.0.0.0');
    const before = onDisk(repo);
    const { status, stderr } = await fix(repo);
    expect(stderr).toMatch(new RegExp(`The base has released \`I?${name}.*Merge the base`));
    expect([status, onDisk(repo)]).toEqual([2, before]);
  });

  it('is repaired once the base is merged', async () => {
    const repo = behind(addGlaze(kiln(WEB), 'Hue').files, (await withV1()).files, 'v2.0.0.0');
    repo.git('merge', '--quiet', '--no-edit', 'main');
    expect((await fix(repo)).status).toBe(0);
    expect(repo.read('Kiln/Models/Pots/V2/PotV2.cs')).toContain('Hue');
  });

  it('is repaired when the base has released something else', async () => {
    const lid = modern('Kiln/Models/Lids/Lid.cs', 'public class Lid { }', '');
    expect((await fix(behind(resize(kiln(WEB)).files, lid, 'v2.0.0.0'))).status).toBe(0);
  });
});

describe('a repair that is not finished', () => {
  it('stays so in the next run, until a file changes', async () => {
    const page = 'Kiln/Pages/Home.razor';
    const repo = resize(kiln({ [page]: '@inject IPotService Pots\n' })).toGit();
    const unfinished = { status: 1, stdout: expect.stringMatching(/Not finished\n.*`IPotService` is switched/) };
    expect(await fix(repo)).toMatchObject(unfinished);
    expect(await fix(repo)).toMatchObject(unfinished);
    expect(await fix(repo.branch({}))).toMatchObject(unfinished);
    expect((await fix(edit(repo, page, 'IPotService', 'IPotServiceV1'))).status).toBe(0);
  });
});
