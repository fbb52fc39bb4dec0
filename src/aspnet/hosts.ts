import { groupBy } from '../base/collections.js';
import { isCSharp } from '../base/paths.js';
import { isStartupFile } from '../snapshot/roles.js';
import { referencedProjects, type Project } from '../snapshot/shipping.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { SERVES, STARTS_HOST } from './patterns.js';

export interface HostSources {
  /** Undefined for the files outside every project. */
  readonly project?: Project;
  /** It and the projects that it references. */
  readonly projects: readonly Project[];
  readonly paths: readonly string[];
  readonly entryFiles: readonly string[];
}

// A repository may hold the versioning library itself. What it does is known already, and need not be read.
const LIBRARY = /^(?:Asp\.Versioning|Microsoft\.AspNet(?:Core)?\..*Versioning)\b/;

function withReferences(project: Project | undefined, byPath: ReadonlyMap<string, Project>): Project[] {
  const found = new Set(project ? [project] : []);
  for (const each of found) {
    for (const path of referencedProjects(each)) {
      const referenced = byPath.get(path);
      if (referenced && !LIBRARY.test(referenced.name)) found.add(referenced);
    }
  }
  return [...found];
}

/**
 * The applications of a snapshot, each with the sources that it is built from. Endpoints in a project that no
 * application references form a host of their own, without start-up code.
 */
export async function findHosts(snapshot: Snapshot, which: 'shipped' | 'samples'): Promise<HostSources[]> {
  const { whole } = snapshot;
  const isSample = (path: string): boolean =>
    isCSharp(path) && whole.projectOf(path)?.unshipped === 'samples' && !whole.config.paths.unshipped(path);
  const samples = which === 'samples' ? [...whole.files.keys()].filter(isSample) : [];
  const sources = groupBy([...whole.sourcePaths(), ...samples], (path) => whole.projectOf(path));
  const byPath = new Map(whole.projects.map((project) => [project.path, project]));
  const candidates = [...sources].filter(
    ([project, paths]) =>
      (which === 'samples') === (project?.unshipped === 'samples') &&
      !LIBRARY.test(project?.name ?? '') &&
      paths.some((path) => snapshot.files.has(path)),
  );
  const described = await Promise.all(
    candidates.map(async ([project, own]) => {
      const [starting, serving] = await Promise.all([
        whole.containing(own, STARTS_HOST),
        whole.containing(own, SERVES),
      ]);
      const library = /^Microsoft\.NET\.Sdk$/i.test(project?.facts.sdk ?? '') && !own.some(isStartupFile);
      const starts = (starting.length > 0 && !library) || /\.Web\b/i.test(project?.facts.sdk ?? '');
      const projects = withReferences(project, byPath);
      const paths = project ? projects.flatMap((each) => sources.get(each) ?? []) : own;
      const entryFiles = starts || serving.length > 0 ? [...new Set([...own.filter(isStartupFile), ...starting])] : [];
      return { project, projects, paths, entryFiles, starts, serves: serving.length > 0 };
    }),
  );
  const hosted = new Set(
    described.flatMap(({ starts, serves, projects }) => (starts || serves ? projects.slice(1) : [])),
  );
  return described.filter(({ starts, serves, project }) => starts || (serves && !(project && hosted.has(project))));
}
