import { compareText } from '../base/collections.js';
import { findAttribute } from '../csharp/facts.js';
import { namesIn } from '../csharp/member-names.js';
import type { NameUse } from '../csharp/name-uses.js';
import type { Member, Type } from '../symbols/types.js';

/** A member whose new place among the others changes the program, since initialisers run in the order of the text. */
export function memberOutOfOrder(before: Type, after: Type): Member | undefined {
  // A struct has sequential layout by default.
  const laidOut = after.kind.endsWith('struct') || findAttribute(after, 'StructLayout') !== undefined;
  for (const isStatic of [true, false]) {
    const counts = ({ kind, value, modifiers, body, positional }: Member): boolean =>
      (laidOut && !isStatic
        ? !body || value !== undefined || /\bfield\b/.test(body)
        : value !== undefined && !positional) &&
      (kind === 'field' || kind === 'property' || kind === 'event') &&
      !modifiers.includes('const') &&
      modifiers.includes('static') === isStatic;
    const [was, is] = [inTextOrder(before, after, counts), inTextOrder(after, before, counts)];
    const first = is.find((member, at) => member.key !== was[at]?.key);
    const found = first && (laidOut && !isStatic ? first : dependentMember(was, is, after));
    if (found) return found;
  }
  return undefined;
}

function inTextOrder(type: Type, other: Type, counts: (member: Member) => boolean): Member[] {
  const shared = [...type.members.values()].filter((member) => {
    const facing = counts(member) && other.members.get(member.key);
    return facing && counts(facing);
  });
  // The sort is stable, and the members of one file are in order.
  return shared.sort((left, right) => compareText(left.path, right.path));
}

function dependentMember(was: readonly Member[], is: readonly Member[], type: Type): Member | undefined {
  const [oldPlaces, places] = [was, is].map((members) => new Map(members.map(({ name }, at) => [name, at])));
  const ownCode = new Set([
    type.name,
    ...[...type.members.values()].filter(({ body }) => body).map(({ name }) => name),
  ]);
  let lastWithEffect = -1;
  let furthest = -1;
  return is.find((member, place) => {
    const oldPlace = oldPlaces?.get(member.name) ?? place;
    furthest = Math.max(furthest, oldPlace);
    // `new()` runs the constructor of the member's type.
    const uses = namesIn({ ...member, body: '' }).filter(
      ({ role, call }) => role !== 'type' || call || member.value?.startsWith('new('),
    );
    const readsMovedMember = uses.some(({ text }) => {
      const [from, to] = [oldPlaces?.get(text), places?.get(text)];
      if (from === undefined || to === undefined) return false;
      const [wasDeclaredEarlier, isDeclaredEarlier] = [from < oldPlace, to < place];
      return wasDeclaredEarlier !== isDeclaredEarlier;
    });
    // The type's own methods may read any field.
    const followsOthers = oldPlace !== place || furthest !== place;
    if (readsMovedMember || (followsOthers && uses.some(({ text }) => ownCode.has(text)))) return true;
    if (!uses.some(hasEffect)) return false;
    const overtakes = oldPlace < lastWithEffect;
    lastWithEffect = oldPlace;
    return overtakes;
  });
}

/** A call or an assignment. Constructors, and the factories of empty collections and times, are taken to have none. */
function hasEffect({ node, text, qualifier, assigned }: NameUse): boolean {
  if (node.kind !== 'call') return node.kind === 'name' && assigned === true;
  return text !== 'Empty' && text !== 'nameof' && qualifier?.text !== 'TimeSpan';
}
