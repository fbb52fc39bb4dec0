import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Git } from '../git/process.js';
import type { ReviewRequest } from '../commands/review/request.js';

const STUDENT = 'School/Models/Foundations/Students/Student.cs';
const SERVICE = 'School/Services/Foundations/Students/StudentService.cs';
const CONTROLLER = 'School/Controllers/StudentsController.cs';

const RELEASED = {
  'School/School.csproj': '<Project Sdk="Microsoft.NET.Sdk.Web" />\n',
  'School/Program.cs': `var builder = WebApplication.CreateBuilder(args);
builder.Services.AddControllers();
var app = builder.Build();
app.UseRouting();
app.UseDeprecatedApiMiddleware();
app.MapControllers();
app.Run();
`,
  [STUDENT]: `namespace School.Models.Foundations.Students;

public class Student
{
    public Guid Id { get; set; }
    public string Name { get; set; }
}
`,
  [SERVICE]: `namespace School.Services.Foundations.Students;

public class StudentService(IStorageBroker storageBroker)
{
    public async ValueTask<Student> AddStudentAsync(Student student) =>
        await storageBroker.InsertStudentAsync(student);
}
`,
  [CONTROLLER]: `namespace School.Controllers;

[ApiController]
[Route("api/[controller]")]
public class StudentsController(StudentService studentService) : ControllerBase
{
    [HttpPost]
    public async ValueTask<ActionResult<Student>> PostStudentAsync(Student student) =>
        Ok(await studentService.AddStudentAsync(student));
}
`,
};

const PULL_REQUEST = {
  [STUDENT]: RELEASED[STUDENT].replace(/}\n$/, '    public string Email { get; set; }\n}\n'),
  [CONTROLLER]: RELEASED[CONTROLLER].replace(
    '[HttpPost]',
    '[HttpPost]\n    [DeprecatedApi(Warning = "Enrol students through api/Enrolments.")]',
  ),
};

/** Builds the sample repository, lets `work` review it, and removes it again. */
export async function withDemo<Result>(
  env: NodeJS.ProcessEnv,
  work: (folder: string, request: Omit<ReviewRequest, 'today'>) => Promise<Result>,
): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), 'standard-versioning-demo-'));
  // The user's own git settings, such as signing and hooks, have no part in the sample.
  const git = new Git(folder, {
    ...env,
    GIT_CONFIG_GLOBAL: join(folder, '.git', 'none'),
    GIT_CONFIG_NOSYSTEM: '1',
    GIT_CONFIG_COUNT: '0',
  });
  const commit = async (files: Readonly<Record<string, string>>, message: string): Promise<void> => {
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), text);
    }
    await git.run(['add', '--all', '--force']);
    await git.run([
      '-c',
      'user.name=Demo',
      '-c',
      'user.email=demo@example.com',
      'commit',
      '--quiet',
      '--message',
      message,
    ]);
  };
  try {
    await git.run(['init', '--quiet', '--template=']);
    await commit(RELEASED, 'RELEASES: v1.2.3.4');
    await git.run(['tag', 'v1.2.3.4']);
    const title = 'DATA: Give Students An Email';
    await commit(PULL_REQUEST, title);
    return await work(folder, {
      mode: 'proposed',
      base: 'v1.2.3.4',
      head: 'HEAD',
      pullRequest: { title },
      failOn: 'error',
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
