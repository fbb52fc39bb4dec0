import { unique } from '../base/collections.js';
import { isCSharp } from '../base/paths.js';
import type { FileFacts } from '../csharp/facts.js';
import { isMsBuildFile } from '../msbuild/project.js';
import type { Project } from '../snapshot/shipping.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { breakOf, type ApiBreak, type Difference } from './breaks.js';
import { isRazor } from './components.js';
import { forwardedTypes } from './forwarders.js';
import { assemblyDifferences, projectAfter, publicationOf } from './libraries.js';
import { replacesAny, typesAtRisk } from './reach.js';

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
  // A library that is not known to be a package may be a part of an application that lives elsewhere. Its models,
  // services and exceptions, which such an application changes freely, are left to their own rules.
  const counts = ({ project, type }: ApiBreak): boolean =>
    type?.before.role === 'other' || publicationOf(before, project) === 'certain';
  return (await Promise.all(found))
    .flat()
    .filter((each) => counts(each) && (only?.has(each.type?.before.fullName) ?? true));
}

async function breaksOfLibrary(
  snapshots: { readonly before: Snapshot; readonly after: Snapshot },
  old: Project,
  files: readonly ChangedFile[],
  only: ReadonlySet<string | undefined> | undefined,
): Promise<ApiBreak[]> {
  const { before, after } = snapshots;
  const current = projectAfter(old, before, after);
  if (current?.errors.length) return [];
  const paths = files.flatMap((file) => [file.before, file.after]).filter((path) => path !== undefined);
  const settings = paths.filter(
    (path) => isMsBuildFile(path) && [old, current].some((each) => each?.evaluation.files.has(path)),
  );
  const changed = new Set(paths);
  const left =
    settings.length > 0 ? before.filesOf(old).filter((path) => !changed.has(path) && after.whole.files.has(path)) : [];

  // Types that are asked for by name need no search, which would parse every changed file.
  const searched =
    only && !only.has(undefined) ? [] : [...files, ...left.map((path) => ({ before: path, after: path }))];
  const edits = await Promise.all(
    searched.map(async (file) => {
      const [from, to] = [sourceOf(before, old, file.before), sourceOf(after, current, file.after)];
      if (from && to && before.whole.files.get(from) === after.whole.files.get(to)) return [];
      const [was, is] = await Promise.all([
        from ? before.whole.csharp(from) : undefined,
        to ? after.whole.csharp(to) : undefined,
      ]);
      return [{ was, is, path: to ?? from ?? '' }];
    }),
  ).then((all) => all.flat().filter(({ was, is }) => (was?.errorLine ?? is?.errorLine) === undefined));

  const globalUsings = (side: 'was' | 'is'): string[] =>
    edits.flatMap((edit) => edit[side]?.usings ?? []).filter((using) => using.startsWith('global '));
  const everywhere = replacesAny(globalUsings('was'), globalUsings('is')) ? before.filesOf(old) : [];
  const unedited = await Promise.all(everywhere.map((path) => before.whole.csharp(path)));
  const names = only
    ? [...only].filter((name) => name !== undefined)
    : unique([
        ...edits.flatMap(({ was, is }) => typesAtRisk(was, is)),
        ...unedited.flatMap((facts) => typesAtRisk(facts, undefined)),
      ]);
  const markup = paths.filter((path) => isRazor(path) && before.projectOf(path) === old);
  const movesComponents = settings.length > 0 && old.property('RootNamespace') !== current?.property('RootNamespace');

  const at = (path: string, difference: Difference): ApiBreak => ({
    ...breakOf(difference),
    project: old,
    path,
    line: 1,
  });
  const ofAssembly = current && settings.length > 0 ? assemblyDifferences(old, current) : [];
  const place = settings.find((path) => path === current?.path) ?? settings.find((path) => after.files.has(path));
  const forwarded = edits.flatMap(({ is }) => forwardedTypes(is));
  const breaks = [
    ...ofAssembly.map((each) => at(place ?? old.path, each)),
    ...edits.flatMap(({ was, path }) =>
      forwardedTypes(was)
        .filter((name) => !forwarded.includes(name) && !edits.some((edit) => declares(edit.is, name)) && current)
        .map((name) => at(path, { change: { action: 'drops-forwarder', name }, affects: 'compiled-callers' })),
    ),
  ];
  if (names.length + markup.length === 0 && !movesComponents && (current || settings.length === 0)) return breaks;
  const { typeBreaksOfLibrary } = await import('./library-breaks.js');
  const components = movesComponents || !current ? 'all' : markup;
  return [...breaks, ...(await typeBreaksOfLibrary(snapshots, { before: old, after: current }, names, components))];
}

/** The path, if it is C# that the project compiles. */
function sourceOf(snapshot: Snapshot, project: Project | undefined, path: string | undefined): string | undefined {
  return project && path && isCSharp(path) && snapshot.projectsCompiling(path).includes(project) ? path : undefined;
}

function declares(file: FileFacts | undefined, name: string): boolean {
  return file?.types.some((type) => type.name === name) ?? false;
}
