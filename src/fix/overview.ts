import { unique } from '../base/collections.js';
import { code, countOf, listOf } from '../base/wording.js';
import type { Copy, FixResult } from './result.js';
import type { FileChange } from './tree/originals.js';

const NOUNS: Readonly<Record<Copy['kind'], string>> = {
  model: 'model',
  service: 'service type',
  controller: 'controller',
  exception: 'exception',
  test: 'test type',
  other: 'other type',
};

export function statusOf({ before, after }: FileChange): 'added' | 'modified' | 'removed' {
  return !before ? 'added' : after ? 'modified' : 'removed';
}

/** "12 files: 9 added and 3 modified". */
export function countFiles(changes: readonly FileChange[]): string {
  const counts = (['added', 'modified', 'removed'] as const).flatMap((status) => {
    const count = changes.filter((change) => statusOf(change) === status).length;
    return count > 0 ? [`${count} ${status}`] : [];
  });
  return `${countOf(changes.length, 'file')}: ${listOf(counts)}`;
}

/** A sentence about the copied types, if there are any. */
export function countCopies({ copies }: FixResult): string[] {
  const counts = Object.entries(NOUNS).flatMap(([kind, noun]) => {
    const count = unique(copies.filter((copy) => copy.kind === kind).map(({ name }) => name)).length;
    return count > 0 ? [countOf(count, noun)] : [];
  });
  const routes = copies.flatMap(({ route }) => route ?? []);
  const serves = routes.length > 0 ? `, and serves ${namesOf(routes)}` : '';
  return counts.length > 0 ? [`The next version has ${listOf(counts, counts.length)}${serves}.`] : [];
}

/** What was done, with counts in place of a sentence for each copied type. */
export function overviewOf(result: FixResult): string[] {
  const { done, copies, copySteps } = result;
  if (copies.length === 0) return done;
  const restored = copies.filter((copy) => copy.restored && copy.kind !== 'test');
  // An interface goes without saying where its class is named.
  const edited = restored.filter(({ type }) => !restored.some((other) => `I${other.type}` === type));
  const [olds, news] = [namesOf(edited.map(({ type }) => type)), namesOf(edited.map(({ name }) => name))];
  return [
    ...(edited.length > 0 ? [`Restored ${olds}, and moved the change to ${news}.`] : []),
    ...countCopies(result),
    ...done.filter((step) => !copySteps.includes(step)),
  ];
}

function namesOf(names: readonly string[]): string {
  return listOf(unique(names).map(code));
}
