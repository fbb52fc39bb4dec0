import { joinPath } from '../base/paths.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import type { Type } from '../symbols/types.js';
import { locate, versionFolder } from './folders.js';
import { isVersionOf, layoutOf, type Versioned } from './layout.js';
import { formatName, parseModelName, type VersionedName } from './names.js';

/** Where a change to a released type belongs. */
export interface Successor {
  readonly name: VersionedName;
  readonly typeName: string;
  readonly path: string;
  /** That version is in the head already, and not released. */
  readonly existing?: Versioned;
}

/** A type's relatives in its own project, or all of them when it has none there. Elsewhere, a name may mean something else. */
export function nearest(family: readonly Versioned[], type: Type): Versioned[] {
  const home = (each: Versioned): boolean => each.type.parts[0].project === type.parts[0].project;
  return family.some(home) ? family.filter(home) : [...family];
}

/** The next model version of a model, or the next behaviour version of a service. An unreleased one is reused. */
export async function successorOf(type: Type, head: Snapshot, released: Snapshot): Promise<Successor> {
  const layout = layoutOf(head);
  const location = locate(head, type.path);
  const described = layout.describe(type);
  const own =
    described && (type.role === 'service' || isVersionOf(await layout.family(described), described))
      ? described.name
      : undefined;
  const name = own ?? { ...parseModelName(''), entity: type.name };
  const counter = type.role === 'model' ? 'model' : 'behavior';
  const versionsIn = async (snapshot: Snapshot): Promise<Versioned[]> =>
    nearest(await layoutOf(snapshot).family({ type, name }), type).filter(
      (other) => counter === 'model' || other.name.model === name.model,
    );

  const [current, frozen] = await Promise.all([versionsIn(head), versionsIn(released)]);
  const highestReleased = Math.max(
    name[counter],
    counter === 'model' ? (location.version ?? 0) : 0,
    ...frozen.map((each) => each.name[counter]),
  );
  const existing = current.findLast((each) => each.name[counter] > highestReleased);
  if (existing) return { name: existing.name, typeName: existing.type.name, path: existing.type.path, existing };

  const next: VersionedName = { ...name, [counter]: highestReleased + 1, marked: undefined, spellsZero: false };
  // A service in `V1/` whose name lacks the marker, or whose `V7` is no version, keeps its own folder.
  const model =
    counter === 'model' || isVersionOf([...current, ...(await layout.models(name.entity))], { name, location })
      ? next.model || (location.version ?? 0)
      : 0;
  const typeName = formatName(model ? { ...next, model } : next);
  const home = current.find((each) => each.name.model === 0)?.location.home ?? location.home;
  const ambiguous = current.filter((each) => each.name.model === 0).length > 1;
  return {
    name: next,
    typeName,
    path: joinPath(versionFolder(ambiguous ? location.home : home, model), `${typeName}.cs`),
  };
}
