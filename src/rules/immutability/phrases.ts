import { groupBy, unique } from '../../base/collections.js';
import { listOf } from '../../base/wording.js';
import type { Edit } from '../../classify/edit.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { Type } from '../../symbols/types.js';

/** What the edits do to one type, without naming it: "adds `A` and `B`; removes `C`". */
export function describeEdits(edits: readonly Edit[]): string {
  return describePhrases(
    edits.map(({ reason, member }) => {
      const own = reason.replace(/, which the model `[^`]*` uses$/, '');
      return member
        ? own.replace(/ (?:to|from|of|in) (?:the \w+ )?`[^`]*`$/, '')
        : own.replace(/the (\w+) of (?:the model )?`[^`]*`/, 'its $1').replace(/(?:the model )?`[^`]*`/, 'it');
    }),
  );
}

/** Joins phrases such as "adds `A`", saying each verb once. */
export function describePhrases(phrases: readonly string[]): string {
  const verbOf = (phrase: string): string => /^([^`]*)`[^`]*`$/.exec(phrase)?.[1] ?? phrase;
  const told = [...groupBy(unique(phrases), verbOf)].map(
    ([verb, alike]) => verb + listOf(alike.map((phrase) => phrase.slice(verb.length))),
  );
  return told.length > 3 ? `${told.slice(0, 3).join('; ')}; and more` : told.join('; ');
}

/** Where an edit shows in the head: at its member, or at the type when the member's file is gone. */
export function placeOfEdit(head: Snapshot, type: Type, { paths: [path], line }: Edit): { path: string; line: number } {
  return head.files.has(path) ? { path, line } : { path: type.path, line: type.line };
}
