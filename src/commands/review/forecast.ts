import { unique } from '../../base/collections.js';
import { folderOf, stemOf } from '../../base/paths.js';
import { differingPaths } from '../../classify/changes.js';
import { isComparable } from '../../classify/file-edits.js';
import type { Forecast } from '../../git/blobs.js';
import type { Repository } from '../../git/repository.js';
import type { FileMap } from '../../git/trees.js';
import { blobHistory } from '../../git/walks.js';
import { isMsBuildFile } from '../../msbuild/project.js';
import { isUsingsFile, type Snapshot } from '../../snapshot/snapshot.js';

// A clone without blobs pays a network round trip for every batch that it reads. These forecasts keep a review to
// three: the project files; what changed since the release; and, only if a rule asks for more, the rest of the source.

const VERSION_FILE = /(?:^|\/)version(?:\.(?:txt|json|xml))?$/i;
const HISTORY_GLOBS = ['*proj', '*.props', '*.targets', '*version', '*version.txt', '*version.json', '*version.xml'];

function idsOf(files: FileMap, keep: (path: string) => boolean): string[] {
  return [...files].filter(([path]) => keep(path)).map(([, id]) => id);
}

/** The configuration, the project files, and the past of those that may declare the version. */
export function projectForecast(
  repository: Repository,
  scope: {
    readonly states: readonly FileMap[];
    readonly tips: readonly string[];
    readonly configPaths: readonly string[];
  },
): Forecast {
  const wanted = (path: string): boolean =>
    isMsBuildFile(path) || VERSION_FILE.test(path) || scope.configPaths.includes(path);
  return async () => {
    const past = await Promise.all(
      scope.tips.map((tip, index) => blobHistory(repository.git, scope.tips[index - 1], tip, HISTORY_GLOBS)),
    );
    return [
      ...scope.states.flatMap((files) => idsOf(files, wanted)),
      ...past.flat().flatMap(([path, id]) => (wanted(path) ? [id] : [])),
    ];
  };
}

/** The sources that changed, and their neighbours; asked again, all of them. */
export class SourceForecast {
  private readonly states: FileMap[];
  private readonly stretches: (readonly [from: string, to: string])[] = [];
  private fetches = 0;

  constructor(
    private readonly repository: Repository,
    private readonly base: Snapshot,
    private readonly head: Snapshot,
  ) {
    this.states = [base.files, head.files];
  }

  /** Says that a commit will be compared with a later one, and the steps between them may be classified. */
  async expect(from: string | undefined, to: string | undefined): Promise<void> {
    if (!from || !to) return;
    this.states.push(await this.repository.files(from));
    this.stretches.push([from, to]);
  }

  async ids(): Promise<string[]> {
    const { repository, base, head, states } = this;
    const everything = this.fetches++ > 0;
    const isSource = (path: string): boolean => base.isSource(path) || head.isSource(path);
    const changed = new Set(
      states.flatMap((files) => [...differingPaths(files, base.files), ...differingPaths(base.files, files)]),
    );
    const sources = [...changed].filter(isSource);
    const [folders, stems] = [new Set(sources.map(folderOf)), new Set(sources.map(stemOf))];
    const isEdited = (path: string): boolean => unique(states.flatMap((files) => files.get(path) ?? [])).length > 1;
    const wanted = (path: string): boolean => {
      if (isMsBuildFile(path)) return true;
      if (isSource(path))
        return everything || folders.has(folderOf(path)) || stems.has(stemOf(path)) || isUsingsFile(path);
      return changed.has(path) && isEdited(path) && isComparable({ path, role: head.role(path) });
    };
    const past = (await Promise.all(this.stretches.map(([from, to]) => blobHistory(repository.git, from, to)))).flat();
    return [
      ...states.flatMap((files) => idsOf(files, wanted)),
      ...past.flatMap(([path, id]) => (isSource(path) || wanted(path) ? [id] : [])),
    ];
  }
}
