import { compareText, unique } from '../../base/collections.js';
import type { Constant } from '../../csharp/literals.js';

/** An expression, written so that the names of locals, parameters and constants play no part. */
export interface Term {
  readonly text: string;
  /** The same without its limits, comparison operators and negation. */
  readonly outline: string;
  /** The parameters that it reads, with their members: `0.Address.City`. */
  readonly inputs: readonly string[];
  /** It is a parameter, or a member of one. */
  readonly isInput?: boolean;
  readonly constant?: Constant;
}

/** Something that is true or false, with the text of its opposite. */
export interface Test extends Term {
  readonly opposite: string;
}

/** It holds when all the tests of any one list do. */
export type Condition = readonly (readonly Test[])[];

export const ALWAYS: Condition = [[]];
export const NEVER: Condition = [];

const OPPOSITE: Readonly<Record<string, string>> = {
  '<': '>=',
  '>=': '<',
  '>': '<=',
  '<=': '>',
  '==': '!=',
  '!=': '==',
};
const MIRRORED: Readonly<Record<string, string>> = { '<': '>', '>': '<', '<=': '>=', '>=': '<=' };

/** Putting one of these for another changes a comparison. */
const ALIKE_TESTS = [
  ['IsNullOrEmpty', 'IsNullOrWhiteSpace'],
  ['Contains', 'StartsWith', 'EndsWith'],
];
const MILLISECONDS = new Map([
  ['FromMilliseconds', 1],
  ['FromSeconds', 1000],
  ['FromMinutes', 60_000],
  ['FromHours', 3_600_000],
  ['FromDays', 86_400_000],
]);

export function isComparison(operator: string): boolean {
  return operator in OPPOSITE;
}

export function termOf(words: string, parts: readonly Term[] = []): Term {
  const written = (form: 'text' | 'outline'): string => `${words}(${parts.map((part) => part[form]).join()})`;
  return { text: written('text'), outline: written('outline'), inputs: unique(parts.flatMap(({ inputs }) => inputs)) };
}

export function inputTerm(path: string): Term {
  return { text: path, outline: path, inputs: [path], isInput: true };
}

export function constantTerm(constant: Constant): Term {
  if (constant.value === null) return termOf('null');
  return { text: JSON.stringify(String(constant.value)), outline: 'limit', inputs: [], constant };
}

/** A method or a property, with its receiver and arguments. */
export function callTerm(name: string, parts: readonly Term[]): Term {
  const [type, amount, more] = parts;
  const unit = type?.text === termOf('TimeSpan').text ? MILLISECONDS.get(name) : undefined;
  if (unit && amount?.constant && !more)
    return constantTerm({ type: 'TimeSpan', value: Number(amount.constant.value) * unit });
  const term = termOf(name.replace(/Async$/, ''), parts);
  const family = ALIKE_TESTS.find((names) => names.includes(name))?.[0];
  return family ? { ...term, outline: termOf(family, parts).outline } : term;
}

export function holds(term: Term, isTrue = true): Condition {
  const [text, opposite] = isTrue ? [term.text, `!${term.text}`] : [`!${term.text}`, term.text];
  return [[{ text, opposite, outline: term.outline, inputs: term.inputs }]];
}

/** One spelling for `a > 5`, `5 < a`, `a >= 6` and `!(a <= 5)`. */
export function comparison(left: Term, operator: string, right: Term, isTrue: boolean): Condition {
  const order =
    Number(!!left.constant) - Number(!!right.constant) ||
    compareText(left.outline, right.outline) ||
    compareText(left.text, right.text);
  if (order > 0) return comparison(right, MIRRORED[operator] ?? operator, left, isTrue);
  const { type = '', value } = right.constant ?? {};
  const withLimit = (other: string, limit: bigint): Condition =>
    comparison(left, other, constantTerm({ type, value: limit }), isTrue);
  if (typeof value === 'bigint' && (operator === '>' || operator === '<='))
    return withLimit(operator === '>' ? '>=' : '<', value + 1n);
  const isNeverNegative = /^(?:Length|Count)\(|\.(?:Length|Count)$/.test(left.text);
  if (value === 1n && isNeverNegative && (operator === '<' || operator === '>='))
    return withLimit(operator === '<' ? '==' : '!=', 0n);

  const written = (as: boolean): string => termOf(as ? operator : (OPPOSITE[operator] ?? ''), [left, right]).text;
  return [[{ ...termOf('compare', [left, right]), text: written(isTrue), opposite: written(!isTrue) }]];
}

export function both(left: Condition, right: Condition): Condition {
  return left.flatMap((some) => right.map((others) => [...some, ...others]));
}
