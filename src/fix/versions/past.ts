import { cached, unique } from '../../base/collections.js';
import { differingPaths } from '../../classify/changes.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { qualified } from '../code/namespaces.js';
import { parseSource, type Source } from '../code/source.js';
import { indexTypes, type Declared, type TypeIndex } from '../code/type-index.js';
import type { FixContext } from '../context.js';

/** A file as it was before the change. */
export interface PastSource extends Source {
  readonly blob: string;
}

export async function openPast({ inputs, packages }: FixContext): Promise<BaseSources> {
  const states = unique([inputs.ancestor, ...packages.map(({ context }) => context.released.whole)]);
  const indexes = states.map((state) => indexTypes(state, differingPaths(state.files, inputs.head.files)));
  return new BaseSources(inputs.head, inputs.ancestor, await Promise.all(indexes));
}

/**
 * The code before the change: at the merge base, which is the release plus what others have merged since.
 * A type that the merge base lacks, and the change brings back, is taken from the release.
 */
export class BaseSources {
  private readonly sources = new Map<Declared, Promise<PastSource[]>>();

  constructor(
    private readonly head: Snapshot,
    private readonly ancestor: Snapshot,
    /** Of the files that differ from the head's. */
    private readonly states: readonly TypeIndex[],
  ) {}

  isChanged(path: string): boolean {
    return this.ancestor.files.get(path) !== this.head.files.get(path);
  }

  /** '' for a new file. */
  async text(path: string): Promise<string> {
    return this.ancestor.files.has(path) ? this.ancestor.text(path) : '';
  }

  /** None for a type that the change adds. */
  of(type: Declared): Promise<PastSource[]> {
    return cached(this.sources, type, async () => {
      for (const state of this.states) {
        const { snapshot } = state;
        const old = state.find(qualified(type.namespace, type.name), type.paths[0]);
        const same = type.paths.filter((path) => snapshot.files.get(path) === this.head.files.get(path));
        const moved = old?.paths.filter((path) => old.project === type.project || !this.head.files.has(path)) ?? [];
        const sources = [...moved, ...same].map(async (path) => ({
          ...(await parseSource(path, await snapshot.text(path))),
          blob: snapshot.files.get(path) ?? '',
        }));
        if (sources.length > 0) return Promise.all(sources);
      }
      return [];
    });
  }

  async differs(type: Declared): Promise<boolean> {
    const sources = await this.of(type);
    return sources.length !== type.paths.length || sources.some(({ path, blob }) => this.head.files.get(path) !== blob);
  }
}
