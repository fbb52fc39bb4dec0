import { bracketPairs, isName } from './words.js';

/** Operators from the loosest to the tightest. */
const LEVELS = ['??', '||', '&&', '|', '^', '&', '== !=', '< > <= >= is as', '<<', '+ -', '* / %'];
const PRECEDENCE = new Map(
  LEVELS.flatMap((level, index) => level.split(' ').map((operator): [string, number] => [operator, index + 1])),
);
const SHIFT = LEVELS.indexOf('<<') + 1;
const UNARY = LEVELS.length + 1;
const PRIMARY = UNARY + 1;

const LOOSEST = /^(?:[?:=]|[-+*/%&|^]=|=>|\.\.|from|switch|with|throw|ref|and|or|not|stackalloc)$/;
const BEFORE_EXPRESSION = /^(?:[(,=[]|[-+*/%&|^]=|=>|return)$/;
const AFTER_EXPRESSION = /^[),;\]]$/;

export function endsOperand(word: string): boolean {
  return /^(?:[)\]]|this|true|false|null|default)$|^[.@$'\d]/.test(word) || (isName(word) && word !== 'await');
}

/** Drops the parentheses that operator precedence makes needless. */
export function withoutSpareParentheses(words: readonly string[]): string[] {
  const pairs = bracketPairs(words);
  const spare = new Set<number>();
  const operatorAt = (at: number): number | undefined => {
    const word = words[at] ?? '';
    if (/^[-+*&^]$/.test(word) && (!endsOperand(words[at - 1] ?? '') || words[at - 1] === ')')) return UNARY;
    // It may be half of `>>`.
    return word === '>' ? SHIFT : word === '!' ? UNARY : PRECEDENCE.get(word);
  };
  for (const [open, word] of words.entries()) {
    const close = pairs.get(open) ?? open;
    if (word !== '(' || close <= open + 1) continue;
    let [from, to] = [open - 1, close + 1];
    while (spare.has(from)) from--;
    while (spare.has(to)) to++;
    const [previous = '', next = ''] = [words[from], words[to]];
    const inside = loosestInside(words, pairs, open, close);
    const left = BEFORE_EXPRESSION.test(previous) ? -1 : /^[?:]$/.test(previous) ? 0 : operatorAt(from);
    const right = AFTER_EXPRESSION.test(next) ? -1 : /^[?:]$/.test(next) ? 0 : PRECEDENCE.get(next);
    const isParameter = next === '=>' && close === open + 2 && (left !== undefined || previous === 'async');
    // `?.` and `?[` bind to what comes before them, and `(int)-1` is a cast.
    const clings =
      (next === '?' && /^[.[]/.test(words[to + 1] ?? '')) || (inside === PRIMARY && /^[-+*&^]$/.test(next));
    const binds = next === '>' ? SHIFT : next === '??' ? 2 : right;
    const needless =
      left !== undefined && binds !== undefined && inside > left && inside >= Math.max(binds, right === 0 ? 1 : 0);
    if (isParameter || (needless && !clings)) spare.add(open).add(close);
  }
  return words.filter((_, at) => !spare.has(at));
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
