import { once, unique } from '../base/collections.js';
import { differingPaths } from '../git/file-map.js';
import type { Project } from '../snapshot/shipping.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { symbolsOf } from '../symbols/symbol-index.js';
import type { Type } from '../symbols/types.js';
import { ProjectApi, simpleNameIn } from './api-types.js';
import { breakOf, type ApiBreak, type TypeBreak } from './breaks.js';
import { isRazorImports } from './components.js';
import { forwardedTypes } from './forwarders.js';
import { assemblyNameOf } from './libraries.js';
import { compareType } from './type-breaks.js';

/** The breaks in some of a library's types, by their full names, and in the components of some `.razor` files. */
export async function typeBreaksOfLibrary(
  snapshots: { readonly before: Snapshot; readonly after: Snapshot },
  projects: { readonly before: Project; readonly after?: Project },
  names: readonly string[],
  markup: readonly string[] | 'all',
): Promise<ApiBreak[]> {
  const before = await ProjectApi.load(snapshots.before, projects.before.path);
  const after = projects.after && (await ProjectApi.load(snapshots.after, projects.after.path));
  const everyComponent = markup === 'all' || markup.some(isRazorImports);
  const components = (before.components?.paths() ?? [])
    .filter((path) => everyComponent || markup.includes(path))
    .flatMap((path) => before.components?.factsOf(path).types.map(({ fullName }) => fullName) ?? []);
  const forwarded = once(() => forwardersIn(snapshots.after, projects.after));
  const declaring = once(() => {
    const [was, is] = [snapshots.before.whole, snapshots.after.whole];
    return symbolsOf(is).declarationsAmong(differingPaths(is.files, was.files).filter((path) => is.isSource(path)));
  });

  const breaksOf = async (fullName: string): Promise<ApiBreak[]> => {
    const [old, own] = [before.find(fullName), after?.find(fullName)];
    if (typeof old !== 'object' || own === 'unreadable') return [];
    const placed = (breaks: readonly TypeBreak[], current?: Type): ApiBreak[] =>
      breaks.map((each) => ({
        ...each,
        project: projects.before,
        type: { before: old, after: current },
        ...placeOf(each, current ?? old),
      }));
    if (after && own) return placed(compareType({ before, after }, old, own), own);
    const [removal] = compareType({ before, after: after ?? before }, old, undefined);
    if (!removal) return [];

    const forwarders = await forwarded();
    const outermost = fullName.slice(old.parts[0].facts.namespace.length).split('.').find(Boolean) ?? '';
    const isForwarded = forwarders.has(simpleNameIn(outermost));
    const referenced = after?.symbolsNamed(fullName)[0];
    const paths = referenced ? [referenced.project?.path ?? referenced.path] : (await declaring())(old.name);
    const homes = await Promise.all(paths.map((path) => ProjectApi.load(snapshots.after, path)));
    const home = homes.find((each) => typeof each.find(fullName) === 'object');
    const moved = home?.find(fullName);
    // A type can be forwarded to a package, which is not read.
    if (!home?.project || typeof moved !== 'object') return isForwarded ? [] : placed([removal]);
    const change = { action: 'moves-to-assembly', name: assemblyNameOf(home.project) } as const;
    const move = breakOf({ change, affects: referenced ? 'compiled-callers' : removal.affects }, '', {
      wasObsolete: removal.wasObsolete,
    });
    return placed([...(isForwarded ? [] : [move]), ...compareType({ before, after: home }, old, moved)], moved);
  };
  const breaks = (await Promise.all(unique([...names, ...components]).map(breaksOf))).flat();

  // A nested type goes with the type around it.
  const gone = new Set(breaks.filter(takesWholeType).map(({ type }) => type?.before.fullName));
  return breaks.filter(({ type }) => !gone.has(type?.before.parts[0].facts.container ?? ''));
}

/** Where the `@code` of one of a library's `.razor` files does not parse. Its parameters are then not compared. */
export async function errorLineIn(snapshot: Snapshot, project: Project, path: string): Promise<number | undefined> {
  const { components } = await ProjectApi.load(snapshot, project.path);
  return components?.paths().includes(path) ? components.factsOf(path).errorLine : undefined;
}

function takesWholeType({ member, change: { action } }: ApiBreak): boolean {
  return !member && (action === 'removes' || action === 'hides' || action === 'moves-to-assembly');
}

/** At the member, or at the part of the type that had it. */
function placeOf({ member }: TypeBreak, type: Type): Pick<ApiBreak, 'path' | 'line'> {
  const partIn = (path?: string): Type['parts'][number] | undefined => type.parts.find((part) => part.path === path);
  if (member?.after && partIn(member.after.path)) return { path: member.after.path, line: member.after.nameSpan.line };
  const { path, facts } = partIn(member?.before?.path) ?? type.parts[0];
  return { path, line: facts.nameSpan.line };
}

async function forwardersIn({ whole }: Snapshot, project: Project | undefined): Promise<Set<string>> {
  const paths = project
    ? symbolsOf(whole).mentioning(['TypeForwardedTo', 'TypeForwardedToAttribute'], whole.filesOf(project))
    : [];
  return new Set((await Promise.all(paths.map((path) => whole.csharp(path)))).flatMap(forwardedTypes));
}
