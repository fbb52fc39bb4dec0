import type { AttributeFacts } from '../../csharp/facts.js';
import type { Type } from '../../symbols/types.js';

const DESCRIBES = /^(?:Description|Display|DisplayName|DefaultValue|JsonPropertyOrder)$/;
// `DataMember` is not here: in binary formats its order is the field's identity.
const SERIALISES = /^(?:YamlMember|JsonProperty|JsonIgnore)$/;

function isLayout({ name, code }: AttributeFacts['arguments'][number]): boolean {
  return (
    /^(?:Order|ScalarStyle|DefaultValuesHandling|NullValueHandling)$/.test(name ?? '') ||
    /\.WhenWriting(?:Null|Default)$/.test(code)
  );
}

function withoutLayout(attribute: AttributeFacts): AttributeFacts[] {
  if (DESCRIBES.test(attribute.name)) return [];
  if (!SERIALISES.test(attribute.name) || !attribute.arguments.some(isLayout)) return [attribute];
  const kept = attribute.arguments.filter((argument) => !isLayout(argument));
  return kept.length > 0 ? [{ ...attribute, arguments: kept }] : [];
}

/** A model without the attributes that only describe its members, order them, or leave out empty ones. */
export function withoutPresentation(type: Type): Type {
  const members = [...type.members].map(
    ([key, member]) => [key, { ...member, attributes: member.attributes.flatMap(withoutLayout) }] as const,
  );
  return { ...type, attributes: type.attributes.flatMap(withoutLayout), members: new Map(members) };
}
