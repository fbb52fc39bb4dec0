import type { CommitGraph } from '../git/graph.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import type { Workspace } from '../snapshot/workspace.js';
import type { Declaration } from './declaration.js';
import type { MergedChange } from './merged-changes.js';
import type { Range, Timeline } from './timeline.js';

/** The branch that a change goes into. */
export interface TargetBranch {
  readonly name: string | undefined;
  /** The base is the present tip of a shared branch. Otherwise it may be an old commit, with later releases on top. */
  readonly isCurrent: boolean;
}

/** Where a change is in history: all that it takes to find its last release. */
export interface ChangeCommits {
  /** `proposed`: yet to be merged. `merged`: the head is on the base's branch. `audit`: the head is its own base. */
  readonly mode: 'proposed' | 'merged' | 'audit';
  readonly workspace: Workspace;
  readonly timeline: Timeline;
  /** Undefined for an empty history. */
  readonly baseCommit: string | undefined;
  readonly headCommit: string;
  /** The head has uncommitted changes. */
  readonly dirty: boolean;
  /** The commits that the head has and the base lacks. */
  readonly ownCommits: CommitGraph;
  readonly base: Snapshot;
  readonly head: Snapshot;
  readonly target: () => Promise<TargetBranch>;
}

/** A change, with what it takes to plan its release. */
export interface ReviewedChange extends ChangeCommits {
  /** The merge base. */
  readonly ancestor: Snapshot;
  /** The head as if merged into the base. */
  readonly merged: Snapshot;
  /** The pull requests that it consists of, and what they declare together. */
  readonly mergedChanges: readonly MergedChange[];
  readonly declaration: Declaration;
  /** From each package's last release to the base. */
  readonly pendingRanges: readonly Range[];
  /** Whether the head is about to be tagged for a package. */
  readonly isTagging: (packageName: string) => boolean;
  /** The present tip of the target branch, if it is known. */
  readonly mainline: () => Promise<string | undefined>;
}
