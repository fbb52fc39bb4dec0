import { describe, expect, test } from 'vitest';
import { CONFIG, project, PROJECT, SCHOOL } from '../support/csharp.js';
import { MemoryRepo } from '../support/memory-repo.js';
import { Repo, type Files } from '../support/repo.js';
import { check } from '../support/review.js';
import { file, group, items, nuget, reference, sdkProject } from './fixtures.js';

async function kinds(before: Files, after: Files) {
  return (await check(MemoryRepo.released(before).write(after))).packages.map(({ change }) => change).join(' ');
}

const TWO_PACKAGES = {
  [CONFIG]: 'packages: [{ name: school, path: School }, { name: shop, path: Shop }]',
  'Shop/Shop.csproj': project(),
};

describe('a submodule that moves', () => {
  const pin = (repo: Repo, path: string, digit: string) => {
    repo.git('update-index', '--add', '--cacheinfo', `160000,${digit.repeat(40)},${path}`);
    repo.git('commit', '--quiet', '-m', 'Pin');
  };

  test.each([
    ['external/wax', items(reference('..\\external\\wax\\Wax.csproj')), 'fix'],
    ['external/wax', items(reference('$(SolutionDir)external/wax/Wax.csproj')), 'fix'],
    ['external/wax', items('<Compile Include="../external/**/*.cs" />'), 'fix'],
    ['external/wax', items('<Reference Include="Wax"><HintPath>../external/wax/Wax.dll</HintPath></Reference>'), 'fix'],
    ['eng/common', '<Import Project="../eng/common/All.props" />', 'fix'],
    ['School/Shared', '', 'fix'],
    ['external/wax', items(reference('../external/wax2/Wax.csproj')), 'build'],
    ['docs/theme', '', 'build'],
  ])('at %s, with %s, is a %s change', async (path, content, kind) => {
    const repo = new Repo().commit({ ...SCHOOL, [PROJECT]: sdkProject(content) });
    pin(repo, path, 'a');
    repo.git('tag', 'v1.0.0.0');
    repo.git('checkout', '--quiet', '-b', 'pr');
    pin(repo, path, 'b');
    expect((await check(repo, { head: 'pr' })).packages[0].change).toBe(kind);
  });

  test('counts before it is committed, and an edit inside it does not', async () => {
    const library = new Repo().commit({ 'Wax.cs': '' });
    const repo = new Repo().write(SCHOOL);
    repo.git('clone', '--quiet', library.folder, 'School/Wax');
    repo.commit({}).write({ 'School/Wax/Wax.cs': '// Edited' });
    expect((await check(repo)).packages[0].change).toBe('build');
    repo.git('-C', 'School/Wax', 'commit', '--quiet', '--all', '-m', 'Edit');
    expect((await check(repo)).packages[0].change).toBe('fix');
  });
});

describe('a new base image', () => {
  const TESTS = { 'School.Tests/School.Tests.csproj': project('', nuget('xunit', '2.9.0')) };
  const image = (tag: string, steps: string) => `FROM runtime:${tag}\n${steps}\n`;

  test.each([
    ['Dockerfile', 'RUN dotnet publish School/School.csproj -o /out', 'fix build'],
    ['deploy/shop.Dockerfile', 'RUN dotnet restore && \\\r\n  dotnet publish \\\r\n  "Shop" -c Release', 'build fix'],
    ['Dockerfile', 'RUN dotnet publish -o /shop\nENTRYPOINT ["dotnet", "School.dll"]', 'fix build'],
    ['Dockerfile', 'COPY out .\nCMD ["./Shop"]', 'build fix'],
    ['Containerfile', 'RUN dotnet publish $PROJECT', 'fix fix'],
    ['Dockerfile', 'COPY School/School.csproj .\nRUN dotnet test', 'build build'],
    ['Dockerfile', 'RUN dotnet publish School.Tests/School.Tests.csproj', 'build build'],
    ['Dockerfile', '# RUN dotnet publish School/School.csproj', 'build build'],
    ['.devcontainer/Dockerfile', 'RUN dotnet publish School/School.csproj', 'build build'],
  ])('in %s with %j moves two packages by: %s', async (path, steps, expected) => {
    const before = { ...SCHOOL, ...TESTS, ...TWO_PACKAGES, [path]: image('8.0.1', steps) };
    expect(await kinds(before, { [path]: image('8.0.9', steps) })).toBe(expected);
  });
});

describe.each([
  ['a referenced .esproj', 'Client', items(reference('../Client/Client.esproj'))],
  ['a SpaRoot', 'School/ClientApp', group('<SpaRoot>ClientApp\\</SpaRoot>')],
])('in the front end of %s', (_, folder, content) => {
  const edit = (path: string, before: string, after: string) =>
    kinds(
      { [PROJECT]: sdkProject(content, 'Microsoft.NET.Sdk.Web'), [`${folder}/${path}`]: before },
      { [`${folder}/${path}`]: after },
    );

  test.each([
    ['src/site.css', 'fix'],
    ['public/logo.svg', 'fix'],
    ['index.html', 'fix'],
    ['.env.production', 'fix'],
    ['yarn.lock', 'fix'],
    ['src/tools/format.ts', 'service'],
    ['src/app.spec.ts', 'build'],
    ['src/__snapshots__/app.snap', 'build'],
    ['e2e/login.ts', 'build'],
    ['vitest.config.ts', 'build'],
    ['eslint.config.js', 'build'],
    ['README.md', 'build'],
  ])('an edit of %s is a %s change', async (path, kind) => {
    expect(await edit(path, 'a', 'b')).toBe(kind);
  });

  test.each([
    ['react', 'dependencies', 'fix'],
    ['vite', 'devDependencies', 'fix'],
    ['vitest', 'devDependencies', 'build'],
    ['@types/react', 'devDependencies', 'build'],
  ])('a bump of %s among the %s is a %s change', async (name, list, kind) => {
    const manifest = (version: string) => ({ name: 'client', [list]: { [name]: version } });
    const lock = (version: string) => ({
      packages: {
        '': manifest(version),
        [`node_modules/${name}`]: { version, dev: list === 'devDependencies' || undefined },
        'node_modules/helper': { version, dev: true },
      },
    });
    for (const [path, json] of [
      ['package.json', manifest],
      ['package-lock.json', lock],
    ] as const)
      expect(await edit(path, JSON.stringify(json('1.0.0')), JSON.stringify(json('1.1.0')))).toBe(kind);
  });
});

test('the assets of a front end move the package that serves it, and none if nothing does', async () => {
  const edit = (content: string) =>
    kinds(
      { ...TWO_PACKAGES, [PROJECT]: project('', content), 'Client/src/site.css': 'a' },
      { 'Client/src/site.css': 'b' },
    );
  expect([await edit(reference('../Client/Client.esproj')), await edit('')]).toEqual(['fix build', 'build build']);
});

test.each([
  ['does not use it', nuget('Dapper'), '', 'fix build'],
  ['references a project that uses it', reference('../School/School.csproj'), '', 'fix fix'],
  [
    'pins its transitive packages',
    nuget('Dapper'),
    '<CentralPackageTransitivePinningEnabled>true</CentralPackageTransitivePinningEnabled>',
    'fix fix',
  ],
])('a central version, for a second package that %s', async (_, uses, properties, expected) => {
  const central = (version: string) => ({
    'Directory.Packages.props': file(items(`<PackageVersion Include="Polly" Version="${version}" />`)),
  });
  const before = {
    ...TWO_PACKAGES,
    [PROJECT]: project('', nuget('Polly')),
    'Shop/Shop.csproj': project(properties, uses),
  };
  expect(await kinds({ ...before, ...central('8.4.0') }, central('8.5.0'))).toBe(expected);
});

test.each([
  ['{ "On": true, "Hosts": ["a", "b"], "Fees": { "Rate": 1.5 } }', 'build'],
  ['\ufeff// Fees\r\n{ "Fees": { "Rate": 1.5, }, /* */ "Hosts": ["\\u0061", "b",], "On": true }', 'build'],
  ['{ "fees:rate": "1.5", "Hosts": { "1": "b", "0": "a" }, "On": "True" }', 'build'],
  ['{ "Fees": { "Rate": 1.50 }, "Hosts": ["a", "b"], "On": true }', 'fix'],
  ['{ "Fees": { "Rate": 1.5 }, "Hosts": ["b", "a"], "On": true }', 'fix'],
  ['{ "Fees": { "Rate": 1.5 }, "Hosts": ["A", "b"], "On": true }', 'fix'],
  ['{ "Fees": { "Rate": 1.5 }, "Hosts": ["a", "b"], "On": "true" }', 'fix'],
  ['{ "Fees": { "Rate": 1.5 }, "Hosts": ["a", "b"], "On": true, "on": true }', 'fix'],
  ['{ "Fees": { "Rate": 1.5 }, "Hosts": ["a", "b"], "On": true, "More": {} }', 'fix'],
  ['{ "Fees": { "Rate": 1.5 } "Hosts": ["a", "b"], "On": true }', 'fix'],
  ['{ "Fees": { "Rate": 1.5 }, "Hosts": ["a", "b"', 'fix'],
])('appsettings written as %j is a %s change', async (text, kind) => {
  const path = 'School/appsettings.Production.json';
  const before = '{ "Fees": { "Rate": 1.5 }, "Hosts": ["a", "b"], "On": true }';
  expect(await kinds({ ...SCHOOL, [path]: before }, { [path]: text })).toBe(kind);
});
