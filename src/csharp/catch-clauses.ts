import { closingBracket, codeTokens, print } from './code.js';
import type { Token } from './lexer.js';

interface Clause {
  readonly code: string;
  /** Where the code that it guards starts and ends, among the tokens that run when nothing is caught. */
  readonly guards: string;
}

/** A body's `catch` clauses, and the code that runs when nothing is caught. */
function split(body: string): { readonly clauses: Clause[]; readonly rest: string } {
  const tokens = codeTokens(body);
  const clauses: Clause[] = [];
  const rest: Token[] = [];
  const tryStarts = new Map<number, number>();
  let guards = '';
  for (let at = 0, token; (token = tokens[at]); at++) {
    if (token.text === 'try') {
      tryStarts.set(closingBracket(tokens, ++at), rest.length);
    } else if (tryStarts.has(at)) {
      guards = `${tryStarts.get(at)} ${rest.length}`;
    } else if (token.text === 'catch') {
      const start = at;
      while (at < tokens.length && tokens[at]?.text !== '{')
        at = tokens[at]?.text === '(' ? closingBracket(tokens, at) + 1 : at + 1;
      at = closingBracket(tokens, at);
      clauses.push({ code: print(tokens.slice(start, at + 1)), guards });
    } else {
      rest.push(token);
    }
  }
  return { clauses, rest: print(rest) };
}

/**
 * True when `after` is `before` with `catch` clauses added, in a new `try` or an old one. Clauses that `released`
 * lacks may change too.
 */
export function onlyGainsCatchClauses(before: string, after: string, released = before): boolean {
  const [old, current] = [split(before), split(after)];
  const frozen = new Set(split(released).clauses.map(({ code }) => code));
  const kept = old.clauses.filter(({ code }) => frozen.has(code));
  // A released clause that has been edited since is no longer recognised, but it must not pass for a new one.
  const required = kept.length < frozen.size ? old.clauses : kept;
  let matched = 0;
  for (const { code, guards } of current.clauses)
    if (code === required[matched]?.code && guards === required[matched]?.guards) matched++;
  return old.rest === current.rest && matched === required.length;
}

/** True when two bodies differ only in last `catch` clauses that do nothing but rethrow. */
export function sameButForRethrows(before: string, after: string): boolean {
  const effect = (body: string): string => {
    const { clauses, rest } = split(body);
    const acting = clauses.filter(
      ({ code, guards }, at) => !/^catch(?:\([^()]*\))?\{throw;\}$/.test(code) || clauses[at + 1]?.guards === guards,
    );
    return JSON.stringify([rest, acting]);
  };
  return effect(before) === effect(after);
}
