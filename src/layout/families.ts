import { cachedPerKey, cachedPerOwner } from '../base/cache.js';
import { groupBy, unique } from '../base/collections.js';
import { isCSharp, stemOf } from '../base/paths.js';
import { isVersionFolder } from '../csharp/naming.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { counterpart } from '../symbols/counterpart.js';
import { isPartial, mergeParts, partsIn, type Member, type Type } from '../symbols/types.js';
import { familyOf, type Version } from './spelling.js';
import { unversionedName, versionedPaths } from './unversioned.js';
import {
  compareVersionNumbers,
  formatVersionNumber,
  versionInName,
  versionOfPlace,
  versionOfType,
} from './version-numbers.js';

/** One version of a type of any role: a model, a service, an exception, a controller, a client. */
export interface TypeVersion {
  readonly type: Type;
  readonly version: Version;
}

/** One version of a member, beside the others in the same type: `InsertStudentV1Async` in a broker. */
export interface MemberVersion {
  readonly member: Member;
  readonly version: Version;
}

const filesByFamily = cachedPerOwner((snapshot: Snapshot) =>
  groupBy(snapshot.paths().filter(isCSharp), (path) => familyOf(stemOf(path))),
);

const versionedFamilies = cachedPerOwner(
  (snapshot: Snapshot) => new Set(versionedPaths(snapshot).map((path) => familyOf(stemOf(path)))),
);

const typesInFamilyFiles = cachedPerKey((snapshot: Snapshot, family: string) =>
  topLevelTypes(snapshot, filesByFamily(snapshot).get(family) ?? []),
);

/** The types that these sources declare. A partial one has only the parts that are among them. */
export async function topLevelTypes(snapshot: Snapshot, paths: readonly string[]): Promise<Type[]> {
  const sources = paths.filter((path) => snapshot.files.has(path) && snapshot.isSource(path));
  return mergeParts((await partsIn(snapshot, sources)).filter(({ facts }) => !facts.container));
}

/** With all its parts. */
export async function wholeType(snapshot: Snapshot, type: Type): Promise<Type> {
  return (isPartial(type) && (await counterpart(snapshot, type))) || type;
}

export function isSameType(left: Type, right: Type): boolean {
  return left.fullName === right.fullName && left.parts[0].project === right.parts[0].project;
}

/** The versions of a type, itself included, oldest first. They are found through the names of their files. */
export async function versionsOfType(snapshot: Snapshot, type: Type): Promise<TypeVersion[]> {
  const own = { type, version: versionOfType(snapshot, type) };
  const family = familyOf(type.name);
  const searched = unique([family, familyOf(stemOf(type.path))]);
  if (!own.version.model && !own.version.behavior && !searched.some((each) => versionedFamilies(snapshot).has(each)))
    return [own];
  const found = (await Promise.all(searched.map((each) => typesInFamilyFiles(snapshot, each)))).flat();
  const relatives = found
    .filter(({ name, kind }) => familyOf(name) === family && (kind === 'interface') === (type.kind === 'interface'))
    .filter(({ parts }) => !parts[0].facts.typeParameters === !type.parts[0].facts.typeParameters)
    .map((each) => ({ type: each, version: versionOfType(snapshot, each) }));
  const byVersion = [...groupBy([own, ...relatives], ({ version }) => formatVersionNumber(version)).values()];
  // Two layers may each have a `NullStudentException`. A version belongs to the namesake that is nearest to it.
  const rivals = byVersion[0]?.filter((each) => !isSameType(each.type, type)) ?? [];
  const versions = byVersion.flatMap((namesakes) => {
    const [best] = namesakes.toSorted((left, right) => nearness(right.type, type) - nearness(left.type, type));
    return best &&
      (best === own || rivals.every((rival) => nearness(rival.type, best.type) <= nearness(type, best.type)))
      ? [best]
      : [];
  });
  // `UuidV4` and `UuidV7`, with no `Uuid` and no version folder, are not versions of one type.
  const areVersions = versions.some(({ version, type: each }) => version.model <= 1 || versionOfPlace(snapshot, each));
  return areVersions ? versions.sort((left, right) => compareVersionNumbers(left.version, right.version)) : [own];
}

/** A project counts most, then the parts of the namespace that are the same, then the exact name. */
function nearness(left: Type, right: Type): number {
  const [one = [], other = []] = [left, right].map(({ parts }) =>
    parts[0].facts.namespace.split('.').filter((part) => !isVersionFolder(part)),
  );
  const shared = one.filter((part) => other.includes(part)).length;
  return (
    Number(left.parts[0].project === right.parts[0].project) * 1000 +
    (3 * shared - one.length - other.length) * 2 +
    Number(unversionedName(left.name) === unversionedName(right.name))
  );
}

/** The versions of a member inside its type, itself included, oldest first. Overloads are told apart by their parameters. */
export function versionsOfMember(type: Type, member: Member): MemberVersion[] {
  const [name, key] = [unversionedName(member.name), unversionedKey(member)];
  const relatives = [...type.members.values()].filter(
    (each) => each.name !== member.name && each.kind === member.kind && unversionedName(each.name) === name,
  );
  const others = [...groupBy(relatives, (each) => each.name).values()].flatMap((overloads) =>
    overloads.length === 1 ? overloads : overloads.filter((each) => unversionedKey(each) === key).slice(0, 1),
  );
  return [member, ...others]
    .map((each) => ({ member: each, version: versionInName(each.name) }))
    .sort((left, right) => compareVersionNumbers(left.version, right.version));
}

/** Equal for a member and its copy in another version. */
export function unversionedKey({ key }: Pick<Member, 'key'>): string {
  return key.replace(/\w+/g, unversionedName);
}

/** The one just before a version. */
export function previousOf<Each extends { readonly version: Version }>(
  versions: readonly Each[],
  version: Version,
): Each | undefined {
  return versions.findLast((each) => compareVersionNumbers(each.version, version) < 0);
}
