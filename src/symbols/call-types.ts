import { typeParameterNames } from '../csharp/generics.js';
import type { NameUse } from '../csharp/name-uses.js';
import type { Argument } from '../csharp/tree/nodes.js';
import { isWord, typeText } from '../csharp/tree/walk.js';
import { receiverCount, type BoundCode, type MemberSymbol, type TypeInfo } from './binding.js';
import { signatureOf } from './delegates.js';
import { itemOf, libraryResult, TAKES_ITEM } from './library-members.js';
import { parameterPlaces } from './overloads.js';
import {
  anyOf,
  guessed,
  inheritedBindings,
  known,
  NO_TYPE,
  ownBindings,
  typeOfMember,
  typeOfParameter,
} from './type-info.js';
import { bindingsOf, type Bindings, type TypeReference } from './type-references.js';

/** A type as it would be written at a place in the code. */
export function writtenAt(code: BoundCode, offset: number, text: string): TypeReference {
  const symbol = code.typeAt(offset);
  return { text, origin: { path: code.path, type: symbol && code.binder.merged(symbol) }, bindings: code.bindings };
}

/** The arguments that a use gives to the type parameters of a member and of its type, as far as they are written. */
export function bindingsFor(code: BoundCode, use: NameUse, member: MemberSymbol): Bindings | undefined {
  const { binder } = code;
  if (!member.typeParameters && !member.owner.fullName.includes('`')) return undefined;
  const target = use.node.kind === 'name' || use.node.kind === 'call' ? use.node.target : undefined;
  const isOwn = use.role === 'simple' || isWord(target, 'this') || isWord(target, 'base');
  const holder = isOwn
    ? undefined
    : (use.role === 'type' ? code.expressions.of(use.node) : code.expressions.ofReceiver(use)).reference;
  const type = isOwn ? code.typeAt(use.start) : holder && binder.resolve(holder);
  const own = holder ? ownBindings(binder, holder) : (code.bindings ?? new Map());
  const written = use.typeArguments?.map((node) => writtenAt(code, use.start, typeText(node))) ?? [];
  return new Map([...(type ? inheritedBindings(binder, type, own, member.owner) : []), ...bindingsOf(member, written)]);
}

/** The type of a member's value, or of what calling it gives. */
export function typeOfAccess(code: BoundCode, use: NameUse): TypeInfo {
  const { binder, expressions } = code;
  const members = code.membersOf(use) ?? [];
  const receiver = use.role === 'member' ? expressions.ofReceiver(use) : NO_TYPE;
  const given = use.call?.arguments ?? [];
  const typeArguments = use.typeArguments?.map((node) => expressions.of(node)) ?? [];
  const declared = anyOf(members.map((member) => resultOf(code, use, member)));
  const isSure = use.role !== 'member' || receiver.reference !== undefined;
  if (declared.reference && isSure) return declared;
  if (declared.reference) return { ...declared, reference: undefined };
  const library =
    members.length === 0 &&
    libraryResult(binder, {
      name: use.text,
      receiver: receiver.reference,
      typeArguments: typeArguments.flatMap(({ reference }) => reference ?? []),
      firstArgument: () => expressions.of(given[0]?.value).reference,
      written: (text) => writtenAt(code, use.start, text),
    });
  if (library) return known(binder, library);
  if (
    members.length > 0 &&
    !members.some(({ typeParameters, owner }) => typeParameters || owner.fullName.includes('`'))
  )
    return declared;
  const inputs = [...typeArguments, ...given.map(({ value }) => expressions.of(value))];
  return guessed(declared, ...inputs, heldBy(code, use));
}

/** What a call asks for at one of its arguments. It does not tell overloads apart, since that needs the argument's type. */
export function typeOfParameterFor(code: BoundCode, callee: NameUse, argument: Argument): TypeInfo {
  const given = callee.call?.arguments ?? [];
  return anyOf(
    (code.overloadsOf(callee) ?? []).flatMap((member) => {
      const place = parameterPlaces(member, given, receiverCount(code, member, callee))?.[given.indexOf(argument)];
      return place === undefined ? [] : typeOfParameter(code.binder, member, place, bindingsFor(code, callee, member));
    }),
  );
}

/** The type of one parameter of a lambda that is an argument of a call. */
export function typeOfLambdaParameter(code: BoundCode, callee: NameUse, argument: Argument, place: number): TypeInfo {
  const { binder, expressions } = code;
  const wanted = typeOfParameterFor(code, callee, argument);
  const isLinq = !wanted.reference && place === 0 && callee.role === 'member' && TAKES_ITEM.test(callee.text);
  const declared = isLinq
    ? itemOf(expressions.ofReceiver(callee).reference)
    : wanted.reference && signatureOf(binder, wanted.reference)?.parameters[place];
  const type = known(binder, declared);
  if (
    type.types.length > 0 ||
    (declared && isLinq) ||
    (declared && !(code.overloadsOf(callee) ?? []).some((member) => isUnbound(member, declared)))
  )
    return type;
  return guessed(wanted, ...(callee.typeArguments ?? []).map((node) => expressions.of(node)), heldBy(code, callee));
}

function resultOf(code: BoundCode, use: NameUse, member: MemberSymbol): TypeInfo {
  const { binder, expressions } = code;
  const bindings = new Map(bindingsFor(code, use, member));
  const given = use.call?.arguments ?? [];
  const places = (member.typeParameters && parameterPlaces(member, given, receiverCount(code, member, use))) || [];
  for (const [at, place] of places.entries()) {
    const name = member.parameters[place]?.type ?? '';
    const inferred =
      typeParameterNames(member).includes(name) && !bindings.has(name) && expressions.of(given[at]?.value).reference;
    if (inferred) bindings.set(name, inferred);
  }
  const type = typeOfMember(binder, member, bindings);
  if (type.reference && isUnbound(member, { ...type.reference, text: member.type, bindings })) return guessed(type);
  if (member.kind === 'method') return use.call ? type : guessed(type);
  return use.call ? resultOfCalling(code, type) : type;
}

/** What calling a delegate gives. */
export function resultOfCalling({ binder }: BoundCode, delegate: TypeInfo): TypeInfo {
  const result = delegate.reference && signatureOf(binder, delegate.reference)?.result;
  return result ? known(binder, result) : guessed(delegate);
}

/** The type names one of the method's type parameters, whose argument is not known. */
function isUnbound(member: MemberSymbol, { text, bindings }: TypeReference): boolean {
  const words = text.split(/\W+/);
  return typeParameterNames(member).some((name) => words.includes(name) && !bindings?.has(name));
}

/** The receiver, with the type arguments of its bases, which a generic base's members return. */
function heldBy(code: BoundCode, use: NameUse): TypeInfo {
  const { binder } = code;
  const receiver = use.role === 'member' ? code.expressions.ofReceiver(use) : NO_TYPE;
  const symbol = use.role === 'member' ? receiver.exact && receiver.types[0] : code.typeAt(use.start);
  const type = symbol ? binder.merged(symbol) : undefined;
  const inherited = (type?.bases ?? []).map((text) => {
    const { types, exact } = known(binder, type && { text, origin: { path: type.path, type } });
    return { types: types.slice(exact ? 1 : 0) };
  });
  return guessed(...inherited, receiver);
}
