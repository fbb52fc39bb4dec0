import { expect, test } from 'vitest';
import { renderMarkdown } from '../../src/report/markdown.js';
import {
  ADD,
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
  STUDENT_SERVICE,
} from '../support/csharp.js';
import type { Files } from '../support/repo.js';
import { checkChange, errorsOf, type Options } from '../support/review.js';

const withLine = (line: string) => model(STUDENT, [ID, line, EMAIL]);

test.each<[string, Files, Files, Options]>([
  ['comment', {}, withLine('// standard-versioning-ignore model-overwritten: never left the office'), {}],
  ['comment', {}, withLine('/* standard-versioning-ignore type-name, model-overwritten: never left the office */'), {}],
  [
    'comment',
    { [PROJECT]: withVersion('1.2.3.4') },
    {
      [PROJECT]: project(
        '<!-- standard-versioning-ignore version-mismatch: never left the office --><Version>9.0.0.0</Version>',
      ),
    },
    {},
  ],
  [
    'description',
    {},
    { [STUDENT]: null },
    { description: `Tidy.\r\n// standard-versioning-ignore version-removed ${STUDENT}: never left the office\r\n` },
  ],
  [
    'description',
    {},
    { [STUDENT]: null },
    { description: `\`${STUDENT}\` standard-versioning-ignore version-removed: never left the office` },
  ],
])('a %s suppresses, and its reason is shown', async (by, before, after, options) => {
  const report = await checkChange({ ...SCHOOL, ...before }, after, options);
  expect([report.findings, report.suppressed]).toMatchObject([
    [],
    [{ suppressedBy: by, reason: 'never left the office' }],
  ]);
  expect(renderMarkdown(report)).toContain('never left the office');
});

test.each([
  ['ignore', 'ignore: ["**/Students/*.cs"]'],
  ['rules', 'rules: { model-overwritten: off }'],
])('`%s` suppresses, is listed, and leaves the kind', async (by, config) => {
  const report = await checkChange({ ...SCHOOL, [CONFIG]: config }, withLine(''));
  expect([report.findings, report.suppressed, report.packages[0].change]).toMatchObject([
    [],
    [{ suppressedBy: by }],
    'model',
  ]);
});

test.each<[string, Files, Options]>([
  ['another rule', withLine('// standard-versioning-ignore model-missing: why'), {}],
  ['no reason', withLine('// standard-versioning-ignore model-overwritten:'), {}],
  ['a string', withLine('private const string A = "// standard-versioning-ignore model-overwritten: why";'), {}],
  [
    'another file',
    { ...withLine(''), ...service(STUDENT_SERVICE, ['// standard-versioning-ignore model-overwritten: why', ADD]) },
    {},
  ],
  [
    'the description, for a file that exists',
    withLine(''),
    { description: `standard-versioning-ignore model-overwritten ${STUDENT}: why` },
  ],
  [
    'the description, for another path',
    { [STUDENT]: null },
    { description: `standard-versioning-ignore version-removed Old${STUDENT}: why` },
  ],
])('%s does not', async (_, after, options) => {
  expect(errorsOf(await checkChange(SCHOOL, after, options))).toHaveLength(1);
});

test('the override label keeps the findings, passes, and is shown', async () => {
  const report = await checkChange(SCHOOL, withLine(''), { labels: ['versioning: override'] });
  expect([report.conclusion, errorsOf(report)]).toEqual(['success', ['model-overwritten']]);
  expect(renderMarkdown(report)).toContain('`versioning: override`');
});
