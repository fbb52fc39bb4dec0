import type { Repository } from '../git/repository.js';
import { branchesAt, branchName } from '../git/walks.js';
import { isDevelopmentBranch, isMainBranch, isSharedBranch } from './branches.js';
import type { TargetBranch } from './change.js';

/** The branch of a commit that was given as `ref`. Without a ref, it is the tip of the default branch. */
export async function targetBranch(
  repository: Repository,
  commit: string | undefined,
  ref: string | undefined,
): Promise<TargetBranch> {
  if (!commit) return { name: ref, isCurrent: false };
  const named = await branchNamed(repository, ref);
  if (named) return { name: named.name, isCurrent: named.tip === commit && isSharedBranch(named.name) };
  // The action names the branch of a closed pull request without fetching it.
  if (ref && isSharedBranch(ref) && !(await repository.find(ref))) return { name: ref, isCurrent: false };
  const names = (await branchesAt(repository.git, commit)).filter(isSharedBranch);
  const name = ref === 'HEAD' ? names[0] : (names.find(isMainBranch) ?? names.find(isDevelopmentBranch) ?? names[0]);
  return { name, isCurrent: name !== undefined || ref === undefined };
}

/** The name of the branch that a change comes from: the one that `ref` names, or else the one that is checked out. */
export async function sourceBranch(repository: Repository, ref: string | undefined): Promise<string | undefined> {
  if (ref !== undefined && ref !== 'HEAD') return (await branchNamed(repository, ref))?.name;
  const { stdout } = await repository.git.attempt(['symbolic-ref', '--quiet', 'HEAD']);
  return branchName(stdout.toString().trim()) || undefined;
}

async function branchNamed(
  repository: Repository,
  ref: string | undefined,
): Promise<{ name: string; tip: string } | undefined> {
  if (!ref || /[~^@:]|(?:^|\/)HEAD$/.test(ref)) return undefined;
  for (const full of /^refs\/(?:heads|remotes)\//.test(ref) ? [ref] : [`refs/heads/${ref}`, `refs/remotes/${ref}`]) {
    const tip = await repository.find(full);
    if (tip) return { name: branchName(full), tip };
  }
  return undefined;
}
