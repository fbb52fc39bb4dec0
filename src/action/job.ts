import picomatch from 'picomatch';
import type { Scratch } from '../git/scratch.js';
import type { Api } from '../github/api.js';
import { pullRequestLookUp, type LookUpOptions } from '../github/merged-pulls.js';
import type { PullRequestData } from '../github/pull-request.js';
import type { PullRequestLookUp } from '../commands/review/request.js';
import { branchRef, malformedEvent, type Event } from './event.js';
import type { Inputs } from './inputs.js';
import type { Log } from './log.js';
import type { Runner } from './runner.js';

/** What every part of a run works with. */
export interface Job {
  readonly runner: Runner;
  readonly log: Log;
  readonly inputs: Inputs;
  readonly event: Event;
  readonly api: Api;
  readonly scratch: Scratch;
  /** What the token could not read, for the report. */
  readonly notes: Set<string>;
}

/** What an event asks to have reviewed. Its commits are in the scratch repository. */
export interface Subject {
  readonly mode: 'proposed' | 'merged';
  /** Null is an empty history. */
  readonly base: string | null;
  readonly head: string;
  readonly lookUp: PullRequestLookUp;
  readonly pull?: PullRequestData;
  /** The branch that the change goes into. */
  readonly target?: string;
  /** The branch that the head is on, for the events that may release. */
  readonly branch?: string;
}

/** An event with nothing to review. */
export interface Skipped {
  readonly skipped: string;
}

export function isReleaseBranch({ event, inputs }: Job, branch: string): boolean {
  // A schedule always runs on the default branch, and its payload may not name it.
  if (event.name === 'schedule' || branch === event.payload.repository?.default_branch) return true;
  return picomatch.isMatch(branch, [...inputs.releaseBranches], { dot: true });
}

export function noteUnreadPullRequests(job: Job): void {
  job.notes.add(
    'Not every pull request could be read, so a title or label that neither git nor the event holds counts as absent. ' +
      'Check that the job has the permission `pull-requests: read`.',
  );
}

/** Finds the pull requests behind the commits of a branch. */
export function lookUpOn(
  job: Job,
  branch: string | undefined,
  options: Partial<Pick<LookUpOptions, 'stacked' | 'pushed' | 'queued'>> = {},
): PullRequestLookUp {
  return pullRequestLookUp(job.api, {
    branch: branch ?? '',
    stacked: branch !== undefined && !isReleaseBranch(job, branch),
    onUnavailable: () => noteUnreadPullRequests(job),
    fetchCommit: (id) => job.scratch.fetchIfKept(id),
    ...options,
  });
}

/** A source for `fetchHistory`. It is a pattern, because a pattern may match nothing and the branch may be gone. */
export function branchIfKept(branch: string | undefined): string[] {
  return branch === undefined ? [] : [`${branchRef(branch)}*`];
}

export async function fetchedCommit(job: Job, revision: string): Promise<string> {
  const commit = await job.scratch.commitOf(revision);
  if (commit === undefined) throw malformedEvent('commit');
  return commit;
}
