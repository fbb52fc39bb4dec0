import type { MemberKind } from '../../csharp/facts.js';
import type { TypeRole } from '../../symbols/types.js';

// What differs between two versions, with the versions in their names set aside. The JSON report has it as it is here.

export interface MemberDifference {
  /** `retyped`: another type or other parameters. `changed`: other code, or another value, modifier or attribute. */
  readonly change: 'added' | 'removed' | 'renamed' | 'retyped' | 'changed';
  readonly kind: MemberKind;
  readonly name: string;
  readonly isPublic: boolean;
  /** The signatures, such as `Student Add(Student student)`. */
  readonly before?: string;
  readonly after?: string;
  /** A removed member's place is in the earlier version. */
  readonly path: string;
  readonly line: number;
  /** Where more than the signature differs: lines that start with `-`, `+` or a space, and `@@` for those left out. */
  readonly diff?: readonly string[];
  /** In a review: the base has this difference already. */
  readonly isInBase?: true;
}

export interface TypeDifference {
  /** `copied`: only the versions in its names differ. */
  readonly change: 'added' | 'removed' | 'changed' | 'copied';
  readonly name: string;
  readonly earlierName?: string;
  /** It is one type with the members of both versions, as a broker is. A `removed` member only lacks a later version. */
  readonly holdsBoth?: true;
  readonly role: TypeRole;
  readonly isInterface: boolean;
  readonly isPublic: boolean;
  readonly path: string;
  readonly line: number;
  /** Its attributes, modifiers and bases, if they differ. */
  readonly header?: { readonly before: string; readonly after: string; readonly isInBase?: true };
  readonly members: readonly MemberDifference[];
  /** The signatures of the public members that do not differ. */
  readonly copiedMembers: readonly { readonly kind: MemberKind; readonly before: string; readonly after: string }[];
  /** Its files in which nothing differs. */
  readonly copiedFiles: readonly string[];
}

export interface VersionDifference {
  readonly entity: string;
  /** Such as `V0` and `V1.1`. */
  readonly from: string;
  readonly to: string;
  /** Models first. */
  readonly types: readonly TypeDifference[];
}

const ROLES: readonly string[] = ['model', 'service', 'other', 'exception'];

/** Models first, and a class before its interface. */
export function inReadingOrder(types: readonly TypeDifference[]): TypeDifference[] {
  const rank = ({ role, isInterface }: TypeDifference): number => ROLES.indexOf(role) * 2 + Number(isInterface);
  return types.toSorted((left, right) => rank(left) - rank(right));
}
