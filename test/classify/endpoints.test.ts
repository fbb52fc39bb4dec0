import { afterEach, expect, test, vi } from 'vitest';
import * as inventory from '../../src/aspnet/inventory.js';
import { PLAIN, PROGRAM, PROJECT, webProject } from '../aspnet/fixtures.js';
import { service, STUDENT_SERVICE } from '../support/csharp.js';
import { MemoryRepo } from '../support/memory-repo.js';
import type { Files } from '../support/repo.js';
import { check, checkChange } from '../support/review.js';

afterEach(() => void vi.restoreAllMocks());

const FIX = { title: 'FIX: Work' };
const POTS = 'app.MapGet("pots", () => 1);';
const app = (code: string): Files => ({
  [PROJECT]: webProject(),
  [PROGRAM]: `var app = WebApplication.Create(args);\n${code}\napp.Run();\n`,
});
const main = (code: string): Files => ({
  [PROJECT]: webProject(),
  [PROGRAM]: `class Program {\nstatic void Main(string[] args) {\nvar app = WebApplication.Create(args);\n${code}\napp.Run(); }\n}`,
});
const pots = (action: string, route = '"pots"'): Files => ({
  ...PLAIN,
  'School/PotsController.cs': `[ApiController, Route(${route})]\npublic class PotsController : ControllerBase {\n${action}\n}`,
});
const GET = '[HttpGet("all")] public int Get() => 1;';
const routes = (value: string): Files => ({
  ...pots(GET, 'Routes.Pots'),
  'School/Routes.cs': `static class Routes { internal const string Pots = "${value}"; }`,
});
const fast = (route: string): Files => ({
  ...app('app.UseFastEndpoints();'),
  [PROJECT]: webProject({ FastEndpoints: '5.30.0' }),
  'School/GetPots.cs': `using FastEndpoints;\npublic class GetPots : EndpointWithoutRequest {
    public override void Configure() { Get("${route}"); }
    public override Task HandleAsync(CancellationToken token) => SendOkAsync();\n}`,
});

async function verdicts(before: Files, after: Files) {
  const [declared] = (await checkChange(before, after, FIX)).packages;
  const [plain] = (await checkChange(before, after, { title: 'Work' })).packages;
  expect([declared.release.kind, plain.release.kind]).toEqual([declared.change, plain.change]);
  return { kinds: [plain.change, declared.change], reason: plain.reason, api: plain.apiChanges.length > 0 };
}

test.each<[string, Files, Files]>([
  ['changes the endpoints in `Program.cs`', app(POTS), app(`${POTS} app.Map("kites", () => 2);`)],
  ['changes the endpoints in `Program.cs`', app(POTS), app('')],
  ['changes the endpoints mapped by `Main` in `Program`', main(''), main('app.Map("kites", () => 2);')],
  ['changes the endpoints mapped by `Configure` in `GetPots`', fast('pots'), fast('jugs')],
  ['changes the route or version of `Get` in `PotsController`', pots(GET), pots(GET.replace('all', 'any'))],
  ['changes the route or version of `PotsController`', pots(GET), pots(GET, '"jugs"')],
  ['adds the endpoint `GET jugs/all`', routes('pots'), routes('jugs')],
])('an endpoint that comes or goes is never a fix: %s', async (reason, before, after) => {
  expect(await verdicts(before, after)).toEqual({ kinds: ['service', 'service'], reason, api: true });
});

test.each<[string, Files, Files]>([
  ['edits an endpoint handler in `Program.cs`', app('app.Map("a", () => 1);'), app('app.Map("a", () => 2);')],
  [
    'edits an endpoint handler in `Program.cs`',
    app('app.MapGet("a", Count);\nint Count() => 1;'),
    app('app.MapGet("a", Count);\nint Count() => 2;'),
  ],
  ['edits `Main` in `Program`', main(POTS), main(POTS.replace('1', '2'))],
  ['renames the action `Get` to `List` in `PotsController`', pots(GET), pots(GET.replace('Get()', 'List()'))],
  ['changes the route or version of `Get` in `PotsController`', pots(GET), pots(GET.replace('all', '/pots/all'))],
])('the same endpoints with other code are behaviour: %s', async (reason, before, after) => {
  expect(await verdicts(before, after)).toEqual({ kinds: ['service', 'fix'], reason, api: false });
});

test('an action whose name is its route is no longer the same endpoint when renamed', async () => {
  const named = (name: string) => pots(`[HttpGet("[action]")] public int ${name}() => 1;`);
  expect(await verdicts(named('Get'), named('List'))).toMatchObject({ kinds: ['service', 'service'], api: true });
});

const COMPUTED = 'app.MapGet(args[0], () => 1);';

test.each<[string, Files, Files]>([
  ['middleware', app(POTS), app(`app.UseHttpsRedirection(); ${POTS}`)],
  ["a package's middleware", app(POTS), app(`app.UseKilnTracing(); ${POTS}`)],
  ['middleware beside a computed route', app(COMPUTED), app(`app.UseHttpsRedirection(); ${COMPUTED}`)],
  ['a group for the same route', app('app.MapGet("a/b", () => 1);'), app('app.MapGroup("a").MapGet("b", () => 1);')],
])('other wiring is configuration: %s', async (_, before, after) => {
  expect(await verdicts(before, after)).toMatchObject({ kinds: ['fix', 'fix'], api: false });
});

test.each<[string, Files, Files, string]>([
  ['a new computed route', app(''), app(COMPUTED), 'service'],
  ['a new route under a computed prefix', app(''), app('app.MapGroup(args[0]).MapGet("a", () => 1);'), 'service'],
  ['the handler of a computed route', app(COMPUTED), app(COMPUTED.replace('1', '2')), 'fix'],
  ["a package's mapping", app(POTS), app(`${POTS} app.MapKilnEndpoints();`), 'fix'],
])('a mapping that cannot be read is no configuration: %s', async (_, before, after, declared) => {
  expect((await verdicts(before, after)).kinds).toEqual(['service', declared]);
});

test('the pending release names the pull request that added the endpoint', async () => {
  const repo = MemoryRepo.released(app(POTS))
    .merged('Redirect', app(`app.UseHttpsRedirection(); ${POTS}`))
    .merged('FIX: Kites', app(`app.UseHttpsRedirection(); ${POTS} app.Map("kites", () => 2);`))
    .write({ 'README.md': 'Pots' });
  expect((await check(repo)).packages[0].release).toMatchObject({
    kind: 'service',
    forcedBy: { title: expect.stringContaining('Kites') },
  });
});

test.each([
  ['FIX: Count', 'Redirect', 'fix'],
  ['Count', 'FIX: Redirect', 'service'],
])('a pending handler edit titled "%s" beside wiring titled "%s" is %s', async (handler, wiring, kind) => {
  const edited = POTS.replace('1', '2');
  const repo = MemoryRepo.released(app(POTS))
    .merged(handler, app(edited))
    .merged(wiring, app(`app.UseHttpsRedirection(); ${edited}`))
    .write({ 'README.md': 'Pots' });
  expect((await check(repo)).packages[0].release.kind).toBe(kind);
});

test('a pending release whose code decides its kind reads no endpoint', async () => {
  const read = vi.spyOn(inventory, 'readInventory');
  const repo = MemoryRepo.released(app('')).merged('Pots', app(POTS));
  await check(repo.write({ 'README.md': 'Pots' }));
  expect(read).toHaveBeenCalled();
  read.mockClear();
  const report = await check(repo.merged('Students', service(STUDENT_SERVICE)).write({ 'README.md': 'Students' }));
  expect([report.packages[0].release.kind, read.mock.calls.length]).toEqual(['service', 0]);
});
