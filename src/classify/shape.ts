import { code } from '../base/wording.js';

import type { MemberFacts } from '../csharp/facts.js';
import type { Type } from '../symbols/types.js';
import { publicAccessors, type Comparer } from './compare.js';
import { defaultOf } from './defaults.js';
import type { Pair } from './edit.js';

function accessOf(member: MemberFacts, owner: Type): string {
  const written = member.modifiers.filter((word) => /^(?:public|internal|protected|private)$/.test(word)).join(' ');
  const open =
    owner.kind === 'interface' || owner.kind === 'enum' || owner.kind === 'delegate' || member.explicitInterface;
  return open && (!written || owner.kind === 'delegate') ? 'public' : written || 'private';
}

export function isPublic(member: MemberFacts, owner: Type): boolean {
  return accessOf(member, owner) === 'public';
}

/** Data members and constructors that code outside the type can use. */
export function isPartOfShape(member: MemberFacts, owner: Type): boolean {
  if (!/public|internal/.test(accessOf(member, owner)) || member.explicitInterface) return false;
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
  same: Comparer,
): string | undefined {
  if (after.kind === 'constructor' || after.kind === 'delegate') {
    const defaults = same.parameters(before, after, (one, other) =>
      same.code(one.defaultValue ?? '', other.defaultValue ?? ''),
    );
    return same.signature(before, after) && defaults ? undefined : 'changes the signature of {}';
  }
  if (!same.code(before.type, after.type)) return `changes {} from ${code(before.type)} to ${code(after.type)}`;
  if (before.kind !== after.kind) return `turns {} from a ${before.kind} into a ${after.kind}`;
  if (publicAccessors(before) !== publicAccessors(after)) return 'changes the accessors of {}';
  const modifiers = (member: MemberFacts): string =>
    [
      accessOf(member, owner.after),
      ...member.modifiers.filter((word) => /^(?:static|const|required|readonly)$/.test(word)),
    ].join(' ');
  if (modifiers(before) !== modifiers(after))
    return `changes {} from ${code(modifiers(before))} to ${code(modifiers(after))}`;
  if (!same.attributes(before.attributes, after.attributes, 'other')) return 'changes the attributes of {}';
  const [was, is] = [defaultOf(before, owner.before), defaultOf(after, owner.after)];
  if (was === undefined || is === undefined || same.code(was, is)) return undefined;
  return after.kind === 'enum-member' ? 'changes the value of {}' : 'changes the default of {}';
}

/** How two sides of a model differ outside their members, as a phrase with `{}` for its name. */
export function headerShapeDifference(before: Type, after: Type, same: Comparer): string | undefined {
  if (before.kind !== after.kind) return `turns {} into ${/^[ei]/.test(after.kind) ? 'an' : 'a'} ${after.kind}`;
  const bases = (type: Type): string[] =>
    type.bases.filter((base) => base !== (type.kind === 'enum' ? 'int' : 'object'));
  if (!same.set(bases(before), bases(after))) return 'changes the bases of {}';
  if (!same.attributes(before.attributes, after.attributes, 'other')) return 'changes the attributes of {}';
  const bare = (type: Type): boolean => {
    const constructors = [...type.members.values()].filter(({ key }) => key.startsWith('.ctor'));
    return (
      constructors.length === 0 ||
      constructors.some((each) => each.parameters.length === 0 && /public|internal/.test(accessOf(each, type)))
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
