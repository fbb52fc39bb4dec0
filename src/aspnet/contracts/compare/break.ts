import type { Place } from '../../facts.js';
import type { Input, Owner } from '../contract.js';

/** One way in which a request or a reader that worked with the released endpoint fails with the new one. */
export type Difference =
  /** `optional` is set when the released type had the member already. */
  | { readonly change: 'required' | 'refuses null'; readonly optional?: OptionalMember }
  /** `removed` is set when the field mattered only if some code set or read it. */
  | { readonly change: 'lost'; readonly removed?: RemovedMember }
  /** `narrowed`: the JSON type is the same, and some of its values are now refused. */
  | { readonly change: 'renamed' | 'retyped' | 'narrowed'; readonly from: string; readonly to: string }
  | { readonly change: 'lost value' | 'renamed value' | 'renumbered value'; readonly value: string }
  /** The released side is known, and the new side is not. */
  | { readonly change: 'unknown' };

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

/** The type or schema whose edit causes a break, when the endpoint uses it on both sides. */
export interface Cause {
  readonly owner?: Owner;
  /** The full names of the types that declare or inherit the field, on either side. */
  readonly types: readonly string[];
  readonly place?: Place;
  /** The owner is an enum, whose value breaks every field of that type alike. */
  readonly inEnum?: boolean;
}

export interface Location {
  readonly part: 'endpoint' | 'response' | 'body' | Input['source'];
  /** The names on the wire, from the whole body or response down to the field. For an input, its name. */
  readonly path: readonly string[];
  /** What to call it; '' for a whole body or response. */
  readonly name: string;
}

export type Break = Difference & Cause & Location;

export const NO_CAUSE: Cause = { types: [] };
