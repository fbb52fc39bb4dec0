import { cached } from '../base/collections.js';
import { fileNameOf, isInside } from '../base/paths.js';
import { UnreadableFile } from '../git/blobs.js';
import { pathFinder, SUBMODULE, type FileMap } from '../git/file-map.js';
import { patternOf } from '../msbuild/items.js';
import type { Contents } from './contents.js';
import { isProductDockerfile, projectsInImage } from './dockerfiles.js';
import type { Role } from './file-role.js';
import { frontEndsOf, roleInFrontEnd } from './front-ends.js';
import type { Project } from './shipping.js';

interface Input {
  readonly users: readonly Project[];
  /** What it is, for a report. */
  readonly detail: string;
}

const findDockerfiles = pathFinder(isProductDockerfile);
const findSubmodules = pathFinder((_, id) => id.startsWith(SUBMODULE));

export async function findOutsideInputs(
  projects: readonly Project[],
  files: FileMap,
  contents: Contents,
): Promise<OutsideInputs> {
  const shipped = projects.filter(({ unshipped }) => !unshipped);
  const inputs = new Map<string, Input>();
  const add = (path: string, users: readonly Project[], detail: string): void => {
    if (users.length > 0) inputs.set(path, { users, detail });
  };
  for (const path of findSubmodules(files)) {
    const users = shipped.filter((project) =>
      [...pathsNamedBy(project), ...frontEndsOf(project)].some((named) => reachesInto(named, path)),
    );
    add(path, users, 'a submodule that a shipped project uses');
  }
  const readDockerfile = async (path: string): Promise<void> => {
    const built = await contents.text(files.get(path) ?? '', path).then(
      (text) => projectsInImage(text, projects),
      (error: unknown) => {
        if (error instanceof UnreadableFile) return projects;
        throw error;
      },
    );
    const users = built.filter(({ unshipped }) => !unshipped);
    add(path, users, 'which builds the image of a shipped project');
  };
  await Promise.all(findDockerfiles(files).map(readDockerfile));

  const frontEnds = new Map<string, Project[]>();
  for (const project of shipped)
    for (const folder of frontEndsOf(project)) cached(frontEnds, folder, () => []).push(project);
  return new OutsideInputs(inputs, [...frontEnds]);
}

/** The paths and patterns in a project's items and imports, whether or not the repository has them. */
function pathsNamedBy({ folder, evaluation }: Project): string[] {
  const written = evaluation.items
    .filter(({ operation }) => operation === 'include')
    .flatMap(({ include, metadata }) => [include, metadata.hintpath ?? include]);
  return [...written.flatMap((each) => patternOf(folder, each) ?? []), ...evaluation.lookedFor.keys()];
}

function reachesInto(pattern: string, folder: string): boolean {
  const [start = '', ...rest] = pattern.split('**/');
  if (rest.length === 0) return isInside(pattern, folder);
  // With nothing before it, the wildcard stands for a folder that only the build knows, such as `$(SolutionDir)`.
  if (start === '') return pattern.includes(`/${fileNameOf(folder)}/`);
  return isInside(start, folder) || folder.startsWith(start);
}

/** What goes into a shipped project although it need not lie in its folder: submodules, Dockerfiles and front ends. */
export class OutsideInputs {
  constructor(
    private readonly files: ReadonlyMap<string, Input>,
    private readonly frontEnds: readonly (readonly [folder: string, users: readonly Project[]])[],
  ) {}

  /** `byPath` is the role that the file's path and the projects' items give it. */
  roleOf(path: string, byPath: Role): Role {
    if (byPath.configured) return byPath;
    const input = this.files.get(path);
    if (input) return byPath.name === 'unshipped' ? { name: 'config', detail: input.detail } : byPath;
    const [folder] = this.frontEndOf(path) ?? [];
    return folder === undefined ? byPath : roleInFrontEnd(path.slice(folder.length + 1), byPath);
  }

  usersOf(path: string): readonly Project[] {
    return this.files.get(path)?.users ?? this.frontEndOf(path)?.[1] ?? [];
  }

  private frontEndOf(path: string): readonly [string, readonly Project[]] | undefined {
    return this.frontEnds.find(([folder]) => path !== folder && isInside(path, folder));
  }
}
