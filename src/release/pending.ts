import { once } from '../base/collections.js';
import { code } from '../base/wording.js';
import { fileChanges, type FileChange } from '../classify/changes.js';
import { classify, classifyCode, classifyFiles, type ChangeSet } from '../classify/classify.js';
import { verdictOf, type Edit, type Verdict } from '../classify/edit.js';
import { describeEdit } from '../classify/wording.js';
import type { PackageConfig } from '../config/config.js';
import { isExceptionPath } from '../csharp/naming.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import type { Workspace } from '../snapshot/workspace.js';
import { outranks } from '../version/kind.js';
import { declaredFixes, editsMadeBy, snapshotOf, changesTouching, type MergedChange } from './merged-changes.js';

export interface RangeVerdict extends Verdict {
  /** The change whose label raised the kind. */
  readonly raisedBy?: MergedChange;
}

/** A range of one package's history. */
export interface CommitRange {
  readonly workspace: Workspace;
  readonly before: Snapshot;
  readonly after: Snapshot;
  /** The pull requests in it. Asked for only when their declarations can matter. */
  readonly changes: () => Promise<readonly MergedChange[]>;
}

export function commitRangeOf(
  workspace: Workspace,
  pkg: PackageConfig,
  before: Snapshot,
  after: Snapshot,
  changes: CommitRange['changes'],
): CommitRange {
  return {
    workspace,
    before: workspace.within(before, pkg),
    after: workspace.within(after, pkg),
    changes: once(changes),
  };
}

const FIRST_BATCH = 2;

/** Kind of a commit range, reading no more than it takes to be sure. `parsed` lists files that cost nothing to look at. */
export async function pendingVerdict(
  range: CommitRange,
  parsed: ReadonlySet<string> = new Set(),
): Promise<RangeVerdict> {
  const proof = await proveModelChange(range.before, range.after, parsed);
  if (proof) return { kind: 'model', reason: describeEdit(proof), edit: proof };
  const inCode = await classifyCode(range.before, range.after);
  // Endpoints make a change `service` at most, so they need not be read when the code does that already.
  const verdict = await rangeVerdict(range, { ...inCode, edits: withoutPossibleRenames(inCode.edits) });
  if (verdict.edit && outranks(verdict.kind, 'fix')) return verdict;
  return rangeVerdict(range, await classify(range.before, range.after));
}

/** A class that loses one public method and gains another may only have renamed an action. */
function withoutPossibleRenames(edits: readonly Edit[]): Edit[] {
  const ofClasses = edits.filter(
    ({ category, member, type }) => category === 'surface' && member && type?.after?.role === 'other',
  );
  const typesThat = (action: 'adds' | 'removes'): Set<Edit['type']> =>
    new Set(ofClasses.filter(({ reason }) => reason.action === action).map(({ type }) => type));
  const [gaining, losing] = [typesThat('adds'), typesThat('removes')];
  return edits.filter(({ category, type }) => category !== 'surface' || !gaining.has(type) || !losing.has(type));
}

/** Kind of a commit range, given its edits and each pull request's title and labels. */
export async function rangeVerdict(range: CommitRange, { edits, files }: ChangeSet): Promise<RangeVerdict> {
  const otherwise = files.length > 0 ? 'changes no shipped code' : 'changes nothing';
  const undeclared = verdictOf(edits, () => false, otherwise);
  if (undeclared.kind === 'model') return undeclared;
  const changes = await range.changes();
  const candidates = undeclared.edit?.category === 'behavior' ? behaviorEdits(edits) : [];
  const fixes = await declaredFixes(range.workspace, changes, candidates);
  let verdict: RangeVerdict = verdictOf(edits, (edit) => fixes.has(edit), otherwise);
  for (const change of changes) {
    const kind = change.declaration.atLeast;
    if (outranks(kind, verdict.kind) && (await touchesPackage(range, change))) {
      verdict = { kind, reason: `is labelled ${code(`versioning: ${kind}`)}`, raisedBy: change };
    }
  }
  return verdict;
}

/** The edits whose kind a declared fix lowers. */
export function behaviorEdits(edits: readonly Edit[]): Edit[] {
  return edits.filter(({ category }) => category === 'behavior');
}

export async function touchesPackage(range: CommitRange, change: MergedChange): Promise<boolean> {
  const { workspace } = range;
  if (workspace.config.packages.length === 1) return true;
  const [before, after] = await Promise.all([
    snapshotOf(workspace, change.before),
    snapshotOf(workspace, change.after),
  ]);
  const isOwn = (path: string | undefined): boolean =>
    path !== undefined && (range.before.files.has(path) || range.after.files.has(path));
  return fileChanges(before, after).some((file) => isOwn(file.path) || isOwn(file.before));
}

/** One model change decides the kind, so model files are tried first, a few at a time. */
async function proveModelChange(
  before: Snapshot,
  after: Snapshot,
  parsed: ReadonlySet<string>,
): Promise<Edit | undefined> {
  const changes = fileChanges(before, after).filter(({ role, identical }) => role.name !== 'unshipped' && !identical);
  const cost = (change: FileChange): number =>
    (parsed.has(change.path) ? 0 : 2) + (change.before && change.after ? 0 : 1);
  const candidates = changes
    .filter(({ role, path }) => role.name === 'model' && !isExceptionPath(path))
    .sort((left, right) => cost(left) - cost(right));
  for (let from = 0, size = FIRST_BATCH; from < candidates.length; from += size, size *= 4) {
    const { edits } = await classifyFiles(before, after, candidates.slice(from, from + size), { alone: true });
    const proof = edits.find(({ category }) => category === 'shape');
    if (proof) return proof;
  }
  return undefined;
}

/** The oldest of the changes that brought about a verdict. */
export async function mergedChangeBehind(
  workspace: Workspace,
  changes: readonly MergedChange[],
  verdict: RangeVerdict,
): Promise<MergedChange | undefined> {
  const { edit, raisedBy, kind } = verdict;
  if (!edit) return raisedBy;
  const suspects =
    edit.category === 'behavior' && kind === 'service'
      ? [
          ...changes.filter(({ declaration }) => !declaration.fix),
          ...changes.filter(({ declaration }) => declaration.refactoring),
        ]
      : changes;
  const touching = await changesTouching(workspace, suspects, edit.paths);
  if (touching.length === 1 || (edit.type && !edit.type.before)) return touching[0];
  for (const change of touching) if ((await editsMadeBy(workspace, change, [edit])).length > 0) return change;
  return undefined;
}
