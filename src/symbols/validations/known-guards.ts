import { both, callTerm, comparison, constantTerm, holds, termOf, type Condition, type Term } from './conditions.js';

/** How the refused values compare with the limit, for .NET's `ThrowIf…` methods and FluentValidation's rules. */
const REFUSED = new Map([
  ['ThrowIfNegative', '<'],
  ['ThrowIfNegativeOrZero', '<='],
  ['ThrowIfZero', '=='],
  ['ThrowIfLessThan', '<'],
  ['ThrowIfLessThanOrEqual', '<='],
  ['ThrowIfGreaterThan', '>'],
  ['ThrowIfGreaterThanOrEqual', '>='],
  ['GreaterThan', '<='],
  ['GreaterThanOrEqualTo', '<'],
  ['LessThan', '>='],
  ['LessThanOrEqualTo', '>'],
]);

/** What a library's guard or rule refuses, given its input and its limit. Undefined for one that is not known. */
export function refusedBy(name: string, [input, limit]: readonly Term[]): Condition | undefined {
  if (!input) return undefined;
  const operator = REFUSED.get(name);
  if (operator) return comparison(input, operator, limit ?? constantTerm({ type: 'int', value: 0n }), true);
  if (name === 'ThrowIfNull' || name === 'NotNull') return isNull(input, true);
  return (
    textTest(name.replace(/^ThrowIf/, 'Is'), input, true) ??
    (name === 'NotEmpty' ? textTest('IsNullOrWhiteSpace', input, true) : undefined)
  );
}

/** `IsNullOrEmpty` and `IsNullOrWhiteSpace` in their two halves, so that each can be compared with a test for null. */
export function textTest(name: string, input: Term, isTrue: boolean): Condition | undefined {
  if (name !== 'IsNullOrEmpty' && name !== 'IsNullOrWhiteSpace') return undefined;
  const [missing, blank] = [isNull(input, isTrue), holds(callTerm(name, [input]), isTrue)];
  return isTrue ? [...missing, ...blank] : both(missing, blank);
}

export function isNull(input: Term, isTrue: boolean): Condition {
  return comparison(input, '==', termOf('null'), isTrue);
}
