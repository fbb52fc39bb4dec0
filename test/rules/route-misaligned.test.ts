import { expect, it } from 'vitest';
import { controller, GET, POST, students, STUDENTS, versioned, WEB } from '../aspnet/fixtures.js';
import { contract } from '../support/csharp.js';
import { Repo } from '../support/repo.js';
import { applySuggestion, check, checkChange, errorsOf, findingsOf, rulesOf } from '../support/review.js';

const served = (route: string, type: string, name = 'Students') =>
  controller(name, route, [`private readonly ${type} service;`, GET, POST]);

it.each([
  ['api/Students', 'IStudentV1Service', 'api/V1/Students'],
  ['api/V1/Students', 'IStudentV1ServiceV1', 'api/V1.1/Students'],
  ['api/V1/Students', 'IStudentServiceV1', 'api/V0.1/Students'],
  ['api/V2/[controller]', 'IStudentV1ProcessingService', 'api/V1/[controller]'],
  ['api/V1/Students', 'IStudentService', 'api/Students'],
])('moves %s with %s to %s', async (route, type, right) => {
  const repo = Repo.released(WEB).write(served(route, type));
  const { findings } = await check(repo);
  expect(findings).toMatchObject([{ rule: 'route-misaligned', path: STUDENTS, line: 3 }]);
  expect(applySuggestion(repo, findings[0]!).read(STUDENTS)).toContain(`Route("${right}")`);
  expect(rulesOf(await check(repo))).toEqual([]);
});

it("ignores another resource's service, and a route that Asp.Versioning versions", async () => {
  expect(rulesOf(await checkChange(WEB, served('api/Students', 'ICourseV2Service')))).toEqual([]);
  const byQuery = students(['private readonly IStudentV1Service service;', GET], '[ApiVersion("2.0")]');
  expect(rulesOf(await checkChange(versioned(), byQuery))).toEqual([]);
});

it('judges each action by the service that it calls', async () => {
  const both = (second: string) =>
    controller('Students', 'api', [
      'private readonly IStudentService first;',
      'private readonly IStudentV1Service second;',
      '[HttpGet("students")] public IActionResult Get() => Ok(this.first.All());',
      `[HttpGet("V1/students")] public IActionResult GetV1() => Ok(this.${second}.All());`,
    ]);
  expect(errorsOf(await checkChange(WEB, both('second')))).toEqual([]);
  expect(findingsOf(await checkChange(WEB, both('first')), 'route-misaligned')).toMatchObject([{ line: 9 }]);
});

it('asks to keep a released route on its service', async () => {
  const report = await checkChange(
    { ...WEB, ...served('api/Students', 'IStudentService') },
    served('api/Students', 'IStudentV1Service'),
  );
  expect(report.findings).toMatchObject([
    {
      remedy: 'Serve this released route with `IStudentService`, and expose `IStudentV1Service` at `api/V1/Students`.',
      suggestion: undefined,
    },
  ]);
});

it('suggests no route that is taken', async () => {
  const report = await checkChange(
    { ...WEB, ...served('api/Students', 'IStudentService') },
    served('api/V1/Students', 'IStudentService', 'StudentsV1'),
  );
  expect(findingsOf(report, 'route-misaligned')).toMatchObject([
    { suggestion: undefined, remedy: expect.stringContaining('`IStudentV1Service`') },
  ]);
});

it('does not take a name such as UuidV7 for a version', async () => {
  const files = {
    ...served('api/uuids', 'IUuidV7Service', 'Uuids'),
    ...contract('School/Services/Uuids/IUuidV7Service.cs'),
  };
  expect(rulesOf(await checkChange(WEB, files))).toEqual([]);
});

it("does not tie another resource's action to a service that it does not use", async () => {
  const members = [
    'private readonly IStudentV1Service service;',
    '[HttpGet("/api/ping")] public IActionResult Ping() => Ok();',
  ];
  expect((await checkChange(WEB, controller('StudentsV1', 'api/V1/Students', members))).findings).toEqual([]);
});
