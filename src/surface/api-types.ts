import { cached, groupBy, once, unique } from '../base/collections.js';
import { buildsFor, holds, symbolsIn } from '../csharp/builds.js';
import { isObsolete, type Declaration, type Reading, type TypeFacts } from '../csharp/facts.js';
import { isInterfaceName } from '../csharp/naming.js';
import { definesSymbol } from '../msbuild/frameworks.js';
import type { Project } from '../snapshot/shipping.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import type { TypeSymbol } from '../symbols/assembly.js';
import { binderOf } from '../symbols/binder.js';
import type { Binder } from '../symbols/binding.js';
import { withGeneratedMembers } from '../symbols/generated-members.js';
import { mergeType, type Member, type Type, type TypePart } from '../symbols/types.js';
import {
  ACCESS,
  accessLevel,
  apiMember,
  constraintsOf,
  overloadName,
  suppliedMembers,
  withTypeParameters,
  type ApiMember,
  type Constraint,
} from './api-members.js';
import { componentsOf, isRazor, type Components } from './components.js';
import { signatureType, typeKey, type SignatureType, type TypeScope } from './signature-types.js';

const MAX_DEPTH = 30;

/** The types that one project declares or references, in one snapshot. */
export class ProjectApi {
  private constructor(
    readonly binder: Binder,
    /** The project file, or a source file outside every project. */
    readonly path: string,
    readonly project: Project | undefined,
    readonly components: Components | undefined,
  ) {}

  static async load({ whole }: Snapshot, path: string): Promise<ProjectApi> {
    const project = whole.projects.find((each) => each.path === path) ?? whole.projectOf(path);
    return new ProjectApi(
      await binderOf(whole, [path]),
      path,
      project,
      project && (await componentsOf(whole, project)),
    );
  }

  /** Those of this full name, in the project and in those that it references. */
  symbolsNamed(fullName: string): TypeSymbol[] {
    const named = this.binder.index.resolver(this.path).typesNamed(simpleNameIn(fullName));
    return named.filter((symbol) => symbol.fullName === fullName);
  }

  /** The project's own type, with its `.razor` part. It is `unreadable` when one of its files does not parse. */
  find(fullName: string, project = this.project): Type | 'unreadable' | undefined {
    const { snapshot } = this.binder.index;
    const symbols = this.symbolsNamed(fullName).filter((symbol) => symbol.project === project);
    const inCSharp = symbols.flatMap((symbol) => this.binder.merged(symbol)?.parts ?? []);
    const outlined = symbols.flatMap(({ parts }) => parts);
    // The outline also has the types under `#if false`.
    const unread = outlined.filter(({ path }) => !inCSharp.some((part) => part.path === path));
    if (unread.some(({ path }) => this.binder.factsOf(path).errorLine !== undefined)) return 'unreadable';
    const inMarkup: TypePart[] = [];
    const names = project === this.project ? fullName.replace(/`\d+/g, '').split('.') : [];
    for (const path of names.flatMap((name) => this.components?.pathsNamed(name) ?? [])) {
      const { types = [], errorLine } = this.components?.factsOf(path) ?? {};
      if (errorLine !== undefined) return 'unreadable';
      for (const facts of types.filter((each) => each.fullName === fullName))
        inMarkup.push({ path, facts, role: snapshot.role(path), project: project?.folder ?? '' });
    }
    const [first, ...rest] = [...inCSharp, ...inMarkup];
    return first && mergeType([first, ...rest]);
  }
}

export function simpleNameIn(fullName: string): string {
  return fullName.replace(/^.*\.|`\d+$/g, '');
}

/** A base class or an interface, with the type arguments that it is given. */
export interface Ancestor {
  readonly reference: SignatureType;
  /** Undefined for a package's type. */
  readonly type?: ApiType;
  readonly isInterface: boolean;
}

/** How a type was reached from the one that is compared. */
interface Reached {
  readonly typeArguments: readonly SignatureType[];
  readonly depth: number;
  /** The types reached so far. Interfaces share their bases, which are then read once. */
  readonly relatives: Map<string, ApiType | undefined>;
}

/** A type as another assembly sees it, in the build for one target framework. */
export class ApiType {
  private readonly membersByName = new Map<string, ApiMember[]>();
  private knownAncestors: Ancestor[] | undefined;

  private constructor(
    readonly api: ProjectApi,
    readonly type: Type,
    private readonly framework: string,
    private readonly typeArguments: readonly SignatureType[],
    private readonly depth: number,
    private readonly relatives: Reached['relatives'],
  ) {}

  /** Undefined when the build leaves the type out. */
  static of(
    api: ProjectApi,
    type: Type,
    framework: string,
    { typeArguments = [], depth = 0, relatives = new Map() }: Partial<Reached> = {},
  ): ApiType | undefined {
    const [first, ...rest] = type.parts.flatMap((part) =>
      compiledFor<TypeFacts>(framework, part.facts).map((header) => ({
        ...part,
        facts: { ...header, members: part.facts.members.flatMap((member) => compiledFor(framework, member)) },
      })),
    );
    const built = first && (hasConditions(type) ? mergeType([first, ...rest]) : type);
    return built && new ApiType(api, withGeneratedMembers(built), framework, typeArguments, depth, relatives);
  }

  has(modifier: string): boolean {
    return this.type.modifiers.includes(modifier);
  }

  readonly container: () => ApiType | undefined = once(() => {
    const { container } = this.type.parts[0].facts;
    return container ? this.related(container, this.api.binder.index.snapshot.projectOf(this.type.path)) : undefined;
  });

  /** Its own access, as far as the types around it allow. */
  readonly access: () => number = once(() => {
    const outer = this.container();
    const written = this.type.modifiers.filter((word) => /^(?:public|internal|protected|private)$/.test(word)).join();
    const own = accessLevel(written || (outer?.type.kind === 'interface' ? 'public' : ''));
    return outer ? Math.min(outer.effective(own), outer.access()) : own;
  });

  /** Nobody outside reaches what is protected, unless they can derive from the type. */
  effective(access: number): number {
    return access === ACCESS.protected && !this.canBeInherited() ? ACCESS.none : access;
  }

  readonly canBeInherited: () => boolean = once(() => {
    const { kind } = this.type;
    if (kind === 'interface') return true;
    const isOpen = (kind === 'class' || kind === 'record') && !this.has('sealed') && !this.has('static');
    return isOpen && this.own('.constructor').some(({ access }) => access > ACCESS.none);
  });

  isObsolete(): boolean {
    return isObsolete(this.type) || (this.container()?.isObsolete() ?? false);
  }

  /** The names of its own members. */
  names(): string[] {
    return [...this.declared().keys()];
  }

  own(name: string): ApiMember[] {
    return cached(this.membersByName, name, () =>
      (this.declared().get(name) ?? []).map((facts) => apiMember(facts, this.type, this.scopeIn(facts.path))),
    );
  }

  /** Its own members of a name, then those that it inherits. A class inherits none from its interfaces. */
  available(name: string): ApiMember[] {
    const bases = name === '.constructor' ? [] : this.bases();
    return [this, ...bases.flatMap(({ type }) => type ?? [])].flatMap((each) => each.own(name));
  }

  /** The ancestors that it inherits members from. */
  bases(): Ancestor[] {
    return this.ancestors().filter(({ isInterface }) => isInterface === (this.type.kind === 'interface'));
  }

  ancestors(): Ancestor[] {
    if (this.knownAncestors) return this.knownAncestors;
    // Code that does not compile may derive a type from itself.
    this.knownAncestors = [];
    const direct = this.type.parts
      .flatMap(({ path, facts }) => facts.bases.map((base) => signatureType(base, this.scopeIn(path))))
      .filter(({ name }) => name !== 'object')
      .map((reference): Ancestor => {
        const { symbol, name } = reference;
        const isCircular =
          symbol && this.api.binder.withAncestors(symbol).some(({ fullName }) => fullName === this.type.fullName);
        const type =
          symbol && !isCircular ? this.related(symbol.fullName, symbol.project, reference.arguments) : undefined;
        return { reference, type, isInterface: symbol ? symbol.kind === 'interface' : isInterfaceName(name) };
      });
    return (this.knownAncestors = unique([...direct, ...direct.flatMap(({ type }) => type?.ancestors() ?? [])]));
  }

  constraints(): Constraint[] {
    return this.type.parts.flatMap(({ path, facts }) => constraintsOf(facts.constraints, this.scopeIn(path)));
  }

  private related(
    fullName: string,
    project: Project | undefined,
    typeArguments?: readonly SignatureType[],
  ): ApiType | undefined {
    // Type arguments can grow without end in a circle that runs through a `.razor` file.
    if (this.depth > MAX_DEPTH) return undefined;
    const key = [project?.path, fullName, ...(typeArguments ?? []).map(typeKey)].join(' ');
    return cached(this.relatives, key, () => {
      const found = this.api.find(fullName, project);
      return typeof found === 'object'
        ? ApiType.of(this.api, found, this.framework, {
            typeArguments,
            depth: this.depth + 1,
            relatives: this.relatives,
          })
        : undefined;
    });
  }

  private scopeIn(path: string): TypeScope {
    const { binder } = this.api;
    const { fullName, parts } = this.type;
    const isMarkup = isRazor(path);
    const names = isMarkup
      ? binder.index.resolver(this.api.path).scopeIn(this.api.path)
      : binder.index.resolver(path).scopeIn(path, fullName);
    const typeParameters = this.container()?.scopeIn(path).typeParameters ?? new Map<string, SignatureType>();
    const { facts } = parts.find((part) => part.facts.constraints) ?? parts[0];
    return withTypeParameters(
      { binder, names, isMarkup, typeParameters },
      facts,
      `!${typeParameters.size}.`,
      this.typeArguments,
    );
  }

  private readonly declared = once((): ReadonlyMap<string, Member[]> => {
    const members = [...this.type.members.values()].filter(
      ({ key, kind, explicitInterface }) => !explicitInterface && kind !== 'destructor' && !key.startsWith('.cctor'),
    );
    return groupBy([...members, ...suppliedMembers(this.type, members)], overloadName);
  });
}

export function hasConditions({ parts }: Type): boolean {
  return parts.some(({ facts }) => [facts, ...facts.members].some(({ condition, readings }) => condition || readings));
}

/** The forms of a declaration that a framework's build may compile. The project's own symbols may have either value. */
function compiledFor<Facts extends Declaration & { readonly readings?: readonly Reading<Facts>[] }>(
  framework: string,
  facts: Facts,
): Facts[] {
  const mayHold = (condition: string): boolean => {
    const symbols = symbolsIn([condition]);
    const defined = symbols.filter((symbol) => definesSymbol(framework, symbol));
    const open = symbols.filter((symbol) => definesSymbol(framework, symbol) === undefined);
    return buildsFor(open).builds.some((build) => holds(condition, new Set([...defined, ...build])));
  };
  if (facts.condition && !mayHold(facts.condition)) return [];
  return facts.readings?.filter(({ condition }) => mayHold(condition)).map((reading) => reading.facts) ?? [facts];
}
