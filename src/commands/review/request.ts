import type { PullRequestText } from '../../release/declaration.js';
import type { PullRequestLookUp } from '../../release/pull-requests.js';
import type { FailOn } from '../../report/report.js';

export type { PullRequestLookUp, PullRequestText };

/** A configuration file from outside the repository's history, or a path to read from the base. */
export type ConfigSource = { readonly path: string; readonly text?: string };

export interface ReviewRequest {
  /**
   * - `proposed`: the head is yet to be merged into the base.
   * - `merged`: the head's first-parent commits since the base are merged changes (a push, a merge queue). Their pull
   *   requests supply declarations, ignore lines and the override. A version tag on the head is `next`, so that a
   *   re-run gives the same answer.
   * - `audit`: every finding in the head; the base is not used.
   */
  readonly mode: 'proposed' | 'merged' | 'audit';
  /** A ref. Undefined is the default branch; null is an empty history, as before a first push. */
  readonly base?: string | null;
  /** A ref. Undefined is the working tree, or HEAD in a bare repository. */
  readonly head?: string;
  /** The name of the branch that the change goes into, when `base` is a commit id. */
  readonly branch?: string;
  readonly pullRequest?: PullRequestText;
  readonly lookUpPullRequests?: PullRequestLookUp;
  readonly config?: ConfigSource;
  readonly currentVersion?: string;
  /** YYYY-MM-DD */
  readonly today: string;
  readonly failOn: FailOn;
  /**
   * The head is about to be tagged, for all packages or the named ones: rules judge the whole pending release, and
   * the report holds release notes.
   */
  readonly tagging?: boolean | readonly string[];
  /** The present tip of the branch, where later releases lie when the head is an older commit. Default: the default branch. */
  readonly mainline?: string;
  readonly onProgress?: (step: string) => void;
}
