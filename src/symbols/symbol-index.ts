import { cachedPerOwner } from '../base/cache.js';
import { cached, groupBy, once, unique } from '../base/collections.js';
import { isCSharp } from '../base/paths.js';
import { simpleName } from '../csharp/type-names.js';
import type { FileFacts } from '../csharp/facts.js';
import { loadParser } from '../csharp/grammar.js';
import type { Project } from '../snapshot/shipping.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { Assembly, type TypeSymbol } from './assembly.js';
import { mentionTest } from './mentions.js';
import { Resolver } from './resolver.js';
import { SourceFile } from './source-file.js';
import { mergeType, type Type } from './types.js';

/** What compiles a file. Outside every project, the shipped files count as one assembly and the rest as another. */
type Owner = Project | 'shipped' | 'unshipped';

/** What the snapshots of one run have in common. */
interface Shared {
  /** By blob id. */
  readonly files: Map<string, SourceFile>;
  readonly answers: Map<string, Map<SourceFile, boolean>>;
}

const GENERATED = /(?:^|\/)(?:bin|obj|migrations)\//i;

const sharedIn = cachedPerOwner((): Shared => ({ files: new Map(), answers: new Map() }));
const indexOf = cachedPerOwner((snapshot: Snapshot) => new SymbolIndex(snapshot));

/** The index of a snapshot. The packages of one state share it, since their projects may reference each other. */
export function symbolsOf({ whole }: Snapshot): SymbolIndex {
  return indexOf(whole);
}

/**
 * The types that a snapshot declares, and what a name means in each file. It reads nothing until `load` or
 * `resolverFor` asks, and then whole projects with those that they reference. What is loaded answers at once.
 */
export class SymbolIndex {
  private readonly loading = new Map<Owner, Promise<void>>();
  private readonly assemblies = new Map<Owner, Assembly>();
  /** The first loaded assembly that compiles a file. A linked file can be in several. */
  private readonly holders = new Map<string, Owner>();
  private readonly owners = new Map<string, Owner>();
  private readonly resolvers = new Map<Owner, Resolver>();
  private readonly references = new Map<Owner, Owner[]>();
  private readonly types = new Map<TypeSymbol, Type | undefined>();

  private readonly shared: Shared;
  private readonly files = new Map<string, SourceFile>();

  constructor(readonly snapshot: Snapshot) {
    this.shared = sharedIn(snapshot.contents);
  }

  /** Reads all that these files can see. They need not exist. */
  async load(paths: readonly string[]): Promise<void> {
    const owners = unique(paths.map((path) => this.ownerOf(path)));
    await Promise.all(unique(owners.flatMap((owner) => this.visibleTo(owner))).map((owner) => this.read(owner)));
  }

  async resolverFor(path: string): Promise<Resolver> {
    const owner = this.ownerOf(path);
    if (!this.resolvers.has(owner)) await this.load([path]);
    return this.resolverOf(owner);
  }

  /** For a file whose project is loaded. */
  resolver(path: string): Resolver {
    return this.resolverOf(this.loadedOwnerOf(path));
  }

  /** Every C# file that the index covers: tests and samples too, but no migration and no build output. */
  allPaths(): string[] {
    return this.pathsOf([...this.pathsByOwner().keys()]);
  }

  /** The files of a file's project and of the projects that it references. */
  pathsVisibleFrom(path: string): string[] {
    return this.pathsOf(this.visibleTo(this.ownerOf(path)));
  }

  /** The shipped files that can name what a file declares: its project's, and those of the projects that use it. */
  pathsThatSee(paths: readonly string[]): string[] {
    const seen = new Set(paths.flatMap((path) => this.ownersOf(path)));
    const shipped = [...this.pathsByOwner().keys()].filter(isShipped);
    return this.pathsOf(shipped.filter((owner) => this.visibleTo(owner).some((each) => seen.has(each))));
  }

  /** Reads one file, without its project. */
  async readFile(path: string): Promise<SourceFile> {
    const text = await this.snapshot.text(path);
    return cached(this.shared.files, this.snapshot.files.get(path) ?? '', () => new SourceFile(path, text));
  }

  /** Reads these files alone, and gives a look-up of those that declare a type of a simple name. */
  async declarationsAmong(paths: readonly string[]): Promise<(name: string) => string[]> {
    const files = await Promise.all(paths.map(async (path) => ({ path, file: await this.readFile(path) })));
    const candidates = groupBy(
      files.flatMap((each) => each.file.possibleTypeNames.map((name) => ({ name, ...each }))),
      ({ name }) => name,
    );
    return (name) =>
      candidates
        .get(name)
        ?.flatMap(({ path, file }) => (file.outline.types.some((type) => type.name === name) ? path : [])) ?? [];
  }

  /** Undefined for a file that is not loaded. */
  file(path: string): SourceFile | undefined {
    return this.files.get(path);
  }

  /** The types that a loaded file declares, nested ones included. */
  declaredIn(path: string): TypeSymbol[] {
    const assembly = this.assemblies.get(this.loadedOwnerOf(path));
    const names = unique(assembly?.files.get(path)?.outline.types.map(({ name }) => name) ?? []);
    return names
      .flatMap((name) => assembly?.typesNamed(name) ?? [])
      .filter(({ parts }) => parts.some((part) => part.path === path));
  }

  /** The types of a simple name that the projects of these files, and those that they reference, declare. */
  async typesNamed(name: string, from: readonly string[]): Promise<TypeSymbol[]> {
    await this.load(from);
    const owners = unique(from.map((path) => this.ownerOf(path))).flatMap((owner) => this.visibleTo(owner));
    return unique(owners).flatMap((owner) => this.loaded(owner).typesNamed(name));
  }

  /** Those of the loaded files that hold one of the identifiers, be it only in a comment. */
  mentioning(identifiers: Iterable<string>, paths: readonly string[]): string[] {
    const words = [...identifiers];
    return this.matching(words.join(' '), mentionTest(words), paths);
  }

  /** Those of the loaded files whose text passes a test. Each blob is asked a `question` once, for all snapshots. */
  matching(question: string, test: (text: string) => boolean, paths: readonly string[]): string[] {
    const answers = cached(this.shared.answers, question, () => new Map<SourceFile, boolean>());
    return paths.filter((path) => {
      const file = this.file(path);
      return file !== undefined && cached(answers, file, () => test(file.text));
    });
  }

  /** The types of these loaded files that derive from or implement a type of one of the simple names, however indirectly. */
  derivedFrom(
    names: readonly string[],
    paths: readonly string[],
    mentioning = (words: readonly string[]): readonly string[] => this.mentioning(words, paths),
  ): TypeSymbol[] {
    const found = new Set<TypeSymbol>();
    const derives = (type: TypeSymbol): boolean =>
      type.parts.some(({ outline }) => outline.bases.some((base) => names.includes(simpleName(base)))) ||
      this.resolver(type.path)
        .basesOf(type)
        .some((base) => found.has(base));
    for (let bases = names; bases.length > 0;) {
      const candidates = unique(mentioning(bases).flatMap((path) => this.declaredIn(path)));
      const derived = candidates.filter((type) => !found.has(type) && derives(type));
      for (const type of derived) found.add(type);
      bases = derived.filter(({ modifiers }) => !modifiers.includes('sealed')).map(({ name }) => name);
    }
    return [...found];
  }

  /** The type with its members, from all its parts. Undefined when they do not parse. */
  async typeOf(symbol: TypeSymbol): Promise<Type | undefined> {
    await loadParser();
    return this.loadedType(symbol);
  }

  /** The same, once the grammar is loaded. */
  loadedType(symbol: TypeSymbol): Type | undefined {
    const { contents, files } = this.snapshot;
    return cached(this.types, symbol, () =>
      this.mergedFrom(symbol, (path) => contents.factsOf(files.get(path) ?? '', path, this.file(path)?.text ?? '')),
    );
  }

  mergedFrom({ parts, fullName }: TypeSymbol, factsOf: (path: string) => FileFacts): Type | undefined {
    const { snapshot } = this;
    const [first, ...rest] = unique(parts.map(({ path }) => path)).flatMap((path) =>
      factsOf(path)
        .types.filter((facts) => facts.fullName === fullName)
        .map((facts) => ({ path, facts, role: snapshot.role(path), project: snapshot.projectOf(path)?.folder ?? '' })),
    );
    return first && mergeType([first, ...rest]);
  }

  /** The symbol of a type from this snapshot, or of its namesake in the same project. That project is loaded. */
  symbolOf({ name, fullName, path }: Pick<Type, 'name' | 'fullName' | 'path'>): TypeSymbol | undefined {
    const same = this.loaded(this.loadedOwnerOf(path))
      .typesNamed(name)
      .filter((type) => type.fullName === fullName);
    return same.find(({ parts }) => parts.some((part) => part.path === path)) ?? same[0];
  }

  private ownersOf(path: string): [Owner, ...Owner[]] {
    const { snapshot } = this;
    const [first = snapshot.projectOf(path), ...others] = snapshot.projectsCompiling(path);
    return [first ?? (snapshot.role(path).name === 'unshipped' ? 'unshipped' : 'shipped'), ...others];
  }

  private ownerOf(path: string): Owner {
    return cached(this.owners, path, () => this.ownersOf(path)[0]);
  }

  private loadedOwnerOf(path: string): Owner {
    const owner = this.ownerOf(path);
    return this.assemblies.has(owner) ? owner : (this.holders.get(path) ?? owner);
  }

  private resolverOf(owner: Owner): Resolver {
    return cached(this.resolvers, owner, () => {
      const visible = this.visibleTo(owner).map((each) => this.loaded(each));
      return new Resolver(this.loaded(owner), visible, ({ project, path }) =>
        this.resolverOf(project ?? this.ownerOf(path)),
      );
    });
  }

  private pathsOf(owners: readonly Owner[]): string[] {
    return unique(owners.flatMap((owner) => this.pathsByOwner().get(owner) ?? []));
  }

  private visibleTo(owner: Owner): Owner[] {
    return cached(this.references, owner, () => {
      // Nothing says what a file outside every project is compiled with, so it may be any shipped code.
      if (typeof owner === 'string') return unique<Owner>([owner, 'shipped', ...this.snapshot.solution.shipped]);
      return this.snapshot.withReferences(owner);
    });
  }

  private read(owner: Owner): Promise<void> {
    return cached(this.loading, owner, async () => {
      const files = this.pathsOf([owner]).map(async (path) => [path, await this.readFile(path)] as const);
      const assembly = new Assembly(typeof owner === 'string' ? undefined : owner, new Map(await Promise.all(files)));
      this.assemblies.set(owner, assembly);
      for (const [path, file] of assembly.files) {
        cached(this.holders, path, () => owner);
        this.files.set(path, file);
      }
    });
  }

  private loaded(owner: Owner): Assembly {
    const assembly = this.assemblies.get(owner);
    if (!assembly) throw new Error(`The symbols of ${typeof owner === 'string' ? owner : owner.path} are not loaded.`);
    return assembly;
  }

  private readonly pathsByOwner = once((): ReadonlyMap<Owner, string[]> => {
    const byOwner = new Map<Owner, string[]>();
    for (const path of this.snapshot.paths().filter(isCSharp)) {
      for (const owner of this.ownersOf(path)) {
        const covered = isShipped(owner) ? this.snapshot.isSource(path) : !GENERATED.test(path);
        if (covered) cached(byOwner, owner, () => []).push(path);
      }
    }
    return byOwner;
  });
}

function isShipped(owner: Owner): boolean {
  return typeof owner === 'string' ? owner === 'shipped' : !owner.unshipped;
}
