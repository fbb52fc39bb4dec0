import { simpleName } from '../../csharp/type-names.js';
import type { Type } from '../../symbols/types.js';
import type { ApiVersion } from '../api-version.js';
import type { Place } from '../facts.js';
import { parameterNames, segmentsOf } from '../routes.js';

/** What a client sends to one endpoint and gets back, from the source or from an OpenAPI document. */
export interface Contract {
  readonly request: Request;
  readonly response: Shape;
  /** The response is known only from `Produces`, which the framework does not enforce. */
  readonly annotated?: boolean;
  /** The statuses of a success, in order. Undefined when one of them is not known. */
  readonly statuses?: readonly number[];
  /** Undefined when it is not known. */
  readonly access?: Access;
}

/** Who may call an endpoint. */
export interface Access {
  /** An anonymous caller is refused. */
  readonly isRequired: boolean;
  /** A caller must meet all of them. */
  readonly requirements: readonly Requirement[];
}

export interface Requirement {
  /** Such as `policy` or `role`. */
  readonly kind: string;
  readonly anyOf: readonly string[];
}

export interface Request {
  /** By `inputKey`. */
  readonly inputs: Map<string, Input>;
  /** The types whose members are inputs. */
  readonly boundTypes: Owner[];
  body?: { readonly shape: Shape; readonly required: boolean | undefined };
  /** The types of the parameters that the request fills in a way that was not read. */
  readonly unread: UnreadInput[];
  /** The endpoint may read more than this. */
  open: boolean;
}

export interface UnreadInput {
  readonly type: string;
  /** Nothing says that it is filled from the request. */
  readonly mayBeService: boolean;
}

/** A value that a client sends outside the body, or a field of a form. */
export interface Input {
  readonly source: 'route' | 'query' | 'header' | 'form';
  readonly name: string;
  /** For a route parameter, whose name no client sends: its `routePosition`. */
  readonly position?: string;
  /** MVC takes it from the query and from a form alike. */
  readonly queryOrForm?: boolean;
  readonly required: boolean | undefined;
  readonly obsolete?: boolean;
  /** `empty` for a nested object, whose members are inputs of their own. */
  readonly shape: Shape;
  /** The bound type that declares it. */
  readonly owner?: Owner;
  readonly place?: Place;
}

export function inputKey({ source, name, position }: Pick<Input, 'source' | 'name' | 'position'>): string {
  return `${source} ${position ?? name.toLowerCase()}`;
}

/** The segment that holds a parameter, and its place in that segment. Undefined when the route has no such parameter. */
export function routePosition(route: string, name: string): string | undefined {
  const places = segmentsOf(route).map((segment) => parameterNames(segment).indexOf(name.toLowerCase()));
  const segment = places.findIndex((place) => place >= 0);
  return segment < 0 ? undefined : `${segment}.${places[segment]}`;
}

export function isAnyText(shape: Shape): boolean {
  return shape?.kind === 'scalar' && shape.type === 'string' && !shape.format;
}

/** A C# type, or a schema of an OpenAPI document. */
export type Owner = Pick<Type, 'name' | 'fullName' | 'path' | 'line'> & Partial<Pick<Type, 'parts'>>;

/** A nested type is named with the one around it, as in `OrderStatus.Values`. */
export function ownerName({ name, parts }: Owner): string {
  const container = parts?.[0].facts.container;
  return container ? `${simpleName(container).replace(/`\d+$/, '')}.${name}` : name;
}

/** What is sent. Undefined when not even its type is known. */
export type Shape = undefined | UnreadShape | ReadShape;

export type ReadShape = { readonly kind: 'empty' } | Scalar | EnumShape | Collection | ObjectShape;

/** A type whose JSON the source does not show: a package's, an interface, or one with a converter. */
export interface UnreadShape {
  readonly kind: 'unread';
  /** Without its namespace. */
  readonly type: string;
  /** The versions of the packages that it may come from, by name. */
  readonly packages: ReadonlyMap<string, string | undefined>;
  /** A field without a name for each of its type arguments, since it probably holds them. */
  readonly inner: readonly Field[];
  /** For a type of the source: its properties and fields, with their types. */
  readonly data?: string;
}

export function isRead(shape: Shape): shape is ReadShape {
  return shape !== undefined && shape.kind !== 'unread';
}

export interface Scalar {
  readonly kind: 'scalar';
  /** Undefined when it is some simple value. */
  readonly type?: 'string' | 'integer' | 'number' | 'boolean';
  /** Restricts a string, in OpenAPI's words: `uuid`, `date-time`. */
  readonly format?: string;
  /** The size of an integer. */
  readonly bits?: number;
  /** In a request, what is accepted besides the type itself: a number in quotes, or any value that converts. */
  readonly converts?: 'quoted' | 'any';
}

export interface EnumShape {
  readonly kind: 'enum';
  readonly owner?: Owner;
  readonly values: readonly EnumValue[];
  /** How clients send or get a value. Undefined when the serialiser's settings are not known. */
  readonly form: 'name' | 'number' | 'both' | undefined;
  /** An attribute on the enum sets that form. */
  readonly hasOwnForm?: boolean;
  /** In a request, the form that is not accepted. */
  readonly refuses?: 'name' | 'number';
  /** A request must spell a name in its own letter case. */
  readonly exactCase?: boolean;
}

export interface EnumValue {
  /** As declared. */
  readonly name: string;
  readonly wireName: string;
  /** A request may also spell it as it is declared. */
  readonly takesDeclaredName?: boolean;
  readonly number?: string;
  readonly obsolete?: boolean;
  readonly place?: Place;
}

export interface Collection {
  readonly kind: 'list' | 'dictionary';
  readonly item: Shape;
  /** The class that derives from the collection. */
  readonly owner?: Owner;
}

export interface ObjectShape {
  readonly kind: 'object';
  /** The type and its base classes. Empty for an anonymous object. */
  readonly owners: readonly Owner[];
  readonly fields: readonly Field[];
  /** The names of all the type's properties and fields, serialised or not. */
  readonly members?: ReadonlySet<string>;
  /** How a name must be spelled to find a field. `unknown`: the naming policy is not known. */
  readonly spelling: 'exact' | 'any-case' | 'unknown';
  /** It may have more fields than these. */
  readonly open: boolean;
  /** A base class from a package. */
  readonly unreadBase?: UnreadShape;
  /** A converter that was not read may send it in another form. */
  readonly convertible?: boolean;
}

export interface Field {
  readonly wireName: string;
  /** The name of the C# member. */
  readonly member?: string;
  readonly owner?: Owner;
  readonly place?: Place;
  /** A request without it is refused. Undefined when that is not known. */
  readonly required?: boolean;
  /** A request with `null` for it is refused. Undefined when that is not known. */
  readonly refusesNull?: boolean;
  readonly obsolete?: boolean;
  /** A response leaves it out unless some code sets it. */
  readonly omittedUnlessSet?: boolean;
  /** The serialiser never fills it. It is listed because validation requires it all the same. */
  readonly ignored?: boolean;
  /** Set when it belongs to some API versions only. */
  readonly isIn?: (version: ApiVersion) => boolean;
  shape(): Promise<Shape>;
}

export const EMPTY: Shape = { kind: 'empty' };
export const SOME_VALUE: Scalar = { kind: 'scalar' };

/** Equal for the spellings that naming policies make of one name. */
export function looseName(name: string): string {
  return name.replace(/[-_]/g, '').toLowerCase();
}

/** What a client can get from any one of several results. */
export function anyOf(shapes: readonly Shape[]): Shape {
  const unknown = !shapes.every(isRead);
  const known = [...new Set(shapes)].filter(isRead).filter(({ kind }) => kind !== 'empty');
  const objects = known.filter((shape) => shape.kind === 'object');
  const [first] = known;
  if (!first) return unknown ? shapes.find((shape) => shape?.kind === 'unread') : shapes[0];
  if (known.length === 1 && !unknown) return first;
  if (known.some((shape) => shape.kind !== first.kind)) return undefined;
  if (first.kind === 'object') {
    const fields = new Map(objects.toReversed().flatMap((each) => each.fields.map((field) => [field.wireName, field])));
    const sameType = objects.every(({ owners }) => owners[0]?.fullName === first.owners[0]?.fullName);
    const open = unknown || objects.some((each) => each.open);
    return { ...first, owners: sameType ? first.owners : [], fields: [...fields.values()], open };
  }
  if (unknown) return undefined;
  if (first.kind === 'list' || first.kind === 'dictionary')
    return { kind: first.kind, item: anyOf(known.map((shape) => ('item' in shape ? shape.item : undefined))) };
  const sameScalar = known.every(
    (shape) => shape.kind === 'scalar' && first.kind === 'scalar' && shape.type === first.type,
  );
  return sameScalar ? first : SOME_VALUE;
}
