import { compareText } from '../base/collections.js';
import { findAttribute } from '../csharp/facts.js';
import { isName, wordsOf } from '../csharp/words.js';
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
  let lastEffect = -1;
  let furthest = -1;
  return is.find((member, at) => {
    const oldPlace = oldPlaces?.get(member.name) ?? at;
    furthest = Math.max(furthest, oldPlace);
    const words = wordsOf((member.value ?? '').replace(/^new(?=\()/, () => `new ${member.type}`));
    const names = words.filter(isName).flatMap((word) => word.replace(`${type.name}.`, '').split('.'));
    const readsMoved = names.some((name) => {
      const [from, to] = [oldPlaces?.get(name), places?.get(name)];
      return from !== undefined && to !== undefined && from < oldPlace !== to < at;
    });
    // The type's own methods may read any field.
    const followsOthers = oldPlace !== at || furthest !== at;
    if (readsMoved || (followsOthers && names.some((name) => ownCode.has(name)))) return true;
    if (!hasEffect(words)) return false;
    const overtakes = oldPlace < lastEffect;
    lastEffect = oldPlace;
    return overtakes;
  });
}

/** A call or an assignment. Constructors, and the factories of empty collections, are taken to have no effect. */
function hasEffect(words: readonly string[]): boolean {
  return words.some((word, at) => {
    if (/^(?:\+\+|--|[-+*/%&|^]=)$/.test(word)) return true;
    const isCalled = (isName(word) || word.startsWith('.')) && /^[(<]$/.test(words[at + 1] ?? '');
    return isCalled && !/^(?:new|[<,])$/.test(words[at - 1] ?? '') && !/\.Empty$|^TimeSpan\./.test(word);
  });
}
