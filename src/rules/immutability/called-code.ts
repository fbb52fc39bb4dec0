import { groupBy, unique } from '../../base/collections.js';
import { BoundType } from '../../classify/behavior/bound-type.js';
import { simpleName } from '../../csharp/type-names.js';
import { isExtension } from '../../csharp/modifiers.js';
import { counterpart } from '../../symbols/counterpart.js';
import { mentionTest } from '../../symbols/mentions.js';
import { References } from '../../symbols/references.js';
import type { RuleContext } from '../rule.js';
import { serviceFilesSeeing } from './affected-services.js';
import { asReleased } from './released.js';

/** Notes, for each edit of a broker, helper or base class, the released services that call or inherit the edited code. */
export async function noteCallingServices(context: RuleContext): Promise<void> {
  const { change, head, audit } = context;
  const edits = change.edits.filter(
    ({ category, type, member }) =>
      category !== 'configuration' && type?.after?.role === 'other' && member?.before && member.after,
  );
  for (const [part, own] of audit ? [] : groupBy(edits, ({ type }) => type?.after)) {
    const services = part ? serviceFilesSeeing(context, [part.path]) : [];
    const type = part && services.length > 0 ? await counterpart(head, part) : undefined;
    if (!type) continue;
    const extensions = [...type.members.values()].filter(isExtension).map(({ name }) => name);
    const mentions = mentionTest([type.name, ...type.bases.map(simpleName), ...extensions]);
    const texts = await Promise.all(services.map((path) => head.text(path)));
    if (!texts.some(mentions)) continue;

    const bound = await BoundType.of(head, type);
    const { binder } = bound;
    await binder.load(services);
    const references = new References(binder, services);
    const derived = bound.symbol ? references.derivedFrom(bound.symbol) : [];
    for (const edit of own) {
      const member = edit.member?.after && bound.symbolOf(edit.member.after);
      const reached = member ? bound.withUsers(member) : [];
      const callers = reached
        .flatMap((each) => references.withOverrides(each))
        .flatMap((each) => references.usersOf(each));
      const inheriting = reached.some(({ modifiers }) => modifiers.includes('public')) ? derived : [];
      const types = unique([...callers.map(({ owner }) => owner), ...inheriting]).flatMap(
        (each) => binder.merged(each) ?? [],
      );
      for (const service of types.filter(({ role }) => role === 'service'))
        if (await asReleased(context, service)) context.edits.calledBy([edit], [service.name]);
    }
  }
}
