import { cached } from '../base/collections.js';
import type { MemberFacts } from './facts.js';
import { endsOperand, withoutSpareParentheses } from './parentheses.js';
import { withBlockBodies, withBraces, withoutEmptyStatements, withShortLambdas } from './statement-style.js';
import { declaredNames, withVar } from './variables.js';
import { wordsOf } from './words.js';

/** A body in one style: with blocks and braces, and without `this.`, `!` and spare parentheses. */
export interface BodyWords {
  readonly words: readonly string[];
  /** Every name that may be a parameter or a variable. */
  readonly locals: ReadonlySet<string>;
}

// Statements nest without brackets too, so a longer body is compared as it is written.
const MAX_WORDS = 10_000;
const MAX_REMEMBERED_WORDS = 1_000_000;

// A body is compared several times: by spelling, by meaning, with the base and with the release.
let remembered = new WeakMap<MemberFacts, BodyWords>();
let rememberedWords = 0;

export function bodyWords(member: MemberFacts): BodyWords {
  if (rememberedWords > MAX_REMEMBERED_WORDS) [remembered, rememberedWords] = [new WeakMap(), 0];
  return cached(remembered, member, () => {
    const found = inOneStyle(member);
    rememberedWords += found.words.length + 10 * found.locals.size;
    return found;
  });
}

function inOneStyle({ body, parameters, accessors }: MemberFacts): BodyWords {
  const written = wordsOf(accessors.length > 0 && body.startsWith('=>') ? `get ${body}` : body);
  const locals = new Set(['value', 'field', ...parameters.map(({ name }) => name), ...declaredNames(written)]);
  if (written.length > MAX_WORDS) return { words: written, locals };
  const words = written
    .filter((_, at) => !isNullForgiving(written, at))
    .map((word) => (word.startsWith('this.') && !locals.has(word.split('.')[1] ?? '') ? word.slice(5) : word));
  const steps = [
    withBraces,
    withoutEmptyStatements,
    withShortLambdas,
    withVar,
    withoutSpareParentheses,
    withBlockBodies,
  ];
  return { words: steps.reduce((result, step) => step(result), words), locals };
}

function isNullForgiving(words: readonly string[], at: number): boolean {
  return words[at] === '!' && endsOperand(words[at - 1] ?? '') && /^[;,)\]}]?$/.test(words[at + 1] ?? '');
}
