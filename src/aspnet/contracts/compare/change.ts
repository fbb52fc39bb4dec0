import type { Place } from '../../facts.js';
import type { Input, Owner } from '../contract.js';

/** One way in which what a client sends or gets is different. */
export type Difference =
  /** `optional` is set when the released type had the member already. */
  | { readonly change: 'required' | 'refuses null'; readonly optional?: OptionalMember }
  /** `removed` is set when the field mattered only if some code set or read it. */
  | { readonly change: 'lost'; readonly removed?: RemovedMember }
  | { readonly change: 'added' | 'optional' }
  | { readonly change: 'deprecated'; readonly sunset?: string }
  /** `narrowed`: the JSON type is the same, and some of its values are now refused. `changed` is for a status. */
  | { readonly change: 'renamed' | 'retyped' | 'narrowed' | 'changed'; readonly from: string; readonly to: string }
  | ValueChange
  /** At least one side was not read. `reason` is a clause. `isIndirect`: only a package's version has changed. */
  | { readonly change: 'unknown'; readonly reason?: string; readonly wasUnread?: true; readonly isIndirect?: true };

/** A change to one value of an enum. */
export interface ValueChange {
  readonly change: 'added value' | 'lost value' | 'deprecated value' | 'renamed value' | 'renumbered value';
  /** As clients write it; the declared name where they write a number. */
  readonly value: string;
  /** The names, or the numbers. */
  readonly from?: string;
  readonly to?: string;
}

/** A C# member that the released type had. */
export interface RemovedMember {
  readonly name: string;
  readonly type: string;
  readonly siblings: readonly string[];
}

/** A C# member that the framework did not require, with the names of its type and that type's base classes. */
export interface OptionalMember {
  readonly name: string;
  readonly types: readonly string[];
}

/** The type or schema whose edit causes a change, when the endpoint uses it on both sides. */
export interface Cause {
  readonly owner?: Owner;
  /** The full names of the types that declare or inherit the field, on either side. */
  readonly types: readonly string[];
  readonly place?: Place;
  /** The name of the C# property, field or enum member. */
  readonly member?: string;
  /** The change is in the owner's own form or values, and so alike in every field of that type. */
  readonly inEveryUse?: boolean;
  /**
   * The owner, or the endpoint, uses one type in place of another. `name` is the new one, or else the old one.
   * `isInside`: the change is to a field of that type.
   */
  readonly replacement?: { readonly key: string; readonly name: string; readonly isInside: boolean };
}

export interface Location {
  readonly part: 'endpoint' | 'status' | 'authorization' | 'response' | 'body' | Input['source'];
  /** The names on the wire, from the whole body or response down to the field. For an input, its name. */
  readonly path: readonly string[];
  /** The end of `path`, from the owner down; '' for a whole body or response. For authorisation, what is demanded. */
  readonly name: string;
}

export type ContractChange = Difference &
  Cause &
  Location & {
    /** Released clients go on working, or were told that they would not. */
    readonly compatible?: boolean;
  };

export const NO_CAUSE: Cause = { types: [] };
export const WHOLE_ENDPOINT: Cause & Location = { ...NO_CAUSE, part: 'endpoint', path: [], name: '' };

export function isBreak({ change, compatible }: ContractChange): boolean {
  return change !== 'unknown' && !compatible;
}

/** Equal for one change in two comparisons. */
export function changeKey(found: ContractChange): string {
  return [found.change, subjectKey(found), 'to' in found ? found.to : ''].join(' ');
}

/** Equal for the changes to one field, input or enum value. */
export function subjectKey(found: ContractChange): string {
  return [found.part, found.name, 'value' in found ? found.value : ''].join(' ');
}
