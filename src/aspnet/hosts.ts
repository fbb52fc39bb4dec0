import { groupBy, once, unique } from '../base/collections.js';
import { isCSharp } from '../base/paths.js';
import { simpleName } from '../csharp/type-names.js';
import { outlineOf } from '../csharp/file-outline.js';
import { isInterfaceName } from '../csharp/naming.js';
import { isStartupFile } from '../snapshot/roles.js';
import type { Project } from '../snapshot/shipping.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { mentionTest } from '../symbols/mentions.js';
import { ENDPOINT_WORDS, HOST_WORDS } from './styles/index.js';

export interface HostSources {
  /** Undefined for the files outside every project. */
  readonly project?: Project;
  /** It and the projects that it references. */
  readonly projects: readonly Project[];
  readonly paths: readonly string[];
  readonly entryFiles: readonly string[];
}

export interface HostFilter {
  readonly samples?: boolean;
  /** Whether the host of this project name is wanted; '' is the files outside every project. */
  readonly wants?: (name: string) => boolean;
}

interface Candidate {
  readonly project: Project | undefined;
  readonly projects: Project[];
  readonly paths: () => string[];
  readonly role: () => ReturnType<typeof roleOf>;
}

// A repository may hold the versioning library itself. What it does is known already, and need not be read.
const LIBRARY = /^(?:Asp\.Versioning|Microsoft\.AspNet(?:Core)?\..*Versioning)\b/;
const BUILDS_HOST =
  /\bWebApplication\s*\.\s*Create|\bConfigureWebHost|\bUseStartup\b|\bWebHost(?:Builder|\s*\.\s*Create)/;
const AS_ATTRIBUTE_OR_CALL = new RegExp(
  `[[,.]\\s*(?:${ENDPOINT_WORDS.filter((word) => !/^(?:Endpoint|Ep|SubGroup)$/.test(word)).join('|')})\\s*[(\\]]`,
);
const mentionsHost = mentionTest(HOST_WORDS);
const mentionsEndpoints = mentionTest(ENDPOINT_WORDS);

function startsHost(text: string): boolean {
  return mentionsHost(text) && (BUILDS_HOST.test(text) || outlineOf(text).types.some(({ name }) => name === 'Startup'));
}

/** Whether a file uses a word of some style as a base type, an attribute or a call, and not only in passing. */
export function declaresEndpoints(text: string): boolean {
  if (!mentionsEndpoints(text) && !/Controller\b/.test(text)) return false;
  const isBase = (base: string): boolean =>
    (/Controller(?:Base)?$/.test(simpleName(base)) && !isInterfaceName(simpleName(base))) ||
    mentionsEndpoints(base.split('<')[0] ?? '');
  return AS_ATTRIBUTE_OR_CALL.test(text) || outlineOf(text).types.some(({ bases }) => bases.some(isBase));
}

/**
 * The applications of a snapshot, each with the sources that it is built from. Endpoints in a project that no
 * application references form a host of their own, without start-up code. Only the projects that may be wanted are read.
 */
export async function findHosts(
  snapshot: Snapshot,
  { samples = false, wants = () => true }: HostFilter,
): Promise<HostSources[]> {
  const candidates = candidatesIn(snapshot, samples);
  const hosts = candidates
    .filter(({ project }) => wants(project?.name ?? ''))
    .map(async ({ project, projects, paths, role }): Promise<HostSources[]> => {
      const users = candidates.filter(
        (other) => project && other.project !== project && other.projects.includes(project),
      );
      const { starts, serves, entryFiles } = await role();
      if (!starts && !serves()) return [];
      for (const user of starts ? [] : users) {
        const other = await user.role();
        if (other.starts || other.serves()) return [];
      }
      return [{ project, projects, paths: paths(), entryFiles }];
    });
  return (await Promise.all(hosts)).flat();
}

function candidatesIn(snapshot: Snapshot, samples: boolean): Candidate[] {
  const { whole } = snapshot;
  const isSample = (path: string): boolean =>
    isCSharp(path) && whole.projectOf(path)?.unshipped === 'samples' && !whole.config.paths.unshipped(path);
  const all = [...whole.sourcePaths(), ...(samples ? whole.paths().filter(isSample) : [])];
  const sources = groupBy(all, (path) => whole.projectOf(path));
  const referencesOf = (project: Project | undefined): Project[] =>
    project ? whole.withReferences(project).filter(({ name }) => !LIBRARY.test(name)) : [];
  const filesOf = (project: Project): string[] =>
    project.linksFiles
      ? unique([...(sources.get(project) ?? []), ...whole.filesOf(project).filter((path) => whole.isSource(path))])
      : (sources.get(project) ?? []);

  return [...sources]
    .filter(([project]) => samples === (project?.unshipped === 'samples') && !LIBRARY.test(project?.name ?? ''))
    .filter(([, own]) => own.some((path) => snapshot.files.has(path)))
    .map(([project, own]) => ({
      project,
      projects: referencesOf(project),
      paths: () => (project ? unique(referencesOf(project).flatMap(filesOf)) : own),
      role: once(() => roleOf(whole, project, own)),
    }));
}

async function roleOf(
  snapshot: Snapshot,
  project: Project | undefined,
  own: readonly string[],
): Promise<{ starts: boolean; serves: () => boolean; entryFiles: string[] }> {
  const texts = await Promise.all(own.map((path) => snapshot.text(path)));
  const starting = own.filter((_, at) => startsHost(texts[at] ?? ''));
  const sdks = project?.sdks ?? [];
  const library =
    sdks.length > 0 && sdks.every((sdk) => /^Microsoft\.NET\.Sdk$/i.test(sdk)) && !own.some(isStartupFile);
  return {
    starts: (starting.length > 0 && !library) || sdks.some((sdk) => /\.Web$/i.test(sdk)),
    serves: once(() => texts.some(declaresEndpoints)),
    entryFiles: unique([...own.filter(isStartupFile), ...starting]),
  };
}
