import { expect, it } from 'vitest';
import {
  bareController,
  controller,
  GET,
  legacy,
  MODERN,
  program,
  PROGRAM,
  REPORT,
  students,
  STUDENTS,
  versioned,
  WEB,
} from '../aspnet/fixtures.js';
import { Repo } from '../support/repo.js';
import { applySuggestion, check, checkChange, errorsOf, rulesOf } from '../support/review.js';

const SECOND = students([GET], '[ApiVersion("2.0")]');
const NOT_API = bareController('Students', '[Route("api/students"), ApiVersion("1.5")]');
const REGISTER = 'builder.Services.AddApiVersioning();';

it('reports a missing AddMvc() once, which services.AddMvc() does not replace, and its snippet fixes it', async () => {
  const repo = Repo.released({ ...MODERN, ...program(`${REGISTER} builder.Services.AddMvc();`) });
  const { findings } = await check(
    repo.write({ ...SECOND, ...controller('Students2', 'api/students', [GET], '[ApiVersion("2.0-beta")]') }),
  );
  expect(findings).toMatchObject([{ rule: 'api-version-ignored', problem: expect.stringContaining('AddMvc()') }]);
  expect(errorsOf(await check(repo.write(program(findings[0]!.snippet))))).toEqual([]);
});

it('finds the untouched controller when only the package changes', async () => {
  expect(rulesOf(await checkChange({ ...legacy(), ...program(REGISTER), ...SECOND }, MODERN))).toEqual([
    'api-version-ignored',
  ]);
});

it('reports attributes without AddApiVersioning()', async () => {
  expect(rulesOf(await checkChange({ ...MODERN, ...program() }, SECOND))).toEqual(['api-version-ignored']);
});

it.each([
  'builder.Services.AddApiVersioning().AddApiExplorer();',
  'var versioning = builder.Services.AddApiVersioning(); versioning.AddMvc();',
  'builder.Services.AddCompanyApi();',
  'builder.Services.AddApiVersioning().AddCompanyMvc();',
])('accepts %s', async (services) => {
  expect(rulesOf(await checkChange({ ...MODERN, ...program(services) }, SECOND))).toEqual([]);
});

it('suggests [ApiController]', async () => {
  const repo = Repo.released(versioned()).write(NOT_API);
  const { findings } = await check(repo);
  expect(findings).toMatchObject([{ rule: 'api-version-ignored', path: STUDENTS, line: 3 }]);
  expect(rulesOf(await check(applySuggestion(repo, findings[0]!)))).toEqual([]);
});

it('needs [ApiController] only from release 3.1', async () => {
  expect(rulesOf(await checkChange({ ...legacy('3.0.0'), ...program(REGISTER), ...NOT_API }, legacy('3.1.0')))).toEqual(
    ['api-version-ignored'],
  );
});

it.each([
  ['the assembly', { ...NOT_API, 'School/Assembly.cs': '[assembly: Microsoft.AspNetCore.Mvc.ApiController]' }],
  [
    'a base class',
    {
      ...bareController('Students', '[Route("a"), ApiVersion("2.0")]', [GET], 'Base'),
      'School/Base.cs': '[ApiController] public abstract class Base : ControllerBase { }',
    },
  ],
  [
    'a base class from a package',
    bareController('Students', '[Route("a"), ApiVersion("2.0")]', [GET], 'CompanyController'),
  ],
  ['a specification of its own', { ...NOT_API, 'School/All.cs': 'class All : IApiControllerSpecification { }' }],
])('lets %s make it an API controller', async (_, files) => {
  expect(rulesOf(await checkChange(versioned(), files))).toEqual([]);
});

it('reports a version that only a base class declares', async () => {
  const base = {
    'School/Base.cs': '[ApiController, ApiVersion("2.0")] public abstract class Base : ControllerBase { }',
  };
  const derived = (attributes: string) => ({
    ...base,
    ...bareController('Students', `[Route("api/students")]${attributes}`, [GET], 'Base'),
  });
  expect((await checkChange(versioned(), derived(''))).findings).toMatchObject([
    { rule: 'api-version-ignored', path: 'School/Base.cs' },
  ]);
  expect(rulesOf(await checkChange(versioned(), derived('[ApiVersion("2.0")]')))).toEqual([]);
});

it('reports a minimal endpoint that declares a version outside any set', async () => {
  const report = await checkChange(versioned(), versioned(REPORT, 'app.MapGet("orders", () => 1).HasApiVersion(1.0);'));
  expect(report.findings).toMatchObject([{ rule: 'api-version-ignored', path: PROGRAM, line: 5 }]);
});

it('finds the package in Directory.Build.props, and says so when nothing names it', async () => {
  const host = { ...WEB, ...program('builder.Services.AddApiVersioning();') };
  const added = students([GET], '[ApiVersion("1.0")]');
  const shared = {
    'Directory.Build.props':
      '<Project><ItemGroup><PackageReference Include="Asp.Versioning.Mvc" /></ItemGroup></Project>',
  };
  expect((await checkChange({ ...host, ...shared }, added)).findings).toMatchObject([{ rule: 'api-version-ignored' }]);
  expect(await checkChange(host, added)).toMatchObject({
    findings: [],
    notChecked: [{ reason: expect.stringContaining('which versioning package') }],
  });
});
