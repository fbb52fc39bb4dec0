import { describe, expect, it } from 'vitest';
import {
  CONFIG,
  EMAIL,
  ID,
  model,
  MODELS,
  PROJECT,
  SCHOOL,
  service,
  SERVICES,
  STUDENT,
  STUDENT_INTERFACE,
  STUDENT_SERVICE,
} from '../support/csharp.js';
import { MemoryRepo } from '../support/memory-repo.js';
import { Repo } from '../support/repo.js';
import { check, rulesOf } from '../support/review.js';
import { addMember, file, school, SERVICE_NAMESPACE } from './school.js';
import { fixed, repaired } from './support.js';

const LINK = 'https://example.com/migrate';
const DEPRECATE = ['--deprecate', '--link', LINK];
const CONTROLLER = 'School/Controllers/StudentsController.cs';
const PROGRAM = 'School/Program.cs';
const COURSE = 'School/Models/Foundations/Courses/Course.cs';
const V1 = { ...model(`${MODELS}/V1/StudentV1.cs`), ...service(`${SERVICES}/V1/StudentV1Service.cs`) };
const COURSES = { ...model(COURSE), ...model(COURSE.replace('Course.cs', 'V1/CourseV1.cs')) };

function controller(path = CONTROLLER, version = '', attributes = '') {
  const declaration = `[ApiController]
[Route("api/${version && `${version}/`}Students")]${attributes}
public class Students${version}Controller : ControllerBase
{
    private readonly Student${version}Service studentService;

    /// <summary>All.</summary>
    [HttpGet]
    public int Get() => this.studentService.AddStudent(1);
}`;
  return file(path, ['Microsoft.AspNetCore.Mvc', SERVICE_NAMESPACE + (version && `.${version}`)], declaration);
}

function web({ reference = 'Attrify', middleware = 'app.UseDeprecatedApiMiddleware();\n', services = '' } = {}) {
  return {
    ...SCHOOL,
    ...controller(),
    [PROJECT]: `<Project Sdk="Microsoft.NET.Sdk.Web"><ItemGroup><PackageReference Include="${reference}" Version="8.0.0" /></ItemGroup></Project>`,
    [PROGRAM]: `var builder = WebApplication.CreateBuilder(args);\nbuilder.Services.AddControllers();\n${services}var app = builder.Build();\n${middleware}app.MapControllers();\napp.Run();\n`,
  };
}

describe('--deprecate on models and services', () => {
  it('marks what the repair supersedes', async () => {
    const repo = addMember(school()).toGit();
    const { files } = await repaired(repo, ...DEPRECATE);
    expect(files[STUDENT]).toContain(
      `    [Obsolete("Use StudentV1 instead. See ${LINK}")]\n    public class Student\n`,
    );
    expect(files[STUDENT_SERVICE]).toContain('[Obsolete("Use StudentV1Service instead.');
    expect(files[STUDENT_INTERFACE]).toContain('[Obsolete("Use IStudentV1Service instead.');
    expect(rulesOf(await check(repo))).toEqual([]);
  });

  it("marks for a version that is there already, and only the change's own entity", async () => {
    const { files } = await repaired(Repo.released({ ...SCHOOL, ...COURSES }).write(V1), ...DEPRECATE);
    expect(files[STUDENT]).toContain('Obsolete');
    expect(files[COURSE]).not.toContain('Obsolete');
  });

  it('marks every superseded version when the change brings none', async () => {
    const repo = Repo.released({ ...COURSES, [COURSE]: 'namespace School;\r\npublic class Course { }\r\n' });
    expect((await repaired(repo, ...DEPRECATE)).files[COURSE]).toBe(
      `namespace School;\r\n[System.Obsolete("Use CourseV1 instead. See ${LINK}")]\r\npublic class Course { }\r\n`,
    );
  });

  it('leaves what is switched off', async () => {
    const released = { ...web(), [CONFIG]: 'rules:\n  obsolete-missing: off\n  deprecation-missing: off\n' };
    expect((await repaired(Repo.released(released).write(V1), ...DEPRECATE)).files).toEqual({ ...released, ...V1 });
  });
});

describe('--deprecate on endpoints', () => {
  const marker = `        /// <summary>All.</summary>
        [DeprecatedApi(
            Sunset = "2026-11-28",
            Warning = "This API is deprecated. Please migrate to api/V1/Students.",
            Link = "${LINK}")]
        [HttpGet]`;

  it('marks the released controller, and not the one that the repair writes', async () => {
    const repo = MemoryRepo.released(web()).write(model(STUDENT, [ID, EMAIL]));
    const { files, left } = await fixed(repo, { deprecationLink: LINK });
    expect(files[CONTROLLER]).toContain(marker);
    expect(files['School/Controllers/V1/StudentV1sController.cs']).not.toContain('DeprecatedApi');
    expect(left).toEqual([]);
  });

  it('marks those of the superseded service, and says that the new route is missing', async () => {
    const repo = Repo.released(web()).write(V1);
    const { files, stdout } = await repaired(repo, ...DEPRECATE);
    expect(files[CONTROLLER]).toContain(marker);
    expect(files[CONTROLLER]).toContain('using System;\nusing Attrify.Attributes;\n');
    expect(stdout).toContain('Serve `api/V1/Students` well before 2026-11-28');
  });

  it('repairs deprecation-missing, under core.autocrlf too', async () => {
    const newer = controller('School/Controllers/V1/StudentsV1Controller.cs', 'V1');
    const repo = Repo.released({ ...web(), ...COURSES }).merged('DATA: V1', V1);
    repo.git('config', 'core.autocrlf', 'true');
    repo
      .write({ [CONTROLLER]: null })
      .write(newer)
      .git('checkout', '--', CONTROLLER);
    expect(rulesOf(await check(repo))).toEqual(['deprecation-missing']);
    const { files } = await repaired(repo, ...DEPRECATE);
    expect(files[CONTROLLER]).toContain(marker.replaceAll('\n', '\r\n'));
    expect(files).toMatchObject(newer);
    expect(files[COURSE]).not.toContain('Obsolete');
    expect(rulesOf(await check(repo))).toEqual([]);
  });

  it('registers the middleware where the package is referenced', async () => {
    const { files } = await repaired(Repo.released(web({ middleware: '' })).write(V1), ...DEPRECATE);
    expect(files[CONTROLLER]).toContain(marker);
    expect(files[PROGRAM]).toBe(`using Attrify.Extensions;\n\n${web()[PROGRAM]}`);
  });

  it.each([
    ['without the package', web({ reference: 'Other', middleware: '' }), `Link = "${LINK}"`],
    [
      'under Asp.Versioning',
      {
        ...web({
          reference: 'Asp.Versioning.Mvc',
          middleware: '',
          services: 'builder.Services.AddApiVersioning().AddMvc();\n',
        }),
        ...controller(CONTROLLER, '', '\n[ApiVersion("1.0")]'),
      },
      `.Link("${LINK}")`,
    ],
  ])('gives the text to paste %s', async (_, released, text) => {
    const { files, stdout } = await repaired(Repo.released(released).write(V1), ...DEPRECATE);
    expect(files[CONTROLLER]).not.toContain('Deprecated');
    expect(stdout).toContain(text);
  });
});
