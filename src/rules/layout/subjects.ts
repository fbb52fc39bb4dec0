import { groupBy, unique } from '../../base/collections.js';
import { fileNameOf, isCSharp } from '../../base/paths.js';
import { ANY_VERSION } from '../../csharp/naming.js';
import { differingPaths } from '../../git/file-map.js';
import { locate } from '../../layout/folders.js';
import { isVersionOf, layoutOf, type Versioned } from '../../layout/layout.js';
import { parseModelName, parseServiceName } from '../../layout/names.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { SourceFile } from '../../symbols/source-file.js';
import { mergeParts, partsIn, type Type } from '../../symbols/types.js';
import { memoize, type RuleContext } from '../rule.js';
import { compareVersionNumbers } from '../../layout/version-numbers.js';

/** Those of the sources that could hold something versioned, found without parsing. */
export async function versionedSources(snapshot: Snapshot, paths: readonly string[]): Promise<string[]> {
  const sources = paths.filter((path) => isCSharp(path) && snapshot.files.has(path) && snapshot.isSource(path));
  const inLayout = (path: string): boolean => snapshot.role(path).name !== 'code' || /exception/i.test(path);
  const byPath = (path: string): boolean => /v\d/i.test(path);
  const candidates = sources.filter(inLayout);
  const others = candidates.filter((path) => !byPath(path));
  const declaring = (await snapshot.containing(others, ANY_VERSION)).map(async (path) =>
    new SourceFile(path, await snapshot.text(path)).outline.types.some(({ name }) => ANY_VERSION.test(name))
      ? [path]
      : [],
  );
  return [...candidates.filter(byPath), ...(await Promise.all(declaring)).flat()];
}

/** The files of the head that the change answers for: new, moved, or declaring a type that they did not before. In an audit, all. */
export function touchedSources(context: RuleContext): string[] {
  if (context.audit) return context.head.sourcePaths();
  const { files, types } = context.change;
  const arrived = files.flatMap(({ before, after }) => (after && before !== after ? [after] : []));
  const edited = types.flatMap(({ before, after }) =>
    (after?.parts ?? [])
      .map(({ path }) => path)
      .filter((path) => before?.role !== after?.role || !before?.parts.some((part) => part.path === path)),
  );
  return unique([...arrived, ...edited]).filter((path) => context.head.files.has(path) && context.head.isSource(path));
}

/** The model and service versions above V0 that `after` has in the given files and `before` lacks. Interfaces are left out. */
export async function arrivals(
  before: Snapshot | undefined,
  after: Snapshot,
  paths: readonly string[],
): Promise<Versioned[]> {
  const layout = layoutOf(after);
  const types = mergeParts(await partsIn(after, await versionedSources(after, paths)));
  const found = types.map(async (type): Promise<Versioned[]> => {
    const each = layout.describe(type);
    if (!each || each.name.prefix || each.name.model + each.name.behavior === 0) return [];
    const models = type.role === 'service' ? await layout.models(each.name.entity) : [];
    if (!isVersionOf([...(await layout.family(each)), ...models], each)) return [];
    return before &&
      (await hasVersion(
        before,
        each,
        type.parts.map(({ path }) => path),
      ))
      ? []
      : [each];
  });
  return (await Promise.all(found)).flat();
}

async function hasVersion(snapshot: Snapshot, version: Versioned, paths: readonly string[]): Promise<boolean> {
  if ((await layoutOf(snapshot).family(version)).some(({ name }) => compareVersionNumbers(name, version.name) === 0))
    return true;
  const parts = await partsIn(
    snapshot,
    paths.filter((path) => snapshot.files.has(path)),
  );
  return parts.some(({ facts }) => facts.name === version.type.name);
}

/** The versions that the change brings. In an audit, all. */
export const newVersions = memoize((context) =>
  arrivals(context.audit ? undefined : context.base, context.head, touchedSources(context)),
);

/** The versions that the pending release brings. */
export const unreleasedVersions = memoize(({ lastRelease, head }) =>
  arrivals(lastRelease, head, differingPaths(head.files, lastRelease.files)),
);

/** Names the entity that a type belongs to, so that findings about its many files can be reported as one. */
export function entityGroup(snapshot: Snapshot, type: Type): string {
  const { home } = locate(snapshot, type.path);
  const flat = home === (type.parts[0].role.root ?? home);
  const name = flat ? (parseServiceName(type.name) ?? parseModelName(type.name)).entity : fileNameOf(home);
  return flat && type.role === 'exception'
    ? home
    : name
        .toLowerCase()
        .replace(/(?:ies|y|es|e|s)$/, '')
        .replace(/s+$/, '');
}

const ROLE_ORDER = ['model', 'service', 'exception', 'other'];

/** Models first, then service classes with their main files first: the order in which a reader would look. */
export function compareTypes(left: Type, right: Type): number {
  const rank = (type: Type): number =>
    ROLE_ORDER.indexOf(type.role) * 1e6 + (type.kind === 'interface' ? 1e5 : 0) + type.path.length;
  return rank(left) - rank(right);
}

/** The same for a service, its partials and its interface. */
export function unitName(type: Type, name = type.name): string {
  return type.role === 'service' && type.kind === 'interface' ? name.replace(/^I(?=[A-Z])/, '') : name;
}

/** Groups by type, an interface with the service of its name, whichever namespace or project holds that. */
export function groupUnits<Item>(items: readonly Item[], typeOf: (item: Item) => Type): Map<string, [Item, ...Item[]]> {
  const services = groupBy(
    items.map(typeOf).filter(({ role, kind }) => role === 'service' && kind !== 'interface'),
    ({ name }) => name,
  );
  return groupBy(items, (item) => {
    const type = typeOf(item);
    const namesakes = type.kind === 'interface' ? (services.get(unitName(type)) ?? []) : [];
    const { namespace } = type.parts[0].facts;
    const owner = namesakes.find(({ parts }) => parts[0].facts.namespace === namespace) ?? namesakes[0] ?? type;
    return `${owner.parts[0].facts.namespace} ${unitName(type)}`;
  });
}
