import { cached, compareText, groupBy, unique } from '../../base/collections.js';
import { ANY_VERSION } from '../../csharp/naming.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { counterpart } from '../../symbols/counterpart.js';
import type { Member, Type } from '../../symbols/types.js';
import { entityOf, entityOfMember } from '../entity-versions.js';
import { previousOf, topLevelTypes, versionsOfMember, versionsOfType, wholeType } from '../families.js';
import { isVersionOf, layoutOf } from '../layout.js';
import { NO_VERSION, type Version } from '../spelling.js';
import { compareVersionNumbers, formatVersionNumber, versionInName, versionOfType } from '../version-numbers.js';
import { inReadingOrder, type TypeDifference, type VersionDifference } from './difference.js';
import type { MemberPair } from './members.js';
import { compareMembers, compareTypeVersions, headerOf, onlyInOne, type BaseTest } from './types.js';
import { attributeText, UnversionedCode } from './unversioned-code.js';

export interface States {
  readonly released: Snapshot;
  readonly base: Snapshot;
  readonly head: Snapshot;
}

interface Found extends Omit<VersionDifference, 'types'> {
  readonly type: TypeDifference;
}

/** Compares each unreleased version in these files of the head with the version before it. */
export async function unreleasedDifferences(states: States, paths: readonly string[]): Promise<VersionDifference[]> {
  const { head, released } = states;
  const found: Found[] = [];
  for (const type of await topLevelTypes(head, paths)) {
    const version = versionOfType(head, type);
    const isNew = compareVersionNumbers(version, NO_VERSION) > 0 && !(await sameVersionIn(released, type, version));
    found.push(...(await (isNew ? ofType(states, type, version) : ofMembers(states, type))));
  }
  // One file of a broker may hold the members of several entities.
  const edited = new Set(found.flatMap(({ type }) => type.members.flatMap(({ after, path }) => (after ? path : []))));
  const withCopies = (type: TypeDifference): TypeDifference => ({
    ...type,
    copiedFiles: type.copiedFiles.filter((path) => !edited.has(path)),
  });
  return [...groupBy(found, ({ entity, from, to }) => `${entity} ${from} ${to}`)]
    .sort(([left], [right]) => compareText(left, right))
    .map(([, all]) => {
      const [{ entity, from, to }] = all;
      return { entity, from, to, types: inReadingOrder(all.map(({ type }) => withCopies(type))) };
    });
}

/** Another state's declaration of this version, though it may have moved since. */
async function sameVersionIn(state: Snapshot, type: Type, version: Version): Promise<Type | undefined> {
  const namesakes = (await topLevelTypes(state, unique([type.path, ...state.sourcesNamed(type.name)]))).filter(
    (each) => each.name === type.name && compareVersionNumbers(versionOfType(state, each), version) === 0,
  );
  return namesakes.find(({ fullName }) => fullName === type.fullName) ?? namesakes[0];
}

async function ofType({ base, head }: States, type: Type, version: Version): Promise<Found[]> {
  const entity = await entityOf(head, type.name);
  const previous = previousOf(await versionsOfType(head, type), version);
  const from = previous?.version ?? (await previousOfEntity(head, entity, version));
  if (!from) return [];
  const types = previous
    ? await compareTypeVersions(head, previous.type, type, baseTest(base, head))
    : (await sameVersionIn(base, type, version))
      ? []
      : [onlyInOne('added', type)];
  return types.map((each) => ({
    entity,
    from: formatVersionNumber(from),
    to: formatVersionNumber(version),
    type: each,
  }));
}

async function previousOfEntity(head: Snapshot, entity: string, version: Version): Promise<Version | undefined> {
  const layout = layoutOf(head);
  const named = [...(await layout.models(entity)), ...(await layout.services(entity))];
  const versions = named
    .filter((each) => isVersionOf(named, each))
    .map(({ type }) => ({ version: versionOfType(head, type) }));
  return previousOf(
    versions.sort((left, right) => compareVersionNumbers(left.version, right.version)),
    version,
  )?.version;
}

/** The new versions of members, in a type that keeps the earlier ones beside them. */
async function ofMembers({ released, base, head }: States, part: Type): Promise<Found[]> {
  const marked = part.role === 'model' ? [] : [...part.members.values()].filter(({ name }) => ANY_VERSION.test(name));
  if (marked.length === 0) return [];
  const [type, frozen, inBase] = await Promise.all([
    wholeType(head, part),
    counterpart(released, part),
    counterpart(base, part),
  ]);
  const releasedNames = new Set([...(frozen?.members.values() ?? [])].map(({ name }) => name));
  const pairs: (Omit<Found, 'type'> & MemberPair)[] = [];
  for (const after of marked.filter((each) => !releasedNames.has(each.name) && !isAsIn(inBase, each))) {
    const [version, entity] = [versionInName(after.name), await entityOfMember(head, after.name)];
    const previous = previousOf(versionsOfMember(type, after), version);
    // In `StudentV1Service`, a new `RemoveStudentV1Async` is only a new member.
    const isShared = !ANY_VERSION.test(type.name) && versionOfType(head, type).model === 0;
    const from = previous?.version ?? (isShared ? await previousOfEntity(head, entity, version) : undefined);
    if (from)
      pairs.push({
        entity,
        from: formatVersionNumber(from),
        to: formatVersionNumber(version),
        before: previous?.member,
        after,
      });
  }
  const code = new UnversionedCode(head, type);
  const found: Found[] = [];
  for (const group of groupBy(pairs, ({ entity, from, to }) => `${entity} ${from} ${to}`).values()) {
    const [{ entity, from, to }] = group;
    // A later behaviour version of one method says nothing of the other methods.
    const isFirst = !to.includes('.') && (await membersOfVersion(head, inBase, entity, to)).length === 0;
    const lacking = (isFirst ? await membersOfVersion(head, type, entity, from) : [])
      .filter((each) => versionsOfMember(type, each).every(({ version }) => formatVersionNumber(version) !== to))
      .map((before) => ({ before }));
    found.push({ entity, from, to, type: await compareMembers([code, code], [...group, ...lacking]) });
  }
  return found;
}

async function membersOfVersion(
  head: Snapshot,
  type: Type | undefined,
  entity: string,
  version: string,
): Promise<Member[]> {
  const found: Member[] = [];
  for (const member of type?.members.values() ?? [])
    if (
      formatVersionNumber(versionInName(member.name)) === version &&
      (await entityOfMember(head, member.name)) === entity
    )
      found.push(member);
  return found;
}

function baseTest(base: Snapshot, head: Snapshot): BaseTest {
  const known = new Map<Type, Promise<Type | undefined>>();
  const find = async (type: Type): Promise<Type | undefined> => {
    const moved = (await counterpart(base, type)) ?? (await sameVersionIn(base, type, versionOfType(head, type)));
    return moved && wholeType(base, moved);
  };
  return async (type, pair) => {
    const old = await cached(known, type, () => find(type));
    if (!old || !pair) return !!old && headerOf(old) === headerOf(type);
    const { before, after } = pair;
    if (after) return isAsIn(old, after);
    const code = new UnversionedCode(base, old);
    return ![...old.members.values()].some(({ name }) => code.code(name) === code.code(before?.name ?? ''));
  };
}

function isAsIn(type: Type | undefined, member: Member): boolean {
  const written = ({ type: result, body, value, modifiers, accessors, attributes }: Member): string =>
    JSON.stringify([result, body, value, modifiers, accessors, attributes.map(attributeText)]);
  const old = type?.members.get(member.key);
  return !!old && written(old) === written(member);
}
