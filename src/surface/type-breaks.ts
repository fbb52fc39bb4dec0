import type { Snapshot } from '../snapshot/snapshot.js';
import type { Type } from '../symbols/types.js';
import { ACCESS } from './api-members.js';
import { ApiType, hasConditions, ProjectApi } from './api-types.js';
import { breakOf, type TypeBreak } from './breaks.js';
import { headerBreaks, wholeTypeBreak } from './header-breaks.js';
import { frameworkPairs } from './libraries.js';
import { memberBreaks } from './member-breaks.js';
import { TypeComparison } from './type-comparison.js';

interface Sides<Side> {
  readonly before: Side;
  readonly after: Side;
}

/** What a change to one type breaks for code outside its project, whether or not that project is a package. */
export async function breaksInType(snapshots: Sides<Snapshot>, type: Sides<Type>): Promise<TypeBreak[]> {
  const [before, after] = await Promise.all([
    ProjectApi.load(snapshots.before, type.before.path),
    ProjectApi.load(snapshots.after, type.after.path),
  ]);
  return compareType({ before, after }, type.before, type.after);
}

/** The breaks in the build for any framework. A type that was not visible has none. */
export function compareType(apis: Sides<ProjectApi>, old: Type, current: Type | undefined): TypeBreak[] {
  const pairs = frameworkPairs(apis.before.project, apis.after.project);
  const differsByBuild = hasConditions(old) || (current && hasConditions(current));
  const breaks = (differsByBuild ? pairs : pairs.slice(-1)).flatMap(([was, is]) => {
    const before = ApiType.of(apis.before, old, was);
    if (!before || before.access() === ACCESS.none) return [];
    const after = current && ApiType.of(apis.after, current, is);
    return breaksInBuild(before, after).map((each) => ({
      ...each,
      affects: each.affects === 'callers' && before.access() === ACCESS.protected ? 'subclasses' : each.affects,
      wasObsolete: before.isObsolete() || each.wasObsolete,
    }));
  });
  return [...new Map(breaks.map((each) => [each.id, each])).values()];
}

function breaksInBuild(before: ApiType, after: ApiType | undefined): TypeBreak[] {
  if (!after) return [breakOf({ change: { action: 'removes' }, affects: 'callers' })];
  const comparison = new TypeComparison(before, after);
  const whole = wholeTypeBreak(comparison);
  return whole ? [whole] : [...headerBreaks(comparison), ...memberBreaks(comparison)];
}
