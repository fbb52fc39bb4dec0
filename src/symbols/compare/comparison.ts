import type { NameUse } from '../../csharp/name-uses.js';
import type { SyntaxNode } from '../../csharp/tree/nodes.js';
import type { CodeSide } from './code-side.js';

/** A difference that leaves the behaviour alone. `argument-names` is assumed to, for a method of a package. */
export type HarmlessDifference =
  'style' | 'argument-names' | 'renamed' | 'logging' | 'nullable' | 'async' | 'unreachable-catch';

/** A name of the first tree with the one that stands in its place in the second. */
export type NamePair = readonly [before: NameUse, after: NameUse];

/** What the parts of the tree comparer share. */
export interface Comparison {
  readonly before: CodeSide;
  readonly after: CodeSide;
  /** A name that is spelt the same may mean something else, since `using`s or declarations changed. */
  readonly namesMayDiffer: boolean;
  same(left: SyntaxNode | undefined, right: SyntaxNode | undefined): boolean;
  all(left: readonly SyntaxNode[], right: readonly SyntaxNode[]): boolean;
  /** Notes a harmless difference, and is true. */
  allow(difference: HarmlessDifference): true;
  /** Notes that only the semantic model could tell, and is true for now. */
  unresolved(): true;
  /** Whether two variables have had each other's places so far. The first time that they meet, they do. */
  sameVariable(left: NameUse, right: NameUse): boolean;
  /** Notes that two names stand in each other's places. */
  pair(left: SyntaxNode, right: SyntaxNode): void;
}
