import type { Parser } from 'web-tree-sitter';
import { cached, groupBy, once, unique } from '../base/collections.js';
import { loadParser } from '../csharp/grammar.js';
import { readNames } from '../csharp/names.js';
import { readFacts } from '../csharp/parse.js';
import { namingTheFile } from '../snapshot/contents.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import type { TypeSymbol } from './assembly.js';
import { FileBinder } from './binder-file.js';
import {
  isExtension,
  pathsOf,
  type Binder,
  type BoundFile,
  type MemberSymbol,
  type Source,
  type TypeDeclaration,
} from './binding.js';
import { symbolsOf, type SymbolIndex } from './symbol-index.js';
import { mergeType, type Type } from './types.js';

/**
 * Loads every C# file of a snapshot, tests too. `textOf` may give a file's text as it is checked out, so that offsets
 * are those of the file on disk.
 */
export async function openBinder(snapshot: Snapshot, textOf?: (path: string) => string | undefined): Promise<Binder> {
  const index = symbolsOf(snapshot);
  const [parser] = await Promise.all([loadParser(), index.load(index.allPaths())]);
  return new SnapshotBinder(index, parser, (path) => textOf?.(path) ?? index.file(path)?.text ?? '');
}

class SnapshotBinder implements Binder {
  readonly paths: readonly string[];
  private readonly files = new Map<string, BoundFile>();
  private readonly members = new Map<TypeSymbol, MemberSymbol[]>();
  private readonly membersByName = new Map<TypeSymbol, ReadonlyMap<string, MemberSymbol[]>>();
  private readonly extensions = new Map<string, MemberSymbol[]>();
  private readonly types = new Map<TypeSymbol, Type | undefined>();

  constructor(
    readonly index: SymbolIndex,
    private readonly parser: Parser,
    private readonly textOf: (path: string) => string,
  ) {
    this.paths = index.allPaths();
  }

  parse(path: string, text: string): Source {
    return namingTheFile(path, () => {
      const { types, errorLine } = readFacts(this.parser, text);
      return { path, text, types, errorLine, ...readNames(this.parser, text) };
    });
  }

  file(path: string): BoundFile {
    return cached(this.files, path, () => this.bind(this.parse(path, this.textOf(path))));
  }

  bind(source: Source): BoundFile {
    return new FileBinder(this, source);
  }

  declarationsOf(type: TypeSymbol): TypeDeclaration[] {
    return pathsOf(type)
      .map((path) => this.file(path))
      .flatMap((file) =>
        file.types.filter(({ fullName }) => fullName === type.fullName).map((facts) => ({ file, facts })),
      );
  }

  merged(type: TypeSymbol): Type | undefined {
    return cached(this.types, type, () => {
      const [first, ...rest] = this.declarationsOf(type).map(({ file: { path }, facts }) => ({
        path,
        facts,
        role: this.index.snapshot.role(path),
        project: type.project?.folder ?? '',
      }));
      return first && mergeType([first, ...rest]);
    });
  }

  membersOf(owner: TypeSymbol): MemberSymbol[] {
    return cached(this.members, owner, () =>
      this.declarationsOf(owner).flatMap(({ file: { path }, facts }) =>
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

  extensionsNamed(name: string): MemberSymbol[] {
    return cached(this.extensions, name, () =>
      unique(this.index.mentioning([name], this.extensionPaths()).flatMap((path) => this.index.declaredIn(path)))
        .flatMap((type) => this.membersOf(type))
        .filter((member) => member.name === name && isExtension(member)),
    );
  }

  withAncestors(type: TypeSymbol): TypeSymbol[] {
    return this.index.resolver(type.path).withAncestors(type);
  }

  basesOf(type: TypeSymbol): readonly TypeSymbol[] {
    return this.index.resolver(type.path).basesOf(type);
  }

  outermost(type: TypeSymbol): TypeSymbol {
    const outer =
      type.container && this.index.declaredIn(type.path).find(({ fullName }) => fullName === type.container);
    return outer ? this.outermost(outer) : type;
  }

  withNested(type: TypeSymbol): TypeSymbol[] {
    return unique(pathsOf(type).flatMap((path) => this.index.declaredIn(path))).filter(({ fullName }) =>
      `${fullName}.`.startsWith(`${type.fullName}.`),
    );
  }

  private readonly extensionPaths = once(() =>
    this.paths.filter((path) => this.index.file(path)?.mayDeclareExtensions),
  );
}
