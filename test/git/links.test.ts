import { mkdirSync, readlinkSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { props } from '../msbuild/fixtures.js';
import { cli } from '../support/cli.js';
import { CONFIG, EMAIL, ID, model, SCHOOL } from '../support/csharp.js';
import { Repo, type Files } from '../support/repo.js';
import { check, errorsOf } from '../support/review.js';

function linked(files: Files, links: Record<string, string>) {
  const repo = new Repo().write({ ...SCHOOL, ...files });
  for (const [path, target] of Object.entries(links)) {
    mkdirSync(dirname(join(repo.folder, path)), { recursive: true });
    symlinkSync(target, join(repo.folder, path));
  }
  return repo.commit({});
}

const common = (version: string) => ({ 'eng/common.props': props(`<Version>${version}</Version>`) });
const PROPS_LINK = { 'Directory.Build.props': 'eng/common.props' };

test('a linked Directory.Build.props declares the version, which its target released', async () => {
  const repo = linked(common('1.0.0.0'), PROPS_LINK).commit({
    ...model('School/Models/Card.cs'),
    ...common('2.0.0.0'),
  });
  const released = repo.head();
  repo.commit({ 'README.md': '' });
  expect((await check(repo)).packages[0].release).toMatchObject({
    current: 'v2.0.0.0',
    commit: released,
    kind: 'build',
  });
});

test('a wrong version is reported in the target, and `fix` writes it there', async () => {
  const repo = linked(common('1.0.0.0'), PROPS_LINK).write(common('7.0.0.0'));
  expect((await check(repo)).findings).toMatchObject([
    { path: 'eng/common.props', suggestion: { path: 'eng/common.props' } },
  ]);

  expect((await cli(['fix', '--repo', repo.folder, '--base', 'main'])).status).toBe(0);
  expect(repo.read('eng/common.props')).toContain('1.0.0.1');
  expect(readlinkSync(join(repo.folder, 'Directory.Build.props'))).toBe('eng/common.props');
});

test.each<[string, Record<string, string>]>([
  ['a file', { 'School/Models/Card.cs': '../../docs/shared/Card.cs' }],
  ['a folder', { 'School/Models/Shared': '../../docs/shared/' }],
  ['a link through a linked folder', { 'School/Models/Card.cs': '../../alias/Card.cs', alias: './docs/shared' }],
])('an edit behind %s overwrites the model, and `fix` leaves the link alone', async (_, links) => {
  const repo = linked(model('docs/shared/Card.cs'), links);
  repo.git('tag', 'v1.0.0.0');
  repo.write(model('docs/shared/Card.cs', [ID, EMAIL]));
  expect(errorsOf(await check(repo))).toContain('model-overwritten');

  const before = repo.git('status', '--porcelain');
  await cli(['fix', '--repo', repo.folder, '--base', 'main']);
  expect(repo.git('status', '--porcelain')).toBe(before);
  expect(errorsOf(await check(repo.branch({}), { head: 'pr' }))).toContain('model-overwritten');
});

test('a link that is not committed yet counts', async () => {
  const repo = Repo.released({ ...SCHOOL, ...model('docs/Card.cs') });
  symlinkSync('../../docs/Card.cs', join(repo.folder, 'School/Models/Card.cs'));
  expect((await check(repo)).packages[0].change).toBe('model');
});

test('a linked configuration is read', async () => {
  const repo = linked({ 'eng/versioning.yml': 'preset: aspnet' }, { [CONFIG]: '../eng/versioning.yml' });
  expect((await check(repo)).notes.join()).toContain('The preset `aspnet`');
});

test.each(['Loop.cs', '..', '../../../School/School.csproj', '/School/School.csproj', 'Missing.cs'])(
  'a link to %s is no file',
  async (target) => {
    const repo = Repo.released(SCHOOL);
    symlinkSync(target, join(repo.folder, 'School/Models/Loop.cs'));
    expect((await check(repo.branch({}), { head: 'pr' })).packages[0].files).toEqual([]);
  },
);
