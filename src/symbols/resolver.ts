import { cached, once, unique } from '../base/collections.js';
import type { Outline, Using } from '../csharp/file-outline.js';
import type { Assembly, TypeSymbol } from './assembly.js';
import {
  enclosingNamespaces,
  parseDottedName,
  qualified,
  segmentText,
  type DottedName,
  type NameSegment,
} from './dotted-name.js';

/** Where a name is written, which decides what it means. */
export interface NameScope {
  readonly path: string;
  readonly namespace: string;
  /** The full names of the types around it, innermost first. */
  readonly types: readonly string[];
  readonly typeParameters: readonly string[];
  /** Each with the namespace whose declaration holds it; the global ones with ''. */
  readonly usings: readonly (Omit<Using, 'isGlobal'> & { readonly namespace: string })[];
}

export type Meaning =
  /** A type of the repository. `members` are the names after it: `Active` in `Status.Active`. */
  | { readonly kind: 'declared'; readonly type: TypeSymbol; readonly members: readonly string[] }
  /** Not a type of the repository: a package's, a namespace or a variable. It has one of these full names, if any. */
  | { readonly kind: 'external'; readonly fullNames: readonly string[] }
  /** An alias for a type that is more than a name, such as `List<int>` or a tuple. Read `target` in `scope`. */
  | { readonly kind: 'alias'; readonly target: string; readonly scope: NameScope; readonly members: readonly string[] }
  | { readonly kind: 'type-parameter' };

type Segments = DottedName['segments'];

/** Most callers need only its kind. */
class External {
  readonly kind = 'external';

  constructor(
    private readonly outers: readonly (readonly string[])[],
    private readonly name: string,
  ) {}

  get fullNames(): string[] {
    return this.outers.flat().map((outer) => qualified(outer, this.name));
  }
}

/** C#'s rules for looking up a type's name, as one project sees them. */
export class Resolver {
  private readonly named = new Map<string, TypeSymbol[]>();
  private readonly scopes = new Map<string, NameScope>();
  private readonly levels = new WeakMap<NameScope, Level[]>();
  private readonly baseLists = new Map<TypeSymbol, readonly TypeSymbol[]>();

  constructor(
    private readonly own: Assembly,
    /** Its own assembly, then those that it references. */
    private readonly visible: readonly Assembly[],
    /** The resolver of a visible type's own project. */
    private readonly resolverOf: (type: TypeSymbol) => Resolver,
  ) {}

  /** The scope at an offset of a file. Give the outline for a text that is not the snapshot's. */
  scopeAt(path: string, offset: number, outline: Outline | undefined = this.own.files.get(path)?.outline): NameScope {
    const holds = ({ start, end }: { start: number; end: number }): boolean => start <= offset && offset <= end;
    const types = outline?.types.filter(holds).reverse() ?? [];
    const usings = outline?.usings.filter(({ within }) => holds(within)) ?? [];
    return {
      path,
      namespace: outline?.namespaces.findLast(holds)?.fullName ?? '',
      types: types.map(({ fullName }) => fullName),
      typeParameters: types.flatMap(({ typeParameters }) => typeParameters),
      usings: [
        ...usings.map(({ target, alias, isStatic, within }) => ({
          target,
          alias,
          isStatic,
          namespace: within.fullName,
        })),
        ...this.globalUsings(),
      ],
    };
  }

  /** The scope inside a type's declaration in a file; without one, that of the file's top-level statements. */
  scopeIn(path: string, typeFullName?: string): NameScope {
    return cached(this.scopes, `${path} ${typeFullName}`, () => {
      const declaration = this.own.files.get(path)?.outline.types.find(({ fullName }) => fullName === typeFullName);
      if (declaration) return this.scopeAt(path, declaration.start + 1);
      return { ...this.scopeAt(path, 0), namespace: '', types: [], typeParameters: [] };
    });
  }

  /** The visible types of this simple name, whatever their namespace. */
  typesNamed(name: string): TypeSymbol[] {
    return cached(this.named, name, () => this.visible.flatMap((assembly) => assembly.typesNamed(name)));
  }

  /** The visible types that may declare an extension method of this name. */
  typesWithExtension(name: string): TypeSymbol[] {
    return this.visible.flatMap((assembly) => assembly.typesWithExtension(name));
  }

  /** The repository's type that a written type means. Undefined for any other, and for a name that is ambiguous. */
  resolve(written: string, scope: NameScope): TypeSymbol | undefined {
    const meaning = this.meaningOf(written, scope);
    if (meaning?.kind === 'alias' && meaning.members.length === 0) {
      const name = parseDottedName(meaning.target);
      return name && wholeType(this.lookUp(name, meaning.scope));
    }
    return wholeType(meaning);
  }

  /** Undefined when the text is no dotted name. */
  meaningOf(written: string, scope: NameScope): Meaning | undefined {
    const name = parseDottedName(written);
    return name && this.lookUp(name, scope);
  }

  lookUp({ rooted, segments }: DottedName, scope: NameScope): Meaning {
    const [first, ...rest] = segments;
    const text = segments.map(segmentText).join('.');
    if (rooted) return this.inNamespace('', segments, scope) ?? { kind: 'external', fullNames: [text] };
    if (!first.arity && scope.typeParameters.includes(first.name)) return { kind: 'type-parameter' };

    for (const outer of this.typesNamed(first.name).some(({ container }) => container) ? scope.types : []) {
      const nested = this.nestedIn(outer, first, scope);
      if (nested) return this.within(nested, rest, scope);
    }
    const outers: string[][] = [];
    const isDeclared = this.typesNamed(first.name).length > 0;
    const mayBeDeclared = isDeclared || rest.some(({ name }) => this.typesNamed(name).length > 0);
    for (const { namespace, aliases, imports } of cached(this.levels, scope, () => levelsOf(scope))) {
      const member = mayBeDeclared ? this.inNamespace(namespace, segments, scope) : undefined;
      if (member) return member;

      const alias = first.arity ? undefined : aliases.find((using) => using.alias === first.name);
      if (alias) return this.aliased(alias.target, rest, scopeOfUsings(scope, namespace));
      const [imported, rival] = isDeclared
        ? unique(imports.flatMap((outer) => this.declaredIn(outer, first, scope) ?? []))
        : [];
      if (imported && !rival) return this.within(imported, rest, scope);
      outers.push([namespace], imports);
      if (imported) break;
    }
    return new External(outers, text);
  }

  /** The base class and the interfaces that a type lists, as far as the repository declares them. */
  basesOf(type: TypeSymbol): readonly TypeSymbol[] {
    const resolver = this.resolverOf(type);
    if (resolver !== this) return resolver.basesOf(type);
    return cached(this.baseLists, type, () => {
      // Looking up a base asks for the bases of the types around it, which may lead back here.
      this.baseLists.set(type, []);
      const bases = type.parts.flatMap(({ path, outline }) => {
        const inside = this.scopeAt(path, outline.start + 1);
        return outline.bases.flatMap((base) => this.resolve(base, { ...inside, types: inside.types.slice(1) }) ?? []);
      });
      return unique(bases).filter((base) => base !== type);
    });
  }

  /** The type, then all that it derives from or implements, nearest first. */
  withAncestors(type: TypeSymbol): TypeSymbol[] {
    const found = new Set([type]);
    for (const each of found) for (const base of this.basesOf(each)) found.add(base);
    return [...found];
  }

  private readonly globalUsings = once(() =>
    this.own.globalUsings().map(({ target, alias, isStatic }) => ({ target, alias, isStatic, namespace: '' })),
  );

  /** The type of this name directly inside a namespace or type. The project's own hides a referenced one. */
  private declaredIn(outer: string, segment: NameSegment, { path }: NameScope): TypeSymbol | undefined {
    const named = this.typesNamed(segment.name);
    if (named.length === 0) return undefined;
    const found = named.filter(
      (type) =>
        (type.container ?? type.namespace) === outer &&
        (segment.arity === undefined || type.fullName === qualified(outer, segmentText(segment))) &&
        (type.path === path || !type.modifiers.includes('file')),
    );
    return found.find((type) => type.path === path) ?? found[0];
  }

  private nestedIn(outer: string, segment: NameSegment, scope: NameScope): TypeSymbol | undefined {
    const name = outer.slice(outer.lastIndexOf('.') + 1).replace(/`\d+$/, '');
    const type = this.typesNamed(name).find(({ fullName }) => fullName === outer);
    const owners = type ? this.withAncestors(type).map(({ fullName }) => fullName) : [outer];
    return owners.map((owner) => this.declaredIn(owner, segment, scope)).find(Boolean);
  }

  private inNamespace(namespace: string, segments: Segments, scope: NameScope): Meaning | undefined {
    let outer = namespace;
    for (const [index, segment] of segments.entries()) {
      const type = this.declaredIn(outer, segment, scope);
      if (type) return this.within(type, segments.slice(index + 1), scope);
      outer = qualified(outer, segment.name);
    }
    return undefined;
  }

  private within(type: TypeSymbol, rest: readonly NameSegment[], scope: NameScope): Meaning {
    const nested = rest[0] && this.nestedIn(type.fullName, rest[0], scope);
    if (nested) return this.within(nested, rest.slice(1), scope);
    return { kind: 'declared', type, members: rest.map(({ name }) => name) };
  }

  private aliased(target: string, rest: readonly NameSegment[], scope: NameScope): Meaning {
    const name = /[<?]/.test(target) ? undefined : parseDottedName(target);
    if (!name) return { kind: 'alias', target, scope, members: rest.map((segment) => segment.name) };
    return this.lookUp({ ...name, segments: [...name.segments, ...rest] }, scope);
  }
}

/** One namespace around a scope, with the `using`s of its declaration. */
interface Level {
  readonly namespace: string;
  readonly aliases: NameScope['usings'];
  readonly imports: string[];
}

/** Innermost first. */
export function levelsOf(scope: NameScope): Level[] {
  return enclosingNamespaces(scope.namespace).map((namespace) => {
    const usings = scope.usings.filter((using) => using.namespace === namespace);
    const imports = usings.filter(({ alias }) => !alias).flatMap(importedNames);
    return { namespace, aliases: usings.filter(({ alias }) => alias), imports };
  });
}

function wholeType(meaning: Meaning | undefined): TypeSymbol | undefined {
  return meaning?.kind === 'declared' && meaning.members.length === 0 ? meaning.type : undefined;
}

/** The target of a `using` is read without the other `using`s beside it. */
function scopeOfUsings(scope: NameScope, namespace: string): NameScope {
  const usings = scope.usings.filter((using) => using.namespace.length < namespace.length);
  return { path: scope.path, namespace, types: [], typeParameters: [], usings };
}

/** Inside a namespace, a `using` may leave out the start that its target shares with that namespace. */
function importedNames({ target, namespace }: NameScope['usings'][number]): string[] {
  const name = /[<:]/.test(target) ? parseDottedName(target) : undefined;
  const text = name?.segments.map(segmentText).join('.') ?? target;
  return name?.rooted || !namespace ? [text] : enclosingNamespaces(namespace).map((outer) => qualified(outer, text));
}
