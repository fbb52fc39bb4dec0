import { RESERVED } from './keywords.js';
import { lex } from './lexer.js';

export interface Spelling {
  /** Gets and gives a name without its `@`. '' removes a part of a dotted name, with its dot. */
  name(name: string, start: number): string;
  /** A string literal, a piece of an interpolated one, or a comment, as it is written. */
  text(text: string): string;
}

/** Code with other names, and the same layout. */
export function respell(code: string, spelling: Spelling): string {
  const tokens = lex(code);
  const pieces: string[] = [];
  let done = 0;
  for (const [at, { kind, start, end }] of tokens.entries()) {
    const written = code.slice(start, end);
    const isName = kind === 'word' && !RESERVED.has(written);
    if (!isName && kind !== 'string' && kind !== 'comment') continue;
    const bare = isName ? written.replace(/^@/, '') : written;
    const text = isName ? spelling.name(bare, start) : spelling.text(written);
    const dot = tokens[at - 1]?.text === '.' ? tokens[at - 1] : undefined;
    if (text === bare || (!text && !dot)) continue;
    pieces.push(code.slice(done, text ? start : dot?.start), RESERVED.has(text) ? `@${text}` : text);
    done = end;
  }
  return pieces.join('') + code.slice(done);
}

/** The names and the strings of some code, in order. */
export function spellingsIn(code: string): string[] {
  return lex(code).flatMap(({ kind, start, end }) => {
    const written = code.slice(start, end);
    return kind === 'string' ? written : kind === 'word' && !RESERVED.has(written) ? written.replace(/^@/, '') : [];
  });
}
