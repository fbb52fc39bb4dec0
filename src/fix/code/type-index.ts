import { cached, groupBy } from '../../base/collections.js';
import { isCSharp, stemOf } from '../../base/paths.js';
import type { TypeFacts } from '../../csharp/facts.js';
import { outlineOf } from '../../csharp/outline.js';
import { withinLimits } from '../../snapshot/contents.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { Type } from '../../symbols/types.js';
import { qualified } from './namespaces.js';

/** A top-level type of the repository. */
export interface Declared {
  readonly name: string;
  readonly namespace: string;
  readonly project: string;
  /** Its main file comes first. */
  readonly paths: readonly [string, ...string[]];
  readonly bases: readonly string[];
  readonly hasExtensionMethods: boolean;
}

export function declares(type: Pick<Declared, 'name' | 'namespace'>): (facts: TypeFacts) => boolean {
  return ({ name, namespace, container }) => !container && name === type.name && namespace === type.namespace;
}

export async function indexTypes(
  snapshot: Snapshot,
  paths: readonly string[] = [...snapshot.files.keys()],
): Promise<TypeIndex> {
  const globalUsings = new Map<string, string[]>();
  for (const { folder, facts } of snapshot.projects) {
    const usings = facts.items.filter(({ type }) => type === 'Using').map(({ include }) => include);
    globalUsings.set(folder, usings);
  }
  const files = paths.filter((path) => isCSharp(path) && snapshot.role(path).detail !== 'build output');
  const outlined = files.map(async (path) => {
    const outline = await withinLimits(path, async () => outlineOf(await snapshot.text(path)));
    const project = snapshot.projectOf(path)?.folder ?? '';
    cached(globalUsings, project, () => []).push(...outline.globalUsings);
    return outline.types.map((type) => ({ ...type, path, project, hasExtensionMethods: outline.hasExtensionMethods }));
  });
  const parts = (await Promise.all(outlined)).flat();
  const types = [...groupBy(parts, ({ project, namespace, name }) => `${project} ${namespace} ${name}`).values()].map(
    (group): Declared => {
      const rank = (path: string): number => (stemOf(path) === group[0].name ? 0 : 1e6) + path.length;
      const [main, ...rest] = group.sort((left, right) => rank(left.path) - rank(right.path));
      const others = new Set(rest.map(({ path }) => path).filter((path) => path !== main.path));
      return { ...main, paths: [main.path, ...others], bases: group.flatMap(({ bases }) => bases) };
    },
  );
  return new TypeIndex(snapshot, files, types, globalUsings);
}

/** The top-level types of some C# files, tests and samples included. */
export class TypeIndex {
  private readonly byName: ReadonlyMap<string, readonly Declared[]>;
  private readonly byNamespace: ReadonlyMap<string, readonly Declared[]>;

  constructor(
    readonly snapshot: Snapshot,
    readonly files: readonly string[],
    readonly types: readonly Declared[],
    private readonly globalUsings: ReadonlyMap<string, readonly string[]>,
  ) {
    this.byName = groupBy(types, ({ name }) => name);
    this.byNamespace = groupBy(types, ({ namespace }) => namespace);
  }

  named(name: string): readonly Declared[] {
    return this.byName.get(name) ?? [];
  }

  within(namespace: string): readonly Declared[] {
    return this.byNamespace.get(namespace) ?? [];
  }

  /** The type of a full name as a file sees it: its own project's, if several have one. */
  find(fullName: string, seenFrom: string): Declared | undefined {
    const all = this.named(fullName.slice(fullName.lastIndexOf('.') + 1)).filter(
      ({ namespace, name }) => qualified(namespace, name) === fullName,
    );
    return all.find(({ project }) => project === this.projectOf(seenFrom)) ?? all[0];
  }

  of(type: Type): Declared | undefined {
    return this.find(qualified(type.parts[0].facts.namespace, type.name), type.path);
  }

  globalUsingsFor(path: string): readonly string[] {
    return this.globalUsings.get(this.projectOf(path)) ?? [];
  }

  /** The name, and those of all that a type of this name derives from. */
  lineage(name: string): Set<string> {
    const names = new Set([name]);
    for (const each of names) for (const base of this.named(each).flatMap(({ bases }) => bases)) names.add(base);
    return names;
  }

  private projectOf(path: string): string {
    return this.snapshot.projectOf(path)?.folder ?? '';
  }
}
