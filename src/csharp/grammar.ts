import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import type { Node, Parser } from 'web-tree-sitter';
import { assetPath } from '../base/assets.js';
import { once } from '../base/collections.js';
import { neverOptimizeWebAssembly } from '../base/optimizer.js';

// Node has this global, but only the browser's type definitions declare it.
declare const WebAssembly: { compile(bytes: Uint8Array): Promise<object> };

// The grammar is loaded once for the process, and holds nothing of a run.
let parser: Parser | undefined;

export const loadParser: () => Promise<void> = once(async () => {
  neverOptimizeWebAssembly();
  // All of it is compiled on other threads, while this one goes on with git.
  setFlagsFromString('--no-wasm-lazy-compilation');
  const grammar = WebAssembly.compile(readFileSync(assetPath('dist/grammar/tree-sitter-c_sharp.wasm')));
  const runtime = import('./tree-sitter.cjs').then(async (module) => {
    const treeSitter = module.default();
    await treeSitter.Parser.init({ wasmBinary: readFileSync(assetPath('dist/grammar/web-tree-sitter.wasm')) });
    return treeSitter;
  });
  const [compiled, { Language, Parser }] = await Promise.all([grammar, runtime]);
  parser = new Parser().setLanguage(Language.loadSync(compiled));
});

/** Starts the load without waiting for it. A failure is left for whoever needs the parser. */
export function preloadParser(): void {
  loadParser().catch(() => undefined);
}

/** Parses text and frees the tree afterwards, so `read` must return plain data. `loadParser` comes first. */
export function withSyntaxTree<Result>(source: string, read: (root: Node) => Result): Result {
  // Handing the parser short pieces keeps it from copying the rest of the file at every step.
  const tree = parser?.parse((index) => source.slice(index, index + 4096));
  if (!tree) throw new Error('The C# grammar is not loaded.');
  try {
    return read(tree.rootNode);
  } finally {
    tree.delete();
  }
}
