import { expect, it } from 'vitest';
import { controller, GET, POST, program, PROGRAM, students, STUDENTS, WEB } from '../aspnet/fixtures.js';
import { CONFIG } from '../support/csharp.js';
import { Repo } from '../support/repo.js';
import { applySuggestion, audit, check, checkChange, rulesOf } from '../support/review.js';

it.each([
  ['api/V0/Students', 'api/Students'],
  ['api/V1.0/Students', 'api/V1/Students'],
  ['api/Students/V1', 'api/V1/Students'],
  ['v2/Students', 'api/V2/Students'],
  ['api/V01/Students', 'api/V1/Students'],
  ['api/V1_1/Students', 'api/V1.1/Students'],
  ['api/1.1/Students', 'api/V1.1/Students'],
  ['api/[controller]/v1', 'api/V1/[controller]'],
])('rewrites %s as %s', async (route, right) => {
  const repo = Repo.released(WEB).write(controller('Students', route, [GET, POST]));
  const { findings } = await check(repo);
  expect(findings).toMatchObject([{ rule: 'route-format', path: STUDENTS, line: 3 }]);
  expect(applySuggestion(repo, findings[0]!).read(STUDENTS)).toContain(`Route("${right}")`);
  expect(rulesOf(await check(repo))).toEqual([]);
});

it.each([
  'api/Students',
  'api/v1/students',
  'API/V0.1/Students',
  'api/V12.3/Students',
  'health',
  'api/IpV6',
  'api/v{version:apiVersion}/Students',
])('accepts %s', async (route) => expect(rulesOf(await checkChange(WEB, controller('Students', route)))).toEqual([]));

it('takes a suffix for a version when the service has it too', async () => {
  const report = await checkChange(
    WEB,
    controller('StudentsV1', 'api/[controller]', ['private readonly IStudentV1Service service;', GET]),
  );
  expect(report.findings).toMatchObject([{ rule: 'route-format', remedy: 'Use `api/V1/Students`.' }]);
});

it('suggests no route that the service behind it would contradict', async () => {
  const report = await checkChange(
    WEB,
    controller('Students', 'api/Students/V2', ['private readonly IStudentService service;', GET]),
  );
  expect(report.findings).toMatchObject([
    { remedy: 'Use `api/V2/Students`. That route is for `IStudentV2Service` to serve.', suggestion: undefined },
  ]);
});

it('reads minimal APIs, and needs no project file', async () => {
  const report = await checkChange(
    { 'README.md': '' },
    program('', 'app.MapGroup("api/students/v2").MapGet("/", () => 1);'),
  );
  expect(report.findings).toMatchObject([{ rule: 'route-format', path: PROGRAM, line: 5 }]);
});

it('leaves an old route alone when an action joins it, and an audit does not ask to move it', async () => {
  const repo = Repo.released({ ...WEB, ...controller('Students', 'api/V0/Students') });
  repo.write(controller('Students', 'api/V0/Students', [GET, POST]));
  expect(rulesOf(await check(repo))).toEqual([]);
  const [finding] = (await audit(repo)).findings;
  expect(finding).toMatchObject({
    rule: 'route-format',
    remedy: expect.stringContaining('add `api/Students` beside it'),
  });
  expect(finding!.suggestion).toBeUndefined();
});

it('is silent under the aspnet preset, and where a convention rewrites routes', async () => {
  const wrong = controller('Students', 'v1/Students');
  expect(rulesOf(await checkChange({ ...WEB, [CONFIG]: 'preset: aspnet' }, wrong))).toEqual([]);
  const prefixed = program('builder.Services.AddMvc(options => options.Conventions.Add(new Prefix("api")));');
  expect(rulesOf(await checkChange({ ...WEB, ...prefixed }, wrong))).toEqual([]);
});

it.each(['api/1/Students', 'api/version1/Students', 'api/v-1/Students', 'api/StudentsV1', 'api/Students-v1'])(
  'reads %s as a version of a resource that is served already',
  async (route) => {
    const { findings } = await checkChange({ ...WEB, ...students() }, controller('NewStudents', route));
    expect(findings.filter(({ severity }) => severity === 'error')).toMatchObject([
      { rule: 'route-format', remedy: 'Use `api/V1/Students`.' },
    ]);
  },
);

it.each(['api/404', 'api/2fa/codes', 'api/2024/reports', 'api/versions', 'api/ip-v6'])(
  'sees no version in %s',
  async (route) => {
    expect((await checkChange({ ...WEB, ...students() }, controller('Other', route))).findings).toEqual([]);
  },
);
