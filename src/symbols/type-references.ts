import { simpleName, splitType } from '../csharp/type-names.js';
import type { Declaration } from '../csharp/facts.js';
import { typeParameterNames } from '../csharp/generics.js';
import type { Type } from './types.js';

/** Where a name is written, which decides what it means. */
export interface Origin {
  readonly path: string;
  readonly type?: Type;
}

/** A type as it is written somewhere, with the arguments of the type parameters in scope. */
export interface TypeReference {
  readonly text: string;
  readonly origin: Origin;
  readonly bindings?: Bindings;
}

export type Bindings = ReadonlyMap<string, TypeReference>;

export const LIST =
  /^(?:\[\]|I?(?:ReadOnly)?(?:List|Collection|Set)|(?:Hash|Sorted|Db)Set|I(?:Async|Ordered)?Enumerable|I(?:Ordered)?Queryable|I?Immutable(?:Array|List|HashSet|Set)|ObservableCollection|LinkedList|Queue|Stack)$/;
export const DICTIONARY = /^(?:I?(?:ReadOnly|Immutable)?|Sorted|Concurrent|Frozen)Dictionary$/;
export const TASK = /^(?:Value)?Task$/;

/** The reference itself or, for a type parameter, its argument. */
export function substituted(reference: TypeReference): TypeReference {
  const argument = reference.bindings?.get(reference.text.replace(/\?$/, ''));
  return argument ? substituted(argument) : reference;
}

export function typeArgumentsOf(reference: TypeReference): TypeReference[] {
  return splitType(reference.text).arguments.map((text) => ({ ...reference, text }));
}

/** The type arguments, if the type's simple name matches. */
export function argumentsIf(pattern: RegExp, reference: TypeReference | undefined): TypeReference[] {
  const type = reference && substituted(reference);
  return type && pattern.test(simpleName(type.text)) ? typeArgumentsOf(type).map(substituted) : [];
}

export function bindingsOf(
  generic: Pick<Declaration, 'typeParameters'>,
  typeArguments: readonly TypeReference[],
): Bindings {
  const names = typeParameterNames(generic);
  return new Map(names.flatMap((name, at) => (typeArguments[at] ? [[name, typeArguments[at]] as const] : [])));
}

/** A framework type around another, such as `List<T>`, with `T` for that other. */
export function around(text: string, inner: TypeReference): TypeReference {
  return { text, origin: inner.origin, bindings: new Map([['T', inner]]) };
}
