import type { Edit, Pair } from '../../classify/edit.js';
import { isPartOfShape } from '../../classify/shape.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { ancestorsOf } from '../../symbols/ancestors.js';
import { symbolsOf } from '../../symbols/symbol-index.js';
import type { Type } from '../../symbols/types.js';
import { movedToBases } from '../../classify/behavior/moved-to-bases.js';

/**
 * The model at the head, declared as it was before its members moved to a base. New bases are left out when they
 * bring no data and no attributes of their own, so that comparing it shows only what changes for its data.
 */
export async function asIfNotMoved(
  released: Snapshot,
  head: Snapshot,
  { before, after }: Required<Pair<Type>>,
): Promise<Type> {
  const gone = [...before.members.values()].filter(({ key }) => !after.members.has(key));
  const gained = after.bases.filter((base) => !before.bases.includes(base));
  const inherited = await movedToBases(
    head,
    after,
    gone.filter(({ kind }) => kind !== 'constructor'),
  );
  const members = new Map([...after.members, ...inherited]);
  if (gained.length === 0 || before.bases.some((base) => !after.bases.includes(base))) return { ...after, members };

  const known = new Set((await ancestorsOf(released, before)).map(({ fullName }) => fullName));
  const added = (await ancestorsOf(head, after)).filter(({ fullName }) => !known.has(fullName));
  const addsNothing = (base: Type): boolean =>
    base.attributes.length === 0 &&
    (base.kind === 'interface' ||
      [...base.members.values()].every((member) => !isPartOfShape(member, base) || inherited.has(member.key)));
  const resolver = await symbolsOf(head).resolverFor(after.path);
  const isDeclared =
    (owner: Type) =>
    (base: string): boolean =>
      resolver.resolve(base, resolver.scopeIn(owner.path, owner.fullName)) !== undefined;
  const harmless =
    gained.every(isDeclared(after)) && added.every((base) => addsNothing(base) && base.bases.every(isDeclared(base)));
  return { ...after, members, bases: harmless ? before.bases : after.bases };
}

/** Leaves out the members that a base gains when every released class derived from it had them already. */
export async function withoutPulledUp(released: Snapshot, base: Type, edits: readonly Edit[]): Promise<Edit[]> {
  const isAdded = ({ member }: Edit): boolean => member?.after !== undefined && !member.before;
  const hasInstances = base.role === 'model' && base.kind !== 'interface' && !base.modifiers.includes('abstract');
  if (hasInstances || base.kind === 'enum' || !edits.some(isAdded)) return [...edits];
  const index = symbolsOf(released);
  const paths = index.pathsThatSee([base.path]);
  await index.load(paths);
  const derived = await Promise.all(index.derivedFrom([base.name], paths).map((symbol) => index.typeOf(symbol)));
  const concrete = derived
    .filter((type) => type !== undefined)
    .filter(({ modifiers, kind }) => !modifiers.includes('abstract') && kind !== 'interface');
  const lines = await Promise.all(concrete.map(async (type) => [type, ...(await ancestorsOf(released, type))]));
  const hadIt = (key = ''): boolean =>
    lines.length > 0 &&
    lines.every((line) => line.some(({ members, kind }) => kind !== 'interface' && members.has(key)));
  return edits.filter((edit) => !isAdded(edit) || !hadIt(edit.member?.after?.key));
}
