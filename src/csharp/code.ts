import { lex, type Token } from './lexer.js';
import { SYSTEM_NAMES, textOfString } from './literals.js';

/** The tokens that the compiler acts on: no comments, regions, pragmas or trailing commas. */
export function significant(tokens: readonly Token[]): Token[] {
  const kept: Token[] = [];
  for (const token of tokens) {
    if (token.kind === 'comment') continue;
    if (token.kind === 'directive') {
      if (!/^#\s*(?::|(?:if|elif|else|endif|define|undef|nullable)\b)/.test(token.text)) continue;
      kept.push({ ...token, text: token.text.replace(/\/\/.*/, '').replace(/\s+/g, '') });
      continue;
    }
    if ((token.text === '}' || token.text === ']') && endsWithSpareComma(kept)) kept.pop();
    kept.push(token);
  }
  return kept;
}

/** The commas of `int[,]` are not spare. */
function endsWithSpareComma(tokens: readonly Token[]): boolean {
  return tokens.at(-1)?.text === ',' && !/^[[,]$/.test(tokens.at(-2)?.text ?? '');
}

export function codeTokens(source: string): Token[] {
  return significant(lex(source));
}

/** Code without its comments, in the one layout that `print` gives. */
export function canonical(source: string): string {
  return print(codeTokens(source));
}

/** The text of each comment. */
export function commentsIn(source: string): string[] {
  return lex(source).flatMap(({ kind, text }) => (kind === 'comment' ? [text] : []));
}

/** Prints tokens in one canonical, readable way: equal code gives equal text, and lexing it gives the tokens back. */
export function print(tokens: readonly Pick<Token, 'kind' | 'text'>[]): string {
  if (tokens.length < 2) return tokens[0]?.text ?? '';
  // Joined once: text built up piece by piece keeps every piece in memory.
  const pieces: string[] = [];
  let previous: Pick<Token, 'kind' | 'text'> | undefined;
  for (const token of tokens) {
    if (previous?.kind === 'directive') pieces.push('\n');
    else if (previous && needsSpace(previous, token)) pieces.push(' ');
    pieces.push(token.text);
    previous = token;
  }
  return pieces.join('');
}

const OPERATOR = /^[-+*/%&|^!=]/;

function needsSpace(left: Pick<Token, 'kind' | 'text'>, right: Pick<Token, 'kind' | 'text'>): boolean {
  // The lexer leaves `>=`, `??=`, `<<=` and `"text"u8` in pieces.
  if (right.text === '=' ? /^(?:>|\?\?|<<)$/.test(left.text) : right.text === 'u8' && left.kind === 'string')
    return false;
  if (left.kind !== 'symbol') return right.kind !== 'symbol' || OPERATOR.test(right.text);
  if (left.text === ',' || OPERATOR.test(left.text)) return true;
  if (right.kind !== 'symbol') return '>?])'.includes(left.text) || (left.text === '.' && right.kind === 'number');
  return OPERATOR.test(right.text) || (left.text.at(-1) === right.text[0] && '?:.<'.includes(right.text[0] ?? ''));
}

/** True when two files differ only in comments, white space and line ends. Needs no grammar. */
export function sameTokens(left: string, right: string): boolean {
  const spelled = (source: string): string =>
    codeTokens(source)
      .map(({ text }) => text)
      .join('\0');
  return spelled(left) === spelled(right);
}

const KEYWORD_OF = new Map([...SYSTEM_NAMES].map(([keyword, name]) => [name, keyword]));

/** A type without its namespaces: `List<Student>` for `Generic.List<Models.Student>`. Two types may share it. */
export function unqualified(type: string): string {
  return type.replace(/[\w\u0080-\uffff]+(\.|::)?|[\s@]/g, (name, dot?: string) =>
    (dot ?? /[\s@]/.test(name)) ? '' : (KEYWORD_OF.get(name) ?? name),
  );
}

/** The index of the bracket that closes the one at `open`, or the last index if none does. */
export function closingBracket(tokens: readonly Token[], open: number): number {
  let depth = 0;
  for (let at = open; at < tokens.length; at++) {
    const token = tokens[at];
    if (token?.kind !== 'symbol') continue;
    const { text } = token;
    if (text === '(' || text === '[' || text === '{') depth++;
    else if ((text === ')' || text === ']' || text === '}') && --depth === 0) return at;
  }
  return tokens.length - 1;
}

/** The value of code that is one string literal without holes. */
export function stringValue(code: string): string | undefined {
  const [token, ...rest] = lex(code);
  return token?.kind !== 'string' || rest.length > 0 || token.text.startsWith("'")
    ? undefined
    : textOfString(token.text);
}

/** Where the last token before the body of a type ends. */
export function headerLength(declaration: string): number {
  const tokens = lex(declaration);
  let at = 0;
  while (at < tokens.length && !/^[{;]$/.test(tokens[at]?.text ?? ''))
    at = (tokens[at]?.text === '(' ? closingBracket(tokens, at) : at) + 1;
  return tokens[at - 1]?.end ?? 0;
}

/**
 * The methods that code calls, and its words for branching, in order. No spelling of the same code has others.
 */
export function calledWords(code: string): string {
  const tokens = lex(code);
  const isCalled = (at: number): boolean => {
    let first = at;
    while (/^(?:\.|::)$/.test(tokens[first - 1]?.text ?? '')) first -= 2;
    return tokens[at + 1]?.text === '(' && tokens[first - 1]?.text !== 'new';
  };
  return tokens
    .filter(
      ({ kind, text }, at) =>
        kind === 'word' && (/^(?:await|if|catch|foreach)$/.test(text) || (/^[A-Z]\w*$/.test(text) && isCalled(at))),
    )
    .map(({ text }) => text)
    .join();
}
