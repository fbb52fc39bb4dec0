import { cached, groupBy, once, unique } from '../../base/collections.js';
import { simpleName } from '../../csharp/type-names.js';
import { isVersionFolder, withoutVersionSuffix } from '../../csharp/naming.js';
import type { Project } from '../../snapshot/shipping.js';
import type { TypeSymbol } from '../../symbols/assembly.js';
import { pathsOf, type Binder, type MemberSymbol, type Source } from '../../symbols/binding.js';
import { isRouteAttribute } from '../../symbols/http-verbs.js';
import { sitesIn } from '../wiring/sites.js';
import { familyOf, versionOf } from '../../layout/spelling.js';

/**
 * What a top-level type is to a repair.
 * - `controller`: a class that answers at routes of its own
 * - `root`: a host starts it: `Main`, a worker, a function, a page
 * - `test`: anything in a test project; `sample`: in any other project that is not shipped
 */
export type Kind = 'model' | 'service' | 'exception' | 'controller' | 'root' | 'test' | 'sample' | 'other';

const STARTED_BY_HOST = /^(?:BackgroundService|IHosted(?:Lifecycle)?Service|IJob|ServiceBase|FunctionsStartup)$/;
const PAGE_BASE = /^(?:\w*ComponentBase|PageModel|Window|Form)$/;
export const FUNCTION_ATTRIBUTES = ['Function', 'FunctionName', 'LambdaFunction'];

/** The first argument of `AcceptVerbs` is a verb, and `RoutePrefix` is from the older ASP.NET. */
export function holdsRoute(attribute: string): boolean {
  return attribute === 'RoutePrefix' || (isRouteAttribute(attribute) && attribute !== 'AcceptVerbs');
}

export const ENDPOINT_BASE = /^Endpoint(?:WithoutRequest|WithMapper)?$/;

export class Kinds {
  private readonly kinds = new Map<TypeSymbol, Kind>();
  private readonly libraries = new Map<Project | undefined, boolean>();

  constructor(private readonly binder: Binder) {}

  of(type: TypeSymbol): Kind {
    return cached(this.kinds, type, () => this.ofPath(type.path) ?? this.ofShipped(type));
  }

  /** Undefined for shipped code. */
  ofPath(path: string): 'test' | 'sample' | undefined {
    const { name, detail } = this.binder.index.snapshot.role(path);
    return name !== 'unshipped' ? undefined : detail === 'tests' ? 'test' : 'sample';
  }

  /** Entity Framework's snapshots are long, and name every model, but only in strings. */
  isModelSnapshot(path: string): boolean {
    return (
      /\.Designer\.cs$|ModelSnapshot\.cs$/i.test(path) && this.binder.index.snapshot.role(path).detail === 'a migration'
    );
  }

  writtenPaths(): string[] {
    return this.binder.paths.filter((path) => !this.isModelSnapshot(path));
  }

  isShipped({ path }: Pick<TypeSymbol, 'path'>): boolean {
    return this.ofPath(path) === undefined;
  }

  /** It holds data, so code that names it does not run any of it. */
  isData(type: TypeSymbol): boolean {
    return this.of(type) === 'model' || this.of(type) === 'exception';
  }

  /** A test runner runs it, unlike a fake or a helper. */
  hasTests(type: TypeSymbol): boolean {
    return /(?:Tests?|Specs?)$/.test(withoutVersionSuffix(type.name)) || this.binder.membersOf(type).some(isTestMethod);
  }

  /** It has markup, which `fix` does not rewrite. */
  isPage(type: TypeSymbol): boolean {
    return (
      /\.(?:razor|cshtml|xaml)\.cs$/i.test(type.path) ||
      this.baseNames(type).some((name) => PAGE_BASE.test(name)) ||
      this.binder.membersOf(type).some(({ body }) => /\bView ?\(/.test(body))
    );
  }

  isStartedByHost(type: TypeSymbol): boolean {
    return this.baseNames(type).some((name) => STARTED_BY_HOST.test(name));
  }

  isFunction(type: TypeSymbol): boolean {
    const attributes = this.binder.membersOf(type).flatMap((member) => member.attributes);
    return attributes.some(({ name }) => FUNCTION_ATTRIBUTES.includes(name));
  }

  /** Code outside the repository can name it. */
  isLibraryApi(type: TypeSymbol): boolean {
    return type.modifiers.includes('public') && this.isShipped(type) && this.isLibrary(type);
  }

  /** The names in the base lists of the type and of the classes that it derives from. */
  baseNames(type: TypeSymbol): string[] {
    return this.binder
      .withAncestors(type)
      .flatMap(({ parts }) => parts.flatMap(({ outline }) => outline.bases.map(simpleName)));
  }

  /** The versions of the same type in its project, oldest first. */
  family(type: TypeSymbol): TypeSymbol[] {
    return (this.families().get(familyKey(type)) ?? [type]).toSorted(compareVersions);
  }

  newerThan(type: TypeSymbol): TypeSymbol[] {
    return this.family(type).filter((other) => compareVersions(other, type) > 0);
  }

  private ofShipped(type: TypeSymbol): Kind {
    const merged = this.binder.merged(type);
    const members = this.binder.membersOf(type);
    const attributes = members.flatMap((member) => member.attributes);
    if (this.isFunction(type)) return 'root';
    if (merged && merged.role !== 'other') return merged.role;
    const bases = this.baseNames(type);
    const hasMain = members.some(({ name, modifiers }) => name === 'Main' && modifiers.includes('static'));
    if (hasMain || /^(?:Program|Startup)$/.test(type.name) || this.isPage(type) || this.isStartedByHost(type))
      return 'root';
    if (type.kind !== 'class' || type.modifiers.includes('abstract')) return 'other';
    if (bases.some((name) => ENDPOINT_BASE.test(name))) return 'controller';
    if (
      !/Controller$/.test(withoutVersionSuffix(type.name)) &&
      !bases.some((name) => /Controller(?:Base)?$/.test(name))
    ) {
      const isGiven = members.some(({ kind, parameters }) => kind === 'constructor' && parameters.length > 0);
      const mapping = isGiven ? this.binder.index.matching('Map…', (text) => text.includes('Map'), pathsOf(type)) : [];
      const sites = mapping.flatMap((path) => sitesIn(this.binder.file(path)));
      return sites.some(({ kind }) => kind === 'endpoint') ? 'controller' : 'other';
    }
    const inherited = this.binder.withAncestors(type).flatMap((each) => this.binder.merged(each)?.attributes ?? []);
    const isRouted = [...inherited, ...attributes].some((each) => holdsRoute(each.name) && each.arguments.length > 0);
    return isRouted || bases.includes('ControllerBase') ? 'controller' : 'root';
  }

  /** A class library that only the repository's own applications use has no outside callers. */
  private isLibrary({ project, path }: TypeSymbol): boolean {
    return cached(this.libraries, project, () => {
      if (project?.isPublished && !project.isApplication) return true;
      const { index } = this.binder;
      const users = index.pathsThatSee([path]);
      if (users.some((each) => index.snapshot.projectOf(each)?.isApplication)) return false;
      const programs = users.filter((each) => /(?:^|\/)Program\.cs$/.test(each));
      return programs.length === 0;
    });
  }

  readonly topLevelTypes = once(() =>
    unique(this.binder.paths.flatMap((path) => this.binder.index.declaredIn(path))).filter(
      ({ container }) => !container,
    ),
  );

  /** Judged by their files, so that none has to be parsed. */
  readonly modelNames = once(() =>
    this.topLevelTypes()
      .filter(
        ({ name, path }) => this.binder.index.snapshot.role(path).name === 'model' && !/(?:Ex|X)e?ception/i.test(name),
      )
      .map(({ name }) => name),
  );

  private readonly families = once(() => groupBy(this.topLevelTypes(), familyKey));
}

export function isTestMethod({ attributes }: MemberSymbol): boolean {
  return attributes.some(({ name }) => /Fact$|Theory$|^(?:Data)?Test(?!Initialize|Cleanup)/.test(name));
}

/** It starts a web application, which goes on serving the released version. */
export function startsWebHost({ uses }: Source): boolean {
  return uses.some(({ text }) => /^(?:WebApplication|IApplicationBuilder|WebHost|ConfigureWebHost\w*)$/.test(text));
}

export function compareVersions(left: TypeSymbol, right: TypeSymbol): number {
  const [one, other] = [versionOf(left), versionOf(right)];
  return one.model - other.model || one.behavior - other.behavior;
}

function familyKey({ project, namespace, name }: TypeSymbol): string {
  return `${project?.path} ${namespace
    .split('.')
    .filter((part) => !isVersionFolder(part))
    .join('.')} ${familyOf(name)}`;
}
