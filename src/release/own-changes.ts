import type { Snapshot } from '../snapshot/snapshot.js';
import type { ChangeCommits } from './change.js';
import { declarationOf, type PullRequestText } from './declaration.js';
import { mergedChangeOf, type MergedChange } from './merged-changes.js';
import type { Range } from './timeline.js';

/** The pull requests that a change consists of. `text` is what its author says about it while it is open. */
export async function ownChanges(
  { mode, timeline, baseCommit, headCommit, dirty, base, head }: ChangeCommits,
  merged: Snapshot,
  text: PullRequestText,
): Promise<MergedChange[]> {
  const range: Range = [baseCommit, headCommit];
  if (mode === 'merged') return timeline.merged(range);
  if (text.title !== undefined || declarationOf(text).fix)
    return timeline.proposed(range, mergedChangeOf(base, merged, text));

  // With no title to go by, each commit speaks for itself, as it would once it was pushed.
  const { labels, headBranch } = text;
  const written = (await timeline.written(range)).map((change) => ({
    ...change,
    ...mergedChangeOf(change.before, change.after, { ...change.text, labels, headBranch }),
  }));
  return dirty || written.length === 0
    ? [...written, mergedChangeOf(headCommit, head, { labels, headBranch })]
    : written;
}
