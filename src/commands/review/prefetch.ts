import { differingPaths, type FileMap } from '../../git/file-map.js';
import { isComparable } from '../../classify/file-edits.js';
import type { Repository } from '../../git/repository.js';
import { changedBlobs, firstParentPairs, type CommitPair } from '../../git/walks.js';
import { isMsBuildFile } from '../../msbuild/project.js';
import { isProductDockerfile } from '../../snapshot/dockerfiles.js';
import type { Range } from '../../release/timeline.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { isNamedLikeConfig } from './configuration.js';

// The action's clone has no file contents, and every fetch is a network round trip. So a review fetches twice: the
// project files, and then the shipped source. Anything else is fetched when it is read. A full clone skips all this.

const VERSION_FILE = /(?:^|\/)version(?:\.(?:txt|json|xml))?$/i;
const HISTORY_GLOBS = [
  ...['*proj', '*.props', '*.targets', '*Dockerfile*', '*Containerfile*'],
  ...['*version', '*version.txt', '*version.json', '*version.xml'],
];

/** Few reviews read further back, and in a long history the rest takes longer to list and fetch than the review. */
const RECENT_COMMITS = 200;

/** A path with a blob that it has had. */
type Entry = readonly [path: string, id: string];

function idsOf(entries: Iterable<Entry>, keep: (path: string) => boolean): string[] {
  const ids: string[] = [];
  for (const [path, id] of entries) if (keep(path)) ids.push(id);
  return ids;
}

/** The files of the first state, and those in which the others differ from it. */
function entriesOf([first, ...others]: readonly [FileMap, ...FileMap[]]): Entry[] {
  const differing = (files: FileMap): Entry[] =>
    differingPaths(files, first).map((path) => [path, files.get(path) ?? '']);
  return [...first, ...others.flatMap(differing)];
}

/** The blobs that the recent commits of the ranges changed. Where there are older commits, `all` has theirs too. */
async function historyOf(
  { git }: Repository,
  ranges: readonly Range[],
  globs?: readonly string[],
): Promise<{ recent: Entry[]; all?: () => Promise<Entry[]> }> {
  const linesOf = (most?: number): Promise<CommitPair[][]> =>
    Promise.all(ranges.map(([from, to]) => firstParentPairs(git, from, to, most)));
  const lines = await linesOf(RECENT_COMMITS);
  const recent = await changedBlobs(git, lines.flat(), globs);
  if (lines.every(({ length }) => length < RECENT_COMMITS)) return { recent };
  return { recent, all: async () => changedBlobs(git, (await linesOf()).flat(), globs) };
}

/** The configuration and the project files of these states, and the earlier versions of the latter up to each tip. */
export function prefetchProjects(
  repository: Repository,
  wanted: {
    readonly states: readonly [FileMap, ...FileMap[]];
    readonly tips: readonly string[];
    readonly configPaths: readonly string[];
  },
): Promise<void> {
  const { states, tips, configPaths } = wanted;
  const keep = (path: string): boolean =>
    isMsBuildFile(path) ||
    VERSION_FILE.test(path) ||
    isProductDockerfile(path) ||
    isNamedLikeConfig(path) ||
    configPaths.includes(path);
  return repository.blobs.prefetch(async () => {
    const ranges = tips.map((tip, index): Range => [tips[index - 1], tip]);
    const { recent, all } = await historyOf(repository, ranges, HISTORY_GLOBS);
    if (all) repository.blobs.fetchTogether({ covers: keep, ids: async () => idsOf(await all(), keep) });
    return idsOf([...entriesOf(states), ...recent], keep);
  });
}

/**
 * The shipped source of the snapshots and of every commit in the ranges, with the other shipped text files that
 * changed there. Nothing is fetched when no shipped file differs between them.
 */
export function prefetchSources(
  repository: Repository,
  snapshots: readonly [Snapshot, ...Snapshot[]],
  ranges: readonly Range[],
): Promise<void> {
  return repository.blobs.prefetch(async () => {
    const known = ranges.flatMap(([from, to]) => (from ? [[from, to] as const] : []));
    const [{ recent, all }, starts] = await Promise.all([
      historyOf(repository, known),
      Promise.all(known.map(([from]) => repository.files(from))),
    ]);
    const [{ files: first }, ...rest] = snapshots;
    const others = [...rest.map(({ files }) => files), ...starts];
    const isText = (path: string): boolean => snapshots.some((side) => isComparable({ path, role: side.role(path) }));
    const isEditedText = (path: string): boolean =>
      [first, ...others].every((files) => files.has(path)) && isText(path);
    const isCode = (path: string): boolean => isMsBuildFile(path) || snapshots.some((side) => side.isSource(path));
    const covers = (path: string): boolean => isCode(path) || isEditedText(path);
    if (all) repository.blobs.fetchTogether({ covers, ids: async () => idsOf(await all(), covers) });

    const changed = new Set([
      ...others.flatMap((files) => [...differingPaths(files, first), ...differingPaths(first, files)]),
      ...recent.map(([path]) => path),
    ]);
    if (![...changed].some(isText)) return [];
    const keep = (path: string): boolean => (changed.has(path) ? covers(path) : isCode(path));
    return idsOf([...entriesOf([first, ...others]), ...recent], keep);
  });
}
