import type { Repository } from './repository.js';

/** Commits with their parents. Each commit comes after those of its parents that are listed. */
export type CommitGraph = ReadonlyMap<string, readonly string[]>;

/** Reading this many commits one by one is still quicker than starting git. */
const MOST_FOLLOWED = 12;

/** The commits that the tips have and `excluded` lacks. */
export async function commitGraph(
  repository: Repository,
  tips: readonly string[],
  excluded: string | undefined,
): Promise<CommitGraph> {
  const short = tips.length === 1 ? await shortLine(repository, tips[0], excluded) : undefined;
  if (short) return short;
  const input = [...tips, ...(excluded ? [`^${excluded}`] : []), ''].join('\n');
  const listing = await repository.git.run(['rev-list', '--parents', '--topo-order', '--reverse', '--stdin'], {
    input,
  });
  const graph = new Map<string, string[]>();
  for (const line of listing.split('\n')) {
    const [id, ...parents] = line.split(' ');
    if (id) graph.set(id, parents);
  }
  return graph;
}

async function shortLine(
  repository: Repository,
  tip: string | undefined,
  excluded: string | undefined,
): Promise<CommitGraph | undefined> {
  const line: [string, readonly string[]][] = [];
  for (let id = tip; id !== excluded;) {
    if (id === undefined || line.length === MOST_FOLLOWED) return undefined;
    const { parents } = await repository.commit(id);
    if (parents.length > 1) return undefined;
    line.unshift([id, parents]);
    id = parents[0];
  }
  return new Map(line);
}

/** The tips and their ancestors, as far as the graph lists them. */
export function ancestorsIn(graph: CommitGraph, tips: Iterable<string>): Set<string> {
  const found = new Set([...tips].filter((tip) => graph.has(tip)));
  for (const id of found) for (const parent of graph.get(id) ?? []) if (graph.has(parent)) found.add(parent);
  return found;
}

/** A commit of a first-parent line. For a merge, `branch` is the first-parent line of what it brought. */
export interface LineCommit {
  readonly id: string;
  readonly parents: readonly string[];
  readonly branch: readonly LineCommit[];
}

/** The tip's first-parent line within the graph, oldest first. Each commit appears once, where it first arrived. */
export function firstParentLine(graph: CommitGraph, tip: string, seen = new Set<string>()): LineCommit[] {
  const ids: string[] = [];
  for (let id: string | undefined = tip; id && graph.has(id) && !seen.has(id); id = graph.get(id)?.[0]) {
    ids.push(id);
    seen.add(id);
  }
  return ids.reverse().map((id) => {
    const parents = graph.get(id) ?? [];
    return { id, parents, branch: parents.slice(1).flatMap((parent) => firstParentLine(graph, parent, seen)) };
  });
}
