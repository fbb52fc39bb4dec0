import { differingPaths } from '../../classify/changes.js';
import { counterpart, isPartial, type Type } from '../../symbols/types.js';
import { memoize, type RuleContext } from '../rule.js';

const sourcesChangedSinceRelease = memoize(({ released, head }) =>
  differingPaths(released.files, head.files).filter((path) => released.isSource(path)),
);

/** The type as the last release had it, even if its file has been renamed since. */
export async function asReleased(context: RuleContext, type: Type): Promise<Type | undefined> {
  const { released, head } = context;
  const found = await counterpart(released, type, {
    elsewhere: () => sourcesChangedSinceRelease(context),
    isElsewhere: ({ path }) => path !== type.path && head.files.has(path),
  });
  // While the released file stands untouched, another declaration of its type is a copy that awaits its own name.
  const copy =
    found &&
    found.path !== type.path &&
    !isPartial(found) &&
    head.files.get(found.path) === released.files.get(found.path);
  return copy ? undefined : found;
}

/** The released type and the head's, each with all the parts that either knows of. */
export async function releasedAndHead(
  context: RuleContext,
  type: Type,
): Promise<{ before: Type; after: Type } | undefined> {
  const first = await asReleased(context, type);
  if (!first) return undefined;
  const alsoThere = (side: 'released' | 'head', other: Type): string[] =>
    other.parts.map(({ path }) => path).filter((path) => context[side].files.has(path));
  const after = await counterpart(context.head, type, { also: alsoThere('head', first) });
  const before = await counterpart(context.released, first, { also: alsoThere('released', after ?? type) });
  return before && after && { before, after };
}
