import { declaresEndpoints } from '../../aspnet/hosts.js';
import { HOST_WORDS } from '../../aspnet/styles/index.js';
import { cached, unique } from '../../base/collections.js';
import type { ChangeSet } from '../../classify/classify.js';
import type { Edit } from '../../classify/edit.js';
import { isStartupFile } from '../../snapshot/roles.js';
import type { Project } from '../../snapshot/shipping.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { bodyIsVisible, dependentsOf, holdsData, isDependency, nameUsedFor } from '../../symbols/dependents.js';
import { mentionTest } from '../../symbols/mentions.js';
import { symbolsOf } from '../../symbols/symbol-index.js';

// Most changes cannot alter any endpoint, and reading the endpoints is the slowest part of a review.

const words = (text: string): string[] => text.split(/\s+/);

/** Code that holds one of these may set up routing, versions, serialisation or deprecation headers. */
const setsUpApi = mentionTest([
  ...HOST_WORDS,
  ...words(`WebApplicationBuilder IApplicationBuilder IMvcBuilder IMvcCoreBuilder IWebHostBuilder MvcOptions
    IEndpointRouteBuilder RouteGroupBuilder RouteHandlerBuilder IEndpointConventionBuilder ApiBehaviorOptions
    AddControllers AddMvc ApiController DeprecatedApi DeprecatedApiAttribute Sunset Deprecation IHeaderDictionary
    RouteAttribute IRouteTemplateProvider JsonOptions MvcNewtonsoftJsonOptions AddJsonOptions AddNewtonsoftJson
    ConfigureHttpJsonOptions`),
]);
const extendsStartup = mentionTest(words('IServiceCollection IHostBuilder IHostApplicationBuilder'));

const WEB_PACKAGE =
  /AspNet|^Asp\.Versioning|^Attrify|^RESTFulSense|^FastEndpoints|^Carter|ApiEndpoints|Swashbuckle|NSwag/i;

function isApiCode(text: string): boolean {
  return setsUpApi(text) || text.includes('ApiVersion') || declaresEndpoints(text);
}

function isWeb(project: Project): boolean {
  return project.sdks.some((sdk) => /\.Web$/i.test(sdk)) || webPackagesOf(project).length > 0;
}

function webPackagesOf({ packages, items }: Project): string[] {
  const names = [
    ...packages.map(({ name, version }) => `${name} ${version}`),
    ...items('FrameworkReference').map(({ include }) => include),
  ];
  return names.filter((name) => WEB_PACKAGE.test(name));
}

/** Judged by project files and paths alone. */
export function mayHaveEndpoints({ whole }: Snapshot): boolean {
  return (
    whole.solution.shipped.some(isWeb) ||
    whole.paths().some((path) => (/controller|endpoint/i.test(path) || isStartupFile(path)) && whole.isSource(path))
  );
}

const results = new WeakMap<ChangeSet, Promise<ReadonlySet<string>>>();

/** The paths of the projects whose API code the change edits or reaches; '' stands for the files outside every project. */
export function affectedProjects(before: Snapshot, after: Snapshot, change: ChangeSet): Promise<ReadonlySet<string>> {
  return cached(results, change, async () => {
    const [old, current] = [before.whole, after.whole];
    const affected = new Set<string>();
    for (const [side, name] of [
      [old, 'before'],
      [current, 'after'],
    ] as const) {
      for (const path of editedSources(change, name, old, current).filter((each) => side.isSource(each))) {
        const text = await side.text(path);
        const { usings } = await side.csharp(path);
        const everywhere =
          usings.some((using) => using.startsWith('global ')) || isStartupFile(path) || extendsStartup(text);
        if (isApiCode(text) || (everywhere && mayHaveEndpoints(side))) addProjectsOf(affected, side, path);
      }
    }
    if (!mayHaveEndpoints(old) && !mayHaveEndpoints(current)) return affected;
    for (const path of reconfiguredProjects(old, current)) affected.add(path);
    await addHeirs(affected, change, old, 'before');
    await addHeirs(affected, change, current, 'after');
    await addDependents(affected, change, current);
    return affected;
  });
}

function addProjectsOf(affected: Set<string>, snapshot: Snapshot, path: string): void {
  affected.add(snapshot.projectOf(path)?.path ?? '');
  for (const project of snapshot.projectsCompiling(path)) affected.add(project.path);
}

/** The files of one side whose code was edited, or that moved to another project. */
function editedSources(change: ChangeSet, side: 'before' | 'after', old: Snapshot, current: Snapshot): string[] {
  const edited = new Set(change.edits.flatMap(({ paths }) => paths));
  return change.files.flatMap((file) => {
    const { before: from = file.path, after: to = file.path } = file;
    const counts = edited.has(from) || edited.has(to) || old.projectOf(from)?.path !== current.projectOf(to)?.path;
    return (counts && file[side]) || [];
  });
}

function reconfiguredProjects(old: Snapshot, current: Snapshot): string[] {
  const settings = (project: Project): string =>
    JSON.stringify([
      project.sdks,
      project.targetFrameworks,
      project.projectReferences,
      project.usings,
      project.items('Compile').map(({ include }) => include),
      webPackagesOf(project),
      ['Nullable', 'DefineConstants', 'OutputType'].map(project.property),
    ]);
  const [before, after] = [old, current].map(
    ({ solution }) => new Map(solution.shipped.map((each) => [each.path, each])),
  );
  return unique([...(before?.keys() ?? []), ...(after?.keys() ?? [])]).filter((path) => {
    const [left, right] = [before?.get(path), after?.get(path)];
    return !left || !right || (left.evaluation !== right.evaluation && settings(left) !== settings(right));
  });
}

/** A class that shows no API code of its own may inherit some, or have it in another part. */
async function addHeirs(
  affected: Set<string>,
  { edits }: ChangeSet,
  snapshot: Snapshot,
  side: 'before' | 'after',
): Promise<void> {
  const index = symbolsOf(snapshot);
  for (const type of unique(edits.flatMap((edit) => edit.type?.[side] ?? []))) {
    const plain = type.role === 'other' && type.kind === 'class' && snapshot.files.has(type.path);
    if (!plain || (type.bases.length === 0 && !type.modifiers.includes('partial'))) continue;
    if (isCovered(affected, snapshot, [type.path])) continue;
    const resolver = await index.resolverFor(type.path);
    const symbol = index.symbolOf(type);
    const parts = (symbol ? resolver.withAncestors(symbol) : []).flatMap((each) => each.parts);
    if (parts.some(({ path }) => isApiCode(index.file(path)?.text ?? ''))) addProjectsOf(affected, snapshot, type.path);
  }
}

async function addDependents(affected: Set<string>, change: ChangeSet, snapshot: Snapshot): Promise<void> {
  const altered = change.edits
    .map((edit) => ({ path: edit.paths[0], names: edit.type ? namesAlteredBy(edit, snapshot) : dataIn(edit, change) }))
    .filter(({ names }) => names.length > 0);
  const homes = unique(altered.map(({ path }) => path));
  if (isCovered(affected, snapshot, homes)) return;
  const index = symbolsOf(snapshot);
  const paths = index.pathsThatSee(homes);
  await index.load(paths);
  const names = unique(altered.flatMap((each) => each.names));
  for await (const path of dependentsOf(index, names, paths, (each) => isApiCode(index.file(each)?.text ?? ''))) {
    addProjectsOf(affected, snapshot, path);
    if (isCovered(affected, snapshot, homes)) return;
  }
}

/** Whether every project with endpoints that could use these files is affected already. */
function isCovered(affected: ReadonlySet<string>, snapshot: Snapshot, paths: readonly string[]): boolean {
  const homes = new Set(paths.flatMap((path) => [snapshot.projectOf(path), ...snapshot.projectsCompiling(path)]));
  const { shipped } = snapshot.solution;
  const anyWeb = shipped.some(isWeb);
  const open = shipped.some((project) => {
    const uses = snapshot.withReferences(project);
    const mayServe = !anyWeb || uses.some(isWeb);
    return mayServe && uses.some((each) => homes.has(each)) && !uses.some(({ path }) => affected.has(path));
  });
  return !open && (!homes.has(undefined) || affected.has(''));
}

/** A file's `using`s and `#nullable` lines decide what the types and attributes of its data mean. */
function dataIn({ paths }: Edit, { types }: ChangeSet): string[] {
  return types.flatMap(({ before, after }) =>
    before && after?.parts.some(({ path, facts }) => path === paths[0] && holdsData(facts)) ? [after.name] : [],
  );
}

/** The names whose users may route, bind or answer differently after an edit. */
function namesAlteredBy({ type, member, category }: Edit, snapshot: Snapshot): string[] {
  const owner = type?.before ?? type?.after;
  if (!owner || owner.role === 'exception') return [];
  // Code that is not edited can use a new type only where it takes the place of a namesake.
  if (!type?.before) return snapshot.sourcesNamed(owner.name).length > owner.parts.length ? [owner.name] : [];
  const changed = member?.before ?? member?.after;
  if (!changed) return owner.role === 'service' && type.after ? [] : [owner.name];
  const facts = owner.parts.find(({ path }) => path === changed.path)?.facts ?? owner.parts[0].facts;
  if ([member?.before, member?.after].every((each) => !each || isDependency(each, facts))) return [];
  if (changed.kind !== 'method') return [nameUsedFor(changed, owner)];
  const signatureChanged = category === 'surface' || changed.type !== member?.after?.type;
  return member?.before && (signatureChanged || bodyIsVisible(changed)) ? [changed.name] : [];
}
