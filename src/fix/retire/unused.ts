import { unique } from '../../base/collections.js';
import { withoutVersionSuffix } from '../../csharp/naming.js';
import { wasDeprecated } from '../../rules/immutability/deprecated.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { MemberSymbol } from '../../symbols/binding.js';
import { membersUsedBy, type Reference } from '../../symbols/references.js';
import type { Code, VersionParts } from '../deprecate/old-versions.js';
import type { Ownership } from './ownership.js';
import { releasedType } from './released.js';
import type { Removals } from './removals.js';

/** The members of brokers that are named after the entity, and that only removed code calls. */
export function unusedBrokerMembers(source: Code, ownership: Ownership, removals: Removals): MemberSymbol[] {
  const { binder, kinds, references } = source;
  const callers = [...removals.types].filter((type) => kinds.isShipped(type)).flatMap((type) => binder.membersOf(type));
  return unique(callers.flatMap((caller) => membersUsedBy(binder, caller))).filter(
    (member) =>
      member.kind === 'method' &&
      withoutVersionSuffix(member.owner.name).endsWith('Broker') &&
      ownership.isNamedAfter(member.name) &&
      !removals.types.has(member.owner) &&
      references
        .withOverrides(member)
        .every(
          (each) =>
            !kinds.isLibraryApi(each.owner) &&
            references.toMember(each).every(({ file, use }) => removals.covers(file, use.start)),
        ),
  );
}

/** The exceptions, enums and helpers of the versions that nothing else uses, as far as `check` lets them go. */
export async function unusedTypes(
  source: Code,
  versions: readonly VersionParts[],
  removals: Removals,
): Promise<TypeSymbol[]> {
  const { binder, kinds, references } = source;
  const projects = new Set([...removals.types].map(({ project }) => project));
  const isCut = ({ file, use }: Reference): boolean => removals.covers(file, use.start);
  const found = new Set<TypeSymbol>();
  for (const { entity, version } of versions) {
    for (const { symbol, version: own } of entity.types) {
      if (own.model !== version.model || removals.types.has(symbol) || !projects.has(symbol.project)) continue;
      const kind = kinds.of(symbol);
      // A framework may find any other class by reflection.
      if (kind !== 'exception' && (kind === 'service' || !references.toType(symbol).some(isCut))) continue;
      if (binder.membersOf(symbol).some(({ parameters }) => parameters[0]?.modifiers.includes('this'))) continue;
      const released = await releasedType(source, symbol);
      const isFree = !released || (kind === 'other' && !kinds.isLibraryApi(symbol));
      if (isFree || (await wasDeprecated(released.snapshot, released.type))) found.add(symbol);
    }
  }
  for (let size = -1; size !== found.size;) {
    size = found.size;
    for (const type of found)
      if (!references.toType(type).every((each) => isCut(each) || (each.user && found.has(each.user))))
        found.delete(type);
  }
  return [...found];
}
