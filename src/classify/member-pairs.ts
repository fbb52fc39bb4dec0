import { groupBy } from '../base/collections.js';
import { isPublic } from '../csharp/modifiers.js';
import type { Member, Type } from '../symbols/types.js';
import type { Comparer } from './compare.js';
import type { Pair } from './edit.js';

// Trying each overload against each other is worth it for a few only.
const MAX_OVERLOADS = 50;

/** The members that may differ, paired by key. A leftover pairs with one of its name, as a method whose parameters changed. */
export function pairMembers(before: Type, after: Type, same: Comparer): Pair<Member>[] {
  const current: Member[] = [];
  const unchanged = new Set<Member>();
  for (const [key, member] of after.members) {
    const old = before.members.get(key);
    if (old && same.identical(old, member)) unchanged.add(old);
    else current.push(member);
  }
  const gone = new Set([...before.members.values()].filter((member) => !unchanged.has(member)));
  const origins = new Map<Member, Member>();
  const pairBy = (keyOf: (member: Member, owner: Type) => string): void => {
    const candidates = groupBy([...gone].reverse(), (member) => keyOf(member, before));
    const unpaired = gone.size > 0 ? current.filter((member) => !origins.has(member)) : [];
    for (const [key, members] of groupBy(unpaired, (member) => keyOf(member, after))) {
      const olds: Member[] = candidates.get(key) ?? [];
      const pair = (member: Member, index: number): void => {
        const [old] = index < 0 ? [] : olds.splice(index, 1);
        if (old && gone.delete(old)) origins.set(member, old);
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
  pairBy((member, owner) => `${member.name} ${member.kind} ${isPublic(member, owner)}`);
  return [
    ...current.map((member) => ({ before: origins.get(member), after: member })),
    ...[...gone].map((member) => ({ before: member })),
  ];
}
