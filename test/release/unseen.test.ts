import { describe, expect, test } from 'vitest';
import { props, sdkProject, group } from '../msbuild/fixtures.js';
import { CONFIG, model, project, PROJECT, SCHOOL, STUDENT, withVersion } from '../support/csharp.js';
import { Repo, type Files } from '../support/repo.js';
import { check, errorsOf } from '../support/review.js';

function tagged(files: Files, ...tags: string[]) {
  const repo = new Repo().commit({ ...SCHOOL, ...files });
  for (const tag of tags) repo.git('tag', tag);
  return repo;
}

const releaseOf = async (repo: Repo) => (await check(repo)).packages[0].release;
const minVer = (prefix: string) => `<MinVerTagPrefix>${prefix}</MinVerTagPrefix>`;

test('a tag with metadata is a release, unless it is a pre-release', async () => {
  const repo = tagged({}, 'v1.4.0+build-7.3f2a', 'v2.0.0-rc.1+3f2a');
  expect((await releaseOf(repo)).current).toBe('v1.4.0.0');
  expect(errorsOf(await check(repo.write(model(STUDENT, []))))).toEqual(['model-overwritten']);
});

test('of two builds of one version, the later is the release', async () => {
  const repo = tagged({}, 'v1.4.0+9').commit(model('School/Models/Card.cs'));
  repo.git('tag', 'v1.4.0+10');
  expect((await releaseOf(repo)).commit).toBe(repo.head());
});

describe('MinVerTagPrefix', () => {
  const SDK = { [PROJECT]: project(minVer('sdk-')) };

  test.each<[string, Files, string[], string]>([
    ['gives the prefix', SDK, ['sdk-4.1.0', 'v9.0.0'], 'sdk-4.1.0.1'],
    ['yields to the configuration', { ...SDK, [CONFIG]: 'tag-prefix: v' }, ['sdk-4.1.0', 'v9.0.0'], 'v9.0.0.1'],
    ['yields when only the default has releases', SDK, ['v9.0.0'], 'v9.0.0.1'],
    ['is not used when no tag could have it', { [PROJECT]: project(minVer('a b')) }, [], 'v1.0.0.0'],
  ])('%s', async (_, files, tags, next) => {
    expect((await releaseOf(tagged(files, ...tags))).tag).toBe(next);
  });

  test.each([
    ['$(MSBuildProjectName)/', ['School/2.0.0.1', 'Shop/3.0.0.1']],
    ['v', ['school-v1.0.0.0', 'shop-v0.0.1.0']],
  ])('of %s, inherited by two packages', async (prefix, expected) => {
    const files = {
      [CONFIG]: 'packages: [{ name: school, path: School }, { name: shop, path: Shop }]',
      'Directory.Build.props': props(minVer(prefix)),
      'Shop/Shop.csproj': project(),
    };
    const { packages } = await check(tagged(files, 'School/2.0.0', 'Shop/3.0.0', 'v7.0.0'));
    expect(packages.map(({ release }) => release.tag)).toEqual(expected);
  });
});

test.each([
  ['<Version>1.0.0</Version><PackageVersion>3.1.0</PackageVersion>', '', 'v3.1.0.0'],
  [
    '<VersionPrefix>1.2.0</VersionPrefix><VersionSuffix>rc</VersionSuffix><PackageVersion>3.0.0</PackageVersion>',
    '',
    'v3.0.0.0',
  ],
  ['<PackageVersion>$(Version)</PackageVersion><Version>1.2.0</Version>', '', 'v1.2.0.0'],
  ['<Version>1.2.0</Version><PackageVersion>$(Version)-beta</PackageVersion>', '', 'v0.0.0.0'],
  ['<Version>1.2.0</Version><PackageVersion>$(Version).$(Run)</PackageVersion>', '', 'v1.2.0.0'],
  ['<Version>1.2.0</Version><PackageVersion>3.1.0</PackageVersion><IsPackable>false</IsPackable>', '', 'v1.2.0.0'],
  ['<Version>1.2.0</Version><PackageVersion>3.1.0</PackageVersion>', '.Web', 'v1.2.0.0'],
])('%s in the SDK%s has released %s', async (properties, sdk, current) => {
  const repo = tagged({ [PROJECT]: sdkProject(group(properties), `Microsoft.NET.Sdk${sdk}`) });
  expect((await releaseOf(repo)).current).toBe(current);
});

describe('when nothing counts as released, the report names', () => {
  const ASSEMBLY_INFO = 'School/Properties/AssemblyInfo.cs';

  test.each<[string, Files, string[]]>([
    ['`sdk-4.10.0` does not count: release tags start with `v`', {}, ['sdk-4.9.0', 'sdk-4.10.0', 'v5.0.0-rc1']],
    ['`v5.0.0-rc1` does not count: it is a pre-release', {}, ['v5.0.0-rc1', 'build-12']],
    ['`v5` does not count: a version is two to four numbers', {}, ['v5']],
    [
      '`v5.0` does not count: the configuration says `version-source: project`',
      { [CONFIG]: 'version-source: project' },
      ['v5.0'],
    ],
    ['`2024.05.01` does not count: it reads as a date', { [PROJECT]: withVersion('1.0.0-dev') }, ['2024.05.01']],
    ['`2.0.0-beta` in `School/School.csproj` does not count', { [PROJECT]: withVersion('2.0.0-beta') }, []],
    [
      'the configuration says `version-source: tags`',
      { [PROJECT]: withVersion('2.0'), [CONFIG]: 'version-source: tags' },
      [],
    ],
    ['it is only that of the assembly', { [PROJECT]: project('<AssemblyVersion>2.0</AssemblyVersion>') }, []],
    ['no shipped project has it', { 'samples/Demo/Demo.csproj': withVersion('2.0') }, []],
  ])('%s', async (sentence, files, tags) => {
    expect((await check(tagged(files, ...tags))).notes).toContainEqual(expect.stringContaining(sentence));
  });

  test('a tag of another history', async () => {
    const repo = tagged({});
    repo.git('tag', 'v3.0.0', repo.git('commit-tree', 'HEAD^{tree}', '-m', 'Before the import'));
    expect((await check(repo)).notes.join()).toContain('`v3.0.0` does not count: its commit is not in the history');
  });

  test.each<[Files, string[]]>([
    [{}, ['release/4.1.0']],
    [{ VERSION: '4.1.0\n' }, []],
    [{ [ASSEMBLY_INFO]: '[assembly: AssemblyVersion("4.1.0.0")]' }, []],
  ])('the setting that makes %j %j count', async (files, tags) => {
    const repo = tagged(files, ...tags);
    const setting = /If it is .* set `(.*)`/.exec((await check(repo)).notes.at(-1)!)![1];
    expect((await releaseOf(repo.commit({ [CONFIG]: setting }))).current).toBe('v4.1.0.0');
  });

  test('nothing, for a tag that holds no number', async () => {
    expect((await check(tagged({}, 'nightly'))).notes).toEqual([expect.stringContaining('Nothing is released yet')]);
  });
});

describe('a configuration that has no effect', () => {
  const warningsOf = async (files: Files) => (await check(tagged(files, 'v1.0.0'))).warnings;

  test.each([
    'standard-versioning.yml',
    '.standard-versioning.yaml',
    '.github/Standard-Versioning.yml',
    '.GitHub/standard-versioning.yml',
    '.github/workflows/standard-versioning.yml',
  ])('is %s', async (path) => {
    expect(await warningsOf({ [path]: 'preset: gradual' })).toEqual([
      expect.stringContaining(`\`${path}\` is not read`),
    ]);
  });

  test('is the second of two in .github, but no workflow and no sample', async () => {
    expect(await warningsOf({ [CONFIG]: '', '.github/standard-versioning.yaml': '' })).toHaveLength(1);
    expect(await warningsOf({ '.github/workflows/standard-versioning.yml': 'on: push\njobs: {}' })).toEqual([]);
    expect(await warningsOf({ [CONFIG]: '', 'samples/standard-versioning.yml': '' })).toEqual([]);
  });

  test('is a glob that matches nothing', async () => {
    const config = 'ignore: [School/Models, "!**/Gone.cs"]\npaths: { model: school/models, service: Models }';
    expect(await warningsOf({ [CONFIG]: config })).toEqual([
      expect.stringContaining('`!**/Gone.cs` under `ignore` matches no file'),
      expect.stringMatching(/`school\/models` under `paths.model`.*letter case/),
      expect.stringMatching(/`Models` under `paths.service`.*start at the repository's root/),
    ]);
  });

  test('is not reported on the change that corrects it', async () => {
    const repo = tagged({ [CONFIG]: 'ignore: Models' }, 'v1.0.0').write({ [CONFIG]: 'ignore: School/Models' });
    expect((await check(repo)).warnings).toEqual([]);
  });
});
