import { stemOf } from '../base/paths.js';
import { fileChanges } from '../classify/changes.js';
import { classifyFiles } from '../classify/classify.js';
import { declarationOf, pullRequestInMessage, type Declaration, type PullRequestText } from './declaration.js';
import type { Edit } from '../classify/edit.js';
import type { Commit } from '../git/repository.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import type { Workspace } from '../snapshot/workspace.js';

/** Finds the pull request behind each first-parent commit. A commit without one is left out of the answer. */
export type PullRequestLookUp = (
  commits: readonly { readonly id: string; readonly message: string }[],
) => Promise<ReadonlyMap<string, PullRequestText>>;

/** A commit, a state that no commit has, or nothing (before the first commit). */
export type State = string | Snapshot | undefined;

/** One pull request, or one commit that came without. */
export interface MergedChange {
  readonly before: State;
  readonly after: State;
  readonly text: PullRequestText;
  readonly declaration: Declaration;
}

export function mergedChangeOf(before: State, after: State, text: PullRequestText): MergedChange {
  return { before, after, text, declaration: declarationOf(text) };
}

/** The commits of a rebased pull request make one step, as they did when it was reviewed. */
export function mergedChangesOf(
  commits: readonly Commit[],
  known: ReadonlyMap<string, PullRequestText> = new Map(),
): MergedChange[] {
  const steps: MergedChange[] = [];
  let lastKnown: number | undefined;
  for (const { id, parents, message } of commits) {
    const pullRequest = known.get(id);
    const continued = lastKnown !== undefined && pullRequest?.number === lastKnown ? steps.pop() : undefined;
    steps.push(
      mergedChangeOf(continued ? continued.before : parents[0], id, pullRequest ?? pullRequestInMessage(message)),
    );
    lastKnown = pullRequest?.number;
  }
  return steps;
}

export function snapshotOf(workspace: Workspace, state: State): Promise<Snapshot> {
  return typeof state === 'object' ? Promise.resolve(state) : workspace.at(state);
}

/** Those of the steps that changed any of the files. */
export async function stepsTouching(
  workspace: Workspace,
  steps: readonly MergedChange[],
  paths: readonly string[],
): Promise<MergedChange[]> {
  const blobsAt = async (state: State): Promise<string> => {
    if (typeof state !== 'string') return paths.map((path) => state?.files.get(path)).join();
    return (await Promise.all(paths.map((path) => workspace.repository.fileAt(state, path)))).join();
  };
  const touched = await Promise.all(
    steps.map(async ({ before, after }) => new Set(await Promise.all([blobsAt(before), blobsAt(after)])).size > 1),
  );
  return steps.filter((_, index) => touched[index]);
}

/** Those of the edits, found over a longer stretch of history, that this step had a hand in. */
export async function editsMadeBy(
  workspace: Workspace,
  step: MergedChange,
  edits: readonly Edit[],
  counts: (made: Edit) => boolean = () => true,
): Promise<Edit[]> {
  const [before, after] = await Promise.all([snapshotOf(workspace, step.before), snapshotOf(workspace, step.after)]);
  const stems = new Set(edits.flatMap(({ paths }) => paths.map(stemOf)));
  const related = fileChanges(before, after).filter((change) =>
    [change.path, change.before].some((path) => path && stems.has(stemOf(path))),
  );
  const own = (await classifyFiles(before, after, related)).edits.filter(counts);
  return edits.filter((edit) =>
    own.some(
      (made) => (made.category !== 'configuration' || edit.category === 'configuration') && overlaps(made, edit),
    ),
  );
}

function overlaps(made: Edit, edit: Edit): boolean {
  const byPath = made.key === made.paths[0] || edit.key === edit.paths[0];
  if (byPath) return made.paths.some((path) => edit.paths.includes(path));
  const wholeType = !edit.member && !(edit.type?.before && edit.type.after);
  if (made.key !== edit.key) return wholeType && made.key.startsWith(`${edit.key} `);
  // Overloads share a key; their parameter lists tell them apart.
  const signatures = ({ member }: Edit): string[] =>
    [member?.before?.key, member?.after?.key].filter((key) => key !== undefined);
  return !edit.member || signatures(made).some((key) => signatures(edit).includes(key));
}

/** The edits that count as fixes: those that only steps declared as fixes made. `counts` can excuse a step's own edit. */
export async function declaredFixes(
  workspace: Workspace,
  steps: readonly MergedChange[],
  edits: readonly Edit[],
  counts?: (made: Edit) => boolean,
): Promise<Set<Edit>> {
  const fixes = new Set(
    steps.some(({ declaration }) => declaration.fix) ? edits.filter(({ category }) => category === 'behavior') : [],
  );
  if (fixes.size === 0) return fixes;
  const undeclared = steps.filter(({ declaration }) => !declaration.fix);
  const paths = new Set([...fixes].flatMap((edit) => edit.paths));
  for (const step of await stepsTouching(workspace, undeclared, [...paths])) {
    if (fixes.size === 0) break;
    for (const edit of await editsMadeBy(workspace, step, [...fixes], counts)) fixes.delete(edit);
  }
  return fixes;
}
