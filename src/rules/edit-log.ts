import { cached, compareText, unique } from '../base/collections.js';
import type { Edit } from '../classify/edit.js';
import type { Severity } from '../config/config.js';
import type { Excuse } from './excuses.js';
import type { Finding, SuppressedFinding } from './finding.js';

type SuppressedBy = SuppressedFinding['suppressedBy'];

export type Outcome =
  | { readonly outcome: 'same-code' }
  | {
      readonly outcome: 'finding';
      readonly rule: string;
      readonly severity: Severity;
      readonly suppressedBy?: SuppressedBy;
    }
  | { readonly outcome: 'excused'; readonly excuse: Excuse }
  | { readonly outcome: 'not-checked'; readonly explanation: string };

/**
 * What the rules say about the edits of a change. A rule may pass the change's own edit, or an edit of the same member
 * since the last release. A finding outweighs `notChecked`, which outweighs an excuse.
 */
export class EditLog {
  private readonly outcomes = new ByEdit<Outcome>();
  private readonly callers = new ByEdit<readonly string[]>();

  excuse(edits: readonly Edit[], excuse: Excuse): void {
    this.outcomes.add(edits, { outcome: 'excused', excuse });
  }

  /** `explanation` is a sentence. */
  notChecked(edits: readonly Edit[], explanation: string): void {
    this.outcomes.add(edits, { outcome: 'not-checked', explanation });
  }

  /** Names the released services that call the edited code, for the reason of its file. */
  calledBy(edits: readonly Edit[], services: readonly string[]): void {
    this.callers.add(edits, services);
  }

  /** For the engine. A rule lists the edits in its violation. */
  reported(edits: readonly Edit[], { rule, severity }: Finding, suppressedBy?: SuppressedBy): void {
    this.outcomes.add(edits, { outcome: 'finding', rule, severity, ...(suppressedBy && { suppressedBy }) });
  }

  outcomeOf(edit: Edit): Outcome | undefined {
    return this.outcomes.of(edit).sort((left, right) => rank(left) - rank(right))[0];
  }

  callersOf(edit: Edit): string[] {
    return unique(this.callers.of(edit).flat()).sort(compareText);
  }
}

function rank(outcome: Outcome): number {
  if (outcome.outcome === 'finding') return (outcome.suppressedBy ? 2 : 0) + (outcome.severity === 'error' ? 0 : 1);
  return outcome.outcome === 'not-checked' ? 4 : 5;
}

class ByEdit<Value> {
  private readonly entries = new Map<string, { readonly edit: Edit; readonly value: Value }[]>();

  add(edits: readonly Edit[], value: Value): void {
    for (const edit of edits) cached(this.entries, edit.key, () => []).push({ edit, value });
  }

  of(edit: Edit): Value[] {
    return (this.entries.get(edit.key) ?? []).filter((entry) => isSameCode(entry.edit, edit)).map(({ value }) => value);
  }
}

/** For two edits with one key. Overloads share a key, and so do types of one full name in different projects. */
function isSameCode(one: Edit, other: Edit): boolean {
  if (one === other) return true;
  const filesOf = ({ type }: Edit): string[] =>
    [type?.before, type?.after].flatMap((side) => side?.parts.map(({ path }) => path) ?? []);
  const signaturesOf = ({ member }: Edit): string[] =>
    [member?.before?.key, member?.after?.key].flatMap((key) => key ?? []);
  const share = (listOf: (edit: Edit) => string[]): boolean => listOf(one).some((each) => listOf(other).includes(each));
  if ((one.category === 'configuration') !== (other.category === 'configuration') || !share(filesOf)) return false;
  return one.member || other.member ? share(signaturesOf) : true;
}
