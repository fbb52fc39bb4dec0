import type { Member, Type } from '../symbols/types.js';
import { outranks, type Kind } from '../version/kind.js';
import type { Explained, Reason } from './reason.js';
import { describeEdit } from './wording.js';

/**
 * The changes that are more than `build`:
 * a model's shape; the set of services, endpoints and public methods; other shipped code; configuration.
 */
export type ChangeCategory = 'shape' | 'surface' | 'behavior' | 'configuration';

/** One difference between two states of the code. */
export interface Edit extends Explained {
  readonly category: ChangeCategory;
  /** Names what was edited, so that edits of one thing by several pull requests can be matched. */
  readonly key: string;
  /** The files that it concerns; the first is where to look. */
  readonly paths: readonly [string, ...string[]];
  readonly line: number;
  readonly type?: Pair<Type>;
  readonly member?: Pair<Member>;
  /** The type is no model, but this model takes what changed from it: as a base, an enum or a constant. */
  readonly usedBy?: Type;
  /** The names of the endpoint versions that it removes. */
  readonly removedEndpoints?: readonly string[];
  /** Why the endpoints that this code maps could not be read. */
  readonly notRead?: string;
}

/**
 * An `unproven` edit may well compile to the same code: it raises the kind, and names no member for a rule to object
 * to.
 */
export type Judgement = readonly [category: ChangeCategory, reason: Reason, certainty?: 'unproven'];

export interface Pair<Side> {
  readonly before?: Side;
  readonly after?: Side;
}

const CATEGORY_ORDER: readonly ChangeCategory[] = ['shape', 'surface', 'behavior', 'configuration'];

export function kindOfEdit({ category }: Edit, declaredFix: boolean): Kind {
  if (category === 'shape') return 'model';
  return category === 'surface' || (category === 'behavior' && !declaredFix) ? 'service' : 'fix';
}

export interface Verdict {
  readonly kind: Kind;
  readonly reason: string;
  readonly edit?: Edit;
}

/** The highest kind among the edits, with the edit that explains it best. */
export function verdictOf(edits: readonly Edit[], isFix: (edit: Edit) => boolean, otherwise: string): Verdict {
  let verdict: Verdict = { kind: 'build', reason: otherwise };
  for (const edit of edits) {
    const kind = kindOfEdit(edit, isFix(edit));
    if (
      outranks(kind, verdict.kind) ||
      (kind === verdict.kind && verdict.edit && weight(edit) < weight(verdict.edit))
    ) {
      verdict = { kind, edit, reason: reasonFor(edit, kind) };
    }
  }
  return verdict;
}

/** Why an edit has a kind. `calledBy` names the released services that call the edited code. */
export function reasonFor(edit: Edit, kind: Kind, calledBy: readonly string[] = []): string {
  const phrase = describeEdit(edit, calledBy);
  return edit.category === 'behavior' && kind === 'fix' ? `${phrase}, declared a fix` : phrase;
}

function weight({ category, type }: Edit): number {
  const { role, kind } = type?.after ?? type?.before ?? {};
  return (
    CATEGORY_ORDER.indexOf(category) * 4 +
    (role === 'model' || role === 'service' ? 0 : 2) +
    (kind === 'interface' || kind === 'enum' ? 1 : 0)
  );
}
