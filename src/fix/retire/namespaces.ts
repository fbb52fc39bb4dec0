import { cached, unique } from '../../base/collections.js';
import { lineAt } from '../../base/span.js';
import { code, escapeRegExp } from '../../base/wording.js';
import type { OutlinedUsing } from '../../csharp/file-outline.js';
import type { Project } from '../../snapshot/shipping.js';
import type { BoundFile } from '../../symbols/binding.js';
import type { Reference } from '../../symbols/references.js';
import { mentionTest } from '../../symbols/mentions.js';
import type { Code } from '../deprecate/old-versions.js';
import { MARKUP } from '../markup.js';
import type { ManualStep } from '../result.js';
import type { Removals } from './removals.js';
import { migrationsNaming } from './tables.js';

/** Packages declare types in these too. */
const SHARED = /^(?:System|Microsoft)\b/;

/** The namespaces of the removed types, as the code of one project sees them afterwards. */
export class Namespaces {
  private readonly removed: readonly string[];
  private readonly remaining = new Map<Project | undefined, readonly string[]>();

  constructor(
    private readonly source: Code,
    private readonly removals: Removals,
  ) {
    const own = unique([...removals.types].map(({ namespace }) => namespace));
    const withOuter = own.flatMap((name) => name.split('.').map((_, at, parts) => parts.slice(0, at + 1).join('.')));
    this.removed = unique(withOuter).filter((name) => name && !SHARED.test(name));
  }

  /** Removes the `using` directives of the namespaces that have no type left. One that is gone would not compile. */
  removeUsings(): void {
    const { binder, references } = this.source;
    const own = new Set([...this.removals.types].map(({ namespace }) => namespace));
    const paths = unique(this.removed.flatMap((name) => references.pathsWith(name.split('.').at(-1) ?? '')));
    const isEmpty = (path: string, directive: OutlinedUsing): boolean => {
      const name = this.removed.find((each) => means(directive, each));
      if (name === undefined) return false;
      return this.isGone(name, path) || (own.has(name) && !directive.alias && !this.seenFrom(path).includes(name));
    };
    const sources = paths.filter((path) => binder.index.file(path)?.outline.usings.some((each) => isEmpty(path, each)));
    for (const file of sources.map((path) => binder.file(path)))
      for (const directive of file.usings)
        if (isEmpty(file.path, directive)) this.removals.cut(file, directive, 'directive');
    // A migration is edited only where it would not compile.
    for (const file of this.migrations())
      for (const directive of file.usings)
        if (this.removed.some((name) => means(directive, name) && this.isGone(name, file.path)))
          this.removals.cut(file, directive, 'directive');
  }

  /** Where a migration uses a removed type, as one that seeds data may. */
  usesInMigrations(): Reference[] {
    return this.migrations().flatMap((file) =>
      file.uses
        .filter(
          (use) =>
            !use.inComment &&
            [...this.removals.types].some((type) => type.name === use.text && file.typeOf(use) === type),
        )
        .map((use) => ({ file, use, user: undefined })),
    );
  }

  /** Those that import a removed namespace, or name a removed type outside a string. */
  private migrations(): BoundFile[] {
    const names = [...this.removals.types].flatMap(({ fullName }) => [` ${fullName}`, `(${fullName}`, `<${fullName}`]);
    const own = unique([...this.removals.types].map(({ namespace }) => `${namespace};`));
    return migrationsNaming(this.source, [...names, ...own]);
  }

  /** The markup and the project files that name a removed type or namespace. They are not rewritten. */
  async otherUsers(): Promise<ManualStep[]> {
    const { binder, fix } = this.source;
    const { head } = fix.inputs;
    const steps: ManualStep[] = [];
    const allMarkup = head.paths().filter((path) => MARKUP.test(path));
    const needs = (name: string, path: string, line?: number): number =>
      steps.push({
        kind: 'caller',
        blocks: 'retiring',
        path,
        line,
        message: `This still names ${code(name)}. Switch it to the newest version, or delete it.`,
      });
    for (const project of head.projects) {
      const files = head.filesOf(project);
      const seen = head.withReferences(project);
      const types = [...this.removals.types].filter(
        (type) => !type.container && seen.some(({ path }) => path === type.project?.path),
      );
      if (types.length === 0) continue;
      const sample = files.find((path) => binder.index.file(path)) ?? types[0]?.path ?? '';
      const gone = this.removed.filter((name) => this.isGone(name, sample));
      for (const { name } of project.usings) if (gone.includes(name)) needs(name, project.path);
      const markup = await Promise.all(
        allMarkup
          .filter((path) => head.projectOf(path) === project)
          .map(async (path) => ({ path, text: await head.text(path) })),
      );
      const globals = [
        ...project.usings.map(({ name }) => name),
        ...files
          .flatMap((path) => binder.index.file(path)?.outline.usings ?? [])
          .flatMap(({ isGlobal, target }) => (isGlobal ? target : [])),
      ];
      const imports = (namespace: string): boolean =>
        globals.includes(namespace) || markup.some(({ text }) => whole(namespace).test(text));
      const names = [...gone, ...types.map(({ fullName }) => fullName)];
      const imported = types.filter(({ namespace }) => imports(namespace)).map(({ name }) => name);
      for (const { path, text } of markup) {
        const name = names.find((each) => whole(each).test(text)) ?? imported.find((each) => mentionTest([each])(text));
        if (name) needs(name, path, lineAt(text, text.search(new RegExp(`\\b${escapeRegExp(name)}\\b`))));
      }
    }
    return steps;
  }

  private isGone(name: string, path: string): boolean {
    return !this.seenFrom(path).some((each) => `${each}.`.startsWith(`${name}.`));
  }

  private seenFrom(path: string): readonly string[] {
    const { index } = this.source.binder;
    return cached(this.remaining, index.snapshot.projectOf(path), () => {
      const types = index.pathsVisibleFrom(path).flatMap((each) => index.declaredIn(each));
      return unique(types.filter((type) => !this.removals.types.has(type)).map(({ namespace }) => namespace));
    });
  }
}

/** A directive inside a namespace may leave that namespace's name out. */
function means({ target, isStatic, within }: OutlinedUsing, namespace: string): boolean {
  const written = target.replace(/^global::/, '');
  const outer = namespace.slice(0, -written.length);
  return (
    !isStatic &&
    (written === namespace || (namespace.endsWith(`.${written}`) && `${within.fullName}.`.startsWith(outer)))
  );
}

function whole(name: string): RegExp {
  return new RegExp(`(?<![\\w.])${escapeRegExp(name)}(?!\\w|\\.\\w)`);
}
