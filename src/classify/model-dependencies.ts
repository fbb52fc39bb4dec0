import type { Member, Type } from '../symbols/types.js';
import type { Pair } from './edit.js';

/** What models take from a type for their shape, each time with one such model. */
export interface DependentModels {
  /** The type is a base of this model, or an enum that it holds. */
  readonly whole?: Type;
  /** By the name of the constant. */
  readonly constants: ReadonlyMap<string, Type>;
}

export function isInherited({ kind, modifiers }: Member): boolean {
  return kind !== 'constructor' && !modifiers.includes('static') && !modifiers.includes('const');
}

/** Of the attributes on the members of an enum, a model takes only those that say how a member is stored or sent. */
export function asSeenByModel({ before, after }: Pair<Member>): Pair<Member> {
  const seen = (member: Member | undefined): Member | undefined =>
    member?.kind === 'enum-member'
      ? {
          ...member,
          attributes: member.attributes.filter(({ name }) => /^(?:EnumMember$|Json|Xml|Proto|Pg)/.test(name)),
        }
      : member;
  return { before: seen(before), after: seen(after) };
}
