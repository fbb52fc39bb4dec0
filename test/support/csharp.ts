export const PROJECT = 'School/School.csproj';
export const STUDENT = 'School/Models/Foundations/Students/Student.cs';
export const STUDENT_SERVICE = 'School/Services/Foundations/Students/StudentService.cs';
export const STUDENT_INTERFACE = 'School/Services/Foundations/Students/IStudentService.cs';
export const NULL_STUDENT = 'School/Models/Foundations/Students/Exceptions/NullStudentException.cs';
export const MODELS = 'School/Models/Foundations/Students';
export const SERVICES = 'School/Services/Foundations/Students';
export const CONFIG = '.github/standard-versioning.yml';

export function project(properties = '', items = '') {
  return `<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <TargetFramework>net8.0</TargetFramework>
    ${properties}
  </PropertyGroup>
  <ItemGroup>${items}</ItemGroup>
</Project>
`;
}

export function withVersion(version: string) {
  return project(`<Version>${version}</Version>`);
}

/** A file whose namespace follows its folder. */
export function source(path: string, declaration: string) {
  const namespace = path
    .split('/')
    .slice(0, -1)
    .join('.')
    .replace(/[^\p{L}\d.]/gu, '_');
  return { [path]: `using System;\n\nnamespace ${namespace}\n{\n${declaration.replace(/^/gm, '    ')}\n}\n` };
}

export function nameOf(path: string) {
  return path.split('/').at(-1)!.split('.')[0]!;
}

function body(members: string[]) {
  return `\n{\n${members.map((member) => `    ${member}\n`).join('')}}`;
}

export const ID = 'public Guid Id { get; set; }';
export const EMAIL = 'public string Email { get; set; }';
export const ADD = 'public int AddStudent(int age) { return age; }';

/** Each of these declares the type that its file is named after. */
export function model(path: string, members = [ID], attributes = '') {
  return source(path, `${attributes}public class ${nameOf(path)}${body(members)}`);
}

export function service(path: string, members = [ADD], attributes = '') {
  return source(path, `${attributes}public partial class ${nameOf(path)}${body(members)}`);
}

export function contract(path: string, members = ['int AddStudent(int age);']) {
  return source(path, `public interface ${nameOf(path)}${body(members)}`);
}

export function exception(path: string, members: string[] = []) {
  return source(path, `public class ${nameOf(path)} : Exception${body(members)}`);
}

/** One entity at V0: its model, service, interface and an exception. */
export const SCHOOL = {
  [PROJECT]: project(),
  ...model(STUDENT),
  ...service(STUDENT_SERVICE),
  ...contract(STUDENT_INTERFACE),
  ...exception(NULL_STUDENT),
};
