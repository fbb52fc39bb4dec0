import { unique } from '../../base/collections.js';
import { code, listOf } from '../../base/wording.js';
import type { Edit } from '../../classify/edit.js';

/** No diff tells a bug fix from new behaviour, so reviewers are asked about the routines whose bodies changed. */
export function questionsFor(edits: readonly Edit[], fixes: ReadonlySet<Edit>): string[] {
  const edited = edits.filter(
    ({ category, member }) =>
      category === 'behavior' && member?.before && member.after && member.after.kind !== 'constructor',
  );
  const names = (some: readonly Edit[]): string =>
    listOf(unique(some.map(({ member }) => code(member?.after?.name ?? ''))));
  const declared = edited.filter((edit) => fixes.has(edit));
  const undeclared = edited.filter((edit) => !fixes.has(edit));
  return [
    undeclared.length > 0 && `This changes ${names(undeclared)}: a bug fix, or new behaviour?`,
    declared.length > 0 &&
      `This changes ${names(declared)} as a declared fix: does it only correct a fault, with no new behaviour?`,
  ].filter((question) => question !== false);
}
