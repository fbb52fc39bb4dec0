import { expect, test } from 'vitest';
import { POT_V1_SERVICE, pots } from '../layout/pots.js';
import { cli } from '../support/cli.js';
import { Repo } from '../support/repo.js';

const controller = (version: string, more: string) => ({
  [`School/Controllers/${version && `${version}/`}Pot${version}sController.cs`]: `using Microsoft.AspNetCore.Mvc;
using School.Models.Pots${version && `.${version}`};
using School.Services.Pots${version && `.${version}`};

namespace School.Controllers${version && `.${version}`};

[ApiController]
[Route("api/${version && `${version}/`}Pots")]
public class Pot${version}sController(Pot${version}Service service) : ControllerBase
{
    [HttpPost]
    public Pot${version} Post(Pot${version} pot) => service.AddPot${version}(pot);

    ${more}
}
`,
});
const v1 = pots('V1', (text) => text.replace('string Glaze', 'int Size'));
const files = {
  'School/School.csproj': '<Project Sdk="Microsoft.NET.Sdk.Web"></Project>',
  'School/Program.cs':
    'var builder = WebApplication.CreateBuilder(args); builder.Services.AddControllers(); var app = builder.Build(); app.MapControllers(); app.Run();',
  'School/Models/Kilns/Kiln.cs': 'public class Kiln { public int Id { get; set; } }',
  ...pots(),
  ...v1,
  [POT_V1_SERVICE.replace('.cs', 'V1.cs')]: v1[POT_V1_SERVICE]!.replace('PotV1Service', 'PotV1ServiceV1').replace(
    '=> 1',
    '=> 2',
  ),
  ...controller('', '[HttpGet("count")] public int Count() => service.Count();'),
  ...controller('V1', ''),
};
const diff = (...args: string[]) => cli(['diff', ...args, '--repo', Repo.released(files).folder]);

test('compares the two newest versions, whatever the case of the name', async () => {
  const { status, stdout } = await diff('pot');
  expect(status).toBe(0);
  expect(stdout).toContain('Pot V1 → V1.1\n  `PotV1ServiceV1` changes `Count`.\n');
  expect(stdout).toContain('+public int Count() => 2;');
  expect(stdout).not.toContain('Size');
});

test('as Markdown, puts the routes, fields and methods of two versions side by side', async () => {
  const { stdout } = await diff('Pot', '--from', 'V0', '--to', '1', '--format', 'markdown');
  for (const line of [
    '# Moving from Pot V0 to V1',
    '| `POST api/Pots` | `POST api/V1/Pots` |  |',
    '| `GET api/Pots/count` |  | Removed |',
    '| `string Glaze` |  | Removed |',
    '|  | `int Size` | New |',
    '| `Pot AddPot(Pot pot)` | `PotV1 AddPotV1(PotV1 potV1)` |  |',
    '| `Pot InsertPot(Pot pot)` | `PotV1 InsertPotV1(PotV1 potV1)` |  |',
    '| `NullPotException` | `NullPotV1Exception` |  |',
  ])
    expect(stdout.split('\n')).toContain(line);
  expect(stdout).toMatch(/\*\*Yes\*\* \| \w+ field `glaze` removed/);
});

test('as JSON, from a version that is not the one before', async () => {
  const found = JSON.parse((await diff('Pot@V1.1', '--from', 'v0', '--format', 'json')).stdout);
  expect(found).toMatchObject({ schemaVersion: 1, entity: 'Pot', from: 'V0', to: 'V1.1' });
  expect(found.types.slice(0, 2)).toMatchObject([
    { name: 'PotV1', earlierName: 'Pot', change: 'changed' },
    { name: 'PotV1ServiceV1', earlierName: 'PotService', members: [{ name: 'Count', change: 'changed' }] },
  ]);
});

test.each([
  [[], 'No entity was named.'],
  [['Pott'], 'There is no entity `Pott`. Did you mean Pot?'],
  [['PotV1'], 'Did you mean Pot?'],
  [['Pot/V1'], 'is not the name of an entity'],
  [['Kiln'], '`Kiln` has only V0.'],
  [['Pot@V3'], '`Pot` has no V3. `Pot` has V0, V1 and V1.1.'],
  [['Pot', '--from', 'old'], '`old` is not a version.'],
  [['Pot', '--to', 'V0'], 'There is nothing to compare V0 of `Pot` with.'],
  [['Pot@V1', '--to', 'V1'], 'both name the later version'],
])('refuses %j', async (args, message) => {
  expect(await diff(...args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});
