import type { Place } from '../../facts.js';
import { isRead, ownerName, type Field, type ObjectShape, type Owner, type ReadShape } from '../contract.js';
import type { Cause, RemovedMember } from './change.js';

// These tell which type's edit is behind a change, so that one edit is reported once however many endpoints it reaches.

function typeOf(shape: ReadShape): Owner | undefined {
  return shape.kind === 'object' ? shape.owners[0] : 'owner' in shape ? shape.owner : undefined;
}

/** The type itself, when both sides use it and it is sent differently. */
export function causeInType(old: ReadShape, current: ReadShape, place?: Place): Cause | undefined {
  const owner = typeOf(current);
  const isKept = owner && owner.fullName === typeOf(old)?.fullName;
  return isKept ? { owner, types: [owner.fullName], place, inEveryUse: true } : undefined;
}

export function withReplacement(outer: Cause, old: ReadShape, current: ReadShape): Cause {
  const [before, after] = [old, current].map((each) => typeOf('item' in each && isRead(each.item) ? each.item : each));
  const named = after ?? before;
  if (!named || outer.replacement) return outer;
  const key = `${old.kind} ${before?.fullName} to ${current.kind} ${after?.fullName}`;
  return {
    ...outer,
    replacement: { key, name: ownerName(named), isInside: old.kind === 'object' && current.kind === 'object' },
  };
}

/** The type that declares a field, or else the one that has it, if both sides use that type. */
export function keptOwner(old: ObjectShape, current: ObjectShape, { owner }: Field): Owner | undefined {
  const [type] = current.owners;
  if (!type || type.fullName !== old.owners[0]?.fullName) return undefined;
  const isDeclaring = ({ fullName }: Owner): boolean => fullName === owner?.fullName;
  return (old.owners.some(isDeclaring) && current.owners.find(isDeclaring)) || type;
}

export function removedMember(old: ObjectShape, current: ObjectShape, { member }: Field): RemovedMember | undefined {
  const [type] = old.owners;
  if (!member || !type || current.members?.has(member) !== false) return undefined;
  return {
    name: member,
    type: type.name,
    get siblings(): string[] {
      return [...(old.members ?? [])].filter((name) => name !== member);
    },
  };
}
