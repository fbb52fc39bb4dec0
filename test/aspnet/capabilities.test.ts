import { expect, it } from 'vitest';
import { renderCapabilitiesMarkdown } from '../../src/report/capabilities-markdown.js';
import { renderCapabilitiesText } from '../../src/report/capabilities-text.js';
import {
  ATTRIFY,
  capabilitiesOf,
  controller,
  endpointsOf,
  GET,
  marker,
  PROGRAM,
  program,
  STUDENTS,
  students,
  WEB,
  webProject,
} from './fixtures.js';
import { model, MODELS, SCHOOL, service, SERVICES, STUDENT } from '../support/csharp.js';

const FILES = {
  ...SCHOOL,
  ...ATTRIFY,
  ...model(STUDENT, [], '[Obsolete("Use V1.")]'),
  ...model(`${MODELS}/V1/StudentV1.cs`),
  ...service(`${SERVICES}/V1/StudentV1Service.cs`, ['public void AddStudentV1Async() { }', 'private void Check() { }']),
  ...service(`${SERVICES}/V1/StudentV1ServiceV1.cs`, ['public void AddStudentV1Async() { }']),
  ...service('School/Providers/StudentResource.cs', [
    '[StudentOperation("Add")] public void AddAsync() { }',
    '[StudentOperation] public void Other() { }',
  ]),
  ...students([GET], marker()),
  ...controller('StudentsV1', 'api/V1/students'),
};

it('lists resources, their versions and operations, and providers', async () => {
  expect(await capabilitiesOf(FILES)).toMatchObject({
    schemaVersion: 1,
    resources: [
      {
        name: 'Student',
        versions: [
          { model: 0, behavior: 0, operations: ['AddStudent'], obsolete: true },
          { model: 1, behavior: 0, operations: ['AddStudentV1Async'], obsolete: false },
          { model: 1, behavior: 1, operations: ['AddStudentV1Async'], obsolete: false },
        ],
      },
    ],
    endpoints: [
      { method: 'GET', route: 'api/students', path: STUDENTS, line: 6, project: 'School' },
      { versions: ['1.0'] },
    ],
    providers: [{ name: 'StudentResource', operations: ['Add'] }],
  });
});

it('renders tables, a timeline and aligned text', async () => {
  const capabilities = await capabilitiesOf(FILES);
  const markdown = renderCapabilitiesMarkdown(capabilities);
  expect(markdown).toContain('```mermaid\ntimeline\n  2027-06-01 : GET api/students\n```');
  expect(markdown).toContain('| `GET api/students` |  | deprecated, sunset 2027-06-01 | `Sunset`, `Warning`, `Link` |');
  expect(renderCapabilitiesText(capabilities)).toContain(
    '  GET  api/students          deprecated, sunset 2027-06-01\n  GET  api/V1/students  1.0\n',
  );
});

it('keeps a hostile route inside its cell and its timeline entry', async () => {
  const route = 'a|b`c\\n```<img>: x;#\\u001b[31m{id:int}';
  const capabilities = await capabilitiesOf({ ...ATTRIFY, ...controller('Students', route, [GET], marker()) });
  const markdown = renderCapabilitiesMarkdown(capabilities);
  expect(markdown).toContain('  2027-06-01 : GET abc img x31m{id}\n```\n');
  expect(markdown).toContain('| ```` GET a\\|b`c ```<img>');
  expect(renderCapabilitiesText(capabilities)).not.toContain('\u001b');
});

it('describes samples only when nothing shipped has endpoints', async () => {
  const sample = {
    'samples/Shop/Shop.csproj': webProject(),
    'samples/Shop/Program.cs': program('', 'app.MapGet("shop", () => 1);')[PROGRAM],
  };
  expect(await endpointsOf({ ...SCHOOL, ...sample })).toEqual(['GET shop']);
  expect(await endpointsOf({ ...WEB, ...students(), ...sample })).toEqual(['GET api/students']);
});

it('says so when there is nothing to describe', async () => {
  expect(renderCapabilitiesText(await capabilitiesOf({ 'README.md': '' }))).toBe(
    'No endpoints, resources or providers were found.\n',
  );
});
