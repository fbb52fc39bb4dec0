import { ANY_VERSION } from '../../csharp/naming.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { Type } from '../../symbols/types.js';
import { entityOfMember, filesNamedAfter, type Entity } from '../entity-versions.js';
import { isSameType, topLevelTypes, versionsOfMember, versionsOfType, wholeType } from '../families.js';
import type { Version } from '../spelling.js';
import { compareVersionNumbers, formatVersionNumber, versionInName } from '../version-numbers.js';
import { inReadingOrder, type TypeDifference, type VersionDifference } from './difference.js';
import type { MemberPair } from './members.js';
import { compareMembers, compareTypeVersions, onlyInOne } from './types.js';
import { UnversionedCode } from './unversioned-code.js';

type Between = readonly [from: Version, to: Version];

/** All that differs between any two versions of an entity. */
export async function entityDifference(
  snapshot: Snapshot,
  entity: Entity,
  between: Between,
): Promise<VersionDifference> {
  const types: TypeDifference[] = [];
  const seen: Type[] = [];
  for (const { type } of entity.types) {
    if (seen.some((each) => isSameType(each, type))) continue;
    const versions = await versionsOfType(snapshot, type);
    seen.push(...versions.map((each) => each.type));
    const [before, after] = between.map((version) => inUse(versions, version)?.type);
    if (before && after && before !== after) types.push(...(await compareTypeVersions(snapshot, before, after)));
    else if (after && !before) types.push(onlyInOne('added', after));
    else if (before && !after) types.push(onlyInOne('removed', before));
  }
  for (const part of await topLevelTypes(snapshot, filesNamedAfter(snapshot, entity.entity))) {
    if (part.role === 'model' || types.some(({ name, earlierName }) => [name, earlierName].includes(part.name)))
      continue;
    const type = await wholeType(snapshot, part);
    const pairs = await memberPairs(snapshot, type, entity.entity, between);
    const code = new UnversionedCode(snapshot, type);
    if (pairs.some(({ before, after }) => before && after)) types.push(await compareMembers([code, code], pairs));
  }
  const [from = '', to = ''] = between.map(formatVersionNumber);
  return { entity: entity.entity, from, to, types: inReadingOrder(types) };
}

/** V1.1 uses the model of V1, and each service of V1 that has no later behaviour. */
function inUse<Each extends { readonly version: Version }>(
  versions: readonly Each[],
  wanted: Version,
): Each | undefined {
  return versions.findLast(
    ({ version }) => version.model === wanted.model && compareVersionNumbers(version, wanted) <= 0,
  );
}

async function memberPairs(snapshot: Snapshot, type: Type, entity: string, between: Between): Promise<MemberPair[]> {
  const members = [...type.members.values()];
  if (!members.some(({ name }) => ANY_VERSION.test(name))) return [];
  const pairs: MemberPair[] = [];
  for (const member of members) {
    const { model } = versionInName(member.name);
    if (between.every((version) => version.model !== model) || (await entityOfMember(snapshot, member.name)) !== entity)
      continue;
    const [before, after] = between.map((version) => inUse(versionsOfMember(type, member), version)?.member);
    if (before !== after && member === (after ?? before)) pairs.push({ before, after });
  }
  return pairs;
}
