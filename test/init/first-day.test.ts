import { describe, expect, test } from 'vitest';
import { WORKFLOW } from '../../src/commands/init/workflow.js';
import { documentedWorkflows } from '../../scripts/documented-workflows.js';
import { makesTags } from '../../src/commands/workflows.js';
import { cli } from '../support/cli.js';
import { CONFIG, project, SCHOOL } from '../support/csharp.js';
import { Repo, type Files } from '../support/repo.js';
import { check } from '../support/review.js';

const workflow = (step: string, on = 'push:\n    branches: [main]') =>
  `on:\n  ${on}\njobs:\n  job:\n    steps:\n      - ${step}\n`;

describe('a workflow that tags', () => {
  test.each([
    [workflow('run: git tag -a "v$VERSION" -m Release'), true],
    [workflow('run: git tag v${{ inputs.version }}').replaceAll('\n', '\r\n'), true],
    [workflow('run: gh release create "$TAG"'), true],
    [workflow('uses: softprops/action-gh-release@v2'), true],
    [workflow('uses: mathieudutour/github-tag-action@v6.2'), true],
    [workflow('uses: softprops/action-gh-release@v2', "push:\n    tags: ['v*']"), false],
    [workflow('run: git tag --list | tail -n 1'), false],
    [workflow('run: git tag | sort'), false],
    [workflow('run: docker tag a b # git tag v1'), false],
  ])('%j: %s', (text, expected) => {
    expect(makesTags(text)).toBe(expected);
  });

  test('is none of those in the manual', () => {
    expect(documentedWorkflows().filter(({ text }) => makesTags(text))).toEqual([]);
  });

  test('is named by `init`, which sets up no second', async () => {
    const path = '.github/workflows/build.yml';
    const repo = Repo.released({ ...SCHOOL, [path]: workflow('run: git tag -a "v$VERSION"') });
    const init = (...args: string[]) => cli(['init', '--repo', repo.folder, ...args]);

    expect((await init('--dry-run')).stdout).toMatch(/tagged by \.github\/workflows\/build\.yml[^]*adotnet\.md/);
    const { taggingWorkflows, files } = JSON.parse((await init('--format', 'json')).stdout);
    expect([taggingWorkflows, /release|contents: write/.test(files[1].text)]).toEqual([[path], false]);
  });
});

describe('the pull request that sets the action up says what is protected', () => {
  const WITH_OTHERS = {
    ...SCHOOL,
    'School.Tests/School.Tests.csproj': project(),
    'samples/Demo/Demo.csproj': project(),
  };
  const ADDS_WORKFLOW = { '.github/workflows/versioning.yml': WORKFLOW };
  const notesOf = async (repo: Repo, files: Files) =>
    (await check(repo.write(files))).notes.filter((note) => /^(?:Protected|Not protected|No code)/.test(note));

  test('with only a workflow', async () => {
    expect(await notesOf(Repo.released(WITH_OTHERS), ADDS_WORKFLOW)).toEqual([
      expect.stringMatching(
        /^Protected once this is merged: `School`, as released in v1.2.3.4 \(the tag `v1.2.3.4`\).*overwrites/,
      ),
      'Not protected: code that is new since then, until it is released; what does not ship (the tests, `Demo`).',
    ]);
  });

  test.each<[string, string | undefined, RegExp]>([
    ['tag-prefix: sdk-\npreset: gradual', 'sdk-2.0', /as released in v2\.0\.0\.0.*only if it breaks a consumer/],
    ['before-v1: free', 'v0.3', /^No code is protected yet.*`School`, until v1\.0\.0\.0 is released/],
    ['preset: standard', undefined, /^No code is protected yet.*`School`, until a release is tagged/],
    ['protect: base', undefined, /^Protected once this is merged: `School`, as merged/],
  ])('by the configuration that it brings: %j', async (config, tag, expected) => {
    const repo = tag ? Repo.released(SCHOOL, tag) : new Repo().commit(SCHOOL);
    expect((await notesOf(repo, { [CONFIG]: config })).join(' ')).toMatch(expected);
  });

  test('and later ones do not', async () => {
    const repo = Repo.released({ ...SCHOOL, ...ADDS_WORKFLOW, [CONFIG]: '' });
    expect(
      await notesOf(repo, { [CONFIG]: 'preset: gradual', '.github/workflows/build.yml': workflow('run: make') }),
    ).toEqual([]);
  });
});
