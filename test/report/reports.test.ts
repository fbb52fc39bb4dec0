import { marked } from 'marked';
import { describe, expect, test } from 'vitest';
import { renderInlineComment } from '../../src/report/inline-comment.js';
import { renderMarkdown } from '../../src/report/markdown.js';
import { renderReleaseNotes } from '../../src/report/release-notes.js';
import { renderText } from '../../src/report/text.js';
import {
  ADD,
  ID,
  model,
  MODELS,
  PROJECT,
  project,
  SCHOOL,
  service,
  SERVICES,
  withVersion,
  STUDENT,
  STUDENT_SERVICE,
} from '../support/csharp.js';
import { Repo } from '../support/repo.js';
import { check, checkChange } from '../support/review.js';

const BROKER = 'School/Brokers/StorageBroker.cs';
const EDITED = service(STUDENT_SERVICE, [ADD.replace('return age', 'return 1')]);

describe('the comment', () => {
  test('leads with the verdict, the versions and why, and asks reviewers what only they can tell', async () => {
    const repo = Repo.released(SCHOOL).merged('DATA: Card', model('School/Models/Card.cs')).write(EDITED);
    const text = renderMarkdown(await check(repo));
    expect(text.split('\n').slice(0, 4)).toEqual([
      '### ❌ Versioning fails: 1 error',
      '',
      '**v1.2.3.4 → v2.0.0.0**\\',
      'This is a service change: it edits `AddStudent` in the service `StudentService`. The release is a model release, because #1 (`DATA: Card`) adds the model `Card`.',
    ]);
    expect(text).toContain('This changes `AddStudent`: a bug fix, or new behaviour?');
    expect(text).toContain('/docs/rules/service-overwritten.md)');
    expect(text).toContain('<details><summary>Files (1)</summary>');
  });

  test.each([
    ['a fix that excuses an edit', EDITED, 'FIX: Age', ['as a declared fix']],
    ['a fix that needs no excuse', service(STUDENT_SERVICE, [ADD.replaceAll('age', 'years')]), 'FIX: Age', []],
    ['a signature that no fix excuses', service(STUDENT_SERVICE, [ADD.replace('int age', 'long age')]), 'Age', []],
    ['an edit outside the services', service(BROKER, ['int A() => 2;']), 'BROKERS: Age', []],
  ])('asks reviewers only where the answer decides: %s', async (_, change, title, expected) => {
    const { questions } = await checkChange({ ...SCHOOL, ...service(BROKER, ['int A() => 1;']) }, change, { title });
    expect(questions).toEqual(expected.map((text) => expect.stringContaining(text)));
  });

  test('counts the unshipped files', async () => {
    const report = await checkChange(SCHOOL, { 'README.md': 'a', 'docs/guide.md': 'b' });
    for (const text of [renderMarkdown(report), renderText(report, (_, plain) => plain)]) {
      expect(text).toContain('2 changed files are not shipped.');
      expect(text).not.toContain('guide.md');
    }
  });

  test("says in the verdict's line that changed API code was not read", async () => {
    const unread = { path: 'School/Routes.cs', reason: 'Its routes are computed.' };
    const passing = await checkChange(SCHOOL, {});
    const firstLine = (report: typeof passing, unreadApi: boolean) =>
      renderMarkdown({ ...report, notChecked: [{ ...unread, unreadApi }] }).split('\n')[0];
    expect(firstLine(passing, false)).toBe('### ✅ Versioning passes');
    expect(firstLine(passing, true)).toBe('### ⚠️ Versioning passes, but changed API code in 1 file was not checked');
    expect(firstLine(await checkChange(SCHOOL, EDITED), true)).toBe(
      '### ❌ Versioning fails: 1 error; also, changed API code in 1 file was not checked',
    );
  });

  test('shows a suggestion as a diff unless it is inline', async () => {
    const report = await checkChange(
      { ...SCHOOL, [PROJECT]: withVersion('1.2.3.4') },
      { [PROJECT]: withVersion('3.0.0.0') },
    );
    expect(renderMarkdown(report)).toContain(
      '```diff\n-    <Version>3.0.0.0</Version>\n+    <Version>1.2.3.5</Version>\n```',
    );
    expect(renderMarkdown(report, { inline: new Set(report.findings) })).not.toContain('```');
    expect(renderInlineComment(report.findings[0], { suggest: true })).toContain(
      '```suggestion\n    <Version>1.2.3.5</Version>\n```',
    );
  });

  test('what changed comes before what to do; a rule is one entry, and notices and choices are folded', async () => {
    const released = { ...SCHOOL, ...model('School/Models/Pots/Pot.cs'), ...model('School/Models/Cups/Cup.cs') };
    const report = await checkChange(released, {
      ...model('School/Models/Pots/Pot.cs', ['public int Size;']),
      ...model('School/Models/Cups/Cup.cs', ['public int Size;']),
      ...model('School/Models/Foundations/Students/V1/StudentV1.cs', ['public int Age;']),
    });
    const text = renderMarkdown(report);
    const open = text.replace(/<details>[^]*?<\/details>/g, '');
    expect(open).toMatch(
      /^### ❌[^]*→ v2[^]*What V1 changes from V0[^]*\[model-overwritten\].* in 2 places\n\n- `Cup`.*\n- `Pot`.*\n\n\*\*To do for the first, and likewise for 1 more/,
    );
    expect(open.split('model-overwritten]')).toHaveLength(2);
    for (const folded of ['obsolete-missing', 'standard-versioning-accept', 'Pots/V1/PotV1.cs']) {
      expect(open).not.toContain(folded);
      expect(text).toContain(folded);
    }
  });

  test.each([2_000, 65_000])('stays within %i bytes, and counts what it leaves out', async (maxBytes) => {
    const report = await checkChange(SCHOOL, model(STUDENT, ['public int 学生;']));
    const text = renderMarkdown(
      { ...report, findings: Array(2000).fill(report.findings[0]) },
      { maxBytes, footer: 'The end' },
    );
    const shown = text.split('Or instead:').length - 1;
    expect(Buffer.byteLength(text)).toBeLessThanOrEqual(maxBytes);
    expect(text).toContain('**To do:**');
    expect(text).toContain(`Left out for size: ${2000 - shown} of 2000 findings`);
    expect(text).toMatch(/^### ❌[^]*v1.2.3.4 → v2.0.0.0[^]*The end\n$/);
  });
});

test('release notes group the pending changes by kind, and list new and deprecated versions', async () => {
  const repo = Repo.released(SCHOOL).merged('FIX: Age', EDITED).merged('Docs', { 'a.md': '' });
  repo.merged('DATA: V1', {
    ...model(`${MODELS}/V1/StudentV1.cs`),
    ...service(`${SERVICES}/V1/StudentV1Service.cs`),
    ...model(STUDENT, [ID], '[Obsolete("Old.")] '),
  });
  const [reviewed] = (await check(repo, { mode: 'merged', base: 'HEAD^', head: 'HEAD', tagging: true })).packages;
  expect(renderReleaseNotes(reviewed).split('\n\n').slice(1)).toEqual([
    '### New versions',
    '- `StudentV1`\n- `StudentV1Service`',
    '### What the new versions change',
    '- `StudentV1Service` changes `AddStudent`. <sub>V0 → V1</sub>',
    '### Deprecated',
    '- `Student`',
    '### Model changes',
    '- DATA: V1 (#3)',
    '### Fixes and configuration',
    '- FIX: Age (#1)',
    '### Builds',
    '- Docs (#2)\n',
  ]);
});

describe('hostile text stays text', () => {
  const HOSTILE = '`` <img src=x> <details> [a](mailto:a) **b** @octocat #1 | \\| \x1b[2J \u202e';

  async function hostileReport() {
    const path = `School/Models/${HOSTILE}\n# c.cs`;
    const repo = Repo.released({ ...SCHOOL, [PROJECT]: withVersion('1.2.3.4'), [path]: 'class A { }' }).merged(
      `DATA: ${HOSTILE}`,
      model('School/Models/Card.cs'),
    );
    const comment = `// standard-versioning-ignore service-overwritten: ${HOSTILE} https://example.com www.example.com a@example.com`;
    repo.write({
      [path]: 'class A {',
      ...service(STUDENT_SERVICE, [comment]),
      [PROJECT]: project('<!-- ``` --><Version>&lt;img src=x&gt;`@octocat</Version>'),
    });
    return check(repo.write({ [path]: 'class A { }', [`School/${HOSTILE}.cs`]: 'class {' }), { tagging: true });
  }

  test('in Markdown', async () => {
    const report = await hostileReport();
    const documents = [
      renderMarkdown(report, { fileUrl: () => 'https://github.com/org/file' }),
      renderReleaseNotes(report.packages[0]),
      renderInlineComment(report.findings[0], { suggest: true }),
    ];
    for (const markdown of documents) {
      const html = await marked(markdown);
      const outsideCode = html.replace(/<code[^]*?<\/code>/g, '');
      expect(html).toContain('&lt;img src=x&gt;');
      expect(outsideCode).not.toMatch(
        /<img|<h1|<details>(?!<summary)|<strong>b|@octocat|href="(?!https:\/\/github.com\/org\/)/,
      );
      expect(html.includes('\x1b') || html.includes('\u202e')).toBe(false);
    }
  });

  test('in a terminal', async () => {
    const text = renderText(await hostileReport(), (_, plain) => plain);
    expect(text).toContain('<img src=x>');
    expect(text.includes('\x1b') || text.includes('\u202e')).toBe(false);
  });
});
