import { describe, expect, test } from 'vitest';
import {
  CONFIG,
  EMAIL,
  ID,
  model,
  PROJECT,
  project,
  SCHOOL,
  service,
  withVersion,
  STUDENT,
} from '../support/csharp.js';
import { Repo, type Files } from '../support/repo.js';
import { check, errorsOf, rulesOf, type Options } from '../support/review.js';

const NEW_SERVICE = service('School/Services/Cards/CardService.cs');
const NEW_MODEL = model('School/Models/Cards/Card.cs');
const SETTINGS = { 'School/appsettings.json': '{}' };

async function release(repo: Repo, options?: Options) {
  const { current, next, source } = (await check(repo, options)).packages[0].release;
  return `${current} ${next} ${source}`;
}

function tagged(...tags: string[]) {
  const repo = new Repo().commit(SCHOOL);
  for (const tag of tags) repo.commit({}).git('tag', tag);
  return repo;
}

test.each<[string, Files, string]>([
  ['model', NEW_MODEL, 'v2.0.0.0'],
  ['service', NEW_SERVICE, 'v1.3.0.0'],
  ['fix', SETTINGS, 'v1.2.4.0'],
  ['build', { 'README.md': '' }, 'v1.2.3.5'],
  ['nothing', {}, 'v1.2.3.5'],
  ['model and service', { ...NEW_MODEL, ...NEW_SERVICE }, 'v2.0.0.0'],
])("The Standard's example for %s", async (_, files, next) => {
  expect(await release(Repo.released(SCHOOL).write(files))).toBe(`v1.2.3.4 ${next} tag`);
});

describe('tags', () => {
  test('are ordered by value, and pre-releases and junk are skipped', async () => {
    const repo = tagged(
      'v1.10.0.0',
      'v1.9.0.0',
      'v1.10.0.0-rc1',
      'v2.0.0.0-beta',
      'v$version_number',
      'v3',
      'v4.0.0.0.0',
      'api-v9.0.0.0',
    );
    expect(await release(repo.write(NEW_SERVICE))).toBe('v1.10.0.0 v1.11.0.0 tag');
  });

  test('count on the base tip itself', async () => {
    expect(await release(tagged('v0.2.0.0', 'v0.3.0.0'))).toBe('v0.3.0.0 v0.3.0.1 tag');
  });

  test('are padded, with or without a v', async () => {
    expect(await release(tagged('v0.1', 'v1.2.3'))).toBe('v1.2.3.0 v1.2.3.1 tag');
    expect(await release(tagged('2.14'))).toBe('v2.14.0.0 v2.14.0.1 tag');
  });

  test('may be annotated, or tag a tag; one on a blob is passed over', async () => {
    const repo = tagged();
    repo.git('tag', '-a', 'inner', '-m', 'Inner');
    repo.git('tag', '-a', 'v2.0.0.0', 'inner', '-m', 'Outer');
    repo.git('tag', 'v9.0.0.0', repo.head(`HEAD:${STUDENT}`));
    expect(await release(repo)).toBe('v2.0.0.0 v2.0.0.1 tag');
  });

  test('count only in the history of the base', async () => {
    const repo = tagged('v1.0.0.0').branch(NEW_MODEL, 'next');
    repo.git('tag', 'v5.0.0.0');
    repo.git('checkout', '--quiet', 'main');
    expect(await release(repo.write(SETTINGS))).toBe('v1.0.0.0 v1.0.1.0 tag');
  });

  test('follow `tag-prefix`', async () => {
    const repo = tagged('v9.0.0.0', 'release/1.1.0.0').commit({ [CONFIG]: 'tag-prefix: release/' });
    expect((await check(repo)).packages[0].release).toMatchObject({ current: 'v1.1.0.0', tag: 'release/1.1.0.1' });
  });
});

describe('the declared version', () => {
  const props = (properties: string) => `<Project><PropertyGroup>${properties}</PropertyGroup></Project>`;

  test('is the last release where there are no tags', async () => {
    const repo = new Repo().commit({ ...SCHOOL, [PROJECT]: withVersion('2.1.0') });
    expect(await release(repo)).toBe('v2.1.0.0 v2.1.0.1 project');
  });

  test('was released by the commit that set it, whatever edits and moves came later', async () => {
    const repo = new Repo()
      .commit({ ...SCHOOL, [PROJECT]: withVersion('1.0.0') })
      .commit({ [PROJECT]: withVersion('2.0.0') });
    const released = repo.head();
    repo.commit(NEW_SERVICE).commit({ [PROJECT]: withVersion('2.0.0.0') });
    repo.commit({ [PROJECT]: null, 'School/Core.csproj': withVersion('2.0.0.0') });
    repo.commit({ 'School/Core.csproj': project(), 'Directory.Build.props': props('<Version>2.0</Version>') });
    expect((await check(repo)).packages[0].release).toMatchObject({ commit: released, next: 'v2.1.0.0' });
  });

  test('is the last one that was no pre-release', async () => {
    const repo = new Repo()
      .commit({ ...SCHOOL, [PROJECT]: withVersion('1.0.0') })
      .commit({ ...NEW_MODEL, [PROJECT]: withVersion('2.0.0-beta') });
    expect(await release(repo)).toBe('v1.0.0.0 v2.0.0.0 project');
  });

  test.each([
    ['1.0.0', '', 'v1.2.3.4 v1.2.3.5 tag'],
    ['1.2.3.4', '', 'v1.2.3.4 v1.2.3.5 tag'],
    ['3.0.0', '', 'v3.0.0.0 v3.0.0.1 project'],
    ['3.0.0', 'version-source: tags', 'v1.2.3.4 v1.2.3.5 tag'],
    ['1.0.0', 'version-source: project', 'v1.0.0.0 v1.0.0.1 project'],
  ])('%s competes with the tag under "%s"', async (version, config, expected) => {
    expect(await release(Repo.released({ ...SCHOOL, [PROJECT]: withVersion(version), [CONFIG]: config }))).toBe(
      expected,
    );
  });

  test('that cannot be read is never passed over in silence', async () => {
    const conditional = {
      ...SCHOOL,
      [PROJECT]: project(`<Version Condition="'$(OS)' == 'Windows_NT'">2.0</Version>`),
    };
    expect((await check(new Repo().commit(conditional))).notChecked).toMatchObject([{ path: PROJECT, line: 4 }]);
    await expect(check(new Repo().commit({ ...SCHOOL, [CONFIG]: `version-file: ${PROJECT}` }))).rejects.toThrow(
      'declares no version',
    );
  });

  test('that only a build can evaluate is listed as not checked', async () => {
    const report = await check(Repo.released({ ...SCHOOL, [PROJECT]: withVersion('3.0.$(Run)') }));
    expect(report.packages[0].release.current).toBe('v1.2.3.4');
    expect(report.notChecked).toMatchObject([{ path: PROJECT, line: 4 }]);
  });
});

describe('projects that declare different versions', () => {
  const several = { ...SCHOOL, [PROJECT]: withVersion('2.0.0'), 'Web/Web.csproj': withVersion('3.0.0') };

  test('get a verdict without a tag, and `packages` that give each its own release', async () => {
    const repo = new Repo().commit(several);
    const { conclusion, warnings } = await check(repo);
    expect([conclusion, warnings]).toEqual(['success', [expect.stringContaining('no code is protected')]]);

    const setting = /`(packages: .*?)`/.exec(warnings[0])![1];
    const configured = await check(repo.commit({ [CONFIG]: setting }));
    expect(configured.warnings).toEqual([]);
    expect(configured.packages.map(({ name, release }) => `${name} ${release.current}`)).toEqual([
      'school v2.0.0.0',
      'web v3.0.0.0',
    ]);
  });

  test('do not let a change that leaves it open be reviewed by its own configuration', async () => {
    const report = await check(new Repo().commit(several).write({ [CONFIG]: 'preset: aspnet' }));
    expect(report.warnings).toEqual([expect.stringContaining('The last release is unknown')]);
    expect(report.notes.join()).not.toContain('The preset `aspnet`');
  });

  test('are resolved by the change that adds `version-file`', async () => {
    const report = await check(new Repo().commit(several).write({ [CONFIG]: `version-file: ${PROJECT}` }));
    expect([report.packages[0].release.current, report.warnings.length]).toEqual(['v2.0.0.0', 1]);
  });

  test('warn beside a stale tag, judge no version, and stop a release', async () => {
    const repo = Repo.released(several).write({ [PROJECT]: withVersion('3.0.0') });
    const report = await check(repo);
    expect(report.warnings.join()).toContain('version-file');
    expect(rulesOf(report)).toEqual([]);
    await expect(check(repo, { tagging: true })).rejects.toThrow('version-file');
  });
});

test('with no release, nothing is protected and the report says so', async () => {
  const report = await check(new Repo().commit(SCHOOL).write(model(STUDENT, [ID, EMAIL])));
  expect(report.packages[0].release).toMatchObject({ current: 'v0.0.0.0', next: 'v1.0.0.0', source: 'none' });
  expect(report.notes.join()).toContain('Nothing is released yet');
  expect(errorsOf(report)).toEqual([]);
});

describe('a given current version', () => {
  test('replaces the number, not the commit', async () => {
    expect(await release(Repo.released(SCHOOL).commit(NEW_SERVICE), { currentVersion: '7.1' })).toBe(
      'v7.1.0.0 v7.2.0.0 input',
    );
  });

  test('names the base when there is no release', async () => {
    expect(await release(new Repo().commit(SCHOOL).write(SETTINGS), { currentVersion: 'v1.2.3.4' })).toBe(
      'v1.2.3.4 v1.2.4.0 input',
    );
  });
});

describe('a merged head', () => {
  test('gives the same answer once it is tagged', async () => {
    const repo = Repo.released(SCHOOL).commit(NEW_SERVICE);
    const push = { mode: 'merged', base: 'HEAD^', head: 'HEAD' } as const;
    const first = await release(repo, push);
    repo.git('tag', 'v1.3.0.0');
    expect([first, await release(repo, push)]).toEqual(['v1.2.3.4 v1.3.0.0 tag', 'v1.2.3.4 v1.3.0.0 tag']);
  });

  test('reports the version that it declares', async () => {
    const repo = new Repo().commit({ ...SCHOOL, [PROJECT]: withVersion('1.0.0.0') }).commit(NEW_SERVICE);
    repo.merged('RELEASES: v1.1.0.0', { [PROJECT]: withVersion('1.1.0.0') });
    expect(await release(repo, { mode: 'merged', base: 'HEAD^', head: 'HEAD' })).toBe('v1.0.0.0 v1.1.0.0 project');
  });
});
