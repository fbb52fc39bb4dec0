import type { Binder } from '../code/binder.js';
import { partsOf, piecesOf } from '../code/pieces.js';
import { contains } from '../code/text.js';
import type { Declared } from '../code/type-index.js';
import type { BaseSources } from './past.js';
import { ownSources, type Unit } from './unit.js';
import { membersOf, unmatched, Withdrawn } from './withdrawn.js';

/** The types that go back to what they were before the change. */
export interface RevertPlan {
  /** Each with the names of the members whose edits stay. */
  readonly types: Map<Declared, ReadonlySet<string>>;
  readonly withdrawn: Withdrawn;
}

/** What is overwritten goes back, and so does a service that cannot compile without what is taken away. */
export async function planRetreat(binder: Binder, past: BaseSources, units: readonly Unit[]): Promise<RevertPlan> {
  const retreat: RevertPlan = { types: new Map(), withdrawn: new Withdrawn(binder.index) };
  for (let size = -1; size !== retreat.withdrawn.size + retreat.types.size;) {
    size = retreat.withdrawn.size + retreat.types.size;
    for (const unit of units)
      if (unit.overwritten || (await usesWithdrawn(binder, past, unit, retreat)))
        await withdraw(binder, past, unit, retreat);
  }
  return retreat;
}

export async function usesWithdrawn(
  binder: Binder,
  past: BaseSources,
  unit: Unit,
  { withdrawn }: RevertPlan,
): Promise<boolean> {
  for (const { type } of unit.moves) {
    if (!(await past.differs(type))) continue;
    const old = (await past.of(type)).map(({ text }) => text).join('\n');
    if ((await ownSources(binder, type)).some((source) => withdrawn.usesIn(source, old).length > 0)) return true;
  }
  return false;
}

export async function withdraw(
  binder: Binder,
  past: BaseSources,
  unit: Unit,
  { types, withdrawn }: RevertPlan,
): Promise<void> {
  // A routine that leaves the class leaves its interface too.
  const going = new Set<string>();
  for (const { type } of unit.moves) {
    const [before, after] = [await past.of(type), await ownSources(binder, type)];
    const [oldMembers, members] = [membersOf(before, type.name), membersOf(after, type.name)];
    const changed = unmatched(members, oldMembers);
    for (const { name } of changed) if (oldMembers.some((old) => old.name === name)) going.add(name);
    for (const source of after) {
      const orphans = withdrawn.usesIn(source, before.map(({ text }) => text).join('\n'));
      for (const piece of partsOf([source], type.name).flatMap(piecesOf))
        if (orphans.some(({ use }) => contains(piece, use.start))) going.add(piece.name);
    }
    const staying = new Set(members.map(({ name }) => name).filter((name) => unit.excused?.(name) && !going.has(name)));
    types.set(type, staying);
    withdrawn.add(
      type.name,
      changed.filter(({ name }) => !staying.has(name)),
    );
  }
}
