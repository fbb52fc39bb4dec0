import { cachedPerOwner } from '../base/cache.js';
import { cached, groupBy, once, unique } from '../base/collections.js';
import type { FileFacts } from '../csharp/facts.js';
import { loadParser } from '../csharp/grammar.js';
import { NameUses } from '../csharp/name-uses.js';
import { readNames } from '../csharp/names.js';
import { codeTextsOf } from '../csharp/parse-code.js';
import { readFacts } from '../csharp/parse.js';
import type { SyntaxNode } from '../csharp/tree/nodes.js';
import { namingTheFile } from '../snapshot/contents.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import type { TypeSymbol } from './assembly.js';
import {
  type Binder,
  pathsOf,
  type BoundCode,
  type BoundFile,
  type CodeOrigin,
  type MemberSymbol,
  type Source,
  type TypeDeclaration,
} from './binding.js';
import { CodeBinder, surroundingsOf } from './bound-code.js';
import { FileBinder } from './bound-file.js';
import { Constants } from './constants.js';
import { symbolsOf, type SymbolIndex } from './symbol-index.js';
import { substituted, type Origin, type TypeReference } from './type-references.js';
import type { Type } from './types.js';

const sharedBinder = cachedPerOwner((snapshot: Snapshot): Binder => new SnapshotBinder(symbolsOf(snapshot)));

/** By text, since most files are the same in every state. */
const namesIn = cachedPerOwner(() => new Map<string, ReturnType<typeof readNames>>());

/** The snapshot's one binder, with all that these files can see loaded. */
export function binderOf({ whole }: Snapshot, paths: readonly string[]): Promise<Binder> {
  return sharedBinder(whole).load(paths);
}

/**
 * Loads every C# file of a snapshot, tests too. `textOf` may give a file's text as it is checked out, so that offsets
 * are those of the file on disk.
 */
export function openBinder(snapshot: Snapshot, textOf?: (path: string) => string | undefined): Promise<Binder> {
  const index = symbolsOf(snapshot);
  return textOf ? new SnapshotBinder(index, textOf).load(index.allPaths()) : binderOf(snapshot, index.allPaths());
}

class SnapshotBinder implements Binder {
  readonly constants: Constants = new Constants(this);
  private readonly facts = new Map<string, FileFacts>();
  private readonly files = new Map<string, BoundFile>();
  private readonly code = new Map<MemberSymbol, BoundCode[]>();
  private readonly members = new Map<TypeSymbol, MemberSymbol[]>();
  private readonly membersByName = new Map<TypeSymbol, ReadonlyMap<string, MemberSymbol[]>>();
  private readonly types = new Map<TypeSymbol, Type | undefined>();

  constructor(
    readonly index: SymbolIndex,
    private readonly checkedOut?: (path: string) => string | undefined,
  ) {}

  get paths(): readonly string[] {
    return this.allPaths();
  }

  async load(paths: readonly string[]): Promise<this> {
    await Promise.all([loadParser(), this.index.load(paths)]);
    return this;
  }

  parse(path: string, text: string): Source {
    return namingTheFile(path, () => {
      const { types, errorLine } =
        text === this.textOf(path) ? this.factsOf(path) : readFacts(text, this.index.snapshot.contents);
      const { unreadLine, ...names } = cached(namesIn(this.index.snapshot.contents), text, () => readNames(text));
      return { path, text, types, errorLine: errorLine ?? unreadLine, ...names, uses: names.names.uses };
    });
  }

  file(path: string): BoundFile {
    return cached(this.files, path, () => this.bind(this.parse(path, this.textOf(path))));
  }

  bind(source: Source): BoundFile {
    return new FileBinder(this, source);
  }

  bindCode(root: SyntaxNode, origin: CodeOrigin): BoundCode {
    return new CodeBinder(this, new NameUses([root]), surroundingsOf(this, origin));
  }

  codeOf(member: MemberSymbol): BoundCode[] {
    return cached(this.code, member, () =>
      codeTextsOf(member)
        .flatMap((text) => this.index.snapshot.contents.declaration(text) ?? [])
        .map((root) => this.bindCode(root, { ...this.originOf(member), member })),
    );
  }

  declarationsOf(type: TypeSymbol): TypeDeclaration[] {
    return this.merged(type)?.parts.map(({ path, facts }) => ({ file: this.file(path), facts })) ?? [];
  }

  merged(type: TypeSymbol): Type | undefined {
    if (!this.checkedOut) return this.index.loadedType(type);
    return cached(this.types, type, () => this.index.mergedFrom(type, (path) => this.factsOf(path)));
  }

  resolve(reference: TypeReference): TypeSymbol | undefined {
    const { text, origin } = substituted(reference);
    const resolver = this.index.resolver(origin.path);
    return resolver.resolve(text, resolver.scopeIn(origin.path, origin.type?.fullName));
  }

  originOf({ path, owner }: MemberSymbol): Origin {
    return { path, type: this.merged(owner) };
  }

  membersOf(owner: TypeSymbol): MemberSymbol[] {
    return cached(this.members, owner, () =>
      (this.merged(owner)?.parts ?? []).flatMap(({ path, facts }) =>
        facts.members.map((member) => ({ ...member, owner, path })),
      ),
    );
  }

  lookUp(type: TypeSymbol, name: string): MemberSymbol[] {
    const all = this.withAncestors(type)
      .flatMap(
        (owner) =>
          cached(this.membersByName, owner, () => groupBy(this.membersOf(owner), (each) => each.name)).get(name) ?? [],
      )
      .filter(({ kind }) => kind !== 'constructor' && kind !== 'destructor');
    return all.filter((member) => all.find(({ key }) => key === member.key)?.owner === member.owner);
  }

  withAncestors(type: TypeSymbol): TypeSymbol[] {
    return this.index.resolver(type.path).withAncestors(type);
  }

  basesOf(type: TypeSymbol): readonly TypeSymbol[] {
    return this.index.resolver(type.path).basesOf(type);
  }

  containerOf({ container, path }: TypeSymbol): TypeSymbol | undefined {
    return container ? this.index.declaredIn(path).find(({ fullName }) => fullName === container) : undefined;
  }

  outermost(type: TypeSymbol): TypeSymbol {
    const outer = this.containerOf(type);
    return outer ? this.outermost(outer) : type;
  }

  withNested(type: TypeSymbol): TypeSymbol[] {
    return unique(pathsOf(type).flatMap((path) => this.index.declaredIn(path))).filter(({ fullName }) =>
      `${fullName}.`.startsWith(`${type.fullName}.`),
    );
  }

  private textOf(path: string): string {
    return this.checkedOut?.(path) ?? this.index.file(path)?.text ?? '';
  }

  factsOf(path: string): FileFacts {
    return cached(this.facts, path, () => {
      const { contents, files } = this.index.snapshot;
      const [text, id] = [this.textOf(path), files.get(path)];
      const isCommitted = id !== undefined && text === this.index.file(path)?.text;
      return isCommitted
        ? contents.factsOf(id, path, text)
        : namingTheFile(path, () => readFacts(text, this.index.snapshot.contents));
    });
  }

  private readonly allPaths = once(() => this.index.allPaths());
}
