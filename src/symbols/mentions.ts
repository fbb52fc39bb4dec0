import { escapeRegExp } from '../base/wording.js';

const WORD = /[\w\u0080-\uffff]+/g;
// Beyond this many words, looking each word of the text up is quicker than one pattern of them all.
const MOST_IN_A_PATTERN = 120;

/** A test for whether a text holds one of these identifiers as a whole word. Comments and strings count too. */
export function mentionTest(identifiers: Iterable<string>): (text: string) => boolean {
  const words = new Set(identifiers);
  if (words.size === 0) return () => false;
  if (words.size > MOST_IN_A_PATTERN) return (text) => text.match(WORD)?.some((word) => words.has(word)) ?? false;
  const plain = [...words].every((word) => /^\w+$/.test(word));
  const any = `(?:${[...words].map(escapeRegExp).join('|')})`;
  const pattern = new RegExp(plain ? `\\b${any}\\b` : `(?<!\\w)${any}(?!\\w)`);
  const [only = '', other] = words;
  return other === undefined ? (text) => text.includes(only) && pattern.test(text) : (text) => pattern.test(text);
}

/** The identifiers and keywords of a text, with the words of its comments and strings. */
export function wordsIn(text: string): Set<string> {
  return new Set(text.match(WORD));
}
