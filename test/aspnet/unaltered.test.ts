import { expect, test, vi } from 'vitest';
import { ContractEquality } from '../../src/aspnet/contracts/compare/equality.js';
import * as inventory from '../../src/aspnet/inventory.js';
import * as routes from '../../src/aspnet/same-routes.js';
import { MemoryRepo } from '../support/memory-repo.js';
import { check, rulesOf } from '../support/review.js';
import { webProject } from './fixtures.js';

const [CONTROLLER, POT, PROGRAM] = ['Shop/PotsController.cs', 'Shop/Pot.cs', 'Shop/Program.cs'];
const RELEASED: Record<string, string> = {
  'Shop/Shop.csproj': webProject(),
  [PROGRAM]: `var builder = WebApplication.CreateBuilder(args); builder.Services.AddControllers();
    var app = builder.Build(); app.MapControllers(); app.Run();`,
  [POT]: `public class Pot { public Lid Lid { get; set; } public string Glaze { get; set; } public int Size() => 1; }
    public class Lid { public Pot Owner { get; set; } public int Width { get; set; } public Fit Fit { get; set; } }
    public enum Fit { Loose, Tight }`,
  [CONTROLLER]: `[ApiController, Route("api/pots")] public class PotsController : ControllerBase {
      [HttpGet] public Pot Get(int page) => null;
      [HttpPost] public int Post(Pot pot) => 1;
      [HttpGet("lids")] public Lid GetLid() => null;
    }`,
};

type Edit = [path: string, from: string, to: string];

function edit(repo: MemoryRepo, [path, from, to]: Edit) {
  expect(repo.read(path)).toContain(from);
  return { [path]: repo.read(path).replace(from, to) };
}

/** Reviews an edit that follows an unreleased one. Comparing everything with the release must give the same report. */
async function reviewOf(change: Edit, earlier: Edit = [CONTROLLER, '=> 1', '=> 2']) {
  const repo = MemoryRepo.released(RELEASED);
  repo.commit(edit(repo, earlier)).write(edit(repo, change));
  const read = vi.spyOn(inventory, 'readInventory');
  const report = await check(repo);
  const statesRead = read.mock.calls.length;
  vi.spyOn(routes, 'haveSameRoutes').mockReturnValue(false);
  vi.spyOn(ContractEquality.prototype, 'holds').mockResolvedValue(false);
  expect(await check(repo)).toEqual(report);
  return { statesRead, rules: [...new Set(rulesOf(report))] };
}

test.each<[string, Edit]>([
  ["an action's body", [CONTROLLER, 'page) => null', 'page) => new Pot()']],
  ['an attribute that moves the lines', [CONTROLLER, '[HttpPost]', '[DisableCors]\n[HttpPost]']],
  ['a private member of a type that holds itself', [POT, 'public int Size()', '\n[Pure] int n; public int Size()']],
])("the release's endpoints are not read for %s", async (_, change) => {
  expect(await reviewOf(change)).toEqual({ statesRead: 2, rules: [] });
});

test.each<[string, Edit, string]>([
  ['a route', [CONTROLLER, '"lids"', '"caps"'], 'route-removed'],
  ['a verb', [CONTROLLER, 'HttpPost', 'HttpPut'], 'route-removed'],
  ['the mapping of the controllers', [PROGRAM, 'app.MapControllers();', ''], 'route-removed'],
  ['an input', [CONTROLLER, 'int page', 'int skip'], 'contract-broken'],
  ['a field behind a cycle', [POT, 'int Width', 'bool Width'], 'contract-broken'],
  ['a value of an enum', [POT, 'Loose, Tight', 'Tight, Loose'], 'contract-broken'],
  ['what a request must have', [POT, 'public string Glaze', '[Required] public string Glaze'], 'contract-broken'],
])('they are read for a change of %s', async (_, change, rule) => {
  expect(await reviewOf(change)).toEqual({ statesRead: 3, rules: [rule] });
});

test.each<[string, Edit, Edit]>([
  [
    'a field',
    [POT, 'public string Glaze { get; set; }', '/* gone */'],
    [POT, '/* gone */', 'public int Glaze { get; set; }'],
  ],
  [
    'a route',
    [CONTROLLER, '[HttpGet("lids")] public Lid GetLid() => null;', '/* gone */'],
    [CONTROLLER, '/* gone */', '[HttpGet("lids")] public int GetLid() => 1;'],
  ],
])('%s that comes back with another type breaks the release, though not the base', async (_, removal, comeback) => {
  expect(await reviewOf(comeback, removal)).toEqual({ statesRead: 3, rules: ['contract-broken'] });
});
