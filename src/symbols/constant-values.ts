import { unqualified } from '../csharp/code.js';
import { INTEGERS, wrapped, type Constant } from '../csharp/literals.js';
import type { SyntaxNode } from '../csharp/tree/nodes.js';
import { dottedName, typeText } from '../csharp/tree/walk.js';

/** What the names in an expression mean. */
export interface ConstantNames {
  valueOf(name: SyntaxNode): Constant | undefined;
  /** The full name of an enum. */
  enumNamed(name: string): string | undefined;
}

export const NO_NAMES: ConstantNames = { valueOf: () => undefined, enumNamed: () => undefined };

const WIDEST_FIRST = ['decimal', 'double', 'float', 'ulong', 'long', 'uint', 'int'];

/** The value of a constant expression; undefined for any other. */
export function constantValue(node: SyntaxNode, names: ConstantNames): Constant | undefined {
  const valueOf = (inner: SyntaxNode): Constant | undefined => constantValue(inner, names);
  switch (node.kind) {
    case 'literal':
      return node.constant;
    case 'name':
      return limitOf(dottedName(node) ?? '') ?? names.valueOf(node);
    case 'call': {
      const named = node.name === 'nameof' && !node.target ? node.arguments[0]?.value : undefined;
      return named?.kind === 'name' ? { type: 'string', value: named.name.replace('@', '') } : undefined;
    }
    case 'cast': {
      const written = typeText(node.type);
      const type = node.operator === '()' ? (numberKeyword(written) ?? names.enumNamed(written)) : undefined;
      const value = type && valueOf(node.operand);
      return type && value ? converted(value, type) : undefined;
    }
    case 'unary': {
      const operand = valueOf(node.operand);
      return operand && applyOperator(node.operator, operand);
    }
    case 'binary': {
      const left = valueOf(node.left);
      const right = left && valueOf(node.right);
      return left && right && applyOperator(node.operator, left, right);
    }
    case 'interpolation': {
      const parts = node.items.map(valueOf);
      const isText = parts.every((part) => part?.type === 'string');
      return isText ? { type: 'string', value: parts.map((part) => String(part?.value)).join('') } : undefined;
    }
    default:
      return undefined;
  }
}

export function numberKeyword(type: string): string | undefined {
  const keyword = unqualified(type);
  return INTEGERS.has(keyword) || WIDEST_FIRST.includes(keyword) ? keyword : undefined;
}

/** The type that arithmetic on these types gives. Undefined unless all are numbers. */
export function promoted(operator: string, operands: readonly string[]): string | undefined {
  if (!operands.every((type) => numberKeyword(type))) return undefined;
  const types = /^(?:<<|>>)/.test(operator) ? operands.slice(0, 1) : operands;
  return WIDEST_FIRST.find((each) => types.includes(each)) ?? 'int';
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

/** An operator on one constant or two. */
export function applyOperator(operator: string, left: Constant, right?: Constant): Constant | undefined {
  if (!right) return unary(operator, left);
  if (left.type === 'string' && right.type === 'string')
    return operator === '+' ? { type: 'string', value: `${String(left.value)}${String(right.value)}` } : undefined;
  const [one, other] = [left.value, right.value];
  const type = promoted(operator, [left.type, right.type]) ?? (numberKeyword(left.type) ? right.type : left.type);
  if (typeof one === 'bigint' && typeof other === 'bigint') {
    const value = integerResult(operator, one, other, type);
    return value === undefined ? undefined : { type, value: wrapped(value, type) };
  }
  if (![one, other].every((each) => typeof each === 'number' || typeof each === 'bigint')) return undefined;
  const [a, b] = [Number(one), Number(other)];
  const value = { '+': a + b, '-': a - b, '*': a * b, '/': a / b }[operator];
  return value === undefined ? undefined : converted({ type: 'double', value }, type);
}

function limitOf(name: string): Constant | undefined {
  const [, written = '', limit] = /^(.*)\.(Min|Max)Value$/.exec(name) ?? [];
  const type = unqualified(written);
  const bits = INTEGERS.get(type);
  if (bits === undefined) return undefined;
  const least = bits < 0 ? -(1n << BigInt(-bits - 1)) : 0n;
  return { type, value: limit === 'Min' ? least : wrapped(least - 1n, type) };
}

function unary(operator: string, operand: Constant): Constant | undefined {
  const { type, value } = operand;
  if (typeof value === 'boolean') return operator === '!' ? { type, value: !value } : undefined;
  if (operator === '~') return applyOperator('^', operand, { type, value: -1n });
  if (operator === '+') return applyOperator('*', operand, { type: 'int', value: 1n });
  if (operator !== '-') return undefined;
  if (type === 'decimal') return { type, value: `-${String(value)}`.replace('--', '') };
  return applyOperator('*', operand, { type: type === 'uint' || type === 'ulong' ? 'long' : 'int', value: -1n });
}

function integerResult(operator: string, a: bigint, b: bigint, type: string): bigint | undefined {
  const shift = b & (type.endsWith('long') ? 63n : 31n);
  if (operator === '/' || operator === '%') return b === 0n ? undefined : operator === '/' ? a / b : a % b;
  const results = { '+': a + b, '-': a - b, '*': a * b, '|': a | b, '&': a & b, '^': a ^ b };
  return { ...results, '<<': a << shift, '>>': a >> shift }[operator];
}
