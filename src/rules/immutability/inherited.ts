import type { Snapshot } from '../../snapshot/snapshot.js';
import { ancestorsOf } from '../../symbols/ancestors.js';
import { wordsIn } from '../../symbols/mentions.js';
import type { Member, Type } from '../../symbols/types.js';

/** Those of the members that a type no longer declares which it now gets from a base, by key. */
export async function movedToBases(head: Snapshot, type: Type, gone: readonly Member[]): Promise<Map<string, Member>> {
  if (gone.length === 0) return new Map();
  const isInterface = ({ kind }: Type): boolean => kind === 'interface';
  const bases = (await ancestorsOf(head, type)).filter((base) => isInterface(base) === isInterface(type));
  // In the base, a name no longer means the derived type's member, unless that overrides it.
  const outOfReach = new Set(
    [...type.members.values()]
      .filter(({ kind, modifiers }) => kind !== 'constructor' && !modifiers.includes('override'))
      .map(({ name }) => name),
  );
  return new Map(
    gone.flatMap(({ key, name }) => {
      const member = bases.find(({ members }) => members.has(key))?.members.get(key);
      const own = new Set([name, ...(member?.parameters.map((each) => each.name) ?? [])]);
      const used = [...wordsIn(`${member?.body} ${member?.value ?? ''}`)].filter((word) => !own.has(word));
      return member && !used.some((word) => outOfReach.has(word)) ? [[key, member] as const] : [];
    }),
  );
}
