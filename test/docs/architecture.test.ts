import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../src/cli/commands.js';
import { FLAGS } from '../../src/cli/options.js';
import { jsonSchema } from '../../src/config/schema.js';

function filesUnder(folder: string, ending: string) {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith(ending))
    .map((path) => posix.join(folder, path));
}

const imports = new Map(
  filesUnder('src', '.ts').map((path) => {
    const specifiers = [...readFileSync(path, 'utf8').matchAll(/(?:from |import\()'(\.[^']*)\.js'/g)];
    return [path, specifiers.map(([, specifier]) => posix.join(posix.dirname(path), `${specifier}.ts`))];
  }),
);

test('imports follow the order of the layers in the manual', () => {
  const layers = [...readFileSync('docs/architecture.md', 'utf8').matchAll(/^\| `([\w*.]+)` /gm)].map(
    ([, name]) => name,
  );
  const rank = (path: string) => layers.indexOf(path.split('/')[1]);
  expect([...imports.keys()].filter((path) => rank(path) < 0)).toEqual([]);
  expect(
    [...imports].flatMap(([path, targets]) =>
      targets.filter((target) => rank(target) > rank(path)).map((target) => `${path} → ${target}`),
    ),
  ).toEqual([]);
});

test('only csharp/ knows tokens and the nodes of the grammar', () => {
  const open =
    /^src\/csharp\/(?:builds|code|facts|file-outline|generics|grammar|literals|member-names|modifiers|name-uses|names|naming|parse|parse-code|razor|registrations|respell|type-names|tree\/(?:nodes|walk))\.ts$/;
  const lowLevel =
    /'web-tree-sitter'|\b(?:codeTokens|closingBracket|significant|withSyntaxTree|Token)\b[^;]*from '[./]*csharp\//;
  const outside = [...imports].filter(([path]) => !path.startsWith('src/csharp/'));
  expect(
    outside.flatMap(([path, targets]) =>
      targets
        .filter((target) => target.startsWith('src/csharp/') && !open.test(target))
        .map((target) => `${path} → ${target}`),
    ),
  ).toEqual([]);
  expect(outside.map(([path]) => path).filter((path) => lowLevel.test(readFileSync(path, 'utf8')))).toEqual([]);
});

test('no file imports itself, however indirectly', () => {
  const cyclic = [...imports.keys()].filter((start) => {
    const reached = new Set(imports.get(start));
    for (const path of reached) for (const target of imports.get(path) ?? []) reached.add(target);
    return reached.has(start);
  });
  expect(cyclic).toEqual([]);
});

test('no module keeps a cache or other state of its own', () => {
  // These hold the grammar and the settings of the process, which are made once.
  const settings = ['src/base/optimizer.ts', 'src/csharp/grammar.ts', 'src/report/links.ts'];
  // A collection that starts empty is there to be filled. A name in capitals marks a table that never changes.
  const state =
    /^(?:export )?(?:let |const [a-z]\w*(?::[^=]+)? =\s+(?:new (?:Weak)?(?:Map|Set)(?:<.*>)?\(\)|\[\]|\{\});)/m;
  const withState = [...imports.keys()].filter((path) => state.test(readFileSync(path, 'utf8')));
  expect(withState.sort()).toEqual(settings);
});

test('every command, flag and configuration key is in the manual', () => {
  const [cli, configuration] = ['cli', 'configuration'].map((page) => readFileSync(`docs/${page}.md`, 'utf8'));
  expect(
    [...Object.keys(COMMANDS), ...Object.keys(FLAGS).map((flag) => `--${flag}`)].filter(
      (name) => !cli.includes(`\`${name}`),
    ),
  ).toEqual([]);
  expect(Object.keys(jsonSchema([]).properties!).filter((key) => !configuration.includes(`| \`${key}\``))).toEqual([]);
});

test('every link between pages leads to a file and a heading', () => {
  const broken = ['README.md', ...filesUnder('docs', '.md')].flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].flatMap(
      ([link, file, anchor]) => {
        const target = file ? posix.join(posix.dirname(page), file) : page;
        const headings =
          existsSync(target) && anchor ? (readFileSync(target, 'utf8').match(/(?<=^#+ ).*/gm) ?? []) : [];
        const anchors = headings.map((heading) =>
          heading
            .toLowerCase()
            .replace(/[^\w -]/g, '')
            .replaceAll(' ', '-'),
        );
        return existsSync(target) && (!anchor || anchors.includes(anchor)) ? [] : [`${page}: ${link}`];
      },
    ),
  );
  expect(broken).toEqual([]);
});
