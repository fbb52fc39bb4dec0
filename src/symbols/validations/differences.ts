import { compareText, unique } from '../../base/collections.js';
import type { Test } from './conditions.js';
import type { Validation, Validations } from './validations.js';

export type ValidationChange = 'adds' | 'removes' | 'changes';

export interface ValidationDifference {
  readonly change: ValidationChange;
  readonly validations: readonly Validation[];
}

/**
 * The differences that are evident. A rule that goes while another comes for the same input may be the same one,
 * written another way. `removedNames` are the members that may have been renamed.
 */
export function validationDifferences(
  before: Validations,
  after: Validations,
  removedNames: ReadonlySet<string>,
): ValidationDifference[] {
  const [old, current] = [simplified(before.all), simplified(after.all)];
  const [gone, come] = [notImpliedBy(current, old), notImpliedBy(old, current)];

  const outlineOf = ({ tests }: Validation): string =>
    unique(tests.map(({ outline }) => outline))
      .sort(compareText)
      .join();
  const hasOutlineIn = (others: readonly Validation[]) => (validation: Validation) =>
    others.some((other) => outlineOf(other) === outlineOf(validation));
  const changed = [...gone.filter(hasOutlineIn(come)), ...come.filter(hasOutlineIn(gone))];
  const removed = gone.filter((each) => !changed.includes(each));
  const added = come.filter((each) => !changed.includes(each));

  const evident = (some: Validation[], others: Validation[], own: Validations, other: Validations): Validation[] => {
    // The rules may have moved behind an interface, or come from there.
    if (other.notFollowed.size > own.notFollowed.size) return [];
    return some.filter((each) => !others.some((candidate) => mayShareInput(each, candidate, removedNames)));
  };
  const differences: ValidationDifference[] = [
    { change: 'changes', validations: changed },
    { change: 'adds', validations: evident(added, removed, after, before) },
    { change: 'removes', validations: evident(removed, added, before, after) },
  ];
  return differences.filter(({ validations }) => validations.length > 0);
}

/** Once `a` is refused, `!a && b` refuses what `b` does. */
function simplified(all: readonly Validation[]): readonly Validation[] {
  const refused = new Set(all.flatMap(({ tests: [only, more] }) => (only && !more ? [only.text] : [])));
  const isNeeded = ({ opposite }: Test): boolean => !refused.has(opposite);
  const shorter = all.map((each) =>
    each.tests.some(isNeeded) ? { ...each, tests: each.tests.filter(isNeeded) } : each,
  );
  return shorter.some(({ tests }, at) => tests.length !== all[at]?.tests.length) ? simplified(shorter) : all;
}

/** Those of the validations that refuse something which `others` may let through. */
function notImpliedBy(others: readonly Validation[], validations: readonly Validation[]): Validation[] {
  return validations.filter(({ tests }) => {
    const texts = new Set(tests.map(({ text }) => text));
    return !others.some((other) => other.tests.every(({ text }) => texts.has(text)));
  });
}

function mayShareInput(one: Validation, other: Validation, removedNames: ReadonlySet<string>): boolean {
  const inputsOf = ({ tests }: Validation): string[] => tests.flatMap(({ inputs }) => inputs.map((path) => `${path}.`));
  const [some, others] = [inputsOf(one), inputsOf(other)];
  const mayBeRenamed = [...some, ...others].some((path) => path.split('.').some((name) => removedNames.has(name)));
  if (some.length === 0 || others.length === 0 || mayBeRenamed) return true;
  return some.some((path) => others.some((each) => each.startsWith(path) || path.startsWith(each)));
}
