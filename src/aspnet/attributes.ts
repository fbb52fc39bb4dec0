import type { AttributeFacts } from '../csharp/facts.js';
import type { Compilation } from '../symbols/compilation.js';
import type { Type } from '../symbols/types.js';
import type { Endpoint, Marker, Placed } from './model.js';
import type { Evaluator } from './source/evaluator.js';
import type { Origin } from '../symbols/type-references.js';
import { instanceOf, textOf, type Given, type Instance } from './source/values.js';

export type { Placed };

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

export async function typeOfAttribute(compilation: Compilation, attribute: Placed): Promise<Type | undefined> {
  for (const name of [`${attribute.name}Attribute`, attribute.name]) {
    const types = await compilation.typesNamed(name);
    const type = types.length > 1 ? await compilation.resolve(name, attribute) : types[0];
    if (type) return type;
  }
  return undefined;
}

/** The object that an attribute is at run time. */
export async function attributeObject(evaluator: Evaluator, attribute: Placed): Promise<Instance> {
  const given = await argumentsOf(evaluator, attribute);
  const type = await typeOfAttribute(evaluator.compilation, attribute);
  const isProperty = ({ name = '' }: Given): boolean => /^[A-Z]/.test(name);
  const passed = given.filter((each) => !isProperty(each));
  const fields = new Map(given.filter(isProperty).map(({ name = '', value }) => [name, value]));
  return type
    ? { ...instanceOf(type, passed), fields }
    : { kind: 'instance', type: `${attribute.name}Attribute`, origin: attribute, arguments: passed, fields };
}

/** Whether a class of the source is Attrify's attribute, or a copy of it. */
export function isAttrifyAttribute({ members, bases }: Type): boolean {
  const names = [...members.values()].map(({ name }) => name);
  return ['Sunset', 'Warning', 'Link'].every((name) => names.includes(name)) && !bases.join().includes('Filter');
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
): Promise<Pick<Endpoint, 'marker' | 'obsolete' | 'attributes'>> {
  const marker = attributes.find(({ name }) => name === 'DeprecatedApi');
  // A team's own attribute of that name does what its code does.
  const type = marker && (await typeOfAttribute(evaluator.compilation, marker));
  const isAttrify = marker && (!type || isAttrifyAttribute(type));
  return {
    marker: isAttrify ? markerFrom(await argumentsOf(evaluator, marker), marker) : undefined,
    obsolete: attributes.find(({ name }) => name === 'Obsolete'),
    attributes,
  };
}
