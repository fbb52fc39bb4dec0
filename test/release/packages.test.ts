import { describe, expect, test } from 'vitest';
import { CONFIG, EMAIL, ID, model, project, service, withVersion } from '../support/csharp.js';
import { props, reference } from '../msbuild/fixtures.js';
import { Repo } from '../support/repo.js';
import { check, type Options } from '../support/review.js';

const PACKAGES = `packages:
  - { name: api, path: api/ }
  - { name: client, path: ./api-client, tag-prefix: api-client-v }
  - { name: plugin, path: api/plugin, version-file: Plugin.csproj }
`;

function monorepo() {
  const files = {
    [CONFIG]: PACKAGES,
    'api/Api.csproj': project(),
    'api-client/Client.csproj': project(),
    'api/plugin/Plugin.csproj': withVersion('3.0.0.0'),
  };
  const repo = Repo.released(
    { ...files, ...model('api/Models/Card.cs'), ...model('api-client/Models/Card.cs') },
    'api-v1.0.0.0',
  );
  repo.git('tag', 'api-client-v5.0.0.0');
  return repo;
}

async function versions(repo: Repo, options?: Options) {
  return (await check(repo, options)).packages.map(({ name, change, release }) => `${name} ${change} ${release.tag}`);
}

test('only the package that a change touches moves, from its own release', async () => {
  const repo = monorepo().write(model('api/Models/Card.cs', [ID, EMAIL]));
  expect(await versions(repo)).toEqual([
    'api model api-v2.0.0.0',
    'client build api-client-v5.0.0.1',
    'plugin build plugin-v3.0.0.1',
  ]);
  expect((await check(repo)).findings).toMatchObject([{ rule: 'model-overwritten', package: 'api' }]);
});

test('the deepest package owns a file', async () => {
  expect(await versions(monorepo().write(service('api/plugin/Services/FeeService.cs')))).toEqual([
    'api build api-v1.0.0.1',
    'client build api-client-v5.0.0.1',
    'plugin service plugin-v3.1.0.0',
  ]);
});

test('shared build settings move every package', async () => {
  expect(
    (await versions(monorepo().write({ 'Directory.Packages.props': '<Project />' }))).map((line) => line.split(' ')[1]),
  ).toEqual(['fix', 'fix', 'fix']);
});

test('a label and a release title speak only for the packages that are touched', async () => {
  const repo = monorepo().write({ 'api-client/README.md': '' });
  expect((await versions(repo, { labels: ['versioning: model'] })).map((line) => line.split(' ')[1])).toEqual([
    'build',
    'model',
    'build',
  ]);
  expect((await check(repo, { title: 'RELEASES: Client' })).findings).toEqual([]);
});

test('shipped code outside every package is pointed out', async () => {
  expect((await check(monorepo().write(model('shared/Models/Fee.cs')))).notes.join()).toContain(
    'No package holds `shared/Models/Fee.cs`',
  );
});

test('a package path that holds nothing is refused', async () => {
  await expect(check(Repo.released({ [CONFIG]: 'packages: [{ name: api, path: apj }]' }))).rejects.toThrow(
    'no files under `apj`',
  );
});

test('a package whose folder is renamed keeps its past', async () => {
  const repo = monorepo();
  repo.git('mv', 'api-client', 'sdk');
  repo.write({ [CONFIG]: PACKAGES.replace('./api-client', 'sdk') });
  expect([(await check(repo)).findings, (await versions(repo))[1]]).toEqual([[], 'client build api-client-v5.0.0.1']);
  expect((await versions(repo.commit({})))[1]).toBe('client build api-client-v5.0.0.1');
});

test('a version that packages inherit together counts for none of them', async () => {
  const repo = monorepo().commit({ 'Directory.Build.props': props('<Version>7.0.0.0</Version>') });
  expect((await versions(repo))[0]).toBe('api build api-v1.0.0.1');
});

describe('a package that references a project', () => {
  const RATE = 'core/Models/Rate.cs';
  const referencing = (packages: string) => {
    const repo = Repo.released(
      {
        [CONFIG]: `packages: [{ name: api, path: api }, { name: cli, path: cli }${packages}]`,
        'api/Api.csproj': project('', reference('../middle/Middle.csproj')),
        'cli/Cli.csproj': project('', '<Compile Include="../linked/*.cs" />'),
        'middle/Middle.csproj': project('', reference('../core/Core.csproj')),
        'core/Core.csproj': withVersion('5.0.0.0'),
        ...model(RATE),
      },
      'api-v1.0.0.0',
    );
    repo.git('tag', 'cli-v1.0.0.0');
    return repo;
  };

  test('of another package moves by a fix, and gets neither its findings nor its version', async () => {
    const repo = referencing(', { name: core, path: core }').write(model(RATE, [ID, EMAIL]));
    expect(await versions(repo)).toEqual([
      'api fix api-v1.0.1.0',
      'cli build cli-v1.0.0.1',
      'core model core-v6.0.0.0',
    ]);
    expect((await check(repo)).findings).toMatchObject([{ rule: 'model-overwritten', package: 'core' }]);
  });

  test('of no package answers for it in full', async () => {
    const repo = referencing('').write(model(RATE, [ID, EMAIL]));
    expect(await versions(repo)).toEqual(['api model api-v2.0.0.0', 'cli build cli-v1.0.0.1']);
  });

  test('stays where it is when only comments and documents change there', async () => {
    const repo = referencing(', { name: core, path: core }');
    repo.write({ [RATE]: `// Daily.\n${repo.read(RATE)}`, 'core/README.md': 'Rates' });
    expect((await versions(repo))[0]).toBe('api build api-v1.0.0.1');
  });

  test('or links a file moves with that file', async () => {
    expect(await versions(referencing('').write(service('linked/Clock.cs')))).toEqual([
      'api build api-v1.0.0.1',
      'cli service cli-v1.1.0.0',
    ]);
  });
});
