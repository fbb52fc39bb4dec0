import { cachedPerKey } from '../base/cache.js';
import { groupBy, unique } from '../base/collections.js';
import { folderOf, isCSharp, isInside } from '../base/paths.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { symbolsOf } from './symbol-index.js';
import { isPartial, mergeParts, partsIn, type Type, type TypePart } from './types.js';

// Reading a larger project to find the parts of one type would take most of a review's time.
const MOST_FILES_SEARCHED = 5000;

const countCSharpIn = cachedPerKey(
  (snapshot: Snapshot, folder: string) =>
    snapshot.paths().filter((path) => isCSharp(path) && isInside(path, folder)).length,
);
const partsByName = cachedPerKey(async (snapshot: Snapshot, path: string) =>
  groupBy(await partsIn(snapshot, [path]), ({ facts }) => facts.fullName),
);

/** The declarations of a type in some files. */
export async function partsOf(snapshot: Snapshot, fullName: string, paths: readonly string[]): Promise<TypePart[]> {
  const files = paths.map((path) => partsByName(snapshot, path));
  return (await Promise.all(files)).flatMap((parts) => parts.get(fullName) ?? []);
}

/** The files of a snapshot that declare a type, or its namesake in the same project. */
export async function filesOfType(snapshot: Snapshot, type: Type): Promise<string[]> {
  const index = symbolsOf(snapshot);
  if (isInHugeProject(snapshot, type.path)) return filesNear(snapshot, type);
  await index.load([type.path]);
  const paths = index.symbolOf(type)?.parts.map(({ path }) => path) ?? [];
  return unique(paths).filter((path) => snapshot.files.has(path));
}

function isInHugeProject(snapshot: Snapshot, path: string): boolean {
  if (snapshot.files.size <= MOST_FILES_SEARCHED) return false;
  return countCSharpIn(snapshot, snapshot.projectOf(path)?.folder ?? '') > MOST_FILES_SEARCHED;
}

/** Where parts usually lie: beside the known ones, and in the files that are named after the type. */
async function filesNear(snapshot: Snapshot, { name, path, parts }: Type): Promise<string[]> {
  const folders = unique(parts.map((part) => folderOf(part.path)));
  const near = unique([...snapshot.sourcesNamed(name), ...folders.flatMap((folder) => snapshot.sourcesIn(folder))]);
  const project = snapshot.projectOf(path);
  return (await symbolsOf(snapshot).declarationsAmong(near.filter((each) => snapshot.projectOf(each) === project)))(
    name,
  );
}

export interface CounterpartSearch {
  /** Files of other projects to look in when its own does not have it. */
  readonly elsewhere?: () => Promise<readonly string[]>;
  /** Tells that a namesake in another project is accounted for there. */
  readonly isElsewhere?: (namesake: Type) => boolean;
}

/** A snapshot's own, whole version of a type that is known from another. */
export async function counterpart(
  snapshot: Snapshot,
  type: Type,
  { elsewhere = () => Promise.resolve([]), isElsewhere = () => false }: CounterpartSearch = {},
): Promise<Type | undefined> {
  const among = async (paths: readonly string[]): Promise<Type[]> =>
    mergeParts(await partsOf(snapshot, type.fullName, paths));
  const whole = async (found: Type): Promise<Type> =>
    (isPartial(found) && (await among(await filesOfType(snapshot, found)))[0]) || found;

  const [inPlace] = await among(snapshot.files.has(type.path) ? [type.path] : []);
  if (inPlace) return whole(inPlace);
  const [inProject] = await among(await filesOfType(snapshot, type));
  if (inProject) return inProject;
  // Another project's type of the same full name is this one, moved, unless that project still has it.
  const others = await elsewhere();
  const namesakes = await among(unique([...snapshot.sourcesNamed(type.name), ...others]));
  const moved = namesakes.find((other) => !isElsewhere(other));
  return moved && whole(moved);
}
