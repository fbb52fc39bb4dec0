import type { Constant } from '../../csharp/literals.js';
import { applyOperator } from '../../symbols/constant-values.js';
import { addSpan, dateOf } from './date-values.js';
import { FROM_NOW, Handle, integerOf, is, textOf, type Value } from './values.js';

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
export function isNull(value: Value): boolean | undefined {
  if (dateOf(value)) return false;
  if (value === undefined || is(value, 'result') || (is(value, 'symbol') && !value.reflected)) return undefined;
  return value === null;
}

/** Negative when the left one is less. */
function compare(left: Value, right: Value): number | undefined {
  if (is(left, 'number') && is(right, 'number')) return Number(left.constant.value) - Number(right.constant.value);
  if (left instanceof Handle) return left.compare?.(right);
  const reversed = right instanceof Handle ? right.compare?.(left) : undefined;
  const [from, to] = [dateOf(left), dateOf(right)];
  return from && to ? from.instant - to.instant : reversed && -reversed;
}

export function equal(left: Value, right: Value): boolean | undefined {
  if (left === null || right === null) return isNull(left === null ? right : left);
  const order = compare(left, right);
  if (order !== undefined) return order === 0;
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
      return addSpan(left, right) ?? concatenate(operands);
    case '<':
    case '<=':
    case '>':
    case '>=': {
      const order = compare(left, right);
      if (order === undefined) return operands.includes(null) ? false : undefined;
      return order === 0 ? operator.endsWith('=') : order < 0 === operator.startsWith('<');
    }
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
    case '|':
      // The flags of a package's enum.
      return is(left, 'symbol') && is(right, 'symbol')
        ? { kind: 'symbol', name: `${left.name} | ${right.name}` }
        : undefined;
    case '??':
      return left === null ? right : isNull(left) === false ? left : undefined;
    default:
      return undefined;
  }
}

/** `+` on strings, and an interpolated string. */
export function concatenate(parts: readonly Value[]): Value {
  if (!parts.some((part) => typeof part === 'string')) return undefined;
  if (parts.includes(FROM_NOW)) return FROM_NOW;
  const texts = parts.map((part) => (part instanceof Handle ? part.text : (integerOf(part)?.toString() ?? part)));
  const unknown = texts.findLastIndex((text) => typeof text !== 'string');
  const last = texts[unknown];
  const text = limited([is(last, 'ending') ? last.text : '', ...texts.slice(unknown + 1).map(textOf)].join(''));
  return unknown < 0 ? text : text ? { kind: 'ending', text } : undefined;
}

export function limited(text: string): string | undefined {
  return text.length > MAX_TEXT ? undefined : text;
}
