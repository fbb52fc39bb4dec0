import { unique } from '../base/collections.js';

/** The `#if` symbols that one build of the code defines. */
export type Build = ReadonlySet<string>;

/** Up to this many symbols, every combination is tried. */
const MAX_SYMBOLS = 6;
const MAX_BUILDS = 2 ** MAX_SYMBOLS;

export const SYMBOL = /[^!=&|()\s]+/g;

export function symbolsIn(conditions: readonly string[]): string[] {
  const words = unique(conditions).flatMap((condition) => condition.match(SYMBOL) ?? []);
  return unique(words.filter((word) => word !== 'true' && word !== 'false')).sort();
}

/** Whether a build compiles the code under a condition. Every build compiles the code under ''. */
export function holds(condition: string, build: Build): boolean {
  if (!condition) return true;
  const outer: string[] = [];
  let current = '';
  for (const piece of condition.replace(SYMBOL, (word) => bit(word === 'true' || build.has(word))).split(/([()])/)) {
    if (piece === '(') outer.push(current);
    current = piece === '(' ? '' : piece === ')' ? (outer.pop() ?? '') + bit(valueOf(current)) : current + piece;
  }
  return valueOf(current);
}

function bit(value: boolean): string {
  return value ? '1' : '0';
}

function valueOf(flat: string): boolean {
  // Between `&&`s only `!`, `==` and `!=` remain. Each true operand, `!` and `==` inverts the result.
  const isTrue = (term: string): boolean => (term.match(/1|==|!(?!=)/g)?.length ?? 0) % 2 === 1;
  return flat.split('||').some((alternative) => alternative.split('&&').every(isTrue));
}

/** Every combination of the conditions' symbols; of many symbols, enough combinations to meet each condition once. */
export function buildsFor(conditions: readonly string[]): { builds: Build[]; complete: boolean } {
  const symbols = symbolsIn(conditions);
  if (symbols.length <= MAX_SYMBOLS) return { builds: combinations(symbols), complete: true };
  const builds: Build[] = [new Set(symbols), new Set()];
  for (const condition of unique(conditions).slice(0, 4 * MAX_BUILDS)) {
    if (builds.length === MAX_BUILDS || builds.some((build) => holds(condition, build))) continue;
    const own = symbolsIn([condition]);
    const tries = [
      ...combinations(own.slice(0, MAX_SYMBOLS)),
      ...own.slice(0, MAX_BUILDS).map((one) => new Set([one])),
    ];
    const found = tries.findLast((build) => holds(condition, build));
    if (found) builds.push(found);
  }
  return { builds, complete: false };
}

function combinations(symbols: readonly string[]): Build[] {
  return Array.from(
    { length: 2 ** symbols.length },
    (_, left) => new Set(symbols.filter((_, index) => (left >> index) % 2 === 0)),
  );
}

/** For each group of builds, a condition that tells it from the other groups, in as few symbols as will do. */
export function conditionsOf(groups: readonly (readonly Build[])[]): string[] {
  const spell = (build: Build, symbols: readonly string[]): string =>
    symbols.map((symbol) => (build.has(symbol) ? symbol : `!${symbol}`)).join('&&');
  const spellAll = (symbols: readonly string[]): string[][] =>
    groups.map((builds) => unique(builds.map((build) => spell(build, symbols))));
  const all = groups.flat();
  const pattern = (symbol: string): string => all.map((build) => bit(build.has(symbol))).join('');
  // Of the symbols that always go together, one is enough.
  let needed = [...new Map(unique(all.flatMap((build) => [...build])).map((each) => [pattern(each), each])).values()];
  for (const symbol of needed) {
    const fewer = needed.filter((other) => other !== symbol);
    const spellings = spellAll(fewer).flat();
    if (unique(spellings).length === spellings.length) needed = fewer;
  }
  return spellAll(needed.sort()).map((spellings) => spellings.join('||'));
}
