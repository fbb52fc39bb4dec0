import { cached, unique } from '../../base/collections.js';
import { isCSharp } from '../../base/paths.js';
import type { FileChange } from '../../classify/changes.js';
import { simpleName } from '../../csharp/expressions.js';
import type { FileFacts, MemberFacts, TypeFacts } from '../../csharp/facts.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { mentionTest } from '../../symbols/mentions.js';
import { isPartial } from '../../symbols/types.js';
import type { EndpointVersion, Host } from '../model.js';
import { sameSettings, settingsOf } from './host-settings.js';

/** The names through which a change can alter a contract. */
interface Names {
  readonly types: Set<string>;
  /** Methods and properties that give a value of such a type, or now give another. */
  readonly members: Set<string>;
}

const UNTYPED_RESULT = /\b(?:object|dynamic|I?ActionResult|IResult)\b/;
// Past this many files, comparing every contract parses less than following the names does.
const MAX_FOLLOWED_FILES = 150;

/** Tells, from names alone, which endpoints a change may give another contract. It errs on the side of yes. */
export class Reach {
  private readonly touched: ReadonlySet<string | undefined>;
  private readonly seeds: Promise<Names | undefined>;
  private readonly byHost = new Map<Host, Promise<((path: string) => Promise<boolean>) | undefined>>();
  private readonly settingsKept = new Map<Host, Promise<boolean>>();

  constructor(base: Snapshot, head: Snapshot, files: readonly FileChange[]) {
    this.touched = new Set(files.flatMap(({ path, before }) => [path, before]));
    this.seeds = changedNames(base, head, files);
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
      ...endpoint.conventions,
      ...types.flatMap(({ parts }) => parts),
      handler ?? endpoint,
    ];
    const paths = unique(places.map(({ path }) => path));
    if (paths.some((path) => this.touched.has(path))) return true;
    const kept = async (): Promise<boolean> => sameSettings(await settingsOf(old.host), await settingsOf(host));
    if (!(await cached(this.settingsKept, host, kept))) return true;
    const isReached = await cached(this.byHost, host, () => this.fileTest(host));
    return !isReached || (await Promise.all(paths.map(isReached))).includes(true);
  }

  /** Undefined when any file may be reached. */
  private async fileTest(host: Host): Promise<((path: string) => Promise<boolean>) | undefined> {
    const seeds = await this.seeds;
    const names = seeds && (await withUsers(host, seeds));
    if (!names) return undefined;
    const { snapshot } = host.compilation;
    const [mentions, answers] = [mentionTest([...names.types, ...names.members]), new Map<string, Promise<boolean>>()];
    return (path) => cached(answers, path, async () => snapshot.files.has(path) && mentions(await snapshot.text(path)));
  }
}

function withoutSpans(facts: unknown): string {
  return JSON.stringify(facts, (key, value: unknown) => (/^(?:span|nameSpan)$/.test(key) ? undefined : value));
}

function isData({ kind, modifiers, attributes }: MemberFacts): boolean {
  const visible = attributes.length > 0 || modifiers.includes('public') || modifiers.includes('const');
  return kind === 'enum-member' || ((kind === 'property' || kind === 'field') && visible);
}

/** All of a type that a serialiser or a binder looks at. */
function dataOf(type: TypeFacts): string {
  const hasData = type.members.some(isData);
  const binds = ({ kind, name }: MemberFacts): boolean =>
    kind === 'constructor' || /^(?:TryParse|BindAsync)$/.test(name);
  return withoutSpans({ ...type, members: type.members.filter((each) => isData(each) || (hasData && binds(each))) });
}

function resultsOf(file: FileFacts | undefined): Map<string, string> {
  const members = file?.types.flatMap((type) => type.members) ?? [];
  return new Map(
    members.map(({ name, key, type, body, value }) => [
      [key, type, ...(UNTYPED_RESULT.test(type) ? [body, value] : [])].join(' '),
      name,
    ]),
  );
}

/** Undefined when the change bears on every type, as the project's nullable setting and a global `using` do. */
async function changedNames(base: Snapshot, head: Snapshot, files: readonly FileChange[]): Promise<Names | undefined> {
  const nullable = new Map(base.projects.map((project) => [project.path, project.property('Nullable')]));
  if (head.projects.some((each) => nullable.has(each.path) && nullable.get(each.path) !== each.property('Nullable')))
    return undefined;
  const names: Names = { types: new Set(), members: new Set() };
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
      if (!kept.has(dataOf(type)) || ((isMoved || before?.directives.length) && type.members.some(isData)))
        names.types.add(type.name);
    const known = new Set(before?.types.map(({ fullName }) => fullName));
    for (const type of after?.types ?? []) if (isPartial(type) && !known.has(type.fullName)) names.types.add(type.name);
    const results = resultsOf(after);
    for (const [result, name] of resultsOf(before)) if (!results.has(result)) names.members.add(name);
  }
  return names;
}

/** Adds the types that hold the changed ones, however indirectly, and the members that give any of them. */
async function withUsers({ compilation }: Host, seeds: Names): Promise<Names | undefined> {
  const names: Names = { types: new Set(seeds.types), members: new Set(seeds.members) };
  const followed = new Set<string>();
  for (let latest = [...names.types]; latest.length > 0;) {
    const paths = await compilation.mentioning(latest);
    for (const path of paths) followed.add(path);
    if (followed.size > MAX_FOLLOWED_FILES) return undefined;
    const mentions = mentionTest(latest);
    const files = await Promise.all(paths.map((path) => compilation.snapshot.csharp(path)));
    const types = files.flatMap((file) => file.types);
    for (const { name, type, body } of types.flatMap(({ members }) => members))
      if (mentions(type) || (UNTYPED_RESULT.test(type) && mentions(body))) names.members.add(name);
    const holders = types.filter(({ bases, attributes, members }) =>
      mentions(
        withoutSpans([
          bases,
          attributes,
          members
            .filter(isData)
            .map((each) => [each.type, each.attributes, each.modifiers.includes('const') && each.value]),
        ]),
      ),
    );
    latest = unique(holders.map(({ name }) => name)).filter((name) => !names.types.has(name));
    for (const name of latest) names.types.add(name);
  }
  return names;
}
