import { cachedPerOwner } from '../base/cache.js';
import { groupBy, unique } from '../base/collections.js';
import { stemOf } from '../base/paths.js';
import type { AttributeFacts, MemberFacts, TypeFacts } from '../csharp/facts.js';
import type { Role } from '../snapshot/file-role.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { roleOfType, type TypePart, type TypeRole } from './type-roles.js';

export interface Member extends MemberFacts {
  readonly path: string;
}

export type { TypePart, TypeRole };

/** A type with its partial declarations merged. */
export interface Type {
  readonly name: string;
  readonly fullName: string;
  readonly kind: TypeFacts['kind'];
  readonly role: TypeRole;
  /** The main declaration comes first: the one in the file named after the type. */
  readonly parts: readonly [TypePart, ...TypePart[]];
  readonly path: string;
  readonly line: number;
  readonly modifiers: readonly string[];
  readonly bases: readonly string[];
  readonly attributes: readonly AttributeFacts[];
  /** A key that several members share, as `#if` branches can, is numbered from the second on. */
  readonly members: ReadonlyMap<string, Member>;
}

export async function partsIn(
  snapshot: Snapshot,
  paths: readonly string[],
  roleOf = (path: string): Role => snapshot.role(path),
): Promise<TypePart[]> {
  const files = await Promise.all(paths.map(async (path) => ({ path, types: (await snapshot.csharp(path)).types })));
  return files.flatMap(({ path, types }) =>
    types.map((facts) => ({
      path,
      facts,
      role: roleOf(path),
      project: snapshot.projectOf(path)?.folder ?? '',
      contents: snapshot.contents,
    })),
  );
}

/** Groups declarations into types. Only partial declarations of one project belong together. */
export function mergeParts(parts: readonly TypePart[]): Type[] {
  const keyOf = ({ facts, project, path }: TypePart): string =>
    `${isPartial(facts) ? project : path}\0${facts.fullName}`;
  return [...groupBy(parts, keyOf).values()].map(mergeType);
}

export function constructorsOf({ parts }: Type): MemberFacts[] {
  return parts.flatMap(({ facts }) => facts.members.filter(({ kind }) => kind === 'constructor'));
}

/** A type's own declaration of a member. Overloads for `Status` and `Status?` share a key, so their spelling decides. */
export function sameMemberIn({ members }: Type, member: MemberFacts): Member | undefined {
  const marks = ({ parameters }: MemberFacts): string => parameters.map(({ type }) => type.replace(/[^?]/g, '')).join();
  const alike = [...members.values()].filter(({ key }) => key === member.key);
  return alike.find((each) => marks(each) === marks(member)) ?? alike[0];
}

export function isPartial(type: { readonly modifiers: readonly string[] }): boolean {
  return type.modifiers.includes('partial');
}

export function mergeType(found: readonly [TypePart, ...TypePart[]]): Type {
  const rank = ({ path, facts }: TypePart): number => (stemOf(path) === facts.name ? 0 : 1e6) + path.length;
  const parts: [TypePart, ...TypePart[]] = [...found];
  parts.sort((left, right) => rank(left) - rank(right));
  const [{ path, facts }] = parts;
  const bases = unique(parts.flatMap((part) => part.facts.bases));
  const modifiers = unique(parts.flatMap((part) => part.facts.modifiers)).sort();
  return {
    name: facts.name,
    fullName: facts.fullName,
    kind: facts.kind,
    role: roleOfType(parts, bases, modifiers),
    parts,
    path,
    line: facts.nameSpan.line,
    modifiers,
    bases,
    attributes: parts.flatMap((part) => part.facts.attributes),
    members: membersOf(parts),
  };
}

/** A run merges the same declaration many times, and it may have a great many members. */
const membersOfWholeTypes = cachedPerOwner(() => new WeakMap<TypeFacts, { path: string; members: Type['members'] }>());

function membersOf(parts: Type['parts']): Type['members'] {
  const [only, ...others] = parts;
  const remembered = others.length === 0 && only.contents ? membersOfWholeTypes(only.contents) : undefined;
  const known = remembered?.get(only.facts);
  if (known?.path === only.path) return known.members;
  const members = new Map<string, Member>();
  const copies = new Map<string, number>();
  for (const { path, facts } of parts) {
    for (const member of facts.members) {
      // `#if` branches that declare the same member declare one.
      const first = members.get(member.key);
      if (first && member.condition && essence(first) === essence(member)) continue;
      if (first) copies.set(member.key, (copies.get(member.key) ?? 1) + 1);
      members.set(first ? `${member.key}#${copies.get(member.key)}` : member.key, { path, ...member });
    }
  }
  remembered?.set(only.facts, { path: only.path, members });
  return members;
}

function essence({ type, modifiers, accessors, value, body, attributes }: MemberFacts): string {
  return JSON.stringify([
    type,
    modifiers,
    accessors,
    value,
    body,
    attributes.map(({ name, arguments: values }) => [name, values.map(({ code }) => code)]),
  ]);
}
