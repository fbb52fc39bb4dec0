import { unqualified } from '../csharp/code.js';
import type { MemberFacts } from '../csharp/facts.js';
import { accessOf, isPublic, isPublicOrInternal } from '../csharp/modifiers.js';
import { withoutVersionSuffix } from '../csharp/naming.js';
import { isStartupFile } from '../snapshot/roles.js';
import type { Type } from '../symbols/types.js';
import { publicAccessors, type Comparer } from './compare.js';
import { sameDefault } from './defaults.js';
import type { Pair } from './edit.js';
import { changeOf, type Reason } from './reason.js';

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

/** How a member that both sides have differs in shape. */
export function memberShapeDifference(
  before: MemberFacts,
  after: MemberFacts,
  owner: Required<Pair<Type>>,
  comparer: Comparer,
): Reason | undefined {
  if (after.kind === 'constructor' || after.kind === 'delegate')
    return comparer.signature(before, after) && comparer.defaults(before, after) ? undefined : changeOf('signature');
  const same = comparer.within(before, after);
  if (!same.type(before.type, after.type)) {
    return before.type === after.type
      ? { action: 'rebinds', type: after.type }
      : { action: 'retypes', from: before.type, to: after.type };
  }
  if (before.kind !== after.kind) return { action: 'converts', from: before.kind, to: after.kind };
  if (publicAccessors(before) !== publicAccessors(after)) return changeOf('accessors');
  const modifiers = (member: MemberFacts): string =>
    [
      accessOf(member, owner.after),
      ...member.modifiers.filter(
        (word) => /^(?:static|const|required)$/.test(word) || (word === 'readonly' && member.kind === 'field'),
      ),
    ].join(' ');
  if (modifiers(before) !== modifiers(after))
    return { action: 'changes-modifiers', from: modifiers(before), to: modifiers(after) };
  if (!same.attributes(before.attributes, after.attributes, 'other', true)) return changeOf('attributes');
  if (comparer.value(before, after)) return undefined;
  if (after.kind === 'enum-member') return changeOf('value');
  if (sameDefault(before, after, owner, comparer) !== false) return undefined;
  return after.modifiers.includes('const') ? changeOf('value') : changeOf('default');
}

/** The base that a type has anyway need not be written. */
export function sameBases(before: Type, after: Type, same: Comparer): boolean {
  const bases = (type: Type): string[] =>
    type.bases.filter((base) => unqualified(base) !== (type.kind === 'enum' ? 'int' : 'object'));
  return same.types(bases(before), bases(after));
}

/** How two sides of a model differ outside their members. */
export function headerShapeDifference(before: Type, after: Type, same: Comparer): Reason | undefined {
  if (before.kind !== after.kind) return { action: 'converts', to: after.kind };
  if (!sameBases(before, after, same)) return changeOf('bases');
  if (!same.attributes(before.attributes, after.attributes, 'other', true)) return changeOf('attributes');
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
  return bare(before) !== bare(after) && others(before) === others(after) ? changeOf('constructors') : undefined;
}
