import { stemOf } from '../base/paths.js';
import { fileChanges } from '../classify/changes.js';
import { classify, classifyFiles } from '../classify/classify.js';
import { declarationOf, type Declaration, type PullRequestText } from './declaration.js';
import type { Edit } from '../classify/edit.js';
import { isChangeOf } from '../classify/reason.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import type { Workspace } from '../snapshot/workspace.js';

/** A commit, a state that no commit has, or nothing (before the first commit). */
export type State = string | Snapshot | undefined;

/** One pull request, or one commit that came without. */
export interface MergedChange {
  readonly before: State;
  readonly after: State;
  /** The tip of a branch whose own changes are listed apart. This change is then only what the merge itself added. */
  readonly mergedFrom?: State;
  readonly text: PullRequestText;
  readonly declaration: Declaration;
}

export function mergedChangeOf(before: State, after: State, text: PullRequestText): MergedChange {
  return { before, after, text, declaration: declarationOf(text) };
}

export function snapshotOf(workspace: Workspace, state: State): Promise<Snapshot> {
  return typeof state === 'object' ? Promise.resolve(state) : workspace.at(state);
}

/** The states that a change must differ from, to have made an edit. */
function statesBefore({ before, mergedFrom }: MergedChange): State[] {
  return mergedFrom ? [before, mergedFrom] : [before];
}

/** Those of the changes that touched any of the files. */
export async function changesTouching(
  { repository }: Workspace,
  changes: readonly MergedChange[],
  paths: readonly string[],
): Promise<MergedChange[]> {
  const blobsAt = async (state: State): Promise<(string | undefined)[]> =>
    typeof state === 'string'
      ? Promise.all(paths.map((path) => repository.fileAt(state, path)))
      : paths.map((path) => state?.files.get(path));
  const touched = await Promise.all(
    changes.map(async (change) => {
      const [after = [], ...earlier] = await Promise.all([change.after, ...statesBefore(change)].map(blobsAt));
      return after.some((id, index) => earlier.every((ids) => ids[index] !== id));
    }),
  );
  return changes.filter((_, index) => touched[index]);
}

/** Those of the edits, found over a longer commit range, that this change took part in. */
export async function editsMadeBy(
  workspace: Workspace,
  change: MergedChange,
  edits: readonly Edit[],
  counts: (made: Edit) => boolean = () => true,
): Promise<readonly Edit[]> {
  const after = await snapshotOf(workspace, change.after);
  const stems = new Set(edits.flatMap(({ paths }) => paths.map(stemOf)));
  let found = edits;
  for (const state of statesBefore(change)) {
    const before = await snapshotOf(workspace, state);
    const related = fileChanges(before, after).filter((file) =>
      [file.path, file.before].some((path) => path && stems.has(stemOf(path))),
    );
    const inCode = (await classifyFiles(before, after, related)).edits.filter(counts);
    const needsEndpoints = found.some((edit) => dependsOnEndpoints(edit, inCode));
    const own = needsEndpoints ? (await classify(before, after)).edits.filter(counts) : inCode;
    found = found.filter((edit) => own.some((made) => overlaps(made, edit) && canCause(made, edit)));
  }
  return found;
}

/** Whether only the endpoints can tell that a change with these edits took part in an edit. */
function dependsOnEndpoints(edit: Edit, inCode: readonly Edit[]): boolean {
  if (edit.subject.kind === 'endpoints' || edit.notRead !== undefined) return true;
  const alike = inCode.filter((made) => overlaps(made, edit));
  return alike.length > 0 && !alike.some((made) => canCause(made, edit));
}

/** Other wiring edits no handler, and an edited handler adds no endpoint. */
function canCause(made: Edit, edit: Edit): boolean {
  if (isChangeOf(edit.reason, 'endpoints')) return made.category === 'surface';
  return made.category !== 'configuration' || edit.category === 'configuration';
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

/**
 * Those of the edits that only declared fixes made. A refactoring that changes a validation is no fix. An edit that
 * `counts` rejects needs no declaration.
 */
export async function declaredFixes(
  workspace: Workspace,
  changes: readonly MergedChange[],
  edits: readonly Edit[],
  counts?: (made: Edit) => boolean,
): Promise<Set<Edit>> {
  const fixes = new Set(changes.some(({ declaration }) => declaration.fix) ? edits : []);
  if (fixes.size === 0) return fixes;
  const undeclared = changes.filter(({ declaration }) => !declaration.fix);
  const paths = new Set(edits.flatMap((edit) => edit.paths));
  for (const change of await changesTouching(workspace, undeclared, [...paths])) {
    if (fixes.size === 0) break;
    for (const edit of await editsMadeBy(workspace, change, [...fixes], counts)) fixes.delete(edit);
  }
  const refactorings = changes.filter(({ declaration }) => declaration.refactoring);
  for (const change of await changesTouching(workspace, refactorings, [...paths])) {
    if (fixes.size === 0) break;
    for (const edit of await validationsChangedBy(workspace, change, [...fixes])) fixes.delete(edit);
  }
  return fixes;
}

/** Those of the edits in which this change alters a validation. */
async function validationsChangedBy(workspace: Workspace, change: MergedChange, edits: Edit[]): Promise<Edit[]> {
  const { validationChanges } = await import('../classify/behavior/validation-changes.js');
  const after = await snapshotOf(workspace, change.after);
  let found = edits;
  for (const state of statesBefore(change)) {
    const own = [...(await validationChanges(await snapshotOf(workspace, state), after)).keys()];
    found = found.filter((edit) => own.some((made) => overlaps(made, edit)));
  }
  return found;
}
