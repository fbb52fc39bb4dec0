/** A value that the compiler knows. `type` is a keyword, or an enum's full name. A `char` is held as its code. */
export interface Constant {
  readonly type: string;
  /** A `decimal` is held as text, since `1.0m` and `1.00m` are written out differently. */
  readonly value: bigint | number | string | boolean | null;
}

/** The width in bits of each integral type, negative for a signed one. */
export const INTEGERS: ReadonlyMap<string, number> = new Map(
  Object.entries({ sbyte: -8, byte: 8, short: -16, ushort: 16, char: 16, int: -32, uint: 32, long: -64, ulong: 64 }),
);

const ESCAPES: Readonly<Record<string, string>> = {
  0: '\0',
  a: '\x07',
  b: '\b',
  e: '\x1b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};

export function unescape(text: string): string {
  return text.replace(
    /\\(?:(u[\da-fA-F]{4}|U000[\da-fA-F]{5}|x[\da-fA-F]{1,4})|(.))/g,
    (_, hex?: string, other = '') =>
      hex ? String.fromCodePoint(parseInt(hex.slice(1), 16)) : (ESCAPES[String(other)] ?? String(other)),
  );
}

/** The value of a string token that is a whole literal. */
export function textOfString(token: string): string {
  const quote = token.indexOf('"');
  const prefix = token.slice(0, quote);
  const literal = token.slice(quote);
  const fence = prefix.includes('@') ? undefined : /^"{3,}/.exec(literal)?.[0];
  if (fence) return literal.slice(fence.length, -fence.length).replace(/^[ \t]*\n|\n$/g, '');
  const inner = prefix.includes('$') ? literal.slice(1, -1).replace(/([{}])\1/g, '$1') : literal.slice(1, -1);
  return prefix.includes('@') ? inner.replaceAll('""', '"') : unescape(inner);
}

/** The value of a number, a character, a string without holes, `true`, `false` or `null`. */
export function literalValue(text: string): Constant | undefined {
  if (text === 'true' || text === 'false') return { type: 'bool', value: text === 'true' };
  if (text === 'null') return { type: 'object', value: null };
  if (/^'.+'$/s.test(text)) return { type: 'char', value: BigInt(unescape(text.slice(1, -1)).charCodeAt(0)) };
  if (/^[$@]*"/.test(text)) return text.endsWith('"') ? { type: 'string', value: textOfString(text) } : undefined;
  return /^\.?\d/.test(text) && text.length < 100 ? numberValue(text.replaceAll('_', '').toLowerCase()) : undefined;
}

function numberValue(text: string): Constant | undefined {
  const [, digits, suffix = ''] = /^(0x[\da-f]+|0b[01]+|\d+)([ul]{0,2})$/.exec(text) ?? [];
  if (digits !== undefined) {
    const value = BigInt(digits);
    const type = ['int', 'uint', 'long', 'ulong'].find(
      (each) =>
        (!suffix.includes('u') || each.startsWith('u')) &&
        (!suffix.includes('l') || each.endsWith('long')) &&
        wrapped(value, each) === value,
    );
    return type ? { type, value } : undefined;
  }
  const [, real, kind] = /^(\d*\.?\d+(?:e[-+]?\d+)?)([fdm]?)$/.exec(text) ?? [];
  if (real === undefined) return undefined;
  if (kind === 'm') return { type: 'decimal', value: real.replace(/^0*(?=\d)/, '').replace(/^\./, '0.') };
  return kind === 'f' ? { type: 'float', value: Math.fround(Number(real)) } : { type: 'double', value: Number(real) };
}

/** What is left of an integer in an integral type. */
export function wrapped(value: bigint, type: string): bigint {
  const bits = INTEGERS.get(type) ?? -64;
  return bits < 0 ? BigInt.asIntN(-bits, value) : BigInt.asUintN(bits, value);
}

/** One spelling for each value: a literal, where C# has one. */
export function spell({ type, value }: Constant): string {
  if (typeof value === 'string') return type === 'string' ? quoted(value) : `${value}m`;
  if (typeof value === 'number') return `${Object.is(value, -0) ? '-0' : value}${type.charAt(0)}`;
  if (typeof value !== 'bigint') return String(value);
  if (type === 'char') return `'\\x${value.toString(16)}'`;
  const suffix = { int: '', uint: 'u', long: 'l', ulong: 'ul' }[type];
  return suffix === undefined ? `(${type})${value}` : `${value}${suffix}`;
}

export function quoted(text: string): string {
  return `@"${text.replaceAll('"', '""')}"`;
}

const KEYWORDS =
  'bool:Boolean byte:Byte sbyte:SByte char:Char decimal:Decimal double:Double float:Single short:Int16 int:Int32 ' +
  'long:Int64 ushort:UInt16 uint:UInt32 ulong:UInt64 nint:IntPtr nuint:UIntPtr object:Object string:String';

/** The keyword of each built-in type, with the name that it has in `System`. */
export const SYSTEM_NAMES = new Map(KEYWORDS.split(' ').map((pair) => pair.split(':') as [string, string]));

const ZERO =
  /^(?:false|0(?:\.0+[dfDF]?|[a-zA-Z]{1,2})?|'\\0'|(?:System\.)?(?:Guid\.Empty|TimeSpan\.Zero|DateTime(?:Offset)?\.MinValue))$/;

/** Whether a value is what a variable of its type starts with. */
export function isZero(value: string, type: string): boolean {
  const plain = value.replace(/ !$/, '');
  if (plain === 'null' || plain === 'default' || plain === `default(${type})`) return true;
  const boxes = /\?$|^(?:object|dynamic|(?:System\.)?(?:Object|Nullable<.*))$/.test(type);
  return !boxes && (ZERO.test(plain) || /^default\(.*\)$/.test(plain));
}
