import { unique } from '../../base/collections.js';
import { unqualified } from '../../csharp/code.js';
import { isPublic } from '../../csharp/modifiers.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { mergeParts, partsIn, type Member, type Type } from '../../symbols/types.js';
import { wholeType } from '../families.js';
import type { MemberDifference, TypeDifference } from './difference.js';
import { memberDifference, pairMembers, signatureOf, type MemberPair, type Sides } from './members.js';
import { attributeText, UnversionedCode } from './unversioned-code.js';

/** Tells which differences a review's base has already: that of a pair of members, or else that of the type's header. */
export type BaseTest = (type: Type, pair?: MemberPair) => Promise<boolean>;

/** The members of two versions of a type, paired, with the spellings that make a copy equal to its original. */
export function pairVersions(snapshot: Snapshot, before: Type, after: Type): { sides: Sides; pairs: MemberPair[] } {
  const earlier = new UnversionedCode(snapshot, before);
  const renamed = new Map([[after.name, earlier.code(before.name)]]);
  const later = new UnversionedCode(snapshot, after, renamed);
  const pairs = pairMembers([earlier, later]);
  for (const pair of pairs)
    if (pair.before && pair.after && !isPublic(pair.after, after))
      renamed.set(pair.after.name, earlier.code(pair.before.name));
  return { sides: [earlier, new UnversionedCode(snapshot, after, renamed)], pairs };
}

/** Two versions of a type, and then those of each type that is nested in them. */
export async function compareTypeVersions(
  snapshot: Snapshot,
  earlier: Type,
  later: Type,
  isInBase?: BaseTest,
): Promise<TypeDifference[]> {
  const [before, after] = await Promise.all([wholeType(snapshot, earlier), wholeType(snapshot, later)]);
  const { sides, pairs } = pairVersions(snapshot, before, after);
  const own = await compareMembers(sides, pairs, isInBase);
  const header =
    headerKey(sides[0]) === headerKey(sides[1])
      ? undefined
      : {
          before: headerOf(before),
          after: headerOf(after),
          ...((await isInBase?.(after)) && { isInBase: true as const }),
        };

  const [olds, inner] = await Promise.all([nestedIn(snapshot, before), nestedIn(snapshot, after)]);
  const nested: TypeDifference[] = [];
  for (const type of inner) {
    const at = olds.findIndex(({ name }) => sides[0].code(name) === sides[1].code(type.name));
    const [old] = at < 0 ? [] : olds.splice(at, 1);
    nested.push(...(old ? await compareTypeVersions(snapshot, old, type, isInBase) : [onlyInOne('added', type)]));
  }
  nested.push(...olds.map((type) => onlyInOne('removed', type)));
  const differing = nested.filter(({ change }) => change !== 'copied');
  const edited = [...(header ? [after.path] : []), ...differing.map(({ path }) => path)];
  const copiedFiles = own.copiedFiles.filter((path) => !edited.includes(path));
  return [
    { ...own, copiedFiles, ...(header && { change: 'changed', header }) },
    ...differing.map((each) => ({ ...each, copiedFiles: [] })),
  ];
}

/** Some members of two versions of a type, or of one type that holds both versions. */
export async function compareMembers(
  sides: Sides,
  pairs: readonly MemberPair[],
  isInBase?: BaseTest,
): Promise<TypeDifference> {
  const [{ type: before }, { type: after }] = sides;
  const members: MemberDifference[] = [];
  const copies: { before: Member; after: Member }[] = [];
  for (const pair of pairs) {
    const difference = await memberDifference(sides, pair);
    if (difference) members.push((await isInBase?.(after, pair)) ? { ...difference, isInBase: true } : difference);
    else if (pair.before && pair.after) copies.push({ before: pair.before, after: pair.after });
  }
  // A file is no plain copy either when its original holds a member that was left out.
  const edited = new Set([
    ...members.map(({ path }) => path),
    ...pairs.flatMap((pair) =>
      members.some(({ change, path }) => change === 'removed' && path === pair.before?.path)
        ? (pair.after?.path ?? [])
        : [],
    ),
    ...(members.some(({ change, path }) => change === 'removed' && path === before.path) ? [after.path] : []),
  ]);
  const files =
    before === after
      ? copies.map((copy) => copy.after.path).filter((path) => copies.every((copy) => copy.before.path !== path))
      : after.parts.map(({ path }) => path);
  return {
    ...onlyInOne('added', after),
    change: members.length > 0 ? 'changed' : 'copied',
    earlierName: before.name,
    ...(before === after && { holdsBoth: true }),
    members,
    copiedMembers: copies
      .filter((copy) => isPublic(copy.after, after))
      .map((copy) => ({ kind: copy.after.kind, before: signatureOf(copy.before), after: signatureOf(copy.after) })),
    copiedFiles: unique(files).filter((path) => !edited.has(path)),
  };
}

export function onlyInOne(
  change: 'added' | 'removed',
  { name, role, kind, modifiers, path, line }: Type,
): TypeDifference {
  const about = { name, role, isInterface: kind === 'interface', isPublic: modifiers.includes('public'), path, line };
  return { change, ...about, members: [], copiedMembers: [], copiedFiles: [] };
}

async function nestedIn(snapshot: Snapshot, { parts, fullName }: Type): Promise<Type[]> {
  const all = await partsIn(snapshot, unique(parts.map(({ path }) => path)));
  return mergeParts(all.filter(({ facts }) => facts.container === fullName));
}

export function headerOf({ attributes, modifiers, kind, name, bases }: Type): string {
  const words = [...attributes.map(attributeText), ...modifiers.filter((word) => word !== 'partial'), kind, name];
  return [words.join(' '), ...(bases.length > 0 ? [bases.join(', ')] : [])].join(' : ');
}

/** A controller's route spells its version. The table for clients compares routes. */
function headerKey(side: UnversionedCode): string {
  const { attributes, modifiers, kind, bases, parts } = side.type;
  return JSON.stringify([
    side.attributes({ attributes: attributes.filter(({ name }) => name !== 'Route') }),
    modifiers.filter((word) => word !== 'partial'),
    kind,
    side.code(parts[0].facts.constraints),
    bases.map((base) => unqualified(side.code(base))).sort(),
  ]);
}
