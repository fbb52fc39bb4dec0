import { capabilities } from '../../src/commands/capabilities.js';
import { MemoryRepo, withRepository } from '../support/memory-repo.js';
import type { Files } from '../support/repo.js';
import { TODAY } from '../support/review.js';

export const PROJECT = 'School/School.csproj';
export const PROGRAM = 'School/Program.cs';
export const STUDENTS = 'School/Controllers/StudentsController.cs';

export function webProject(packages: Record<string, string> = {}, properties = '', items = '') {
  const references = Object.entries(packages).map(
    ([name, version]) => `<PackageReference Include="${name}" Version="${version}" />`,
  );
  return `<Project Sdk="Microsoft.NET.Sdk.Web">
  <PropertyGroup><TargetFramework>net8.0</TargetFramework>${properties}</PropertyGroup>
  <ItemGroup>${references.join('')}${items}</ItemGroup>
</Project>
`;
}

export const WEB = { [PROJECT]: webProject() };
export const MODERN = { [PROJECT]: webProject({ 'Asp.Versioning.Mvc': '8.1.0' }) };

export function legacy(version = '5.1.0') {
  return { [PROJECT]: webProject({ 'Microsoft.AspNetCore.Mvc.Versioning': version }) };
}

export function program(services = '', pipeline = '') {
  return {
    [PROGRAM]: `var builder = WebApplication.CreateBuilder(args);
builder.Services.AddControllers();
${services}
var app = builder.Build();
${pipeline}
app.MapControllers();
app.Run();
`,
  };
}

export const REPORT = 'options.ReportApiVersions = true;';
export const ASSUME = 'options.AssumeDefaultVersionWhenUnspecified = true;';

/** A host on Asp.Versioning, with these statements in its options. */
export function versioned(options = REPORT, pipeline = '', mvc = '') {
  const services = `builder.Services.AddApiVersioning(options => { ${options} }).AddMvc(${mvc && `options => { ${mvc} }`});`;
  return { ...MODERN, ...program(services, pipeline) };
}

export const PLAIN = { ...WEB, ...program() };
export const ATTRIFY = { ...WEB, ...program('', 'app.UseDeprecatedApiMiddleware();') };

export const GET = '[HttpGet] public IActionResult Get() => Ok();';
export const POST = '[HttpPost] public IActionResult Post() => Ok();';

/** `name` may have folders, which become its namespace: `V1/Students`. Its attributes are on line 3, its members from line 6. */
export function bareController(name: string, attributes: string, members = [GET], base = 'ControllerBase') {
  const parts = name.split('/');
  const namespace = ['School', 'Controllers', ...parts.slice(0, -1)].join('.');
  return {
    [`School/Controllers/${name}Controller.cs`]: `namespace ${namespace};

${attributes}
public class ${parts.at(-1)}Controller : ${base}
{
${members.map((member) => `    ${member}`).join('\n')}
}
`,
  };
}

export function controller(name: string, route: string, members = [GET], attributes = '') {
  return bareController(name, `[ApiController, Route("${route}")]${attributes}`, members);
}

export function students(members = [GET], attributes = '') {
  return controller('Students', 'api/students', members, attributes);
}

export function marker(sunset = '2027-06-01') {
  return `[DeprecatedApi(Sunset = "${sunset}", Warning = "Use V1.", Link = "https://example.com/v1")]`;
}

export function policy(date = '2027, 6, 1', subject = '1.0') {
  return `options.Policies.Sunset(${subject}).Effective(${date}).Link("https://example.com/v2");`;
}

export function capabilitiesOf(files: Files) {
  return withRepository(MemoryRepo.released(files), (repository) => capabilities(repository, { today: TODAY }));
}

/** Each endpoint as `GET api/students 1.0 2.0`; a deprecated version has a minus before it, and a neutral endpoint says `any`. */
export async function endpointsOf(files: Files) {
  return (await capabilitiesOf(files)).endpoints.map(({ method, route, versions, deprecatedVersions, neutral }) =>
    [method, route, ...deprecatedVersions.map((each) => `-${each}`), ...versions, ...(neutral ? ['any'] : [])].join(
      ' ',
    ),
  );
}

export async function headersOf(files: Files) {
  return (await capabilitiesOf(files)).endpoints.map(({ headers }) => headers);
}
