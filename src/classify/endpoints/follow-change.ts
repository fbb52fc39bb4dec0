import { unique } from '../../base/collections.js';
import { escapeRegExp } from '../../base/wording.js';
import type { ChangeSet } from '../change-set.js';
import type { MemberFacts } from '../../csharp/facts.js';
import { isStartupFile } from '../../snapshot/roles.js';
import type { Project } from '../../snapshot/shipping.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { dependentsOf, isData, typeCode, valueCode } from '../../symbols/dependents.js';
import { symbolsOf } from '../../symbols/symbol-index.js';
import { typesAlteredBy, valuesAlteredBy } from './altered-names.js';
import { extendsStartup, isApiCode, isPlainController } from '../../aspnet/api-code.js';
import { dataPackagesOf, isWeb, mayHaveEndpoints, webPackagesOf } from '../../aspnet/web-projects.js';

/** Follows a change through the symbol index to the projects whose API code it edits or reaches. */
export async function followChange(before: Snapshot, after: Snapshot, change: ChangeSet): Promise<Set<string>> {
  const [old, current] = [before.whole, after.whole];
  const affected = new Set<string>();
  for (const [side, name] of [
    [old, 'before'],
    [current, 'after'],
  ] as const) {
    for (const path of editedSources(change, name, old, current).filter((each) => side.isSource(each))) {
      const text = await side.text(path);
      const { usings } = await side.csharp(path);
      const everywhere =
        usings.some((using) => using.startsWith('global ')) || isStartupFile(path) || extendsStartup(text);
      if (isApiCode(text) || (everywhere && mayHaveEndpoints(side))) addProjectsOf(affected, side, path);
    }
  }
  if (!mayHaveEndpoints(old) && !mayHaveEndpoints(current)) return affected;
  for (const path of reconfiguredProjects(old, current)) affected.add(path);
  await addUsersOfUpdatedPackages(affected, old, current);
  await addDerivedClasses(affected, change, old, 'before');
  await addDerivedClasses(affected, change, current, 'after');
  await addDependents(affected, change, current);
  return affected;
}

function addProjectsOf(affected: Set<string>, snapshot: Snapshot, path: string): void {
  affected.add(snapshot.projectOf(path)?.path ?? '');
  for (const project of snapshot.projectsCompiling(path)) affected.add(project.path);
}

/** The files of one side whose code was edited, or that moved to another project. */
function editedSources(change: ChangeSet, side: 'before' | 'after', old: Snapshot, current: Snapshot): string[] {
  const edited = new Set(change.edits.flatMap(({ paths }) => paths));
  return change.files.flatMap((file) => {
    const { before: from = file.path, after: to = file.path } = file;
    const counts = edited.has(from) || edited.has(to) || old.projectOf(from)?.path !== current.projectOf(to)?.path;
    return (counts && file[side]) || [];
  });
}

function reconfiguredProjects(old: Snapshot, current: Snapshot): string[] {
  const settings = (project: Project): string =>
    JSON.stringify([
      project.sdks,
      project.targetFrameworks,
      project.projectReferences,
      project.usings,
      project.evaluation.items.flatMap(({ type, operation, include }) =>
        type === 'compile' ? [operation, include] : [],
      ),
      webPackagesOf(project),
      ['Nullable', 'DefineConstants', 'OutputType'].map(project.property),
    ]);
  const [before, after] = [old, current].map(
    ({ solution }) => new Map(solution.shipped.map((each) => [each.path, each])),
  );
  return unique([...(before?.keys() ?? []), ...(after?.keys() ?? [])]).filter((path) => {
    const [left, right] = [before?.get(path), after?.get(path)];
    return !left || !right || (left.evaluation !== right.evaluation && settings(left) !== settings(right));
  });
}

/** A package's types may be part of a contract where the package is named beside data or API code. */
async function addUsersOfUpdatedPackages(affected: Set<string>, old: Snapshot, current: Snapshot): Promise<void> {
  const earlier = new Map(old.solution.shipped.map((each) => [each.path, each]));
  for (const project of current.solution.shipped) {
    const before = earlier.get(project.path);
    if (!before || before.evaluation === project.evaluation || affected.has(project.path)) continue;
    const versions = new Map(dataPackagesOf(before));
    const updated = dataPackagesOf(project).filter(([name, version]) => (versions.get(name) ?? version) !== version);
    if (updated.length === 0) continue;
    const roots = unique(updated.map(([name]) => escapeRegExp(name.split('.').slice(0, 2).join('.'))));
    const index = symbolsOf(current);
    for (const path of await current.containing(index.pathsThatSee([project.path]), new RegExp(roots.join('|')))) {
      const { types, usings } = await current.csharp(path);
      const mayUse =
        types.some(({ members }) => members.some(isData)) ||
        usings.some((using) => using.startsWith('global ')) ||
        isApiCode(await current.text(path));
      if (mayUse) addProjectsOf(affected, current, path);
      if (isCovered(affected, current, [project.path])) break;
    }
  }
}

/** A class that shows no API code of its own may inherit some, or have it in another part. */
async function addDerivedClasses(
  affected: Set<string>,
  { edits }: ChangeSet,
  snapshot: Snapshot,
  side: 'before' | 'after',
): Promise<void> {
  const index = symbolsOf(snapshot);
  for (const type of unique(edits.flatMap((edit) => edit.type?.[side] ?? []))) {
    const plain = type.role === 'other' && type.kind === 'class' && snapshot.files.has(type.path);
    if (!plain || !(type.bases.length > 0 || type.modifiers.includes('partial'))) continue;
    if (isCovered(affected, snapshot, [type.path])) continue;
    const resolver = await index.resolverFor(type.path);
    const symbol = index.symbolOf(type);
    const classes = (symbol ? resolver.withAncestors(symbol) : []).filter(({ kind }) => kind !== 'interface');
    const parts = classes.flatMap((each) => each.parts);
    if (parts.some(({ path }) => isApiCode(index.file(path)?.text ?? ''))) addProjectsOf(affected, snapshot, type.path);
  }
}

/** Follows changed types to any API code, and changed values to start-up code: a controller's attributes take only constants. */
async function addDependents(affected: Set<string>, change: ChangeSet, snapshot: Snapshot): Promise<void> {
  const index = symbolsOf(snapshot);
  const textOf = (path: string): string => index.file(path)?.text ?? '';
  const searches = [
    { namesOf: typesAlteredBy, codeOf: typeCode, counts: isApiCode },
    { namesOf: valuesAlteredBy, codeOf: staticValueCode, counts: (text: string) => !isPlainController(text) },
  ];
  for (const { namesOf, codeOf, counts } of searches) {
    const altered = change.edits
      .map((edit) => ({ path: edit.paths[0], names: namesOf(edit, change, snapshot) }))
      .filter(({ names }) => names.length > 0);
    const homes = unique(altered.map(({ path }) => path));
    if (isCovered(affected, snapshot, homes)) continue;
    const paths = index.pathsThatSee(homes);
    await index.load(paths);
    const names = unique(altered.flatMap((each) => each.names));
    for await (const path of dependentsOf(index, names, paths, (each) => isApiCode(textOf(each)), codeOf)) {
      if (counts(textOf(path))) addProjectsOf(affected, snapshot, path);
      if (isCovered(affected, snapshot, homes)) break;
    }
  }
}

function staticValueCode(member: MemberFacts): string {
  return member.modifiers.includes('static') ? valueCode(member) : '';
}

/** Whether every project with endpoints that could use these files is affected already. */
function isCovered(affected: ReadonlySet<string>, snapshot: Snapshot, paths: readonly string[]): boolean {
  const homes = new Set(paths.flatMap((path) => [snapshot.projectOf(path), ...snapshot.projectsCompiling(path)]));
  const { shipped } = snapshot.solution;
  const anyWeb = shipped.some(isWeb);
  const open = shipped.some((project) => {
    const uses = snapshot.withReferences(project);
    const mayServe = !anyWeb || uses.some(isWeb);
    return mayServe && uses.some((each) => homes.has(each)) && !uses.some(({ path }) => affected.has(path));
  });
  return !open && (!homes.has(undefined) || affected.has(''));
}
