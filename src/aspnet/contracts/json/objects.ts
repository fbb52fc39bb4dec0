import { findAttribute, isObsolete, type AttributeFacts } from '../../../csharp/facts.js';
import type { Compilation } from '../../../symbols/compilation.js';
import type { Type } from '../../../symbols/types.js';
import type { EnumValue, Field, ObjectShape, Shape } from '../contract.js';
import { dataMembersOf, hasPublicSetter, initialValueOf } from '../data-members.js';
import { allowsNull, hierarchyOf, isReferenceType, unwrapped, type Hierarchy } from '../type-references.js';
import type { TypeReference } from '../../../symbols/type-references.js';
import { unreadShape } from '../unread-types.js';
import {
  either,
  isNonNullableReference,
  refusesMissing,
  refusesNull,
  skipsMember,
  type Validation,
} from '../validation.js';
import { argumentCode, attributesFor, constantText, converterIn, typeIn } from './attributes.js';
import {
  deserializingConstructor,
  givenName,
  isOptIn,
  isRequiredBySerializer,
  isSerialized,
  type Direction,
  type JsonMember,
} from './members.js';
import { applyNaming, namingIn, type Naming } from './naming.js';
import type { Serializer } from './serializer.js';
import { visibilityOf } from './visibility.js';

type Attributed = { readonly attributes: readonly AttributeFacts[] };

/** What reading an object needs from the reader of all shapes. */
export interface ShapeSource {
  readonly compilation: Compilation;
  readonly serializer: Serializer;
  readonly direction: Direction;
  readonly validation: Validation;
  of(type: TypeReference, member?: Attributed): Promise<Shape>;
  unvalidated(): ShapeSource;
}

/** An object with these fields, under the serialiser's rules for names. */
export function objectWith(
  { serializer, direction }: ShapeSource,
  details: Pick<ObjectShape, 'owners' | 'fields' | 'members' | 'open' | 'unreadBase'>,
): ObjectShape {
  const anyCase = direction === 'request' && serializer.ignoresCase;
  const spelling = !serializer.naming ? 'unknown' : anyCase ? 'any-case' : 'exact';
  // Converter factories are written for wrappers, such as a typed id or `Optional<T>`.
  const isWrapper = details.fields.length < 2 || details.owners[0]?.fullName.includes('`');
  return { kind: 'object', ...details, spelling, convertible: serializer.hasOtherConverters && isWrapper };
}

/** The JSON object of a class, record or struct, with the fields of the types that `[JsonDerivedType]` names. */
export async function objectOf(source: ShapeSource, type: Type, hierarchy: Hierarchy): Promise<Shape> {
  const { compilation, serializer } = source;
  const own = await attributesFor(compilation, serializer, type.attributes, type);
  const variants = own.attributes.filter(({ name }) => name === 'JsonDerivedType');
  const object = await plainObject(source, type, hierarchy);
  if (variants.length === 0) return object;

  const origin = { path: type.path, type };
  const fields = new Map(object?.fields.map((field) => [field.wireName, field]));
  const values: EnumValue[] = [];
  let open = object?.open ?? false;
  for (const variant of variants) {
    const derived = await compilation.resolve(typeIn(variant) ?? '', origin);
    const shape = derived && (await plainObject(source, derived, await hierarchyOf(compilation, derived, [])));
    open ||= !shape || shape.open;
    // What one derived type requires, a request for another does not.
    for (const field of shape?.fields ?? [])
      if (!fields.has(field.wireName)) fields.set(field.wireName, { ...field, required: field.required && undefined });
    const code = variant.arguments[1]?.code;
    if (code)
      values.push({ name: derived?.name ?? code, wireName: (await constantText(compilation, code, origin)) ?? code });
  }
  const renamed = argumentCode(findAttribute(own, 'JsonPolymorphic'), /^TypeDiscriminatorPropertyName$/);
  const name = (renamed && (await constantText(compilation, renamed, origin))) ?? '$type';
  const discriminator: Shape = { kind: 'enum', owner: type, values, form: 'name' };
  if (values.length > 0) fields.set(name, { wireName: name, owner: type, shape: () => Promise.resolve(discriminator) });
  return objectWith(source, {
    owners: hierarchy.levels.map((level) => level.type),
    fields: [...fields.values()],
    open,
  });
}

async function plainObject(source: ShapeSource, type: Type, hierarchy: Hierarchy): Promise<ObjectShape | undefined> {
  const { compilation, serializer, direction } = source;
  const owners = hierarchy.levels.map((level) => level.type);
  const isAbstract = type.modifiers.includes('abstract');
  const constructor = direction === 'request' && !isAbstract ? deserializingConstructor(serializer, type) : undefined;
  if (constructor === null) return undefined;
  const parameters = new Map(constructor?.parameters.map((each) => [each.name.toLowerCase(), each]));
  const ofType = await attributesFor(
    compilation,
    serializer,
    owners.flatMap(({ attributes }) => attributes),
    type,
  );
  const strategy = findAttribute(ofType, 'JsonObject')?.arguments.find(({ name }) => name === 'NamingStrategyType');
  const naming = strategy ? namingIn(strategy.code) : serializer.naming;
  const numbers = ofType.attributes.filter(({ name }) => name === 'JsonNumberHandling');
  const optIn = isOptIn(ofType);

  const fields: Field[] = [];
  let open = hierarchy.foreign !== undefined;
  const all = dataMembersOf(hierarchy);
  for (const each of all) {
    const written = direction === 'request' ? each.member.attributes : each.propertyAttributes;
    const { attributes } = await attributesFor(compilation, serializer, written, each.type.origin);
    const parameter = parameters.get(each.member.name.toLowerCase());
    const member: JsonMember = { ...each, attributes: [...attributes, ...numbers], optIn, parameter };
    open ||= findAttribute(member, 'JsonExtensionData') !== undefined;
    const ignored = !isSerialized(serializer, member, direction);
    if (ignored && !(direction === 'request' && hasPublicSetter(each))) continue;
    const field = await fieldOf(
      skipsMember(source.validation, each.member) ? source.unvalidated() : source,
      member,
      naming,
    );
    if (field && (!ignored || field.required)) fields.push({ ...field, ignored });
    open ||= !field;
  }
  const members = new Set(all.map(({ member }) => member.name));
  const unreadBase = hierarchy.foreign && (await unreadShape(source, hierarchy.foreign));
  return objectWith(source, { owners, fields, members, open, unreadBase });
}

/** Undefined when its name or its versions are computed. */
async function fieldOf(source: ShapeSource, target: JsonMember, naming: Naming = 'camel'): Promise<Field | undefined> {
  const { compilation, serializer, direction } = source;
  const { member, owner, place, type } = target;
  const code = givenName(target);
  const name = code ? await constantText(compilation, code, type.origin) : member.name;
  const rules = findAttribute(target, 'VisibleInApiVersion')?.arguments.map((each) =>
    constantText(compilation, each.code, type.origin),
  );
  const isIn = rules && visibilityOf(await Promise.all(rules));
  if (name === undefined || (rules && !isIn)) return undefined;
  return {
    wireName: code && !serializer.renamesGivenNames ? name : applyNaming(naming, name),
    member: member.name,
    owner,
    place,
    obsolete: isObsolete(member),
    isIn,
    ...(direction === 'request'
      ? await demandsOf(source, target)
      : { omittedUnlessSet: serializer.skipsNull && startsAsNull(target) }),
    shape: () => source.of(type, target),
  };
}

function startsAsNull(target: JsonMember): boolean {
  const { type, positional } = target.member;
  return !positional && (allowsNull(type) || type === 'string') && initialValueOf(target) === 'default';
}

async function demandsOf(
  { compilation, serializer, validation }: ShapeSource,
  target: JsonMember,
): Promise<Pick<Field, 'required' | 'refusesNull'>> {
  const { member, type, place, parameter } = target;
  // Validation looks at properties only.
  const checked = member.kind === 'property' ? validation : 'none';
  const validated = { attributes: member.attributes, type, place, initial: initialValueOf(target, parameter) };
  const reference = allowsNull(type.text) || (await isReferenceType(compilation, type));
  const hasConverter = converterIn(target) !== undefined || serializer.converted.has(unwrapped(type).text);
  const bySerializer = either(
    reference === undefined || (hasConverter && !reference) ? undefined : !reference,
    serializer.respectsNullable && (await isNonNullableReference(compilation, target)),
  );
  return {
    required: either(isRequiredBySerializer(serializer, target), await refusesMissing(compilation, checked, validated)),
    refusesNull: either(bySerializer, await refusesNull(compilation, checked, validated)),
  };
}
