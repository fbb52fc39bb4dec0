import { MAX_SIGNATURE_TOKENS, PastLimit } from '../base/limits.js';
import { allowsRefStruct, isContextualModifier, RESERVED } from './keywords.js';
import type { Token } from './lexer.js';

/**
 * A declaration as the grammar is given it: without bodies and initialisers, and with one name and one literal for
 * all. `public int Age { get; } = 18;` reads `public a a { get ; } = 0 ;`, like many other properties.
 */
export class Signature {
  readonly words: string[] = [];
  /** Where the code that each word replaces starts and ends in the source. */
  readonly starts: number[] = [];
  readonly ends: number[] = [];

  constructor(
    private readonly tokens: readonly Token[],
    private next: number,
  ) {}

  /** Adds the tokens before `end`, and returns `end`. */
  keep(end: number): number {
    while (this.next < end) {
      if (allowsRefStruct(this.tokens, this.next)) this.add('a', this.next + 3);
      else this.add(wordFor(this.tokens, this.next), this.next + 1);
    }
    return end;
  }

  /** Adds a placeholder for some tokens, after those before them, and returns `end`. */
  replace(start: number, end: number, placeholder: string): number {
    this.keep(start);
    this.add(placeholder, end);
    return end;
  }

  /** Adds a contextual keyword as it is written. */
  keyword(at: number): number {
    return this.replace(at, at + 1, this.tokens[at]?.text ?? '');
  }

  private add(word: string, end: number): void {
    if (this.words.push(word) > MAX_SIGNATURE_TOKENS)
      throw new PastLimit(`has a signature of more than ${MAX_SIGNATURE_TOKENS.toLocaleString('en')} tokens`);
    this.starts.push(this.tokens[this.next]?.start ?? 0);
    this.ends.push(this.tokens[end - 1]?.end ?? 0);
    this.next = end;
  }
}

function wordFor(tokens: readonly Token[], at: number): string {
  const { kind, text = '' } = tokens[at] ?? {};
  // The grammar gives a struct's `ref` no modifier node, so another modifier stands in for it.
  if (text === 'ref' && tokens[at + (tokens[at + 1]?.text === 'partial' ? 2 : 1)]?.text === 'struct') return 'unsafe';
  if (kind === 'word') return RESERVED.has(text) || isContextualKeyword(tokens, at) ? text : 'a';
  return kind === 'number' || (kind === 'string' && /^(?:@?"|')/.test(text)) ? '0' : text;
}

function isContextualKeyword(tokens: readonly Token[], at: number): boolean {
  const previous = tokens[at - 1]?.text;
  const next = tokens[at + 1]?.text;
  if (previous === '[' && next === ':') return true;
  switch (tokens[at]?.text) {
    case 'where':
      return tokens[at + 2]?.text === ':';
    case 'global':
      return next === 'using';
    case 'alias':
      return previous === 'extern';
    case 'managed':
    case 'unmanaged':
      return previous === '*' && tokens[at - 2]?.text === 'delegate';
    default:
      return isContextualModifier(tokens, at);
  }
}
