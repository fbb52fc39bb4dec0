import { cachedPerKey } from '../base/cache.js';
import { groupBy } from '../base/collections.js';
import { fileNameOf, folderOf, isInside, stemOf } from '../base/paths.js';
import type { FileFacts } from '../csharp/facts.js';
import { componentSource, razorDirectives } from '../csharp/razor.js';
import { namingTheFile } from '../snapshot/contents.js';
import type { Project } from '../snapshot/shipping.js';
import type { Snapshot } from '../snapshot/snapshot.js';

const IMPORTS = '_Imports.razor';

export function isRazor(path: string): boolean {
  return /\.razor$/i.test(path);
}

export function isRazorImports(path: string): boolean {
  return fileNameOf(path) === IMPORTS;
}

export function rootNamespaceOf(project: Project): string {
  return project.property('RootNamespace') ?? project.name;
}

/** The `.razor` files of one project. Ask for facts once the grammar is loaded. */
export class Components {
  private readonly byName: ReadonlyMap<string, readonly string[]>;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly project: Project,
    private readonly texts: ReadonlyMap<string, string>,
  ) {
    this.byName = groupBy(this.paths(), (path) => identifier(stemOf(path)));
  }

  paths(): string[] {
    return [...this.texts.keys()].filter((path) => !isRazorImports(path));
  }

  pathsNamed(name: string): readonly string[] {
    return this.byName.get(name) ?? [];
  }

  factsOf(path: string): FileFacts {
    const { contents, files } = this.snapshot;
    const [namespace, name] = [this.namespaceOf(path), identifier(stemOf(path))];
    const base = this.nearest('inherits', path)?.text ?? 'ComponentBase';
    const source = namingTheFile(path, () => componentSource(this.texts.get(path) ?? '', { namespace, name, base }));
    return contents.factsOf(`${files.get(path)} ${namespace}.${name} ${base}`, path, source);
  }

  /** The nearest `@namespace`, or else the project's, with the folders below it. */
  private namespaceOf(path: string): string {
    const { project } = this;
    const declared = this.nearest('namespace', path);
    const root = declared?.text ?? rootNamespaceOf(project);
    const folders = folderOf(path).slice((declared ? folderOf(declared.file) : project.folder).length);
    return [root, ...folders.split('/')].filter(Boolean).map(identifier).join('.');
  }

  /** A directive of the file itself, or else of the nearest `_Imports.razor` that has one. */
  private nearest(directive: string, path: string): { file: string; text: string } | undefined {
    const imports = [...this.texts.keys()]
      .filter((each) => isRazorImports(each) && isInside(path, folderOf(each)))
      .sort((left, right) => right.length - left.length);
    return [path, ...imports].flatMap((file) =>
      razorDirectives(this.texts.get(file) ?? '', directive).map((text) => ({ file, text })),
    )[0];
  }
}

function identifier(name: string): string {
  return name.replace(/[^\p{L}\d_.]/gu, '_').replace(/(?<=^|\.)(?=\d)/g, '_');
}

export const componentsOf = cachedPerKey(async (snapshot: Snapshot, project: Project): Promise<Components> => {
  const compilesRazor = project.sdks.some((sdk) => /Razor|Web|Blazor/i.test(sdk));
  const paths = (compilesRazor ? snapshot.paths() : []).filter(
    (path) => isRazor(path) && snapshot.projectOf(path) === project,
  );
  const texts = await Promise.all(paths.map(async (path) => [path, await snapshot.text(path)] as const));
  return new Components(snapshot, project, new Map(texts));
});
