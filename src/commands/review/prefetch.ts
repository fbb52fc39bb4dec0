import { differingPaths, type FileMap } from '../../git/file-map.js';
import { isComparable } from '../../classify/file-edits.js';
import type { Repository } from '../../git/repository.js';
import { blobHistory } from '../../git/walks.js';
import { isMsBuildFile } from '../../msbuild/project.js';
import { isProductDockerfile } from '../../snapshot/dockerfiles.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { isNamedLikeConfig } from './configuration.js';

// The action's clone has no file contents, and every fetch is a network round trip. So a review fetches twice: the
// project files, and then the shipped source. Anything else is fetched when it is read. A full clone skips all this.

const VERSION_FILE = /(?:^|\/)version(?:\.(?:txt|json|xml))?$/i;
const HISTORY_GLOBS = [
  ...['*proj', '*.props', '*.targets', '*Dockerfile*', '*Containerfile*'],
  ...['*version', '*version.txt', '*version.json', '*version.xml'],
];

function idsOf(files: Iterable<readonly [string, string]>, keep: (path: string) => boolean): string[] {
  return [...files].flatMap(([path, id]) => (keep(path) ? [id] : []));
}

/** The configuration and the project files of these states, and the earlier versions of the latter up to each tip. */
export function prefetchProjects(
  repository: Repository,
  wanted: {
    readonly states: readonly FileMap[];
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
    const earlier = await Promise.all(
      tips.map((tip, index) => blobHistory(repository.git, tips[index - 1], tip, HISTORY_GLOBS)),
    );
    return [...states, ...earlier].flatMap((files) => idsOf(files, keep));
  });
}

/**
 * The shipped source of the snapshots and of every commit in the ranges, with the other shipped text files that
 * changed there. Nothing is fetched when no shipped file differs between them.
 */
export function prefetchSources(
  repository: Repository,
  snapshots: readonly [Snapshot, ...Snapshot[]],
  ranges: readonly (readonly [from: string | undefined, to: string | undefined])[],
): Promise<void> {
  return repository.blobs.prefetch(async () => {
    const known = ranges.flatMap(([from, to]) => (from && to ? [{ from, to }] : []));
    const earlier = await Promise.all(known.map(({ from, to }) => blobHistory(repository.git, from, to)));
    const starts = await Promise.all(known.map(({ from }) => repository.files(from)));
    const states = [...snapshots.map(({ files }) => files), ...starts];
    const [{ files: first }] = snapshots;
    const changed = new Set([
      ...states.flatMap((files) => [...differingPaths(files, first), ...differingPaths(first, files)]),
      ...earlier.flat().map(([path]) => path),
    ]);
    const isChangedText = (path: string): boolean =>
      changed.has(path) && snapshots.some((side) => isComparable({ path, role: side.role(path) }));
    const isSource = (path: string): boolean => snapshots.some((side) => side.isSource(path));
    if (![...changed].some(isChangedText)) return [];
    const isEdited = (path: string): boolean => states.every((files) => files.has(path));
    const keep = (path: string): boolean =>
      isSource(path) || isMsBuildFile(path) || (isChangedText(path) && isEdited(path));
    return [...states, ...earlier].flatMap((files) => idsOf(files, keep));
  });
}
