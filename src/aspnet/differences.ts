import { groupBy } from '../base/collections.js';
import { Counterparts, type Comparable } from './counterparts.js';
import type { Unresolved } from './facts.js';
import type { EndpointVersion, Inventory } from './model.js';

/** How the endpoints of two states differ. The kind of a change and its table of API changes both come from it. */
export interface EndpointDifferences {
  readonly added: readonly EndpointVersion[];
  readonly removed: readonly EndpointVersion[];
  /** For each endpoint version that stays, what it was before. */
  readonly earlier: ReadonlyMap<EndpointVersion, EndpointVersion>;
  /** For each old one that stays, what answers its clients. */
  readonly later: ReadonlyMap<EndpointVersion, EndpointVersion>;
  /** The old ones that may have moved to code that was not read. */
  readonly hidden: ReadonlyMap<EndpointVersion, Unresolved>;
}

/** Includes the endpoints whose prefix is not known. One that may have moved to unread code is not removed. */
export function endpointDifferences(before: Comparable, after: Comparable): EndpointDifferences {
  const [forward, backward] = [new Counterparts(before, after), new Counterparts(after, before)];
  const later = new Map<EndpointVersion, EndpointVersion>();
  const hidden = new Map<EndpointVersion, Unresolved>();
  const removed: EndpointVersion[] = [];
  for (const old of before.comparable) {
    const current = forward.of(old);
    const unresolved = current ? undefined : forward.unresolvedFor(old);
    if (current) later.set(old, current);
    else if (unresolved) hidden.set(old, unresolved);
    else removed.push(old);
  }
  const earlier = new Map([...later].map(([old, current]) => [current, old]));
  const added: EndpointVersion[] = [];
  for (const current of after.comparable.filter((each) => !earlier.has(each))) {
    const old = backward.of(current);
    // An unversioned route counts as one version only, though it answered to any.
    if (old && (old.served || !current.served)) earlier.set(current, old);
    else if (!backward.unresolvedFor(current)?.hides?.relativeTo) added.push(current);
  }
  return { added, removed, earlier, later, hidden };
}

/** Code that maps endpoints, or may do so, and that the inventory could not read. */
export interface UnreadMapping {
  readonly unresolved: Unresolved;
  readonly side: 'before' | 'after';
  /**
   * `endpoint`: it maps one endpoint, and only this side has it. `code`: its code differs. `unknown`: both sides have
   * it, and the inventory cannot tell whether it differs.
   */
  readonly difference: 'endpoint' | 'code' | 'unknown';
}

export function unreadMappings(before: Inventory, after: Inventory): UnreadMapping[] {
  const sides = { before: mappingsByKey(before), after: mappingsByKey(after) };
  return (['after', 'before'] as const).flatMap((side) =>
    [...sides[side]].flatMap(([key, alike]) =>
      alike.flatMap((unresolved, at) => {
        const difference = differenceOf(unresolved, sides[side === 'after' ? 'before' : 'after'].get(key)?.[at]);
        return difference ? [{ unresolved, side, difference }] : [];
      }),
    ),
  );
}

/** Without those that are compared as endpoints of unknown prefix. */
function mappingsByKey({ hosts }: Inventory): Map<string | undefined, Unresolved[]> {
  const all = hosts.flatMap(({ unresolved }) => unresolved);
  const mappings = all.filter(({ hides }) => hides && !hides.relativeTo && !hides.isOtherCall);
  return groupBy(mappings, ({ hides }) => hides?.key);
}

function differenceOf({ hides }: Unresolved, other: Unresolved | undefined): UnreadMapping['difference'] | undefined {
  if (!other) return hides?.prefix === undefined ? 'code' : 'endpoint';
  if (hides?.handler !== undefined) return hides.handler === other.hides?.handler ? undefined : 'code';
  return hides?.wholeKey ? undefined : 'unknown';
}
