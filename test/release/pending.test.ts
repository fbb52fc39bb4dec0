import { describe, expect, test } from 'vitest';
import { ADD, EMAIL, ID, model, MODELS, SCHOOL, service, STUDENT, STUDENT_SERVICE } from '../support/csharp.js';
import { Repo } from '../support/repo.js';
import { check, errorsOf, type Options } from '../support/review.js';

const methods = (first: number, second: number, comment = '') =>
  service(STUDENT_SERVICE, [`public int A() => ${first};`, comment, `public int B() => ${second};`]);
const released = () => Repo.released({ ...SCHOOL, ...methods(0, 0) });
const DOCS = { 'README.md': 'Read me' };

async function kinds(repo: Repo, options: Options = {}) {
  const { change, release } = (await check(repo, options)).packages[0];
  return `${change} ${release.kind}`;
}

test('a label raises the kind, and never lowers it', async () => {
  expect(await kinds(released().write(DOCS), { labels: ['versioning: service'] })).toBe('service service');
  expect(await kinds(released().write(DOCS), { labels: ['versioning: model'], title: 'FIX: a' })).toBe('model model');
  expect(await kinds(released().write(model(STUDENT, [EMAIL])), { labels: ['versioning: service'] })).toBe(
    'model model',
  );
});

test('the release is bumped once, and names the earlier change that forces it', async () => {
  const repo = released()
    .merged('DOCUMENTATION: a', { 'a.md': '' })
    .merged('DATA: Card', model('School/Models/Card.cs'))
    .merged('DATA: Fee', model('School/Models/Fee.cs'));
  const { change, release } = (await check(repo.write(DOCS))).packages[0];
  expect(change).toBe('build');
  expect(release).toMatchObject({ kind: 'model', next: 'v2.0.0.0', forcedBy: { number: 2, title: 'DATA: Card' } });
});

test('a change that undoes the pending one leaves a build', async () => {
  const report = await check(
    released()
      .merged('DATA: Email', model(STUDENT, [ID, EMAIL]))
      .write(model(STUDENT)),
  );
  expect([report.packages[0].change, report.packages[0].release.kind, errorsOf(report)]).toEqual([
    'model',
    'build',
    [],
  ]);
});

test('a model that only moved is no model change for the release either', async () => {
  const repo = released().merged('CODE RUB: Move', {
    [STUDENT]: null,
    'School/Domain/People.cs': `// Moved\n${SCHOOL[STUDENT]}`,
  });
  expect(await kinds(repo)).toBe('build build');
});

describe('earlier declarations', () => {
  test('are kept by a merge and by a squash', async () => {
    expect(await kinds(released().merged('MINOR FIX: a', methods(1, 0)).commit(methods(1, 1), 'fix: b (#7)'))).toBe(
      'build fix',
    );
  });

  test('do not cover an undeclared edit', async () => {
    const repo = released().merged('FIX: a', methods(1, 0)).merged('FOUNDATIONS: b', methods(1, 1));
    const report = await check(repo);
    expect(report.packages[0].release).toMatchObject({ kind: 'service', forcedBy: { number: 2 } });
    expect(report.notes.join()).toContain('without a token');
  });

  test('must all agree on an edit', async () => {
    expect(
      await kinds(released().merged('FOUNDATIONS: a', methods(1, 0)).write(methods(2, 0)), { title: 'FIX: a' }),
    ).toBe('fix service');
  });

  test('survive an undeclared comment in the same file', async () => {
    expect(
      await kinds(
        released()
          .merged('FIX: a', methods(1, 0))
          .merged('DOCUMENTATION: b', methods(1, 0, '// Why')),
      ),
    ).toBe('build fix');
  });

  test('survive an undeclared edit of another method that was undone', async () => {
    expect(
      await kinds(
        released().merged('Try', methods(0, 1)).merged('Undo', methods(0, 0)).merged('FIX: a', methods(1, 0)),
      ),
    ).toBe('build fix');
  });

  test("come from the pull request's own text, when it can be looked up, and not from its commits", async () => {
    const repo = released().commit(methods(1, 0), 'Work').commit(methods(2, 0), 'FIX: More');
    const lookUp = (text: object): Options => ({
      lookUpPullRequests: async (commits) => new Map(commits.map(({ id }) => [id, { number: 4, ...text }])),
    });
    expect(await kinds(repo)).toBe('build service');
    expect(await kinds(repo, lookUp({ title: 'Rounding', labels: ['versioning: fix'] }))).toBe('build fix');
    expect(await kinds(repo, lookUp({ title: 'FIX: a', labels: ['versioning: model'] }))).toBe('build model');
  });
});

test("a title outranks the change's own commits, which speak only without one", async () => {
  const repo = released().branch(methods(1, 0), 'pr', 'FIX: Rounding');
  expect(await kinds(repo)).toBe('fix fix');
  expect(await kinds(repo, { title: 'FOUNDATIONS: Rounding' })).toBe('service service');
  expect(await kinds(repo.write(methods(1, 1)))).toBe('service service');
});

describe('a base that has moved on', () => {
  function diverged(before: object, onBranch: object, onMain: object) {
    const repo = Repo.released({ ...SCHOOL, ...before }).branch({ ...onBranch });
    repo.merged('DATA: Meanwhile', { ...onMain }).git('checkout', '--quiet', 'pr');
    return repo;
  }

  test("counts for the release, but not as this change's", async () => {
    const report = await check(diverged({}, DOCS, model(STUDENT, [ID, EMAIL])));
    expect([report.packages[0].change, report.packages[0].release.kind, errorsOf(report)]).toEqual([
      'build',
      'model',
      [],
    ]);
  });

  test('is merged line by line, and findings keep the lines of the head', async () => {
    const blanks = ['', '', '', ''];
    const repo = diverged(
      model(STUDENT, [ID, ...blanks]),
      model(STUDENT, [ID, ...blanks, EMAIL]),
      model(STUDENT, ['public int Age;', 'public int Year;', ID, ...blanks]),
    );
    const [finding] = (await check(repo)).findings;
    expect(finding.problem).toBe('`Student` is released, and this adds `Email`.');
    expect(repo.read(STUDENT).split('\n')[finding.line - 1]).toContain('Email');
  });

  test('supplies the model that a service needs', async () => {
    const repo = diverged(
      {},
      service('School/Services/Foundations/Students/V1/StudentV1Service.cs', [ADD]),
      model(`${MODELS}/V1/StudentV1.cs`),
    );
    expect(errorsOf(await check(repo))).toEqual([]);
  });

  test('is followed when it moved the file that the change edits', async () => {
    const repo = diverged({}, model(STUDENT, ['// Key', ID]), {
      [STUDENT]: null,
      'School/Models/Student.cs': SCHOOL[STUDENT],
    });
    expect(await kinds(repo)).toBe('build build');
  });
});
