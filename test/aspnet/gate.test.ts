import { expect, test, vi } from 'vitest';
import * as gate from '../../src/classify/endpoints/gate.js';
import type { Report } from '../../src/report/report.js';
import { project } from '../support/csharp.js';
import { MemoryRepo } from '../support/memory-repo.js';
import { check } from '../support/review.js';
import { checkWithEveryRule } from '../support/rules.js';
import { webProject } from './fixtures.js';

const CORE = '<ProjectReference Include="../Core/Core.csproj" />';
const host = (name: string, packages = {}) => ({
  [`${name}/${name}.csproj`]: webProject(packages, '', CORE),
  [`${name}/Program.cs`]: `var builder = WebApplication.CreateBuilder(args); builder.Services.AddControllers();
    var app = builder.Build(); app.MapControllers(); app.Run();`,
});

const RELEASED: Record<string, string> = {
  ...host('Shop'),
  ...host('Admin'),
  'Core/Core.csproj': project(),
  'Seeder/Seeder.csproj': project('<OutputType>Exe</OutputType>', CORE),
  'Seeder/Seed.cs': 'public class Seed { public int Count { get; set; } }',
  'Core/Routes.cs': 'public static class Routes { public const string Root = Prefix.Api + "/pots"; }',
  'Core/Prefix.cs': 'public static class Prefix { public const string Api = "api"; }',
  'Core/Pot.cs':
    'using Small;\npublic class Pot : Item { public Lid Lid { set; get; } public Size Size { get; set; } }',
  'Core/Item.cs': 'public class Item { public int Id { get; set; } }',
  'Core/Lid.cs': 'public record Lid(int Width);',
  'Core/Sizes.cs': `namespace Small { public class Size { public int Low { get; set; } } }
    namespace Large { public class Size { public int High { get; set; } } }`,
  'Core/Sort.cs': 'public enum Sort { Newest, Widest }',
  'Core/Note.cs': 'public class Note { public string Text { get; set; } }',
  'Core/Ledger.cs': 'public class Ledger { public int Total { get; set; } }',
  'Core/Kiln.cs': `public class Kiln { private readonly Ledger ledger; public Kiln(Ledger ledger) { this.ledger = ledger; }
    public Note Read() => null; public object Describe() => new { Hot = true }; public int Fire() => 1; }`,
  'Shop/Shared.cs': '[ApiController, Route("api/[controller]")] public abstract class Shared : ControllerBase { }',
  'Shop/Vases.cs': 'public class Vases : Shared { public int Get() => 1; }',
  'Shop/PotsController.cs': `[ApiController, Route(Routes.Root)]
    public class PotsController(Kiln kiln) : ControllerBase {
      [HttpGet] public Pot Get([FromQuery] Sort sort) => null;
      [HttpGet("note")] public IActionResult GetNote() => Ok(kiln.Read());
      [HttpGet("heat")] public IActionResult GetHeat() => Ok(kiln.Describe());
    }`,
  'Shop/Glazes.cs': 'public static class Glazes { public static int Count(int kind) => 1; }',
  'Shop/Program.cs': host('Shop')['Shop/Program.cs'].replace('app.Run', 'app.MapGet("/glazes", Glazes.Count); app.Run'),
  'Admin/Usings.cs': 'global using Small; global using Count = System.Int32;',
  'Admin/SizesController.cs': `[ApiController, Route("sizes")]
    public class SizesController : ControllerBase { [HttpGet] public Size Get() => null; [HttpGet("n")] public Count N() => 1; }`,
};

const edit = (path: string, from: string, to: string) => ({ [path]: RELEASED[path].replace(from, to) });

/** The projects whose endpoints the review reads, and its findings. Reading all of them must give the same report. */
async function reviewOf(change: Record<string, string | null>) {
  const repo = MemoryRepo.released(RELEASED).write(change);
  const asked = vi.spyOn(gate, 'affectedProjects');
  const report = await check(repo);
  const affected = [...((await asked.mock.results[0]?.value) ?? [])].map((path) => path.split('/')[0]).sort();
  // Only the count of compared endpoints depends on how many were read.
  const uncounted = (each: Report) => ({ ...each, packages: each.packages.map((one) => ({ ...one, apiCoverage: 0 })) });
  expect(uncounted(await checkWithEveryRule(repo))).toEqual(uncounted(report));
  return { affected, rules: [...new Set(report.findings.map(({ rule }) => rule))] };
}

test.each([
  ['documentation', { 'README.md': 'Hello' }],
  ["a method's body", edit('Core/Kiln.cs', '=> 1', '=> 2')],
  ['a new method', edit('Core/Kiln.cs', 'public int Fire', 'public int Cool() => 0; public int Fire')],
  ['a new dependency', edit('Core/Kiln.cs', 'Ledger ledger)', 'Ledger ledger, Item item)')],
  ['a new type', { 'Core/Jug.cs': 'public class Jug { public int Id { get; set; } }' }],
  ['a type that only a private field holds', edit('Core/Ledger.cs', 'Total', 'Sum')],
  ['a project that no application uses', edit('Seeder/Seed.cs', 'Count', 'Total')],
  ["a controller's comments", edit('Shop/PotsController.cs', '[ApiController', '// Pots\n[ApiController')],
  ['a package for logging', host('Admin', { Serilog: '4.0.0' })],
  ['a test', { 'Tests/Tests.csproj': webProject({ xunit: '2.0.0' }), 'Tests/AController.cs': 'class AController { }' }],
])('reads no endpoint for %s', async (_, change) => {
  expect(await reviewOf(change)).toEqual({ affected: [], rules: [] });
});

test.each([
  ['a route', edit('Shop/PotsController.cs', '"note"', '"notes"'), 'route-removed'],
  ['a constant inside a constant', edit('Core/Prefix.cs', '"api"', '"shop"'), 'route-removed'],
  ['a class that only inherits its route', { 'Shop/Vases.cs': null }, 'route-removed'],
  [
    'a file that is no longer compiled',
    edit('Shop/Shop.csproj', CORE, `${CORE}<Compile Remove="Vases.cs" />`),
    'route-removed',
  ],
  ['the parameter of a handler in another file', edit('Shop/Glazes.cs', 'kind', 'sort'), 'contract-broken'],
  ['a record inside a response', edit('Core/Lid.cs', 'Width', 'Breadth'), 'contract-broken'],
  ["a response's base class", edit('Core/Item.cs', 'Id', 'Key'), 'contract-broken'],
  ['a value of a query parameter', edit('Core/Sort.cs', ', Widest', ''), 'contract-broken'],
  ['a type that the action never names', edit('Core/Note.cs', 'Text', 'Words'), 'contract-broken'],
  ["a method's return type", edit('Core/Kiln.cs', 'Note Read', 'Item Read'), 'contract-broken'],
  ['a using that picks another type', edit('Core/Pot.cs', 'Small', 'Large'), 'contract-broken'],
])('reads the one application that is reached through %s', async (_, change, rule) => {
  expect(await reviewOf(change)).toEqual({ affected: ['Shop'], rules: [rule] });
});

test.each([
  ['a global alias', edit('Admin/Usings.cs', 'Int32', 'String')],
  [
    'a using in the project file',
    {
      ...edit('Admin/Usings.cs', 'global using Small;', ''),
      ...edit('Admin/Admin.csproj', CORE, `${CORE}<Using Include="Large" />`),
    },
  ],
])('sees a contract that %s breaks', async (_, change) => {
  expect(await reviewOf(change)).toEqual({ affected: ['Admin'], rules: ['contract-broken'] });
});

test.each([
  ['a global using', edit('Admin/Usings.cs', 'Small', 'Large'), ['Admin']],
  ['a type that both use', edit('Core/Sizes.cs', 'Low', 'Least'), ['Admin', 'Shop']],
  ['an anonymous result', edit('Core/Kiln.cs', 'Hot', 'Warm'), ['Shop']],
  ['start-up code', edit('Admin/Program.cs', 'app.MapControllers();', ''), ['Admin']],
  ['the versioning package', host('Admin', { 'Asp.Versioning.Mvc': '8.1.0' }), ['Admin']],
  [
    'shared build settings',
    { 'Admin/Directory.Build.props': '<Project><PropertyGroup><Nullable>enable</Nullable></PropertyGroup></Project>' },
    ['Admin'],
  ],
])('reads what is reached through %s', async (_, change, affected) => {
  expect(await reviewOf(change)).toMatchObject({ affected });
});
