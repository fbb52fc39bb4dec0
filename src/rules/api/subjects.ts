import type { Unresolved } from '../../aspnet/facts.js';
import type { Inventory } from '../../aspnet/model.js';
import { groupBy, unique } from '../../base/collections.js';
import { code, listOf } from '../../base/wording.js';
import { apiReachOf } from '../../classify/endpoints/api-reach.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { coveredEdits } from '../covered-edits.js';
import type { Violation } from '../finding.js';
import { memoize, type RuleContext } from '../rule.js';
import { reachedInventory } from './reach.js';
import { leaveUnchecked, reportUnread } from './unread.js';

/** Whether the change can affect the API. If so, what cannot be read in the code that it touches is reported. */
export const touchesApi = memoize(async (context): Promise<boolean> => {
  const { audit, base, head, change } = context;
  if (!audit && (await apiReachOf(base, head, change).isEmpty())) return false;
  await reportUnread(context);
  return true;
});

/** A violation that may share its cause with others; they are then told as one. */
export interface Case extends Violation {
  readonly cause?: string;
  /** What to call it in the list of the others. */
  readonly subject?: string;
  /** Advice that takes work, and is asked for only if the violation is reported. */
  readonly advise?: () => Promise<Pick<Violation, 'remedy' | 'suggestion' | 'snippet'>>;
}

/** What would be a violation if the source showed more. */
export interface Unchecked {
  readonly key: string;
  readonly unresolved: Unresolved;
}

export type Result = Case | Unchecked;

export function unchecked(key: string, unresolved: Unresolved): Unchecked {
  return { key: `unknown ${key}`, unresolved };
}

type Find = (inventory: Inventory, snapshot: Snapshot) => Result[] | Promise<Result[]>;

/**
 * The violations that the change introduces in the inventory. One that reads the same as a violation that the change
 * ends is that violation, under a renamed namespace or project.
 */
export async function introducedInApi(context: RuleContext, find: Find): Promise<Violation[]> {
  if (!(await touchesApi(context))) return [];
  const findIn = async (snapshot: Snapshot): Promise<Result[]> =>
    find(await reachedInventory(context, snapshot), snapshot);
  const found = await findIn(context.head);
  const old = context.audit || found.length === 0 ? [] : await findIn(context.base);
  const [oldKeys, keys] = [new Set(old.map(({ key }) => key)), new Set(found.map(({ key }) => key))];
  const ended = new Set(old.flatMap((each) => ('unresolved' in each || keys.has(each.key) ? [] : [each.problem])));
  const introduced = found
    .filter((each) => !oldKeys.has(each.key) && ('unresolved' in each || !ended.has(each.problem)))
    .map(async (each) => ('unresolved' in each ? each : { ...each, ...(await each.advise?.()) }));
  return violationsOf(context, await Promise.all(introduced));
}

/** The violations against the last release that the change introduces. The release is read only if `mayHaveAny`. */
export async function introducedSinceRelease(
  context: RuleContext,
  mayHaveAny: () => Promise<boolean>,
  find: (released: Inventory, current: Inventory) => Result[] | Promise<Result[]>,
): Promise<Violation[]> {
  const { released } = context;
  if (!(await touchesApi(context)) || !(await mayHaveAny())) return [];
  return introducedInApi(context, async (inventory, snapshot) =>
    snapshot.files === released.files ? [] : find(await reachedInventory(context, released), inventory),
  );
}

/** Reports what is unresolved as not checked, and gives one violation for each cause. */
export function violationsOf(context: RuleContext, results: readonly Result[]): Violation[] {
  for (const result of results) if ('unresolved' in result) leaveUnchecked(context, result.unresolved);
  const cases = results.filter((result): result is Case => !('unresolved' in result));
  return [...groupBy(cases, ({ cause, key }) => cause ?? key)].map(([key, [first, ...more]]) => {
    const { path, line, problem, remedy, alternatives, suggestion, snippet, command, severity, subject } = first;
    const others = unique(more.flatMap((each) => each.subject ?? [])).filter((name) => name !== subject);
    const otherPaths = unique([first, ...more].flatMap((each) => [each.path, ...(each.otherPaths ?? [])])).slice(1);
    const also = others.length > 0 ? ` The same goes for ${listOf(others.map(code))}.` : '';
    return {
      key,
      path,
      line,
      problem: problem + also,
      remedy,
      alternatives,
      suggestion,
      snippet,
      command,
      severity,
      otherPaths,
      edits: unique([first, ...more].flatMap((each) => coveredEdits(context, each))),
    };
  });
}

/** A controller's name without its namespace. */
export function shortName(owner: string): string {
  return owner.includes('/') ? owner : owner.slice(owner.lastIndexOf('.') + 1);
}
