import { groupBy, unique } from '../base/collections.js';
import { UserError } from '../base/errors.js';
import { nearestWord } from '../base/nearest.js';
import { fileNameOf, isCSharp } from '../base/paths.js';
import { code, listOf } from '../base/wording.js';
import { withoutVersionMarkers } from '../csharp/naming.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { topLevelTypes, type TypeVersion } from './families.js';
import { layoutOf } from './layout.js';
import { parseServiceName, wordRuns } from './names.js';
import type { Version } from './spelling.js';
import { unversionedName } from './unversioned.js';
import { compareVersionNumbers, formatVersionNumber, parseVersionNumber, versionOfType } from './version-numbers.js';

export interface Entity {
  /** As the code spells it, without a version. */
  readonly entity: string;
  /** Those of its models, services and controllers, oldest first. There is at least one. */
  readonly versions: readonly Version[];
  /** The shipped types that are named after it, in every version: exceptions, enums and clients too. */
  readonly types: readonly TypeVersion[];
}

/** Finds what a user names as `Student` or `Student@V1.1`, in any case. Throws a `UserError` for what does not exist. */
export async function resolveEntity(snapshot: Snapshot, text: string): Promise<Entity & { version?: Version }> {
  const [, name = '', number] = /^([^@]*)(?:@(.*))?$/s.exec(text) ?? [];
  if (!/^[\p{L}_][\p{L}\d_]*$/u.test(name))
    throw new UserError(
      name ? `${code(name)} is not the name of an entity.` : 'No entity was named.',
      'Give the name of its model without a version, such as Student.',
    );
  const known = layoutOf(snapshot).entities();
  const spelt = known.includes(name) ? name : (known.find((each) => each.toLowerCase() === name.toLowerCase()) ?? name);
  const found = await entityNamed(snapshot, spelt);
  if (found.versions.length === 0) {
    const meant = await entityOf(snapshot, name);
    throw new UserError(
      `There is no entity ${code(name)}.`,
      known.length > 0
        ? `Did you mean ${known.includes(meant) ? meant : nearestWord(name, known)}? An entity is named after its model, without a version.`
        : 'No model or service was found. The setting `paths` can say where they are.',
    );
  }
  return { ...found, version: number === undefined ? undefined : resolveVersion(found, number) };
}

/** Finds the version that a user writes as `V1.1`, `v1` or `1`. */
export function resolveVersion({ entity, versions }: Entity, text: string): Version {
  const wanted = parseVersionNumber(text);
  const found = wanted && versions.find((each) => compareVersionNumbers(each, wanted) === 0);
  if (found) return found;
  throw new UserError(
    wanted ? `${code(entity)} has no ${formatVersionNumber(wanted)}.` : `${code(text)} is not a version.`,
    `${code(entity)} has ${listOf(versions.map(formatVersionNumber), 20)}.`,
  );
}

/** The entity that the name of a type speaks of: the longest that has a model or a service. */
export async function entityOf(snapshot: Snapshot, name: string): Promise<string> {
  const layout = layoutOf(snapshot);
  const plain = unversionedName(name);
  const service = parseServiceName(name);
  if (service && (await layout.services(service.entity)).length > 0) return service.entity;
  for (const entity of wordRuns(plain).flatMap(singulars)) {
    const [models, services] = await Promise.all([layout.models(entity), layout.services(entity)]);
    if (services.length > 0 || models.some(({ type }) => type.kind !== 'enum')) return entity;
  }
  const [, resource] = /^(.+)Controller$/.exec(plain) ?? [];
  return resource ? (singulars(resource)[1] ?? resource) : plain;
}

/** `SelectStudentsWithLibraryCardsAsync` is a member of `Student`, though it names a longer entity too. */
export async function entityOfMember(snapshot: Snapshot, name: string): Promise<string> {
  const [subject = name] = name.split(/(?<=.)(?:With|By|For|And)(?=[A-Z])/);
  const [whole, first] = [await entityOf(snapshot, name), await entityOf(snapshot, subject)];
  return first === unversionedName(subject) || whole.startsWith(first) ? whole : first;
}

/** The word, then what it may be the plural of, the likeliest first. */
function singulars(word: string): string[] {
  const likeliest = word.replace(/ies$/, 'y').replace(/(?<=ss|x|ch|sh)es$|(?<!s)s$/, '');
  return unique([word, likeliest, word.replace(/s$/, ''), word.replace(/es$/, '')]);
}

/** The sources whose file names may speak of an entity. */
export function filesNamedAfter(snapshot: Snapshot, entity: string): string[] {
  const stem = entity.replace(/y$/, '');
  return snapshot
    .paths()
    .filter(
      (path) => isCSharp(path) && withoutVersionMarkers(fileNameOf(path)).includes(stem) && snapshot.isSource(path),
    );
}

/** It has no versions if there is no such entity. */
export async function entityNamed(snapshot: Snapshot, entity: string): Promise<Entity> {
  const types: TypeVersion[] = [];
  for (const type of await topLevelTypes(snapshot, filesNamedAfter(snapshot, entity)))
    if ((await entityOf(snapshot, type.name)) === entity) types.push({ type, version: versionOfType(snapshot, type) });
  types.sort((left, right) => compareVersionNumbers(left.version, right.version));
  const main = types.filter(
    ({ type }) =>
      type.role === 'service' ||
      (type.role === 'model' && type.kind !== 'enum') ||
      /Controller(?:V\d+)?$/.test(type.name),
  );
  const versions = [...groupBy(main, ({ version }) => formatVersionNumber(version)).values()];
  return { entity, types, versions: versions.map(([{ version }]) => version) };
}
