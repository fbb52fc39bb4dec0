import { findAttribute } from '../../csharp/facts.js';
import type { NameUse } from '../../csharp/name-uses.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { BoundFile, MemberSymbol } from '../../symbols/binding.js';
import { hasOwnService } from '../versions/entities.js';
import { because } from '../versions/graph.js';
import { include } from '../versions/include.js';
import type { Selection } from '../versions/selection.js';
import { callSelecting } from './mapping-calls.js';
import { isKeyOf, type Navigation } from './stored-models.js';

// A model's next version has a table of its own. The models that have none keep their keys to the released table.

const CONFIGURES_NAVIGATION = /^(?:(?:Has|With)(?:One|Many)|Ignore|Navigation)$/;

/** It is neither sent to callers nor read from them. */
export function isIgnored({ attributes }: MemberSymbol): boolean {
  return attributes.some(
    ({ name, arguments: given }) =>
      /^(?:JsonIgnore|IgnoreDataMember)$/.test(name) && given.every(({ code }) => code.endsWith('Always')),
  );
}

/** The model has a next version, or is switched to refer to one. */
export function movesAlong(selection: Selection, model: TypeSymbol): boolean {
  return selection.copied.has(model) || selection.switched.has(model);
}

/** The inverse navigations of a copied model whose targets stay. Its next version cannot map them. */
export function unmappedNavigations(selection: Selection, model: TypeSymbol): Navigation[] {
  const { stored, kinds } = selection;
  if (kinds.of(model) !== 'model' || !stored.isMapped(model)) return [];
  return stored.navigationsOf(model).filter(({ isInverse, target }) => isInverse && !movesAlong(selection, target));
}

/** What callers send and receive inside a model, and cannot reach otherwise, is stored with its next version. */
export function followParts(selection: Selection): void {
  const { base, stored } = selection;
  for (const model of selection.copied) {
    for (const { member, target } of unmappedNavigations(selection, model)) {
      const standsAlone = base.changeOf(member) === 'added' && stored.setOf(target);
      if (isIgnored(member) || hasOwnService(selection, target) || standsAlone) continue;
      if (base.isReleased(target)) selection.copy(target, because('is-part-of', model));
      else include(selection, target, because('is-part-of', model));
    }
  }
}

/** New code that loads or reads an inverse navigation needs rows that refer to the new table. */
export function followNavigation(selection: Selection, member: MemberSymbol): void {
  if (!selection.copied.has(member.owner) || findAttribute(member, 'NotMapped')) return;
  const navigation = unmappedNavigations(selection, member.owner).find((each) => each.member === member);
  if (navigation) include(selection, navigation.target, because('is-part-of', member.owner));
}

/** New code that sets a foreign key has the key of a row in the new table, which the released model cannot refer to. */
export function followForeignKey(selection: Selection, key: MemberSymbol): void {
  const { stored, kinds, copied } = selection;
  const { owner } = key;
  if (!/id$/i.test(key.name) || kinds.of(owner) !== 'model' || movesAlong(selection, owner)) return;
  const referred = [...copied].find((model) => {
    if (kinds.of(model) !== 'model' || !stored.isMapped(model)) return false;
    const own = stored.navigationsOf(owner).filter(({ target, isInverse }) => target === model && !isInverse);
    const isRelated =
      (own.length > 0 && stored.isMapped(owner)) ||
      unmappedNavigations(selection, model).some(({ target }) => target === owner);
    return isRelated && isKeyOf(key, [model, ...own.map(({ member }) => member)]);
  });
  if (referred) include(selection, owner, because('is-given-key-of', referred));
}

/** A mapping, or a test that sets its filler or comparer up, names a model's property and does not go through it. */
export function onlyNames({ kinds }: Selection, file: BoundFile, use: NameUse, { owner }: MemberSymbol): boolean {
  const call = kinds.of(owner) === 'model' ? callSelecting(file, use) : undefined;
  return call !== undefined && (CONFIGURES_NAVIGATION.test(call.name) || !kinds.isShipped(file));
}
