import { MAX_NESTING, MAX_TOKENS, PastLimit } from '../base/limits.js';
import { BranchEnds } from './branch-ends.js';

/**
 * A `string` is a whole literal, or one literal piece of an interpolated string, whose holes are ordinary tokens.
 * `text` equals the source, except that line ends, a raw string's indentation and escapes in names are normalised.
 */
export interface Token {
  readonly kind: 'word' | 'number' | 'string' | 'symbol' | 'directive' | 'comment';
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

const SPACE = /[\s\x85\cZ]+/y;
const REST_OF_LINE = /[^\r\n\x85\u2028\u2029]*/y;
const COMMENT = /\/\/[^\r\n\x85\u2028\u2029]*|\/\*[^]*?(?:\*\/|$)/y;
const STRING_START = /(?:\${1,64}@?|@\$?)?"/y;
const CHARACTER = /'(?:\\[^\r\n]\w{0,8}|[^'\\\r\n])'/uy;
const BLANKS = /[ \t\r\n]+/y;
const ASCII_WORD = /\w+(?![\w\\\x80-\uffff])/y;
const WORD = /@?(?!\d)(?:[^\0-/:-@[-^`{-\x7f\x85\s]|\\u[\da-fA-F]{4}|\\U000[\da-fA-F]{5}){1,1024}/y;
const NUMBER = /0[xXbB]\w*|(?:\d[\d_]*(?:\.\d[\d_]*)?|\.\d[\d_]*)(?:[eE][-+]\d)?\w*/y;
// `>` never joins its neighbour, so that `List<List<int> >` and `List<List<int>>` are the same tokens.
const OPERATOR = /=>|\+\+|--|&&|\|\||\?\?|::|\.\.|->|<<|[-+*/%&|^!=<]=|[^]/y;

/** Splits C# into tokens, comments and directives included. Any text is accepted. */
export function lex(source: string): Token[] {
  const lexer = new Lexer(source);
  lexer.file();
  return lexer.tokens;
}

class Lexer {
  readonly tokens: Token[] = [];
  /** The source up to the end of the current `#if` branch. A build may skip the branch, so no token runs past it. */
  private text: string;
  private branches: BranchEnds | undefined;

  constructor(private readonly source: string) {
    this.text = source;
  }

  file(): void {
    for (let at = this.code(0, 0); at < this.source.length; at = this.code(at, 0)) this.text = this.source;
  }

  /** Adds tokens until the end of the text or, in a hole, until the `}` or `:` that ends its expression. */
  private code(from: number, holes: number): number {
    let depth = 0;
    let at = from;
    while (at < this.text.length) {
      const { text } = this;
      const code = text.charCodeAt(at);
      // Nearly all of a file is ASCII words, blanks and punctuation, so these come first.
      const lowerCase = code | 0x20;
      if (lowerCase >= 0x61 && lowerCase <= 0x7a) {
        ASCII_WORD.lastIndex = at;
        if (ASCII_WORD.test(text)) {
          const end = ASCII_WORD.lastIndex;
          at = this.add('word', text.slice(at, end), at, end);
          continue;
        }
      } else if (code === 0x20) {
        at++;
        continue;
      } else if (code === 0x0a || code === 0x0d || code === 0x09) {
        at = this.endOf(BLANKS, at);
        continue;
      }
      const character = text.charAt(at);
      switch (character) {
        case '(':
        case '[':
        case '{':
          if (++depth + holes > MAX_NESTING) throw nestedTooDeep();
          this.add('symbol', character, at, ++at);
          break;
        case ')':
        case ']':
        case '}':
          if (depth > 0) depth--;
          else if (holes > 0 && character === '}') return at;
          this.add('symbol', character, at, ++at);
          break;
        case ';':
        case ',':
          this.add('symbol', character, at, ++at);
          break;
        default:
          if (character === ':' && holes > 0 && depth === 0 && text[at + 1] !== ':') return at;
          at = this.token(character, at, holes);
      }
    }
    return at;
  }

  private token(first: string, at: number, holes: number): number {
    if (first === '.' && this.text.charCodeAt(at + 1) > 0x39) return this.add('symbol', first, at, at + 1);
    if (first === '#') return this.directive(at, holes);
    if ((first === '"' || first === '$' || first === '@') && this.endOf(STRING_START, at))
      return this.string(at, STRING_START.lastIndex - 1, holes);
    return (
      (first === '/' && this.take('comment', COMMENT, at)) ||
      (first === "'" && this.take('string', CHARACTER, at)) ||
      (first >= '.' && first <= '9' && this.take('number', NUMBER, at)) ||
      ((first < ' ' || first > '~') && this.endOf(SPACE, at)) ||
      (first >= '@' && this.word(at)) ||
      this.take('symbol', OPERATOR, at)
    );
  }

  private word(at: number): number {
    const end = this.endOf(WORD, at);
    const name = this.text
      .slice(at, end)
      .replace(/\\(?:u(.{4})|U(.{8}))/g, (escape) => String.fromCodePoint(parseInt(escape.slice(2), 16)));
    return end && this.add('word', name, at, end);
  }

  private directive(at: number, holes: number): number {
    const end = this.take('directive', REST_OF_LINE, at);
    if (holes === 0) this.text = this.source.slice(0, (this.branches ??= new BranchEnds(this.source)).after(at));
    return end;
  }

  private string(start: number, quote: number, holes: number): number {
    if (holes > MAX_NESTING) throw nestedTooDeep();
    const { text, tokens } = this;
    const verbatim = text.slice(start, quote).includes('@');
    const dollars = quote - start - (verbatim ? 1 : 0);
    const quotes = runLength(text, quote, '"');
    const raw = !verbatim && quotes >= 3;
    const pieces: number[] = [];
    let pieceStart = start;
    const endPiece = (end: number): void => {
      pieces.push(tokens.length);
      this.add('string', text.slice(pieceStart, end), pieceStart, end);
    };

    let at = quote + (raw ? quotes : 1);
    while (at < text.length) {
      const character = text[at];
      if (character === '"') {
        const run = raw || verbatim ? runLength(text, at, '"') : 1;
        at += run;
        if (raw ? run >= quotes : run % 2 === 1) break;
      } else if (character === '{' && dollars > 0) {
        const run = runLength(text, at, '{');
        at += run;
        if (raw ? run >= dollars : run % 2 === 1) {
          endPiece(at);
          pieceStart = at = this.code(at, holes + 1);
        }
      } else if (raw || verbatim) at++;
      else if (character === '\n' || character === '\r') break;
      else at += character === '\\' ? 2 : 1;
    }
    at = Math.min(at, text.length);
    endPiece(at);
    if (raw || verbatim) normaliseLines(tokens, pieces, raw);
    return at;
  }

  /** Where a match that starts at `at` ends; 0 without one. */
  private endOf(pattern: RegExp, at: number): number {
    pattern.lastIndex = at;
    return pattern.test(this.text) ? pattern.lastIndex : 0;
  }

  private take(kind: Token['kind'], pattern: RegExp, at: number): number {
    const end = this.endOf(pattern, at);
    return end && this.add(kind, this.text.slice(at, end), at, end);
  }

  private add(kind: Token['kind'], text: string, start: number, end: number): number {
    if (this.tokens.push({ kind, text, start, end }) > MAX_TOKENS)
      throw new PastLimit(`has more than ${MAX_TOKENS.toLocaleString('en')} tokens`);
    return end;
  }
}

function nestedTooDeep(): PastLimit {
  return new PastLimit(`nests brackets more than ${MAX_NESTING} deep`);
}

function normaliseLines(tokens: Token[], pieces: readonly number[], raw: boolean): void {
  const last = tokens.at(-1)?.text ?? '';
  const indentation = (raw && /^\n([ \t]*)"+$/.exec(last.slice(last.lastIndexOf('\n')))?.[1]) || '';
  for (const index of pieces) {
    const piece = tokens[index];
    if (piece)
      tokens[index] = { ...piece, text: piece.text.replaceAll('\r\n', '\n').replaceAll(`\n${indentation}`, '\n') };
  }
}

function runLength(source: string, from: number, character: string): number {
  let end = from;
  while (source[end] === character) end++;
  return end - from;
}
