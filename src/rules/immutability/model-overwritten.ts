import { groupBy } from '../../base/collections.js';
import { code } from '../../base/wording.js';
import { layoutOf } from '../../layout/layout.js';
import { successorOf } from '../../layout/successor.js';
import { settingChoice } from '../choices.js';
import type { Violation } from '../finding.js';
import { entityGroup } from '../layout/subjects.js';
import { severityUnder } from '../presets.js';
import type { Rule, RuleContext } from '../rule.js';
import { FIX_COMMAND } from '../suggest.js';
import { settingChoices } from './choices.js';
import { overwrittenModels, type OverwrittenModel } from './overwritten-models.js';
import { describeEdits, placeOfEdit } from './phrases.js';
import { outermostType } from './released.js';

export const modelOverwritten: Rule = {
  id: 'model-overwritten',
  severity: 'error',
  summary: "A released model's shape changes in place.",
  standardOnly: true,
  async check(context) {
    const models = await Promise.all(
      (await overwrittenModels(context)).map(async (each) => ({
        ...each,
        outer: await outermostType(context, each.head),
      })),
    );
    const byEdits = groupBy(models, ({ edits }) => describeEdits(edits));
    const violations = [...groupBy(models, ({ outer }) => outer.fullName)].map(
      async ([key, all]): Promise<Violation> => {
        const [{ head, edits, outer, usedBy }] = all.toSorted(
          (left, right) => Number(right.breaksConsumers) - Number(left.breaksConsumers),
        ) as typeof all;
        const successor = await successorOf(usedBy ?? outer, context.head, context.released);
        const services = context.release.releasing ? await layoutOf(context.head).services(successor.name.entity) : [];
        // A release may not bring a model version without its service.
        const withService = services.length > 0 ? ', with a service of that version' : '';
        const what = describeEdits(edits);
        const additive = settingChoice(
          'If your models may gain optional members in place',
          'additive-model-changes: service',
        );
        return {
          key,
          ...placeOfEdit(context.head, head, edits[0]),
          edits: all.flatMap((each) => each.causes),
          otherPaths: all.flatMap((each) => each.head.parts.map(({ path }) => path)),
          group: (byEdits.get(what)?.length ?? 0) > 2 ? what : entityGroup(context.head, outer),
          problem: `${usedBy ? `The model ${code(usedBy.name)} is released, and takes a part of its shape from ${code(head.name)}. There,` : `${code(head.name)} is released, and`} this ${what}.`,
          remedy: `Keep ${code(outer.name)} as released, and put this change in ${code(successor.path)}${withService}.`,
          alternatives: [
            ...(all.every((each) => each.additive) ? [additive] : []),
            ...settingChoices(context, [usedBy ?? outer]),
          ],
          command: usedBy ? undefined : FIX_COMMAND,
          breaksConsumers: all.some((each) => each.breaksConsumers),
          severity: all.every(({ minor }) => minor) ? 'warning' : undefined,
        };
      },
    );
    return Promise.all(violations);
  },
};

/** The overwritten models that this rule answers for, so that a rule on the HTTP contract need not report them again. */
export async function modelsReportedAsOverwritten(context: RuleContext): Promise<OverwrittenModel[]> {
  const { rules, preset } = context.config;
  const configured = rules[modelOverwritten.id];
  if (configured === 'off' || (preset === 'aspnet' && !configured)) return [];
  return (await overwrittenModels(context)).filter(
    ({ breaksConsumers, minor }) =>
      configured ??
      severityUnder(preset, { severity: minor ? 'warning' : 'error', standardOnly: true, breaksConsumers }) === 'error',
  );
}
