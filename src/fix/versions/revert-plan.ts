import { cached } from '../../base/collections.js';
import { sameTokens } from '../../csharp/code.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { MemberSymbol } from '../../symbols/binding.js';
import type { Reference } from '../../symbols/references.js';
import { textIn } from '../code/text.js';
import { hostPlanOf } from '../wiring/host-plan.js';
import { statementAt } from '../wiring/sites.js';
import { addMember } from './add-member.js';
import { isExposed, siteAround } from './exposure.js';
import { because, type Reason } from './graph.js';
import { include } from './include.js';
import { isInAny, type Selection } from './selection.js';

/** What is overwritten goes back, and so does the edited code that cannot compile without what goes. */
export function planReverts(selection: Selection): void {
  const { binder, references, base, kinds } = selection;
  for (const type of selection.copied)
    if (mustGoBack(selection, type)) selection.graph.add('restore', type, because('declares', type));
  for (const type of selection.restored) {
    for (const member of binder.withNested(type).flatMap((each) => binder.membersOf(each))) {
      const change = base.changeOf(member);
      const replacesOld = change === 'added' && base.membersOf(member.owner).some(({ name }) => name === member.name);
      const mayStay = base.of(type) && kinds.of(type) !== 'model' && selection.start.isExcused(member);
      if (change !== 'none' && (!mayStay || change === 'signature' || replacesOld))
        revert(selection, member, because('declares', type));
    }
    if (base.isAltered(type))
      for (const derived of references.derivedFrom(type).filter((each) => base.differs(each)))
        follow(selection, binder.outermost(derived), because('derives-from', type));
  }
  // A field that only undone code sets would stay null.
  for (const member of [...selection.reverted]) {
    const { file, uses } = selection.codeOfMember(member);
    const fields = uses.flatMap((use) => (use.assigned ? (file.membersOf(use) ?? []) : []));
    for (const field of fields)
      if (selection.restored.has(field.owner) && base.changeOf(field) === 'added')
        revert(selection, field, because('is-used-by', member));
  }
  const gone = [...selection.restored]
    .flatMap((type) => binder.withNested(type))
    .filter((type) => base.of(type)?.type.fullName !== type.fullName);
  const uses = [
    ...withdrawnMembers(selection).map((member) => [member, usesOf(selection, member)] as const),
    ...gone.map((type) => [type, selection.referencesInChange.toType(type)] as const),
  ];
  for (const [used, all] of uses)
    for (const reference of all)
      if (isEdited(selection, reference)) followEdited(selection, reference, because('uses-edit-of', used));
  followEditedTests(selection);
}

/** `new(…)` names no constructor, so a member that has one counts wherever it names the type. */
function usesOf({ referencesInChange: references }: Selection, member: MemberSymbol): Reference[] {
  const named = member.kind === 'constructor' ? references.toType(member.owner) : [];
  const untyped = named.filter(({ file, use }) => {
    const around = file.memberAt(use.start)?.span ?? statementAt(file, use.start);
    return around && /\bnew\s*\(/.test(textIn(file.text, around));
  });
  return [...references.toMember(member), ...untyped];
}

/** The members that old code can no longer use as the change left them. */
export function withdrawnMembers(selection: Selection): MemberSymbol[] {
  const { binder, base } = selection;
  return [
    ...[...selection.reverted].filter(
      (member) => base.changeOf(member) !== 'body' || !selection.isCopied(member.owner),
    ),
    ...[...selection.switched]
      .flatMap((type) => binder.membersOf(type))
      .filter((member) => !selection.members.has(member) && selection.copiedInSignature(member).length > 0),
  ];
}

/** Undoes the edit of a member, and of what implements it or it implements. */
export function revert(selection: Selection, member: MemberSymbol, reason: Reason): void {
  if (selection.reverted.has(member)) return;
  for (const each of selection.references.withOverrides(member)) {
    const owner = selection.binder.outermost(each.owner);
    const change = selection.base.changeOf(each);
    if (change === 'none' || (each !== member && change === 'body' && selection.copied.has(owner))) continue;
    // The restored class would no longer implement what the change made of its interface.
    if (change !== 'body' && isInReleasedBase(selection, each, member))
      selection.copy(owner, because('is-base-of', member.owner));
    if (selection.copied.has(owner)) selection.graph.add('restore', owner, reason);
    if (selection.copied.has(owner) || selection.members.has(each)) selection.graph.add('revert', each, reason);
  }
}

function isInReleasedBase(
  { base, binder, copied }: Selection,
  inherited: MemberSymbol,
  { owner }: MemberSymbol,
): boolean {
  return (
    copied.has(owner) && base.of(inherited.owner) !== undefined && binder.withAncestors(owner).includes(inherited.owner)
  );
}

function mustGoBack(selection: Selection, type: TypeSymbol): boolean {
  const { base, kinds, start, binder } = selection;
  if ((start.relation === 'is-edited' && start.types.has(type)) || !base.of(type)) return true;
  // A rule answers for the edits of models and services, and a test follows its subject.
  if (/model|service|test/.test(kinds.of(type)) || !base.isAltered(type)) return false;
  return !binder.membersOf(type).every(start.isExcused);
}

/** A test that the change edits expects the new behaviour of what it runs. */
function followEditedTests(selection: Selection): void {
  const { kinds, references, referencesInChange, base, binder } = selection;
  const running = [...selection.restored].filter((type) => kinds.isShipped(type) && kinds.of(type) !== 'model');
  if (running.length === 0) return;
  const subjectsOf = (test: TypeSymbol): TypeSymbol[] =>
    selection
      .codeOf(test)
      .flatMap(({ file, uses }) => uses.flatMap((use) => (use.call ? (file.typeOf(use) ?? []) : [])));
  const entries = [...selection.followed].filter((type) => kinds.isShipped(type) && !kinds.isData(type));
  const followTests = (uses: readonly Reference[], subject: TypeSymbol): void => {
    for (const { user } of uses)
      if (user && kinds.of(user) === 'test' && base.differs(user)) follow(selection, user, because('tests', subject));
  };
  for (const type of running)
    followTests(
      references.toType(type).filter(({ use }) => use.call ?? use.next),
      type,
    );
  // A test that constructs no service is an integration test, so any restored service may affect it.
  const known = new Map<TypeSymbol, boolean>();
  const isIntegration = ({ user }: Reference): boolean =>
    !!user && cached(known, user, () => !subjectsOf(user).some((type) => entries.includes(type)));
  for (const type of entries)
    followTests(
      binder.membersOf(type).flatMap((member) => referencesInChange.toMember(member).filter(isIntegration)),
      type,
    );
}

function follow(selection: Selection, type: TypeSymbol, reason: Reason): void {
  include(selection, type, reason);
  if (selection.copied.has(type)) selection.graph.add('restore', type, reason);
}

/** Code that the base has too compiled without what the change added. */
function isEdited(selection: Selection, { file, use }: Reference): boolean {
  const { base } = selection;
  if (!base.isChanged(file.path) || isInAny(file.usings, use.start)) return false;
  const member = selection.memberAt(file, use.start);
  if (member) return base.changeOf(member) !== 'none';
  const [statement, old] = [statementAt(file, use.start), base.file(file.path)];
  return (
    !statement || !old?.statements.some((each) => sameTokens(textIn(old.text, each), textIn(file.text, statement)))
  );
}

function isInHostCopy(selection: Selection, reference: Reference): boolean {
  const { file, use } = reference;
  return (
    !!siteAround(reference) || (selection.hosts.has(file) && isInAny(hostPlanOf(selection, file).copies, use.start))
  );
}

function followEdited(selection: Selection, reference: Reference, reason: Reason): void {
  const { file, use, user } = reference;
  const member = selection.memberAt(file, use.start);
  const kind = user && selection.kinds.of(user);
  if (user && selection.switched.has(user)) return;
  if (member && selection.isInCopy(file, use.start)) return revert(selection, member, reason);
  if (kind !== 'test' && kind !== 'controller' && !selection.isCopied(user) && isInHostCopy(selection, reference)) {
    selection.wire(file, reason);
  } else if (!user) {
    selection.switchProgram(file, reason);
  } else if (
    kind === 'root' ||
    kind === 'sample' ||
    (kind === 'other' && !selection.isCopied(user) && !isExposed(selection, user))
  ) {
    selection.switchOver(user, reason);
  } else if (kind === 'other' && member) {
    addMember(selection, member, reason);
  } else {
    follow(selection, user, reason);
  }
}
