import { bracketPairs } from './words.js';

const TAKES_STATEMENT = /^(?:if|while|for|foreach|using|lock|fixed)$/;

/** `=> a`, `{ return a; }` and `{ a; }` all become the last. One signature never allows both blocks. */
export function withBlockBodies(words: readonly string[]): string[] {
  const pairs = bracketPairs(words);
  const result: string[] = [];
  for (let at = 0, word; (word = words[at]) !== undefined;) {
    const end = word === '=>' ? statementEnd(words, pairs, at) : (pairs.get(at) ?? at) + 1;
    const part = words.slice(at, end);
    if (word === '=>') result.push('{', ...part.slice(1, part.at(-1) === ';' ? -1 : undefined), ';', '}');
    else if (word === '{' && part[1] === 'return' && statementEnd(words, pairs, at + 1) === end - 1)
      result.push('{', ...part.slice(2));
    else result.push(...part);
    at = end;
  }
  return result;
}

export function withBraces(words: readonly string[]): string[] {
  const pairs = bracketPairs(words);
  const opens = new Set<number>();
  const closes = new Map<number, number>();
  for (const [at, word] of words.entries()) {
    const start = embeddedStatement(words, pairs, at);
    if (start === undefined || /^[{;]$/.test(words[start] ?? ';') || (word === 'else' && words[start] === 'if'))
      continue;
    const last = statementEnd(words, pairs, start) - 1;
    opens.add(start);
    closes.set(last, (closes.get(last) ?? 0) + 1);
  }
  return words.flatMap((word, at) => [...(opens.has(at) ? '{' : ''), word, ...'}'.repeat(closes.get(at) ?? 0)]);
}

/** Where the statement that an `if`, `else` or loop governs starts. */
function embeddedStatement(words: readonly string[], pairs: Map<number, number>, at: number): number | undefined {
  const word = words[at] ?? '';
  if (word === 'else' || word === 'do') return at + 1;
  return TAKES_STATEMENT.test(word) && words[at + 1] === '(' ? (pairs.get(at + 1) ?? at) + 1 : undefined;
}

function statementEnd(words: readonly string[], pairs: Map<number, number>, start: number): number {
  const after = (at: number): number => Math.max(at, pairs.get(at) ?? at) + 1;
  let at = words[start] === 'await' && TAKES_STATEMENT.test(words[start + 1] ?? '') ? start + 1 : start;
  const word = words[at] ?? '';
  const inner = embeddedStatement(words, pairs, at);
  if (inner !== undefined) {
    at = statementEnd(words, pairs, inner);
    if (word !== 'do') return word === 'if' && words[at] === 'else' ? statementEnd(words, pairs, at + 1) : at;
  } else if (/^(?:\{|try|switch|unsafe)$/.test(word) || (/^(?:un)?checked$/.test(word) && words[at + 1] === '{')) {
    do {
      while (at < words.length && words[at] !== '{') at = after(at);
      at = after(at);
    } while (word === 'try' && /^(?:catch|finally)$/.test(words[at] ?? ''));
    return at;
  }
  while (at < words.length && words[at] !== ';') at = after(at);
  return at + 1;
}

/** `() => { return a; }` becomes `() => a`. Other lambdas may be expression trees, which have no block. */
export function withShortLambdas(words: readonly string[]): string[] {
  const pairs = bracketPairs(words);
  const dropped = new Set<number>();
  for (const [at, word] of words.entries()) {
    const start = word === '=>' ? (words[at - 1] === ')' ? (pairs.get(at - 1) ?? 0) : at - 1) : -1;
    const isDelegate = start >= 0 && (start === at - 2 || words[start - 1] === 'async');
    if (isDelegate) for (const index of blockAround(words, pairs, at)) dropped.add(index);
  }
  return words.filter((_, at) => !dropped.has(at));
}

/** The words that make a block of the one expression that a lambda returns. */
export function blockAround(words: readonly string[], pairs: Map<number, number>, arrow: number): number[] {
  const close = pairs.get(arrow + 1) ?? 0;
  const single =
    words[arrow + 1] === '{' && words[arrow + 2] === 'return' && statementEnd(words, pairs, arrow + 2) === close;
  return single ? [arrow + 1, arrow + 2, close - 1, close] : [];
}

export function withoutEmptyStatements(words: readonly string[]): string[] {
  const pairs = bracketPairs(words);
  const open: number[] = [];
  const closesBlock = (at: number): boolean => {
    const start = pairs.get(at) ?? 0;
    return words[start - 1] === 'else' || (words[start - 1] === ')' && closesCondition(words, pairs, start - 1));
  };
  return words.filter((word, at) => {
    if (pairs.has(at)) {
      if (at < (pairs.get(at) ?? 0)) open.push(at);
      else open.pop();
    }
    if (word !== ';' || words[open.at(-1) ?? -1] !== '{') return true;
    return !(words[at - 1] === ';' || words[at - 1] === '{' || (words[at - 1] === '}' && closesBlock(at - 1)));
  });
}

/** Whether a `)` ends the head of an `if`, a loop or the like. */
export function closesCondition(words: readonly string[], pairs: ReadonlyMap<number, number>, close: number): boolean {
  return TAKES_STATEMENT.test(words[(pairs.get(close) ?? 0) - 1] ?? '');
}
