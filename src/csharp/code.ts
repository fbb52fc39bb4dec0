import { lex, type Token } from './lexer.js';

/** Alias name to the code that it stands for. */
export type Aliases = ReadonlyMap<string, string>;

const KEYWORDS = new Map(
  'String:string Boolean:bool Byte:byte SByte:sbyte Char:char Decimal:decimal Double:double Single:float Int16:short Int32:int Int64:long UInt16:ushort UInt32:uint UInt64:ulong Object:object'
    .split(' ')
    .flatMap((pair) => {
      const [name = '', keyword = ''] = pair.split(':');
      return [name, `System.${name}`].map((spelling): [string, string] => [spelling, keyword]);
    }),
);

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
  if (left.kind !== 'symbol') return right.kind !== 'symbol' || OPERATOR.test(right.text);
  if (left.text === ',' || OPERATOR.test(left.text)) return true;
  if (right.kind !== 'symbol') return '>?])'.includes(left.text) || (left.text === '.' && right.kind === 'number');
  return OPERATOR.test(right.text) || (left.text.at(-1) === right.text[0] && '?:.<'.includes(right.text[0] ?? ''));
}

/** True when two files differ only in comments, white space and line ends. Needs no grammar. */
export function sameTokens(left: string, right: string): boolean {
  const before = codeTokens(left);
  const after = codeTokens(right);
  return before.length === after.length && before.every((token, index) => token.text === after[index]?.text);
}

/** Replaces aliases by what they stand for. */
export function expandAliases(tokens: readonly Token[], aliases: Aliases): Token[] {
  if (aliases.size === 0) return [...tokens];
  return tokens.flatMap((token, index) => {
    const target = token.kind === 'word' && tokens[index - 1]?.text !== '.' && aliases.get(token.text);
    return target ? lex(target) : [token];
  });
}

/** Code as words, with each dotted name as one word and one spelling for built-in and nullable types. */
function words(code: string, aliases: Aliases): string[] {
  const result: string[] = [];
  let inName = false;
  const tokens = expandAliases(lex(code), aliases);
  for (const [index, { kind, text }] of tokens.entries()) {
    if (text === '::' || (text === 'global' && tokens[index + 1]?.text === '::')) continue;
    const continues: boolean = inName && (text === '.' || (result.at(-1)?.endsWith('.') ?? false));
    const word =
      kind === 'word' ? text.replace(/^@/, '') : kind === 'number' ? text.replaceAll('_', '').toLowerCase() : text;
    result.push(continues ? `${result.pop()}${word}` : word);
    inName = continues || kind === 'word';
  }
  for (let at = result.length - 1; at >= 0; at--) {
    const word = result[at] ?? '';
    result[at] = KEYWORDS.get(word) ?? word;
    if (word === 'nameof' && result[at + 3] === ')') result.splice(at, 4, `"${result[at + 2]?.split('.').at(-1)}"`);
    if (!/^(?:System\.)?Nullable$/.test(word) || result[at + 1] !== '<') continue;
    let end = at + 1;
    for (let depth = 0; end < result.length; end++) {
      depth += result[end] === '<' ? 1 : result[end] === '>' ? -1 : 0;
      if (depth === 0) break;
    }
    result.splice(at, end + 1 - at, ...result.slice(at + 2, end), '?');
  }
  return result;
}

const NO_ALIASES: Aliases = new Map();

/** True when two types or expressions differ at most in aliases and in how fully their names are qualified. */
export function sameMeaning(left: string, right: string, leftAliases = NO_ALIASES, rightAliases = NO_ALIASES): boolean {
  if (left === right && leftAliases.size + rightAliases.size === 0) return true;
  const before = words(left, leftAliases);
  const after = words(right, rightAliases);
  return (
    before.length === after.length &&
    before.every((word, index) => {
      const other = after[index] ?? '';
      return (
        word === other || (isName(word) && isName(other) && (word.endsWith(`.${other}`) || other.endsWith(`.${word}`)))
      );
    })
  );
}

function isName(word: string): boolean {
  return /^[\p{L}_][\p{L}\p{N}_.]*$/u.test(word);
}

/** A type without its namespaces: `List<Student>` for `Generic.List<Models.Student>`. */
export function unqualified(type: string): string {
  if (/^\w+$/.test(type)) return KEYWORDS.get(type) ?? type;
  return words(type, NO_ALIASES)
    .map((word) => word.slice(word.lastIndexOf('.') + 1))
    .join('');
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

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', 0: '\0' };

/** The value of code that is one string literal without holes. */
export function stringValue(code: string): string | undefined {
  const [token, ...rest] = lex(code);
  if (token?.kind !== 'string' || rest.length > 0 || token.text.startsWith("'")) return undefined;
  const quote = token.text.indexOf('"');
  const prefix = token.text.slice(0, quote);
  const literal = token.text.slice(quote);
  const fence = prefix.includes('@') ? undefined : /^"{3,}/.exec(literal)?.[0];
  if (fence) return literal.slice(fence.length, -fence.length).replace(/^\n|\n$/g, '');
  const inner = prefix.includes('$') ? literal.slice(1, -1).replace(/([{}])\1/g, '$1') : literal.slice(1, -1);
  if (prefix.includes('@')) return inner.replaceAll('""', '"');
  return inner.replace(/\\(?:u([\da-fA-F]{4})|(.))/g, (_, hex: string | undefined, character: string) =>
    hex ? String.fromCharCode(parseInt(hex, 16)) : (ESCAPES[character] ?? character),
  );
}
