import { FakeGitHub } from '../support/github/fake-github.js';
import type { Files, ObjectFormat } from '../support/github/hosted-repo.js';

export const FIX_LABEL = 'versioning: apply-fix';
export const PROJECT = 'School/School.csproj';
export const STUDENT = 'School/Models/Students/Student.cs';
export const SERVICE = 'School/Services/Foundations/Students/StudentService.cs';

export function project(version?: string) {
  const declaredVersion = version ? `    <Version>${version}</Version>\n` : '';
  return `<Project Sdk="Microsoft.NET.Sdk">\n  <PropertyGroup>\n    <TargetFramework>net8.0</TargetFramework>\n${declaredVersion}  </PropertyGroup>\n</Project>\n`;
}

export function model(name: string, ...extra: string[]) {
  const members = ['Id', ...extra].map((member) => `    public string ${member} { get; set; }\n`).join('');
  return `namespace School.Models;\n\npublic class ${name}\n{\n${members}}\n`;
}

export function service(name: string, result = 1, ...methods: string[]) {
  const members = ['Count', ...methods].map((method) => `    public int ${method}() => ${result};\n`).join('');
  return `namespace School.Services;\n\npublic class ${name}\n{\n${members}}\n`;
}

/** One change of each kind that breaks no rule. `name` keeps several of a kind apart. */
export const change = {
  model: (name = 'Teacher'): Files => ({ [`School/Models/${name}s/${name}.cs`]: model(name) }),
  service: (name = 'Course'): Files => ({
    [`School/Services/Foundations/${name}s/${name}Service.cs`]: service(`${name}Service`),
  }),
  fix: (name = 'Test'): Files => ({ [`School/appsettings.${name}.json`]: '{}\n' }),
  build: (name = 'notes'): Files => ({ [`docs/${name}.md`]: 'Notes\n' }),
};

/** `model-overwritten` */
export const OVERWRITE: Files = { [STUDENT]: model('Student', 'Name') };
/** `service-overwritten`, unless it is declared a fix. */
export const BODY_EDIT: Files = { [SERVICE]: service('StudentService', 2) };

/** A repository released as 1.0.0.0: by a tag, or by the version in its project file. */
export async function school(source: 'tag' | 'project' = 'tag', files: Files = {}, format?: ObjectFormat) {
  const github = await FakeGitHub.start(format);
  github.repo.commit('main', {
    [PROJECT]: project(source === 'project' ? '1.0.0.0' : undefined),
    [STUDENT]: model('Student'),
    [SERVICE]: service('StudentService'),
    ...files,
  });
  if (source === 'tag') github.repo.tag('v1.0.0.0');
  return github;
}

export function rulesOf({ report }: { report: any }): string[] {
  return report.findings.map(({ rule }: any) => rule);
}
