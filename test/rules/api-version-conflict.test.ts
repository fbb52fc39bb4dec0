import { expect, it } from 'vitest';
import {
  controller,
  GET,
  MODERN,
  POST,
  program,
  STUDENTS,
  students,
  versioned,
  WEB,
  webProject,
} from '../aspnet/fixtures.js';
import { checkChange, errorsOf } from '../support/review.js';

const BOTH = '[ApiVersion("1.0")][ApiVersion("2.0")]';
const other = (attributes: string, template = '') =>
  `[HttpGet("${template}")]${attributes} public IActionResult Other() => Ok();`;

it('reports two controllers once, at the new one', async () => {
  const before = { ...versioned(), ...students([GET, POST], '[ApiVersion("1.0")]') };
  expect(
    (await checkChange(before, controller('Pupils', 'API/Students', [GET, POST], '[ApiVersion("1")]'))).findings,
  ).toMatchObject([{ rule: 'api-version-conflict', path: 'School/Controllers/PupilsController.cs' }]);
});

it('reports two actions that both inherit, or both map to, a version', async () => {
  expect(errorsOf(await checkChange(versioned(), students([GET, other('')], BOTH)))).toEqual(['api-version-conflict']);
  const map = '[MapToApiVersion("2.0")]';
  expect(errorsOf(await checkChange(versioned(), students([map + GET, other(map)], BOTH)))).toEqual([
    'api-version-conflict',
  ]);
});

it('reports unversioned routes that differ only in a parameter name', async () => {
  const one = '[HttpGet("{id}")] public IActionResult One() => Ok();';
  expect(errorsOf(await checkChange(WEB, students([one, other('', '{name}')])))).toEqual(['api-version-conflict']);
  expect(errorsOf(await checkChange(WEB, students([one, other('', '{id:int}')])))).toEqual([]);
});

it.each([
  ['a mapped action beside an inherited one', [GET, other('[MapToApiVersion("2.0")]')]],
  ['different media types', [`[Consumes("text/csv")]${GET}`, other('[Consumes("application/json")]')]],
  ['an order', [GET, '[HttpGet("", Order = 1)] public IActionResult Other() => Ok();']],
  ['rival #if branches', ['#if DEBUG', GET, '#else', other(''), '#endif']],
])('accepts %s', async (_, members) => {
  expect(errorsOf(await checkChange(versioned(), students(members, BOTH)))).toEqual([]);
});

it('tells minimal endpoints mapped twice from those mapped under a condition', async () => {
  const map = 'app.MapGet("orders", () => 1);';
  expect(errorsOf(await checkChange(WEB, program('', `${map}\n${map}`)))).toEqual(['api-version-conflict']);
  expect(errorsOf(await checkChange(WEB, program('', `if (fast) ${map}\nelse ${map}`)))).toEqual([]);
});

it('keeps hosts apart, and does not guess when a convention may be out of sight', async () => {
  const admin = { 'Admin/Admin.csproj': webProject(), 'Admin/StudentsController.cs': students()[STUDENTS]! };
  expect(errorsOf(await checkChange({ ...WEB, ...students() }, admin))).toEqual([]);
  expect(
    errorsOf(
      await checkChange(MODERN, { ...controller('V1/Students', 'students'), ...controller('V2/Students', 'students') }),
    ),
  ).toEqual([]);
});

it('does not take an endpoint that is mapped to an undeclared version for a rival', async () => {
  const api = (more: string) =>
    program(
      'builder.Services.AddApiVersioning();',
      `var api = app.NewVersionedApi().MapGroup("api").HasApiVersion(1.0); api.MapGet("pots", () => 1).MapToApiVersion(1.0);\n${more}`,
    );
  const errorsWith = async (version: string) =>
    errorsOf(
      await checkChange({ ...MODERN, ...api('') }, api(`api.MapGet("pots", () => 2).MapToApiVersion(${version});`)),
    );
  expect(await errorsWith('2.0')).toEqual(['api-version-unreachable']);
  expect(await errorsWith('1.0')).toEqual(['api-version-conflict']);
});
