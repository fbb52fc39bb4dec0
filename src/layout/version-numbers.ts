import { VERSION_MARKER } from '../csharp/naming.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import type { Type } from '../symbols/types.js';
import { locate } from './folders.js';
import { versionOf, type Version } from './spelling.js';

/** After these words a marker counts behaviour versions. After any other it closes the name of a model. */
const BEFORE_BEHAVIOR = /(?:Services?|Controller|Client|Broker|Exception|Async)V\d+$/;

/** `V0`, `V1` or `V1.1`. */
export function formatVersionNumber({ model, behavior }: Version): string {
  return `V${model}${behavior ? `.${behavior}` : ''}`;
}

/** Reads `V1.1`, `v1` and `1`. */
export function parseVersionNumber(text: string): Version | undefined {
  const [, model, behavior = 0] = /^v?(\d{1,3})(?:[._](\d{1,3}))?$/i.exec(text) ?? [];
  return model === undefined ? undefined : { model: Number(model), behavior: Number(behavior) };
}

/** Orders by model version, then behaviour version. */
export function compareVersionNumbers(left: Version, right: Version): number {
  return left.model - right.model || left.behavior - right.behavior;
}

/** The version that the name of a type or a member spells. */
export function versionInName(name: string): Version {
  const spelt = versionOf({ name, namespace: '' });
  const isOnlyMarker = [...name.matchAll(VERSION_MARKER)].length === 1;
  return spelt.behavior && isOnlyMarker && !BEFORE_BEHAVIOR.test(name) ? { model: spelt.behavior, behavior: 0 } : spelt;
}

/** The model version that a type's folder or namespace gives it, or 0. */
export function versionOfPlace(snapshot: Snapshot, { path, parts }: Type): number {
  return locate(snapshot, path).version ?? versionOf({ name: '', namespace: parts[0].facts.namespace }).model;
}

/** The name decides. Where it has no model version, the folder or the namespace does. */
export function versionOfType(snapshot: Snapshot, type: Type): Version {
  const named = versionInName(type.name);
  if (named.model) return named;
  const model = versionOfPlace(snapshot, type);
  // `V2/StudentsControllerV2` says one thing twice.
  return { model, behavior: named.behavior === model && type.role !== 'service' ? 0 : named.behavior };
}
