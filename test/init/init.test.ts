import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { run } from '../../src/cli/run.js';
import { WORKFLOW } from '../../src/commands/init/workflow.js';
import { group, props, sdkProject } from '../msbuild/fixtures.js';
import { cli } from '../support/cli.js';
import {
  CONFIG,
  EMAIL,
  ID,
  model,
  PROJECT,
  SCHOOL,
  service,
  withVersion,
  STUDENT,
  STUDENT_SERVICE,
} from '../support/csharp.js';
import { GIT_ENV, Repo, temporaryFolder, type Files } from '../support/repo.js';
import { check } from '../support/review.js';

const WORKFLOW_PATH = '.github/workflows/versioning.yml';
const init = (repo: Repo, ...args: string[]) => cli(['init', '--repo', repo.folder, ...args]);
const settings = (repo: Repo) => parse(repo.read(CONFIG));
const published = (version: string) => sdkProject(group(`<Version>${version}</Version><IsPackable>true</IsPackable>`));
const EXE = sdkProject(group('<OutputType>Exe</OutputType>'));
const WEB = sdkProject('', 'Microsoft.NET.Sdk.Web');

/** A model gains a member, a service changes its logic, and a document is added. */
function busyTeam(tag?: string) {
  return Repo.released(SCHOOL, tag)
    .commit(model(STUDENT, [ID, EMAIL]), 'DATA: Email (#1)')
    .commit(service(STUDENT_SERVICE, ['public int AddStudent(int age) { return age + 1; }']), 'FOUNDATIONS: Age (#2)')
    .commit({ 'README.md': 'School' }, 'A commit with no pull request')
    .merged('DOCUMENTATION: Usage', { 'README.md': 'Usage' });
}

describe('the replay', () => {
  test('says what each choice blocks and why, and writes the strictest that lets the team work', async () => {
    const repo = busyTeam();
    const { status, stdout } = await init(repo);
    expect(status).toBe(0);
    expect(stdout).toContain('Replayed the last 3 merged pull requests.');
    expect(stdout).toMatch(/1\. preset: standard +blocks 2 \(67%\)\n +service-overwritten 1, model-overwritten 1/);
    expect(stdout).toMatch(/additive-model-changes: service +blocks 1/);
    expect(stdout).toMatch(/preset: gradual +blocks 0 \(0%\) +recommended/);
    expect(stdout).toContain('#1 DATA: Email');
    expect(settings(repo)).toEqual({ preset: 'gradual' });
    expect(repo.read(WORKFLOW_PATH)).toBe(WORKFLOW);
    expect((await check(repo.commit({}).write(model(STUDENT, [ID, EMAIL, 'public int Age;'])))).conclusion).toBe(
      'success',
    );
  });

  test('keeps The Standard for a team at 0.x, and frees it until 1.0', async () => {
    const repo = busyTeam('v0.3.0.0');
    await init(repo);
    expect(settings(repo)).toEqual({ preset: 'standard', 'before-v1': 'free' });
  });

  test('frees a team that stayed at 0.x after a model change, though nothing was blocked', async () => {
    const repo = new Repo()
      .commit({ ...SCHOOL, [PROJECT]: withVersion('0.5.0.0') })
      .commit(model('School/Models/Foundations/Cards/Card.cs'), 'DATA: Card (#1)')
      .commit({ [PROJECT]: withVersion('0.6.0.0') }, 'RELEASES: 0.6 (#2)');
    await init(repo);
    expect(settings(repo)).toMatchObject({ preset: 'standard', 'before-v1': 'free' });
  });

  test('takes the latest pull requests, and reports them as JSON', async () => {
    const { stdout } = await init(busyTeam(), '--limit', '2', '--dry-run', '--format', 'json', '--preset', 'standard');
    expect(JSON.parse(stdout)).toMatchObject({
      replayed: 2,
      choices: [
        { settings: 'preset: standard', chosen: true, blocked: [{ number: 2, rules: ['service-overwritten'] }] },
        { settings: 'preset: gradual', chosen: false, blocked: [] },
      ],
      files: [
        { path: CONFIG, status: 'proposed' },
        { path: WORKFLOW_PATH, status: 'proposed' },
      ],
    });
  });

  test('includes the changes that are older than a package', async () => {
    const repo = new Repo()
      .commit({ 'A/A.csproj': published('1.0') })
      .commit({ 'README.md': '' }, 'DOCUMENTATION: Usage (#1)')
      .commit({ 'B/B.csproj': published('3.0') }, 'INFRA: B (#2)');
    expect(JSON.parse((await init(repo, '--format', 'json')).stdout)).toMatchObject({ replayed: 2, skipped: [] });
    expect(settings(repo).packages).toHaveLength(2);
  });

  test('takes commits where no message names a pull request, and says what it could not replay', async () => {
    const repo = new Repo()
      .commit({ 'README.md': '' })
      .commit({ 'README.md': 'School' })
      .commit({ ...SCHOOL, [PROJECT]: withVersion('1.0.0.0') })
      .commit({});
    const { stdout } = await init(repo, '--dry-run');
    expect(stdout).toContain('Replayed the last 2 commits.');
    expect(stdout).toContain('1 more could not be replayed');
  });
});

describe('the configuration', () => {
  const BROKER = { 'Api/Brokers/Clock.cs': '' };
  test.each<[string, Files, string[], object]>([
    ['has no more than a preset without a release', SCHOOL, [], {}],
    [
      'names the file of an inherited version',
      { ...SCHOOL, 'Directory.Build.props': props('<Version>1.0</Version>') },
      [],
      { 'version-file': 'Directory.Build.props' },
    ],
    [
      'picks the version that the tags follow',
      { 'A/A.csproj': withVersion('9.0'), 'B/B.csproj': withVersion('2.0') },
      ['v2.0'],
      { 'version-file': 'B/B.csproj' },
    ],
    [
      'goes by tags that have left the declared version behind',
      { 'A/A.csproj': withVersion('1.0') },
      ['v2.0', 'v2.1'],
      { 'version-source': 'tags' },
    ],
    [
      'finds the prefix of the tags',
      SCHOOL,
      ['release/1.0.0', 'release/1.1.0', 'deploy-2024.1.1'],
      { 'tag-prefix': 'release/' },
    ],
    [
      'lists packages with versions of their own',
      { 'Zoo.Web/Zoo.Web.csproj': published('3.0'), 'Zoo/Zoo.csproj': published('2.0') },
      ['2.0'],
      {
        packages: [
          { name: 'zoo', path: 'Zoo', 'tag-prefix': 'v', 'version-file': 'Zoo/Zoo.csproj' },
          { name: 'zoo.web', path: 'Zoo.Web', 'tag-prefix': 'zoo.web-v', 'version-file': 'Zoo.Web/Zoo.Web.csproj' },
        ],
      },
    ],
    [
      'lists packages with tags of their own, and leaves no project out',
      { 'Api/Zoo.Api.csproj': sdkProject(), 'Sdk/Zoo.Sdk.csproj': sdkProject(), 'Jobs/Jobs.csproj': sdkProject() },
      ['api/v1.0', 'sdk-1.0'],
      {
        packages: [
          { name: 'zoo.api', path: 'Api', 'tag-prefix': 'api/v' },
          { name: 'zoo.sdk', path: 'Sdk', 'tag-prefix': 'sdk-' },
          { name: 'repository', path: '.', 'tag-prefix': 'v' },
        ],
      },
    ],
    [
      'keeps packages that move together as one, and checks them all',
      { 'A/A.csproj': published('2.0'), 'B/B.csproj': published('2.0') },
      [],
      {},
    ],
    [
      'leaves out the programs that are named like tools',
      { 'Api/Api.csproj': WEB, ...BROKER, 'tools/Seed #1/Seed.csproj': EXE, 'Importer/Importer.csproj': EXE },
      [],
      { paths: { unshipped: ['tools/Seed #1'] } },
    ],
    ['checks only the API of a team without The Standard', { 'Api/Api.csproj': WEB }, [], { preset: 'aspnet' }],
  ])('%s', async (_, files, tags, expected) => {
    const repo = new Repo().commit(files);
    for (const tag of tags) repo.git('tag', tag);
    await init(repo);
    expect(settings(repo)).toEqual({ preset: 'standard', ...expected });
    expect((await check(repo.commit({}))).conclusion).toBe('success');
  });
});

describe('the files', () => {
  test('are only shown by a dry run', async () => {
    const repo = Repo.released(SCHOOL);
    expect((await init(repo, '--dry-run')).stdout).toContain('    preset: standard');
    expect(repo.git('status', '--porcelain')).toBe('');
  });

  test('that exist are kept, whatever their names', async () => {
    const repo = Repo.released(SCHOOL).write({
      '.github/standard-versioning.yaml': 'not: valid',
      '.github/workflows/ci.yaml': WORKFLOW,
    });
    const before = repo.git('status', '--porcelain', '--untracked-files');
    expect((await init(repo)).stdout).toContain('Nothing was written.');
    expect([
      repo.git('status', '--porcelain', '--untracked-files'),
      repo.read('.github/standard-versioning.yaml'),
    ]).toEqual([before, 'not: valid']);
  });

  test('take another name when an unrelated workflow has theirs', async () => {
    const repo = Repo.released({ ...SCHOOL, [WORKFLOW_PATH]: 'name: Other' });
    await init(repo);
    expect([repo.read(WORKFLOW_PATH), repo.read('.github/workflows/versioning-2.yml')]).toEqual([
      'name: Other',
      WORKFLOW,
    ]);
  });

  test('are not written through a link', async () => {
    const [repo, elsewhere] = [Repo.released(SCHOOL), temporaryFolder()];
    symlinkSync(elsewhere, join(repo.folder, '.github'));
    expect(await init(repo)).toMatchObject({ status: 2, stderr: expect.stringContaining('not a folder') });
    expect(readdirSync(elsewhere)).toEqual([]);
  });

  test('hold the workflow that the manual recommends', () => {
    expect(readFileSync('docs/workflows.md', 'utf8')).toContain(WORKFLOW);
  });
});

test.each([
  ['a wrong answer, then a number', true, '9\n1\n', 'standard'],
  ['Enter', true, '\n', 'gradual'],
  ['the end of input', true, '', undefined],
  ['input that is no terminal', false, '1\n', 'gradual'],
])('the question takes %s', async (_, isTTY, input, preset) => {
  const repo = Repo.released(SCHOOL).commit(model(STUDENT, [ID, EMAIL]), 'DATA: Email (#1)');
  const stream = { isTTY: true, write: () => true };
  const stdin = Object.assign(Readable.from([input]), { isTTY });
  const status = await run(['init', '--repo', repo.folder], {
    stdin,
    stdout: stream,
    stderr: stream,
    env: { ...GIT_ENV, CI: '' },
  });
  expect([status, existsSync(join(repo.folder, CONFIG)) ? settings(repo).preset : undefined]).toEqual([
    preset ? 0 : 2,
    preset,
  ]);
});

test.each([
  [['--limit', 'all'], SCHOOL, 'is not a count'],
  [['--preset', 'strict'], SCHOOL, 'standard, gradual, aspnet'],
  [['--config', 'a.yml'], SCHOOL, 'Unknown option'],
  [[], { 'index.js': '' }, 'no .NET project'],
])('init %j is refused with its cause', async (args, files, cause) => {
  expect(await init(new Repo().commit(files), ...args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(cause),
  });
});
