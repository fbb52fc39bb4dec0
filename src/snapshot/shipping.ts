import { isInside, joinPath } from '../base/paths.js';
import type { Config } from '../config/config.js';
import type { FileMap } from '../git/file-map.js';
import type { EvaluatedProject } from '../msbuild/evaluated-project.js';

export interface Project extends EvaluatedProject {
  /** Why the project is not shipped. Undefined for a shipped project. */
  readonly unshipped?: Unshipped;
  /** What it would be taken for, had a release not shipped it. */
  readonly looksLike?: Unshipped;
}

export type Unshipped =
  'tests' | 'benchmarks' | 'samples' | 'documentation' | 'pipelines' | 'build' | 'tooling' | 'tool';

const PROVEN_BY_PACKAGE: readonly [Unshipped, RegExp][] = [
  [
    'tests',
    /^(?:Microsoft\.NET\.Test\.Sdk|xunit(?:\.v3(?:\.mtp-v\d)?|\.runner\..*)?|NUnit(?:3TestAdapter)?|MSTest(?:\..*)?|TUnit)$/i,
  ],
  ['benchmarks', /^BenchmarkDotNet$/i],
  ['pipelines', /^ADotNet$|(?:^|\/)ADotNet\.csproj$/i],
  ['build', /^(?:Nuke\.Common|Cake\.Frosting|Bullseye|Fake\.Core\.Target|ModularPipelines)$/i],
];

const PLAIN_SDK = /^Microsoft\.NET\.Sdk(?:\.WindowsDesktop)?$/i;
const HOST_PACKAGE =
  /Hosting|AspNetCore|Functions|WebJobs|Lambda|Owin|ServiceFabric|ServiceProcess|Topshelf|Orleans|NServiceBus|MassTransit|Quartz|Hangfire/i;
const SIGNS_OF_DELIVERY = [
  ...['Version', 'VersionPrefix', 'PackageVersion', 'ApplicationVersion', 'ApplicationDisplayVersion'],
  ...['AzureFunctionsVersion', 'AWSProjectType', 'DockerDefaultTargetOS', 'ContainerRepository', 'ContainerImageName'],
];
const PUBLISH_SWITCHES = ['PublishAot', 'PublishSingleFile', 'SelfContained', 'IsPublishable', 'UseMaui'];

// A whole dotted part in any case (`School.Tests.Unit`), or the last word of one (`UnitTests`, but not `Contests`).
const NAMES: readonly [Unshipped, RegExp, RegExp][] = [
  [
    'tests',
    /^(?:tests?|specs?|e2e|(?:unit|integration|acceptance)tests?)$/i,
    /[a-z\d]Tests$|^Test(?:App|Host|Helpers?|Utilities|Data)$/,
  ],
  ['benchmarks', /^(?:benchmarks?|bench)$/i, /[a-z\d]Benchmarks$/],
  [
    'samples',
    /^(?:demos?|samples?|examples?|playgrounds?|sandbox)$/i,
    /[a-z\d](?:Demo|Sample|Example)s?$|^(?:Demo|Sample|Example)(?:App|Api|Web|Client|Console)/,
  ],
  ['documentation', /^(?:docs?|documentations?|designs|wiki)$/i, /^Design$/],
];

/** What a folder or project name says that it holds, if that is nothing shipped. */
export function unshippedByName(name: string): Unshipped | undefined {
  if (name.startsWith('.')) return 'tooling';
  const parts = name.split(/[.\-_ ]+/);
  // `School.Design` is a common name for shipped design-time code, so `Design` counts only as a whole name.
  return NAMES.find(([kind, whole, word]) =>
    parts.some((part) => whole.test(part) || word.test(kind === 'documentation' ? name : part)),
  )?.[0];
}

/** The projects, and every project that they reference directly or through others. */
export function withReferences<Each extends EvaluatedProject>(
  projects: Iterable<Each>,
  find: (path: string) => Each | undefined,
): Set<Each> {
  const found = new Set(projects);
  for (const { projectReferences } of found)
    for (const referenced of projectReferences.map(find)) if (referenced) found.add(referenced);
  return found;
}

function unshippedByContent(project: EvaluatedProject): Unshipped | undefined {
  if (/(?:^|\/)\./.test(project.folder)) return 'tooling';
  if (project.isTrue('IsTestProject') || project.sdks.some((sdk) => /MSTest/i.test(sdk))) return 'tests';
  if (declaresPackage(project)) return undefined;
  const references = [
    ...project.packages.flatMap(({ name, certain }) => (certain ? [name] : [])),
    ...project
      .items('ProjectReference')
      .flatMap(({ include, certain }) => (certain ? [include.replaceAll('\\', '/')] : [])),
  ];
  return PROVEN_BY_PACKAGE.find(([, pattern]) => references.some((name) => pattern.test(name)))?.[0];
}

/** A setting that all projects inherit says nothing about one of them. */
function declaresPackage({ isTrue, evaluation, path }: EvaluatedProject): boolean {
  return ['ispackable', 'generatepackageonbuild', 'packastool'].some(
    (name) => isTrue(name) && evaluation.properties.get(name)?.place?.path === path,
  );
}

/** A console or desktop program that is no host, and shows no sign of being delivered. */
export function isPlainProgram(project: EvaluatedProject, files: FileMap): boolean {
  const references = [
    ...project.packages.map(({ name }) => name),
    ...project.items('FrameworkReference').map(({ include }) => include),
  ];
  return (
    project.isApplication &&
    !declaresPackage(project) &&
    project.sdks.every((sdk) => PLAIN_SDK.test(sdk)) &&
    !references.some((name) => HOST_PACKAGE.test(name)) &&
    !PUBLISH_SWITCHES.some(project.isTrue) &&
    !['Dockerfile', 'host.json'].some((name) => files.has(joinPath(project.folder, name)))
  );
}

function sets({ evaluation }: EvaluatedProject, names: readonly string[]): boolean {
  return names.some((name) => evaluation.properties.has(name.toLowerCase()));
}

/** The unversioned programs next to a published product in the same package. */
function toolsAmong(projects: readonly EvaluatedProject[], files: FileMap, { packages }: Config): EvaluatedProject[] {
  const programs = projects.filter(
    (project) =>
      !sets(project, SIGNS_OF_DELIVERY) &&
      isPlainProgram(project, files) &&
      !packages.some(({ versionFile }) => versionFile && isInside(versionFile, project.folder)),
  );
  const others = projects.filter((project) => !programs.includes(project));
  return programs.filter((program) =>
    others.some((other) => {
      const apart = packages.some(({ path }) => isInside(program.path, path) && !isInside(other.path, path));
      // A versioned library may be the program's own, unless the program says that it is not what gets packed.
      const delivered = other.isApplication || program.property('IsPackable')?.toLowerCase() === 'false';
      return !apart && (other.isPublished || (delivered && sets(other, ['Version', 'VersionPrefix'])));
    }),
  );
}

/**
 * Decides which projects ship. What a project references is proof. Its name is only a hint, and gives way when the
 * project is published, when a shipped project uses it, and when nothing else would ship (a product named `Demo`).
 */
export function decideShipping(projects: readonly EvaluatedProject[], files: FileMap, config: Config): Project[] {
  const proven = new Map(projects.map((project) => [project, unshippedByContent(project)]));
  const hints = new Map(projects.map((project) => [project, hintsOn(project)]));
  const rank = (project: EvaluatedProject): number => outerHints(hints.get(project) ?? []);
  const candidates = projects.filter((project) => !proven.get(project) && !hints.get(project)?.includes('tests'));
  const fewestHints = Math.min(...candidates.map(rank));
  const likely = candidates.filter((project) => rank(project) === fewestHints);

  const tools = toolsAmong(likely, files, config);
  const byPath = new Map(projects.filter((project) => !proven.get(project)).map((project) => [project.path, project]));
  const shipped = withReferences(
    likely.filter((project) => !tools.includes(project)),
    (path) => byPath.get(path),
  );
  return projects.map((project) => ({
    ...project,
    unshipped: shipped.has(project) ? undefined : (proven.get(project) ?? hints.get(project)?.[0] ?? 'tool'),
  }));
}

/** The paths of the projects that an earlier state shipped, and that a later one would not. */
export function noLongerShipped(earlier: readonly Project[], later: readonly Project[]): string[] {
  const lacking = (some: readonly Project[], others: readonly Project[]): Project[] => {
    const paths = new Set(others.map(({ path }) => path));
    return some.filter(({ path }) => !paths.has(path));
  };
  const shipped = new Set(earlier.flatMap(({ path, unshipped }) => (unshipped ? [] : [path])));
  const gone = lacking(earlier, later).filter(({ unshipped }) => !unshipped);
  const arrived = lacking(later, earlier);
  // A project may have been renamed in its folder, or moved with its name.
  const continues = (old: Project, { folder, name }: Project): boolean => old.folder === folder || old.name === name;
  const isSuccessor = (project: Project): boolean =>
    arrived.includes(project) &&
    gone.some((old) => continues(old, project) && !arrived.some((each) => !each.unshipped && continues(old, each)));
  return later
    .filter((each) => each.unshipped && (shipped.has(each.path) || isSuccessor(each)))
    .map(({ path }) => path);
}

function hintsOn(project: EvaluatedProject): Unshipped[] {
  const names = declaresPackage(project) ? [] : [project.name, ...project.folder.split('/')];
  return names.flatMap((name) => unshippedByName(name) ?? []);
}

/** A project's folder usually repeats its name, so only a third hint says more than the first two. */
function outerHints(hints: readonly unknown[]): number {
  return hints.length > 2 ? 2 : Math.min(hints.length, 1);
}
