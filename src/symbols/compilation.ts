import { cached, groupBy, once, unique } from '../base/collections.js';
import { simpleName } from '../csharp/type-names.js';
import { isExtension } from '../csharp/modifiers.js';
import { isInterfaceName } from '../csharp/naming.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import type { TypeSymbol } from './assembly.js';
import { binderOf } from './binder.js';
import type { Binder } from './binding.js';
import { References, type Reference } from './references.js';
import { symbolsOf, type SymbolIndex } from './symbol-index.js';
import type { Origin } from './type-references.js';
import type { Member, Type } from './types.js';

export interface OwnedMember {
  readonly type: Type;
  readonly member: Member;
}

/** The parsed types and members of some files, such as those of one application. Any other type counts as a package's. */
export class Compilation {
  readonly index: SymbolIndex;
  private readonly own: ReadonlySet<string>;
  private readonly named = new Map<string, Promise<Type[]>>();
  private readonly resolved = new Map<string, Promise<Type | undefined>>();
  private readonly derived = new Map<string, Promise<Type[]>>();
  private readonly bases = new Map<Type, ReturnType<Compilation['baseClasses']>>();
  private readonly membersByName = new Map<Type, Promise<ReadonlyMap<string, OwnedMember[]>>>();
  private readonly extensions = new Map<string, Promise<OwnedMember[]>>();

  constructor(
    readonly snapshot: Snapshot,
    readonly paths: readonly string[],
  ) {
    this.index = symbolsOf(snapshot);
    this.own = new Set(paths);
  }

  /** The files whose text matches. The pattern has no `g` flag. */
  async containing(pattern: RegExp): Promise<string[]> {
    await this.load();
    return this.index.matching(String(pattern), (text) => pattern.test(text), this.paths);
  }

  /** The files that hold one of the identifiers, be it only in a comment. */
  async mentioning(identifiers: Iterable<string>): Promise<string[]> {
    await this.load();
    return this.index.mentioning(identifiers, this.paths);
  }

  typesNamed(name: string): Promise<Type[]> {
    return cached(this.named, name, async () => this.typesOf(await this.index.typesNamed(name, this.projectFiles())));
  }

  /** The types that the files declare, each with all its parts. */
  async typesIn(paths: readonly string[]): Promise<Type[]> {
    await this.load();
    return this.typesOf(unique(paths.flatMap((path) => this.index.declaredIn(path))));
  }

  /** The types that derive from or implement a type of one of these simple names, however indirectly. */
  derivedFrom(names: readonly string[]): Promise<readonly Type[]> {
    return cached(this.derived, names.join(), async () => {
      await this.load();
      return this.typesOf(this.index.derivedFrom(names, this.paths));
    });
  }

  /** Undefined for a type from a package, and for a name that is ambiguous. */
  resolve(written: string, { path, type }: Origin): Promise<Type | undefined> {
    return cached(this.resolved, `${path} ${type?.fullName} ${written}`, async () => {
      const resolver = await this.index.resolverFor(path);
      const scope = resolver.scopeIn(path, type?.fullName ?? 'Program');
      const symbol = resolver.resolve(written, scope);
      return symbol && (await this.typesOf([symbol]))[0];
    });
  }

  /** The namespaces that a name written there can come from, global and implicit `using`s included. */
  async importedNamespaces({ path, type }: Origin): Promise<string[]> {
    const { usings } = (await this.index.resolverFor(path)).scopeIn(path, type?.fullName);
    return usings.filter(({ alias, isStatic }) => !alias && !isStatic).map(({ target }) => target);
  }

  /** What a name stands for, if a `using` makes it an alias there. */
  async aliasTarget(name: string, { path, type }: Origin): Promise<string | undefined> {
    const { usings } = (await this.index.resolverFor(path)).scopeIn(path, type?.fullName);
    return usings.find(({ alias }) => alias === name)?.target;
  }

  /** A type and its base classes, nearest first. `foreign` names the first base that is not in the source. */
  baseClasses(type: Type): Promise<{ types: Type[]; foreign?: string }> {
    return cached(this.bases, type, () => this.findBaseClasses(type));
  }

  private async findBaseClasses(type: Type): Promise<{ types: Type[]; foreign?: string }> {
    const resolver = await this.index.resolverFor(type.path);
    const types = [type];
    for (let current = type; ;) {
      const symbol = this.index.symbolOf(current);
      const listed = symbol ? resolver.basesOf(symbol) : [];
      const [base] = await this.typesOf(listed.filter(({ kind }) => kind !== 'interface'));
      if (!base || types.includes(base)) {
        const known = listed.filter(({ kind }) => kind === 'interface').map(({ name }) => name);
        // Only its name tells a package's class from a package's interface.
        const names = current.bases.map(simpleName);
        return {
          types,
          foreign: names.find((name) => !known.includes(name) && name !== 'object' && !isInterfaceName(name)),
        };
      }
      types.push((current = base));
    }
  }

  /** The members of this name that a type declares or inherits, nearest first. */
  async members(type: Type, name: string): Promise<OwnedMember[]> {
    const byName = await cached(this.membersByName, type, async () => {
      const all = (await this.baseClasses(type)).types.flatMap((owner) =>
        [...owner.members.values()].flatMap((member) => (member.kind === 'constructor' ? [] : { type: owner, member })),
      );
      return groupBy(all, ({ member }) => member.name);
    });
    return [...(byName.get(name) ?? [])];
  }

  /** The members that a bare name can mean: the enclosing types', else those brought in by `using static`. */
  async membersInScope(name: string, origin: Origin): Promise<OwnedMember[]> {
    const resolver = await this.index.resolverFor(origin.path);
    const scope = resolver.scopeIn(origin.path, origin.type?.fullName);
    const membersOf = async (fullName: string): Promise<OwnedMember[]> => {
      const type = fullName === origin.type?.fullName ? origin.type : await this.resolve(fullName, origin);
      return type ? this.members(type, name) : [];
    };
    // Top-level statements are a method of `Program`.
    for (const enclosing of origin.type ? unique([origin.type.fullName, ...scope.types]) : ['Program']) {
      const found = await membersOf(enclosing);
      if (found.length > 0) return found;
    }
    const imported = scope.usings.filter(({ isStatic }) => isStatic).map(({ target }) => target);
    return (await Promise.all(unique(imported).map(membersOf))).flat();
  }

  extensionMethods(name: string): Promise<OwnedMember[]> {
    return cached(this.extensions, name, async () => {
      await this.load();
      const holders = this.projectFiles().flatMap((path) => this.index.resolver(path).typesWithExtension(name));
      const types = await this.typesOf(unique(holders));
      return types.flatMap((type) =>
        [...type.members.values()]
          .filter((member) => member.name === name && isExtension(member))
          .map((member) => ({ type, member })),
      );
    });
  }

  readonly binder: () => Promise<Binder> = once(() => binderOf(this.snapshot, this.projectFiles()));

  /** Where the files use a member. A name whose receiver is unknown counts. */
  async referencesTo({ type, member }: OwnedMember): Promise<Reference[]> {
    const [binder, owner] = [await this.binder(), this.index.symbolOf(type)];
    const references = new References(binder, this.paths);
    return (owner ? binder.lookUp(owner, member.name) : []).flatMap((each) => references.toMember(each));
  }

  private async typesOf(symbols: readonly TypeSymbol[]): Promise<Type[]> {
    const own = symbols.filter(({ path }) => this.own.has(path));
    return (await Promise.all(own.map((symbol) => this.index.typeOf(symbol)))).filter((type) => type !== undefined);
  }

  /** One file of each project. */
  private readonly projectFiles = once(() => [
    ...new Map(this.paths.map((path) => [this.snapshot.projectOf(path), path])).values(),
  ]);

  private readonly load = once(() => this.index.load(this.projectFiles()));
}
