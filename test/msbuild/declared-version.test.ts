import { describe, expect, test } from 'vitest';
import { DEFAULT_CONFIG } from '../../src/config/config.js';
import { findDeclaredVersions, unreadVersions } from '../../src/release/declared-version.js';
import { Repo } from '../support/repo.js';
import { check } from '../support/review.js';
import { file, group, items, props, sdkProject, snapshotOf } from './fixtures.js';

type Files = Record<string, string>;

const ZOO = 'Zoo/Zoo.csproj';
const zoo = (properties: string) => ({ [ZOO]: sdkProject(group(properties)) });
const version = (text: string) => `<Version>${text}</Version>`;
const ARCADE = { 'Directory.Build.props': file('<Import Project="Sdk.props" Sdk="Microsoft.DotNet.Arcade.Sdk" />') };

async function read(files: Files, versionFile?: string) {
  const snapshot = await snapshotOf({ ...zoo(''), ...files });
  const pkg = { ...DEFAULT_CONFIG.packages[0]!, versionFile };
  const found = await findDeclaredVersions(snapshot, pkg);
  return { found, unread: unreadVersions(snapshot, pkg, found) };
}

describe('the declared version is read from', () => {
  test.each<[string, Files, string, string?]>([
    ['Version', zoo(version('2.1.0')), ZOO],
    ['VersionPrefix', zoo('<VersionPrefix>2.1</VersionPrefix><VersionSuffix />'), ZOO],
    ['PackageVersion', zoo('<PackageVersion>2.1</PackageVersion>'), ZOO],
    [
      'Version before the rest',
      zoo(`${version('2.1')}<VersionPrefix>7.0</VersionPrefix><VersionSuffix>rc</VersionSuffix>`),
      ZOO,
    ],
    ['a version with build metadata', zoo(version('2.1+abc-1')), ZOO],
    [
      'a prefix whose suffix is for Debug',
      zoo(
        `<VersionPrefix>2.1</VersionPrefix><VersionSuffix Condition="'$(Configuration)' == 'Debug'">dev</VersionSuffix>`,
      ),
      ZOO,
    ],
    ['a version with an optional ending', zoo(version('2.1$(Ending)')), ZOO],
    [
      'parts',
      {
        ...zoo(`<Major>2</Major>${version('$(major).$(Minor).0')}`),
        'Directory.Build.props': props('<Minor>1</Minor>'),
      },
      ZOO,
    ],
    [
      'a property elsewhere',
      { ...zoo(version('$(Ours)')), 'Directory.Build.props': props('<Ours>2.1</Ours>') },
      'Directory.Build.props',
    ],
    [
      'a text file',
      { ...zoo(version("$([System.IO.File]::ReadAllText('../VERSION').Trim())")), VERSION: '2.1\n' },
      ZOO,
    ],
    [
      'a default under a condition',
      zoo(`<Version Condition="'$(Version)' == ''">2.1</Version><Version Condition="'$(CI)' == 'true'">7.0</Version>`),
      ZOO,
    ],
    [
      'no comment and no package',
      {
        [ZOO]: sdkProject(
          group(`${version('2.1')}<!-- ${version('7.0')} -->`) +
            items(`<PackageReference Include="X">${version('8.0')}</PackageReference>`),
        ),
      },
      ZOO,
    ],
    ['no test project', { ...zoo(version('2.1')), 'Tests/Tests.csproj': sdkProject(group(version('7.0'))) }, ZOO],
    ['projects that agree', { ...zoo(version('2.1')), 'Zulu/Zulu.csproj': sdkProject(group(version('2.1.0.0'))) }, ZOO],
    ['inherited props', { 'Zoo/Directory.Build.props': props(version('2.1')) }, 'Zoo/Directory.Build.props'],
    ['props in another letter case', { 'directory.build.props': props(version('2.1')) }, 'directory.build.props'],
    [
      'a project that overrides the props',
      { ...zoo(version('2.1')), 'Directory.Build.props': props(version('7.0')) },
      ZOO,
    ],
    [
      'props that another project still takes',
      { ...zoo(version('7.0')), 'Web/Web.csproj': sdkProject(), 'Directory.Build.props': props(version('2.1')) },
      'Directory.Build.props',
    ],
    [
      'targets, which come last',
      { ...zoo(version('7.0')), 'Directory.Build.targets': props(version('2.1')) },
      'Directory.Build.targets',
    ],
    [
      'an import',
      { 'Directory.Build.props': file('<Import Project="eng\\V.props" />'), 'eng/V.props': props(version('2.1')) },
      'eng/V.props',
    ],
    [
      "Arcade's parts",
      { ...ARCADE, 'eng/Versions.props': props('<MajorVersion>2</MajorVersion><MinorVersion>1</MinorVersion>') },
      'eng/Versions.props',
    ],
    [
      'version.json above a project',
      { 'Zoo/version.json': '{ "version": "2.1" }', 'Zoo/wwwroot/version.json': '{ "version": "7.0" }' },
      'Zoo/version.json',
    ],
    ['a project before version.json', { ...zoo(version('2.1')), 'version.json': '{ "version": "7.0" }' }, ZOO],
    [
      'the version-file',
      { ...zoo(version('7.0')), 'Web/Web.csproj': sdkProject(group(version('2.1'))) },
      'Web/Web.csproj',
      'Web/Web.csproj',
    ],
    ['a plain version-file', { VERSION: '2.1.0\n' }, 'VERSION', 'VERSION'],
    [
      'a nuspec',
      { 'a.nuspec': '<?xml version="1.0"?><package><version>2.1.0</version></package>' },
      'a.nuspec',
      'a.nuspec',
    ],
    [
      'AssemblyInfo.cs',
      { 'Zoo/Info.cs': '// [assembly: AssemblyVersion("1.0.*")]\n[assembly: AssemblyVersion("2.1.0.0")]' },
      'Zoo/Info.cs',
      'Zoo/Info.cs',
    ],
  ])('%s', async (_, files, path, versionFile) => {
    expect(await read(files, versionFile)).toMatchObject({ found: [{ version: [2, 1, 0, 0], path }], unread: [] });
  });
});

test.each<[string, Files, string]>([
  ['Version', zoo(version('2.1-beta.1')), '2.1-beta.1'],
  ['VersionSuffix', zoo('<VersionPrefix>2.1</VersionPrefix><VersionSuffix>beta.1</VersionSuffix>'), '2.1-beta.1'],
  [
    'a suffix that the build completes',
    zoo('<VersionPrefix>2.1</VersionPrefix><VersionSuffix>ci.$(Run)</VersionSuffix>'),
    '2.1-ci',
  ],
  [
    "Arcade's label",
    {
      ...ARCADE,
      'eng/Versions.props': props(
        '<VersionPrefix>2.1</VersionPrefix><PreReleaseVersionLabel>rc</PreReleaseVersionLabel>',
      ),
    },
    '2.1-rc',
  ],
  ['version.json', { 'version.json': '{ "version": "2.1-alpha.{height}" }' }, '2.1-alpha.{height}'],
])('a pre-release is declared by %s', async (_, files, text) => {
  expect((await read(files)).found).toMatchObject([
    { text, version: undefined, preRelease: true, number: [2, 1, 0, 0] },
  ]);
});

test.each<[string, Files, string]>([
  ['a number from the build', zoo(version('2.1.$(BuildNumber)')), '`2.1.$(BuildNumber)` cannot be evaluated'],
  ['the date', zoo(version('$([System.DateTime]::Now.Year).1')), 'cannot be evaluated'],
  [
    'a condition on the machine',
    zoo(`${version('1.0')}<Version Condition="'$(OS)' == 'Unix'">2.1</Version>`),
    'inside an MSBuild condition',
  ],
  [
    'a condition on what is passed in',
    zoo(`<Version Condition="'$(Official)' == 'true'">2.1</Version>`),
    'inside an MSBuild condition',
  ],
  ['a target', { [ZOO]: sdkProject(`<Target Name="V">${group(version('2.1'))}</Target>`) }, 'set by an MSBuild target'],
  [
    'an import that is not there',
    { [ZOO]: sdkProject('<Import Project="../submodule/V.props" />') },
    '`../submodule/V.props` is not in the repository',
  ],
  ['an empty version.json', { 'version.json': '' }, 'no `version`'],
  ['broken props', { 'Directory.Build.props': '<Project><Version>' }, 'not well-formed'],
])('%s is listed as not checked', async (_, files, reason) => {
  const { found, unread } = await read(files);
  expect(found.filter((each) => each.version)).toEqual([]);
  expect(unread).toContainEqual(expect.objectContaining({ line: 1, reason: expect.stringContaining(reason) }));
});

test.each<[string, Files]>([
  ['an optional import', { [ZOO]: sdkProject(`<Import Project="local.props" Condition="Exists('local.props')" />`) }],
  ["the toolset's import", { [ZOO]: file('<Import Project="$(MSBuildToolsPath)\\Microsoft.CSharp.targets" />') }],
  [
    'a version for other projects',
    {
      'Directory.Build.props': file(group(version('7.0'), "$(MSBuildProjectName.EndsWith('Tests'))")),
      'Tests/Tests.csproj': sdkProject(),
    },
  ],
])('%s hides no version', async (_, files) => {
  expect(await read(files)).toEqual({ found: [], unread: [] });
});

test('the release is the commit that changed the file which the version is read from', async () => {
  const repo = new Repo().commit({
    ...zoo(version("$([System.IO.File]::ReadAllText('../VERSION').Trim())")),
    VERSION: '1.0',
  });
  const released = repo.commit({ VERSION: '2.0' }).head();
  repo.commit({ 'Directory.Build.props': props('<Nullable>enable</Nullable>') });
  expect((await check(repo)).packages[0]!.release).toMatchObject({
    commit: released,
    current: 'v2.0.0.0',
    next: 'v2.0.1.0',
  });
});
