import { groupBy, unique } from '../base/collections.js';
import { fileNameOf, isInside, joinPath } from '../base/paths.js';
import { code } from '../base/wording.js';
import type { PackageConfig } from '../config/config.js';
import type { Place } from '../msbuild/evaluate.js';
import { FileIndex, type LoadedEvaluation } from '../msbuild/loader.js';
import { foldersUpFrom } from '../msbuild/paths.js';
import { isMsBuildFile, isProjectFile } from '../msbuild/project.js';
import { reasonsForNoVersion, versionOf, type EvaluatedVersion, type VersionProblem } from '../msbuild/version.js';
import { loaderOf } from '../snapshot/projects.js';
import type { Project } from '../snapshot/shipping.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import type { Workspace } from '../snapshot/workspace.js';
import { parseVersion, versionNumber, type Version } from '../version/version.js';
import { versionInText } from './version-in-text.js';

/** The version that a package declares in a file. */
export interface DeclaredVersion extends EvaluatedVersion {
  /** Undefined for a pre-release, junk, or text that depends on the build. */
  readonly version: Version | undefined;
  readonly preRelease: boolean;
  /** The version, or the one that a pre-release leads up to. */
  readonly number: Version | undefined;
  /** The file that was evaluated, and all that it drew on. */
  readonly entry: string;
  readonly sources: readonly string[];
}

export function dependsOnBuild(declaredVersion: DeclaredVersion): boolean {
  return declaredVersion.text.includes('$(');
}

/** How many numbers the file holds. Nerdbank.GitVersioning adds the git height to two or three, and none to four. */
export function numbersKeptIn({ path, text }: Pick<DeclaredVersion, 'path' | 'text'>): number {
  const written = /^v?\d+(?:\.\d+)+/i.exec(text)?.[0].split('.').length ?? 4;
  return fileNameOf(path) === 'version.json' ? Math.min(written, 4) : 4;
}

/** Whether it declares that version, given the numbers that its file leaves to the build. */
export function declares(
  declaredVersion: Pick<DeclaredVersion, 'path' | 'text' | 'number'>,
  version: Version,
): boolean {
  const { number } = declaredVersion;
  return number?.slice(0, numbersKeptIn(declaredVersion)).every((part, index) => part === version[index]) ?? false;
}

/** The version of each of the package's projects that has one. Projects that inherit it have the same `path`. */
export function projectVersions(snapshot: Snapshot, pkg: PackageConfig): DeclaredVersion[] {
  return projectsOf(snapshot, pkg).flatMap(({ evaluation }) => inEvaluation(evaluation) ?? []);
}

/** Equal for declarations of the same value, such as `1.3` and `1.3.0.0`. */
export function declaredValue(declaredVersion: DeclaredVersion): string {
  return declaredVersion.version ? versionNumber(declaredVersion.version) : declaredVersion.text;
}

/** The package's declared versions, one for each distinct value. */
export async function findDeclaredVersions(snapshot: Snapshot, pkg: PackageConfig): Promise<DeclaredVersion[]> {
  const { whole, solution, config } = snapshot;
  if (config.versionSource === 'tags') return [];
  const readFile = async (path: string | undefined): Promise<DeclaredVersion[]> => {
    if (!path || !whole.files.has(path)) return [];
    const found = await readDeclaredVersion(
      path,
      () => whole.text(path),
      () => solution.evaluate(path),
    );
    return found ? [found] : [];
  };
  const inProjects = projectVersions(snapshot, pkg);
  if (pkg.versionFile) {
    const alone = await readFile(pkg.versionFile);
    return alone.length > 0 ? alone : distinct(inProjects.filter(({ path }) => path === pkg.versionFile));
  }

  // A version that several packages inherit cannot follow the changes of each.
  const own = inProjects.filter(({ path }) => config.packages.length === 1 || isInside(path, pkg.path));
  const [shared] = await readFile(solution.find(joinPath(pkg.path, 'Directory.Build.props')));
  if (shared && (own.length === 0 || own.some(({ text }) => text === shared.text))) return [shared];
  const found = await Promise.all(
    distinct(own).map(async (each) => {
      // The history of a shared file alone is shorter, and outlives any one project.
      const [alone] = isProjectFile(each.path) ? [] : await readFile(each.path);
      return alone?.text === each.text ? alone : each;
    }),
  );
  if (found.length > 0) return found;
  for (const path of fallbackFiles(snapshot, pkg)) {
    const inFile = await readFile(path);
    if (inFile.length > 0) return inFile;
  }
  return [];
}

/** What keeps the package's version from being read, given the versions that were found. */
export function unreadVersions(
  snapshot: Snapshot,
  pkg: PackageConfig,
  found: readonly DeclaredVersion[],
): VersionProblem[] {
  const projects = projectsOf(snapshot, pkg);
  const malformed = projects.flatMap(({ errors }) =>
    errors.map((place) => ({
      ...place,
      reason: 'At the base this project file is not well-formed XML, so no version was read from it.',
    })),
  );
  const open = found.filter(dependsOnBuild).map(({ path, span, text }) => ({
    path,
    line: span.line,
    reason: `The declared version ${code(text)} cannot be evaluated without building.`,
  }));
  const hidden = found.length > 0 || snapshot.config.versionSource === 'tags' ? [] : hiddenVersions(snapshot, pkg);
  return [...groupBy([...open, ...hidden, ...malformed], ({ path, line }) => `${path}:${line}`).values()].map(
    ([first]) => first,
  );
}

/** The version that one file gives at a commit. It looks up only the files that it needs, and lists no tree. */
export async function declaredVersionAt(
  { repository, contents }: Workspace,
  commit: string,
  entry: string,
  /** Files that it probably draws on, as the repository spells them. */
  likely: readonly string[] = [],
): Promise<DeclaredVersion | undefined> {
  const ids = new Map<string, string>();
  const asked = new Set<string>();
  const lookUp = async (paths: readonly string[]): Promise<void> => {
    for (const path of paths) asked.add(path);
    const found = await Promise.all(paths.map((path) => repository.fileAt(commit, path)));
    for (const [at, id] of found.entries()) if (id) ids.set(paths[at] ?? '', id);
  };
  const evaluate = async (): Promise<LoadedEvaluation> => {
    const evaluation = await loaderOf(contents).evaluate(entry, new FileIndex(new Map(ids)));
    const [unasked, known] = [[...evaluation.lookedFor.keys()].filter((path) => !asked.has(path)), ids.size];
    await lookUp(unasked);
    return ids.size > known ? evaluate() : evaluation;
  };
  await lookUp([entry, ...likely]);
  const id = ids.get(entry);
  return id ? readDeclaredVersion(entry, () => contents.text(id, entry), evaluate) : undefined;
}

function hiddenVersions(snapshot: Snapshot, pkg: PackageConfig): VersionProblem[] {
  const appliesElsewhere = ({ element }: Place): boolean =>
    snapshot.projects.some(({ evaluation }) => evaluation.applied.has(element));
  const inProjects = projectsOf(snapshot, pkg).flatMap(({ evaluation }) =>
    versionOf(evaluation) ? [] : reasonsForNoVersion(evaluation, appliesElsewhere),
  );
  const path = fallbackFiles(snapshot, pkg).find((each) => each?.endsWith('.json') && snapshot.whole.files.has(each));
  return path ? [...inProjects, { path, line: 1, reason: 'It has no `version` that can be read.' }] : inProjects;
}

/** The shipped projects whose versions are the package's. */
export function projectsOf({ solution, files, config }: Snapshot, pkg: PackageConfig): Project[] {
  // Those that the package only references have versions of their own.
  const deeper = config.packages.filter(({ path }) => path.length > pkg.path.length);
  const listed = solution.shipped.filter(
    ({ path }) => files.has(path) && !deeper.some((other) => isInside(path, other.path)),
  );
  const inside = listed.filter(({ path }) => isInside(path, pkg.path));
  return inside.length > 0 ? inside : listed;
}

/** Where Arcade and Nerdbank.GitVersioning keep the version. */
function fallbackFiles(snapshot: Snapshot, pkg: PackageConfig): (string | undefined)[] {
  const above = projectsOf(snapshot, pkg).flatMap(({ folder }) => foldersUpFrom(folder));
  const folders = unique([pkg.path, ...above]).filter(
    (folder) => snapshot.config.packages.length === 1 || isInside(folder, pkg.path),
  );
  return [
    snapshot.solution.find(joinPath(pkg.path, 'eng/Versions.props')),
    ...folders.sort((left, right) => left.length - right.length).map((folder) => joinPath(folder, 'version.json')),
  ];
}

function distinct(declaredVersions: readonly DeclaredVersion[]): DeclaredVersion[] {
  return [...groupBy(declaredVersions, declaredValue).values()].map(([first]) => first);
}

async function readDeclaredVersion(
  path: string,
  text: () => Promise<string>,
  evaluate: () => Promise<LoadedEvaluation>,
): Promise<DeclaredVersion | undefined> {
  const plain = isMsBuildFile(path) ? undefined : await text();
  if (plain === undefined || plain.includes('<PropertyGroup')) return inEvaluation(await evaluate());
  const found = versionInText(path, plain);
  return found && declared(found, path, [path]);
}

function inEvaluation(evaluation: LoadedEvaluation): DeclaredVersion | undefined {
  const found = versionOf(evaluation);
  // Package updates touch this file often, and each commit to a source is a step in the search for the release.
  const matters = (path: string): boolean =>
    path === found?.path || !/^Directory\.Packages\.props$/i.test(fileNameOf(path));
  return found && declared(found, evaluation.path, [...evaluation.files.keys(), ...evaluation.texts].filter(matters));
}

function declared(found: EvaluatedVersion, entry: string, sources: readonly string[]): DeclaredVersion {
  const [, digits = '', suffix] = /^([^-+]*)(-)?/.exec(found.text) ?? [];
  const number = parseVersion(digits);
  const preRelease = number !== undefined && suffix !== undefined;
  return { ...found, version: preRelease ? undefined : number, preRelease, number, entry, sources };
}
