import type { EndpointDifferences } from '../../aspnet/differences.js';
import type { EndpointVersion } from '../../aspnet/model.js';
import { groupBy } from '../../base/collections.js';
import type { Member } from '../../symbols/types.js';
import { Comparer } from '../compare.js';
import type { Edit } from '../edit.js';
import type { EditFinder, Side } from '../edit-finder.js';

/** The removal and the addition of a method that answers the same requests become one edit of its code. */
export function renamedActions(
  { added, removed, earlier }: EndpointDifferences,
  finder: EditFinder,
): Map<Edit, Edit[]> {
  const editOf = ({ endpoint: { style, handler } }: EndpointVersion, side: Side): Edit | undefined =>
    style === 'controller' && handler
      ? finder
          .at(handler, side)
          .find(
            ({ member }) =>
              !(member?.before && member.after) && handler.key === `${handler.path}:${member?.[side]?.nameSpan.start}`,
          )
      : undefined;
  const rerouted = new Set([
    ...added.map((each) => editOf(each, 'after')),
    ...removed.map((each) => editOf(each, 'before')),
  ]);
  const pairs = [...earlier].map(([current, old]) => ({
    removal: editOf(old, 'before'),
    addition: editOf(current, 'after'),
  }));
  const replacements = new Map<Edit, Edit[]>();
  for (const [removal, [{ addition }, ...others]] of groupBy(pairs, (pair) => pair.removal)) {
    const [before, after] = [removal?.member?.before, addition?.member?.after];
    if (!removal || !addition || !before || !after || removal.type !== addition.type) continue;
    const keepsEndpoints =
      !rerouted.has(removal) && !rerouted.has(addition) && others.every((other) => other.addition === addition);
    if (!keepsEndpoints || replacements.has(addition) || !takesSameInput(before, after)) continue;
    const reason = { action: 'renames-action', from: before.name } as const;
    replacements.set(removal, []);
    replacements.set(addition, [{ ...addition, category: 'behavior', reason, member: { before, after } }]);
  }
  return replacements;
}

function takesSameInput(before: Member, after: Member): boolean {
  const same = new Comparer();
  return (
    same.signature(before, after) &&
    same.defaults(before, after) &&
    same.parameters(
      before,
      after,
      (one, other) => one.name === other.name && same.attributes(one.attributes, other.attributes),
    )
  );
}
