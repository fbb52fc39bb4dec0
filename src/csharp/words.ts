import { codeTokens } from './code.js';
import { RESERVED } from './keywords.js';
import type { Token } from './lexer.js';
import { literalValue, quoted, spell, unescape } from './literals.js';

const NAME = /^[A-Za-z_@\u0080-\uffff](?![@$]*")/;

/**
 * Code as words that are equal where only the spelling differs: a dotted name is one word, and each literal, nullable
 * type and tuple type has one form. The text around a hole of an interpolated string is `$` and a string literal.
 */
export function wordsOf(code: string): string[] {
  const words: string[] = [];
  const tokens = codeTokens(code).filter(({ text }, at, all) => text !== '!' || all[at + 1]?.text !== '.');
  const openStrings: string[] = [];
  for (const [at, token] of tokens.entries()) {
    const previous = words.at(-1) ?? '';
    const { kind, text } = token;
    if (kind === 'string') words.push(stringWord(token, openStrings));
    else if (kind === 'number') words.push(literalWord(text));
    else if (kind === 'word') {
      const name = text.startsWith('@') && !RESERVED.has(text.slice(1)) ? text.slice(1) : text;
      words.push(/^(?:\.|::)$/.test(tokens[at - 1]?.text ?? '') ? `${words.pop()}${name}` : name);
    } else if ((text === '.' || text === '::') && (isName(previous) || /^(?:this|base)$|^\.\D/.test(previous)))
      words.push(`${words.pop()}${text}`);
    else words.push(text === '=' && previous === '>' ? `${words.pop()}=` : text);
  }
  return withPlainTypes(withJoinedStrings(words));
}

/** An identifier, a dotted name or the keyword of a type. */
export function isName(word: string): boolean {
  return NAME.test(word) && !RESERVED.has(word);
}

function literalWord(text: string): string {
  const value = literalValue(text);
  return value ? spell(value) : text;
}

function stringWord({ text }: Token, openStrings: string[]): string {
  const opening = /^[$@]*(?:"""+|")|^'/.exec(text)?.[0];
  const closes = !text.endsWith('{');
  if (opening && closes) return literalWord(text);
  if (opening) openStrings.push(opening);
  const prefix = (closes ? openStrings.pop() : openStrings.at(-1)) ?? '';
  if (prefix.endsWith('"""') && !prefix.includes('@')) return text;
  const inner = text.slice(opening ? text.indexOf('"') + 1 : 0, closes ? -1 : undefined);
  return `$${quoted(prefix.includes('@') ? inner.replaceAll('""', '"') : unescape(inner))}`;
}

/** `nameof(A.B)` is `"B"`, and `"a" + "b"` is `"ab"`. */
function withJoinedStrings(words: readonly string[]): string[] {
  const result: string[] = [];
  for (let at = 0, word; (word = words[at]) !== undefined; at++) {
    if (word === 'nameof' && words[at + 1] === '(' && words[at + 3] === ')') {
      word = quoted(words[at + 2]?.split(/[.@]/).at(-1) ?? '');
      at += 3;
    }
    const joins =
      word.startsWith('@"') &&
      result.at(-1) === '+' &&
      result.at(-2)?.startsWith('@"') &&
      !/^[-)*/%]$/.test(result.at(-3) ?? '') &&
      !/^[.[?!]$|^\.|^(?:switch|u8)$/.test(words[at + 1] ?? '');
    result.push(joins ? result.splice(-2).join('').slice(0, -2) + word.slice(2) : word);
  }
  return result;
}

/** `Nullable<T>` is `T?`, and `ValueTuple<A, B>` is `(A, B)`. */
function withPlainTypes(words: readonly string[]): string[] {
  const result: string[] = [];
  const open: { type: string | undefined; at: number; commas: number }[] = [];
  for (const word of words) {
    const inner = open.at(-1);
    if (word === '<') {
      const type = /^(?:(?:global::)?System\.)?(Nullable|ValueTuple)$/.exec(result.at(-1) ?? '')?.[1];
      if (type ?? inner) open.push({ type, at: result.length - 1, commas: 0 });
    } else if (word === ',' && inner) inner.commas++;
    else if (word === '>' && inner) {
      open.pop();
      const nullable = inner.type === 'Nullable';
      if (nullable || (inner.type && inner.commas > 0)) {
        result.splice(inner.at, 2, ...(nullable ? [] : ['(']));
        result.push(nullable ? '?' : ')');
        continue;
      }
    }
    result.push(word);
  }
  return result;
}

/** For each bracket, the index of the one that it pairs with. */
export function bracketPairs(words: readonly string[]): Map<number, number> {
  const pairs = new Map<number, number>();
  const open: number[] = [];
  for (const [at, word] of words.entries()) {
    if (word === '(' || word === '[' || word === '{') open.push(at);
    const start = word === ')' || word === ']' || word === '}' ? open.pop() : undefined;
    if (start !== undefined) pairs.set(start, at).set(at, start);
  }
  return pairs;
}

/** Whether a `>` may end a list of type arguments, as opposed to comparing or shifting. */
export function closesTypeArguments(words: readonly string[], close: number): boolean {
  for (let at = close, depth = 0; at > 0; at--) {
    const word = words[at] ?? '';
    depth += word === '>' ? 1 : word === '<' ? -1 : 0;
    if (depth === 0) return at < close;
    if (!isName(word) && !/^[<>?*[\](),]$|^\./.test(word)) return false;
  }
  return false;
}
