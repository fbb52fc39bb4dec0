import {
  bindingsOf,
  DICTIONARY,
  LIST,
  typeArgumentsOf,
  type Bindings,
  type TypeReference,
} from '../../symbols/type-references.js';
import { simpleName } from '../../csharp/type-names.js';
import type { Compilation } from '../../symbols/compilation.js';
import type { Type } from '../../symbols/types.js';
import type { Scalar } from './contract.js';

/** A type of the source with its type arguments. */
export interface BoundType {
  readonly type: Type;
  readonly bindings: Bindings;
}

const WRAPPER = /^(?:(?:Value)?Task|ActionResult|Nullable|Ok|Created(?:AtRoute)?|Accepted(?:AtRoute)?|JsonHttpResult)$/;
const MAX_WRAPPING = 20;

function scalars(names: string, scalar: Omit<Scalar, 'kind'>): [string, Scalar][] {
  return names.split(' ').map((name) => [name, { kind: 'scalar', ...scalar }]);
}

const SCALARS = new Map([
  ...scalars('string String Uri', { type: 'string' }),
  ...scalars('char Char', { type: 'string', format: 'char' }),
  ...scalars('Guid', { type: 'string', format: 'uuid' }),
  ...scalars('DateTime DateTimeOffset', { type: 'string', format: 'date-time' }),
  ...scalars('DateOnly', { type: 'string', format: 'date' }),
  ...scalars('TimeOnly TimeSpan', { type: 'string', format: 'time' }),
  ...scalars('byte[]', { type: 'string', format: 'byte' }),
  ...scalars('bool Boolean', { type: 'boolean' }),
  ...scalars('byte sbyte Byte SByte', { type: 'integer', bits: 8 }),
  ...scalars('short ushort Int16 UInt16', { type: 'integer', bits: 16 }),
  ...scalars('int uint Int32 UInt32', { type: 'integer', bits: 32 }),
  ...scalars('long ulong Int64 UInt64', { type: 'integer', bits: 64 }),
  ...scalars('decimal double float Decimal Double Single', { type: 'number' }),
  ...scalars('DayOfWeek HttpStatusCode', {}),
]);

export function scalarOf(text: string): Scalar | undefined {
  return SCALARS.get(/^byte\[\]\??$/i.test(text) ? 'byte[]' : simpleName(text));
}

/** The reference without `Task<…>`, `ActionResult<…>` and their kind around it, and with a type parameter replaced. */
export function unwrapped(reference: TypeReference, depth = 0): TypeReference {
  const inner =
    reference.bindings?.get(reference.text.replace(/\?$/, '')) ??
    (WRAPPER.test(simpleName(reference.text)) ? typeArgumentsOf(reference)[0] : undefined);
  return inner && depth < MAX_WRAPPING ? unwrapped(inner, depth + 1) : reference;
}

export function allowsNull(text: string): boolean {
  return text.endsWith('?') || simpleName(text) === 'Nullable';
}

/** Undefined for a type from a package, and for a type parameter. */
export async function isReferenceType(
  compilation: Compilation,
  { text, origin, bindings }: TypeReference,
): Promise<boolean | undefined> {
  const name = simpleName(text);
  if (bindings?.has(name)) return undefined;
  if (/^(?:[sS]tring|object|Uri|IFormFile\w*)$/.test(name) || LIST.test(name) || DICTIONARY.test(name)) return true;
  if (scalarOf(text) ?? name === 'Nullable') return false;
  const type = await compilation.resolve(text, origin);
  return type && /^(?:class|record|interface)$/.test(type.kind);
}

export interface Hierarchy {
  /** The type, then its base classes. */
  readonly levels: readonly BoundType[];
  /** The first base class that is not in the source. */
  readonly foreign?: TypeReference;
}

export async function hierarchyOf(
  compilation: Compilation,
  type: Type,
  typeArguments: readonly TypeReference[],
): Promise<Hierarchy> {
  const { types, foreign } = await compilation.baseClasses(type);
  const levels: BoundType[] = [];
  let [given, base]: [readonly TypeReference[], TypeReference?] = [typeArguments];
  for (const [index, level] of types.entries()) {
    const bindings = bindingsOf(level.parts[0].facts, given);
    const text = level.bases.find((each) => simpleName(each) === (types[index + 1]?.name ?? foreign));
    base = text === undefined ? undefined : { text, origin: { path: level.path, type: level }, bindings };
    given = base ? typeArgumentsOf(base) : [];
    levels.push({ type: level, bindings });
  }
  return { levels, foreign: base };
}
