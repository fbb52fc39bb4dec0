import { describe, expect, test } from 'vitest';
import { renderJson } from '../../src/report/json.js';
import { renderMarkdown } from '../../src/report/markdown.js';
import { renderText } from '../../src/report/text.js';
import {
  ADD,
  CONFIG,
  EMAIL,
  exception,
  ID,
  model,
  MODELS,
  NULL_STUDENT,
  project,
  PROJECT,
  SCHOOL,
  service,
  SERVICES,
  source,
  STUDENT,
  STUDENT_INTERFACE,
  STUDENT_SERVICE,
} from '../support/csharp.js';
import { MemoryRepo } from '../support/memory-repo.js';
import type { Files } from '../support/repo.js';
import { check, checkChange, errorsOf, type Options } from '../support/review.js';
import { applySuppression, codeIn } from './choices.js';

interface Situation {
  released?: Files;
  change: Files;
  /** The last release's tag; null when only the project declares a version. */
  tag?: string | null;
  /** The other choices, each by the first code that it shows. */
  others: string[];
  /** The change as the remedy would have it, given the paths and names that the remedy shows. */
  remedied?: (shown: string[]) => Files;
}

const EDITED = ADD.replace('return age', 'return 1');
const FEES = 'School/Services/FeeService.cs';
const TOOL = 'Seeder/Models/Seed.cs';
const OPTIONS = `${MODELS}/StudentOptions.cs`;
const IMPORTER = {
  'Importer/Importer.csproj': project(),
  ...model('Importer/Models/Fig.cs'),
  ...model('Importer/Models/Kiwi.cs'),
};
const each = (names: string, file: (name: string) => Files) =>
  Object.assign({}, ...names.split(' ').map(file)) as Files;

const SITUATIONS: Record<string, Situation> = {
  'a model gains a member': {
    change: model(STUDENT, [ID, EMAIL]),
    others: ['additive-model-changes: service'],
    remedied: ([, path]) => model(path, [ID, EMAIL]),
  },
  'a model gains a required member': { change: model(STUDENT, [ID, `[Required] ${EMAIL}`]), others: [] },
  'a model loses a member': {
    change: model(STUDENT, [EMAIL]),
    others: [],
    remedied: ([, path]) => model(path, [EMAIL]),
  },
  'three models gain the same member': {
    released: each('A B C', (name) => model(`School/Models/${name}.cs`)),
    change: each('A B C', (name) => model(`School/Models/${name}.cs`, [ID, EMAIL])),
    others: ['additive-model-changes: service'],
  },
  'one of three models loses a member': {
    released: each('A B C', (name) => model(`${MODELS}/${name}.cs`)),
    change: each('A B C', (name) => model(`${MODELS}/${name}.cs`, name === 'C' ? [] : [ID, EMAIL])),
    others: [],
  },
  'a model is named like settings': {
    released: model(OPTIONS),
    change: model(OPTIONS, [EMAIL]),
    others: [`paths: { config: ["${OPTIONS}"] }`],
  },
  'a model of a console program changes': {
    released: { 'Seeder/Seeder.csproj': project('<OutputType>Exe</OutputType>'), ...model(TOOL) },
    change: model(TOOL, [EMAIL]),
    others: ['Seeder'],
  },
  'a model changes before 1.0': { tag: 'v0.3.0.0', change: model(STUDENT, [EMAIL]), others: ['before-v1: free'] },
  'a model changes under a version that was never published': {
    tag: null,
    released: { [PROJECT]: project('<Version>1.0.0</Version>') },
    change: model(STUDENT, [EMAIL]),
    others: ['version-source: tags'],
  },
  'a method is edited': {
    change: service(STUDENT_SERVICE, [EDITED]),
    others: ['FIX:'],
    remedied: ([, path]) => service(path, [EDITED]),
  },
  'a method of the interface goes': { change: service(STUDENT_SERVICE, []), others: [] },
  'an internal service goes': {
    released: source(FEES, 'class FeeService { }'),
    change: { [FEES]: null },
    others: ['FIX:'],
    remedied: ([path]) => source(path, '[Obsolete("Unused.")] class FeeService { }'),
  },
  'a whole entity goes': {
    change: { [STUDENT]: null, [STUDENT_SERVICE]: null, [STUDENT_INTERFACE]: null, [NULL_STUDENT]: null },
    others: [],
  },
  'a project goes': {
    released: IMPORTER,
    change: each(Object.keys(IMPORTER).join(' '), (path) => ({ [path]: null })),
    others: [],
  },
  "a package's model moves": {
    released: { [PROJECT]: project('<PackageId>School</PackageId>') },
    change: { [STUDENT]: null, ...model('School/Models/Student.cs') },
    others: [],
    remedied: () => ({ [STUDENT]: null, 'School/Models/Student.cs': SCHOOL[STUDENT] }),
  },
  'a version lacks its folder': {
    change: model(`${MODELS}/StudentV1.cs`),
    others: [],
    remedied: ([path]) => model(path),
  },
  'a version lacks its marker': {
    change: model(`${MODELS}/V1/Student.cs`),
    others: [],
    remedied: ([, path]) => model(path),
  },
  'three exceptions are misplaced': {
    released: model(`${MODELS}/V1/StudentV1.cs`),
    change: each('Null Locked Invalid', (name) => exception(`${MODELS}/Exceptions/${name}StudentV1Exception.cs`)),
    others: [],
  },
  'a service has no model': {
    change: service(`${SERVICES}/V1/StudentV1Service.cs`),
    others: [],
    remedied: ([path]) => ({ ...service(`${SERVICES}/V1/StudentV1Service.cs`), ...model(path) }),
  },
};

describe.each(Object.entries(SITUATIONS))('when %s', (_, { released, change, tag = 'v1.2.3.4', others, remedied }) => {
  const repoWith = (files: Files, settings?: string) => {
    const repo = new MemoryRepo().commit({ ...SCHOOL, ...released });
    if (tag) repo.tag(tag);
    return (settings ? repo.commit({ [CONFIG]: settings }) : repo).write(files);
  };
  const theFinding = async () => {
    const errors = (await check(repoWith(change))).findings.filter(({ severity }) => severity === 'error');
    expect(errors).toHaveLength(1);
    return errors[0];
  };
  const passes = async (repo: MemoryRepo, options?: Options) =>
    expect(errorsOf(await check(repo, options))).toEqual([]);

  test('each choice turns the check green', async () => {
    const finding = await theFinding();
    const { alternatives = [], remedy } = finding;
    expect(alternatives.map((choice) => codeIn(choice)[0])).toEqual(others);
    if (remedied) await passes(repoWith(remedied(codeIn(remedy))));
    for (const shown of alternatives.map(codeIn)) {
      if (shown.at(-1) === CONFIG) await passes(repoWith(change, shown.at(-2)));
      else
        for (const text of shown)
          await passes(repoWith(change), text.endsWith(':') ? { title: `${text} Work` } : { labels: [text] });
    }
    const repo = repoWith(change);
    await passes(repo, { description: applySuppression(repo, finding) });
  });
});

test('every format shows the choices', async () => {
  const report = await checkChange(SCHOOL, service(STUDENT_SERVICE, [EDITED]));
  const line = '`// standard-versioning-accept service-overwritten: your reason`';
  const [{ remedy, choices }] = JSON.parse(renderJson(report)).findings;
  expect(choices).toEqual([remedy, expect.stringContaining('`FIX:`'), expect.stringContaining(line)]);
  expect(renderText(report, (_, text) => text)).toContain(
    `- To accept it as it is, add ${line} to \`StudentService.cs\`.`,
  );
  expect(renderMarkdown(report)).toContain(`\n- To accept it as it is, add ${line}`);
  expect(renderMarkdown(report)).not.toContain('apply-fix');
  expect(renderMarkdown(report, { fixLabel: 'versioning: apply-fix' })).toContain(
    'or add the label `versioning: apply-fix`',
  );
});

test.each([
  ['its folder', `${MODELS}/`, []],
  ['a folder above', 'School/', []],
  ['a file beside it', `${MODELS}/Other.cs`, ['version-removed']],
  ['a folder beneath', `${MODELS}/Exceptions/`, ['version-removed']],
])('a description that names %s of a deleted file', async (_, place, errors) => {
  const description = `standard-versioning-accept version-removed ${place}: unused`;
  expect(errorsOf(await checkChange(SCHOOL, { [STUDENT]: null }, { description }))).toEqual(errors);
});

test('in a release, the choices say what else the release then needs', async () => {
  const release = (version: string, change: Files, options?: Options) =>
    checkChange(
      { ...SCHOOL, [PROJECT]: project('<Version>1.2.3.4</Version>') },
      { ...change, [PROJECT]: project(`<Version>${version}</Version>`) },
      options,
    );
  const edited = service(STUDENT_SERVICE, [EDITED]);
  expect((await release('1.3.0.0', edited)).findings).toMatchObject([
    { alternatives: [expect.stringContaining('declare the version')] },
  ]);
  expect(errorsOf(await release('1.2.4.0', edited, { labels: ['versioning: fix'] }))).toEqual([]);

  expect((await release('2.0.0.0', model(STUDENT, [EMAIL]))).findings).toMatchObject([
    { remedy: expect.stringContaining('with a service') },
  ]);
  const versioned = {
    ...model(`${MODELS}/V1/StudentV1.cs`, [EMAIL]),
    ...service(`${SERVICES}/V1/StudentV1Service.cs`),
  };
  expect(errorsOf(await release('2.0.0.0', versioned))).toEqual([]);
});
