import { addDays } from '../aspnet/dates.js';

export type DemoFiles = Readonly<Record<string, string>>;

const STUDENT = 'School/Models/Foundations/Students/Student.cs';
const BELLS = 'School/Controllers/BellsController.cs';

function bells(attribute = ''): string {
  return `${attribute && 'using Attrify.Attributes;\n'}using Microsoft.AspNetCore.Mvc;

namespace School.Controllers;

[ApiController]
[Route("api/[controller]")]
public class BellsController : ControllerBase
{
    [HttpGet]${attribute && `\n    ${attribute}`}
    public string[] GetBells() => ["08:30", "15:00"];
}
`;
}

export const RELEASED = {
  'School/School.csproj': `<Project Sdk="Microsoft.NET.Sdk.Web">
  <PropertyGroup>
    <TargetFramework>net8.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
  </PropertyGroup>
  <ItemGroup>
    <PackageReference Include="Attrify" Version="*" />
  </ItemGroup>
</Project>
`,
  'School/Program.cs': `using Attrify.Extensions;
using School.Services.Foundations.Students;

var builder = WebApplication.CreateBuilder(args);
builder.Services.AddControllers();
builder.Services.AddTransient<StudentService>();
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
  'School/Services/Foundations/Students/StudentService.cs': `using School.Models.Foundations.Students;

namespace School.Services.Foundations.Students;

public class StudentService
{
    public Student AddStudent(Student student)
    {
        student.Id = Guid.NewGuid();

        return student;
    }
}
`,
  'School/Controllers/StudentsController.cs': `using Microsoft.AspNetCore.Mvc;
using School.Models.Foundations.Students;
using School.Services.Foundations.Students;

namespace School.Controllers;

[ApiController]
[Route("api/[controller]")]
public class StudentsController(StudentService studentService) : ControllerBase
{
    [HttpPost]
    public ActionResult<Student> PostStudent(Student student) =>
        Ok(studentService.AddStudent(student));
}
`,
  [BELLS]: bells(),
};

const WARNING = 'Warning = "The bells are going away."';

export const PULL_REQUEST: DemoFiles = {
  [STUDENT]: RELEASED[STUDENT].replace(/}\n$/, '    public string Email { get; set; }\n}\n'),
  [BELLS]: bells(`[DeprecatedApi(${WARNING})]`),
};

/** What only the author can decide: when the deprecated endpoint ends, and where its clients should go. */
export function completedDeprecation(today: string): DemoFiles {
  const sunset = addDays(today, 365);
  return { [BELLS]: bells(`[DeprecatedApi(${WARNING}, Sunset = "${sunset}", Link = "https://example.com/bells")]`) };
}
