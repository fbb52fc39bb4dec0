import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseXml, XmlElement } from '@rgrove/parse-xml';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { documentedWorkflows } from '../../scripts/documented-workflows.js';
import type { FakeGitHub } from '../support/github/fake-github.js';
import { CLEAN_ENV } from '../support/github/hosted-repo.js';
import { answerRest } from '../support/github/rest/index.js';
import { run } from '../support/github/run-action.js';
import { BAD_GATEWAY } from '../support/github/server.js';
import { runStep } from '../support/github/shell-step.js';
import type { Pull } from '../support/github/state.js';
import { change, project, PROJECT, school } from './school.js';

const recipe = parse(documentedWorkflows().find(({ name }) => name.startsWith('docs/adotnet.md'))!.text);
const INPUTS = Object.values<any>(recipe.jobs)[0].steps[0].with;

/** Like ADotNet's job, it has the version and the notes pasted into its script. */
const TAG_SCRIPT = `git config user.name Pipeline
git config user.email pipeline@example.com
echo "Notes: {notes}"
git tag -a "v{version}" -m "Version {version}"
git push origin --tags`;
const PIPELINE = `on:\n  pull_request:\n    types: [closed]\njobs:\n  tag:\n    steps:\n      - run: |\n${TAG_SCRIPT.replace(/^/gm, '          ')}\n`;

function withProperties(version: string, properties: string) {
  return project(version).replace('  </PropertyGroup>', `    ${properties}\n$&`);
}

function propertyOf(projectFile: string, name: string) {
  const elementsIn = ({ children }: XmlElement) => children.filter((child) => child instanceof XmlElement);
  const properties = elementsIn(parseXml(projectFile).root!).flatMap(elementsIn);
  return properties.find((element) => element.name === name)!.text;
}

/** What the team's pipeline does when a pull request is merged. */
function tagJob(github: FakeGitHub, pull: Pull) {
  if (!pull.title.startsWith('RELEASES:') || !pull.labels.includes('RELEASES')) return { result: 'skipped' };
  const cwd = mkdtempSync(join(github.folder, 'checkout-'));
  execFileSync('git', ['clone', '--quiet', '--no-tags', github.repo.folder, cwd], { env: CLEAN_ENV });
  const projectFile = readFileSync(join(cwd, PROJECT), 'utf8');
  const [version, notes] = ['Version', 'PackageReleaseNotes'].map((name) => propertyOf(projectFile, name));
  const script = TAG_SCRIPT.replaceAll('{version}', version).replace('{notes}', () => notes);
  if (runStep(github, script, { cwd }).status !== 0) return { result: 'failure' };
  const { status } = answerRest(github, 'repos/create-release', 'POST', {}, { tag_name: `v${version}`, body: notes });
  return { result: status === 201 ? 'success' : 'failure', cwd };
}

async function team(properties = '<PackageReleaseNotes>The first release.</PackageReleaseNotes>') {
  const github = await school('project', {
    [PROJECT]: withProperties('1.0.0', properties),
    '.github/workflows/build.yml': PIPELINE,
  });
  github.settings.labels = ['FIX', 'RELEASES'];
  const merge = (files: ReturnType<typeof change.fix>, title: string, inputs = INPUTS) =>
    run(github, github.merge(github.openPull(files, { title })), inputs);
  const releasePull = () => github.pulls.find(({ title, state }) => state === 'open' && title.startsWith('RELEASES'))!;
  return { github, merge, releasePull, proposed: () => github.repo.read(releasePull().head, PROJECT)! };
}

test.each(['before', 'after'])("one tag and one release, with the team's job %s the action's run", async (order) => {
  const { github, merge, releasePull } = await team();
  await merge(change.service(), 'FOUNDATIONS: Add Courses');
  await merge(change.build(), 'DOCUMENTATION: Courses');
  await merge(change.fix(), 'CONFIG: Tune The Site');
  const pull = releasePull();
  expect((await run(github, github.pullEvent(pull))).report).toMatchObject({ conclusion: 'success', findings: [] });

  const push = github.merge(pull);
  const early = order === 'before' ? tagJob(github, pull) : undefined;
  const ours = await run(github, push, INPUTS);
  const theirs = early ?? tagJob(github, pull);

  expect([theirs.result, ours.exitCode, ours.annotations, ours.writes]).toEqual(['success', 0, [], []]);
  expect(Object.keys(github.repo.tags())).toEqual(['v1.1.0.0']);
  expect(github.releases.map(({ tag_name, body }) => [tag_name, body.trim()])).toEqual([
    ['v1.1.0.0', '- FOUNDATIONS: Add Courses (#1)\n- CONFIG: Tune The Site (#4)'],
  ]);

  await merge(change.fix('Next'), 'CONFIG: Next');
  expect(releasePull().title).toBe('RELEASES: v1.1.1.0');
});

test("with `release` on as well, the team's job fails, and the action has warned of it", async () => {
  const { github, merge, releasePull } = await team();
  const both = { ...INPUTS, release: true };
  const { annotations } = await merge(change.service(), 'FOUNDATIONS: Add Courses', both);
  expect(annotations).toMatchObject([{ message: expect.stringMatching(/build\.yml` makes tags too.*adotnet\.md/) }]);

  const pull = releasePull();
  await run(github, github.merge(pull), both);
  expect(tagJob(github, pull).result).toBe('failure');
});

test('a title is text to XML, to MSBuild and to the script of the tag job', async () => {
  const { github, merge, releasePull, proposed } = await team();
  await merge(change.fix(), 'FIX: Élève\'s "fee" $(touch a) `touch b` </x> & @(I) %24 \\');
  expect(propertyOf(proposed(), 'PackageReleaseNotes').trim()).toBe(
    '- FIX: Élèves fee (touch a) touch b /x (I) 24 (#1)',
  );

  const pull = releasePull();
  github.merge(pull);
  const { result, cwd } = tagJob(github, pull);
  expect([result, ['a', 'b'].filter((name) => existsSync(join(cwd!, name)))]).toEqual(['success', []]);
});

test.each([
  ['<PackageReleaseNotes>See https://example.com/releases</PackageReleaseNotes>', undefined],
  ['<PackageReleaseNotes>$(Notes)</PackageReleaseNotes>', undefined],
  ['<PackageReleaseNotes />', '<PackageReleaseNotes>\n- CONFIG: Tune (#1)\n    </PackageReleaseNotes>'],
  [
    '<PackageReleaseNotes Condition="1 > 0"><![CDATA[<old>]]></PackageReleaseNotes>',
    '<PackageReleaseNotes Condition="1 > 0">\n- CONFIG: Tune (#1)\n    </PackageReleaseNotes>',
  ],
  [
    '<AssemblyVersion>1.0.0.0</AssemblyVersion><FileVersion>1.0.0</FileVersion>',
    '<AssemblyVersion>1.0.1.0</AssemblyVersion><FileVersion>1.0.1.0</FileVersion>',
  ],
  ['<AssemblyVersion>0.9.0.0</AssemblyVersion><FileVersion>$(Version)</FileVersion>', undefined],
])('the release pull request makes of %s: %s', async (before, after) => {
  const { merge, proposed } = await team(before);
  await merge(change.fix(), 'CONFIG: Tune');
  expect(proposed()).toBe(withProperties('1.0.1.0', after ?? before));
});

test('an AssemblyVersion that moves only with the first number stays', async () => {
  const { github, merge, proposed } = await team('');
  const versions = (version: string, assembly: string) =>
    withProperties(version, `<AssemblyVersion>${assembly}</AssemblyVersion><FileVersion>${version}</FileVersion>`);
  github.push({ [PROJECT]: versions('1.4.0.0', '1.0.0.0') });
  github.push({ [PROJECT]: versions('2.0.0.0', '2.0.0.0') });
  await merge(change.fix(), 'CONFIG: Tune');
  expect(proposed()).toBe(versions('2.0.1.0', '2.0.0.0'));
});

test.each([
  [['releases'], ['releases']],
  [['FIX'], []],
])('in a repository with the labels %j, the release pull request gets %j', async (labels, expected) => {
  const { github, merge, releasePull } = await team();
  github.settings.labels = labels;
  await merge(change.fix(), 'CONFIG: Tune');
  expect(releasePull().labels).toEqual(expected);
});

test('a label that cannot be added is a warning, and the next run adds it', async () => {
  const { github, merge, releasePull } = await team();
  github.server.intercept = ({ operation }) => (operation === 'issues/add-labels' ? BAD_GATEWAY : undefined);
  expect(await merge(change.fix(), 'CONFIG: Tune')).toMatchObject({
    exitCode: 0,
    annotations: [{ severity: 'warning', message: expect.stringContaining('add it yourself') }],
  });

  github.server.intercept = () => undefined;
  await run(github, github.tipEvent('schedule'), INPUTS);
  expect(releasePull().labels).toEqual(['RELEASES']);
});
