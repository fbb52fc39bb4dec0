import { simpleName } from '../../../csharp/type-names.js';
import { findAttribute, type AttributeFacts, type ParameterFacts } from '../../../csharp/facts.js';
import { isPublic } from '../../../csharp/modifiers.js';
import type { Member, Type } from '../../../symbols/types.js';
import { constructorsOf, hasPublicSetter, type DataMember } from '../data-members.js';
import { scalarOf } from '../type-references.js';
import { DICTIONARY, LIST } from '../../../symbols/type-references.js';
import { argumentCode } from './attributes.js';
import type { Serializer } from './serializer.js';

/** A property or field, with the attributes that the serialiser acts on. */
export interface JsonMember extends DataMember {
  readonly attributes: readonly AttributeFacts[];
  /** Its type serialises only the members that have an attribute. */
  readonly optIn: boolean;
  /** The parameter through which the serialiser's constructor gets it. */
  readonly parameter?: ParameterFacts;
}

export type Direction = 'request' | 'response';

export function isOptIn(type: { readonly attributes: readonly AttributeFacts[] }): boolean {
  const mode = argumentCode(findAttribute(type, 'JsonObject'), /^MemberSerialization$/i);
  return mode === undefined ? findAttribute(type, 'DataContract') !== undefined : mode.endsWith('OptIn');
}

/** The constructor that deserialising calls: undefined for the one without parameters, null when there is none. */
export function deserializingConstructor({ library }: Serializer, type: Type): Member | undefined | null {
  const all = constructorsOf(type);
  const chosen = all.find((each) => findAttribute(each, 'JsonConstructor'));
  if (chosen) return chosen;
  const visible = all.filter((each) => isPublic(each, type));
  const isPlain = ({ parameters }: Member): boolean => parameters.length === 0;
  const newtonsoft = library === 'Newtonsoft.Json';
  if (all.length === 0 || visible.some(isPlain) || (type.kind.endsWith('struct') && !newtonsoft)) return undefined;
  if (visible.length === 1) return visible[0];
  return newtonsoft && all.some(isPlain) ? undefined : null;
}

function isIgnored({ attributes }: JsonMember, direction: Direction): boolean {
  const always = direction === 'request' ? /(?:Always|WhenReading)$/ : /(?:Always|WhenWriting)$/;
  return attributes.some(
    ({ name, arguments: given }) =>
      /^(?:JsonIgnore|IgnoreDataMember|NonSerialized|JsonExtensionData)$/.test(name) &&
      given.every(({ code }) => name !== 'JsonIgnore' || always.test(code)),
  );
}

/** Whether the serialiser reads the member from a request, or writes it to a response. */
export function isSerialized(serializer: Serializer, target: JsonMember, direction: Direction): boolean {
  const { member, attributes, optIn, parameter } = target;
  const included = attributes.some(
    ({ name }) => /^Json(?:Include|Property)$/.test(name) || (optIn && name === 'DataMember'),
  );
  const byDefault =
    !optIn && isPublic(member, target.owner) && (member.kind === 'property' || serializer.includesFields);
  if (isIgnored(target, direction) || !(included || byDefault)) return false;
  const isField = member.kind === 'field';
  const has = (accessor: RegExp): boolean => member.accessors.some((each) => accessor.test(each));
  const settable =
    hasPublicSetter(target) || (included && (isField ? !member.modifiers.includes('readonly') : has(/(?:set|init)$/)));
  const name = simpleName(member.type);
  if (direction === 'request') {
    const populates = serializer.populates || findAttribute(target, 'JsonObjectCreationHandling') !== undefined;
    const fillable = !member.body && name !== '[]' && !scalarOf(member.type);
    return settable || parameter !== undefined || (populates && fillable);
  }
  if (serializer.skipsReadOnly && !isField && !settable && !LIST.test(name) && !DICTIONARY.test(name)) return false;
  return isField || has(included ? /get$/ : /^get$/);
}

/** Whether the serialiser itself refuses a request that leaves the member out. */
export function isRequiredBySerializer(serializer: Serializer, target: JsonMember): boolean {
  const { member, parameter } = target;
  if (findAttribute(target, 'JsonRequired')) return true;
  if (serializer.library === 'Newtonsoft.Json')
    return hasArgument(target, 'Required', /(?:Always|AllowNull)$/) || hasArgument(target, 'IsRequired', /^true$/);
  const isDemanded = serializer.requiresConstructorParameters && parameter !== undefined && !parameter.defaultValue;
  return member.modifiers.includes('required') || isDemanded;
}

function hasArgument({ attributes }: JsonMember, argument: string, value: RegExp): boolean {
  return attributes.some((each) => each.arguments.some(({ name, code }) => name === argument && value.test(code)));
}

/** The code of the name that an attribute gives it. */
export function givenName(target: JsonMember): string | undefined {
  return (
    argumentCode(findAttribute(target, 'JsonPropertyName'), /^name$/) ??
    argumentCode(findAttribute(target, 'JsonProperty'), /^PropertyName$/i) ??
    (target.optIn ? argumentCode(findAttribute(target, 'DataMember'), /^Name$/) : undefined)
  );
}
