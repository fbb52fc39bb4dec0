import { code, listOf } from '../../base/wording.js';
import type { MemberFacts } from '../../csharp/facts.js';
import type { Binder, Bound } from '../code/binder.js';
import { carry } from '../code/carry.js';
import { onlyMembers } from '../code/pieces.js';
import { parseSource } from '../code/source.js';
import type { Declared } from '../code/type-index.js';
import type { FixContext } from '../context.js';
import { titleOf } from './dependencies.js';
import type { BaseSources } from './past.js';
import type { RevertPlan } from './retreat.js';
import { narrowedTo } from './unit.js';
import { membersOf, unmatched, Withdrawn } from './withdrawn.js';

interface Lost {
  readonly owner: Declared;
  readonly member: MemberFacts;
  /** No member has taken its name and parameters. */
  readonly vacant: boolean;
}

/** Restored code calls what it called before. Where the change took such a member from a broker or helper, it comes back. */
export async function reviveMembers(
  fix: FixContext,
  binder: Binder,
  past: BaseSources,
  retreat: RevertPlan,
): Promise<void> {
  const { draft, log } = fix;
  const lost = new Set(await lostMembers(fix, binder, past, retreat));
  if (lost.size === 0) return;
  const callers: Bound[] = [];
  for (const type of retreat.types.keys()) callers.push(...(await narrowedTo(binder, type, await past.of(type))));

  const revived: string[] = [];
  for (const caller of callers) {
    const used = [...lost].filter(({ owner, member }) => {
      const withdrawn = new Withdrawn(binder.index);
      withdrawn.add(owner.name, [member]);
      return withdrawn.usesIn(caller).length > 0;
    });
    const implementsUsed = ({ owner, member }: Lost): boolean =>
      used.some((each) => each.member.key === member.key && binder.index.lineage(owner.name).has(each.owner.name));
    for (const each of [...lost].filter(implementsUsed)) {
      const { owner, member, vacant } = each;
      const title = titleOf(each);
      lost.delete(each);
      if (!vacant) {
        const message = `The restored ${listOf(caller.types.slice(0, 1).map(({ name }) => code(name)))} needs ${title} as it was. Give the changed one another name, and put the old one back.`;
        log.left.push({ kind: 'caller', path: owner.paths[0], message });
        continue;
      }
      const after = await Promise.all((await past.of(owner)).map((old) => onlyMembers(old, owner.name, [member.key])));
      await carry(draft, {
        name: owner.name,
        before: [],
        after,
        targets: owner.paths.filter((path) => draft.has(path)),
      });
      revived.push(title);
      callers.push(...(await narrowedTo(binder, owner, after)));
    }
  }
  if (revived.length > 0) log.done.push(`Put the earlier ${listOf(revived)} back, for the restored code to call.`);
}

async function lostMembers(
  { draft }: FixContext,
  { index }: Binder,
  past: BaseSources,
  { types }: RevertPlan,
): Promise<Lost[]> {
  const lost: Lost[] = [];
  for (const owner of index.types) {
    if (types.has(owner) || !owner.paths.some((path) => past.isChanged(path))) continue;
    const old = membersOf(await past.of(owner), owner.name);
    const paths = old.length > 0 ? owner.paths.filter((path) => draft.has(path)) : [];
    const sources = await Promise.all(paths.map((path) => parseSource(path, draft.text(path))));
    if (sources.some(({ errorLine }) => errorLine)) continue;
    const current = membersOf(sources, owner.name);
    for (const member of unmatched(old, current))
      lost.push({ owner, member, vacant: !member.positional && !current.some(({ key }) => key === member.key) });
  }
  return lost;
}
