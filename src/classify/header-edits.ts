import { unique } from '../base/collections.js';
import type { Type } from '../symbols/types.js';
import type { Comparer } from './compare.js';
import type { ChangeCategory, Judgement } from './edit.js';
import { changeOf } from './reason.js';
import { headerShapeDifference, isWiring, sameBases } from './shape.js';

/** How two sides of a type differ outside their members. */
export function judgeHeader(before: Type, after: Type, same: Comparer, isModel: boolean): Judgement | undefined {
  const shape = isModel && headerShapeDifference(before, after, same);
  if (shape) return ['shape', shape];
  const plain: ChangeCategory = isWiring(after) ? 'configuration' : 'behavior';
  const isPublic = after.modifiers.includes('public');
  const forCallers = after.role === 'exception' || isWiring(after) ? plain : 'surface';
  if (before.modifiers.includes('public') !== isPublic) return [forCallers, changeOf('access')];
  if (!same.constraints(constraintsOf(before), constraintsOf(after)))
    return [isPublic ? forCallers : plain, changeOf('constraints')];
  const basesKept = sameBases(before, after, same);
  if (!basesKept && after.kind === 'interface') return ['surface', changeOf('bases')];
  if (!same.attributes(before.attributes, after.attributes, 'endpoint')) return ['behavior', changeOf('routing')];
  const attributesKept = (['other', 'tool'] as const).every((group) =>
    same.attributes(before.attributes, after.attributes, group),
  );
  if (!basesKept || !attributesKept || written(before) !== written(after)) return [plain, changeOf('declaration')];
  if (!same.attributes(before.attributes, after.attributes, 'deprecation'))
    return ['configuration', changeOf('deprecation')];
  if (!same.attributes(before.attributes, after.attributes, 'generator'))
    return ['configuration', changeOf('generator')];
  return undefined;
}

/** The parts of a type either repeat its constraints or leave them out. */
function constraintsOf({ parts }: Type): string {
  return parts.find(({ facts }) => facts.constraints)?.facts.constraints ?? '';
}

function written({ kind, modifiers, parts }: Type): string {
  const protectedToo = modifiers.includes('protected');
  const implied = parts[0].facts.container ? 'private' : 'internal';
  return [
    kind,
    ...modifiers.filter((word) => word !== 'partial' && (protectedToo || word !== implied)),
    ...unique(parts.map(({ facts }) => facts.typeParameters)).sort(),
  ].join();
}
