import { unique } from '../base/collections.js';
import { outlineOf } from '../csharp/file-outline.js';
import { namingTheFile } from '../snapshot/contents.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { mentionTest } from './mentions.js';
import { symbolsOf } from './symbol-index.js';
import { isPartial, mergeParts, partsIn, type Type } from './types.js';

/** Those of the files that declare a type of this simple name. They need not parse. */
export async function filesDeclaring(snapshot: Snapshot, name: string, paths: readonly string[]): Promise<string[]> {
  const texts = await Promise.all(paths.map((path) => snapshot.text(path)));
  const mentions = mentionTest([name]);
  return paths.filter((path, at) => {
    const text = texts[at] ?? '';
    return mentions(text) && namingTheFile(path, () => outlineOf(text)).types.some((type) => type.name === name);
  });
}

/** Every type of this simple name that the given files declare. */
export async function typesNamed(snapshot: Snapshot, name: string, paths: readonly string[]): Promise<Type[]> {
  const parts = await partsIn(snapshot, await filesDeclaring(snapshot, name, paths));
  return mergeParts(parts.filter(({ facts }) => facts.name === name));
}

/** The files of a snapshot that declare a type, or its namesake in the same project. */
export async function filesOfType(
  snapshot: Snapshot,
  type: Pick<Type, 'name' | 'fullName' | 'path'>,
): Promise<string[]> {
  const index = symbolsOf(snapshot);
  await index.load([type.path]);
  const paths = index.symbolOf(type)?.parts.map(({ path }) => path) ?? [];
  return unique(paths).filter((path) => snapshot.files.has(path));
}

export interface CounterpartSearch {
  /** Files of other projects to look in when its own does not have it. */
  readonly elsewhere?: () => readonly string[];
  /** Tells that a namesake in another project is accounted for there. */
  readonly isElsewhere?: (namesake: Type) => boolean;
}

/** A snapshot's own, whole version of a type that is known from another. */
export async function counterpart(
  snapshot: Snapshot,
  type: Type,
  { elsewhere = () => [], isElsewhere = () => false }: CounterpartSearch = {},
): Promise<Type | undefined> {
  const among = async (paths: readonly string[]): Promise<Type[]> =>
    (await typesNamed(snapshot, type.name, paths)).filter(({ fullName }) => fullName === type.fullName);
  const whole = async (found: Type): Promise<Type> =>
    (isPartial(found) && (await among(await filesOfType(snapshot, found)))[0]) || found;

  const [inPlace] = await among(snapshot.files.has(type.path) ? [type.path] : []);
  if (inPlace) return whole(inPlace);
  const [inProject] = await among(await filesOfType(snapshot, type));
  if (inProject) return inProject;
  // Another project's type of the same full name is this one, moved, unless that project still has it.
  const namesakes = await among(unique([...snapshot.sourcesNamed(type.name), ...elsewhere()]));
  const moved = namesakes.find((other) => !isElsewhere(other));
  return moved && whole(moved);
}
