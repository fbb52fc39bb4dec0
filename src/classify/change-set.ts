import type { Type } from '../symbols/types.js';
import type { FileChange } from './changes.js';
import type { Edit, Pair } from './edit.js';

/** What differs between two snapshots. */
export interface ChangeSet {
  readonly files: readonly FileChange[];
  readonly edits: readonly Edit[];
  /** The types that the edited files declare, changed or not. A partial type may lack its unchanged parts. */
  readonly types: readonly Pair<Type>[];
  /** Files that do not parse on one side, and were judged by their paths. */
  readonly unparsed: readonly { readonly path: string; readonly line?: number }[];
}

export const NO_CHANGE: ChangeSet = { files: [], edits: [], types: [], unparsed: [] };
