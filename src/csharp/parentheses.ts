import { bracketPairs, closesTypeArguments, isName } from './words.js';

/** Operators from the loosest to the tightest. */
const LEVELS = ['??', '||', '&&', '|', '^', '&', '== !=', '< > <= >= is as', '<<', '+ -', '* / %'];
const PRECEDENCE = new Map(
  LEVELS.flatMap((level, index) => level.split(' ').map((operator): [string, number] => [operator, index + 1])),
);
const SHIFT = LEVELS.indexOf('<<') + 1;
const UNARY = LEVELS.length + 1;
const PRIMARY = UNARY + 1;
/** Parentheses beside this word are always needed. */
const ALWAYS = Infinity;

const LOOSEST = /^(?:[?:=]|[-+*/%&|^]=|=>|\.\.|from|switch|with|throw|ref|and|or|not|stackalloc)$/;
const BEFORE_EXPRESSION = /^(?:[(,=[]|[-+*/%&|^]=|=>|return)$/;
const AFTER_EXPRESSION = /^[),;\]}]$/;

export function endsOperand(word: string): boolean {
  return /^(?:[)\]]|this|true|false|null|default)$|^[.@$'\d]/.test(word) || (isName(word) && word !== 'await');
}

/** Drops the parentheses that operator precedence makes needless. */
export function withoutSpareParentheses(words: readonly string[]): string[] {
  const pairs = bracketPairs(words);
  const spare = new Set<number>();
  for (const [open, word] of words.entries()) {
    const close = pairs.get(open) ?? open;
    if (word !== '(' || close <= open + 1) continue;
    let [from, to] = [open - 1, close + 1];
    while (spare.has(from)) from--;
    while (spare.has(to)) to++;
    const inside = loosestInside(words, pairs, open, close);
    const [left, right] = [bindingBefore(words, from), bindingAfter(words, to)];
    const isParameter = words[to] === '=>' && close === open + 2 && (left !== ALWAYS || words[from] === 'async');
    const mayBeCast = inside === PRIMARY && /^[-+*&^]$/.test(words[to] ?? '');
    if (isParameter || (inside > left && inside >= right && !mayBeCast)) spare.add(open).add(close);
  }
  return words.filter((_, at) => !spare.has(at));
}

/** How tightly the word before an opening parenthesis binds. */
function bindingBefore(words: readonly string[], at: number): number {
  const [previous = '', word = ''] = [words[at - 1], words[at]];
  if (BEFORE_EXPRESSION.test(word)) return -1;
  if (word === '?' || word === ':') return 0;
  if (word === '!' || (/^[-+*&^]$/.test(word) && (previous === ')' || !endsOperand(previous)))) return UNARY;
  if (word === '>') return closesTypeArguments(words, at) ? ALWAYS : SHIFT;
  return PRECEDENCE.get(word) ?? ALWAYS;
}

/** How tightly the word after a closing parenthesis binds. */
function bindingAfter(words: readonly string[], at: number): number {
  const word = words[at] ?? ';';
  if (AFTER_EXPRESSION.test(word)) return -1;
  if (word === '?' || word === ':') return /^[.[]/.test(words[at + 1] ?? '') ? ALWAYS : 1;
  // `>` may be half of `>>`, and `??` groups to the right.
  return word === '>' ? SHIFT : word === '??' ? 2 : (PRECEDENCE.get(word) ?? ALWAYS);
}

/** The precedence of the loosest operator between two brackets; -1 for a tuple. */
function loosestInside(words: readonly string[], pairs: Map<number, number>, open: number, close: number): number {
  let loosest = PRIMARY;
  for (let at = open + 1; at < close; at = Math.max(at, pairs.get(at) ?? at) + 1) {
    const word = words[at] ?? '';
    if (word === ',') return -1;
    const unary = /^(?:[!~(]|\+\+|--|await)$/.test(word) && at === open + 1;
    loosest = Math.min(loosest, LOOSEST.test(word) ? 0 : (PRECEDENCE.get(word) ?? (unary ? UNARY : PRIMARY)));
  }
  return loosest;
}
