import { isZero } from '../csharp/literals.js';
import type { MemberFacts } from '../csharp/facts.js';
import { namesIn } from '../csharp/member-names.js';
import { constructorsOf, type Type } from '../symbols/types.js';
import type { Comparer } from './compare.js';
import type { Pair } from './edit.js';

/** Whether two data members start with the same value. Undefined when a declaration does not hold it. */
export function sameDefault(
  before: MemberFacts,
  after: MemberFacts,
  owner: Required<Pair<Type>>,
  same: Comparer,
): boolean | undefined {
  const [was, is] = [defaultOf(before, owner.before), defaultOf(after, owner.after)];
  if (was === undefined || is === undefined) return undefined;
  return same.within(before, after).expressions(was, is, after.type, before.type).verdict !== 'different';
}

/** Undefined when the member's declaration does not hold it. */
function defaultOf(member: MemberFacts, owner: Type): string | undefined {
  const { name, type, value, body, positional } = member;
  // In this form, a constant or a member of an enum may equal it.
  const written = value !== undefined && !isZero(value, type) ? value : isZero('0', type) ? '0' : 'null';
  if (positional) return written;
  const constructors = constructorsOf(owner);
  if (value !== undefined) {
    const parameters = constructors.find((each) => each.positional)?.parameters ?? [];
    const usesParameter =
      parameters.length > 0 &&
      namesIn(member).some((use) => use.role === 'simple' && parameters.some((each) => each.name === use.text));
    return usesParameter ? undefined : written;
  }
  // A property with a body keeps its default in a field, and what a constructor assigns is that method's behaviour.
  const isComputed = body !== '' && !namesIn(member).some(({ text }) => text === 'field');
  const isAssigned = constructors.some(
    (each) => each.body.includes(name) && namesIn(each).some((use) => use.assigned && use.text === name),
  );
  return isComputed || isAssigned ? undefined : written;
}
