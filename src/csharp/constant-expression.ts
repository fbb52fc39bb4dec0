import { unqualified } from './code.js';
import { INTEGERS, literalValue, textOfString, wrapped, type Constant } from './literals.js';
import { isName } from './words.js';

/** What the names in an expression mean. */
export interface ConstantNames {
  valueOf(name: string): Constant | undefined;
  /** The full name of an enum. */
  enumNamed(name: string): string | undefined;
}

const LEVELS = [['|'], ['^'], ['&'], ['<<', '>'], ['+', '-'], ['*', '/', '%']];
const MAX_WORDS = 500;
const NUMERIC = ['double', 'float', 'ulong', 'long', 'uint', 'int'];

/** The value of a constant expression; undefined for any other. */
export function evaluate(words: readonly string[], names: ConstantNames): Constant | undefined {
  let at = 0;
  const binary = (level: number): Constant | undefined => {
    const operators = LEVELS[level];
    if (!operators) return unary();
    let left = binary(level + 1);
    for (let operator; left && operators.includes((operator = words[at] ?? ''));) {
      if (operator === '>' && words[++at] !== '>') return undefined;
      at++;
      const right = binary(level + 1);
      left = right && combined(operator, left, right);
    }
    return left;
  };
  const unary = (): Constant | undefined => {
    const word = words[at++] ?? '';
    if (/^[-+~!]$/.test(word)) return negated(word, unary());
    if (word.startsWith('$@"')) return interpolated(word);
    if (word !== '(') return literalValue(word) ?? (isName(word) ? (limitOf(word) ?? names.valueOf(word)) : undefined);
    const type = words[at + 1] === ')' ? (names.enumNamed(words[at] ?? '') ?? keywordOf(words[at] ?? '')) : undefined;
    if (type) at += 2;
    const value = type ? unary() : binary(0);
    return type ? value && converted(value, type) : words[at++] === ')' ? value : undefined;
  };
  const interpolated = (first: string): Constant | undefined => {
    let text = '';
    for (let piece = textOfString(first.slice(1)); ; piece = piece.slice(1)) {
      const opens = (/\{*$/.exec(piece)?.[0].length ?? 0) % 2 === 1;
      text += (opens ? piece.slice(0, -1) : piece).replace(/([{}])\1/g, '$1');
      if (!opens) return { type: 'string', value: text };
      const hole = binary(0);
      piece = textOfString(words[at++]?.slice(1) ?? '""');
      if (hole?.type !== 'string' || !piece.startsWith('}')) return undefined;
      text += String(hole.value);
    }
  };
  const value = words.length <= MAX_WORDS ? binary(0) : undefined;
  return at === words.length ? value : undefined;
}

function keywordOf(type: string): string | undefined {
  const keyword = unqualified(type);
  return INTEGERS.has(keyword) || /^(?:double|float|decimal)$/.test(keyword) ? keyword : undefined;
}

function limitOf(name: string): Constant | undefined {
  const [, written = '', limit] = /^(.*)\.(Min|Max)Value$/.exec(name) ?? [];
  const type = unqualified(written);
  const bits = INTEGERS.get(type);
  if (bits === undefined) return undefined;
  const least = bits < 0 ? -(1n << BigInt(-bits - 1)) : 0n;
  return { type, value: limit === 'Min' ? least : wrapped(least - 1n, type) };
}

/** The value as a numeric type or an enum holds it. */
export function converted(constant: Constant, type: string): Constant | undefined {
  const { value } = constant;
  if (constant.type === type) return constant;
  if (typeof value !== 'bigint' && typeof value !== 'number') return undefined;
  if (type === 'double') return { type, value: Number(value) };
  if (type === 'float') return { type, value: Math.fround(Number(value)) };
  if (typeof value === 'number') return undefined;
  return { type, value: type === 'decimal' ? String(value) : wrapped(value, type) };
}

function negated(operator: string, operand: Constant | undefined): Constant | undefined {
  if (!operand) return undefined;
  const { type, value } = operand;
  if (typeof value === 'boolean') return operator === '!' ? { type, value: !value } : undefined;
  if (operator === '~') return combined('^', operand, { type, value: -1n });
  if (operator !== '-') return operator === '+' ? combined('*', operand, { type: 'int', value: 1n }) : undefined;
  if (type === 'decimal') return { type, value: `-${String(value)}`.replace('--', '') };
  return combined('*', operand, { type: type === 'uint' || type === 'ulong' ? 'long' : 'int', value: -1n });
}

function combined(operator: string, left: Constant, right: Constant): Constant | undefined {
  if (left.type === 'string' && right.type === 'string')
    return operator === '+' ? { type: 'string', value: `${String(left.value)}${String(right.value)}` } : undefined;
  const types = operator === '<<' || operator === '>' ? [left.type] : [left.type, right.type];
  const type = types.find((each) => !keywordOf(each)) ?? NUMERIC.find((each) => types.includes(each)) ?? 'int';
  const [one, other] = [left.value, right.value];
  if (typeof one === 'bigint' && typeof other === 'bigint') {
    const value = integerResult(operator, one, other, type);
    return value === undefined ? undefined : { type, value: wrapped(value, type) };
  }
  if (![one, other].every((each) => typeof each === 'number' || typeof each === 'bigint')) return undefined;
  const [a, b] = [Number(one), Number(other)];
  const value = { '+': a + b, '-': a - b, '*': a * b, '/': a / b }[operator];
  return value === undefined ? undefined : converted({ type: 'double', value }, type);
}

function integerResult(operator: string, a: bigint, b: bigint, type: string): bigint | undefined {
  const shift = b & (type.endsWith('long') ? 63n : 31n);
  if (operator === '/' || operator === '%') return b === 0n ? undefined : operator === '/' ? a / b : a % b;
  const results = { '+': a + b, '-': a - b, '*': a * b, '|': a | b, '&': a & b, '^': a ^ b };
  return { ...results, '<<': a << shift, '>': a >> shift }[operator];
}
