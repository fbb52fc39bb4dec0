// Writes everything generated that is committed: the two bundles, the grammar beside them, and the JSON Schema.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { transformSync } from 'esbuild';
import { compareText, unique } from '../src/base/collections.js';
import { jsonSchema } from '../src/config/schema.js';
import { RULE_IDS } from '../src/rules/registry.js';
import { bundleWithNcc } from './ncc.js';

const GRAMMAR_FILES = {
  'tree-sitter-c-sharp/tree-sitter-c_sharp.wasm': 'tree-sitter-c_sharp.wasm',
  'tree-sitter-c-sharp/LICENSE': 'tree-sitter-c_sharp.LICENSE',
  'web-tree-sitter/web-tree-sitter.wasm': 'web-tree-sitter.wasm',
  'web-tree-sitter/LICENSE': 'web-tree-sitter.LICENSE',
};

const NCC_OPTIONS = {
  // Node loads CommonJS sooner than ES modules.
  esm: false,
  // The source maps are not shipped. They list the bundled packages, of which ncc's `license` option misses most.
  sourceMap: true,
  sourceMapRegister: false,
  transpileOnly: true,
  cache: false,
  quiet: true,
};

/** The licence of every package that has code in a bundle. */
function licences(sourceMaps: readonly string[]): string {
  const inputs = sourceMaps.flatMap((map) => (JSON.parse(map) as { sources: string[] }).sources);
  const folders = inputs.flatMap((path) => /(?:node_modules\/(?:@[^/]+\/)?[^/]+\/)+/.exec(path)?.[0] ?? []);
  const texts = unique(folders).map((folder) => {
    const { name, license } = JSON.parse(readFileSync(`${folder}package.json`, 'utf8')) as Record<string, string>;
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `${name}\n${license}\n${file ? readFileSync(folder + file, 'utf8').replaceAll('\r\n', '\n') : ''}`;
  });
  return unique(texts).sort(compareText).join('\n\n');
}

/** ncc's own minifier skips the chunks, so esbuild minifies each file that ncc has bundled. */
function minified(code: string): string {
  return transformSync(code, { minify: true, target: 'node20', legalComments: 'none' }).code;
}

for (const entry of ['cli', 'action']) {
  // What is behind an `import()` goes into a chunk that is read only when it is needed.
  const { code, assets } = await bundleWithNcc(resolve(`src/${entry}/main.ts`), NCC_OPTIONS);
  const assetsEndingIn = (suffix: string): { name: string; text: string }[] =>
    Object.entries(assets)
      .filter(([name]) => name.endsWith(suffix))
      .map(([name, { source }]) => ({ name, text: source.toString() }));

  const folder = `dist/${entry}`;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/index.js`, minified(code), { mode: code.startsWith('#!') ? 0o755 : 0o644 });
  // ncc also copies web-tree-sitter.wasm, which is left out: both bundles read the one in dist/grammar.
  for (const { name, text } of assetsEndingIn('.js')) writeFileSync(`${folder}/${name}`, minified(text));
  writeFileSync(`${folder}/package.json`, '{ "type": "commonjs" }\n');
  writeFileSync(`${folder}/licenses.txt`, licences(assetsEndingIn('.map').map(({ text }) => text)));
}

mkdirSync('dist/grammar', { recursive: true });
for (const [source, name] of Object.entries(GRAMMAR_FILES))
  copyFileSync(`node_modules/${source}`, `dist/grammar/${name}`);

mkdirSync('schema', { recursive: true });
writeFileSync('schema/standard-versioning.schema.json', `${JSON.stringify(jsonSchema(RULE_IDS), undefined, 2)}\n`);
