import { groupBy, unique } from '../../base/collections.js';
import type { Edit } from '../../classify/edit.js';
import { isChangeOf } from '../../classify/reason.js';
import { simpleName } from '../../csharp/type-names.js';
import type { MemberFacts } from '../../csharp/facts.js';
import { isExtension } from '../../csharp/modifiers.js';
import { dependentsOf } from '../../symbols/dependents.js';
import { isStatic } from '../../symbols/member-lookup.js';
import { mentionTest } from '../../symbols/mentions.js';
import { symbolsOf } from '../../symbols/symbol-index.js';
import { mergeParts, partsIn, type Type } from '../../symbols/types.js';
import { memoize, type RuleContext } from '../rule.js';

// Following a service's names is slow, so a text search first rules out the services that a change cannot reach.

/** A service whose unedited code a change may reach. */
export interface AffectedService {
  /** As the head has it, perhaps without some of its parts. */
  readonly type: Type;
  /** False for code that the change cannot reach. */
  readonly mayBeAffected: (code: string) => boolean;
}

/** The files among the services that could name what these files declare. None while nothing is released. */
export function serviceFilesSeeing({ released, base, head }: RuleContext, paths: readonly string[]): string[] {
  const isService = (path: string): boolean =>
    base.files.has(path) && head.files.has(path) && head.role(path).name === 'service';
  return released.files.size > 0 && paths.length > 0 ? symbolsOf(head).pathsThatSee(paths).filter(isService) : [];
}

export const affectedServices = memoize(async (context): Promise<AffectedService[]> => {
  const { change, base, head } = context;
  const edited = unique(change.edits.flatMap(({ paths }) => paths));
  const services = serviceFilesSeeing(
    context,
    edited.filter((path) => head.isSource(path)),
  );
  if (services.length === 0) return [];
  const usingEdits = change.edits.filter(({ reason }) => isChangeOf(reason, 'usings'));
  const imports = await Promise.all(usingEdits.map((edit) => importsChangedBy(context, edit, services)));
  const names = [
    ...change.edits.flatMap(namesMovedBy),
    ...(await withDependentValues(context, change.edits)),
    ...imports.flatMap((each) => each.names),
  ];
  const mentions = mentionTest(names);
  const rebound = new Set(imports.flatMap(({ paths }) => paths));
  const isReached = await Promise.all(
    services.map(async (path) => rebound.has(path) || (names.length > 0 && mentions(await base.text(path)))),
  );

  const types = mergeParts(
    await partsIn(
      head,
      services.filter((_, at) => isReached[at]),
    ),
  );
  for (const edit of change.edits)
    if (edit.type?.after && (await changesOwnState(context, edit))) types.push(edit.type.after);
  const classes = types.filter(({ role, kind }) => role === 'service' && kind === 'class');
  return [...groupBy(classes, ({ parts, fullName }) => `${parts[0].project} ${fullName}`).values()].map((views) => ({
    type: views[0],
    mayBeAffected: views.some(({ parts }) => parts.some(({ path }) => rebound.has(path))) ? () => true : mentions,
  }));
});

/** Whether an edit of a service may change the first value of a field, or replace a member that the service inherits. */
async function changesOwnState({ head }: RuleContext, { type, member }: Edit): Promise<boolean> {
  const { before, after } = member ?? {};
  const owner = type?.before && type.after;
  if (owner?.role !== 'service' || owner.kind !== 'class') return false;
  if ((after ?? before)?.kind === 'constructor') return true;
  if (before || !after) return after !== undefined && before?.value !== after.value;
  if (!after.modifiers.some((word) => /^(?:public|override|new)$/.test(word))) return false;
  // The edit may show only some parts of the type. An interface matters only if it is not the service's own.
  const files = await Promise.all(
    unique([owner.path, ...head.sourcesNamed(owner.name)]).map((path) => symbolsOf(head).readFile(path)),
  );
  const bases = files.flatMap(({ outline }) =>
    outline.types.flatMap((each) => (each.name === owner.name ? each.bases : [])),
  );
  return bases.some((base) => simpleName(base) !== `I${owner.name}`);
}

/** The names that unedited code may mean something else by after an edit. */
function namesMovedBy({ type, member }: Edit): string[] {
  const owner = type?.after;
  if (!owner) return [];
  if (!type.before) return [owner.name, ...[...owner.members.values()].filter(isExtension).map(({ name }) => name)];
  const { before, after } = member ?? {};
  if (!after) return [];
  const name = after.kind === 'constructor' ? owner.name : after.name;
  if (after.kind === 'constructor' && owner.role === 'service') return [];
  // A model's data is reached through a value of that model, where nothing else could have had the name.
  if (!before)
    return after.kind === 'method' || after.kind === 'constructor' || owner.role !== 'model' || isStatic(after)
      ? [name]
      : [];
  const namesOf = ({ parameters }: MemberFacts): string => parameters.map((each) => each.name).join();
  return namesOf(before) !== namesOf(after) || !before.body !== !after.body ? [name] : [];
}

/** The constants and static values that the edits change, and those that are worked out from them. */
async function withDependentValues({ head }: RuleContext, edits: readonly Edit[]): Promise<string[]> {
  const isValue = (member: MemberFacts): boolean =>
    isStatic(member) && (member.kind === 'field' || member.kind === 'property');
  const changed = edits.flatMap(({ type, member, paths }) => {
    const { before, after } = member ?? {};
    const all = after?.key.startsWith('.cctor')
      ? [...(type?.after?.members.values() ?? [])]
      : before && after
        ? [after]
        : [];
    return all.filter(isValue).map(({ name }) => ({ name, path: paths[0] }));
  });
  const names = new Set(changed.map(({ name }) => name));
  if (names.size === 0) return [];
  const index = symbolsOf(head);
  const paths = index.pathsThatSee(changed.map(({ path }) => path));
  await index.load(paths);
  const valueCode = (member: MemberFacts): string => (isValue(member) ? `${member.value ?? ''} ${member.body}` : '');
  // No file ends the search, so it only gathers the names.
  await dependentsOf(index, [...names], paths, () => false, valueCode, names).next();
  return [...names];
}

/**
 * In code that compiles, a type's name changes its meaning only where one `using` goes and another comes. A `using`
 * that only comes can still bring an extension method that fits better.
 */
async function importsChangedBy(
  { base, head }: RuleContext,
  { paths: [path] }: Edit,
  services: readonly string[],
): Promise<{ paths: readonly string[]; names: string[] }> {
  const [was = [], is = []] = await Promise.all(
    [base, head].map(async (side) => (side.files.has(path) ? (await side.csharp(path)).usings : [])),
  );
  const [lost, gained] = [was.filter((each) => !is.includes(each)), is.filter((each) => !was.includes(each))];
  const isGlobal = [...lost, ...gained].some((using) => using.startsWith('global '));
  const paths = isGlobal ? services : services.filter((each) => each === path);
  if (
    paths.length === 0 ||
    (lost.length > 0 && gained.length > 0) ||
    [...lost, ...gained].some((using) => /static |=/.test(using))
  )
    return { paths, names: [] };
  const namespaces = [...lost, ...gained]
    .map((using) => using.replace('global ', ''))
    .filter((using) => !/^(?:System|Microsoft)\b/.test(using));
  if (namespaces.length === 0) return { paths: [], names: [] };
  const index = symbolsOf(head);
  await index.load([path]);
  const files = index
    .pathsVisibleFrom(path)
    .flatMap((each) => index.file(each) ?? [])
    .filter((file) => file.possibleExtensionNames.length > 0);
  const imported = files.filter(({ outline }) =>
    outline.namespaces.some(({ fullName }) => namespaces.some((each) => fullName.endsWith(each))),
  );
  return { paths: [], names: imported.flatMap((file) => file.possibleExtensionNames) };
}
