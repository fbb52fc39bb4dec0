import { isCSharp } from '../base/paths.js';
import { code } from '../base/wording.js';
import { fileChanges, type FileChange } from '../classify/changes.js';
import { classify, classifyFiles, type ChangeSet } from '../classify/classify.js';
import { verdictOf, type Edit, type Verdict } from '../classify/edit.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { declarationPattern, isPartial } from '../symbols/types.js';
import type { Workspace } from '../snapshot/workspace.js';
import { outranks } from '../version/kind.js';
import { declaredFixes, editsMadeBy, snapshotOf, stepsTouching, type MergedChange } from './merged-changes.js';

export interface RangeVerdict extends Verdict {
  /** The step whose label raised the kind. */
  readonly raisedBy?: MergedChange;
}

/** A stretch of one package's history. */
export interface CommitRange {
  readonly workspace: Workspace;
  readonly before: Snapshot;
  readonly after: Snapshot;
  /** Asked for only when declarations can matter. */
  readonly steps: () => Promise<readonly MergedChange[]>;
  /** In a repository of several packages, whether a file is this package's. */
  readonly owns?: (path: string) => boolean;
}

const FIRST_BATCH = 2;

/** The kind of a whole stretch, reading no more than it takes to be sure. `parsed` lists files that cost nothing to look at. */
export async function pendingVerdict(
  range: CommitRange,
  parsed: ReadonlySet<string> = new Set(),
): Promise<RangeVerdict> {
  const proof = await proveModelChange(range.before, range.after, parsed);
  if (proof) return { kind: 'model', reason: proof.reason, edit: proof };
  return judge(range, await classify(range.before, range.after));
}

/** The kind of a stretch whose edits are known, under the declarations of its steps. */
export async function judge(range: CommitRange, { edits, files }: ChangeSet): Promise<RangeVerdict> {
  const otherwise = files.length > 0 ? 'changes no shipped code' : 'changes nothing';
  const undeclared = verdictOf(edits, () => false, otherwise);
  if (undeclared.kind === 'model') return undeclared;
  const steps = await range.steps();
  const fixes =
    undeclared.edit?.category === 'behavior' ? await declaredFixes(range.workspace, steps, edits) : new Set();
  let verdict: RangeVerdict = verdictOf(edits, (edit) => fixes.has(edit), otherwise);
  for (const step of steps) {
    const kind = step.declaration.atLeast;
    if (outranks(kind, verdict.kind) && (await concerns(range, step))) {
      verdict = { kind, reason: `is labelled ${code(`versioning: ${kind}`)}`, raisedBy: step };
    }
  }
  return verdict;
}

/** Whether a step changed any file of the package. */
export async function concerns({ workspace, owns }: CommitRange, step: MergedChange): Promise<boolean> {
  if (!owns) return true;
  const [before, after] = await Promise.all([snapshotOf(workspace, step.before), snapshotOf(workspace, step.after)]);
  return fileChanges(before, after).some(
    (change) => owns(change.path) || (change.before !== undefined && owns(change.before)),
  );
}

/** One certain model change settles the kind, so model files are tried first, a few at a time. */
async function proveModelChange(
  before: Snapshot,
  after: Snapshot,
  parsed: ReadonlySet<string>,
): Promise<Edit | undefined> {
  const changes = fileChanges(before, after).filter(({ role, identical }) => role.name !== 'unshipped' && !identical);
  const cost = (change: FileChange): number =>
    (parsed.has(change.path) ? 0 : 2) + (change.before && change.after ? 0 : 1);
  const candidates = changes
    .filter(({ role, path }) => role.name === 'model' && !/(?:^|\/)exceptions\/|Exception\.cs$/i.test(path))
    .sort((left, right) => cost(left) - cost(right));
  for (let from = 0, size = FIRST_BATCH; from < candidates.length; from += size, size *= 4) {
    const { edits } = await classifyFiles(before, after, candidates.slice(from, from + size));
    for (const edit of edits)
      if (edit.category === 'shape' && (await standsAlone(edit, changes, before, after))) return edit;
  }
  return undefined;
}

/** False when the files left unread could explain the edit away, as a move of the type or of a member. */
async function standsAlone(
  { type }: Edit,
  changes: readonly FileChange[],
  before: Snapshot,
  after: Snapshot,
): Promise<boolean> {
  const subject = type?.after ?? type?.before;
  if (!type || !subject) return true;
  if (isPartial(subject) || (type.before && isPartial(type.before))) return false;
  if (type.before && type.after) return true;
  const [side, snapshot] = type.after ? (['before', before] as const) : (['after', after] as const);
  const paths = changes
    .flatMap((change) => change[side] ?? [])
    .filter((path) => isCSharp(path) && snapshot.role(path).name !== 'config');
  return (await snapshot.containing(paths, declarationPattern([subject.name]))).length === 0;
}

/** The oldest of the steps that brought about a verdict. */
export async function mergedChangeBehind(
  workspace: Workspace,
  steps: readonly MergedChange[],
  verdict: RangeVerdict,
): Promise<MergedChange | undefined> {
  const { edit, raisedBy, kind } = verdict;
  if (!edit) return raisedBy;
  const suspects =
    edit.category === 'behavior' && kind === 'service' ? steps.filter(({ declaration }) => !declaration.fix) : steps;
  const touching = await stepsTouching(workspace, suspects, edit.paths);
  if (touching.length === 1 || (edit.type && !edit.type.before)) return touching[0];
  for (const step of touching) if ((await editsMadeBy(workspace, step, [edit])).length > 0) return step;
  return undefined;
}
