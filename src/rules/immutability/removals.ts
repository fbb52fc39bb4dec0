import { groupBy, unique } from '../../base/collections.js';
import { code, countOf, listOf } from '../../base/wording.js';
import { ancestorsOf } from '../../symbols/ancestors.js';
import type { Type } from '../../symbols/types.js';
import type { Violation } from '../finding.js';
import { compareTypes, entityGroup, groupUnits } from '../layout/subjects.js';
import type { RuleContext } from '../rule.js';
import { editsRemoving, isInOtherNamespace, removedProjectOf, type RemovedType } from './removed-types.js';

export type Removal<Removed extends RemovedType> = readonly [Removed, ...Removed[]];

const KEEP_OBSOLETE = 'mark it `[Obsolete("…")]`. You can remove it after one release with that attribute.';

/** One violation for each cause: a deleted project, a project's new namespaces, or a type with its interface or implementations. */
export async function removalViolations<Removed extends RemovedType>(
  context: RuleContext,
  removed: readonly Removed[],
  judge: (removal: Removal<Removed>) => Partial<Violation>,
): Promise<Violation[]> {
  const sorted = removed.toSorted((left, right) => compareTypes(left.type, right.type));
  const lostProjects = new Set(
    sorted.flatMap(({ type, onlyMoved }) => (onlyMoved ? [] : (removedProjectOf(context, type) ?? []))),
  );
  const causeOf = ({ type, onlyMoved }: Removed): string | undefined => {
    const project = removedProjectOf(context, type);
    if (project && lostProjects.has(project)) return project.path;
    return onlyMoved ? `moved ${type.parts[0].project}` : undefined;
  };
  const shared = groupBy(sorted, causeOf);
  const single = shared.get(undefined) ?? [];
  shared.delete(undefined);
  const causes = [
    ...shared,
    ...(await withImplementations(
      context,
      groupUnits(single, ({ type }) => type),
    )),
  ];
  // Exceptions that go while their entities stay are one clean-up.
  const entities = new Set(
    single.flatMap(({ type }) => (type.role === 'exception' ? [] : [entityGroup(context.base, type)])),
  );
  const groupOf = ({ type }: Removed): string => {
    const entity = entityGroup(context.base, type);
    return entities.has(entity) ? entity : `exceptions of ${type.parts[0].project}`;
  };
  return causes.map(([key = '', removal]) => ({
    key,
    edits: removal.flatMap(({ type }) => editsRemoving(context, type)),
    otherPaths: removal.flatMap(({ type, replacement }) => [
      ...type.parts.map(({ path }) => path),
      ...(replacement ? [replacement.path] : []),
    ]),
    ...(!shared.has(key)
      ? { ...aboutType(context, removal), group: groupOf(removal[0]) }
      : removal.every(({ onlyMoved }) => onlyMoved)
        ? aboutMove(context, removal)
        : aboutProject(context, key, removal)),
    ...judge(removal),
  }));
}

/** Moves each class that goes together with its interface to that interface's unit. */
async function withImplementations<Removed extends RemovedType>(
  { base }: RuleContext,
  units: Map<string, [Removed, ...Removed[]]>,
): Promise<typeof units> {
  const interfaces = new Map(
    [...units.values()].flatMap((unit) =>
      unit.filter(({ type }) => type.kind === 'interface').map(({ type }) => [type.fullName, unit]),
    ),
  );
  for (const [key, [removed, ...others]] of interfaces.size > 0 ? units : []) {
    const ancestors =
      others.length > 0 || removed.type.kind === 'interface' ? [] : await ancestorsOf(base, removed.type);
    const main = ancestors.map(({ fullName }) => interfaces.get(fullName)).find(Boolean);
    if (!main) continue;
    main.push(removed);
    units.delete(key);
  }
  return units;
}

type Description = Pick<Violation, 'path' | 'line' | 'problem' | 'remedy'>;

function namesOf(removal: readonly RemovedType[]): string {
  return listOf(unique(removal.map(({ type }) => code(type.name))), 2);
}

function describeReplacement(type: Type, replacement: Type): string {
  const { namespace, container } = replacement.parts[0].facts;
  if (replacement.name !== type.name) return `renames it to ${code(replacement.name)}`;
  if (isInOtherNamespace(type, replacement)) return `changes it and moves it to the namespace ${code(namespace)}`;
  if (container === type.parts[0].facts.container) return 'changes the number of its type parameters';
  return container ? `moves it into ${code(container)}` : 'moves it out of the type around it';
}

function aboutType({ head }: RuleContext, [{ type, replacement }, ...others]: Removal<RemovedType>): Description {
  const what = replacement ? describeReplacement(type, replacement) : 'removes it';
  const along = others.length > 1 ? ` The same goes for ${namesOf(others)}.` : '';
  return {
    path: type.path,
    line: head.files.has(type.path) && replacement?.path === type.path ? replacement.line : 1,
    problem: `The ${type.role === 'other' ? 'public type' : type.role} ${code(type.name)} is released, and this ${what}.${along}`,
    remedy: `Keep it in ${code(type.path)}${replacement ? ' beside the new one' : ''} and ${KEEP_OBSOLETE}`,
  };
}

function aboutMove({ head }: RuleContext, removal: Removal<RemovedType>): Description {
  const [{ type, replacement = type }] = removal;
  const [from, to] = [type, replacement].map(({ parts }) => code(parts[0].facts.namespace));
  const along =
    removal.length > 1
      ? `, and moves ${countOf(removal.length - 1, 'more public type')} (${namesOf(removal.slice(1))})`
      : '';
  return {
    ...(head.files.has(replacement.path)
      ? { path: replacement.path, line: replacement.line }
      : { path: type.path, line: 1 }),
    problem: `This moves the released ${code(type.name)} from the namespace ${from} to ${to}${along}. Code that uses the package will stop compiling.`,
    remedy: `Keep the released ${removal.length > 1 ? 'namespaces' : 'namespace'}. The files can still move.`,
  };
}

function aboutProject({ base }: RuleContext, path: string, removal: Removal<RemovedType>): Description {
  return {
    path,
    line: 1,
    problem: `This ${removal.some(({ replacement }) => replacement) ? 'replaces' : 'removes'} the project ${code(base.projectOf(path)?.name ?? path)}, and with it ${countOf(removal.length, 'released type')} (${namesOf(removal)}).`,
    remedy:
      'Keep the project, and mark those types `[Obsolete("…")]`. You can remove it after one release with those attributes.',
  };
}
