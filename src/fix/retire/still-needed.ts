import { groupBy, unique } from '../../base/collections.js';
import { code, listOf } from '../../base/wording.js';
import { entityNamed, entityOf } from '../../layout/entity-versions.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { Reference } from '../../symbols/references.js';
import { placeOfOffset } from '../code/source.js';
import { isSameVersion, oldVersionsOf, readEntity, type Code, type VersionParts } from '../deprecate/old-versions.js';
import type { ManualStep } from '../result.js';
import { releasedType } from './released.js';

/** One step for each type or file that still uses what would be removed; shipped code first. */
export async function stepsForUsers(
  source: Code,
  versions: readonly VersionParts[],
  uses: readonly Reference[],
): Promise<ManualStep[]> {
  const { kinds, fix } = source;
  const labels = versions.map(({ label }) => label);
  const together: string[] = [];
  const steps: ManualStep[] = [];
  const sorted = uses.toSorted(
    (left, right) => Number(kinds.isShipped(right.file)) - Number(kinds.isShipped(left.file)),
  );
  for (const all of groupBy(sorted, ({ user, file }) => user ?? file).values()) {
    const [{ user, file, use }] = all;
    const label = user && kinds.isShipped(user) ? await supersededVersionOf(source, user) : undefined;
    const isOther = label !== undefined && !labels.includes(label);
    if (isOther) together.push(label);
    const names = listOf(unique(all.map((each) => code(each.use.text))));
    const remedy = isOther ? `It belongs to ${label}.` : await remedyFor(source, user);
    const message = `${user ? code(user.name) : 'This file'} still uses ${names}. ${remedy}`;
    steps.push({ kind: 'caller', blocks: 'retiring', ...placeOfOffset(file, use.start), message });
  }
  if (together.length > 0)
    fix.log.alternatives.push(
      `Retire the versions that use each other together: ${code(`retire ${unique([...labels, ...together]).join(' ')}`)}.`,
    );
  return steps;
}

/** A released model or service may not be edited. */
async function remedyFor(source: Code, user: TypeSymbol | undefined): Promise<string> {
  const isProtected = user && /^(?:model|service)$/.test(source.kinds.of(user)) && (await releasedType(source, user));
  return isProtected
    ? 'It is released: give it a next version that uses the newest, and deprecate it.'
    : 'Switch it to the newest version, or delete it.';
}

async function supersededVersionOf(source: Code, type: TypeSymbol): Promise<string | undefined> {
  const { head } = source.fix.inputs;
  const entity = await readEntity(source, await entityNamed(head, await entityOf(head, type.name)));
  const own = entity.types.find(({ symbol }) => symbol === type);
  const isVersioned = own?.successor !== undefined || /^(?:service|controller)$/.test(source.kinds.of(type));
  return own && isVersioned
    ? oldVersionsOf(entity).find(({ version }) => isSameVersion(version, own.version))?.label
    : undefined;
}
