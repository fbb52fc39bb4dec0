import { readFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { renderJson } from '../../src/report/json.js';
import { renderText } from '../../src/report/text.js';
import { EXCUSES } from '../../src/rules/excuses.js';
import { serviceOverwritten } from '../../src/rules/immutability/service-overwritten.js';
import { GET, PLAIN, POST, PROGRAM, STUDENTS, students } from '../aspnet/fixtures.js';
import { ADD, CONFIG, EMAIL, ID, model, MODELS, service, source, STUDENT, STUDENT_SERVICE } from '../support/csharp.js';
import { check } from '../support/review.js';
import { repoFor, type Example } from '../support/rules.js';

afterEach(() => void vi.restoreAllMocks());

const reportOf = (example: Example) => check(repoFor(example), example);

async function outcomes(example: Example) {
  return (await reportOf(example)).packages[0].edits.map((edit) => {
    if (edit.outcome === 'finding') return [edit.rule, edit.suppressedBy].filter(Boolean).join(' by ');
    return edit.outcome === 'excused' ? edit.excuse : edit.outcome;
  });
}

const GROWN = model(STUDENT, [ID, EMAIL]);
const EDITED = service(STUDENT_SERVICE, [ADD.replace('return age', 'return age + 1')]);
const COURSE = `${MODELS}/Course.cs`;
const broker = (value: number, more = '') =>
  source('School/Brokers/Clock.cs', `public class Clock { ${more} public int Now() => ${value}; }`);
const responding = (members: string) => ({
  ...PLAIN,
  ...students(['[HttpGet] public Page Get() => null;']),
  'School/Page.cs': `public class Page {\npublic int Id { get; set; }\n${members}\n}`,
});
const app = (code: string) => ({ [PROGRAM]: `var app = WebApplication.Create(args);\n${code}\napp.Run();` });

test.each<[string, Example, string[]]>([
  ['a comment', { change: model(STUDENT, [`/* key */ ${ID}`]) }, ['same-code']],
  ['a file that does not ship', { change: { 'README.md': 'School' } }, []],
  ['a new property', { change: GROWN }, ['model-overwritten']],
  ['an edited method', { change: EDITED }, ['service-overwritten']],
  ['a removed model', { released: model(COURSE), change: { [COURSE]: null } }, ['version-removed']],
  [
    'a removed model with a nested type',
    { released: model(COURSE, [ID, 'public enum Level { Low }']), change: { [COURSE]: null } },
    ['version-removed', 'version-removed'],
  ],
  [
    "a library's removed method",
    { released: broker(1, 'public int Then() => 0;'), change: broker(2) },
    ['not-a-model-or-service', 'public-api-broken'],
  ],
  [
    'a removed action',
    { released: { ...PLAIN, ...students([GET, POST]) }, change: students([GET]) },
    ['route-removed'],
  ],
  ['a removed controller', { released: { ...PLAIN, ...students() }, change: { [STUDENTS]: null } }, ['route-removed']],
  [
    'a changed route',
    { released: { ...PLAIN, ...students() }, change: students([GET.replace('HttpGet', 'HttpGet("all")')]) },
    ['route-removed'],
  ],
  [
    'a removed mapping',
    { released: { ...PLAIN, ...app('\n\napp.MapGet("api/pots", () => 1);') }, change: app('') },
    ['route-removed'],
  ],
  [
    'a retyped property of a response',
    { released: responding('public int Size { get; set; }'), change: responding('public string Size { get; set; }') },
    ['contract-broken'],
  ],
  [
    'a removed property of a response',
    { released: responding('public int Size { get; set; }'), change: responding('') },
    ['contract-broken'],
  ],
  [
    'a suppressed finding',
    { change: model(STUDENT, [ID, '// standard-versioning-ignore model-overwritten: agreed', EMAIL]) },
    ['model-overwritten by comment'],
  ],
  [
    'a rule that is off',
    { released: { [CONFIG]: 'rules:\n  model-overwritten: off' }, change: GROWN },
    ['model-overwritten by rules'],
  ],
  ['the preset', { released: { [CONFIG]: 'preset: aspnet' }, change: GROWN }, ['preset']],
  ['the additive setting', { released: { [CONFIG]: 'additive-model-changes: service' }, change: GROWN }, ['additive']],
  ['a declared fix', { change: EDITED, title: 'FIX: Count' }, ['declared-fix']],
  ['a new method', { change: service(STUDENT_SERVICE, [ADD, 'public int Count() => 1;']) }, ['new-code']],
  ['a model that is not released', { merged: model(COURSE), change: model(COURSE, [ID, EMAIL]) }, ['not-released']],
  [
    'a method that is not released',
    {
      merged: service(STUDENT_SERVICE, [ADD, 'public int Count() => 1;']),
      change: service(STUDENT_SERVICE, [ADD, 'public int Count() => 2;']),
    },
    ['not-released'],
  ],
  ['an edit that is undone', { merged: GROWN, change: model(STUDENT) }, ['as-released']],
  [
    'an obsolete property',
    { released: model(STUDENT, [ID, `[Obsolete("Gone")] ${EMAIL}`]), change: model(STUDENT) },
    ['obsolete'],
  ],
  [
    "a model's method",
    {
      released: model(STUDENT, [ID, 'public int Age() => 1;']),
      change: model(STUDENT, [ID, 'public int Age() => 2;']),
    },
    ['same-shape'],
  ],
  ['settings', { change: { 'School/appsettings.json': '{}' } }, ['configuration']],
  ['an unreleased broker', { merged: broker(1), change: broker(2) }, ['not-released']],
  ['a broker', { released: broker(1), change: broker(2) }, ['not-a-model-or-service']],
  ['a file that does not parse', { change: { [STUDENT_SERVICE]: 'public class StudentService {' } }, ['not-checked']],
  [
    'a computed route',
    { released: { ...PLAIN, ...app('') }, change: app('app.MapGet(args[0], () => 1);') },
    ['not-checked'],
  ],
])('%s', async (_, example, expected) => {
  expect(await outcomes(example)).toEqual(expected);
});

test('one overload does not take the outcome of another', async () => {
  const overload = (value: number) => `public int AddStudent(string name) => ${value};`;
  const change = service(STUDENT_SERVICE, [ADD.replace('return age', 'return 0'), overload(2)]);
  expect(await outcomes({ merged: service(STUDENT_SERVICE, [ADD, overload(1)]), change })).toEqual([
    'service-overwritten',
    'not-released',
  ]);
});

test('an edit of released code that no rule accounts for is not checked', async () => {
  vi.spyOn(serviceOverwritten, 'check').mockResolvedValue([]);
  expect(await outcomes({ change: EDITED })).toEqual(['not-checked']);
});

test.each([
  ['', 'edits `Now` in `Clock`, which the released service `StudentService` uses'],
  [
    'public int Then() => 0;',
    'adds `Then` to `Clock`; edits `Now` in `Clock`, which the released service `StudentService` uses',
  ],
])("a file's reason names the services that a rule found to call it", async (more, reason) => {
  vi.spyOn(serviceOverwritten, 'check').mockImplementation(({ change, edits }) => {
    edits.calledBy(
      change.edits.filter(({ member }) => member?.before),
      ['StudentService'],
    );
    return [];
  });
  expect((await reportOf({ released: broker(1), change: broker(2, more) })).packages[0].files).toMatchObject([
    { reason },
  ]);
});

test('the JSON lists the edits, and the text does when it is verbose', async () => {
  const report = await reportOf({ change: EDITED, title: 'FIX: Count' });
  const [{ line }] = report.packages[0].edits;
  const reason = 'edits `AddStudent` in the service `StudentService`, declared a fix';
  const explanation = 'It is declared a fix.';
  expect(EDITED[STUDENT_SERVICE].split('\n')[line - 1]).toContain('AddStudent');
  expect(JSON.parse(renderJson(report)).packages[0].edits).toEqual([
    { path: STUDENT_SERVICE, line, reason, kind: 'fix', outcome: 'excused', excuse: 'declared-fix', explanation },
  ]);
  const text = (verbose: boolean) => renderText(report, (_, plain) => plain, { verbose });
  expect(text(true)).toContain(
    `${STUDENT_SERVICE}:${line}: ${reason}\n          excused (declared-fix): ${explanation}`,
  );
  expect(text(false)).not.toContain('excused');
});

test('the manual lists every excuse with its sentence', () => {
  const manual = readFileSync('docs/cli.md', 'utf8');
  expect(
    Object.entries(EXCUSES).filter(([name, sentence]) => !manual.includes(`| \`${name}\` | ${sentence} |`)),
  ).toEqual([]);
});
