import { TYPE_KEYWORDS } from './keywords.js';
import { literalValue } from './literals.js';
import { closesCondition } from './statement-style.js';
import { bracketPairs, closesTypeArguments, isName } from './words.js';

/** The names that a body may declare. It errs towards too many. */
export function declaredNames(words: readonly string[]): string[] {
  const pairs = bracketPairs(words);
  const names: string[] = [];
  for (const [at, word] of words.entries()) {
    const [previous = '', next = ''] = [words[at - 1], words[at + 1]];
    const declares = next === '=>' || (previous === ',' && /^[=;]$/.test(next)) || followsType(words, pairs, at);
    if (declares && isName(word)) names.push(word);
    const close = word === '(' ? (pairs.get(at) ?? at) : at;
    if (previous === 'var' || (close > at && words[close + 1] === '=>')) names.push(...words.slice(at, close + 1));
  }
  return names;
}

/** Whether what comes before a name may be a type or a pattern. */
function followsType(words: readonly string[], pairs: ReadonlyMap<number, number>, at: number): boolean {
  const [previous = '', next = ''] = [words[at - 1], words[at + 1]];
  switch (previous) {
    case '>':
      return closesTypeArguments(words, at - 1);
    case '*':
      return next === '=';
    case '?':
      return next !== ':';
    case '}':
      return next !== '=';
    case ')': {
      const open = pairs.get(at - 1) ?? 0;
      const isCast = open === at - 3 && !isName(words[open - 1] ?? '');
      return !isCast && !closesCondition(words, pairs, at - 1);
    }
    default:
      return /^[\].]/.test(previous) || (isName(previous) && !/^(?:await|not|and|or|when)$/.test(previous));
  }
}

/** `A a = new A()` and `A a = new()` become `var a = new A()`, and `int a = 1` becomes `var a = 1`. */
export function withVar(words: readonly string[]): string[] {
  const result: string[] = [];
  for (let at = 0; at < words.length;) {
    const name = /^(?:[{};]|using)$/.test(words[at - 1] ?? '') ? typeEnd(words, at) : at;
    const type = words.slice(at, name);
    const declares = name > at && isName(words[name] ?? '') && words[name + 1] === '=' && type.at(-1) !== '?';
    const [first = '', second] = words.slice(name + 2, name + 4);
    const created = first === 'new' ? words.slice(name + 3, second === '(' ? name + 3 : typeEnd(words, name + 3)) : [];
    if (
      declares &&
      first === 'new' &&
      type[0] !== 'var' &&
      (second === '(' || created.join() === type.join()) &&
      endsAfterCreation(words, name + 3 + created.length)
    ) {
      result.push('var', ...words.slice(name, name + 3), ...type);
      at = name + 3 + created.length;
    } else if (
      declares &&
      second === ';' &&
      TYPE_KEYWORDS.has(type.join()) &&
      literalValue(first)?.type === type[0] &&
      first !== 'null'
    ) {
      result.push('var');
      at = name;
    } else result.push(words[at++] ?? '');
  }
  // `new A() { … }` is `new A { … }`.
  const spare = (at: number): boolean =>
    result[at] === '(' && result[at + 1] === ')' && result[at + 2] === '{' && startsWithNew(result, at);
  return result.filter((_, at) => !spare(at) && !spare(at - 1));
}

function endsAfterCreation(words: readonly string[], from: number): boolean {
  let depth = 0;
  for (let at = from; at < words.length; at++) {
    const word = words[at] ?? '';
    if (/^[({]$/.test(word)) depth++;
    else if (/^[)}]$/.test(word)) depth--;
    else if (depth === 0) return word === ';';
  }
  return false;
}

function startsWithNew(words: readonly string[], open: number): boolean {
  const keyword = words.lastIndexOf('new', open);
  return keyword >= 0 && keyword < open - 1 && typeEnd(words, keyword + 1) === open;
}

/** The index after the named type that starts here, or `start` if none does. */
export function typeEnd(words: readonly string[], start: number): number {
  if (!isName(words[start] ?? '')) return start;
  let at = start + 1;
  for (let depth = 0; depth > 0 || /^[<?[\]]$/.test(words[at] ?? ''); at++) {
    const word = words[at] ?? ';';
    if (!isName(word) && !/^[<>?[\](),]$/.test(word)) return start;
    depth += word === '<' ? 1 : word === '>' ? -1 : 0;
  }
  return at;
}
