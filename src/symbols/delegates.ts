import { simpleName } from '../csharp/type-names.js';
import type { Binder } from './binding.js';
import { argumentsIf, bindingsOf, substituted, typeArgumentsOf, type TypeReference } from './type-references.js';

export interface DelegateSignature {
  readonly parameters: readonly TypeReference[];
  readonly result: TypeReference;
}

/** Undefined for a type that is no delegate, and for a package's other than `Func`, `Action` and `Predicate`. */
export function signatureOf(binder: Binder, written: TypeReference): DelegateSignature | undefined {
  const reference = argumentsIf(/^Expression$/, written)[0] ?? substituted(written);
  const given = typeArgumentsOf(reference);
  const symbol = binder.resolve(reference);
  if (!symbol) {
    const name = simpleName(reference.text);
    const result = name === 'Func' ? given.pop() : { ...reference, text: name === 'Action' ? 'void' : 'bool' };
    return result && /^(?:Func|Action|Predicate)$/.test(name) ? { parameters: given, result } : undefined;
  }
  if (symbol.kind !== 'delegate') return undefined;
  // A nested delegate is a member of the type around it.
  const holder = binder.containerOf(symbol) ?? symbol;
  const member = binder.membersOf(holder).find(({ kind, name }) => kind === 'delegate' && name === symbol.name);
  if (!member) return undefined;
  const at = { origin: binder.originOf(member), bindings: bindingsOf(member, given) };
  return {
    parameters: member.parameters.map(({ type }) => ({ ...at, text: type })),
    result: { ...at, text: member.type },
  };
}
