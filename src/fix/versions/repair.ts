import { unique } from '../../base/collections.js';
import { code, countOf, listOf } from '../../base/wording.js';
import type { Declared } from '../code/type-index.js';
import type { FixContext } from '../context.js';
import { redirect } from '../redirect.js';
import { writeVersions } from './copy.js';
import { callerTasks, wiringTasks } from './handover.js';
import { openPast, type BaseSources } from './past.js';
import { planVersions, type VersionPlan } from './plan.js';
import { restoreTypes } from './restore.js';
import { reviveMembers } from './revive.js';
import { writeTwins } from './twins.js';
import { movesOf, type Move } from './unit.js';
import { overwrittenUnits } from './units.js';

/** Moves the edits to released models and services into their next versions. Tells whether there were any. */
export async function repairOverwrites(fix: FixContext): Promise<boolean> {
  const units = await overwrittenUnits(fix);
  if (units.length === 0) return false;
  const [binder, past] = await Promise.all([fix.binder(), openPast(fix)]);
  const plan = await withHolders(fix, past, await planVersions(binder, past, units));

  const written = await writeVersions(fix.draft, binder, past, plan);
  fix.log.done.push(...(await account(plan, past, written)));
  await restoreTypes(fix, binder, past, plan.retreat);
  await writeTwins(fix, binder, past, plan);
  await reviveMembers(fix, binder, past, plan.retreat);
  const gone: Move[] = [];
  for (const move of movesOf(plan.units))
    if (plan.retreat.types.has(move.type) && (await past.of(move.type)).length === 0) gone.push(move);
  await redirect(fix, new Map(gone.map((move) => [move.type, move])));

  const callers = await callerTasks(fix, binder, past, plan, written);
  fix.log.left.push(...callers, ...plan.tasks, ...(await wiringTasks(binder, plan)));
  return true;
}

/**
 * A service that reads `student.Address.Zip` cannot take up `AddressV1` while `Student` holds the old `Address`, so
 * `Student` gets its next version too. Where that would not free the service, the plan stays as it is.
 */
async function withHolders(fix: FixContext, past: BaseSources, first: VersionPlan): Promise<VersionPlan> {
  const binder = await fix.binder();
  const holders: Declared[] = [];
  let plan = first;
  while (plan.ties.length > 0) {
    const owners = unique(plan.ties.map(({ owner }) => owner));
    for (const owner of owners) if (holders.includes(owner) || (await past.of(owner)).length === 0) return first;
    holders.push(...owners);
    const units = await overwrittenUnits(fix, holders);
    const isNew = (owner: Declared): boolean =>
      movesOf(units).some(({ type, existing }) => type === owner && !existing);
    if (!owners.every(isNew)) return first;
    plan = await planVersions(binder, past, units);
  }
  return plan;
}

async function account(
  plan: VersionPlan,
  past: BaseSources,
  written: ReadonlyMap<Move, readonly string[]>,
): Promise<string[]> {
  const lines: string[] = [];
  const seen = new Set<readonly string[] | undefined>();
  for (const { kind, moves } of plan.units.filter((unit) => unit.kind !== 'exception')) {
    const [move] = moves;
    const files = written.get(move);
    const [old, next] = [code(move.type.name), `${code(move.name)}, in ${code(files?.[0] ?? '')}`];
    const staying = plan.retreat.types.get(move.type);
    if (!staying) {
      const why = kind === 'model' ? ', because new code reaches a changed model through it' : '';
      if (!move.existing && !seen.has(files)) lines.push(`Copied ${old} to ${next}${why}.`);
    } else if ((await past.of(move.type)).length === 0) {
      lines.push(`Moved ${old} to ${next}.`);
    } else {
      const kept = staying.size > 0 && kind === 'service' ? ', apart from what is declared a fix or suppressed,' : ',';
      lines.push(`Restored ${old}${kept} and moved the change to ${next}.`);
    }
    seen.add(files);
  }
  const exceptions = movesOf(plan.units.filter(({ kind }) => kind === 'exception')).filter(({ existing }) => !existing);
  if (exceptions.length > 0)
    lines.push(
      `Added ${countOf(exceptions.length, 'exception')}: ${listOf(
        exceptions.map(({ name }) => code(name)),
        2,
      )}.`,
    );
  return lines;
}
