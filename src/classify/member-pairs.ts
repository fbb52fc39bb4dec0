import { groupBy } from '../base/collections.js';
import type { Member, Type } from '../symbols/types.js';
import type { Comparer } from './compare.js';
import type { Pair } from './edit.js';
import { isPublic } from './shape.js';

// Trying each overload against each other is worth it for a few only.
const MAX_OVERLOADS = 50;

/** Pairs members by key; a leftover pairs with a leftover of its name, as a method whose parameters changed. */
export function pairMembers(before: Type, after: Type, same: Comparer): Pair<Member>[] {
  const origins = new Map<Member, Member>();
  const taken = new Set<Member>();
  const pairBy = (keyOf: (member: Member, owner: Type) => string): void => {
    const waiting = [...before.members.values()].filter((member) => !taken.has(member));
    const candidates = groupBy(waiting.reverse(), (member) => keyOf(member, before));
    const unpaired = [...after.members.values()].filter((member) => !origins.has(member));
    for (const [key, members] of groupBy(unpaired, (member) => keyOf(member, after))) {
      const olds: Member[] = candidates.get(key) ?? [];
      const pair = (member: Member, index: number): void => {
        const [old] = index < 0 ? [] : olds.splice(index, 1);
        if (old) taken.add(old);
        if (old) origins.set(member, old);
      };
      for (const member of olds.length + members.length > 2 && olds.length <= MAX_OVERLOADS ? members : [])
        pair(
          member,
          olds.findLastIndex((old) => !old.body === !member.body && same.signature(old, member)),
        );
      for (const member of members) if (!origins.has(member)) pair(member, olds.length - 1);
    }
  };
  pairBy(({ key }) => key);
  if (taken.size < before.members.size)
    pairBy((member, owner) => `${member.name} ${member.kind} ${isPublic(member, owner)}`);
  return [
    ...[...after.members.values()].map((member) => ({ before: origins.get(member), after: member })),
    ...[...before.members.values()].filter((member) => !taken.has(member)).map((member) => ({ before: member })),
  ];
}
