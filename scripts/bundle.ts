// Writes everything generated that is committed: the two bundles, the grammar beside them, and the JSON Schema.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { buildSync, transformSync } from 'esbuild';
import { compareText, unique } from '../src/base/collections.js';
import { jsonSchema } from '../src/config/schema.js';
import { RULE_IDS } from '../src/rules/registry.js';

const GRAMMAR_FILES = {
  'tree-sitter-c-sharp/tree-sitter-c_sharp.wasm': 'tree-sitter-c_sharp.wasm',
  'tree-sitter-c-sharp/LICENSE': 'tree-sitter-c_sharp.LICENSE',
  'web-tree-sitter/web-tree-sitter.wasm': 'web-tree-sitter.wasm',
  'web-tree-sitter/LICENSE': 'web-tree-sitter.LICENSE',
};

/** The licence of every package that has code in a bundle. */
function licences(inputs: readonly string[]): string {
  const folders = inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  const texts = unique(folders).map((folder) => {
    const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8')) as Record<string, string>;
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `${name}\n${license}\n${file ? readFileSync(`${folder}/${file}`, 'utf8').replaceAll('\r\n', '\n') : ''}`;
  });
  return unique(texts).sort(compareText).join('\n\n');
}

/** esbuild splits only ES modules, and Node loads CommonJS sooner. */
function asCommonJs(code: string): string {
  const supported = { 'dynamic-import': false };
  return transformSync(code, { format: 'cjs', target: 'node20', supported, minify: true, legalComments: 'none' }).code;
}

for (const entry of ['cli', 'action']) {
  const folder = `dist/${entry}`;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  // What is behind an `import()` goes into a chunk that is read only when it is needed.
  const { metafile, outputFiles } = buildSync({
    entryPoints: { index: `src/${entry}/main.ts` },
    outdir: folder,
    chunkNames: '[name]-[hash]',
    bundle: true,
    splitting: true,
    platform: 'node',
    format: 'esm',
    mainFields: ['module', 'main'],
    preserveSymlinks: true,
    metafile: true,
    write: false,
    logLevel: 'error',
  });
  for (const { path, text } of outputFiles)
    writeFileSync(path, asCommonJs(text), { mode: text.startsWith('#!') ? 0o755 : 0o644 });
  writeFileSync(`${folder}/package.json`, '{ "type": "commonjs" }\n');
  writeFileSync(`${folder}/licenses.txt`, licences(Object.keys(metafile.inputs)));
}

mkdirSync('dist/grammar', { recursive: true });
for (const [source, name] of Object.entries(GRAMMAR_FILES))
  copyFileSync(`node_modules/${source}`, `dist/grammar/${name}`);

mkdirSync('schema', { recursive: true });
writeFileSync('schema/standard-versioning.schema.json', `${JSON.stringify(jsonSchema(RULE_IDS), undefined, 2)}\n`);
