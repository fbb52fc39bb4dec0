import type { Unresolved } from '../../aspnet/facts.js';
import type { Inventory } from '../../aspnet/model.js';
import { memoize, type RuleContext } from '../rule.js';
import { reachedInventory } from './reach.js';

const reported = memoize(() => new Set<string>());

/** `unreadApi` puts it on the verdict's own line. */
export function leaveUnchecked(context: RuleContext, { path, line, reason }: Unresolved, unreadApi = false): void {
  const key = `${path}:${line} ${reason}`;
  if (!reported(context).has(key)) context.notChecked({ path, line, reason, ...(unreadApi && { unreadApi }) });
  reported(context).add(key);
}

/** Each piece of code that may hide endpoints, under a key that holds while it is not edited. */
function hiding({ hosts }: Inventory): Map<string, Unresolved> {
  return new Map(
    hosts.flatMap(({ unresolved }) => unresolved.flatMap((each) => (each.hides ? [[each.hides.key, each]] : []))),
  );
}

/**
 * Lists what cannot be read in the files that the change touches, and unread code that it adds or removes anywhere.
 * Where that code may declare endpoints, the verdict says so.
 */
export async function reportUnread(context: RuleContext): Promise<void> {
  const { audit, base, head, change } = context;
  const current = await reachedInventory(context, head);
  const unresolved = current.hosts.flatMap((host) => host.unresolved);
  if (audit) {
    for (const each of unresolved) leaveUnchecked(context, each);
    return;
  }
  const touched = new Set(change.files.map(({ path }) => path));
  const edited = new Set(change.edits.flatMap(({ paths }) => paths));
  const [before, after] = [hiding(await reachedInventory(context, base)), hiding(current)];
  const flagged = new Set<string>();
  for (const each of unresolved) {
    const { path, reason, hides } = each;
    const added = hides !== undefined && !before.has(hides.key);
    // A relative route is compared, so it counts as read.
    const changed = hides !== undefined && !hides.wholeKey && !hides.relativeTo && edited.has(path);
    const unread = changed || (added && !hides.relativeTo);
    if (unread) flagged.add(`${path} ${reason}`);
    if (added || touched.has(path)) leaveUnchecked(context, each, unread);
  }
  for (const [key, { path, line, reason, hides }] of before) {
    const listed = flagged.has(`${path} ${reason}`);
    if (after.has(key) || hides?.relativeTo || listed) continue;
    leaveUnchecked(
      context,
      { path, line, reason: `This change removes or replaces code that was not read. ${reason}` },
      true,
    );
  }
}
