import type { Unresolved } from '../../aspnet/facts.js';
import type { Inventory } from '../../aspnet/model.js';
import { groupBy, unique } from '../../base/collections.js';
import { code, listOf } from '../../base/wording.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { Violation } from '../finding.js';
import { memoize, type RuleContext } from '../rule.js';
import { affectsApi } from './gate.js';

/** The inventory's code is loaded only for a change that needs it. */
export async function inventoryAt(snapshot: Snapshot): Promise<Inventory> {
  return (await import('../../aspnet/inventory.js')).inventoryOf(snapshot);
}

/** Whether the change can affect the API. If so, what cannot be read in the files that it touches is reported. */
export const touchesApi = memoize(async (context): Promise<boolean> => {
  const { audit, base, head, change } = context;
  if (!audit && !(await affectsApi(base, head, change))) return false;
  const touched = new Set(change.files.map(({ path }) => path));
  const unresolved = (await inventoryAt(head)).hosts.flatMap((host) => host.unresolved);
  for (const gap of unresolved) if (audit || touched.has(gap.path)) leaveUnchecked(context, gap);
  return true;
});

const reported = memoize(() => new Set<string>());

function leaveUnchecked(context: RuleContext, { path, line, reason }: Unresolved): void {
  const key = `${path}:${line} ${reason}`;
  if (!reported(context).has(key)) context.notChecked({ path, line, reason });
  reported(context).add(key);
}

/** A violation that may share its cause with others; they are then told as one. */
export interface Case extends Violation {
  readonly cause?: string;
  /** What to call it in the list of the others. */
  readonly subject?: string;
}

/** What would be a violation if the source settled it. */
export interface Doubt {
  readonly key: string;
  readonly gap: Unresolved;
}

export type Verdict = Case | Doubt;

export function doubt(key: string, gap: Unresolved): Doubt {
  return { key: `unknown ${key}`, gap };
}

type Find = (inventory: Inventory, snapshot: Snapshot) => Verdict[] | Promise<Verdict[]>;

/**
 * The violations that the change introduces in the inventory. One that reads the same as a violation that the change
 * ends is that violation, under a renamed namespace or project.
 */
export async function introducedInApi(context: RuleContext, find: Find): Promise<Violation[]> {
  if (!(await touchesApi(context))) return [];
  const findIn = async (snapshot: Snapshot): Promise<Verdict[]> => find(await inventoryAt(snapshot), snapshot);
  const found = await findIn(context.head);
  const old = context.audit || found.length === 0 ? [] : await findIn(context.base);
  const [oldKeys, keys] = [new Set(old.map(({ key }) => key)), new Set(found.map(({ key }) => key))];
  const ended = new Set(old.flatMap((each) => ('gap' in each || keys.has(each.key) ? [] : [each.problem])));
  return settle(
    context,
    found.filter((each) => !oldKeys.has(each.key) && ('gap' in each || !ended.has(each.problem))),
  );
}

/** The violations against the last release that the change introduces. */
export function introducedSinceRelease(
  context: RuleContext,
  find: (released: Inventory, current: Inventory) => Verdict[] | Promise<Verdict[]>,
): Promise<Violation[]> {
  const { released } = context;
  return introducedInApi(context, async (inventory, snapshot) =>
    snapshot.files === released.files ? [] : find(await inventoryAt(released), inventory),
  );
}

/** Reports the doubts as not checked, and gives one violation for each cause. */
export function settle(context: RuleContext, verdicts: readonly Verdict[]): Violation[] {
  for (const verdict of verdicts) if ('gap' in verdict) leaveUnchecked(context, verdict.gap);
  const cases = verdicts.filter((verdict): verdict is Case => !('gap' in verdict));
  return [...groupBy(cases, ({ cause, key }) => cause ?? key)].map(([key, [first, ...more]]) => {
    const { path, line, problem, remedy, suggestion, snippet, command, severity, subject } = first;
    const others = unique(more.flatMap((each) => each.subject ?? [])).filter((name) => name !== subject);
    const otherPaths = unique([first, ...more].flatMap((each) => [each.path, ...(each.otherPaths ?? [])])).slice(1);
    const also = others.length > 0 ? ` The same goes for ${listOf(others.map(code))}.` : '';
    return { key, path, line, problem: problem + also, remedy, suggestion, snippet, command, severity, otherPaths };
  });
}

/** A controller's name without its namespace. */
export function shortName(owner: string): string {
  return owner.includes('/') ? owner : owner.slice(owner.lastIndexOf('.') + 1);
}
