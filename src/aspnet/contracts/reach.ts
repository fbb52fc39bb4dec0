import { cached, once } from '../../base/collections.js';
import { isCSharp } from '../../base/paths.js';
import { simpleName } from '../../csharp/type-names.js';
import type { FileFacts, MemberFacts, TypeFacts } from '../../csharp/facts.js';
import type { Role } from '../../snapshot/file-role.js';
import type { Project } from '../../snapshot/shipping.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { dependentsOf, isData, typeCode } from '../../symbols/dependents.js';
import { isPartial } from '../../symbols/types.js';
import type { EndpointVersion, Host } from '../model.js';
import { dataPackagesOf } from '../web-projects.js';
import { sameSettings, settingsOf } from './host-settings.js';

interface ChangedFile {
  readonly path: string;
  readonly before?: string;
  readonly after?: string;
  readonly role: Role;
}

// Past this many files, comparing every contract parses less than following the names does.
const MAX_FOLLOWED_FILES = 150;

/** Tells, from names alone, which endpoints a change may give another contract. It errs on the side of yes. */
export class Reach {
  private readonly touched: ReadonlySet<string | undefined>;
  private readonly seeds: () => Promise<string[] | undefined>;
  private readonly byHost = new Map<Host, Promise<ReadonlySet<string> | undefined>>();
  private readonly settingsKept = new Map<Host, Promise<boolean>>();

  constructor(base: Snapshot, head: Snapshot, files: readonly ChangedFile[]) {
    this.touched = new Set(files.flatMap(({ path, before }) => [path, before]));
    this.seeds = once(() => changedNames(base, head, files));
  }

  async includes(old: EndpointVersion, current: EndpointVersion): Promise<boolean> {
    const { host, endpoint } = current;
    const { handler } = endpoint;
    if (old.host === host) return false;
    if (old.endpoint.handler?.fingerprint !== handler?.fingerprint || old.endpoint.validates !== endpoint.validates)
      return true;
    const controller =
      endpoint.style === 'minimal' ? [] : await host.compilation.typesNamed(simpleName(endpoint.owner));
    const types = [...controller, ...(handler?.type ? [handler.type] : [])];
    const places = [
      old.endpoint,
      endpoint,
      ...old.endpoint.conventions,
      ...endpoint.conventions,
      ...types.flatMap(({ parts }) => parts),
      handler ?? endpoint,
    ];
    if (places.some(({ path }) => this.touched.has(path))) return true;
    const kept = async (): Promise<boolean> => sameSettings(await settingsOf(old.host), await settingsOf(host));
    if (!(await cached(this.settingsKept, host, kept))) return true;
    const reached = await cached(this.byHost, host, () => this.reachedFiles(host));
    return !reached || places.some(({ path }) => reached.has(path));
  }

  /** Undefined when any file may be reached. */
  private async reachedFiles({ compilation: { index, paths } }: Host): Promise<ReadonlySet<string> | undefined> {
    const names = await this.seeds();
    if (!names) return undefined;
    const reached = new Set<string>();
    await index.load(paths);
    const isTooMany = (path: string): boolean => reached.add(path).size > MAX_FOLLOWED_FILES;
    return (await dependentsOf(index, names, paths, isTooMany, typeCode).next()).done ? reached : undefined;
  }
}

function withoutSpans(facts: unknown): string {
  return JSON.stringify(facts, (key, value: unknown) => (/^(?:span|nameSpan)$/.test(key) ? undefined : value));
}

/** All of a type that a serialiser or a binder looks at. */
function dataOf(type: TypeFacts): string {
  const hasData = type.members.some(isData);
  const binds = ({ kind, name }: MemberFacts): boolean =>
    kind === 'constructor' || /^(?:TryParse|BindAsync)$/.test(name);
  return withoutSpans({ ...type, members: type.members.filter((each) => isData(each) || (hasData && binds(each))) });
}

function resultsOf(file: FileFacts | undefined): Map<string, string> {
  const members = file?.types.flatMap((type) => type.members).filter((member) => !isData(member)) ?? [];
  return new Map(
    members.flatMap((member) => (typeCode(member) ? [[`${member.key} ${typeCode(member)}`, member.name]] : [])),
  );
}

/**
 * The types whose data has changed, and the methods and constants that may now give something else. Undefined when the change bears on
 * every type, as the project's nullable setting, its packages and a global `using` do.
 */
async function changedNames(
  base: Snapshot,
  head: Snapshot,
  files: readonly ChangedFile[],
): Promise<string[] | undefined> {
  const projectWide = (project: Project): string =>
    JSON.stringify([project.property('Nullable'), project.usings, dataPackagesOf(project)]);
  const earlier = new Map(base.projects.map((project) => [project.path, projectWide(project)]));
  if (head.projects.some((each) => earlier.has(each.path) && earlier.get(each.path) !== projectWide(each)))
    return undefined;
  const names = new Set<string>();
  for (const { path, before: from, after: to, role } of files) {
    if (!isCSharp(path) || role.name === 'unshipped' || role.name === 'config') continue;
    const [before, after] = await Promise.all([from ? base.csharp(from) : undefined, to ? head.csharp(to) : undefined]);
    const globals = [before, after].map(
      (file) => file?.usings.filter((each) => each.startsWith('global ')).join() ?? '',
    );
    if (globals[0] !== globals[1]) return undefined;
    const isMoved =
      from !== to ||
      withoutSpans([before?.usings, before?.directives]) !== withoutSpans([after?.usings, after?.directives]);
    const kept = new Set(after?.types.map(dataOf));
    for (const type of before?.types ?? [])
      if (!kept.has(dataOf(type)) || (isMoved && type.members.some(isData))) names.add(type.name);
    const known = new Set(before?.types.map(({ fullName }) => fullName));
    for (const type of after?.types ?? []) {
      const mayHideAnother = head.sourcesNamed(type.name).some((each) => each !== path);
      if (!known.has(type.fullName) && (isPartial(type) || mayHideAnother)) names.add(type.name);
    }
    const results = resultsOf(after);
    for (const [result, name] of resultsOf(before)) if (!results.has(result)) names.add(name);
  }
  return [...names];
}
