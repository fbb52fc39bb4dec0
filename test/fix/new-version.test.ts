import { describe, expect, it } from 'vitest';
import { planDeprecation } from '../../src/fix/deprecate/command.js';
import type { NewVersionRequest } from '../../src/fix/new-version/named-types.js';
import { planNewVersion } from '../../src/fix/new-version/new-version.js';
import { MemoryRepo } from '../support/memory-repo.js';
import { check, errorsOf, TODAY } from '../support/review.js';
import { controller, MVC } from './endpoints.js';
import { host, kiln, modern, POT, POT_SERVICE, PROGRAM, REGISTER, resize, USINGS } from './kiln.js';
import { school } from './school.js';
import { edit, fixed, onDisk, plan, runIn } from './support.js';

type Counter = NewVersionRequest['counter'];

const POT_V1 = 'Kiln/Models/Pots/V1/PotV1.cs';
const CONTROLLERS = {
  ...host(`builder.Services.AddControllers();\n${REGISTER}`),
  ...controller('[Route("api/[controller]")]'),
};
const STYLES = [
  ['controllers', CONTROLLERS],
  ['minimal APIs', {}],
] as const;

function planned(repo: MemoryRepo, name: string, counter: Counter) {
  return plan(repo, {}, (repository, originals, request) =>
    planNewVersion(repository, originals, { ...request, name, counter }),
  );
}

/** Writes the copy, and expects what the command promises: it finishes, removes no line, and `check` passes. */
async function started(repo: MemoryRepo, name: string, counter: Counter) {
  const result = await planned(repo, name, counter);
  expect(result.finished, result.text).toBe(true);
  expect(Object.values(result.written)).not.toContain(null);
  expect(errorsOf(await check(repo.write(result.written)))).toEqual([]);
  return result;
}

/** The routes that the source spells, without `api/`. */
function routesIn({ files }: MemoryRepo) {
  const routes = Object.values(files).flatMap((text) => [...String(text).matchAll(/"api\/([^"]*)"/g)]);
  return routes.map(([, route]) => route!.toLowerCase().replace('[controller]', 'pots')).sort();
}

describe('--model', () => {
  it('copies every layer, and check finds only plain copies', async () => {
    const repo = school();
    const before = repo.files;
    const { written, copies } = await started(repo, 'Student', 'model');
    expect(copies.map(({ name }) => name)).toEqual(
      expect.arrayContaining(['StudentV1', 'StudentV1Service', 'StudentV1ProcessingService', 'StudentV1ServiceTests']),
    );
    expect(copies.filter(({ restored }) => restored)).toEqual([]);
    for (const { because } of copies) expect(because.at(-1)).toBe('`Student` is what the command names');
    expect(Object.keys(written).filter((path) => /Models|Services/.test(path) && path in before)).toEqual([]);
    const [{ versionDifferences, release }] = (await check(repo)).packages;
    expect(release.next).toBe('v2.0.0.0');
    // The broker gets only the members that the next version calls.
    const compared = versionDifferences.flatMap(({ types }) => types).filter(({ name }) => !name.endsWith('Broker'));
    expect(compared.length).toBeGreaterThan(4);
    expect(compared.filter(({ change }) => change !== 'copied')).toEqual([]);
  });

  it('leaves the copy free to edit, once merged too', async () => {
    const repo = kiln();
    const { done } = await started(repo, 'pot', 'model');
    expect(done.at(-1)).toContain(POT_V1);
    repo.merged('IMPORT: Pot V1', {});
    edit(repo, POT_V1, 'int Size', 'long Size');
    edit(repo, 'Kiln/Services/Pots/V1/PotV1Service.cs', '111', '222');
    expect(errorsOf(await check(repo))).toEqual([]);
    expect((await plan(repo)).written).toEqual({});
  });

  it('treats the base as released where nothing is', async () => {
    const repo = new MemoryRepo().commit(kiln().files);
    await started(repo, 'Pot', 'model');
    expect(routesIn(repo)).toEqual(['pots', 'v1/pots']);
    await expect(planned(repo, 'Pot', 'model')).rejects.toThrow('`PotV1` is not released');
  });

  it('moves no other edit of the branch', async () => {
    const repo = edit(
      kiln(CONTROLLERS),
      'Kiln/Controllers/PotsController.cs',
      'RetrievePot()',
      'RetrievePot() ?? new()',
    );
    const { written } = await started(repo, 'Pot', 'model');
    expect(Object.keys(written)).not.toContain('Kiln/Controllers/PotsController.cs');
  });
});

describe.each(STYLES)('with %s', (_, style) => {
  it('each release can start one more version, at a route of its own', async () => {
    const repo = kiln(style);
    for (const [counter, tag] of [
      ['behavior', 'v1.3.0.0'],
      ['model', 'v2.0.0.0'],
      ['behavior', 'v2.1.0.0'],
      ['behavior', 'v2.2.0.0'],
      ['model', 'v3.0.0.0'],
    ] as const) {
      const { report } = await started(repo, 'Pot', counter);
      expect(report.packages[0].release.next).toBe(tag);
      repo.commit({}).tag(tag);
    }
    expect(routesIn(repo)).toEqual(['pots', 'v0.1/pots', 'v1.1/pots', 'v1.2/pots', 'v1/pots', 'v2/pots']);
  });

  it('an older model version can get a behaviour version', async () => {
    const repo = kiln(style);
    await started(repo, 'Pot', 'model');
    await started(repo.commit({}).tag('v2.0.0.0'), 'Pot@V0', 'behavior');
    expect(routesIn(repo)).toEqual(['pots', 'v0.1/pots', 'v1/pots']);
  });

  it.each(['new-version', 'fix'])('%s serves V1 once, beside a merged V0.1 that is not released', async (command) => {
    const repo = kiln(style);
    await started(repo, 'Pot', 'behavior');
    repo.commit({});
    if (command === 'fix') await fixed(edit(repo, POT, 'int Size', 'long Size'));
    else await started(repo, 'Pot', 'model');
    expect(routesIn(repo)).toEqual(['pots', 'v0.1/pots', 'v1/pots']);
  });

  it('the copy of a deprecated version has no sunset', async () => {
    const repo = kiln(style);
    await started(repo, 'Pot', 'model');
    const { written } = await plan(repo, {}, (repository, originals, request) =>
      planDeprecation(repository, originals, { ...request, versions: ['Pot@V0'], link: 'https://example.com/v1' }),
    );
    const mentions = () => Object.values(repo.files).join().split('https://example.com/v1').length;
    repo.commit(written).tag('v2.0.0.0');
    const before = mentions();
    await started(repo, 'Pot@V0', 'behavior');
    expect(mentions()).toBe(before);
  });
});

describe('a second entity in the same release', () => {
  const BOTH = `${USINGS}using Kiln.Services.Lids;\n`;
  const set = () =>
    kiln({
      ...modern('Kiln/Models/Lids/Lid.cs', 'public class Lid\n{\n    public int Width { get; set; }\n}', ''),
      ...modern(
        'Kiln/Services/Lids/LidService.cs',
        'public class LidService\n{\n    public Lid RetrieveLid() => new();\n}',
        'using Kiln.Models.Lids;\n',
      ),
      ...modern(
        'Kiln/Services/Sets/SetService.cs',
        'public class SetService(IPotService pots, LidService lids)\n{\n    public bool Fits() => pots.RetrievePot().Size == lids.RetrieveLid().Width;\n}',
        BOTH,
      ),
      ...modern(
        'Kiln/Controllers/SetsController.cs',
        '[Route("api/sets")]\npublic class SetsController(SetService sets) : ControllerBase\n{\n    [HttpGet]\n    public bool Get() => sets.Fits();\n}',
        `${MVC}using Kiln.Services.Sets;\n`,
      ),
      ...host(
        `builder.Services.AddControllers();\n${REGISTER}\nbuilder.Services.AddScoped<LidService>();\nbuilder.Services.AddScoped<SetService>();`,
        undefined,
        'using Kiln.Services.Lids;\nusing Kiln.Services.Sets;\n',
      ),
    });

  it('joins the next version of the service that uses both', async () => {
    const repo = set();
    await started(repo, 'Pot', 'model');
    const { written, copies } = await started(repo, 'Lid', 'model');
    expect(written['Kiln/Services/Sets/SetServiceV1.cs']).toContain('(IPotV1Service pots, LidV1Service lids)');
    expect(copies.map(({ name }) => name)).toEqual(['LidV1', 'LidV1Service']);
    expect(routesIn(repo)).toEqual(['sets', 'v0.1/sets']);
    expect(repo.read(PROGRAM).match(/AddScoped<.*>/g)).toHaveLength(6);
  });
});

describe('it changes nothing', () => {
  it.each<[string, Counter, RegExp]>([
    ['Pan', 'model', /no entity `Pan`.*Did you mean Pot/],
    ['Pot@V3', 'behavior', /`Pot` has no V3/],
    ['Missing.cs', 'model', /No shipped file is called `Missing.cs`/],
    [POT, 'behavior', /declares no service class.*--model/],
    ['Glaze', 'behavior', /`Glaze` has no service.*--model/],
  ])('for %s --%s', async (name, counter, message) => {
    const repo = kiln(modern('Kiln/Models/Glazes/Glaze.cs', 'public class Glaze { }', ''));
    await expect(planned(repo, name, counter)).rejects.toThrow(message);
  });

  it.each<Counter>(['model', 'behavior'])('for --%s while the newest version is not released', async (counter) => {
    const repo = kiln();
    await started(repo, 'Pot', 'model');
    await expect(planned(repo, 'Pot', counter)).rejects.toThrow(/`PotV1\w*` is not released.*\/V1\/PotV1/);
  });

  it('when the branch overwrites what it would copy', async () => {
    await expect(planned(resize(kiln()), 'Pot', 'model')).rejects.toThrow(/edits the released `PotService`.*Run "fix"/);
  });

  it('for a name that two projects have, until a path says which', async () => {
    const other = 'Shop/Models/Pots/Pot.cs';
    const repo = kiln({
      'Shop/Shop.csproj': kiln().read('Kiln/Kiln.csproj'),
      ...modern(other, 'public class Pot { }', ''),
    });
    await expect(planned(repo, 'Pot', 'model')).rejects.toThrow(`may mean \`${POT}\` and \`${other}\``);
    expect(Object.keys((await started(repo, other, 'model')).written)).toEqual(['Shop/Models/Pots/V1/PotV1.cs']);
  });
});

it('a path starts from one service, and the layer below can follow later', async () => {
  const repo = school();
  const { copies } = await started(repo, 'StudentProcessingService.cs', 'behavior');
  expect(copies.map(({ name }) => name)).toContain('StudentProcessingServiceV1');
  expect(copies.map(({ name }) => name)).not.toContain('StudentServiceV1');

  const { written } = await started(repo, 'Student', 'behavior');
  expect(written['School/Services/Processings/Students/StudentProcessingServiceV1.cs']).toContain('IStudentServiceV1');
  expect(Object.keys(written).join()).not.toContain('V2');
});

it('the command line gives a patch or JSON for a dry run, and then writes the same files', async () => {
  const repo = kiln().toGit();
  const before = onDisk(repo);
  const run = (...args: string[]) => runIn(repo, ['new-version', '--today', TODAY, ...args]);
  for (const args of [['--model'], ['Pot'], ['Pot', '--model', '--behavior'], ['Pot', '--model', '--max-files', '1']])
    expect(await run(...args)).toMatchObject({ status: 2, stdout: '' });
  expect((await run('Pot', '--model', '--dry-run')).stdout).toContain(`+++ b/${POT_V1}`);
  const { files } = JSON.parse((await run('Pot', '--model', '--dry-run', '--format', 'json')).stdout);
  expect(onDisk(repo)).toEqual(before);

  expect(await run('Pot', '--model')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Versioning passes'),
  });
  const changed = Object.entries(onDisk(repo)).flatMap(([path, text]) => (text === before[path] ? [] : [path]));
  expect(changed.sort()).toEqual(files.map(({ path }: { path: string }) => path).sort());
  expect(changed).not.toContain(POT_SERVICE);
});
