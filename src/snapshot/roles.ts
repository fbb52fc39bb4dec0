import { cachedPerKey } from '../base/cache.js';
import { fileNameOf, folderOf, isCSharp } from '../base/paths.js';
import type { Config } from '../config/config.js';
import { isAnalyzerFile } from '../msbuild/descriptive.js';
import { isMsBuildFile } from '../msbuild/project.js';
import type { Role } from './file-role.js';
import type { Projects } from './projects.js';
import { unshippedByName, type Project, type Unshipped } from './shipping.js';
import { FRONT_END_SOURCE } from './front-ends.js';

export const UNSHIPPED: Readonly<Record<Unshipped, string>> = {
  tests: 'tests',
  benchmarks: 'benchmarks',
  samples: 'a demo or sample',
  documentation: 'documentation',
  pipelines: 'a project that generates pipelines',
  build: 'a build script',
  tooling: 'CI or tool settings',
  tool: 'a tool beside the product',
};
const CARRIED: Role = { name: 'config', detail: 'a file that a shipped project embeds, copies or packs' };
const MODEL_FOLDER = /^(?:models|entities|dtos)$/i;
const SERVICE_FOLDER = /^services$/i;
const LAYER_FOLDER = /^(?:foundation|processing|orchestration|coordination|management|aggregation|view)s$/i;
const SERVICE_FILE = /Services?(?:V\d+)?(?:\..*)?\.(?:cs|fs|vb)$/;
// In `Brokers/Entities/EntityBroker.cs`, the folder names what the broker works on.
const WORKS_ON_MODELS =
  /(?:Entit(?:y|ies)|Models?|Dtos?)(?:V\d+)?(?:Broker|Controller|Client|(?:[A-Z][a-z]+)?Service)(?:V\d+)?\./;
const CODE_FOLDER = /^(?:brokers|controllers|clients)$/i;
const OTHER_SOURCE = /\.(?:fs|vb|razor|cshtml|xaml|py|go|java|kt|rs|rb|php|swift|c|cpp|h|proto)$/i;
const DOCUMENT =
  /\.(?:md|markdown|mdx|rst|adoc|drawio|drawio\.\w+|vsdx|puml)$|^(?:licen[cs]e|readme|changelog|notice|contributing)(?:\.(?:txt|html?))?$/i;
const TOOLING =
  /^\.|\.(?:sln[xf]?|user|dotsettings|ruleset|runsettings|globalconfig|http)$|^launchsettings\.json$|^(?:azure-pipelines.*|appveyor|bitbucket-pipelines)\.ya?ml$|^jenkinsfile$/i;
const BUILD_SCRIPT =
  /\.(?:cake|proj)$|^(?:build|pack|publish|release|restore|test)\.(?:ps1|sh|cmd|bat|csx|fsx)$|^(?:makefile|justfile|gitversion\.ya?ml)$/i;
const SETTINGS =
  /^(?:appsettings.*|global\.json|nuget\.config|(?:web|app)\.config|Directory\.(?:Build|Packages)\.\w+)$/i;
const SCRIPTS_FOLDER = /^(?:scripts?|tools?|build|eng|ci|node_modules|bin|obj)$/i;

export function isStartupFile(path: string): boolean {
  return /^(?:Program|Startup)(?:\..*)?\.cs$/i.test(fileNameOf(path));
}

export function roleOf(path: string, projects: Projects, config: Config): Role {
  const role = roleInBuild(path, projects);
  const name = (['unshipped', 'config', 'model', 'service'] as const).find((each) => config.paths[each](path));
  if (!name) return role;
  // A glob for `Domain` folders means neither their READMEs and project files, nor the tests' folder of that name.
  const incidental =
    name !== 'config' && (DOCUMENT.test(fileNameOf(path)) || TOOLING.test(fileNameOf(path)) || isMsBuildFile(path));
  const strays = projects.nearest(path)?.unshipped !== undefined && !config.namedInPaths(path);
  return name !== 'unshipped' && (incidental || strays)
    ? role
    : { name, detail: `listed under paths.${name}`, configured: true };
}

function unshipped(detail: string): Role {
  return { name: 'unshipped', detail };
}

/** What the projects do with a file overrules what its path suggests. */
function roleInBuild(path: string, projects: Projects): Role {
  const project = projects.nearest(path);
  const role = roleByPath(path, project, projects);
  const ships = role.name !== 'unshipped';
  if (isCSharp(path)) {
    const compilers = projects.compiling(path);
    const linked = compilers.some((each) => !each.unshipped && each.names(path));
    if (linked) return ships ? role : shippedRole(path, project, true);
    // A file that is yet to be written is in no list of `Compile` items.
    if (compilers.some((each) => !each.unshipped) || !projects.find(path)) return role;
    if (projects.carried(path)) return CARRIED;
    if (!ships) return role;
    return project ? unshipped('left out of its project') : usedOnlyBy(compilers, role);
  }
  if (isMsBuildFile(path)) {
    const importers = projects.importing(path);
    if (importers.some((each) => !each.unshipped)) return { name: 'config', detail: 'a project file' };
    // Shared settings are imported by whatever lies below them; any other file may have readers that are not seen here.
    return ships && SETTINGS.test(fileNameOf(path)) ? usedOnlyBy(importers, role) : carriedOr(role, path, projects);
  }
  if (isAnalyzerFile(path)) return unshipped('read only by an analyser');
  if (projects.onlyDescribes(path) && !/(?:^|\/)wwwroot\//.test(path)) return unshipped("the package's description");
  return carriedOr(role, path, projects);
}

function carriedOr(role: Role, path: string, projects: Projects): Role {
  return role.name === 'unshipped' && projects.carried(path) ? CARRIED : role;
}

function usedOnlyBy([user]: readonly Project[], otherwise: Role): Role {
  return user?.unshipped ? unshipped(UNSHIPPED[user.unshipped]) : otherwise;
}

function foldersBelow(path: string, project: Project | undefined): string[] {
  const base = project?.folder ?? '';
  return folderOf(path)
    .slice(base ? base.length + 1 : 0)
    .split('/')
    .filter(Boolean);
}

function isSourceFile(path: string): boolean {
  return isCSharp(path) || OTHER_SOURCE.test(path) || FRONT_END_SOURCE.test(path);
}

function roleByPath(path: string, project: Project | undefined, projects: Projects): Role {
  const hasProjects = projects.shipped.length > 0;
  if (project?.unshipped) return unshipped(UNSHIPPED[project.unshipped]);
  const name = fileNameOf(path);
  const folders = foldersBelow(path, project);
  if (TOOLING.test(name) || folders.some((folder) => folder.startsWith('.') && folder !== '.well-known'))
    return unshipped(UNSHIPPED.tooling);
  if (BUILD_SCRIPT.test(name)) return unshipped(UNSHIPPED.build);
  const served = project !== undefined && folders[0] === 'wwwroot' && !/^(?:readme|licen[cs]e)/i.test(name);
  if (DOCUMENT.test(name) && !served) return unshipped(UNSHIPPED.documentation);
  if (project && /^(?:bin|obj)$/i.test(folders[0] ?? '')) return unshipped('build output');

  // A project at the root holds the repository's docs too, but compiles every C# file beneath it.
  if (!project || (!project.folder && !isCSharp(path))) {
    const roleFolder = outerRoleFolder(folders, project);
    const outer = roleFolder < 0 ? folders : folders.slice(0, roleFolder);
    const hint = outer.map((folder) => hintOfFolder(projects, folder)).find(Boolean);
    if (hint) return unshipped(UNSHIPPED[hint]);
    const script =
      (hasProjects || !isCSharp(path)) && (folders.length === 0 || outer.some((folder) => SCRIPTS_FOLDER.test(folder)));
    const builds = isMsBuildFile(name) || SETTINGS.test(name);
    if (!project && !builds && (script || !isSourceFile(path))) return unshipped('outside every shipped project');
  }
  return shippedRole(path, project, hasProjects);
}

function shippedRole(path: string, project: Project | undefined, hasProjects: boolean): Role {
  const name = fileNameOf(path);
  if (isMsBuildFile(name)) return { name: 'config', detail: 'a project file' };
  if (SETTINGS.test(name)) return { name: 'config', detail: 'a settings file' };
  const base = project?.folder ?? '';
  const folders = foldersBelow(path, project);
  const outermost = outerRoleFolder(folders, project);
  const isAboutModels =
    MODEL_FOLDER.test(folders[outermost] ?? '') &&
    WORKS_ON_MODELS.test(name) &&
    folders.slice(0, outermost).some((folder) => CODE_FOLDER.test(folder) || LAYER_FOLDER.test(folder));
  const roleFolder = isAboutModels ? -1 : outermost;
  const migrations = folders.findIndex((folder) => /^migrations$/i.test(folder));
  if (migrations >= 0 && (roleFolder < 0 || migrations < roleFolder)) return { name: 'config', detail: 'a migration' };
  if (!isSourceFile(path)) return { name: 'config', detail: 'a file of a shipped project' };
  // A front end's `models/` and `services/` are its own view of the product's.
  if ((hasProjects && FRONT_END_SOURCE.test(name)) || (isStartupFile(path) && roleFolder < 0)) return { name: 'code' };

  // A project named `School.Models` is the folder that other solutions call `Models`.
  const word =
    roleFolder >= 0
      ? folders[roleFolder]
      : MODEL_FOLDER.test(fileNameOf(base))
        ? 'Models'
        : project?.name.split('.').at(-1);
  const root = [base, ...folders.slice(0, roleFolder + 1)].filter(Boolean).join('/');
  if (MODEL_FOLDER.test(word ?? '')) return { name: 'model', root };
  const isInLayer = SERVICE_FILE.test(name) && [word ?? '', ...folders].some((folder) => LAYER_FOLDER.test(folder));
  return isInLayer || SERVICE_FOLDER.test(word ?? '') ? { name: 'service', root } : { name: 'code' };
}

/** The outer folder decides: `Models/Services/…` holds models. A served `wwwroot/models/` holds none. */
function outerRoleFolder(folders: readonly string[], project: Project | undefined): number {
  if (project && folders[0] === 'wwwroot') return -1;
  return folders.findIndex((folder) => MODEL_FOLDER.test(folder) || SERVICE_FOLDER.test(folder));
}

const hintOfFolder = cachedPerKey((_: Projects, name: string) => unshippedByName(name));
