import { groupBy, unique } from '../base/collections.js';
import { folderOf, stemOf } from '../base/paths.js';
import { escapeRegExp } from '../base/wording.js';
import type { AttributeFacts, MemberFacts, TypeFacts } from '../csharp/facts.js';
import type { Role } from '../snapshot/roles.js';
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
    types.map((facts) => ({ path, facts, role: roleOf(path), project: snapshot.projectOf(path)?.folder ?? '' })),
  );
}

/** Groups declarations into types. Only partial declarations of one project belong together. */
export function mergeParts(parts: readonly TypePart[]): Type[] {
  const keyOf = ({ facts, project, path }: TypePart): string =>
    `${isPartial(facts) ? project : path}\0${facts.fullName}`;
  return [...groupBy(parts, keyOf).values()].map(mergeType);
}

export function isPartial(type: { readonly modifiers: readonly string[] }): boolean {
  return type.modifiers.includes('partial');
}

export function mergeType(found: readonly [TypePart, ...TypePart[]]): Type {
  const rank = ({ path, facts }: TypePart): number => (stemOf(path) === facts.name ? 0 : 1e6) + path.length;
  const parts: [TypePart, ...TypePart[]] = [...found];
  parts.sort((left, right) => rank(left) - rank(right));
  const [{ path, facts }] = parts;
  const members = new Map<string, Member>();
  const copies = new Map<string, number>();
  for (const part of parts) {
    for (const member of part.facts.members) {
      // `#if` branches that declare the same member declare one.
      const first = members.get(member.key);
      if (first && member.condition && essence(first) === essence(member)) continue;
      if (first) copies.set(member.key, (copies.get(member.key) ?? 1) + 1);
      members.set(first ? `${member.key}#${copies.get(member.key)}` : member.key, { ...member, path: part.path });
    }
  }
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
    members,
  };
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

/** Matches the text of a file that may declare a type of one of these names. */
export function declarationPattern(names: readonly string[]): RegExp {
  return new RegExp(
    `\\b(?:class|struct|interface|enum|record|delegate\\s[^;(]{1,200}?)\\s+@?(?:${names.map(escapeRegExp).join('|')})(?![\\p{L}\\p{N}_])`,
    'u',
  );
}

/** The files where more of a partial type usually lies: those named after it, and those beside its known parts. */
export function likelyHomes(snapshot: Snapshot, type: Type): string[] {
  const stems = unique([type.name, ...type.parts.map(({ path }) => stemOf(path))]);
  const folders = isPartial(type) ? unique(type.parts.map(({ path }) => folderOf(path))) : [];
  return unique([
    ...type.parts.map(({ path }) => path).filter((path) => snapshot.files.has(path)),
    ...stems.flatMap((stem) => snapshot.sourcesNamed(stem)),
    ...folders.flatMap((folder) => snapshot.sourcesIn(folder)),
  ]);
}

/** Every type of this simple name that the given files declare. */
export async function typesNamed(snapshot: Snapshot, name: string, paths: readonly string[]): Promise<Type[]> {
  const parts = await partsIn(snapshot, await snapshot.containing(paths, declarationPattern([name])));
  return mergeParts(parts.filter(({ facts }) => facts.name === name));
}

export interface CounterpartSearch {
  /** Files to look in besides the likely ones. */
  readonly also?: readonly string[];
  /** Files to look in when nothing else is found. */
  readonly elsewhere?: () => readonly string[];
  /** Tells that a namesake in another project is accounted for there. */
  readonly isElsewhere?: (namesake: Type) => boolean;
}

/** A snapshot's own, whole version of a type that is known from another. */
export async function counterpart(
  snapshot: Snapshot,
  type: Type,
  search: CounterpartSearch = {},
): Promise<Type | undefined> {
  const { also = [], elsewhere = () => [], isElsewhere = () => false } = search;
  const among = async (paths: readonly string[]): Promise<Type | undefined> => {
    const same = (await typesNamed(snapshot, type.name, paths)).filter(({ fullName }) => fullName === type.fullName);
    const { project } = type.parts[0];
    // Another project's type of the same full name is this one, moved, unless that project still has it.
    return same.find(({ parts }) => parts[0].project === project) ?? same.find((other) => !isElsewhere(other));
  };
  const homes = unique([...likelyHomes(snapshot, type), ...also]);
  return (await among(homes)) ?? among(unique([...homes, ...elsewhere()]));
}
