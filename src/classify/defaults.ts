import { cached } from '../base/collections.js';
import { closingBracket, codeTokens, print, unqualified } from '../csharp/code.js';
import type { MemberFacts } from '../csharp/facts.js';
import type { Token } from '../csharp/lexer.js';
import { isZero } from '../csharp/literals.js';
import type { Type } from '../symbols/types.js';
import type { Comparer } from './compare.js';
import type { Pair } from './edit.js';
import { isTooLong } from './same-code.js';

interface Constructors {
  /** The names that they assign to. */
  readonly assigned: ReadonlySet<string>;
  /** The parameters of the primary one. */
  readonly parameters: ReadonlySet<string>;
}

const constructorsByType = new WeakMap<Type, Constructors>();

/** Whether two data members start with the same value. Undefined when a declaration does not hold it. */
export function sameDefault(
  before: MemberFacts,
  after: MemberFacts,
  owner: Required<Pair<Type>>,
  same: Comparer,
): boolean | undefined {
  const [was, is] = [defaultOf(before, owner.before), defaultOf(after, owner.after)];
  if (was === undefined || is === undefined) return undefined;
  return same.within(before, after).code(was || zeroOf(before), is || zeroOf(after), after.type);
}

/** What a member starts with, in a form that a constant or a member of an enum may equal. */
function zeroOf({ type }: MemberFacts): string {
  return isZero('0', type) ? '0' : 'null';
}

/** A data member's default in one spelling: '' for none, undefined when its declaration does not hold it. */
function defaultOf(member: MemberFacts, owner: Type): string | undefined {
  if (isTooLong(member.value ?? '')) return member.value;
  if (member.positional) return spelled(member.value, member);
  const { assigned, parameters } = cached(constructorsByType, owner, () => constructorsOf(owner));
  if (member.value !== undefined)
    return codeTokens(member.value).some(({ text }) => parameters.has(text))
      ? undefined
      : spelled(member.value, member);
  // A property with a body keeps its default in a field, and what a constructor assigns is that method's behaviour.
  return (member.body && !/\bfield\b/.test(member.body)) || assigned.has(member.name) ? undefined : '';
}

function constructorsOf(type: Type): Constructors {
  const constructors = [...type.members.values()].filter(({ kind }) => kind === 'constructor');
  const tokens = constructors.flatMap(({ body }) => codeTokens(body));
  const primary = constructors.find(({ positional }) => positional);
  return {
    assigned: new Set(tokens.filter((_, at) => tokens[at + 1]?.text === '=').map(({ text }) => text)),
    parameters: new Set(primary?.parameters.map(({ name }) => name)),
  };
}

function spelled(value: string | undefined, { type }: MemberFacts): string {
  if (!value || isZero(value, type)) return '';
  if (/^(?:System\.)?[sS]tring\.Empty$/.test(value)) return '""';
  if (/^(?:(?:\w+\.)*(?:Array|Enumerable)\.Empty<.*>\(\)|new [^(]*\[0\])$/.test(value)) return 'new(){}';
  const tokens = codeTokens(value);
  const inside = (open: number): string => print(tokens.slice(open + 1, closingBracket(tokens, open)));
  if (/^[[{]$/.test(tokens[0]?.text ?? '') && closingBracket(tokens, 0) === tokens.length - 1)
    return `new(){${inside(0)}}`;
  const open = tokens.findIndex(({ text }) => text === '(' || text === '{');
  if (tokens[0]?.text !== 'new' || open < 0 || !createsOwnType(tokens.slice(1, open), type)) return value;
  const braces = tokens[open]?.text === '{' ? open : closingBracket(tokens, open) + 1;
  const whole =
    braces === tokens.length || (tokens[braces]?.text === '{' && closingBracket(tokens, braces) === tokens.length - 1);
  return whole ? `new(${braces === open ? '' : inside(open)}){${inside(braces)}}` : value;
}

/** Whether `new` makes what a target-typed `new` or a collection expression would. */
function createsOwnType(written: readonly Token[], type: string): boolean {
  const created = unqualified(print(written));
  return (
    created === '' ||
    created.startsWith('List<') ||
    created.endsWith('[]') ||
    created === unqualified(type).replace(/\?$/, '')
  );
}
