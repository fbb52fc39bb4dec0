import { groupBy, unique } from '../../base/collections.js';
import { listOf } from '../../base/wording.js';
import type { Edit } from '../../classify/edit.js';
import { phraseWithoutOwner, type Phrase } from '../../classify/wording.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { Type } from '../../symbols/types.js';

/** What the edits do to one type, without naming it: "adds `A` and `B`; removes `C`". */
export function describeEdits(edits: readonly Edit[]): string {
  return describePhrases(edits.map(phraseWithoutOwner));
}

/** Joins phrases such as "adds `A`", saying each verb once. */
export function describePhrases(phrases: readonly Phrase[]): string {
  const told = [...groupBy(phrases, ({ text }) => text)].map(([text, alike]) => {
    const names = unique(alike.flatMap(({ name }) => name ?? []));
    return names.length > 0 ? `${text} ${listOf(names)}` : text;
  });
  return told.length > 3 ? `${told.slice(0, 3).join('; ')}; and more` : told.join('; ');
}

/** Where an edit shows in the head: at its member, or at the type when the member's file is gone. */
export function placeOfEdit(head: Snapshot, type: Type, { paths: [path], line }: Edit): { path: string; line: number } {
  return head.files.has(path) ? { path, line } : { path: type.path, line: type.line };
}
