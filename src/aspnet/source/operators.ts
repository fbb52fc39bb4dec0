import type { Constant } from '../../csharp/literals.js';
import { applyOperator } from '../../symbols/constant-values.js';
import { integerOf, is, textOf, type Value } from './values.js';

// It stops a string that doubles at each step.
const MAX_TEXT = 8192;

export function valueOfConstant(constant: Constant): Value {
  const { type, value } = constant;
  if (type === 'char') return String.fromCharCode(Number(value));
  return typeof value === 'bigint' || typeof value === 'number' || type === 'decimal'
    ? { kind: 'number', constant }
    : value;
}

/** Undefined when only the running program knows. */
function isNull(value: Value): boolean | undefined {
  if (value === undefined || is(value, 'result') || (is(value, 'symbol') && !value.reflected)) return undefined;
  return value === null;
}

export function equal(left: Value, right: Value): boolean | undefined {
  if (left === null || right === null) return isNull(left ?? right);
  if (is(left, 'number') && is(right, 'number')) return Number(left.constant.value) === Number(right.constant.value);
  return typeof left === typeof right && /string|boolean/.test(typeof left) ? left === right : undefined;
}

function not(value: Value): boolean | undefined {
  return typeof value === 'boolean' ? !value : undefined;
}

/** The result of an operator, where its operands decide it. */
export function operate(operator: string, operands: readonly Value[]): Value {
  const [left, right] = operands;
  const [first, second] = operands.map((operand) => (is(operand, 'number') ? operand.constant : undefined));
  const computed = first && (second ?? operands.length === 1) ? applyOperator(operator, first, second) : undefined;
  if (computed) return valueOfConstant(computed);
  switch (operator) {
    case 'await':
    case '()':
      return left;
    case '+':
      return concatenate(operands);
    case '!':
      return not(left);
    case '==':
      return equal(left, right);
    case '!=':
      return not(equal(left, right));
    case '&&':
    case '||': {
      const decisive = operator === '||';
      if (operands.includes(decisive)) return decisive;
      return operands.every((each) => each === !decisive) ? !decisive : undefined;
    }
    case '??':
      return left === null ? right : isNull(left) === false ? left : undefined;
    default:
      return undefined;
  }
}

/** `+` on strings, and an interpolated string. */
export function concatenate(parts: readonly Value[]): Value {
  if (!parts.some((part) => typeof part === 'string')) return undefined;
  const texts = parts.map((part) => integerOf(part)?.toString() ?? part);
  const unknown = texts.findLastIndex((text) => typeof text !== 'string');
  const last = texts[unknown];
  const text = limited([is(last, 'ending') ? last.text : '', ...texts.slice(unknown + 1).map(textOf)].join(''));
  return unknown < 0 ? text : text ? { kind: 'ending', text } : undefined;
}

function limited(text: string): string | undefined {
  return text.length > MAX_TEXT ? undefined : text;
}

function trim(text: string, characters: string, ends: string): string {
  let [from, to] = [0, text.length];
  while (ends !== 'End' && from < to && characters.includes(text.charAt(from))) from++;
  while (ends !== 'Start' && from < to && characters.includes(text.charAt(to - 1))) to--;
  return text.slice(from, to);
}

/** A method called on a string. */
export function stringMethod(text: string, name: string, values: readonly Value[]): Value {
  // A culture changes nothing in a route.
  if (/^ToLower/.test(name)) return text.toLowerCase();
  if (/^ToUpper/.test(name)) return text.toUpperCase();
  const texts = values.flatMap((value) => textOf(value) ?? []);
  const [first, second] = texts;
  if (texts.length < values.length) return undefined;
  if (name === 'ToString') return text;
  if (name === 'Replace' && first && second !== undefined) return limited(text.split(first).join(second));
  return /^Trim(?:Start|End)?$/.test(name) ? trim(text, texts.join('') || ' ', name.slice(4)) : undefined;
}

/** A static method of `string`. */
export function staticStringMethod(name: string, values: readonly Value[]): Value {
  const [first, ...rest] = values;
  if (/^IsNullOr(?:Empty|WhiteSpace)$/.test(name))
    return typeof first === 'string' ? !(name.endsWith('Empty') ? first : first.trim()) : isNull(first);
  if (name === 'Concat') return concatenate(values);
  if (typeof first !== 'string') return undefined;
  if (name === 'Join') return concatenate(['', ...rest.flatMap((value) => [first, value]).slice(1)]);
  const pieces = name === 'Format' ? first.split(/(\{\{|\}\}|\{\d+\})/) : [];
  return concatenate(
    pieces.map((piece, at) => (at % 2 === 0 ? piece : /\d/.test(piece) ? rest[Number(piece.slice(1, -1))] : piece[0])),
  );
}
