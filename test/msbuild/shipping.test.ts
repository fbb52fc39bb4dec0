import { describe, expect, test } from 'vitest';
import { CONFIG, EMAIL, ID, model } from '../support/csharp.js';
import { checkChange } from '../support/review.js';
import { file, group, items, nuget, props, reference, sdkProject, snapshotOf } from './fixtures.js';

type Files = Record<string, string>;

const EXE = group('<OutputType>Exe</OutputType>');
const LIBRARY = { 'Zoo/Zoo.csproj': sdkProject(group('<GeneratePackageOnBuild>true</GeneratePackageOnBuild>')) };
const keeper = (content: string, sdk?: string) => ({ 'Keeper/Keeper.csproj': sdkProject(content, sdk) });

describe('beside a published library, a project', () => {
  test.each<[string, Files, string | undefined]>([
    [
      'that inherits IsTestProject',
      { ...keeper(''), 'Keeper/Directory.Build.props': props('<IsTestProject>true</IsTestProject>') },
      'tests',
    ],
    [
      'that gets a test framework by its name',
      { ...keeper(''), 'Directory.Build.targets': file(items(nuget('NUnit'), "'$(MSBuildProjectName)' == 'Keeper'")) },
      'tests',
    ],
    [
      'with a test framework in one configuration',
      keeper(items(nuget('xunit'), "'$(Configuration)' == 'Test'")),
      undefined,
    ],
    ['that builds with NUKE', keeper(EXE + items(nuget('Nuke.Common'))), 'build'],
    ['that builds with Cake', keeper(EXE + items(nuget('Cake.Frosting'))), 'build'],
    [
      'that is a published Cake add-in',
      keeper(group('<IsPackable>true</IsPackable>') + items(nuget('Cake.Frosting'))),
      undefined,
    ],
    ['that is a console program', keeper(EXE), 'tool'],
    ['that is a desktop program', keeper(group('<OutputType>WinExe</OutputType><UseWPF>true</UseWPF>')), 'tool'],
    [
      'that is a program with tests',
      { ...keeper(EXE), 'Tests/Tests.csproj': sdkProject(items(reference('../Keeper/Keeper.csproj'))) },
      'tool',
    ],
    ['that is a library', keeper(''), undefined],
    ['with a version', keeper(EXE + group('<Version>1.0</Version>')), undefined],
    [
      'that inherits a version',
      { ...keeper(EXE), 'Directory.Build.props': props('<Version>1.0</Version>') },
      undefined,
    ],
    ['that is a .NET tool', keeper(EXE + group('<PackAsTool>true</PackAsTool>')), undefined],
    ['that is published as one file', keeper(EXE + group('<PublishSingleFile>true</PublishSingleFile>')), undefined],
    ['that is a web host', keeper('', 'Microsoft.NET.Sdk.Web'), undefined],
    ['that is a worker', keeper('', 'Microsoft.NET.Sdk.Worker'), undefined],
    ['that is a generic host', keeper(EXE + items(nuget('Microsoft.Extensions.Hosting'))), undefined],
    ['that holds functions', keeper(EXE + group('<AzureFunctionsVersion>v4</AzureFunctionsVersion>')), undefined],
    ['with a Dockerfile', { ...keeper(EXE), 'Keeper/Dockerfile': '' }, undefined],
    [
      'that a shipped project references',
      { ...keeper(EXE), 'Web/Web.csproj': sdkProject(items(reference('../Keeper/Keeper.csproj'))) },
      undefined,
    ],
  ])('%s', async (_, files, expected) => {
    const { projects } = await snapshotOf({ ...LIBRARY, ...files });
    expect(projects.find(({ name }) => name === 'Keeper')).toHaveProperty('unshipped', expected);
  });

  test('that is a package of its own ships', async () => {
    const card = 'Keeper/Models/Card.cs';
    const before = {
      ...LIBRARY,
      ...keeper(EXE),
      ...model(card),
      [CONFIG]: 'packages: [{ name: keeper, path: Keeper }, { name: zoo, path: Zoo }]',
    };
    expect((await checkChange(before, model(card, [ID, EMAIL]))).packages[0]!.change).toBe('model');
  });
});

test.each([
  ['nothing', {}],
  ['its own versioned library', { 'Zoo/Zoo.csproj': sdkProject(group('<Version>1.0</Version>')) }],
  ['an unversioned web host', { 'Zoo/Zoo.csproj': sdkProject('', 'Microsoft.NET.Sdk.Web') }],
])('a console program beside %s ships', async (_, files) => {
  expect((await snapshotOf({ ...keeper(EXE), ...files })).projects.filter(({ unshipped }) => unshipped)).toEqual([]);
});

test.each([
  ['Zoo/ClientApp/src/app/models/otter.ts', '', 'code'],
  ['Zoo/ClientApp/src/services/otter.service.js', '', 'code'],
  ['web/src/models/Otter.vue', '', 'code'],
  ['Zoo/Models/Otter.fs', '', 'model'],
  ['Zoo/Prompts/triage.md', '', 'unshipped'],
  ['Zoo/Prompts/triage.md', '<None Update="Prompts\\*.md" CopyToOutputDirectory="Always" />', 'config'],
  ['Zoo/Prompts/triage.md', '<None Update="Prompts\\*.md" CopyToOutputDirectory="Never" />', 'unshipped'],
  [
    'docs/terms.md',
    '<Content Include="../docs/terms.md"><CopyToPublishDirectory>Always</CopyToPublishDirectory></Content>',
    'config',
  ],
  ['docs/terms.md', '<EmbeddedResource Include="../docs/**" Exclude="../docs/terms.md" />', 'unshipped'],
  ['samples/Starter/Program.cs', '<Content Include="../samples/**" Pack="true" />', 'config'],
  ['docs/CHANGELOG.md', '<None Include="../docs/CHANGELOG.md" Pack="true" />', 'unshipped'],
  ['Zoo/wwwroot/help/terms.md', '', 'config'],
  ['Zoo/icon.png', '', 'unshipped'],
  ['Zoo/icon.png', '<EmbeddedResource Include="icon.png" />', 'config'],
  ['Web/icon.png', '', 'config'],
  ['icon.png', '<None Include="../icon.png" Pack="true" CopyToOutputDirectory="Always" />', 'unshipped'],
  ['Zoo/other.png', '', 'config'],
  ['Zoo/PublicAPI.Shipped.txt', '<AdditionalFiles Include="PublicAPI.Shipped.txt" />', 'unshipped'],
  ['Zoo/stylecop.json', '', 'unshipped'],
  ['Zoo/Properties/launchSettings.json', '', 'unshipped'],
  ['Zoo/build.cake', '', 'unshipped'],
  ['build.proj', '', 'unshipped'],
  ['scripts/release.cs', '', 'unshipped'],
  ['scripts/release.cs', '<Compile Include="../scripts/release.cs" />', 'code'],
  ['samples/Models/Otter.cs', '<Compile Include="../samples/**/*.cs" />', 'model'],
  ['Tests/Models/Otter.cs', '<Compile Include="../Tests/Models/Otter.cs" />', 'model'],
  ['Shared/Models/Otter.cs', '', 'model'],
  ['Shared/Fakes/Models/Otter.cs', '', 'unshipped'],
  ['Zoo/Models/Otter.cs', '<Compile Remove="Models/**" />', 'unshipped'],
  ['Zoo/Templates/Otter.cs', '<Compile Remove="Templates/**" /><EmbeddedResource Include="Templates/**" />', 'config'],
])('%s with the items "%s" is %s', async (path, content, role) => {
  const snapshot = await snapshotOf({
    'Zoo/Zoo.csproj': sdkProject(group('<PackageIcon>icon.png</PackageIcon>') + items(content)),
    'Web/Web.csproj': sdkProject(),
    'Tests/Tests.csproj': sdkProject(items('<Compile Include="../Shared/Fakes/**/*.cs" />')),
    [path]: '',
  });
  expect(snapshot.role(path).name).toBe(role);
});
