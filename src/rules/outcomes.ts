import type { Edit } from '../classify/edit.js';
import { isChangeOf } from '../classify/reason.js';
import { isPartOfShape } from '../classify/shape.js';
import type { Type } from '../symbols/types.js';
import type { Outcome } from './edit-log.js';
import type { Excuse } from './excuses.js';
import { asReleased } from './immutability/released.js';
import { runsStandardRule } from './presets.js';
import type { RuleContext } from './rule.js';

/** What became of an edit, once the rules have run. An edit of released code that none of them names is not checked. */
export async function outcomeOf(context: RuleContext, edit: Edit): Promise<Outcome> {
  const stated = context.edits.outcomeOf(edit);
  if (stated) return stated;
  const explanation = whyUnread(edit);
  if (explanation) return { outcome: 'not-checked', explanation };
  const excuse = await excuseOf(context, edit);
  if (excuse) return { outcome: 'excused', excuse };
  return { outcome: 'not-checked', explanation: 'No rule judged this edit of released code.' };
}

function whyUnread({ category, reason, subject, notRead }: Edit): string | undefined {
  if (subject.kind === 'file' && subject.isJudgedByPath)
    return 'It is not C#, or it does not parse, so no rule looked inside.';
  if (reason.action === 'edits-code' && reason.code === 'conditional')
    return 'The code under `#if` differs, and no rule could tell which declaration that changes.';
  return category === 'configuration' ? undefined : notRead;
}

/** The excuses that need no rule, since they follow from what was edited. */
async function excuseOf(context: RuleContext, edit: Edit): Promise<Excuse | undefined> {
  const { category, reason, type, member, usedBy } = edit;
  if (category === 'configuration') return 'configuration';
  const role = usedBy ? 'model' : (type?.before ?? type?.after)?.role;
  if (type && !type.before) return 'new-code';
  if (role !== 'model' && reason.action === 'adds') return 'new-code';
  if (!type?.before) return 'not-a-model-or-service';
  const isUnreleased = async (own: Type): Promise<boolean> => {
    const released = await asReleased(context, own);
    if (!released || !member?.before) return !released;
    return ![member.before, member.after].some((side) => side && released.members.has(side.key));
  };
  const latest = type.after ?? type.before;
  if (role === 'other' || (role === 'exception' && type.after))
    return (await isUnreleased(latest)) ? 'not-released' : 'not-a-model-or-service';

  const rule = !type.after ? 'version-removed' : role === 'model' ? 'model-overwritten' : 'service-overwritten';
  if (!runsStandardRule(rule, context.config)) return 'preset';
  if (role === 'model' && type.after && category !== 'shape') return excuseInModel(context, edit);
  if (await isUnreleased(latest)) return 'not-released';
  return isChangeOf(reason, 'style') ? 'style' : undefined;
}

function excuseInModel({ config }: RuleContext, { category, member, type, reason }: Edit): Excuse {
  const { after } = member ?? {};
  const isInstanceData =
    after !== undefined &&
    type?.after !== undefined &&
    isPartOfShape(after, type.after) &&
    !after.modifiers.some((word) => word === 'const' || word === 'static');
  if (category === 'surface' && isInstanceData && config.additiveModelChanges === 'service') return 'additive';
  return reason.action === 'adds' ? 'new-code' : 'same-shape';
}
