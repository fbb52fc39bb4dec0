import { unique } from '../base/collections.js';
import { isCSharp } from '../base/paths.js';
import type { Project } from '../snapshot/shipping.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { breakOf, type ApiBreak } from './breaks.js';
import { isRazor, rootNamespaceOf } from './components.js';
import { droppedForwarders } from './forwarders.js';
import { assemblyDifferences, projectAfter, publicationOf } from './libraries.js';
import { replacesAny, typesAtRisk, type EditedSource } from './reach.js';

type Snapshots = Readonly<Record<'before' | 'after', Snapshot>>;

/** A file whose code differs between two snapshots, or that moved. */
export interface ChangedFile {
  readonly before?: string;
  readonly after?: string;
}

/**
 * Every break of a library's public API that these files bring about. A project is read only if they may bring one.
 * `only` limits it to the types of some full names; undefined among them stands for the assemblies themselves.
 */
export async function apiBreaks(
  before: Snapshot,
  after: Snapshot,
  files: readonly ChangedFile[],
  only?: ReadonlySet<string | undefined>,
): Promise<ApiBreak[]> {
  const libraries = files.length === 0 ? [] : before.solution.shipped;
  const found = libraries
    .filter((project) => before.owns(project.path) && publicationOf(before, project))
    .map((project) => breaksOfLibrary({ before, after }, project, files, only));
  // A library that is not known to be a package may be a part of an application. Short of breaking callers, its
  // models, services and exceptions are left to their own rules, and its interfaces may grow.
  const counts = ({ project, type, affects }: ApiBreak): boolean => {
    const publication = publicationOf(before, project);
    if (publication === 'certain' || (publication === 'likely' && affects === 'callers')) return true;
    return type?.before.role === 'other' && affects !== 'implementers';
  };
  return (await Promise.all(found))
    .flat()
    .filter((each) => counts(each) && (only?.has(each.type?.before.fullName) ?? true));
}

async function breaksOfLibrary(
  snapshots: Snapshots,
  old: Project,
  files: readonly ChangedFile[],
  only: ReadonlySet<string | undefined> | undefined,
): Promise<ApiBreak[]> {
  const { before, after } = snapshots;
  const current = projectAfter(old, before, after);
  if (current?.errors.length) return [];
  const paths = new Set(files.flatMap((file) => [file.before, file.after]).filter((path) => path !== undefined));
  const settings = [...paths].filter((path) => [old, current].some((each) => each?.evaluation.files.has(path)));
  // A project file can leave out source that has not changed.
  const unedited =
    settings.length > 0 ? before.filesOf(old).filter((path) => !paths.has(path) && after.whole.files.has(path)) : [];
  // Types that are asked for by name need no search, which would parse every changed file.
  const searched =
    only && !only.has(undefined) ? [] : [...files, ...unedited.map((path) => ({ before: path, after: path }))];
  const sources = await editedSources(snapshots, old, current, searched);

  const place = settings.find((path) => path === current?.path) ?? settings.find((path) => after.files.has(path));
  const breaks = [
    ...(current && place ? assemblyDifferences(old, current).map((difference) => ({ path: place, difference })) : []),
    ...(current ? droppedForwarders(sources) : []),
  ].map(({ path, difference }): ApiBreak => ({ ...breakOf(difference), project: old, path, line: 1 }));

  const names = only ? [...only].filter((name) => name !== undefined) : await namesAtRisk(before, old, sources);
  const movesComponents = settings.length > 0 && (!current || rootNamespaceOf(old) !== rootNamespaceOf(current));
  const markup = movesComponents ? 'all' : [...paths].filter((path) => isRazor(path) && before.projectOf(path) === old);
  if (names.length === 0 && markup !== 'all' && markup.length === 0) return breaks;
  const { typeBreaksOfLibrary } = await import('./library-breaks.js');
  return [...breaks, ...(await typeBreaksOfLibrary(snapshots, { before: old, after: current }, names, markup))];
}

/** The C# that the project compiles on either side, where it differs and parses. */
async function editedSources(
  { before, after }: Snapshots,
  old: Project,
  current: Project | undefined,
  files: readonly ChangedFile[],
): Promise<EditedSource[]> {
  const compiled = (snapshot: Snapshot, project?: Project, path?: string): string | undefined =>
    project && path && isCSharp(path) && snapshot.projectsCompiling(path).includes(project) ? path : undefined;
  const read = files
    .map((file) => ({ from: compiled(before, old, file.before), to: compiled(after, current, file.after) }))
    .filter(({ from, to }) => (from && before.whole.files.get(from)) !== (to && after.whole.files.get(to)))
    .map(async ({ from, to }): Promise<EditedSource> => {
      const [was, is] = await Promise.all([from && before.whole.csharp(from), to && after.whole.csharp(to)]);
      return { path: to ?? from ?? '', before: was || undefined, after: is || undefined };
    });
  return (await Promise.all(read)).filter((each) => (each.before?.errorLine ?? each.after?.errorLine) === undefined);
}

/** A `global using` that is replaced can change what a name means in any file. */
async function namesAtRisk({ whole }: Snapshot, project: Project, sources: readonly EditedSource[]): Promise<string[]> {
  const globalUsings = (side: 'before' | 'after'): string[] =>
    sources.flatMap((source) => source[side]?.usings ?? []).filter((using) => using.startsWith('global '));
  const everywhere = replacesAny(globalUsings('before'), globalUsings('after')) ? whole.filesOf(project) : [];
  const others = await Promise.all(everywhere.map((path) => whole.csharp(path)));
  return unique([
    ...sources.flatMap(({ before, after }) => typesAtRisk(before, after)),
    ...others.flatMap((facts) => typesAtRisk(facts, undefined)),
  ]);
}
