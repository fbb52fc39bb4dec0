import { sameTokens } from '../../csharp/code.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import type { MemberSymbol } from '../../symbols/binding.js';
import type { Reference } from '../../symbols/references.js';
import { textIn } from '../code/text.js';
import { hostPlanOf } from '../wiring/host-plan.js';
import { statementAt } from '../wiring/sites.js';
import { addMember } from './add-member.js';
import { isExposed, siteAround } from './exposure.js';
import { include } from './include.js';
import { isInAny, type Selection } from './selection.js';

/** What is overwritten goes back, and so does the edited code that cannot compile without what goes. */
export function planReverts(selection: Selection): void {
  const { binder, references, base, kinds } = selection;
  for (const type of selection.copied) if (mustGoBack(selection, type)) selection.restored.add(type);
  for (const type of selection.restored) {
    for (const member of binder.withNested(type).flatMap((each) => binder.membersOf(each))) {
      const change = base.changeOf(member);
      const replacesOld = change === 'added' && base.membersOf(member.owner).some(({ name }) => name === member.name);
      const mayStay = base.of(type) && kinds.of(type) !== 'model' && selection.overwrites.isExcused(member);
      if (change !== 'none' && (!mayStay || change === 'signature' || replacesOld)) revert(selection, member);
    }
    if (base.isAltered(type))
      for (const derived of references.derivedFrom(type).filter((each) => base.differs(each)))
        follow(selection, binder.outermost(derived));
  }
  // A field that only undone code sets would stay null.
  for (const { file, uses } of [...selection.reverted].map((member) => selection.codeOfMember(member))) {
    const fields = uses.flatMap((use) => (use.assigned ? (file.membersOf(use) ?? []) : []));
    for (const field of fields)
      if (selection.restored.has(field.owner) && base.changeOf(field) === 'added') revert(selection, field);
  }
  const gone = [...selection.restored]
    .flatMap((type) => binder.withNested(type))
    .filter((type) => base.of(type)?.type.fullName !== type.fullName);
  const uses = [
    ...withdrawnMembers(selection).flatMap((member) => usesOf(selection, member)),
    ...gone.flatMap((type) => references.toType(type)),
  ];
  for (const reference of uses) if (isEdited(selection, reference)) followEdited(selection, reference);
  for (const type of editedTestsOfRestored(selection)) follow(selection, type);
}

/** `new(…)` names no constructor, so a member that has one counts wherever it names the type. */
function usesOf({ references }: Selection, member: MemberSymbol): Reference[] {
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
export function revert(selection: Selection, member: MemberSymbol): void {
  if (selection.reverted.has(member)) return;
  for (const each of selection.references.withOverrides(member)) {
    const owner = selection.binder.outermost(each.owner);
    const change = selection.base.changeOf(each);
    if (change === 'none' || (each !== member && change === 'body' && selection.copied.has(owner))) continue;
    if (selection.copied.has(owner)) selection.restored.add(owner);
    if (selection.copied.has(owner) || selection.members.has(each)) selection.reverted.add(each);
  }
}

function mustGoBack(selection: Selection, type: TypeSymbol): boolean {
  const { base, kinds, overwrites, binder } = selection;
  if (overwrites.types.has(type) || !base.of(type)) return true;
  // A rule answers for the edits of models and services, and a test follows its subject.
  if (/model|service|test/.test(kinds.of(type)) || !base.isAltered(type)) return false;
  return !binder.membersOf(type).every(overwrites.isExcused);
}

/** A test that the change edits expects the new behaviour of what it runs. */
function editedTestsOfRestored(selection: Selection): TypeSymbol[] {
  const { kinds, references, base, binder } = selection;
  const running = [...selection.restored].filter((type) => kinds.isShipped(type) && kinds.of(type) !== 'model');
  if (running.length === 0) return [];
  const subjectsOf = (test: TypeSymbol): TypeSymbol[] =>
    selection
      .codeOf(test)
      .flatMap(({ file, uses }) => uses.flatMap((use) => (use.call ? (file.typeOf(use) ?? []) : [])));
  const entries = [...selection.followed].filter((type) => kinds.isShipped(type) && !kinds.isData(type));
  const uses = [
    ...running.flatMap((type) => references.toType(type)).filter(({ use }) => use.call ?? use.next),
    // A test that builds none of the layers goes through all of them.
    ...entries
      .flatMap((type) => binder.membersOf(type))
      .flatMap((member) => references.toMember(member).filter(({ file }) => base.isChanged(file.path)))
      .filter(({ user }) => user && !subjectsOf(user).some((type) => entries.includes(type))),
  ];
  return uses.flatMap(({ user }) => (user && kinds.of(user) === 'test' && base.differs(user) ? [user] : []));
}

function follow(selection: Selection, type: TypeSymbol): void {
  include(selection, type);
  if (selection.copied.has(type)) selection.restored.add(type);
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

function followEdited(selection: Selection, reference: Reference): void {
  const { file, use, user } = reference;
  const member = selection.memberAt(file, use.start);
  const kind = user && selection.kinds.of(user);
  if (user && selection.switched.has(user)) return;
  if (member && selection.isInCopy(file, use.start)) return revert(selection, member);
  if (kind !== 'test' && kind !== 'controller' && !selection.isCopied(user) && isInHostCopy(selection, reference)) {
    selection.hosts.add(file);
  } else if (!user) {
    selection.switchedPrograms.add(file);
  } else if (
    kind === 'root' ||
    kind === 'sample' ||
    (kind === 'other' && !selection.isCopied(user) && !isExposed(selection, user))
  ) {
    selection.switchOver(user);
  } else if (kind === 'other' && member) {
    addMember(selection, member);
  } else {
    follow(selection, user);
  }
}
