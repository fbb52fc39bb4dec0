import { simpleName } from '../../../csharp/type-names.js';
import { findAttribute, isObsolete, type AttributeFacts, type ParameterFacts } from '../../../csharp/facts.js';
import { isPublic } from '../../../csharp/modifiers.js';
import type { Compilation } from '../../../symbols/compilation.js';
import type { Type } from '../../../symbols/types.js';
import type { Endpoint, Handler } from '../../model.js';
import { constructorsOf, dataMembersOf, hasPublicSetter, initialValueIn, initialValueOf } from '../data-members.js';
import { constantText } from '../json/attributes.js';
import type { Hierarchy } from '../type-references.js';
import { LIST, type Bindings } from '../../../symbols/type-references.js';
import type { Validated } from '../validation.js';

/** A handler's parameter, or a property of a type that is bound member by member. */
export interface Bindable extends Validated {
  readonly name: string;
  /** It is a parameter with a default value. */
  readonly hasDefault: boolean;
  /** Set for a property. */
  readonly property?: {
    readonly owner: Type;
    readonly obsolete: boolean;
    /** It is `required`, or a constructor's parameter. */
    readonly demanded: boolean;
  };
}

/** Where the attributes say that a value comes from. `custom`: from the team's or a package's own binder. */
export type Source = 'route' | 'query' | 'header' | 'form' | 'body' | 'members' | 'nowhere' | 'custom';

const SOURCES = new Map<string, Source>([
  ['FromRoute', 'route'],
  ['RouteParam', 'route'],
  ['FromQuery', 'query'],
  ['QueryParam', 'query'],
  ['FromHeader', 'header'],
  ['FromForm', 'form'],
  ['FormField', 'form'],
  ['FromBody', 'body'],
  ['AsParameters', 'members'],
  ...['FromServices', 'FromKeyedServices', 'BindNever', 'FromClaim', 'HasPermission'].map((name): [string, Source] => [
    name,
    'nowhere',
  ]),
]);
const NAMES_INPUT = /^(?:From(?:Route|Query|Header|Form)|ModelBinder|BindProperty|BindFrom)$/;

export function parametersOf(handler: Handler, endpoint: Endpoint, bindings: Bindings): Bindable[] {
  const place = {
    path: handler.path,
    line: handler.path === endpoint.path ? endpoint.line : (handler.type?.line ?? 1),
  };
  return handler.parameters.map(({ name, type, attributes, defaultValue }) => ({
    name,
    attributes,
    place,
    type: { text: type, origin: handler, bindings },
    initial: initialValueIn(defaultValue),
    hasDefault: defaultValue !== undefined,
  }));
}

/** Binders fill public properties, whatever a serialiser's attributes say. */
export function propertiesOf(type: Type, hierarchy: Hierarchy): Bindable[] {
  const [constructor, ...others] = constructorsOf(type).filter((each) => isPublic(each, type));
  const parameters = new Map<string, ParameterFacts>(
    others.length === 0 ? constructor?.parameters.map((each) => [each.name.toLowerCase(), each]) : [],
  );
  return dataMembersOf(hierarchy).flatMap((each): Bindable[] => {
    const { member, owner, place } = each;
    const parameter = parameters.get(member.name.toLowerCase());
    const fillable = isPublic(member, owner) && !member.body && LIST.test(simpleName(member.type));
    if (member.kind !== 'property' || !(hasPublicSetter(each) || parameter || fillable)) return [];
    const hasDefault = parameter?.defaultValue !== undefined;
    const demanded = member.modifiers.includes('required') || parameter !== undefined;
    return [
      {
        name: member.name,
        attributes: member.positional ? member.attributes : [...member.attributes, ...(parameter?.attributes ?? [])],
        type: each.type,
        place,
        initial: initialValueOf(each, parameter),
        hasDefault,
        property: { owner, obsolete: isObsolete(member), demanded },
      },
    ];
  });
}

export function hasSourceAttribute({ attributes }: Bindable): boolean {
  return attributes.some(({ name }) => name.startsWith('From') && SOURCES.has(name));
}

export async function sourceOf(compilation: Compilation, target: Bindable): Promise<Source | undefined> {
  for (const attribute of target.attributes) if (await bindsByCode(compilation, attribute, target)) return 'custom';
  return target.attributes.map(({ name }) => SOURCES.get(name)).find(Boolean);
}

async function bindsByCode(compilation: Compilation, attribute: AttributeFacts, { type }: Bindable): Promise<boolean> {
  const { name, typeArguments, arguments: given } = attribute;
  if (name === 'ModelBinder') return typeArguments !== '' || given.some(({ code }) => code.startsWith('typeof'));
  if (SOURCES.has(name)) return false;
  const declared = await compilation.resolve(`${name}Attribute`, type.origin);
  return /^(?:From|Bind$)/.test(name) || (declared?.bases.some((base) => /Bind|From/.test(base)) ?? false);
}

/** The name that an attribute gives it: undefined without one, null when it is computed. */
export async function givenNameOf(
  compilation: Compilation,
  target: Bindable,
  naming = NAMES_INPUT,
): Promise<string | undefined | null> {
  const given = target.attributes.filter(({ name }) => naming.test(name)).flatMap((each) => each.arguments);
  const isName = ({ name, code }: (typeof given)[number]): boolean =>
    name ? /^(?:header)?name$/i.test(name) : !/^(?:true|false)$/.test(code);
  const code = given.find(isName)?.code;
  return code && ((await constantText(compilation, code, target.type.origin)) ?? null);
}

export function allowsEmptyBody(target: Bindable): boolean {
  return findAttribute(target, 'FromBody')?.arguments.some(({ code }) => code.endsWith('.Allow')) ?? false;
}
