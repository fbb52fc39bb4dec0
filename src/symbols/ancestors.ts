import type { Snapshot } from '../snapshot/snapshot.js';
import { symbolsOf } from './symbol-index.js';
import type { Type } from './types.js';

/** The repository's types that a type derives from or implements, nearest first. */
export async function ancestorsOf(snapshot: Snapshot, type: Type): Promise<Type[]> {
  if (type.bases.length === 0) return [];
  const index = symbolsOf(snapshot);
  const resolver = await index.resolverFor(type.path);
  const symbol = index.symbolOf(type);
  const ancestors = symbol ? resolver.withAncestors(symbol).slice(1) : [];
  return (await Promise.all(ancestors.map((each) => index.typeOf(each)))).filter((each) => each !== undefined);
}
