import { cached, groupBy, once, unique } from '../base/collections.js';
import { stemOf } from '../base/paths.js';
import type { OutlinedType, Using } from '../csharp/file-outline.js';
import type { Project } from '../snapshot/shipping.js';
import type { SourceFile } from './source-file.js';

/** A type that the repository declares, known without parsing it. A snapshot has one object for each. */
export interface TypeSymbol extends Pick<
  OutlinedType,
  'name' | 'fullName' | 'namespace' | 'container' | 'kind' | 'modifiers'
> {
  /** Undefined outside every project. */
  readonly project: Project | undefined;
  /** The file named after it, else the one with the shortest path. */
  readonly path: string;
  /** Its declarations, the one in `path` first. */
  readonly parts: readonly { readonly path: string; readonly outline: OutlinedType }[];
}

/** The loaded C# of one project, or of the files outside every project. */
export class Assembly {
  private readonly symbols = new Map<string, TypeSymbol[]>();

  constructor(
    readonly project: Project | undefined,
    readonly files: ReadonlyMap<string, SourceFile>,
  ) {}

  /** Nested types included. */
  typesNamed(name: string): TypeSymbol[] {
    const paths = this.candidates().get(name);
    return paths ? cached(this.symbols, name, () => this.declared(name, paths)) : [];
  }

  /** Those that may declare an extension method of this name. */
  typesWithExtension(name: string): TypeSymbol[] {
    const outlines =
      this.extensionFiles()
        .get(name)
        ?.flatMap(({ file }) => file.outline.types) ?? [];
    return unique(
      outlines.flatMap((outline) =>
        this.typesNamed(outline.name).filter(({ parts }) => parts.some((part) => part.outline === outline)),
      ),
    );
  }

  readonly globalUsings: () => readonly Using[] = once(() => [
    ...(this.project?.usings.map(({ name, alias, isStatic }) => ({ target: name, alias, isStatic, isGlobal: true })) ??
      []),
    ...[...this.files.values()].flatMap((file) =>
      file.mayHaveGlobalUsings ? file.outline.usings.filter(({ isGlobal }) => isGlobal) : [],
    ),
  ]);

  private declared(name: string, paths: readonly string[]): TypeSymbol[] {
    const rank = (path: string): number => (stemOf(path) === name ? 0 : 1e6) + path.length;
    const parts = paths
      .toSorted((left, right) => rank(left) - rank(right))
      .flatMap((path) => this.files.get(path)?.outline.types.map((outline) => ({ path, outline })) ?? [])
      .filter(({ outline }) => outline.name === name);
    const types = groupBy(parts, ({ path, outline }) =>
      outline.modifiers.includes('partial') && !outline.modifiers.includes('file')
        ? outline.fullName
        : `${path} ${outline.fullName}`,
    );
    return [...types.values()].map((all): TypeSymbol => {
      const [{ path, outline }] = all;
      const { fullName, namespace, container, kind } = outline;
      const modifiers = all.flatMap((part) => part.outline.modifiers);
      return { name, fullName, namespace, container, kind, modifiers, project: this.project, path, parts: all };
    });
  }

  private readonly extensionFiles = once(() =>
    groupBy(
      [...this.files.values()].flatMap((file) => file.possibleExtensionNames.map((name) => ({ name, file }))),
      ({ name }) => name,
    ),
  );

  private readonly candidates = once(() => {
    const byName = new Map<string, string[]>();
    for (const [path, file] of this.files)
      for (const name of file.possibleTypeNames) cached(byName, name, () => []).push(path);
    return byName;
  });
}
