import { cached, groupBy } from '../../base/collections.js';
import type { Edit } from '../../classify/edit.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { counterpart } from '../../symbols/counterpart.js';
import type { Type } from '../../symbols/types.js';
import { memoize, type RuleContext } from '../rule.js';
import { asReleased } from './released.js';

/** A released type that no longer exists under its full name. */
export interface RemovedType {
  /** As the base has it. */
  readonly type: Type;
  readonly released: Type;
  /** The new type that seems to take its place. */
  readonly replacement?: Type;
  /** The replacement has the same name and members, in another namespace. */
  readonly onlyMoved: boolean;
}

/** The released types that this change removes, other than those inside another that it removes. */
export const removedTypes = memoize(async (context): Promise<RemovedType[]> => {
  const pairs = context.change.types.filter(({ before, after }) => before?.fullName !== after?.fullName);
  const gone = pairs.flatMap(({ before }) => before ?? []);
  const added = pairs.flatMap(({ after }) => after ?? []);
  const keys = [
    (type: Type): string => `${type.name} ${declarationOf(type)}`,
    (type: Type): string => type.name,
    (type: Type): string => `${type.kind} ${type.path}`,
    (type: Type): string => (type.members.size > 0 ? declarationOf(type).replaceAll(type.name, '') : type.fullName),
  ].map((keyOf) => ({ keyOf, candidates: groupBy(added, keyOf), rivals: groupBy(gone, keyOf) }));
  const goneNames = new Set(gone.map(({ fullName }) => fullName));
  const outermost = gone.filter(({ parts }) => !goneNames.has(parts[0].facts.container ?? ''));
  const found = outermost.map(async (type): Promise<RemovedType[]> => {
    const released = await asReleased(context, type);
    if (!released || (await counterpart(context.head, type, { isElsewhere: () => true }))) return [];
    const matches = keys.map(({ keyOf, candidates, rivals }, at) =>
      at === 0 || rivals.get(keyOf(type))?.length === 1 ? (candidates.get(keyOf(type)) ?? []) : [],
    );
    const [moved] = matches[0] ?? [];
    const replacement = moved ?? matches.find(({ length }) => length === 1)?.[0];
    const onlyMoved =
      moved !== undefined &&
      isInOtherNamespace(type, moved) &&
      (await nestedIn(context.base, type)) === (await nestedIn(context.head, moved));
    return [{ type, released, replacement, onlyMoved }];
  });
  return (await Promise.all(found)).flat();
});

export function isInOtherNamespace(type: Type, replacement: Type): boolean {
  return type.parts[0].facts.namespace !== replacement.parts[0].facts.namespace;
}

const removalsByName = memoize(({ change }) => {
  const removals = new Map<string, Edit[]>();
  for (const edit of change.edits) {
    const names = edit.type?.after ? [] : (edit.type?.before?.fullName.split('.') ?? []);
    for (let length = names.length; length > 0; length--)
      cached(removals, names.slice(0, length).join('.'), () => []).push(edit);
  }
  return removals;
});

/** The edits that remove a type and the types inside it. */
export function editsRemoving(context: RuleContext, { fullName, parts }: Type): Edit[] {
  const edits = removalsByName(context).get(fullName) ?? [];
  return edits.filter(({ type }) => parts.some(({ path }) => path === type?.before?.path));
}

/** All that a type declares, as it is spelt, without its namespace and its places in the file. */
function declarationOf({
  kind,
  modifiers,
  bases,
  attributes,
  members,
}: Pick<Type, 'kind' | 'modifiers' | 'bases' | 'attributes'> & { members: { values(): Iterable<object> } }): string {
  const spelt = (value: object): string =>
    JSON.stringify(value, (key, each: unknown) => (/^(?:span|nameSpan|path|nullable)$/.test(key) ? undefined : each));
  return spelt({ kind, modifiers, bases, attributes }) + [...members.values()].map(spelt).sort().join();
}

async function nestedIn(snapshot: Snapshot, type: Type): Promise<string> {
  const files = await Promise.all(type.parts.map(({ path }) => snapshot.csharp(path)));
  const nested = files.flatMap(({ types }) => types).filter(({ fullName }) => fullName.startsWith(`${type.fullName}.`));
  return nested
    .map((each) => each.name + declarationOf(each))
    .sort()
    .join();
}

/** The project that went together with a type. */
export function removedProjectOf({ base, head }: RuleContext, { path }: Type): ReturnType<Snapshot['projectOf']> {
  const project = base.projectOf(path);
  return project && !head.whole.files.has(project.path) && head.projectOf(path)?.folder !== project.folder
    ? project
    : undefined;
}
