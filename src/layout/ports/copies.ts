import type { Snapshot } from '../../snapshot/snapshot.js';
import type { Member, Type } from '../../symbols/types.js';
import { detailsOf } from '../difference/members.js';
import { pairVersions } from '../difference/types.js';
import { haveSameCode, UnversionedCode } from '../difference/unversioned-code.js';
import { isSameType, versionsOfMember, versionsOfType, wholeType } from '../families.js';
import { versionInName, versionOfType } from '../version-numbers.js';
import type { Placed } from './porter.js';

/** A member of another version that has the code which an edited member had. */
export interface Copy {
  readonly source: Placed;
  readonly target: Placed;
  /** Its modifiers, attributes and default values are those of the original too. */
  readonly hasSameDetails: boolean;
}

export interface MemberEdit {
  readonly before: { readonly type: Type; readonly member: Member };
  readonly after: { readonly type: Type; readonly member: Member };
}

/** The copies, in the head, of what a member was before an edit. None if the edit only respells it. */
export async function copiesOfOriginal(base: Snapshot, head: Snapshot, { before, after }: MemberEdit): Promise<Copy[]> {
  const [oldType, type] = await Promise.all([wholeType(base, before.type), wholeType(head, after.type)]);
  const [was, is] = [new UnversionedCode(head, oldType), new UnversionedCode(head, type)];
  const original = was.member(before.member);
  const copies: Copy[] = [];
  const consider = (source: Placed, target: Placed, code: UnversionedCode): void => {
    const hasSameDetails = detailsOf(before.member, was) === detailsOf(target.member, code);
    if (haveSameCode(original, code.member(target.member))) copies.push({ source, target, hasSameDetails });
  };

  const source = { type, member: after.member, version: versionOfType(head, type) };
  for (const other of await versionsOfType(head, type)) {
    if (isSameType(other.type, type)) continue;
    const whole = await wholeType(head, other.type);
    const { sides, pairs } = pairVersions(head, oldType, whole);
    const member = pairs.find((pair) => pair.before?.key === before.member.key)?.after;
    if (member) consider(source, { type: whole, member, version: other.version }, sides[1]);
  }
  for (const { member, version } of versionsOfMember(type, after.member))
    if (member !== after.member)
      consider({ ...source, version: versionInName(after.member.name) }, { type, member, version }, is);
  return copies.length === 0 || haveSameCode(original, is.member(after.member)) ? [] : copies;
}
