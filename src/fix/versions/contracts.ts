import type { TypeSymbol } from '../../symbols/assembly.js';
import type { MemberSymbol } from '../../symbols/binding.js';
import { qualified } from '../../symbols/dotted-name.js';
import { siteAround } from './exposure.js';
import { because } from './graph.js';
import type { Selection } from './selection.js';
import { familyOf } from '../../layout/spelling.js';

/** The interfaces that callers ask for instead of the class, and the bases whose members it must implement anew. */
export function addContracts(selection: Selection, type: TypeSymbol): void {
  const { binder, kinds, references } = selection;
  const reason = because('is-base-of', type);
  const family = kinds.family(type);
  const isOwn = (base: TypeSymbol): boolean =>
    familyOf(base.name) === `I${familyOf(type.name)}` ||
    references
      .derivedFrom(base)
      .every((each) => family.includes(each) || !kinds.isShipped(each) || each.kind === 'interface');
  const isRegistered = (base: TypeSymbol): boolean =>
    references.toType(type).some((reference) => siteAround(reference)?.subjects.includes(base));
  // A member that gets a second version in its base would be missing from both versions of the class.
  const needsNextVersion = (member: MemberSymbol): boolean =>
    selection.copiedInSignature(member).length > 0 || selection.members.has(member);
  const named = binder.index.symbolOf({
    name: `I${type.name}`,
    fullName: qualified(type.namespace, `I${type.name}`),
    path: type.path,
  });
  if (named && selection.followed.has(type) && kinds.of(type) === 'service') selection.copyWithCallers(named, reason);
  const bases = binder
    .withAncestors(type)
    .slice(1)
    .filter((base) => !base.container && !selection.switched.has(base));
  for (const base of bases) {
    const members = binder.membersOf(base);
    const isContract =
      base.kind === 'interface' && !kinds.isData(type) && kinds.isShipped(type) && (isOwn(base) || isRegistered(base));
    const isOpen = ({ modifiers }: MemberSymbol): boolean =>
      base.kind === 'interface' || modifiers.includes('abstract') || modifiers.includes('virtual');
    if (isContract && selection.followed.has(type) && (members.length > 0 || base.name === `I${type.name}`))
      selection.copyWithCallers(base, reason);
    else if (isContract && isRegistered(base)) selection.copy(base, reason);
    else if (members.some((each) => isOpen(each) && needsNextVersion(each))) selection.copy(base, reason);
  }
}
