import type { Place } from '../aspnet/facts.js';
import { groupBy } from '../base/collections.js';
import type { Span } from '../base/span.js';
import type { ChangeSet } from './change-set.js';
import type { Edit } from './edit.js';
import { isChangeOf } from './reason.js';

export type Side = 'before' | 'after';

/** Finds the edits of the code at a place. */
export class EditFinder {
  private readonly byPath: ReadonlyMap<string, readonly { readonly edit: Edit }[]>;

  constructor(private readonly change: ChangeSet) {
    this.byPath = groupBy(
      change.edits.flatMap((edit) => [...new Set(edit.paths)].map((path) => ({ path, edit }))),
      ({ path }) => path,
    );
  }

  /** Those of the member there, of the type's existence or routing, or of the top-level statements. */
  at(place: Place, side: Side): Edit[] {
    const isIn = (path: string, { line, endLine }: Span): boolean =>
      path === place.path && line <= place.line && place.line <= endLine;
    const isInType = (type: Edit['type']): boolean =>
      type?.[side]?.parts.some(({ path, facts }) => isIn(path, facts.span)) ?? false;
    const edits = (this.byPath.get(place.path) ?? []).map(({ edit }) => edit);
    return edits.filter(({ type, member, reason }) => {
      const own = member?.[side];
      if (member) return own !== undefined && isIn(own.path, own.span);
      if (type) return isInType(type) && (!type.before || !type.after || isChangeOf(reason, 'routing'));
      return reason.action === 'edits-code' && reason.code === 'start-up' && !this.change.types.some(isInType);
    });
  }
}
