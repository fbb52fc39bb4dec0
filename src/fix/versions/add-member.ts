import { escapeRegExp } from '../../base/wording.js';
import type { MemberSymbol } from '../../symbols/binding.js';
import { because, type Reason } from './graph.js';
import { include } from './include.js';
import type { Selection } from './selection.js';
import { familyOf } from '../../layout/spelling.js';

const SERVES_ONE_MODEL = 'Repository|Store|Mapper|Validator|Factory|Builder|Converter|Client';

/** Versions a member beside the old one, in every implementation; or its whole type, where it cannot have two. */
export function addMember(selection: Selection, member: MemberSymbol, reason: Reason): void {
  if (selection.members.has(member)) return;
  const { binder, kinds } = selection;
  const all = selection.references.withOverrides(member).filter(({ owner }) => !selection.isCopied(owner));
  const owners = all.map(({ owner }) => binder.outermost(owner));
  if (owners.some((owner) => kinds.of(owner) === 'model' || kinds.of(owner) === 'service')) {
    for (const owner of owners.filter((each) => kinds.isShipped(each))) include(selection, owner, reason);
  } else if (
    all.every((each) => !kinds.isShipped(each) || canBeDoubled(selection, each)) &&
    canBeDoubled(selection, member)
  ) {
    for (const each of all) selection.graph.add('add-member', each, reason);
    for (const each of all)
      for (const { file } of binder.declarationsOf(each.owner)) selection.wire(file, because('declares', each));
  } else {
    const runs = selection
      .copiedInSignature(member)
      .some((type) => !kinds.isData(type) && selection.followed.has(type));
    for (const owner of owners.filter((each) => kinds.isShipped(each) || each === member.owner)) {
      if (runs) selection.copyWithCallers(owner, reason);
      else selection.copy(owner, reason);
    }
  }
}

/** A type whose constructor is given the old version could not fill a second field. */
function canBeDoubled(selection: Selection, member: MemberSymbol): boolean {
  const { owner, kind, positional, modifiers } = member;
  const namesOnlyData = selection.copiedInSignature(member).every((type) => selection.kinds.isData(type));
  if (kind !== 'constructor' && namesOnlyData && selection.stored.isContext(owner)) return true;
  const isGivenOld = selection.binder
    .membersOf(owner)
    .some((each) => each.kind === 'constructor' && selection.copiedInSignature(each).length > 0);
  const models = [...selection.copied].filter((type) => selection.kinds.of(type) === 'model');
  const stems = models.map(({ name }) => escapeRegExp(familyOf(`${name}X`).slice(0, -1))).join('|');
  const isDedicated =
    models.length > 0 && new RegExp(`^I?(?:${stems})(?:${SERVES_ONE_MODEL})$`).test(familyOf(owner.name));
  return (
    /^(?:method|property|field|delegate|event)$/.test(kind) &&
    !positional &&
    !owner.container &&
    selection.kinds.of(owner) !== 'exception' &&
    !(modifiers.includes('required') || isDedicated || isGivenOld)
  );
}
