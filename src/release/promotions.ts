import { cachedPerOwner } from '../base/cache.js';
import type { Repository } from '../git/repository.js';
import type { LineCommit } from '../git/graph.js';
import { commitsByTree } from '../git/walks.js';
import { DEVELOPMENT_BRANCHES, PROMOTED_BRANCHES } from './branches.js';
import { pullRequestInMessage } from './declaration.js';
import type { MergedChange, State } from './merged-changes.js';

const taggedCommits = cachedPerOwner(
  async (repository: Repository) => new Set((await repository.tags()).map(({ commit }) => commit)),
);

/**
 * Whether a branch's commits show that it is more than one pull request's work: it has merged pull requests or a tag,
 * or brings nothing new at all.
 */
export async function gathersPullRequests(repository: Repository, branch: readonly LineCommit[]): Promise<boolean> {
  const tagged = await taggedCommits(repository);
  if (branch.length === 0 || branch.some(({ id }) => tagged.has(id))) return true;
  const commits = await Promise.all(branch.map(({ id }) => repository.commit(id)));
  const pullRequests = commits.filter(
    ({ message }) => pullRequestInMessage(message).number !== undefined && !message.includes('(cherry picked from '),
  );
  const areAllSquashed = commits.length > 1 && pullRequests.length === commits.length;
  return areAllSquashed || pullRequests.some(({ parents }) => parents.length > 1);
}

/** By tree, the commits that `tip` may have as a squash. A team without a development branch has none. */
export async function promotableCommits(repository: Repository, tip: string): Promise<ReadonlyMap<string, string>> {
  const refs = DEVELOPMENT_BRANCHES.flatMap((name) => [`refs/heads/${name}`, `refs/remotes/origin/${name}`]);
  const tips = await Promise.all(refs.map((ref) => repository.find(ref)));
  return tips.some(Boolean) ? commitsByTree(repository.git, PROMOTED_BRANCHES, tip) : new Map();
}

/**
 * A promotion as the changes inside it, followed by what its merge added. They keep their declarations, and a
 * promotion that is declared a fix speaks for them all. A branch of plain commits stays one change.
 */
export function promoted(promotion: MergedChange, tip: State, inside: readonly MergedChange[]): MergedChange[] {
  const arePlain = inside.every(({ text, declaration }) => text.number === undefined && !declaration.fix);
  if (arePlain && inside.length > 0) return [promotion];
  const { fix } = promotion.declaration;
  return [
    ...inside.map((change) => (fix ? { ...change, declaration: { ...change.declaration, fix } } : change)),
    { ...promotion, mergedFrom: tip },
  ];
}
