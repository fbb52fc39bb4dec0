import type { Place } from '../aspnet/facts.js';
import { groupBy } from '../base/collections.js';
import { EditFinder } from '../classify/edit-finder.js';
import type { Edit } from '../classify/edit.js';
import type { Violation } from './finding.js';
import { memoize, type RuleContext } from './rule.js';

const finderOf = memoize(({ change }) => new EditFinder(change));

const byEndpoint = memoize(({ change }) =>
  groupBy(
    change.edits.flatMap((edit) => edit.removedEndpoints?.map((name) => ({ name, edit })) ?? []),
    ({ name }) => name,
  ),
);

/** The edits that a violation is about: those that it lists, or else those at its place. */
export function coveredEdits(context: RuleContext, violation: Place & Pick<Violation, 'edits'>): readonly Edit[] {
  if (violation.edits) return violation.edits;
  const finder = finderOf(context);
  const atHead = finder.at(violation, 'after');
  return atHead.length > 0 || context.head.files.has(violation.path) ? atHead : finder.at(violation, 'before');
}

/** The edits that take an endpoint away, by its `endpointName`. */
export function editsRemovingEndpoint(context: RuleContext, name: string): Edit[] {
  return (
    byEndpoint(context)
      .get(name)
      ?.map(({ edit }) => edit) ?? []
  );
}
