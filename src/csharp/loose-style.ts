import { blockAround } from './statement-style.js';
import { typeEnd } from './variables.js';
import { bracketPairs, isName } from './words.js';

/** `var` takes another type than these from a literal or from most expressions. */
const WIDENING = /^(?:u?long|uint|u?short|s?byte|float|double|decimal|object|dynamic)$/;

/**
 * Two bodies without the differences of style that only a compiler can prove harmless: `var` for a type, the names of
 * arguments, a block around a lambda's result, `[]` for a new list, `""` for `string.Empty`, and `default` for
 * `default(T)`.
 */
export function withoutLooseStyle(left: readonly string[], right: readonly string[]): [string[], string[]] {
  const sides = [plain(left), plain(right)] as const;
  const result: [string[], string[]] = [[], []];
  const [one, other] = sides;
  for (let [at, to] = [0, 0]; at < one.length || to < other.length; at++, to++) {
    if (other[to] === '[') asCollectionExpression(one, at);
    if (one[at] === '[') asCollectionExpression(other, to);
    if (one[at] !== other[to]) {
      const [here, there] = [skipped(one, at, other[to]), skipped(other, to, one[at])];
      // Both sides naming an argument, each its own way, is a change.
      if (here === 0 || there === 0 || one[at] === 'var' || other[to] === 'var') {
        at += here;
        to += there;
      }
    }
    result[0].push(one[at] ?? '');
    result[1].push(other[to] ?? '');
  }
  return result;
}

/** Rewrites the list or array that is created here as `[…]`. */
function asCollectionExpression(words: string[], at: number): void {
  const empty = /\b(?:Array|Enumerable)\.Empty$/.test(words[at] ?? '');
  if (!empty && words[at] !== 'new') return;
  const open = words[at + 1] === '[' ? at + 3 : typeEnd(words, empty ? at : at + 1);
  if (!empty && !/^(?:List|\()$/.test(words[at + 1] ?? '') && words[open - 1] !== ']') return;
  if (words[open] === '(' && words[open + 1] === ')') words.splice(at, open + 2 - at, '[', ']');
  else if (words[open] === '{') {
    words[bracketPairs(words).get(open) ?? open] = ']';
    words.splice(at, open + 1 - at, '[');
  }
}

/** How many words to pass over here, given the word that the other side has. */
function skipped(words: readonly string[], at: number, facing: string | undefined): number {
  const [previous = '', word = ''] = [words[at - 1], words[at]];
  if (isName(word) && words[at + 1] === ':' && /^[(,]$/.test(previous)) return 2;
  if (previous === 'default' && word === '(') return typeEnd(words, at + 1) + 1 - at;
  const end = typeEnd(words, at);
  const declares = isName(words[end] ?? '') && !WIDENING.test(word);
  return declares && (word === 'var' || facing === 'var') ? end - at : 0;
}

function plain(words: readonly string[]): string[] {
  const pairs = bracketPairs(words);
  const blocks = new Set(words.flatMap((word, at) => (word === '=>' ? blockAround(words, pairs, at) : [])));
  return words
    .filter((_, at) => !blocks.has(at))
    .map((word) => (/^(?:System\.)?[sS]tring\.Empty$/.test(word) ? '@""' : word));
}
