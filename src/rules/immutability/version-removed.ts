import { groupBy } from '../../base/collections.js';
import type { Edit } from '../../classify/edit.js';
import type { Excuse } from '../excuses.js';
import { memoize, type Rule, type RuleContext } from '../rule.js';
import { declareFixChoice, settingChoices } from './choices.js';
import { wasDeprecated } from './deprecated.js';
import { removalViolations } from './removals.js';
import { editsRemoving, removedTypes, type RemovedType } from './removed-types.js';
import { isInApplication, isInPackage, isPublicType } from './visibility.js';

interface Judged extends RemovedType {
  readonly breaksConsumers: boolean;
  /** Nothing outside can use it, so a declared fix may remove it. */
  readonly excusable: boolean;
  /** No behaviour and no stored data go with it either. */
  readonly harmless: boolean;
}

export const versionRemoved: Rule = {
  id: 'version-removed',
  severity: 'error',
  summary: 'A released model, service or exception is deleted or renamed without having been deprecated.',
  standardOnly: true,
  async check(context) {
    return removalViolations(context, await removedVersions(context), (removal) => ({
      breaksConsumers: removal.some((each) => each.breaksConsumers),
      severity: removal.every(({ harmless }) => harmless) ? 'warning' : undefined,
      alternatives: [
        ...(removal.every(({ excusable }) => excusable)
          ? declareFixChoice(context, 'If it is a clean-up, since nothing outside can use it')
          : []),
        ...settingChoices(
          context,
          removal.map(({ type }) => type),
        ),
      ],
    }));
  },
};

/** The released models, services and exceptions that this change removes without an excuse. */
export const removedVersions = memoize(async (context): Promise<Judged[]> => {
  const { types } = context.change;
  if (types.every(({ before, after }) => !before || before.role === 'other' || before.fullName === after?.fullName))
    return [];
  const edits = groupBy(context.change.edits, ({ type }) => type?.before);
  const judged = (await removedTypes(context)).map((removed) => judge(context, removed, edits.get(removed.type) ?? []));
  return (await Promise.all(judged)).flat();
});

async function judge(context: RuleContext, removed: RemovedType, edits: readonly Edit[]): Promise<Judged[]> {
  const { released: snapshot } = context;
  const { type, released, onlyMoved } = removed;
  const isSettings = edits.length > 0 && edits.every(({ category }) => category === 'configuration');
  const excused = (excuse: Excuse): Judged[] => {
    context.edits.excuse(editsRemoving(context, type), excuse);
    return [];
  };
  if (isSettings) return excused('configuration');
  if (type.role === 'other' || released.role === 'other') return excused('not-a-model-or-service');
  const visible = await isPublicType(snapshot, released);
  const packaged = isInPackage(snapshot, released);
  if (onlyMoved && !(visible && packaged)) return excused('moved');
  if (await wasDeprecated(snapshot, released)) return excused('obsolete');

  const usable = visible && (type.role === 'model' || !isInApplication(snapshot, released));
  const excusable = { model: !visible && packaged, service: !visible, exception: !usable }[type.role];
  const declared = context.declaredFix || (edits.length > 0 && edits.every((edit) => context.fixes.has(edit)));
  if (excusable && declared) return excused('declared-fix');
  return [{ ...removed, breaksConsumers: usable, excusable, harmless: excusable && type.role !== 'service' }];
}
