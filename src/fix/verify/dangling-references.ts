import { parameterPlaces } from '../../symbols/overloads.js';
import { groupBy, unique } from '../../base/collections.js';
import { lineAt } from '../../base/span.js';
import { code, listOf } from '../../base/wording.js';
import type { NameUse } from '../../csharp/name-uses.js';
import { receiverCount, type Binder, type BoundFile } from '../../symbols/binding.js';
import { callsConstructor } from '../../symbols/member-lookup.js';
import type { ManualStep } from '../result.js';
import type { VersionPlan } from '../versions/plan.js';
import { withdrawnMembers } from '../versions/revert-plan.js';

/**
 * The names that resolved before the repair, or that it wrote, and that do not resolve now. A package's names never
 * resolve, so a name counts only if the repository declares it, before or after.
 */
export function danglingReferences({ fix, selection, versions, removed }: VersionPlan, result: Binder): ManualStep[] {
  const { binder: before, base, kinds, restored } = selection;
  const changed = new Set(fix.draft.changes().map(({ path }) => path));
  const withdrawn = withdrawnMembers(selection).map(({ name }) => name);
  const names = new Set([
    ...withdrawn,
    ...versions
      .all()
      .flatMap(({ type, name }) => [
        name,
        type.name,
        ...[...before.membersOf(type), ...base.membersOf(type)].map((each) => each.name),
      ]),
    ...selection.versionedMembers().flatMap((member) => [member.name, versions.nameOf(member)]),
    ...[...removed.members.values()].flatMap((members) => [...members].map(({ name }) => name)),
  ]);
  const typeNames = new Set(
    [before, base.ancestor].flatMap(({ paths, index }) =>
      paths.flatMap((path) => index.file(path)?.possibleTypeNames ?? []),
    ),
  );
  for (const { name } of versions.all()) typeNames.add(name);
  const gone = [...restored].filter((type) => !base.of(type)).map(({ name }) => name);
  const edited = result.index.mentioning([...withdrawn, ...gone], result.paths).filter((path) => base.isChanged(path));

  return unique([...result.paths.filter((path) => changed.has(path)), ...edited]).flatMap((path): ManualStep[] => {
    const file = result.file(path);
    const dangling = (source: BoundFile | undefined): NameUse[] =>
      source?.uses.filter((use) => isDangling(source, use, names, typeNames)) ?? [];
    const found = dangling(file);
    const origin = fix.draft.origins.get(path) ?? path;
    const earlier = found.length > 0 ? [before.index.file(origin) && before.file(origin), base.file(origin)] : [];
    const known = new Set(earlier.flatMap(dangling).map(({ text }) => text));
    const uses = found.filter(({ text }) => !known.has(text));
    const isTest = kinds.ofPath(path) === 'test';
    return [...groupBy(uses, ({ text }) => text)].slice(0, 1).map(([, [first]]) => ({
      kind: 'caller',
      blocks: 'compiling',
      path,
      line: lineAt(file.text, first.start),
      message: `This ${isTest ? 'test ' : ''}does not compile until its use of ${listOf(unique(uses.map(({ text }) => code(text))))} is changed: no declaration fits any more. Switch it to the version that has one.`,
    }));
  });
}

function isDangling(
  file: BoundFile,
  use: NameUse,
  names: ReadonlySet<string>,
  typeNames: ReadonlySet<string>,
): boolean {
  const { role, text, call } = use;
  if (
    use.inComment ||
    role.endsWith('declaration') ||
    role === 'argument' ||
    !(names.has(text) || typeNames.has(text) || callsConstructor(use))
  )
    return false;
  if (file.localOf(use) || file.aliasedBy(use)) return false;
  const members = file.overloadsOf(use);
  if (members?.length) {
    return (
      !!call &&
      members.every(
        (member) =>
          /method|constructor/.test(member.kind) &&
          !parameterPlaces(member, call.arguments, receiverCount(file, member, use)),
      )
    );
  }
  if (file.typeOf(use) || !members || callsConstructor(use)) return false;
  if (role === 'type') return typeNames.has(text) && !file.scopeAt(use.start).typeParameters.includes(text);
  if (role === 'simple') return !file.inheritsFromPackage(use.start) || (typeNames.has(text) && !!use.mayBeType);
  const receiver = file.expressions.ofReceiver(use);
  return names.has(text) && !receiver.wrapped && receiver.types.length > 0 && (!!receiver.exact || !call);
}
