import type { ChangeSet } from '../change-set.js';
import type { Edit } from '../edit.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { isData, nameUsedFor, typeCode, valueCode } from '../../symbols/dependents.js';
import type { Member } from '../../symbols/types.js';

/** The names whose users may bind, answer or be routed differently after an edit. */
export function typesAlteredBy({ type, member, paths }: Edit, { types }: ChangeSet, head: Snapshot): string[] {
  // A file's `using`s and `#nullable` lines decide what the types and attributes of its data mean.
  if (!type) {
    return types.flatMap(({ before, after }) =>
      before && after?.parts.some(({ path, facts }) => path === paths[0] && facts.members.some(isData))
        ? after.name
        : [],
    );
  }
  const owner = type.before ?? type.after;
  if (!owner || owner.role === 'exception') return [];
  // Code that is not edited can use a new type only where it takes the place of a namesake.
  if (!type.before) return head.sourcesNamed(owner.name).length > owner.parts.length ? [owner.name] : [];
  const { before, after } = member ?? {};
  const changed = before ?? after;
  if (!changed) return owner.role === 'service' && type.after ? [] : [owner.name];
  const binds = changed.kind === 'constructor' || /^(?:TryParse|BindAsync)$/.test(changed.name);
  if (binds) return [...owner.members.values()].some(isData) ? [owner.name] : [];
  if (isData(changed) || (after && isData(after))) return [owner.name];
  const isHidden = changed.kind === 'field' && !changed.modifiers.some((word) => /^(?:public|const)$/.test(word));
  return before && !isHidden && typeCode(before) !== (after && typeCode(after)) ? [before.name] : [];
}

/** The names that may give start-up code another value, or a route another handler, after an edit. */
export function valuesAlteredBy({ type, member }: Edit): string[] {
  const { before, after } = member ?? {};
  if (!type?.before || type.before.role === 'exception' || !before) return [];
  // A constructor without a text of its own only stores the services that it is given.
  if (before.kind === 'constructor' && !`${before.body}${after?.body}`.includes('"')) return [];
  const seen = (each: Member | undefined): string => (each ? `${valueCode(each)} ${asHandler(each)}`.trim() : '');
  return seen(before) === seen(after) ? [] : [nameUsedFor(before, type.before)];
}

/** What a minimal API binds and reads when it is given a method by name. */
function asHandler({ kind, parameters, attributes }: Member): string {
  return kind === 'method'
    ? JSON.stringify([parameters, attributes], (key, value: unknown) => (key === 'span' ? 0 : value))
    : '';
}
