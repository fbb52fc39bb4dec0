import { isComparable } from '../classify/file-edits.js';
import { differingPaths, withChanges, type FileMap } from '../git/file-map.js';
import { ancestorsIn } from '../git/graph.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import type { Workspace } from '../snapshot/workspace.js';
import type { Baseline, LastRelease } from './baseline.js';
import type { ReviewedChange } from './change.js';

/** One snapshot as if merged into another. */
export async function mergeSnapshots(
  workspace: Workspace,
  { ancestor, base, head }: Readonly<Record<'ancestor' | 'base' | 'head', Snapshot>>,
): Promise<Snapshot> {
  if (ancestor === base) return head;
  const { mergeFiles } = await import('../git/merge.js');
  const sides = { ancestor: ancestor.files, base: base.files, head: head.files };
  return workspace.of(
    await mergeFiles(workspace.repository, sides, (path) => isComparable({ path, role: head.role(path) })),
  );
}

/** The code of a release. What only its own branch changed is left out, since this branch has not undone that. */
export async function releasedCode(
  { workspace, base, merged }: ReviewedChange,
  { commit, elsewhere }: LastRelease,
): Promise<Snapshot> {
  if (!commit || !elsewhere || elsewhere.isCopied) return workspace.at(commit);
  const { repository } = workspace;
  const [released, parted] = await Promise.all([repository.files(commit), repository.files(elsewhere.mergeBase)]);
  const isUntouched = (path: string): boolean =>
    [base, merged].every(({ files }) => files.get(path) === parted.get(path));
  return workspace.of(withFilesOf(parted, released, isUntouched));
}

/** A state in which the projects of the protected code still ship, so that no edit hides by making one look like a test. */
export async function withProtectedProjects(
  { workspace, base }: ReviewedChange,
  { commit }: LastRelease,
  snapshot: Snapshot,
): Promise<Snapshot> {
  return workspace.shippingAs(workspace.config.protect === 'base' ? base : await workspace.at(commit), snapshot);
}

/** Those of the change's own commits that a release holds. */
export async function commitsHeldBy(
  { workspace, ownCommits, headCommit }: ReviewedChange,
  { commit, elsewhere }: LastRelease,
): Promise<Set<string>> {
  const tip =
    commit && elsewhere && ownCommits.size > 0 ? await workspace.repository.mergeBase(commit, headCommit) : commit;
  return ancestorsIn(ownCommits, tip ? [tip] : []);
}

/** The base with the released code that the change merges back, so that the change answers only for the rest. */
export async function baseWithReleasedCode(change: ReviewedChange, baseline: Baseline): Promise<Snapshot> {
  const { workspace, baseCommit, headCommit, ownCommits, merged } = change;
  const { repository } = workspace;
  const held = ancestorsIn(ownCommits, [
    ...(await commitsHeldBy(change, baseline.last)),
    ...(await tagsMergedBack(change, baseline)),
  ]);
  if (!baseCommit) return change.base;
  if (held.has(headCommit) && !change.dirty) return merged;

  let { base } = change;
  const parents = new Set([...held].flatMap((id) => ownCommits.get(id) ?? []));
  for (const tip of [...held].filter((id) => !parents.has(id))) {
    const [ancestor, head] = await Promise.all([
      workspace.at(await repository.mergeBase(baseCommit, tip)),
      workspace.at(tip),
    ]);
    base = await mergeSnapshots(workspace, { ancestor, base, head });
  }
  const { commit, elsewhere } = baseline.last;
  if (!commit || !elsewhere?.isCopied) return base;
  const [released, parted] = await Promise.all([repository.files(commit), repository.files(elsewhere.mergeBase)]);
  const isCopy = (path: string): boolean =>
    base.files.get(path) === parted.get(path) && merged.files.get(path) === released.get(path);
  return workspace.of(withFilesOf(released, base.files, isCopy));
}

/** The tagged commits among the change's own. The tag that the change itself got is none of them. */
async function tagsMergedBack(change: ReviewedChange, { tags }: Baseline): Promise<string[]> {
  const { workspace, mode, baseCommit, headCommit, ownCommits } = change;
  const commits = tags.releases.map(({ commit }) => commit).filter((commit) => ownCommits.has(commit));
  if (mode === 'merged') return commits.filter((commit) => commit !== headCommit);
  if (commits.length === 0 || !baseCommit || (await change.target()).isCurrent) return commits;
  const areLater = await Promise.all(commits.map((commit) => workspace.repository.isAncestor(baseCommit, commit)));
  return commits.filter((_, index) => !areLater[index]);
}

/** `files`, with the content that `source` has for the chosen paths. */
function withFilesOf(source: FileMap, files: FileMap, isChosen: (path: string) => boolean): FileMap {
  const paths = [...differingPaths(source, files), ...differingPaths(files, source)].filter(isChosen);
  return paths.length > 0
    ? withChanges(
        files,
        paths.map((path) => [path, source.get(path)]),
      )
    : files;
}
