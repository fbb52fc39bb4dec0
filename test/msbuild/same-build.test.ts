import { expect, test } from 'vitest';
import { checkChange } from '../support/review.js';
import { file, group, items, nuget, props, sdkProject } from './fixtures.js';

const ZOO = 'Zoo/Zoo.csproj';
const SOLUTION = {
  [ZOO]: sdkProject(items(nuget('Serilog'))),
  'checks/Checks/Checks.csproj': sdkProject(
    group('<IsTestProject>true</IsTestProject>') + items(nuget('Bogus;Serilog')),
  ),
};
const central = (name: string, version = '§.0', more = '') => ({
  'Directory.Packages.props': file(more + items(`<PackageVersion Include="${name}" Version="${version}" />`)),
});
const zoo = (content: string) => ({ [ZOO]: sdkProject(content) });
const locked = (entry: string) => ({
  'Zoo/packages.lock.json': `{ "version": 1, "dependencies": { "net8.0": { ${entry} } } }`,
});
const PINNING = group('<CentralPackageTransitivePinningEnabled>true</CentralPackageTransitivePinningEnabled>');

/** Each § is 1 before the change, and 2 after it. */
async function kindOf(files: Record<string, string>) {
  const side = (digit: string) =>
    Object.fromEntries(Object.entries(files).map(([path, text]) => [path, text.replaceAll('§', digit)]));
  return (await checkChange({ ...SOLUTION, ...side('1') }, side('2'))).packages[0]!.change;
}

test.each<[string, Record<string, string>]>([
  ['the central version of a package that only tests use', central('Bogus')],
  [
    'a property that holds such a version',
    central('Bogus', '$(BogusVersion)', group('<BogusVersion>§</BogusVersion>')),
  ],
  ['a pinned test framework', central('xunit', '§.0', PINNING)],
  [
    'a shared item for test projects',
    { 'Directory.Build.props': file(items(nuget('Moq', '§'), "'$(IsTestProject)' == 'true'")) },
  ],
  [
    'a shared property for test projects',
    { 'Directory.Build.targets': file(group('<LangVersion>1§</LangVersion>', "'$(IsTestProject)' == 'true'")) },
  ],
  [
    'settings that only test projects inherit',
    { 'checks/Directory.Build.props': props('<LangVersion>1§</LangVersion>') },
  ],
  [
    "a package's description",
    zoo(group('<Description>Zoo §</Description><PackageTags>§</PackageTags><Copyright>202§</Copyright>')),
  ],
  ["a package's README", zoo(items('<None Include="../README§.md" Pack="true" PackagePath="\\" />'))],
  ["a nuspec's description", { 'Zoo/Zoo.nuspec': '<package><description>Zoo §</description></package>' }],
  ['warnings', zoo(group('<NoWarn>$(NoWarn);CS159§</NoWarn>'))],
  ['an analyser', zoo(items(nuget('StyleCop.Analyzers', '1.§')))],
  ['a part of the version', zoo(group('<Build>§</Build><Short>0.0.0.$(Build)</Short><Version>$(Short)</Version>'))],
  [
    'a file that the version is read from',
    { ...zoo(group("<Version>$([System.IO.File]::ReadAllText('v.txt').Trim())</Version>")), 'Zoo/v.txt': '0.§.0\n' },
  ],
  ['version.json', { 'Zoo/version.json': '{ "version": "0.§" }' }],
  ['a label', zoo(`<ItemGroup Label="§">${nuget('Serilog')}</ItemGroup>`)],
  [
    "a project's version in the lock file",
    locked('"core": { "type": "Project", "dependencies": { "Base": "[§.0, )" } }'),
  ],
  ['a script that needs no project', { 'automation/tag.cs': '#:package Spectre.Console@0.49\nConsole.WriteLine(§);' }],
])('build: %s', async (_, files) => {
  expect(await kindOf(files)).toBe('build');
});

test.each<[string, Record<string, string>]>([
  ['the central version of a package that ships', central('serilog')],
  [
    'the central version of a package that one build ships',
    { ...central('Bogus'), ...zoo(items(nuget('Bogus'), "'$(Demo)' == 'true'")) },
  ],
  ['a central version that may pin a dependency', central('Bogus', '§.0', PINNING)],
  ['a central version that nothing references', central('System.Text.Json')],
  [
    'a version property that a shipped package shares',
    {
      ...central('Bogus', '$(SharedVersion)', group('<SharedVersion>§</SharedVersion>')),
      ...zoo(items(nuget('Serilog', '$(SharedVersion)'))),
    },
  ],
  [
    'a shared item for all but test projects',
    { 'Directory.Build.props': file(items(nuget('Polly', '§'), "'$(IsTestProject)' != 'true'")) },
  ],
  [
    'a shared item for a build that is not the default',
    { 'Directory.Build.props': file(items(nuget('Polly', '§'), "'$(Cloud)' == 'true'")) },
  ],
  [
    'a setting that the version mentions',
    zoo(
      group('<TargetFramework>net§.0</TargetFramework><InformationalVersion>$(TargetFramework)</InformationalVersion>'),
    ),
  ],
  [
    'a part of the version that a constant reads',
    zoo(group('<Major>§</Major><FileVersion>$(Major).0</FileVersion><DefineConstants>V$(Major)</DefineConstants>')),
  ],
  ['a source generator', zoo(items('<PackageReference Include="Riok.Mapperly" Version="§" PrivateAssets="all" />'))],
  ['targets that the package carries', zoo(items('<None Include="Zoo§.targets" Pack="true" PackagePath="build" />'))],
  ["a nuspec's dependency", { 'Zoo/Zoo.nuspec': '<package><dependency id="A" version="§" /></package>' }],
  ['a version.json that is served', { 'Zoo/wwwroot/version.json': '{ "schema": "§.0" }' }],
  [
    "a file that a package's version is read from",
    { ...zoo(items(nuget('A', "$([System.IO.File]::ReadAllText('a.txt'))"))), 'Zoo/a.txt': '§.0' },
  ],
  ['a condition', zoo(group('<Optimize>true</Optimize>', "'$(Level)' == '§'"))],
  ['a target', zoo(`<Target Name="T">${group('<Description>§</Description>')}</Target>`)],
  ['a file that is not well-formed', { [ZOO]: '<Project Sdk="§"' }],
  ['a package in the lock file', locked('"Serilog": { "type": "Direct", "resolved": "§.0" }')],
  [
    'settings under tests that a shipped project imports',
    { 'tests/a.props': props('<LangVersion>1§</LangVersion>'), ...zoo('<Import Project="../tests/a.props" />') },
  ],
])('fix: %s', async (_, files) => {
  expect(await kindOf(files)).toBe('fix');
});

test.each([
  ['holds only a description is a build change', 'Directory.Build.targets', 'build'],
  ['hides the one above it is a fix', 'Zoo/Directory.Build.props', 'fix'],
])('a new shared file that %s', async (_, path, kind) => {
  const before = { ...SOLUTION, 'Directory.Build.props': props('<Nullable>enable</Nullable>') };
  expect((await checkChange(before, { [path]: props('<Authors>Zoo</Authors>') })).packages[0]!.change).toBe(kind);
});

test('metadata means the same as an attribute and as an element', async () => {
  const asElement = zoo(items('<PackageReference Include="A"><Version>1</Version></PackageReference>'));
  expect((await checkChange(zoo(items(nuget('A', '1'))), asElement)).packages[0]!.change).toBe('build');
});
