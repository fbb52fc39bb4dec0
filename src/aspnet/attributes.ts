import type { AttributeFacts } from '../csharp/facts.js';
import type { Type } from '../symbols/types.js';
import type { Place } from './facts.js';
import type { Endpoint, Marker } from './model.js';
import type { Evaluator } from './source/evaluator.js';
import type { Origin } from '../symbols/type-references.js';
import { textOf, type Given } from './source/values.js';

/** An attribute, with what it is on. */
export interface Placed extends Origin, Place {
  readonly attribute: AttributeFacts;
  readonly name: string;
  /** Set for a framework attribute that one of the team's own amounts to. */
  readonly given?: readonly Given[];
  /** Names the declaration that carries it, whatever its file. */
  readonly key: string;
  readonly subject: string;
}

export function placed(attributes: readonly AttributeFacts[], origin: Origin, key: string, subject: string): Placed[] {
  return attributes.map((attribute) => ({
    path: origin.path,
    type: origin.type,
    line: attribute.span.line,
    attribute,
    name: attribute.name,
    key,
    subject,
  }));
}

export function attributesOfType(type: Type): Placed[] {
  return type.parts.flatMap(({ path, facts }) => placed(facts.attributes, { path, type }, type.fullName, type.name));
}

export async function argumentsOf(evaluator: Evaluator, attribute: Placed): Promise<readonly Given[]> {
  return attribute.given ?? evaluator.attributeArguments(attribute.attribute, attribute);
}

export function markerFrom(
  given: readonly Given[],
  about: Pick<Marker, 'path' | 'line' | 'key' | 'subject' | 'attribute'>,
): Marker {
  const field = (name: string): string | undefined => {
    const found = given.find((each) => each.name?.toLowerCase() === name);
    // Attrify's attribute takes no positional arguments; a team's own attribute of that name may.
    if (!found) return given.some((each) => !each.name) ? undefined : '';
    return found.value === null ? '' : textOf(found.value)?.trim();
  };
  const { path, line, key, subject, attribute } = about;
  return {
    path,
    line,
    key,
    subject,
    attribute,
    sunset: field('sunset'),
    warning: field('warning'),
    link: field('link'),
  };
}

/** What the attributes say about deprecation. The nearest come first, and win. */
export async function deprecationAttributes(
  evaluator: Evaluator,
  attributes: readonly Placed[],
): Promise<Pick<Endpoint, 'marker' | 'obsolete' | 'filters'>> {
  const marker = attributes.find(({ name }) => name === 'DeprecatedApi');
  const filters = attributes.flatMap(({ name, attribute }) => {
    const named = /^(?:Service|Type|Middleware)Filter$/.test(name);
    const type = named && /(\w+)[>)]$/.exec(attribute.typeArguments || (attribute.arguments[0]?.code ?? ''))?.[1];
    return type ? [type] : [name, `${name}Attribute`];
  });
  return {
    marker: marker && markerFrom(await argumentsOf(evaluator, marker), marker),
    obsolete: attributes.find(({ name }) => name === 'Obsolete'),
    filters,
  };
}
