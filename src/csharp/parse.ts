import type { CacheOwner } from '../base/cache.js';
import { MAX_TOKENS } from '../base/limits.js';
import { lineFinder } from '../base/span.js';
import { Conditionals } from './conditionals.js';
import { DeclarationReader } from './declarations.js';
import type { FileFacts } from './facts.js';
import { loadParser } from './grammar.js';
import { lex } from './lexer.js';
import { MergedVariants } from './merge-variants.js';
import { SyntaxFault } from './split.js';

/** Turns one C# file into plain facts. Declarations from every `#if` branch are included. */
export async function parseCSharp(source: string, run?: CacheOwner): Promise<FileFacts> {
  await loadParser();
  return readFacts(source, run);
}

/** The files of one `run` share the work of parsing their signatures. */
export function readFacts(source: string, run: CacheOwner = { cache: new Map() }): FileFacts {
  const tokens = lex(source);
  const conditionals = new Conditionals(source, tokens);
  const lineAt = lineFinder(source);
  const variants = conditionals.distinctVariants().slice(0, Math.floor((2 * MAX_TOKENS) / (tokens.length + 1)));
  const merged = new MergedVariants();
  let errorLine: number | undefined;
  for (const variant of variants) {
    try {
      merged.add(variant, new DeclarationReader(run, conditionals.tokensOf(variant), conditionals, lineAt).read());
    } catch (error) {
      if (!(error instanceof SyntaxFault)) throw error;
      errorLine ??= lineAt(error.offset);
    }
  }
  return {
    ...merged.declarations(),
    directives: conditionals.settings,
    conditionalCode: conditionals.conditionalCode(),
    // Branches that no build combines may not parse together; the file is readable if any combination does.
    errorLine: merged.isEmpty() ? errorLine : undefined,
  };
}
