import type { Snapshot } from '../../snapshot/snapshot.js';
import { binderOf } from '../../symbols/binder.js';
import type { MemberSymbol } from '../../symbols/binding.js';
import type { Member, Type } from '../../symbols/types.js';

/** Those of the members that a type no longer declares which it now gets from a base, by key. */
export async function movedToBases(
  head: Snapshot,
  type: Type,
  gone: readonly Member[],
): Promise<Map<string, MemberSymbol>> {
  if (gone.length === 0 || type.bases.length === 0) return new Map();
  const binder = await binderOf(head, [type.path]);
  const symbol = binder.index.symbolOf(type);
  const inherited = (symbol ? binder.withAncestors(symbol).slice(1) : [])
    .filter(({ kind }) => (kind === 'interface') === (type.kind === 'interface'))
    .flatMap((base) => binder.membersOf(base));
  // In the base, a name no longer means the derived type's member, unless that overrides it.
  const outOfReach = new Set(
    [...type.members.values()]
      .filter(({ kind, modifiers }) => kind !== 'constructor' && !modifiers.includes('override'))
      .map(({ name }) => name),
  );
  const leavesOneBehind = (member: MemberSymbol): boolean =>
    binder
      .codeOf(member)
      .some((code) =>
        code.uses.some((use) => use.text !== member.name && outOfReach.has(use.text) && !code.localOf(use)),
      );
  return new Map(
    gone.flatMap(({ key }) => {
      const member = inherited.find((each) => each.key === key);
      return member && !leavesOneBehind(member) ? [[key, member] as const] : [];
    }),
  );
}
