import { escapeRegExp } from '../base/wording.js';
import { VERSION_MARKER, versionOfFolder, withoutVersionMarkers, withoutVersionSuffix } from '../csharp/naming.js';

export type Speller = (identifier: string) => string;

/** A model version and a behaviour version. */
export interface Version {
  readonly model: number;
  readonly behavior: number;
}

export const NO_VERSION: Version = { model: 0, behavior: 0 };

export function lowerFirst(name: string): string {
  return name.charAt(0).toLowerCase() + name.slice(1);
}

/** Equal for the names of the versions of one type: `BoxesClient`, `BoxV1sClient`, `BoxesV2ClientV1`. */
export function familyOf(name: string): string {
  return withoutVersionMarkers(name).replace(/(?:ies|y|es|e|s)+(?=[A-Z])/g, '');
}

/** A marker at the end of a name counts behaviour versions, and one inside it or in the namespace model versions. */
export function versionOf({ name, namespace }: { readonly name: string; readonly namespace: string }): Version {
  const markers = [...name.matchAll(VERSION_MARKER)];
  const behavior = markers.find((marker) => marker.index + marker[0].length === name.length);
  const inName = markers.findLast((marker) => marker !== behavior)?.[1];
  const [inNamespace] = namespace
    .split('.')
    .slice(1)
    .flatMap((part) => versionOfFolder(part) ?? []);
  return { model: Number(inName ?? inNamespace ?? 0), behavior: Number(behavior?.[1] ?? 0) };
}

/** `Load` and `LoadV1` as `LoadV2`, and `LoadAsync` as `LoadV2Async`. */
export function withMarker(name: string, number: number): string {
  return name.replace(/(?:V\d{1,3})?(Async)?$/, `V${number}$1`);
}

/**
 * Respells the type names inside identifiers: `maybeStudentV1s` becomes `maybeStudentV2s`, and `Boxes` `BoxV1s`.
 * The longest known name wins, so `StudentCard` is left alone when only `Student` is renamed.
 */
export function speller(renamed: ReadonlyMap<string, string>, known: Iterable<string>): Speller {
  const olds = [...renamed.keys()];
  if (olds.length === 0) return (identifier) => identifier;
  const spellings = new Map<string, string>();
  for (const name of known) if (olds.some((old) => name.includes(old))) spellings.set(name, name);
  const plurals = [...renamed].flatMap(([old, name]) => pluralsOf(old).map((plural) => [plural, `${name}s`] as const));
  for (const [old, name] of [...plurals.filter(([plural]) => !spellings.has(plural)), ...renamed])
    spellings.set(old, name);
  const choices = [...spellings.keys()]
    .sort((left, right) => right.length - left.length)
    .map((name) => `${escapeRegExp(name)}|(?<!\\p{L})${escapeRegExp(lowerFirst(name))}`);
  for (const [old, name] of [...spellings])
    if (!spellings.has(lowerFirst(old))) spellings.set(lowerFirst(old), lowerFirst(name));
  const pattern = new RegExp(`(?:${choices.join('|')})(?=s?(?![\\p{Ll}\\d]|V\\d))`, 'gu');
  return (identifier) => identifier.replace(pattern, (name) => spellings.get(name) ?? name);
}

/** Those that are more than the name and an `s`: `Boxes`, `Categories`, and for `BoxV1` `BoxesV1` and `BoxV1es`. */
function pluralsOf(name: string): string[] {
  const stem = withoutVersionSuffix(name);
  const marker = name.slice(stem.length);
  const plural = /(?:s|x|z|ch|sh|o)$/.test(stem) ? `${stem}es` : stem.replace(/(?<=[^aeiou])y$/, 'ie').concat('s');
  return marker ? [plural + marker, `${name}es`] : plural === `${stem}s` ? [] : [plural];
}
