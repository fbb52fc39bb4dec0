import { expect, test } from 'vitest';
import type { Files } from '../support/github/hosted-repo.js';
import { run } from '../support/github/run-action.js';
import { BODY_EDIT, change, model, OVERWRITE, project, PROJECT, school, service } from './school.js';

function many(count: number, file: (index: number) => Files): Files {
  return Object.fromEntries(Array.from({ length: count }, (_, index) => Object.entries(file(index))).flat());
}

/** The same edit to many models would be one finding. */
const models = (count: number, extra?: string) =>
  many(count, (index) => ({
    [`School/Models/Kind${index}x/Kind${index}x.cs`]: model(`Kind${index}x`, ...(extra ? [extra + index] : [])),
  }));

async function overwriting(count: number) {
  const github = await school('tag', models(count));
  return { github, event: github.pullEvent(github.openPull(models(count, 'Name'))) };
}

test('of 10,000 files, the one model change sorts last and decides', async () => {
  const brokers = (note: string) =>
    many(9_999, (index) => ({ [`School/Brokers/B${index}.cs`]: `${note}${service(`B${index}`)}` }));
  const github = await school('tag', brokers(''));
  const pull = github.openPull({ ...brokers('// A licence header\n'), ...change.model() });

  const { exitCode, outputs, report, fetches, calls, annotations } = await run(github, github.pullEvent(pull));

  expect({ exitCode, annotations }).toEqual({ exitCode: 0, annotations: [] });
  expect(outputs).toMatchObject({ 'change-type': 'model', 'next-version': 'v2.0.0.0' });
  expect(report.packages[0].files).toHaveLength(10_000);
  expect([github.comments.length, github.checkRuns.length]).toEqual([1, 1]);
  expect(fetches).toBeLessThanOrEqual(4);
  expect(calls.length).toBeLessThanOrEqual(12);
});

test.each([
  ['tag', 1],
  ['tag', 300],
  ['project', 1],
  ['project', 300],
] as const)('at most 4 fetches and 12 API calls: version from a %s, %i files', async (source, count) => {
  const github = await school(source, { '.github/standard-versioning.yml': 'minimum-notice-days: 30\n' });
  github.merge(github.openPull(BODY_EDIT, { labels: ['versioning: fix'] }), 'rebase');
  for (let index = 0; index < 12; index++) {
    const described = project(source === 'project' ? '1.0.0.0' : undefined).replace('net8.0', `net${index}.0`);
    github.merge(github.openPull({ [PROJECT]: described }), index % 2 ? 'squash' : 'merge');
  }
  const pull = github.openPull(
    many(count, (index) => change.service(`Kind${index}x`)),
    { labels: ['change: build'] },
  );

  for (let again = 0; again < 2; again++) {
    const { report, fetches, calls } = await run(github, github.pullEvent(pull), { 'apply-label': true });
    expect(report.findings).toEqual([]);
    expect(fetches).toBeLessThanOrEqual(4);
    expect(calls.length).toBeLessThanOrEqual(12);
    github.pushTo(pull, change.model());
  }
});

test.each(['tag', 'project'] as const)(
  'a release that is 230 commits back takes at most 5 fetches: %s',
  async (source) => {
    const github = await school(source);
    github.repo.commit('main', BODY_EDIT, 'FIX: Correct the answer');
    for (let index = 0; index < 230; index++) {
      const described = project(source === 'project' ? '1.0.0.0' : undefined).replace(
        '</Project>',
        `<!-- ${index} --></Project>`,
      );
      github.repo.commit('main', { [PROJECT]: described });
    }
    const pull = github.openPull({ 'README.md': 'More words' });

    const { outputs, fetches } = await run(github, github.pullEvent(pull));

    expect(outputs).toMatchObject({ 'current-version': 'v1.0.0.0', 'next-version': 'v1.0.1.0' });
    expect(fetches).toBeLessThanOrEqual(5);
  },
);

test('a blob that the review does not need is never fetched', async () => {
  const github = await school();
  const pull = github.openPull({ ...OVERWRITE, 'docs/film.mp4': 'frames', 'School.Tests/Big.cs': model('Big') });

  const { requests } = await run(github, github.pullEvent(pull));

  const wanted = requests
    .filter(({ operation }) => operation === 'git/upload-pack')
    .map(({ body }) => body)
    .join();
  const idOf = (path: string) => github.repo.git(['rev-parse', `${pull.head}:${path}`]).trim();
  expect(wanted).toContain(idOf(Object.keys(OVERWRITE)[0]));
  for (const path of ['docs/film.mp4', 'School.Tests/Big.cs']) expect(wanted).not.toContain(idOf(path));
});

test('143 findings go in batches of 50, 50 and 43, even when a reply is lost', async () => {
  const { github, event } = await overwriting(143);
  github.server.intercept = ({ operation }) => (operation === 'checks/update' ? 'lost' : undefined);

  await run(github, event);

  expect(github.checkRuns).toMatchObject([{ batches: [50, 50, 43] }]);
});

test('inline comments stop at 20, also on a re-run, and the rest are counted', async () => {
  const { github, event } = await overwriting(27);

  for (let again = 0; again < 2; again++) await run(github, event);

  expect(github.reviewComments).toHaveLength(20);
  expect(github.reviews).toMatchObject([{ body: expect.stringContaining('7 more') }]);
  expect(github.comments[0].body).toContain('7 more findings');
});

test('2,000 findings fit every limit, with the verdict and a count of what is left out', async () => {
  const { github, event } = await overwriting(2_000);

  const { exitCode, outputs, summary, report, annotations } = await run(github, event);

  expect([exitCode, outputs['error-count'], report.findings.length]).toEqual([1, '2000', 2_000]);
  expect(annotations.filter(({ severity }) => severity === 'warning')).toEqual([]);
  expect(github.comments[0].body).toMatch(/^<!-- standard-versioning -->[^]*v2\.0\.0\.0[^]*\d more/);
  expect(github.checkRuns[0].output.summary).toContain('last 1750 findings');
  expect(Buffer.byteLength(summary)).toBeLessThan(1024 * 1024);

  const logged = await run(github, event, { 'check-run': false });
  expect(logged.annotations.filter(({ severity }) => severity === 'error')).toHaveLength(10);
});
