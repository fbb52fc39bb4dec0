import { code } from '../base/wording.js';
import { unqualified } from '../csharp/code.js';
import type { MemberFacts } from '../csharp/facts.js';
import { accessOf, isPublic, isPublicOrInternal } from '../csharp/modifiers.js';
import { withoutVersionSuffix } from '../csharp/naming.js';
import { isStartupFile } from '../snapshot/roles.js';
import type { Type } from '../symbols/types.js';
import { publicAccessors, type Comparer } from './compare.js';
import { sameDefault } from './defaults.js';
import type { Pair } from './edit.js';

export function isWiring(type: Type): boolean {
  return /^(?:Program|Startup)$/.test(type.name) && isStartupFile(type.path);
}

/** A method that others call. Constructors of services, controllers and the like only receive their dependencies. */
export function isPublicMethod(member: MemberFacts, owner: Type): boolean {
  if (!isPublic(member, owner) || owner.role === 'exception' || isWiring(owner) || member.kind === 'field')
    return false;
  if (owner.role === 'other' && owner.parts[0].facts.container && !owner.modifiers.includes('public')) return false;
  const injected =
    owner.role !== 'other' ||
    !owner.modifiers.includes('public') ||
    /(?:Service|Controller|Broker)$/.test(withoutVersionSuffix(owner.name));
  return member.kind !== 'constructor' || !injected;
}

/** Data members and constructors that code outside the type, or a serialiser, can use. */
export function isPartOfShape(member: MemberFacts, owner: Type): boolean {
  const serialised = member.attributes.some(({ name }) => /^(?:JsonInclude|JsonProperty|DataMember)$/.test(name));
  if (!(serialised || isPublicOrInternal(member, owner)) || member.explicitInterface) return false;
  // Writing out the parameterless constructor that the compiler supplied changes nothing.
  if (member.kind === 'constructor') return member.parameters.length > 0;
  return (
    member.kind === 'field' || member.kind === 'property' || member.kind === 'enum-member' || owner.kind === 'delegate'
  );
}

/** A member that existing code and stored data can do without. */
export function isOptional(member: MemberFacts): boolean {
  if (member.modifiers.includes('required') || (member.positional && member.value === undefined)) return false;
  return !member.attributes.some(({ name }) => /^(?:Json|Bind)?Required$|^Key$/.test(name));
}

/** How a member that both sides have differs in shape, as a phrase with `{}` for its name. */
export function memberShapeDifference(
  before: MemberFacts,
  after: MemberFacts,
  owner: Required<Pair<Type>>,
  comparer: Comparer,
): string | undefined {
  if (after.kind === 'constructor' || after.kind === 'delegate')
    return comparer.signature(before, after) && comparer.defaults(before, after)
      ? undefined
      : 'changes the signature of {}';
  const same = comparer.within(before, after);
  if (!same.type(before.type, after.type)) {
    return before.type === after.type
      ? `changes which ${code(after.type)} is the type of {}`
      : `changes {} from ${code(before.type)} to ${code(after.type)}`;
  }
  if (before.kind !== after.kind) return `turns {} from a ${before.kind} into a ${after.kind}`;
  if (publicAccessors(before) !== publicAccessors(after)) return 'changes the accessors of {}';
  const modifiers = (member: MemberFacts): string =>
    [
      accessOf(member, owner.after),
      ...member.modifiers.filter((word) => /^(?:static|const|required|readonly)$/.test(word)),
    ].join(' ');
  if (modifiers(before) !== modifiers(after))
    return `changes {} from ${code(modifiers(before))} to ${code(modifiers(after))}`;
  if (!same.attributes(before.attributes, after.attributes, 'other', true)) return 'changes the attributes of {}';
  if (comparer.value(before, after)) return undefined;
  if (after.kind === 'enum-member') return 'changes the value of {}';
  if (sameDefault(before, after, owner, comparer) !== false) return undefined;
  return after.modifiers.includes('const') ? 'changes the value of {}' : 'changes the default of {}';
}

/** The base that a type has anyway need not be written. */
export function sameBases(before: Type, after: Type, same: Comparer): boolean {
  const bases = (type: Type): string[] =>
    type.bases.filter((base) => unqualified(base) !== (type.kind === 'enum' ? 'int' : 'object'));
  return same.types(bases(before), bases(after));
}

/** How two sides of a model differ outside their members, as a phrase with `{}` for its name. */
export function headerShapeDifference(before: Type, after: Type, same: Comparer): string | undefined {
  if (before.kind !== after.kind) return `turns {} into ${/^[ei]/.test(after.kind) ? 'an' : 'a'} ${after.kind}`;
  if (!sameBases(before, after, same)) return 'changes the bases of {}';
  if (!same.attributes(before.attributes, after.attributes, 'other', true)) return 'changes the attributes of {}';
  const bare = (type: Type): boolean => {
    const constructors = [...type.members.values()].filter(({ key }) => key.startsWith('.ctor'));
    return (
      constructors.length === 0 ||
      constructors.some((each) => each.parameters.length === 0 && isPublicOrInternal(each, type))
    );
  };
  const others = (type: Type): string =>
    [...type.members.values()]
      .filter((each) => each.kind === 'constructor' && isPartOfShape(each, type))
      .map(({ key }) => key)
      .sort()
      .join();
  return bare(before) !== bare(after) && others(before) === others(after)
    ? 'changes the constructors of {}'
    : undefined;
}
