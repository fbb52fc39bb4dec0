import { expect, test } from 'vitest';
import type { Files } from '../support/github/hosted-repo.js';
import { run } from '../support/github/run-action.js';
import { change, model, OVERWRITE, project, PROJECT, rulesOf, school, STUDENT } from './school.js';

const suggestionIn = (body: string) => /^```+suggestion\n([^]*?)\n```+$/m.exec(body)?.[1];

async function reviewed(files: Files, source: 'tag' | 'project' = 'tag', title?: string) {
  const github = await school(source);
  const pull = github.openPull(files, title ? { title } : {});
  const review = (more?: Files) => (more && github.pushTo(pull, more), run(github, github.pullEvent(pull)));
  return { github, pull, review, first: await review() };
}

test('a wrong declared version gets a suggestion that, once applied, passes and closes its comment', async () => {
  const { github, pull, review } = await reviewed({ ...change.model(), [PROJECT]: project('1.1.0.0') }, 'project');
  expect(github.reviews).toMatchObject([{ event: 'COMMENT', commit_id: pull.head }]);
  const [comment] = github.reviewComments;
  expect(github.comments[0].body).not.toContain('```diff');

  const lines = project('1.1.0.0')
    .split('\n')
    .with(comment.line - 1, suggestionIn(comment.body)!);
  expect(lines.join('\n')).toBe(project('2.0.0.0'));

  expect((await review({ [comment.path]: lines.join('\n') })).exitCode).toBe(0);
  expect(comment.body).toContain(`**Fixed** as of ${pull.head}`);
  expect(suggestionIn(comment.body)).toBeUndefined();
  expect((await review()).writes).toEqual(['checks/create']);
});

test('a suggestion follows the required version, and is withdrawn when its line changes', async () => {
  const { github, review } = await reviewed({ ...change.service(), [PROJECT]: project('1.0.0.5') }, 'project');
  const [comment] = github.reviewComments;
  expect(suggestionIn(comment.body)).toContain('1.1.0.0');

  await review(change.model());
  expect(suggestionIn(comment.body)).toContain('2.0.0.0');

  await review({ [PROJECT]: project('1.0.0.6') });
  expect(suggestionIn(comment.body)).toBeUndefined();
  expect(github.comments[0].body).toContain('```diff');
});

test('a finding that moves three lines keeps its one thread', async () => {
  const { github, review, first } = await reviewed(OVERWRITE);

  const second = await review({ [STUDENT]: `\n\n\n${OVERWRITE[STUDENT]}` });

  expect(second.report.findings[0].line).toBe(first.report.findings[0].line + 3);
  expect([github.reviews.length, github.reviewComments.length]).toEqual([1, 1]);
});

test('a finding that is suppressed says so, and one that returns reopens its comment', async () => {
  const { github, review } = await reviewed(OVERWRITE);
  const [comment] = github.reviewComments;
  const { body } = comment;

  await review({ [STUDENT]: `// standard-versioning-ignore model-overwritten: no client yet\n${OVERWRITE[STUDENT]}` });
  expect(comment.body).toContain('**Suppressed**');

  await review(OVERWRITE);
  expect(github.reviewComments).toMatchObject([{ body }]);
});

test('a finding whose file no longer parses is not called fixed', async () => {
  const { github, review } = await reviewed(OVERWRITE);

  await review({ [STUDENT]: 'public class Student { ( [' });

  expect(github.reviewComments[0].body).toContain('**No longer reported**');
});

test("somebody else's copy of an inline comment is neither counted nor edited", async () => {
  const { github, review } = await reviewed(OVERWRITE);
  const [copy] = github.reviewComments;
  const { body } = Object.assign(copy, { user: { login: 'visitor' } });

  await review();
  await review({ [STUDENT]: model('Student') });

  expect(github.reviewComments).toMatchObject([{ body }, { body: expect.stringContaining('Fixed') }]);
});

test('a remedy outside the diff goes in the comment, and the one inside is still posted', async () => {
  const { github, first } = await reviewed(OVERWRITE, 'project', 'RELEASES: Version 2');

  expect(rulesOf(first).sort()).toEqual(['model-overwritten', 'version-mismatch']);
  expect(github.reviewComments).toMatchObject([{ path: STUDENT }]);
  expect(github.comments[0].body).toMatch(/^\s*\+.*<Version>2\.0\.0\.0<\/Version>/m);
});

test('when GitHub rejects the review, its suggestion goes in the comment', async () => {
  const github = await school('project');
  const rejection = { status: 422, body: { message: 'Unprocessable Entity', errors: ['Line could not be resolved'] } };
  github.server.intercept = ({ operation }) => (operation === 'pulls/create-review' ? rejection : undefined);

  const { exitCode, log } = await run(github, github.pullEvent(github.openPull({ [PROJECT]: project('7.0.0.0') })));

  expect(exitCode).toBe(1);
  expect(log).toContain('warning: Could not post the review');
  expect(github.comments[0].body).toContain('```diff');
});
