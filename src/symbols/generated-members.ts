import { findAttribute, type AttributeFacts } from '../csharp/facts.js';
import type { Member, Type } from './types.js';

/** Of the attributes on a field, the MVVM Toolkit copies those for validation, and none of the serialisers'. */
const STAYS_ON_THE_FIELD = /^(?:Json|Xml)|^(?:NonSerialized|(?:Ignore)?DataMember)$/;

/** A type with the properties that the compiler and the MVVM Toolkit write for it, as they write them. */
export function withGeneratedMembers(type: Type): Type {
  const generated: Member[] = [];
  for (const member of type.members.values()) {
    if (member.kind === 'field' && findAttribute(member, 'ObservableProperty')) generated.push(observable(member));
    if (member.kind !== 'constructor' || !member.positional) continue;
    for (const { name, attributes } of member.parameters) {
      const property = attributes.length > 0 ? type.members.get(name) : undefined;
      if (property?.positional) generated.push({ ...property, attributes: attributes.map(onProperty('param')) });
    }
  }
  if (generated.length === 0) return type;
  return { ...type, members: new Map([...type.members, ...generated.map((each) => [each.key, each] as const)]) };
}

function observable(field: Member): Member {
  const name = field.name.replace(/^m?_+/, '').replace(/^./, (letter) => letter.toUpperCase());
  const attributes = field.attributes.filter(({ name, target }) => target ?? !STAYS_ON_THE_FIELD.test(name));
  const modifiers = ['partial', 'public'];
  const accessors = ['get', 'set'];
  return {
    ...field,
    kind: 'property',
    key: name,
    name,
    modifiers,
    accessors,
    attributes: attributes.map(onProperty()),
  };
}

/** `[property: A]` is `[A]` on the property, and an attribute without a target stays with `untargeted`. */
function onProperty(untargeted?: string): (attribute: AttributeFacts) => AttributeFacts {
  return (attribute) => {
    const { target = untargeted } = attribute;
    return { ...attribute, target: target === 'property' ? undefined : target };
  };
}
