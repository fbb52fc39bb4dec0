import { cachedPerOwner } from '../base/cache.js';
import { fileNameOf } from '../base/paths.js';
import { canReference } from '../msbuild/frameworks.js';
import type { Project } from '../snapshot/shipping.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import type { Affected, Difference } from './breaks.js';

/**
 * `certain` when the project files say that it is a package. `likely` when the repository ships no application, so
 * that all its users are elsewhere. `possible` when an application ships, and may load it without a reference.
 */
export type Publication = 'certain' | 'likely' | 'possible';

const PACKAGE_METADATA = [
  ...['PackageLicenseExpression', 'PackageLicenseFile', 'PackageProjectUrl', 'PackageTags'],
  ...['PackageReleaseNotes', 'PackageIcon', 'PackageReadmeFile', 'NuspecFile'],
];
const VERSIONS = ['Version', 'VersionPrefix', 'PackageVersion'];

const usage = cachedPerOwner((snapshot: Snapshot) => {
  const hasNuspec = ({ path }: Project): boolean => snapshot.files.has(path.replace(/\.\w+$/, '.nuspec'));
  const isPackage = (project: Project): boolean =>
    packsItsApi(project) && (project.isPublished || setsItself(project, PACKAGE_METADATA) || hasNuspec(project));
  const usedBy = (test: (project: Project) => boolean): ReadonlySet<Project> =>
    new Set(snapshot.solution.withReferences(snapshot.solution.shipped.filter(test)));
  return {
    applications: usedBy(({ isApplication }) => isApplication),
    packages: usedBy(isPackage),
  };
});

/** A setting that all projects inherit says little about one of them. */
function setsItself({ evaluation, path, property }: Project, names: readonly string[]): boolean {
  return names.some((name) => property(name) && evaluation.properties.get(name.toLowerCase())?.place?.path === path);
}

/** Whether an application of the repository is this project, or references it. */
export function isUsedByApplication(snapshot: Snapshot, project: Project): boolean {
  return usage(snapshot.whole).applications.has(project);
}

/** Nobody compiles against an application, an analyser or a build task. */
function packsItsApi({ isApplication, property, isTrue }: Project): boolean {
  const isOff = (name: string): boolean => property(name)?.toLowerCase() === 'false';
  return !isApplication && !['IsPackable', 'IncludeBuildOutput'].some(isOff) && !isTrue('IsRoslynComponent');
}

/** Undefined for a project that no code outside the repository compiles against. */
export function publicationOf(snapshot: Snapshot, project: Project): Publication | undefined {
  if (project.unshipped || !packsItsApi(project)) return undefined;
  // What a package references becomes its dependency, and so is published with it.
  if (usage(snapshot.whole).packages.has(project)) return 'certain';
  if (isUsedByApplication(snapshot, project)) return undefined;
  if (setsItself(project, VERSIONS) || PACKAGE_METADATA.some(project.property)) return 'certain';
  if (usage(snapshot.whole).applications.size > 0) return 'possible';
  // Where no application ships, even a shared version can only be a package's.
  return VERSIONS.some(project.property) ? 'certain' : 'likely';
}

export function assemblyNameOf(project: Project): string {
  return project.property('AssemblyName') ?? project.name;
}

function packageIdOf(project: Project): string {
  return project.property('PackageId') ?? assemblyNameOf(project);
}

/** The same project in a later state: at its path, or a new one that has its name or most of its files. */
export function projectAfter(project: Project, before: Snapshot, after: Snapshot): Project | undefined {
  const inPlace = after.projects.find(({ path }) => path === project.path);
  if (inPlace) return inPlace;
  const added = after.projects.filter(({ path }) => !before.whole.files.has(path));
  const named = added.find((each) => packageIdOf(each) === packageIdOf(project));
  if (named || added.length === 0) return named;
  const names = new Set(before.filesOf(project).map(fileNameOf));
  return added.find(
    (each) => after.filesOf(each).filter((path) => names.has(fileNameOf(path))).length > names.size / 2,
  );
}

/** What breaks every user of an assembly, whatever its types. */
export function assemblyDifferences(before: Project, after: Project): Difference[] {
  if (!packsItsApi(after)) return [{ change: { action: 'stops-packing' }, affects: 'updates' }];
  const found: Difference[] = [];
  // A name that only a build can work out may be the same.
  const isKnown = (name: string): boolean =>
    [before, after].every(
      ({ property, evaluation }) => property(name) !== undefined || !evaluation.properties.has(name.toLowerCase()),
    );
  const renames = (
    action: 'renames-package' | 'renames-assembly',
    nameOf: typeof packageIdOf,
    affects: Affected,
  ): void => {
    const [from, to] = [nameOf(before), nameOf(after)];
    if (from.toLowerCase() !== to.toLowerCase()) found.push({ change: { action, from, to }, affects });
  };
  if (isKnown('AssemblyName') && isKnown('PackageId')) renames('renames-package', packageIdOf, 'updates');
  if (isKnown('AssemblyName')) renames('renames-assembly', assemblyNameOf, 'compiled-callers');
  if (before.isTrue('SignAssembly') && /^(?:false)?$/i.test(after.property('SignAssembly') ?? ''))
    found.push({ change: { action: 'changes', aspect: 'strong-name' }, affects: 'compiled-callers' });
  for (const name of after.targetFrameworks.length > 0 ? before.targetFrameworks : [])
    if (after.targetFrameworks.every((each) => canReference(name, each) === false))
      found.push({ change: { action: 'drops-framework', name }, affects: 'updates' });
  return found;
}

/** For each earlier framework that is still served, the later one that serves it. Never empty. */
export function frameworkPairs(before?: Project, after?: Project): (readonly [before: string, after: string])[] {
  const [earlier = [], later = []] = [before?.targetFrameworks, after?.targetFrameworks];
  const pairs = earlier.flatMap((name) => {
    const serving = later.find((each) => each === name) ?? later.findLast((each) => canReference(name, each));
    return serving ? [[name, serving] as const] : [];
  });
  // With every framework dropped, those who follow get the API of a new one.
  const fallback = later.at(-1) ?? '';
  return pairs.length > 0 ? pairs : [[fallback, fallback]];
}
