import { cached } from './collections.js';

/** Results that are kept as long as the object that holds this. Each function has its own entry. */
export type Cache = Map<object, unknown>;

/** `Contents` for a whole run, a `Snapshot` for one state, a rule's context for one package, and so on. */
export interface CacheOwner {
  readonly cache: Cache;
}

/** A function that computes its result once for each owner. */
export function cachedPerOwner<Owner extends CacheOwner, Result>(
  compute: (owner: Owner) => Result,
): (owner: Owner) => Result {
  return (owner) => cached(owner.cache, compute, () => compute(owner)) as Result;
}

/** The same for each owner and key. A key that is an object is not kept alive, so a long history can be walked. */
export function cachedPerKey<Owner extends CacheOwner, Key extends string | object, Result>(
  compute: (owner: Owner, key: Key) => Result,
): (owner: Owner, key: Key) => Result {
  const byText = cachedPerOwner(() => new Map<string, Result>());
  const byObject = cachedPerOwner(() => new WeakMap<object, Result>());
  return (owner, key) =>
    typeof key === 'string'
      ? cached(byText(owner), key, () => compute(owner, key))
      : cached<object, Result>(byObject(owner), key, () => compute(owner, key));
}
