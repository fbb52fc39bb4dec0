import type { MemberFacts } from '../../csharp/facts.js';
import type { Range } from '../../base/span.js';
import { isExceptionName, withoutVersionMarkers } from '../../csharp/naming.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { Binder, BoundFile, MemberSymbol } from '../../symbols/binding.js';
import { hostPlanOf } from '../wiring/host-plan.js';
import { addMember } from './add-member.js';
import { because, type Reason, type Subject } from './graph.js';
import { revert } from './revert-plan.js';
import type { Selection } from './selection.js';

/** What the change removed and the restored code needs. The symbols are those of the base. */
export interface Removed {
  readonly types: ReadonlyMap<TypeSymbol, Binder>;
  /** By the head's type that gets them back. */
  readonly members: ReadonlyMap<TypeSymbol, ReadonlySet<MemberSymbol>>;
}

/**
 * Restored code must call what it called before. What the change removed from that comes back; what the change edited
 * gets a next version, unless other code relies on the edit too.
 */
export function followReleasedCode(selection: Selection): Removed {
  const { base, binder: head, kinds } = selection;
  const types = new Map<TypeSymbol, Binder>();
  const members = new Map<TypeSymbol, Set<MemberSymbol>>();
  const pending = restoredCode(selection);

  const putBack = (owner: TypeSymbol, old: MemberSymbol, binder: Binder, cause: Subject): void => {
    const known = members.get(owner) ?? new Set();
    if (known.has(old) || selection.restored.has(head.outermost(owner))) return;
    members.set(owner, known.add(old));
    pending.push([binder.file(old.path), old.span, cause]);
    for (const derived of selection.references.derivedFrom(owner)) {
      const own = base.membersOf(derived).find((each) => isSameMember(each, old));
      if (own && !head.membersOf(derived).some(({ key }) => key === own.key)) putBack(derived, own, binder, cause);
    }
  };
  const needMember = (owner: TypeSymbol, old: MemberSymbol, binder: Binder, cause: Subject): void => {
    const reason = because('is-edited-under', cause);
    const current = head.membersOf(owner);
    const same = current.find(({ key }) => key === old.key);
    const change = same && base.changeOf(same);
    const rivals = same ? [] : current.filter((each) => base.changeOf(each) === 'added' && competes(old, each));
    // A second constructor would leave the fields of the first unset, and confuse dependency injection.
    const replacesConstructor = old.kind === 'constructor' && !kinds.isData(head.outermost(owner));
    if (!same && (replacesConstructor || owner.container)) return versionWhole(selection, owner, reason);
    if (!same) putBack(owner, old, binder, cause);
    for (const each of same && change === 'signature' ? [same] : rivals) moveEdit(selection, each, reason);
    for (const each of same && change !== 'signature' ? selection.references.withOverrides(same) : [])
      if (base.changeOf(each) === 'body' && isOnlyForNewCode(selection, each)) moveEdit(selection, each, reason);
  };

  for (const [file, range, cause] of pending) {
    const { binder } = file;
    for (const use of file.usesIn(range).filter(({ inComment }) => !inComment)) {
      const type = file.typeOf(use);
      // Reflection can call any constructor of a type that is only named.
      const isReflected =
        type &&
        !use.call &&
        (isExceptionName(withoutVersionMarkers(type.name)) || file.text.includes('CreateInstance'));
      const used = isReflected
        ? binder.membersOf(type).filter(({ kind }) => kind === 'constructor')
        : (file.membersOf(use) ?? []);
      for (const each of new Set([...(type ? [type] : []), ...used.map(({ owner }) => owner)])) {
        const outer = binder.outermost(each);
        const now = base.inHead({ binder, type: outer });
        if (now && selection.restored.has(now)) continue;
        if (now && selection.switched.has(now) && takesNextVersion(selection, now))
          selection.copyWithCallers(now, because('is-edited-under', cause));
        if (now?.fullName !== outer.fullName) {
          if (!types.has(outer))
            for (const part of binder.declarationsOf(outer)) pending.push([part.file, part.facts.span, cause]);
          types.set(outer, binder);
          continue;
        }
        const owner = base.inHead({ binder, type: each });
        if (!owner) versionWhole(selection, now, because('is-edited-under', cause));
        else for (const old of used) if (old.owner === each) needMember(owner, old, binder, cause);
      }
    }
  }
  return { types, members };
}

/** Some code of the base, and what it is restored for. */
type RestoredCode = [BoundFile, Range, Subject];

function restoredCode(selection: Selection): RestoredCode[] {
  const { base } = selection;
  const ofTypes = [...selection.restored].flatMap((type) => {
    const old = base.of(type);
    return old
      ? old.binder.declarationsOf(old.type).map(({ file, facts }): RestoredCode => [file, facts.span, type])
      : [];
  });
  const ofMembers = selection.versionedMembers().flatMap((member): RestoredCode[] => {
    const old = selection.reverted.has(member)
      ? base.membersOf(member.owner).find(({ key }) => key === member.key)
      : undefined;
    const binder = base.of(member.owner)?.binder;
    return old && binder ? [[binder.file(old.path), old.span, member]] : [];
  });
  const ofSites = [...selection.hosts].flatMap((file) =>
    hostPlanOf(selection, file).copies.flatMap(({ released }): RestoredCode[] =>
      released ? [[released.file, released, file]] : [],
    ),
  );
  return [...ofTypes, ...ofMembers, ...ofSites];
}

/** Switched in place, it would no longer fit the restored code that uses it. */
function takesNextVersion(selection: Selection, type: TypeSymbol): boolean {
  const { binder } = selection;
  return (
    binder.basesOf(type).some((each) => selection.isCopied(each)) ||
    binder.membersOf(type).some((each) => selection.copiedInSignature(each).length > 0)
  );
}

function moveEdit(selection: Selection, member: MemberSymbol, reason: Reason): void {
  if (member.kind === 'constructor') return versionWhole(selection, member.owner, reason);
  addMember(selection, member, reason);
  revert(selection, member, reason);
}

function versionWhole(selection: Selection, type: TypeSymbol, reason: Reason): void {
  const outer = selection.binder.outermost(type);
  selection.copy(outer, reason);
  selection.graph.add('restore', outer, reason);
}

/** An edit that other code runs too is a change of its own, which no rule forbids. */
function isOnlyForNewCode(selection: Selection, member: MemberSymbol): boolean {
  const { kinds, references, binder } = selection;
  if (!/other|exception/.test(kinds.of(binder.outermost(member.owner))) || selection.start.isExcused(member))
    return false;
  return references
    .withOverrides(member)
    .flatMap((each) => references.toMember(each))
    .every(
      ({ file, use, user }) =>
        !kinds.isShipped(file) || selection.isInCopy(file, use.start) || (!!user && selection.switched.has(user)),
    );
}

function isSameMember(left: MemberFacts, right: MemberFacts): boolean {
  const keyOf = ({ key }: MemberFacts): string => key.replace(/^[^(]*\.(?=\w)/, '');
  return keyOf(left) === keyOf(right);
}

/** Some call would fit both overloads: by the types of the arguments that it must give, or by their names. */
function competes(old: MemberFacts, added: MemberFacts): boolean {
  if (old.name !== added.name || old.kind !== added.kind) return false;
  const required = ({ parameters }: MemberFacts): number =>
    parameters.filter(({ defaultValue }) => !defaultValue).length;
  const count = Math.max(required(old), required(added));
  if (count > Math.min(old.parameters.length, added.parameters.length)) return false;
  const [one, other] = [old, added].map(({ parameters }) => parameters.slice(0, count));
  const same = (text: (parameter: MemberFacts['parameters'][number]) => string, sort: boolean): boolean => {
    const [left, right] = [one, other].map((each = []) => (sort ? each.map(text).sort() : each.map(text)).join());
    return left === right;
  };
  return same(({ type }) => type, false) || same(({ name, type }) => `${name} ${type}`, true);
}
