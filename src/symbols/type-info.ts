import { unique } from '../base/collections.js';
import type { TypeSymbol } from './assembly.js';
import type { Binder, MemberSymbol, TypeInfo } from './binding.js';
import { bindingsOf, substituted, typeArgumentsOf, type Bindings, type TypeReference } from './type-references.js';

export const NO_TYPE: TypeInfo = { types: [] };

const MAX_DEPTH = 20;

/** What is known of a type that the source proves. */
export function known(binder: Binder, written: TypeReference | undefined): TypeInfo {
  if (!written?.text) return NO_TYPE;
  const reference = substituted(written);
  const exact = binder.resolve(reference) !== undefined;
  return { reference, types: unique(declaredIn(binder, reference, 0)), exact, wrapped: !exact };
}

/** For a value whose type is not proved: it may be, or hold, whatever any of these do. */
export function guessed(...values: readonly TypeInfo[]): TypeInfo {
  const types = unique(values.flatMap((value) => value.types));
  return { types, unknown: types.length === 0 && values.some(({ unknown }) => unknown) };
}

/** For a value that is one of several. */
export function anyOf(values: readonly TypeInfo[]): TypeInfo {
  const [first = NO_TYPE] = values;
  const agree = values.every(
    ({ reference, types }) => reference?.text === first.reference?.text && types[0] === first.types[0],
  );
  return agree ? first : guessed(...values);
}

/** The type of a field or property, or a method's result. */
export function typeOfMember(binder: Binder, member: MemberSymbol, bindings?: Bindings): TypeInfo {
  const text = member.kind === 'enum-member' ? `global::${member.owner.fullName}` : member.type;
  return known(binder, { text, origin: binder.originOf(member), bindings });
}

export function typeOfParameter(binder: Binder, member: MemberSymbol, place: number, bindings?: Bindings): TypeInfo {
  return known(binder, { text: member.parameters[place]?.type ?? '', origin: binder.originOf(member), bindings });
}

/** The type arguments that a type, with its own, gives to one of its ancestors. */
export function inheritedBindings(
  binder: Binder,
  type: TypeSymbol,
  bindings: Bindings,
  ancestor: TypeSymbol,
): Bindings {
  for (let depth = 0; type !== ancestor && depth < MAX_DEPTH; depth++) {
    const merged = binder.merged(type);
    const bases = merged?.parts.flatMap(({ path, facts }) =>
      facts.bases.map((text) => ({ text, origin: { path, type: merged }, bindings })),
    );
    const base = bases?.find((each) => {
      const symbol = binder.resolve(each);
      return symbol && binder.withAncestors(symbol).includes(ancestor);
    });
    const symbol = base && binder.resolve(base);
    if (!base || !symbol) return new Map();
    [type, bindings] = [symbol, ownBindings(binder, base)];
  }
  return bindings;
}

/** The type arguments of a reference to one of the repository's types, by the names of its type parameters. */
export function ownBindings(binder: Binder, reference: TypeReference): Bindings {
  const symbol = binder.resolve(reference);
  const facts = symbol && binder.merged(symbol)?.parts[0].facts;
  return facts ? bindingsOf(facts, typeArgumentsOf(substituted(reference))) : new Map();
}

function declaredIn(binder: Binder, written: TypeReference, depth: number): TypeSymbol[] {
  const reference = substituted(written);
  const inner = depth < MAX_DEPTH ? typeArgumentsOf(reference) : [];
  const symbol = binder.resolve(reference);
  const own = symbol && !(symbol.kind === 'delegate' && symbol.container) ? [symbol] : [];
  return [...own, ...inner.flatMap((each) => declaredIn(binder, each, depth + 1))];
}
