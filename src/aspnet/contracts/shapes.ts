import { cached } from '../../base/collections.js';
import { stringValue } from '../../csharp/code.js';
import { simpleName, splitType } from '../../csharp/expressions.js';
import { findAttribute, isObsolete, type AttributeFacts } from '../../csharp/facts.js';
import { settingOf } from '../../msbuild/project.js';
import type { Member, Type } from '../../symbols/types.js';
import type { Place } from '../facts.js';
import type { Origin, Compilation } from '../../symbols/compilation.js';

/** What goes over the wire. Undefined when the source does not show it. */
export type Shape =
  undefined | { readonly kind: 'value' } | { readonly kind: 'list'; readonly item: Shape } | ObjectShape;

export interface ObjectShape {
  readonly kind: 'object';
  /** Undefined for an anonymous object. */
  readonly type?: Type;
  /** By name in lower case, since serialisers change and ignore letter case. */
  readonly fields: ReadonlyMap<string, Field>;
  /** It may have more fields than these. */
  readonly open: boolean;
}

export interface Field {
  readonly name: string;
  /** The member behind it. */
  readonly member?: Member & Place;
  readonly owner?: Type;
  /** `declared` by an attribute or `required`; `implied` by a non-nullable reference type. */
  readonly required?: 'declared' | 'implied';
  readonly writable: boolean;
  readonly obsolete: boolean;
  shape(): Promise<Shape>;
}

/** A type as it is written somewhere, with what its type parameters stand for. */
export interface TypeReference {
  readonly text: string;
  readonly origin: Origin;
  readonly bindings?: ReadonlyMap<string, TypeReference>;
}

export const VALUE: Shape = { kind: 'value' };
const SIMPLE =
  /^(?:string|bool|s?byte|char|decimal|double|float|u?(?:int|long|short)|String|Boolean|Decimal|Double|Single|U?Int\d\d|DayOfWeek|Guid|Uri|Date(?:Only|Time(?:Offset)?)|Time(?:Only|Span))$/;
export const LIST =
  /^(?:\[\]|I?(?:ReadOnly)?(?:List|Collection|Set)|HashSet|I(?:Async)?Enumerable|I(?:Ordered)?Queryable|Immutable(?:Array|List))$/;
const WRAPPER = /^(?:(?:Value)?Task|ActionResult|Nullable|Ok|Created(?:AtRoute)?|Accepted(?:AtRoute)?|JsonHttpResult)$/;
const LENIENT = /\bSuppress(?:ImplicitRequiredAttribute|ModelStateInvalidFilter)/;
const MAX_WRAPPING = 20;

const lenientHosts = new WeakMap<Compilation, Promise<string[]>>();

export function isRequired(attributes: readonly AttributeFacts[]): boolean {
  return attributes.some(({ name }) => /^(?:Json|Bind)?Required$/.test(name));
}

/** `[Required]` refuses the empty text that a missing field is left with. */
function refusesEmpty({ attributes, value = '' }: Pick<Member, 'attributes' | 'value'>): boolean {
  const required = findAttribute({ attributes }, 'Required');
  const lenient = required?.arguments.some(({ name, code }) => name === 'AllowEmptyStrings' && code !== 'false');
  return required !== undefined && !lenient && /^(?:""|[sS]tring\.Empty)$/.test(value);
}

/** The constructor that a serialiser calls gives it a value. */
function isSetByConstructor({ name }: Member, owner: Type): boolean {
  return [...owner.members.values()].some(
    ({ kind, parameters, body }) =>
      kind === 'constructor' &&
      parameters.length === 0 &&
      [...body.matchAll(/([\p{L}\p{N}_]+)\s*(?:\?\?)?=(?![=>])/gu)].some(([, assigned]) => assigned === name),
  );
}

/** The reference without `Task<…>`, `ActionResult<…>` and their kind around it, and with a type parameter replaced. */
export function unwrapped(reference: TypeReference, depth = 0): TypeReference {
  const name = simpleName(reference.text);
  const given = splitType(reference.text).arguments;
  const success =
    name === 'Results' ? given.find((each) => WRAPPER.test(simpleName(each)) && each.includes('<')) : undefined;
  const text = WRAPPER.test(name) ? given[0] : success;
  const inner = reference.bindings?.get(reference.text.replace(/\?$/, '')) ?? (text && { ...reference, text });
  return inner && depth < MAX_WRAPPING ? unwrapped(inner, depth + 1) : reference;
}

/** Reads the shapes of one host's types. */
export class Shapes {
  private readonly objects = new Map<string, Promise<ObjectShape>>();

  constructor(readonly compilation: Compilation) {}

  async of(written: TypeReference, depth = 0): Promise<Shape> {
    const reference = unwrapped(written);
    const name = simpleName(reference.text);
    const given = splitType(reference.text).arguments.map((text) => ({ ...reference, text }));
    if (SIMPLE.test(name) || reference.text.startsWith('byte[]')) return VALUE;
    if (LIST.test(name))
      return { kind: 'list', item: given[0] && depth < MAX_WRAPPING ? await this.of(given[0], depth + 1) : undefined };
    const type = await this.compilation.resolve(reference.text, reference.origin);
    if (!type || type.kind === 'enum') return type && VALUE;
    if (type.kind === 'interface' || findAttribute(type, 'JsonConverter')) return undefined;
    const settled = given.map((each) => unwrapped(each));
    // An argument such as `List<T>` means something else at each use, so its text is no key.
    if (settled.some(({ text, bindings }) => bindings?.size && /[<[]/.test(text))) return this.objectOf(type, given);
    const key = JSON.stringify([type.path, type.fullName, settled.map(({ text, origin }) => [text, origin.path])]);
    return cached(this.objects, key, () => this.objectOf(type, given));
  }

  /** Whether a type without `?` means "never null" in a file. */
  async isNullableAware(path: string): Promise<boolean> {
    const { snapshot } = this.compilation;
    const directive = (await snapshot.csharp(path)).directives.filter((each) => each.startsWith('#nullable'));
    if (directive.length > 0) return directive.every((each) => each.startsWith('#nullableenable'));
    const project = snapshot.projectOf(path);
    const shared = await snapshot.project('Directory.Build.props');
    return (
      ((project && settingOf(project.facts, 'nullable')) ?? (shared && settingOf(shared, 'nullable'))) === 'enable'
    );
  }

  /** Whether MVC's validation demands a value because the type is a reference type without `?`. */
  async impliesRequired(text: string, origin: Origin): Promise<boolean> {
    if (text.endsWith('?') || !(await this.isNullableAware(origin.path))) return false;
    if ((await cached(lenientHosts, this.compilation, () => this.compilation.containing(LENIENT))).length > 0)
      return false;
    return (
      text === 'string' ||
      text === 'IFormFile' ||
      /^(?:class|record)$/.test((await this.compilation.resolve(text, origin))?.kind ?? '')
    );
  }

  private async objectOf(type: Type, typeArguments: readonly TypeReference[]): Promise<ObjectShape> {
    const { types, foreign } = await this.compilation.baseClasses(type);
    const fields = new Map<string, Field>();
    let open = foreign !== undefined || types.some((each) => findAttribute(each, 'JsonDerivedType'));
    let given = typeArguments;
    for (const owner of types) {
      const names = splitType(owner.parts[0].facts.typeParameters).arguments;
      const bindings = new Map(names.flatMap((name, at) => (given[at] ? [[name, given[at]] as const] : [])));
      given = splitType(owner.bases[0] ?? '').arguments.map((text) => ({ text, origin: owner, bindings }));
      for (const member of owner.members.values()) {
        const field = await this.fieldOf(member, owner, bindings);
        if (field && !fields.has(field.name.toLowerCase())) fields.set(field.name.toLowerCase(), field);
        open ||= field === null || findAttribute(member, 'JsonExtensionData') !== undefined;
      }
    }
    return { kind: 'object', type, fields, open };
  }

  /** Undefined for a member that is not serialised; null for one whose name on the wire is not known. */
  private async fieldOf(
    member: Member,
    owner: Type,
    bindings: TypeReference['bindings'],
  ): Promise<Field | undefined | null> {
    const { kind, modifiers, attributes, path, type: text, accessors } = member;
    const ignored = attributes.some(
      ({ name, arguments: given }) =>
        /^(?:JsonIgnore|IgnoreDataMember)$/.test(name) && given.every(({ code }) => code.endsWith('Always')),
    );
    const shared = modifiers.includes('static') || modifiers.includes('const');
    if ((kind !== 'property' && kind !== 'field') || !modifiers.includes('public') || shared || ignored)
      return undefined;
    const naming = attributes.find(({ name }) => /^(?:JsonProperty(?:Name)?|From(?:Query|Form|Header))$/.test(name));
    const renamed = naming?.arguments.find(({ name }) => !name || /^(?:Property)?Name$/i.test(name));
    const name = renamed ? stringValue(renamed.code) : member.name;
    if (name === undefined) return null;
    const origin = { path, type: owner };
    const writable = kind === 'field' || accessors.includes('set') || accessors.includes('init');
    const initialised =
      (member.value !== undefined && !/^(?:null|default)\b/.test(member.value)) || isSetByConstructor(member, owner);
    const validated = !findAttribute(member, 'ValidateNever');
    const implied = writable && validated && !initialised && (await this.impliesRequired(text, origin));
    const marked =
      findAttribute(member, 'JsonRequired') ??
      findAttribute(member, 'BindRequired') ??
      (validated && (initialised ? refusesEmpty(member) : isRequired(attributes)));
    return {
      name,
      owner,
      writable,
      member: { ...member, line: member.nameSpan.line },
      required: modifiers.includes('required') || marked ? 'declared' : implied ? 'implied' : undefined,
      obsolete: isObsolete(member),
      shape: async () => (findAttribute(member, 'JsonConverter') ? undefined : this.of({ text, origin, bindings })),
    };
  }
}

/** What a client can get from any of several results. */
export function merged(shapes: readonly Shape[]): Shape {
  const objects = shapes.filter((shape) => shape?.kind === 'object');
  const lists = shapes.filter((shape) => shape?.kind === 'list');
  const unknown = shapes.includes(undefined);
  if (lists.length > 0)
    return objects.length > 0 || unknown ? undefined : { kind: 'list', item: merged(lists.map(({ item }) => item)) };
  const [first] = objects;
  if (!first) return unknown || shapes.length === 0 ? undefined : VALUE;
  return {
    kind: 'object',
    type: objects.every(({ type }) => type === first.type) ? first.type : undefined,
    fields: new Map(objects.toReversed().flatMap(({ fields }) => [...fields])),
    open: unknown || objects.some(({ open }) => open),
  };
}
