import { describe, expect, test } from 'vitest';
import { file, group, items, nuget, props, reference, sdkProject, snapshotOf, textContents } from './fixtures.js';

const APP = 'src/Zoo.App/Zoo.App.csproj';

async function evaluated(content: string, others: Record<string, string> = {}, sdk?: string) {
  const snapshot = await snapshotOf({ [APP]: sdkProject(content, sdk), ...others });
  return snapshot.projects.find(({ path }) => path === APP)!;
}

const append = (word: string) => group(`<A>$(A)${word}</A>`);

describe('the order of evaluation', () => {
  test('is the nearest props, the central packages, the project with its imports, and the targets', async () => {
    const project = await evaluated(`${append('4')}<Import Project="..\\more.props" />${append('6')}`, {
      'Directory.Build.props': file(append('1')),
      'src/Directory.Build.props': file(
        `<Import Project="$([MSBuild]::GetPathOfFileAbove('Directory.Build.props', '$(MSBuildThisFileDirectory)../'))" />${append('2')}`,
      ),
      'Directory.Packages.props': file(append('3')),
      'src/more.props': file(append('5')),
      'Directory.Build.targets': file(append('7')),
    });
    expect(project.property('a')).toBe('1234567');
  });

  test('leaves out the props above the nearest, a second import of a file, and targets', async () => {
    const project = await evaluated(
      `<Import Project="../Directory.Build.props" /><Target Name="T">${append('3')}</Target>`,
      {
        'Directory.Build.props': file(append('1')),
        'src/Directory.Build.props': file(`${append('2')}<Import Project="Directory.Build.props" />`),
      },
    );
    expect(project.property('A')).toBe('2');
  });

  test('gives items the final properties', async () => {
    const project = await evaluated(group('<Logs>true</Logs>'), {
      'Directory.Build.props': file(
        items(nuget('Serilog'), "'$(Logs)' == 'true'") + items(nuget('Polly'), "'$(Logs)' == ''"),
      ),
    });
    expect(project.packages.map(({ name }) => name)).toEqual(['Serilog']);
  });

  test("tests a group's condition once, and takes the first When that holds", async () => {
    const choose = `<Choose><When Condition="false">${append('x')}</When><When Condition="true">${append('3')}</When><When Condition="true">${append('x')}</When><Otherwise>${append('x')}</Otherwise></Choose>`;
    expect((await evaluated(group('<A>1</A><A>$(A)2</A>', "'$(A)' == ''") + choose)).property('A')).toBe('123');
  });

  test.each([
    ['in another letter case', '..\\..\\ENG\\Common.props'],
    ['with a wildcard', '../../eng/*.props'],
    ['from the solution folder', '$(SolutionDir)eng/common.props'],
    [
      'from a folder that is looked for',
      '$([MSBuild]::GetDirectoryNameOfFileAbove($(MSBuildProjectDirectory), global.json))/eng/common.props',
    ],
    ['with any extension', '../../eng/common.xml'],
  ])('follows an import %s', async (_, path) => {
    const others = { 'eng/common.props': props('<A>1</A>'), 'eng/common.xml': props('<A>1</A>'), 'global.json': '{}' };
    expect((await evaluated(`<Import Project="${path}" />`, others)).property('A')).toBe('1');
  });
});

test.each([
  ["'$(Configuration)|$(Platform)' == 'release|anycpu'", 'yes'],
  ["'$(Unset)' != ''", 'no'],
  ["$(MSBuildProjectName.EndsWith('.App'))", 'yes'],
  ["'$(MSBuildProjectName.Contains('.app'))' == 'true'", 'no'],
  ["$(MSBuildProjectName.ToLower().StartsWith(`zoo`)) And !('a' == 'b')", 'yes'],
  ['true or false and false', 'yes'],
  ["'$(Count)' &gt; 9 and $(Count) &lt;= 10.0", 'yes'],
  ["Exists('Zoo.App.csproj') and !Exists('$(MSBuildThisFileDirectory)local.props')", 'yes'],
  ["$([System.String]::IsNullOrEmpty('$(Unset)'))", 'yes'],
  ["'$(OS)' == 'Windows_NT' and false", 'no'],
  ["'$(OS)' == 'Windows_NT' or true", 'yes'],
  ["'$(OS)' == 'Windows_NT'", undefined],
  ["'$(TargetFramework)' == 'net8.0'", undefined],
  ['$([System.DateTime]::Now.Year) == 2026', undefined],
  ["'a' == 'a", undefined],
  ['('.repeat(5000), undefined],
])('the condition %.80s gives %s', async (condition, expected) => {
  const before = group('<A>no</A><Count>10</Count><TargetFrameworks>net8.0;net9.0</TargetFrameworks>');
  expect((await evaluated(before + group('<A>yes</A>', condition))).property('A')).toBe(expected);
});

test('properties that double each other stay small, and count as unknown', async () => {
  expect((await evaluated(group(`<A>x</A>${'<A>$(A)$(A)</A>'.repeat(200)}`))).property('A')).toBeUndefined();
});

describe('a project', () => {
  test('has the defaults of its SDK', async () => {
    const { property, isApplication, targetFrameworks, sdks } = await evaluated(
      group('<TargetFrameworks>net8.0; net9.0</TargetFrameworks>'),
      {},
      'Microsoft.NET.Sdk.Web/9.0.100',
    );
    expect([property('RootNamespace'), isApplication, targetFrameworks, sdks]).toEqual([
      'Zoo.App',
      true,
      ['net8.0', 'net9.0'],
      ['Microsoft.NET.Sdk.Web'],
    ]);
  });

  test('takes central package versions, unless it overrides or updates them', async () => {
    const central = ['A', 'B', 'C', 'D'].map((name) => `<PackageVersion Include="${name}" Version="$(V)" />`).join('');
    const { packages } = await evaluated(
      items(
        `${nuget('a;D')}<PackageReference Include="B" VersionOverride="2" />${nuget('C')}<PackageReference Update="C"><Version>3</Version></PackageReference><PackageReference Remove="D" />`,
      ),
      {
        'Directory.Packages.props': file(
          group('<V>1</V>') + items(`${central}<GlobalPackageReference Include="G" Version="4" />`),
        ),
      },
    );
    expect(packages.map(({ name, version }) => `${name} ${version}`)).toEqual(['a 1', 'B 2', 'C 3', 'G 4']);
  });

  test('has implicit and declared usings, less the removed ones', async () => {
    const { usings } = await evaluated(
      items(
        '<Using Remove="System.IO" /><Using Include="System.Math" Static="True" /><Using Include="System.Guid" Alias="Id" />',
      ),
      { 'Directory.Build.props': props('<ImplicitUsings>enable</ImplicitUsings>') },
    );
    expect(usings.map(({ name }) => name)).toContain('System.Linq');
    expect(usings.map(({ name }) => name)).not.toContain('System.IO');
    expect(usings.slice(-2)).toEqual([
      { name: 'System.Math', isStatic: true },
      { name: 'System.Guid', alias: 'Id', isStatic: false },
    ]);
  });

  test('finds the projects that it references, however their paths are written', async () => {
    const paths = ['src/A/A.csproj', 'src/B/B.csproj', 'plugins/C/C.csproj'];
    const { projectReferences } = await evaluated(
      items(['..\\a\\a.csproj', '$(SolutionDir)src\\B\\B.csproj', '../../plugins/**/*.csproj'].map(reference).join('')),
      Object.fromEntries(paths.map((path) => [path, sdkProject()])),
    );
    expect(projectReferences).toEqual(paths);
  });

  test.each([
    ['its folder', '', ['Zoo/A.cs', 'Zoo/Old/B.cs']],
    ['less what it removes', items('<Compile Remove="old\\**" />'), ['Zoo/A.cs']],
    ['and what it takes back', items('<Compile Remove="**/*.cs" /><Compile Include="Old/B.cs" />'), ['Zoo/Old/B.cs']],
    [
      'what only some builds remove',
      items('<Compile Remove="A.cs" />', "'$(OS)' == 'Unix'"),
      ['Zoo/A.cs', 'Zoo/Old/B.cs'],
    ],
    [
      'linked files',
      items('<Compile Include="../Shared/*.cs" Exclude="../Shared/D.cs" />'),
      ['Zoo/A.cs', 'Zoo/Old/B.cs', 'Shared/C.cs'],
    ],
    ['a shared project', '<Import Project="../Shared/S.projitems" />', ['Zoo/A.cs', 'Zoo/Old/B.cs', 'Shared/D.cs']],
    [
      'only its list',
      group('<EnableDefaultCompileItems>false</EnableDefaultCompileItems>') + items('<Compile Include="A.cs" />'),
      ['Zoo/A.cs'],
    ],
  ])('compiles %s', async (_, content, expected) => {
    const snapshot = await snapshotOf({
      'Zoo/Zoo.csproj': sdkProject(content),
      ...Object.fromEntries(['Zoo/A.cs', 'Zoo/Old/B.cs', 'Shared/C.cs', 'Shared/D.cs'].map((path) => [path, ''])),
      'Shared/S.projitems': file(items('<Compile Include="$(MSBuildThisFileDirectory)D.cs" />')),
    });
    expect(snapshot.filesOf(snapshot.projects[0]!)).toEqual(expected);
  });

  test('is evaluated again only when a file that it looked for differs', async () => {
    const contents = textContents();
    const files = { 'A/A.csproj': sdkProject(), 'B/B.csproj': sdkProject() };
    const before = await snapshotOf(files, contents);
    const after = await snapshotOf(
      { ...files, 'B/Directory.Build.props': props('<Nullable>enable</Nullable>') },
      contents,
    );
    expect(after.projects[0]!.evaluation).toBe(before.projects[0]!.evaluation);
    expect(after.projects.map(({ property }) => property('Nullable'))).toEqual([undefined, 'enable']);
  });
});
