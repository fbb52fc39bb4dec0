import { closingBracket, codeTokens, print } from './code.js';
import type { Token } from './lexer.js';

const REGISTRATION = /^(?:Try)?Add(?:(?:Keyed)?(?:Singleton|Scoped|Transient)|HostedService|HttpClient|DbContext)$/;

/** A file's code without its comments, the calls that register services, and the variables that only those calls use. */
export function withoutRegistrations(source: string): string {
  const tokens = codeTokens(source);
  const kept: Token[] = [];
  let skipsTo = -1;
  for (const [at, token] of tokens.entries()) {
    if (at <= skipsTo) continue;
    const registers = REGISTRATION.test(token.text) && /^[<(]$/.test(tokens[at + 1]?.text ?? '');
    if (registers) skipsTo = closingBracket(tokens, at);
    else kept.push(token);
  }
  const statements = print(kept).split(';');
  const isUnusedVariable = (statement: string): boolean => {
    const name = /^ ?[\w.]+\?? (\w+) = [^{}]*$/.exec(statement)?.[1];
    return name !== undefined && !statement.includes('.Map') && kept.filter(({ text }) => text === name).length === 1;
  };
  return statements.filter((statement) => !isUnusedVariable(statement)).join(';');
}
