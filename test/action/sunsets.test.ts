import { expect, test } from 'vitest';
import { pots } from '../layout/pots.js';
import { run } from '../support/github/run-action.js';
import { change, school } from './school.js';

const ends = (date: string) => `[DeprecatedApi(Warning = "Ends.", Sunset = "${date}", Link = "https://example.com")]`;
const controller = (name: string, route: string, dependency: string, ...attributes: string[]) => ({
  [`School/Controllers/${name}Controller.cs`]: `using Attrify.Attributes;
using Microsoft.AspNetCore.Mvc;
using School.Services.Pots;
using School.Services.Pots.V1;

[ApiController, Route("${route}")]
public class ${name}Controller(${dependency}) : ControllerBase
{
${attributes.map((attribute, at) => `    ${attribute} [HttpGet("${at}")] public int Get${at}() => ${dependency ? 'service.Count()' : 1};`).join('\n')}
}`,
});

async function summaryOf(controllers: Record<string, string>) {
  const github = await school();
  github.push({
    'School/School.csproj':
      '<Project Sdk="Microsoft.NET.Sdk.Web"><ItemGroup><PackageReference Include="Attrify" Version="*" /></ItemGroup></Project>',
    'School/Program.cs': `var builder = WebApplication.CreateBuilder(args); builder.Services.AddControllers();
var app = builder.Build(); app.UseRouting(); app.UseDeprecatedApiMiddleware(); app.MapControllers(); app.Run();`,
    ...pots(),
    ...pots('V1'),
    ...controller('PotV1s', 'api/V1/Pots', 'PotV1Service service', ''),
    ...controllers,
  });
  return (await run(github, github.tipEvent('schedule'))).summary;
}

const rowsOf = (summary: string) => summary.split('\n').filter((line) => /^\| \**20/.test(line));

test('a scheduled run lists the sunsets that have passed and those of the next 30 days, with their commands', async () => {
  const summary = await summaryOf({
    ...controller('Pots', 'api/Pots', 'PotService service', ends('2026-05-30'), ends('2026-05-30')),
    ...controller('Bells', 'api/Bells', '', ends('2026-07-01'), ends('2026-07-02')),
  });
  expect(summary).toMatch(/^### Sunsets\n/);
  expect(rowsOf(summary)).toEqual([
    '| **2026-05-30, 2 days ago** | `GET api/Pots/0` and `GET api/Pots/1` | Now, run `standard-versioning retire Pot@V0` |',
    '| 2026-07-01, in 30 days | `GET api/Bells/0` | From that day, remove it by hand, since no whole version ends |',
  ]);
});

test('a version that still promises another endpoint is not to be retired', async () => {
  const summary = await summaryOf(controller('Pots', 'api/Pots', 'PotService service', ends('2026-06-01'), ''));
  expect(rowsOf(summary)).toEqual([
    '| **2026-06-01, today** | `GET api/Pots/0` | Now, remove it by hand, since no whole version ends |',
  ]);
});

test('says when there is none, and only on a schedule', async () => {
  expect(await summaryOf({})).toContain('No sunset has passed, and none comes in the next 30 days.');
  const github = await school();
  expect((await run(github, github.push(change.build()))).summary).not.toContain('sunset');
});
