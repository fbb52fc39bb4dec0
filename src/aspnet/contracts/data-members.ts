import { once } from '../../base/collections.js';
import type { AttributeFacts, ParameterFacts } from '../../csharp/facts.js';
import { isPublic } from '../../csharp/modifiers.js';
import type { Member, Type } from '../../symbols/types.js';
import type { Place } from '../facts.js';
import type { Hierarchy } from './type-references.js';
import type { TypeReference } from '../../symbols/type-references.js';

/** An instance property or field. */
export interface DataMember {
  readonly member: Member;
  readonly owner: Type;
  readonly type: TypeReference;
  readonly place: Place;
  /** Those on the property itself: on a record's parameter, they need `property:`. */
  readonly propertyAttributes: readonly AttributeFacts[];
  /** What the owner's constructors do, worked out once for all its members. */
  readonly construction: () => Construction;
}

interface Construction {
  /** The names that a constructor without parameters assigns. */
  readonly assigned: ReadonlySet<string>;
  /** A constructor may fall back on another value than its parameter's. */
  readonly hasFallback: boolean;
}

function constructionOf(owner: Type): Construction {
  const constructors = constructorsOf(owner);
  const assigned = constructors
    .filter(({ parameters }) => parameters.length === 0)
    .flatMap(({ body }) => [...body.matchAll(/([\p{L}\p{N}_]+)\s*(?:\?\?)?=(?![=>])/gu)].map(([, name = '']) => name));
  return { assigned: new Set(assigned), hasFallback: constructors.some(({ body }) => body.includes('?')) };
}

/** The properties and fields that a type declares or inherits. Of two with one name, the nearer hides the other. */
export function dataMembersOf({ levels }: Hierarchy): DataMember[] {
  const found = new Map<string, DataMember>();
  for (const { type: owner, bindings } of levels) {
    const members = [...owner.members.values()];
    const primary = members.find(({ kind, positional }) => kind === 'constructor' && positional);
    const parameters = new Map(primary?.parameters.map((each) => [each.name, each]));
    const construction = once(() => constructionOf(owner));
    for (const member of members) {
      const { kind, name, modifiers, path, positional } = member;
      if ((kind !== 'property' && kind !== 'field') || member.explicitInterface) continue;
      if (modifiers.includes('static') || modifiers.includes('const')) continue;
      // A record's parameter declares no property when the record or its base has one of that name.
      if (found.has(name) && !found.get(name)?.member.positional) continue;
      const written = positional ? parameters.get(name)?.attributes.filter(({ target }) => target) : undefined;
      found.set(name, {
        member,
        owner,
        type: { text: member.type, origin: { path, type: owner }, bindings },
        place: { path, line: member.nameSpan.line },
        propertyAttributes: written ?? member.attributes,
        construction,
      });
    }
  }
  return [...found.values()];
}

export function hasPublicSetter({ member, owner }: Pick<DataMember, 'member' | 'owner'>): boolean {
  const { kind, accessors, modifiers } = member;
  const settable =
    kind === 'field' ? !modifiers.includes('readonly') : accessors.some((each) => /^(?:set|init)$/.test(each));
  return settable && isPublic(member, owner);
}

export function constructorsOf(type: Type): Member[] {
  return [...type.members.values()].filter(
    ({ kind, modifiers }) => kind === 'constructor' && !modifiers.includes('static'),
  );
}

/** What a member holds when the request leaves it out. `unknown`: code decides. */
export type InitialValue = 'default' | 'empty text' | 'some value' | 'unknown';

export function initialValueOf({ member, construction }: DataMember, parameter?: ParameterFacts): InitialValue {
  const { assigned, hasFallback } = construction();
  if (parameter && !member.positional)
    return hasFallback || member.value?.includes('?') ? 'unknown' : initialValueIn(parameter.defaultValue);
  return assigned.has(member.name) || member.body ? 'unknown' : initialValueIn(member.value);
}

export function initialValueIn(code: string | undefined): InitialValue {
  if (code === undefined || /^(?:(?:null|default)\b|0$)/.test(code)) return 'default';
  return /^(?:""|[sS]tring\.Empty)$/.test(code) ? 'empty text' : 'some value';
}
