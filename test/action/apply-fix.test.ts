import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import type { FakeGitHub } from '../support/github/fake-github.js';
import type { Files } from '../support/github/hosted-repo.js';
import { DENIED } from '../support/github/rest/replies.js';
import { run, type Inputs } from '../support/github/run-action.js';
import { NO_FAULTS } from '../support/github/server.js';
import type { Pull } from '../support/github/state.js';
import {
  BODY_EDIT,
  change,
  FIX_LABEL,
  model,
  OVERWRITE,
  project,
  PROJECT,
  school,
  service,
  SERVICE,
  STUDENT,
} from './school.js';

const ON = { 'apply-fix': true };
const NEW_SERVICE = 'School/Services/Foundations/Students/StudentServiceV1.cs';
const gitWrites = ({ writes }: { writes: string[] }) => writes.filter((name) => name.startsWith('git/'));

async function failing(files: Files = BODY_EDIT, fields: Partial<Pull> = {}, released: Files = {}) {
  const github = await school('tag', released);
  const pull = github.openPull(files, fields);
  const label = (sender?: string, inputs: Inputs = ON) => run(github, github.label(pull, FIX_LABEL, sender), inputs);
  return { github, pull, head: pull.head, label, comment: (): string => github.comments[0].body };
}

function before(github: FakeGitHub, name: string, act: () => unknown) {
  github.server.intercept = async ({ operation }) => {
    if (operation !== name) return;
    github.server.intercept = NO_FAULTS;
    await act();
  };
}

describe('the label commits the repair', () => {
  test.each(['writer', 'maintainer', 'admin'])('for a %s: one commit, no force, a passing review', async (sender) => {
    const { github, pull, head, label, comment } = await failing();

    const { exitCode, outputs, requests } = await label(sender);

    expect([exitCode, outputs['patch-path'], pull.labels]).toEqual([1, '', []]);
    expect(outputs.conclusion).toBe('success');
    expect(github.repo.lines(['log', '--format=%P', `${head}..${pull.head}`])).toEqual([head]);
    expect(github.repo.read(pull.head, SERVICE)).toBe(service('StudentService'));
    expect(github.repo.read(pull.head, NEW_SERVICE)).toBe(service('StudentServiceV1', 2));
    expect(requests.find(({ operation }) => operation === 'git/update-ref')!.body.force).toBe(false);
    expect(github.checkRuns).toMatchObject([{ head_sha: pull.head, conclusion: 'success' }]);
    expect(comment()).toMatch(new RegExp(`committed as ${pull.head}[^]*StudentServiceV1[^]*Versioning passes`));
  });

  test.each<[string, (text: string) => Buffer]>([
    ['CRLF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'))],
    ['a BOM', (text) => Buffer.from(`\ufeff${text}`)],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['Windows-1252', (text) => Buffer.from(text, 'latin1')],
  ])('with %s and the executable bit kept', async (_, encode) => {
    const saved = (version: string) => encode(`<!-- École -->\n${project(version)}`);
    const file = (version: string) => ({ [PROJECT]: { executable: saved(version) } });
    const { github, pull, label } = await failing({ ...change.service(), ...file('7.0.0.0') }, {}, file('1.0.0.0'));

    await label();

    expect(github.repo.bytes(['cat-file', 'blob', `${pull.head}:${PROJECT}`])).toEqual(saved('1.1.0.0'));
    expect(github.repo.git(['ls-tree', pull.head, PROJECT])).toMatch(/^100755/);
  });

  test('only up to `apply-fix-max-files`, and gives a larger one as a patch', async () => {
    const { pull, head, label, comment } = await failing();

    const refused = await label('writer', { ...ON, 'apply-fix-max-files': '1' });

    expect([gitWrites(refused), pull.head]).toEqual([[], head]);
    expect(refused.outputs['patch-path']).not.toBe('');
    const [, count] = /would change (\d+) files, and `apply-fix-max-files` allows 1/.exec(comment())!;

    await label('writer', { ...ON, 'apply-fix-max-files': count! });

    expect(comment()).toContain(`committed as ${pull.head}`);
  });

  test('and deletes the file that it moves', async () => {
    const misplaced = { 'School/Models/Students/StudentV1.cs': model('StudentV1') };
    const { github, pull, head, label } = await failing(misplaced);

    await label();

    expect(github.repo.lines(['diff', '--name-status', '--no-renames', head, pull.head])).toEqual(
      expect.arrayContaining(['D\tSchool/Models/Students/StudentV1.cs', 'A\tSchool/Models/Students/V1/StudentV1.cs']),
    );
  });

  test('once, when two runs have the same event', async () => {
    const { github, pull, head, comment } = await failing();
    const event = github.label(pull, FIX_LABEL);
    before(github, 'git/update-ref', () => run(github, event, ON));

    expect((await run(github, event, ON)).outputs.conclusion).toBe('success');

    expect(github.repo.lines(['rev-list', `${head}..${pull.head}`])).toHaveLength(1);
    expect([github.comments.length, comment().includes(`committed as ${pull.head}`)]).toEqual([1, true]);
  });

  test('and the job fails, since it belongs to the commit before the repair', async () => {
    const { head, label } = await failing();

    expect((await label()).annotations).toEqual([
      { severity: 'error', message: expect.stringContaining(`belongs to ${head.slice(0, 7)}, which still fails`) },
    ]);
  });

  test.each([
    [1, 'Versioning passes'],
    [99, 'about the commit before the repair'],
  ])('and comments although %i fetches do not find the commit', async (count, message) => {
    const { github, pull, label, comment } = await failing();
    github.server.laggingFetches = count;
    github.moveHead = () => undefined;

    const { exitCode, log } = await label();

    expect([exitCode, log.includes('Push again'), pull.labels]).toEqual([1, false, []]);
    expect(comment()).toMatch(new RegExp(`committed as ${github.repo.tip(pull.branch)}[^]*${message}`));
  });

  test('and comments although the pull request still names its old head', async () => {
    const { github, pull, label, comment } = await failing();
    github.moveHead = () => undefined;

    await label();

    expect(comment()).toMatch(new RegExp(`committed as ${github.repo.tip(pull.branch)}[^]*Versioning passes`));
  });

  test('and later runs keep the note until the commit leaves the branch', async () => {
    const { github, pull, head, label, comment } = await failing();
    await label('writer', { ...ON, comment: 'on-findings' });
    const note = `committed as ${pull.head}`;

    github.pushTo(pull, change.build());
    await run(github, github.pullEvent(pull), ON);
    expect(comment()).toMatch(new RegExp(`${note}[^]*Reviewed at ${pull.head.slice(0, 7)}`));

    github.moveHead(pull, head);
    await run(github, github.pullEvent(pull), ON);
    expect(comment()).not.toContain(note);
  });
});

describe('nothing is written to the branch', () => {
  test("and a person's commit with the action's trailer is not reported as the repair", async () => {
    const { github, pull, head, comment } = await failing();
    const event = github.label(pull, FIX_LABEL);
    github.pushTo(pull, change.build(), `Apply standard-versioning fix\n\nStandard-Versioning-Fix: ${head}\n`);

    expect(gitWrites(await run(github, event, ON))).toEqual([]);
    expect(comment()).toContain('The branch changed after the label');
    expect(comment()).not.toContain('StudentServiceV1');
  });

  test.each(['reader', 'triager', 'stranger'])('for the label of a %s', async (sender) => {
    const { pull, head, label, comment } = await failing();

    const result = await label(sender);

    expect([result.exitCode, gitWrites(result), pull.head, pull.labels]).toEqual([1, [], head, []]);
    expect(comment()).toContain(`\`${sender}\` added the label, and may not write`);
  });

  test('when the head moved after the label; the newer report is kept', async () => {
    const { github, pull, comment } = await failing();
    const event = github.label(pull, FIX_LABEL);
    github.pushTo(pull, OVERWRITE);
    await run(github, github.pullEvent(pull), ON);

    expect(gitWrites(await run(github, event, ON))).toEqual([]);
    expect(comment()).toMatch(/The branch changed after the label[^]*model-overwritten/);
    expect(pull.labels).toEqual([]);
  });

  test.each([
    ['forwards', 'git/update-ref'],
    ['backwards', 'git/create-commit'],
  ])('when the head moves %s just before %s', async (direction, operation) => {
    const { github, pull, label, comment } = await failing();
    const older = pull.head;
    github.pushTo(pull, change.build());
    let theirs = older;
    before(github, operation, () => {
      if (direction === 'forwards') theirs = github.repo.commit(pull.branch, change.fix());
      github.repo.setRef(`refs/heads/${pull.branch}`, theirs);
      github.moveHead(pull, theirs);
    });

    await label();

    expect(github.repo.tip(pull.branch)).toBe(theirs);
    expect(comment()).toContain('The branch changed after the label');
  });

  test('when the input is off, the label is another or taken back, or the event is a push to it', async () => {
    const { github, pull, comment } = await failing();
    const labelled = github.label(pull, FIX_LABEL);
    const results = [await run(github, labelled)];
    expect(comment()).not.toContain(FIX_LABEL);
    results.push(await run(github, github.label(pull, 'bug'), ON), await run(github, github.pullEvent(pull), ON));
    expect(pull.labels).toEqual([FIX_LABEL, 'bug']);
    pull.labels = [];
    results.push(await run(github, labelled, ON));

    expect(results.flatMap(gitWrites)).toEqual([]);
    for (const text of [comment(), github.reviewComments[0].body]) expect(text).toContain(`the label \`${FIX_LABEL}\``);
  });

  test('when there is nothing to repair; that note ends with the next push', async () => {
    const { github, pull, label, comment } = await failing(change.build());

    const result = await label();
    expect([result.exitCode, gitWrites(result), result.outputs['patch-path']]).toEqual([0, [], '']);
    await run(github, github.pullEvent(pull), ON);
    expect(comment()).toContain('nothing that `fix` can repair');

    github.pushTo(pull, change.build('more'));
    await run(github, github.pullEvent(pull), ON);
    expect(comment()).not.toContain('Nothing was committed');
  });

  test('when `fix` cannot finish', async () => {
    const { label, comment } = await failing({ ...BODY_EDIT, [STUDENT]: null }, { labels: [] });

    const result = await label();

    expect([result.exitCode, gitWrites(result)]).toEqual([1, []]);
    expect(comment()).toMatch(/cannot finish[^]*Left for you/);
  });

  test('when the repair is in a workflow file', async () => {
    const path = '.github/workflows/build.yml';
    const declares = (version: string) => ({ [path]: `name: >\n  ${version}\n` });
    const released = { '.github/standard-versioning.yml': `version-file: ${path}\n`, ...declares('1.0.0.0') };
    const { label, comment } = await failing({ ...change.service(), ...declares('7.0.0.0') }, {}, released);

    expect(gitWrites(await label())).toEqual([]);
    expect(comment()).toContain('never writes a workflow file');
  });
});

describe('the repair comes as a patch', () => {
  type Prepare = (github: FakeGitHub, pull: Pull) => unknown;
  const readOnly: Prepare = (github) => (github.permissions = { contents: 'read', 'pull-requests': 'read' });
  const noRoles: Prepare = (github) =>
    (github.server.intercept = ({ operation }) => (operation.includes('collaborator') ? DENIED : undefined));

  test.each<[string, Partial<Pull>, Prepare]>([
    ['in a fork', { owner: 'visitor', branch: 'main' }, readOnly],
    [
      'in a fork',
      { owner: 'visitor', branch: 'other' },
      (github, { head }) => github.repo.setRef('refs/heads/other', head),
    ],
    ['`contents: write`', {}, (github) => (github.permissions.contents = 'read')],
    ['A ruleset may protect', {}, (github) => (github.settings.protectedRefs = /topic/)],
    ['may not ask', {}, noRoles],
  ])('%s (%o)', async (reason, fields, prepare) => {
    const { github, pull, label } = await failing(BODY_EDIT, fields);
    prepare(github, pull);
    const refs = github.repo.refs('refs');

    const result = await label();

    expect([result.exitCode, github.repo.refs('refs')]).toEqual([1, refs]);
    if (fields.owner) expect(gitWrites(result)).toEqual([]);
    expect(result.summary).toContain(reason);
    const patch = readFileSync(result.outputs['patch-path'], 'utf8');
    expect(result.summary).toContain(`\`\`\`diff\n${patch}\`\`\``);
    const env = { GIT_INDEX_FILE: join(github.folder, 'index') };
    github.repo.git(['read-tree', pull.head], undefined, env);
    github.repo.git(['apply', '--cached'], patch, env);
    expect(github.repo.git(['show', `:${NEW_SERVICE}`], undefined, env)).toBe(service('StudentServiceV1', 2));
  });

  test('for a pull request from the default branch', async () => {
    const github = await school();
    github.repo.setRef('refs/heads/develop', 'main');
    const pull = github.openPull(BODY_EDIT, { branch: 'main', base: 'develop' });

    const result = await run(github, github.label(pull, FIX_LABEL), ON);

    expect(gitWrites(result)).toEqual([]);
    expect(github.comments[0].body).toMatch(/from the default branch.*\[job summary\]\(.*\/actions\/runs\/\d+\)/);
  });
});
