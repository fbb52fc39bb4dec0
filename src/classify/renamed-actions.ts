import { groupBy } from '../base/collections.js';
import { findAttribute, type AttributeFacts } from '../csharp/facts.js';
import type { Member, Type } from '../symbols/types.js';
import type { Edit } from './edit.js';

const VERB = /^(?:Http(?:Get|Post|Put|Delete|Patch|Head|Options)|AcceptVerbs)$/;

/** Replaces the removal and the addition of one action, under the same route, by one edit of its code. */
export function withRenamedActions(edits: readonly Edit[]): Edit[] {
  const presence = edits.flatMap((edit) => {
    const { before, after } = edit.member ?? {};
    const [member, owner] = [before ?? after, before ? edit.type?.before : edit.type?.after];
    const route = !(before && after) && member && owner && endpointOf(member, owner);
    return route ? [{ edit, route }] : [];
  });
  const replaced = new Map<Edit, Edit[]>();
  for (const alike of groupBy(presence, ({ route }) => route).values()) {
    const [removal, addition] = ['before', 'after'].map(
      (side) => alike.find(({ edit }) => edit.member?.[side as 'before'])?.edit,
    );
    const [before, after] = [removal?.member?.before, addition?.member?.after];
    if (alike.length !== 2 || !removal || !addition || !before || !after) continue;
    const reason = { action: 'renames-action', from: before.name } as const;
    replaced.set(removal, []).set(addition, [{ ...addition, category: 'behavior', reason, member: { before, after } }]);
  }
  return edits.flatMap((edit) => replaced.get(edit) ?? [edit]);
}

/** All that makes an action the endpoint it is. Undefined when its name may be a part of its route. */
function endpointOf(action: Member, controller: Type): string | undefined {
  const written = ({ name, arguments: values }: AttributeFacts): string =>
    `${name}(${values.map((each) => `${each.name} ${each.code}`).join()})`;
  const routing = [...controller.attributes, ...action.attributes].filter(
    ({ name }) => name === 'Route' || VERB.test(name),
  );
  const templates = routing.flatMap(({ arguments: [first] }) => (first && !first.name ? [first.code] : []));
  const isRouted =
    findAttribute(controller, 'Route') !== undefined || templates.some((template) => /^"~?\//.test(template));
  const mayUseName = templates.some((template) => !template.startsWith('"') || /\[action]|{action/i.test(template));
  if (!action.modifiers.includes('public') || !isRouted || !action.attributes.some(({ name }) => VERB.test(name)))
    return undefined;
  if (mayUseName && !findAttribute(action, 'ActionName')) return undefined;
  const parameters = action.parameters.map(({ name, type, defaultValue, attributes }) => [
    name,
    type,
    defaultValue,
    attributes.map(written),
  ]);
  return JSON.stringify([controller.fullName, action.type, parameters, action.attributes.map(written).sort()]);
}
