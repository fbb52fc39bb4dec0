import type { Access, Requirement } from '../contract.js';
import { NO_CAUSE, type ContractChange } from './change.js';

function nameOf({ kind, anyOf }: Requirement): string {
  return `${kind} ${anyOf.join(' or ')}`;
}

/** Those of `wanted` that a caller who meets all of `met` may fail. */
function unmet(wanted: readonly Requirement[], met: readonly Requirement[]): string[] {
  const isMet = ({ kind, anyOf }: Requirement): boolean =>
    met.some((each) => each.kind === kind && each.anyOf.every((value) => anyOf.includes(value)));
  return [...new Set(wanted.filter((each) => !isMet(each)).map(nameOf))];
}

/** The name of a change is what is demanded, or '' for any authenticated caller. */
export function accessChanges(old: Access | undefined, current: Access | undefined): ContractChange[] {
  if (!old || !current) return [];
  const namesOf = (wanted: Access, met: Access): string[] => {
    const names = unmet(wanted.requirements, met.requirements);
    return names.length === 0 && wanted.isRequired && !met.isRequired ? [''] : names;
  };
  const at = { ...NO_CAUSE, part: 'authorization', path: [] } as const;
  const added = namesOf(current, old);
  return [
    ...added.map((name): ContractChange => ({ ...at, name, change: 'added' })),
    ...namesOf(old, current).map((name): ContractChange => ({ ...at, name, change: 'lost', compatible: true })),
  ];
}
