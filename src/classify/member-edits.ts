import { accessOf } from '../csharp/modifiers.js';
import type { Member, Type } from '../symbols/types.js';
import type { Comparer } from './compare.js';
import { sameDefault } from './defaults.js';
import type { ChangeCategory, Judgement, Pair } from './edit.js';
import { changeOf, type Reason } from './reason.js';
import { isOptional, isPartOfShape, isPublicMethod, isWiring, memberShapeDifference } from './shape.js';

type Owner = Required<Pair<Type>>;

/** How a member changes the shape of its model, if it does. */
export function judgeShape(
  { before, after }: Pair<Member>,
  owner: Owner,
  same: Comparer,
  additiveIsService: boolean,
): Judgement | undefined {
  const wasShape = before !== undefined && isPartOfShape(before, owner.before);
  const isShape = after !== undefined && isPartOfShape(after, owner.after);
  if (wasShape !== isShape) {
    const additive = additiveIsService && after && isShape && isOptional(after);
    const otherwise = after?.kind === 'constructor' ? changeOf('signature') : changeOf('access');
    return [additive ? 'surface' : 'shape', presence({ before, after }) ?? otherwise];
  }
  const reason = before && after && isShape && memberShapeDifference(before, after, owner, same);
  if (!reason) return undefined;
  return [additiveIsService && onlyGainsOptionalParameters(before, after, same) ? 'surface' : 'shape', reason];
}

/** How a member changes in any way other than a model's shape. */
export function judgeMember({ before, after }: Pair<Member>, owner: Owner, same: Comparer): Judgement | undefined {
  const wasPublic = before !== undefined && isPublicMethod(before, owner.before);
  const nowPublic = after !== undefined && isPublicMethod(after, owner.after);
  if (wasPublic !== nowPublic) return ['surface', presence({ before, after }) ?? changeOf('access')];
  const plain: ChangeCategory = isWiring(owner.after) ? 'configuration' : 'behavior';
  if (!before || !after) return [plain, presence({ before, after }) ?? { action: 'edits' }];

  const inside = same.within(before, after);
  const signatureKept = same.signature(before, after);
  if (!signatureKept && nowPublic) return ['surface', changeOf('signature')];
  if (!inside.attributes(before.attributes, after.attributes, 'endpoint')) return ['behavior', changeOf('routing')];
  const declarationKept =
    signatureKept &&
    accessOf(before, owner.before) === accessOf(after, owner.after) &&
    inside.attributes(before.attributes, after.attributes, 'other') &&
    inside.attributes(before.attributes, after.attributes, 'tool') &&
    same.details(before, after);
  if (!declarationKept) return [plain, { action: 'edits' }];
  const { verdict: body, harmless } = inside.bodies(before, after);
  const bodyKept = body === 'identical';
  const valueKept = same.value(before, after);
  const deprecates =
    before.body !== after.body && before.body === after.body.replaceAll('HasDeprecatedApiVersion', 'HasApiVersion');
  if (!valueKept && !sameDefault(before, after, owner, same)) return [plain, { action: 'edits' }];
  if (body === 'different' && !deprecates) return [plain, { action: 'edits' }];
  // A name may send an argument to another parameter.
  if (harmless.includes('argument-names')) return [plain, { action: 'edits' }];
  if (body === 'same-behavior' || !valueKept) return [plain, changeOf('style'), 'unproven'];
  if (!bodyKept || !inside.attributes(before.attributes, after.attributes, 'deprecation'))
    return ['configuration', changeOf('deprecation')];
  if (!inside.attributes(before.attributes, after.attributes, 'generator'))
    return ['configuration', changeOf('generator')];
  return undefined;
}

function presence({ before, after }: Pair<Member>): Reason | undefined {
  return !before ? { action: 'adds' } : !after ? { action: 'removes' } : undefined;
}

function onlyGainsOptionalParameters(before: Member, after: Member, same: Comparer): boolean {
  const kept = after.parameters.slice(0, before.parameters.length);
  const gained = after.parameters.slice(kept.length);
  return (
    gained.length > 0 &&
    gained.every(({ defaultValue }) => defaultValue !== undefined) &&
    same.signature(before, { ...after, parameters: kept })
  );
}
