import { cached, once } from '../../../base/collections.js';
import { simpleName } from '../../../csharp/type-names.js';
import { findAttribute, type AttributeFacts } from '../../../csharp/facts.js';
import type { Compilation } from '../../../symbols/compilation.js';
import { isPartial, type Type } from '../../../symbols/types.js';
import type { Scalar, Shape } from '../contract.js';
import { unreadShape } from '../unread-types.js';
import { hierarchyOf, scalarOf, unwrapped } from '../type-references.js';
import { DICTIONARY, LIST, typeArgumentsOf, type TypeReference } from '../../../symbols/type-references.js';
import { skipsType, type Validation } from '../validation.js';
import { attributesFor, converterIn } from './attributes.js';
import { jsonEnum } from './enums.js';
import type { Direction } from './members.js';
import { objectOf, type ShapeSource } from './objects.js';
import { numberHandlingIn, type Serializer } from './serializer.js';

type Attributed = { readonly attributes: readonly AttributeFacts[] };

const NO_ATTRIBUTES: Attributed = { attributes: [] };
// Source generators give the types that have these a converter.
const GENERATES_CONVERTER = /StronglyTyped|ValueObject|SmartEnum|Intellenum|UnitOf/;
const MAX_NESTING = 20;

/** Works out the JSON that one serialiser reads or writes for the types of one host. */
export class JsonShapes implements ShapeSource {
  private readonly objects = new Map<string, Promise<Shape | TypeReference>>();
  private readonly ids = new Map<TypeReference['bindings'], number>();

  constructor(
    readonly compilation: Compilation,
    readonly serializer: Serializer,
    readonly direction: Direction,
    readonly validation: Validation = 'none',
  ) {}

  /** For what validation does not look into. */
  readonly unvalidated: () => JsonShapes = once(() =>
    this.validation === 'none' ? this : new JsonShapes(this.compilation, this.serializer, this.direction),
  );

  async of(written: TypeReference, member = NO_ATTRIBUTES, depth = 0): Promise<Shape> {
    const { compilation, serializer } = this;
    const reference = unwrapped(written);
    const name = simpleName(reference.text);
    if (depth > MAX_NESTING) return undefined;
    if (serializer.converted.has(name)) return unreadShape(this, reference);
    const scalar = scalarOf(reference.text);
    const given = typeArgumentsOf(reference);
    const kind = scalar ? undefined : LIST.test(name) ? 'list' : DICTIONARY.test(name) ? 'dictionary' : undefined;
    const type = (scalar ?? kind) ? undefined : await compilation.resolve(reference.text, reference.origin);
    if (type?.kind === 'enum') return jsonEnum(compilation, serializer, type, member);
    if (converterIn(member)) return unreadShape(this, reference);
    if (scalar) return this.scalar(scalar, member);
    const item = given.at(-1);
    if (kind) return { kind, item: item && (await this.of(item, member, depth + 1)) };
    if (!type) {
      const text = await compilation.aliasTarget(name, reference.origin);
      return text ? this.of({ ...reference, text }, member, depth + 1) : unreadShape(this, reference);
    }
    const key = [type.path, type.fullName, ...given.map((each) => this.keyOf(each))].join('\n');
    const declared = await cached(this.objects, key, () => this.declared(type, given));
    if (!declared) return unreadShape(this, reference);
    if (!('text' in declared)) return declared;
    const collection = await this.of(declared, member, depth + 1);
    return collection && 'item' in collection ? { ...collection, owner: type } : collection;
  }

  /** A scalar whose C# type is known. `member` may have `[JsonNumberHandling]`. */
  scalar(scalar: Scalar, member = NO_ATTRIBUTES): Scalar {
    const { serializer, direction } = this;
    if (serializer.library === 'Newtonsoft.Json') return { ...scalar, converts: 'any' };
    if (scalar.type !== 'integer' && scalar.type !== 'number') return scalar;
    const own = findAttribute(member, 'JsonNumberHandling')?.arguments[0]?.code;
    const numbers = own ? numberHandlingIn(own) : serializer.numbers;
    if (!numbers) return { kind: 'scalar' };
    if (direction === 'request') return { ...scalar, converts: numbers.readsQuoted ? 'quoted' : undefined };
    return numbers.writesQuoted ? { kind: 'scalar', type: 'string' } : scalar;
  }

  /** Equal for references to one type. `List<T>` is another type for each argument of `T`. */
  private keyOf(written: TypeReference): string {
    const { text, origin, bindings } = unwrapped(written);
    const generic = bindings?.size && /[<[]/.test(text) ? cached(this.ids, bindings, () => this.ids.size) : '';
    return `${text} ${origin.path} ${generic}`;
  }

  /** For a class that is a collection, the collection type that it derives from. */
  private async declared(type: Type, typeArguments: readonly TypeReference[]): Promise<Shape | TypeReference> {
    const { compilation, serializer } = this;
    const own = await attributesFor(compilation, serializer, type.attributes, type);
    const generated = isPartial(type) && type.attributes.some(({ name }) => GENERATES_CONVERTER.test(name));
    if (type.kind === 'interface' || generated || converterIn(own)) return undefined;
    const hierarchy = await hierarchyOf(compilation, type, typeArguments);
    for (const { type: level, bindings } of hierarchy.levels) {
      const text = level.bases.find((base) => LIST.test(simpleName(base)) || DICTIONARY.test(simpleName(base)));
      if (text) return { text, origin: { path: level.path, type: level }, bindings };
    }
    return objectOf(skipsType(this.validation, hierarchy) ? this.unvalidated() : this, type, hierarchy);
  }
}
