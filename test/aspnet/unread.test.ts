import { expect, it, vi } from 'vitest';
import * as hosts from '../../src/aspnet/read-host.js';
import type { Files } from '../support/repo.js';
import { MemoryRepo } from '../support/memory-repo.js';
import { audit, checkChange, errorsOf, rulesOf } from '../support/review.js';
import { bareController, GET, PLAIN, POST, program, STUDENTS, students, WEB, webProject } from './fixtures.js';

const COMPUTED = 'app.MapGet(app.Configuration["Route"], () => 1);';
const mapping = (code: string) => ({ ...WEB, ...program('', code) });
const grouped = (key: string) => mapping(`app.MapGroup(app.Configuration["${key}"]).MapGet("rooms", () => 1);`);
const prefixed = (name: string) => bareController('Students', `[Route(Shared.${name})]`);
const wolverine = (route: string) => ({
  'School/Rooms.cs': `public static class Rooms { [WolverineGet("${route}")] public static int All() => 1; }`,
});

async function unreadIn(before: Files, after: Files) {
  const report = await checkChange(before, after);
  expect(rulesOf(report)).toEqual([]);
  return [...new Set(report.notChecked.filter(({ unreadApi }) => unreadApi).map(({ path }) => path))];
}

it.each([
  ['adds a computed route', mapping(''), mapping(COMPUTED), 'School/Program.cs'],
  ['removes a computed route', mapping(COMPUTED), mapping(''), 'School/Program.cs'],
  ['edits its handler', mapping(COMPUTED), mapping(COMPUTED.replace('() => 1', '(int id) => 1')), 'School/Program.cs'],
  ['computes a prefix in another way', grouped('Old'), grouped('New'), 'School/Program.cs'],
  ['takes a prefix from another constant of a package', { ...PLAIN, ...prefixed('Old') }, prefixed('New'), STUDENTS],
  ['removes a call into a package', mapping('app.MapBillingApi();'), mapping(''), 'School/Program.cs'],
  ['edits an endpoint of another framework', { ...PLAIN, ...wolverine('a') }, wolverine('b'), 'School/Rooms.cs'],
  ['deletes one', { ...PLAIN, ...wolverine('a') }, { 'School/Rooms.cs': null }, 'School/Rooms.cs'],
])('tells the verdict when a change %s', async (_, before, after, path) => {
  expect(await unreadIn(before, after)).toEqual([path]);
});

it.each([
  ['edits other API code', { ...mapping(COMPUTED), ...students() }, students([GET, POST])],
  [
    'edits the code around a call into a package',
    mapping('app.MapBillingApi();'),
    mapping('app.UseHsts(); app.MapBillingApi();'),
  ],
])('leaves the verdict alone when a change %s', async (_, before, after) => {
  expect(await unreadIn(before, after)).toEqual([]);
});

it('reads only the host that a change reaches, once for each state of its files', async () => {
  const readHost = vi.spyOn(hosts, 'readHost');
  const other = { 'Office/Office.csproj': webProject(), 'Office/Program.cs': mapping(COMPUTED)['School/Program.cs'] };
  await checkChange({ ...PLAIN, ...students([GET, POST]), ...other }, students());
  expect(readHost.mock.calls.map(([, { project }]) => project?.name)).toEqual(['School', 'School']);
});

it('audits the endpoints of projects that declare different versions', async () => {
  const repo = new MemoryRepo().commit({
    'Shop/Shop.csproj': webProject({}, '<Version>1.2.0</Version>'),
    'Shop/Program.cs':
      'var app = WebApplication.Create(args); app.MapGet("pots", () => 1);\napp.MapGet("pots", () => 2);',
    'Admin/Admin.csproj': webProject({}, '<Version>3.0.0</Version>'),
  });
  const report = await audit(repo);
  expect([errorsOf(report), report.warnings]).toEqual([
    ['api-version-conflict'],
    [expect.stringContaining('Several projects')],
  ]);
});
