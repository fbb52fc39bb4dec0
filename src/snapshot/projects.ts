import type { Cache } from '../base/cache.js';
import { cachedPerKey, cachedPerOwner } from '../base/cache.js';
import { cached, groupBy, once, unique } from '../base/collections.js';
import { folderOf, isCSharp } from '../base/paths.js';
import type { Config } from '../config/config.js';
import type { FileMap } from '../git/file-map.js';
import { describeEvaluation, type EvaluatedProject } from '../msbuild/evaluated-project.js';
import { FileIndex, ProjectLoader, type LoadedEvaluation } from '../msbuild/loader.js';
import { isMsBuildFile, isProjectFile } from '../msbuild/project.js';
import { BuildInputs } from '../msbuild/same-build.js';
import type { Contents } from './contents.js';
import type { Role } from './file-role.js';
import { findOutsideInputs, type OutsideInputs } from './outside-inputs.js';
import { decideShipping, withReferences, type Project } from './shipping.js';

const RESTORED = /(?:^|\/)(?:node_modules|obj|packages\/[^/]+\.\d[^/]*)\//;

/** What is known of single files. States whose projects treat files alike share it. */
interface FileAnswers {
  /** By their places among all the projects. */
  readonly compilers: Map<string, readonly number[]>;
  readonly roles: Map<string, Role>;
}

const MOST_ANSWERS_KEPT = 8;

const fileAnswers: (contents: Contents, config: Config) => Map<string, FileAnswers> = cachedPerKey(() => new Map());
const described = cachedPerOwner(
  () => new WeakMap<LoadedEvaluation, { readonly among: string; readonly project: EvaluatedProject }>(),
);

/** The snapshots that share their contents share their evaluations too. */
export const loaderOf = cachedPerOwner((contents: Contents): ProjectLoader => new ProjectLoader(contents));

/** `kept` lists the projects that ship whatever they look like. */
export async function loadProjects(
  files: FileMap,
  contents: Contents,
  config: Config,
  kept: readonly string[],
): Promise<Projects> {
  const loader = loaderOf(contents);
  const index = new FileIndex(files);
  const wanted = index.msBuildPaths.filter((path) => !config.paths.unshipped(path));
  const paths = wanted.filter(isProjectFile);
  await loader.preload([...paths, ...wanted.filter((path) => !/proj$/i.test(path) && !RESTORED.test(path))], index);
  const evaluations = await Promise.all(paths.map((path) => loader.evaluate(path, index)));

  // References are resolved among the MSBuild files that exist.
  const among = index.msBuildPaths.join();
  const evaluated = evaluations.map((evaluation) => {
    const earlier = described(contents).get(evaluation);
    const project = earlier?.among === among ? earlier.project : describeEvaluation(evaluation, index);
    described(contents).set(evaluation, { among, project });
    return project;
  });
  const projects = decideShipping(evaluated, files, config).map((project): Project =>
    kept.includes(project.path) ? { ...project, unshipped: undefined, looksLike: project.unshipped } : project,
  );
  return new Projects(projects, await findOutsideInputs(projects, files, contents), index, contents, config);
}

function answersFor(projects: readonly Project[], contents: Contents, config: Config): FileAnswers {
  const known = fileAnswers(contents, config);
  const key = projects.map(({ fileRules, unshipped }) => fileRules + unshipped).join();
  if (!known.has(key) && known.size >= MOST_ANSWERS_KEPT) known.clear();
  return cached(known, key, () => ({ compilers: new Map(), roles: new Map() }));
}

/** The projects of one state of the repository, and which files they use. */
export class Projects {
  readonly cache: Cache = new Map();
  readonly shipped: readonly Project[];
  private readonly byPath: ReadonlyMap<string, Project>;
  private readonly byFolder: Map<string, readonly Project[]>;
  private readonly answers: FileAnswers;
  private readonly linking: readonly Project[];
  private readonly buildInputs = new Map<readonly Project[], Promise<BuildInputs>>();

  constructor(
    readonly all: readonly Project[],
    readonly outsideInputs: OutsideInputs,
    private readonly index: FileIndex,
    private readonly contents: Contents,
    private readonly config: Config,
  ) {
    this.shipped = all.filter(({ unshipped }) => !unshipped);
    this.byPath = new Map(all.map((project) => [project.path, project]));
    this.byFolder = groupBy([...this.shipped, ...all.filter(({ unshipped }) => unshipped)], ({ folder }) => folder);
    this.linking = all.filter(({ linksFiles }) => linksFiles);
    this.answers = answersFor(all, contents, config);
  }

  /** The project whose folder is nearest above a path. Of several in that folder, a shipped one. */
  nearest(path: string): Project | undefined {
    return this.around(path)[0];
  }

  /** The projects of the nearest folder that do not leave the file out, then those that link it. */
  compiling(path: string): Project[] {
    const places = cached(this.answers.compilers, path, () => {
      const own = this.around(path).filter((project) => project.compiles(path));
      const linked = this.linking.filter((each) => each.names(path));
      return (linked.length === 0 ? own : unique([...own, ...linked])).map((project) => this.all.indexOf(project));
    });
    return places.map((at) => this.all[at] as Project);
  }

  /** Where to keep a file's role. That of a project file, or of a file that is not there, holds for this state only. */
  rolesLike(path: string): Map<string, Role> | undefined {
    return this.index.ids.has(path) && !isMsBuildFile(path) ? this.answers.roles : undefined;
  }

  filesOf(project: Project): readonly string[] {
    return this.compiledFiles().get(project.path) ?? [];
  }

  /** Whether a shipped project embeds the file, copies it to its output, packs it, or gives it to a source generator. */
  carried(path: string): boolean {
    return [...this.around(path), ...this.linking].some((each) => !each.unshipped && each.carries(path));
  }

  /** Whether the file is a package's README, icon or licence, and nothing else that ships. */
  onlyDescribes(path: string): boolean {
    const mayDescribe = (each: Project): boolean => each.isDescribedBy(path);
    if (!this.around(path).some(mayDescribe) && !this.linking.some(mayDescribe)) return false;
    const users = [...this.around(path), ...this.linking.filter((each) => each.carries(path))].filter(
      (each) => !each.unshipped,
    );
    return users.length > 0 && users.every((each) => each.isDescribedBy(path) && !each.embeds(path));
  }

  importing(path: string): Project[] {
    return this.all.filter(({ evaluation }) => evaluation.files.has(path));
  }

  withReferences(projects: readonly Project[]): Project[] {
    return [...withReferences(projects, (path) => this.byPath.get(path))];
  }

  /** Evaluates any MSBuild file by itself. */
  evaluate(path: string): Promise<LoadedEvaluation> {
    return loaderOf(this.contents).evaluate(path, this.index);
  }

  /** The path as the repository spells it, if it has that file. */
  find(path: string): string | undefined {
    return this.index.find(path);
  }

  /** Equal for two versions of an MSBuild file when both build the same product from these projects. */
  async identityOf(path: string, built: readonly Project[] = this.shipped): Promise<string> {
    const facts = await this.contents.project(this.index.ids.get(path) ?? '', path);
    return (await cached(this.buildInputs, built, () => this.buildInputsOf(built))).identityOf(facts);
  }

  private around(path: string): readonly Project[] {
    const folder = folderOf(path);
    return cached(this.byFolder, folder, () => (folder ? this.around(folder) : []));
  }

  private readonly compiledFiles = once(() => {
    const files = new Map<string, string[]>();
    for (const path of this.index.ids.keys()) {
      if (!isCSharp(path)) continue;
      for (const project of this.compiling(path)) cached(files, project.path, () => []).push(path);
    }
    return files;
  });

  private async buildInputsOf(built: readonly Project[]): Promise<BuildInputs> {
    const { index, contents, config, all } = this;
    const paths = index.msBuildPaths.filter((path) => !config.paths.unshipped(path) && !RESTORED.test(path));
    const files = await Promise.all(paths.map((path) => contents.project(index.ids.get(path) ?? '', path)));
    return new BuildInputs(
      built,
      all.filter((project) => !built.includes(project)),
      files,
    );
  }
}
