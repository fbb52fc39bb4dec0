import { expect, it } from 'vitest';
import { fastEndpoint, PROGRAM, review, TYPES, type Edit } from '../contracts/edits.js';
import { findingsOf } from '../support/review.js';

const FALLBACK = 'new AuthorizationPolicyBuilder().RequireAuthenticatedUser().Build()';
const WITH_FALLBACK = `builder.Services.AddAuthorization(o => o.FallbackPolicy = ${FALLBACK});`;

async function accessOf(edit: Edit, more?: Record<string, string>) {
  const report = await review(edit, more);
  const rows = report.packages[0].clientChanges.filter(({ part }) => part === 'authorization');
  expect(findingsOf(report, 'authorization-added').map(({ severity }) => severity)).toEqual(
    rows.some(({ change }) => change === 'added') ? ['warning'] : [],
  );
  return rows.map(({ change, name = 'any' }) => `${change} ${name}`);
}

it.each<[string, Edit, string[]]>([
  ['[Authorize]', { attributes: '{+[Authorize]+}' }, ['added any']],
  ['[Authorize] removed', { attributes: '[-[Authorize]-]' }, ['removed any']],
  ['[AllowAnonymous] removed', { attributes: '[Authorize] [-[AllowAnonymous]-]' }, ['added any']],
  ['[AllowAnonymous] removed where nothing is required', { attributes: '[-[AllowAnonymous]-]' }, []],
  ['a policy', { attributes: '[Authorize{+("Staff")+}]' }, ['added policy Staff']],
  [
    'a policy that moves to a constant',
    {
      attributes: '[Authorize([-"Staff"-]{+Policy = Names.Staff+})]',
      types: 'class Names { public const string Staff = "Staff"; }',
    },
    [],
  ],
  ['fewer roles', { attributes: '[Authorize(Roles = "Keeper[-, Vet-]")]' }, ['added role Keeper']],
  ['more roles', { attributes: '[Authorize(Roles = "Keeper{+,Vet+}")]' }, ['removed role Keeper']],
  [
    'a derived attribute',
    { attributes: '{+[Staff]+}', types: 'class StaffAttribute : AuthorizeAttribute { }' },
    ['added any'],
  ],
  ['RequireAuthorization', { style: 'minimal', chain: '{+.RequireAuthorization("Staff")+}' }, ['added policy Staff']],
  ['a fallback policy', { services: `{+${WITH_FALLBACK}+}` }, ['added any']],
  [
    "a builder's fallback policy",
    {
      services: `builder.Services.AddAuthorizationBuilder().AddPolicy("A", p => { }){+.SetFallbackPolicy(${FALLBACK})+};`,
    },
    ['added any'],
  ],
  ['[Authorize] under a fallback policy', { attributes: '{+[Authorize]+}', services: WITH_FALLBACK }, []],
  [
    'a global filter',
    { services: '{+builder.Services.AddControllers(o => o.Filters.Add(new AuthorizeFilter()));+}' },
    ['added any'],
  ],
])('%s', async (_, edit, expected) => {
  expect(await accessOf(edit)).toEqual(expected);
});

it.each([
  ['[-AllowAnonymous();-]', ['added any']],
  ['Policies("A"{+, "B"+});', ['added policy B']],
  ['Roles("A"{+, "B"+});', ['removed role A']],
])('FastEndpoints: %s', async (configuration, expected) => {
  expect(await accessOf(...fastEndpoint(configuration))).toEqual(expected);
});

it('sees MapControllers().RequireAuthorization()', async () => {
  const program = `var builder = WebApplication.CreateBuilder(args); builder.Services.AddControllers();
    var app = builder.Build(); app.MapControllers(){+.RequireAuthorization()+}; app.Run();`;
  expect(await accessOf({}, { [PROGRAM]: program })).toEqual(['added any']);
});

it.each([
  ['{+.RequireAuthorization()+}', 'added any'],
  ['[-.RequireAuthorization()-]', 'removed any'],
])('tells %s on a group once, whatever file maps its endpoints', async (call, expected) => {
  const files = {
    [PROGRAM]: `var app = WebApplication.Create(args); Pens.Map(app.MapGroup("pens")${call}); app.Run();`,
    'Zoo/Pens.cs': `static class Pens { public static void Map(RouteGroupBuilder pens) {
      pens.MapGet("a", () => 1); pens.MapGet("b", () => 2); pens.MapGet("c", () => 3).AllowAnonymous(); } }`,
  };
  expect(await accessOf({ style: 'minimal' }, files)).toEqual([expected]);
  expect((await review({ style: 'minimal' }, files)).packages[0].clientChanges[0].endpoints).toHaveLength(2);
});

it('reports a base class once, in its file', async () => {
  const derived = (name: string) =>
    `public class ${name}Controller : Shared { [HttpGet("${name}")] public int Get() => 1; }`;
  const report = await review(
    { types: '{+[Authorize]+} [ApiController] public abstract class Shared : ControllerBase { }' },
    { 'Zoo/Pens.cs': derived('Pens'), 'Zoo/Cages.cs': derived('Cages') },
  );
  expect(findingsOf(report, 'authorization-added')).toMatchObject([
    { path: TYPES, problem: '`GET Cages` and `GET Pens` are released, and this requires an authenticated caller.' },
  ]);
});

it("sees the constructor of Carter's module", async () => {
  const files = {
    [PROGRAM]: 'var app = WebApplication.Create(args); app.MapCarter(); app.Run();',
    'Zoo/Pens.cs': `public class Pens : CarterModule { public Pens() : base("pens") { {+RequireAuthorization();+} }
      public override void AddRoutes(IEndpointRouteBuilder app) { app.MapGet("a", () => 1); } }`,
  };
  expect(await accessOf({ style: 'minimal' }, files)).toEqual(['added any']);
});
