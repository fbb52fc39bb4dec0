import { groupBy, unique } from '../base/collections.js';
import { isObsolete } from '../csharp/facts.js';
import { isPublic } from '../csharp/modifiers.js';
import { isExceptionName } from '../csharp/naming.js';
import { isVersionOf, layoutOf, type Layout, type Versioned } from '../layout/layout.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { compareVersionNumbers } from '../layout/version-numbers.js';

export interface ResourceVersion {
  readonly model: number;
  readonly behavior: number;
  /** The public methods of its services, in every layer. */
  readonly operations: readonly string[];
  readonly obsolete: boolean;
}

export interface Resource {
  readonly name: string;
  readonly versions: readonly ResourceVersion[];
}

/** The entities that have a service or more than one version. */
export async function resourcesOf(snapshot: Snapshot): Promise<Resource[]> {
  const layout = layoutOf(snapshot);
  const entities = layout.entities().filter((name) => !isExceptionName(name));
  return (await Promise.all(entities.map((name) => resourceNamed(layout, name)))).flat();
}

async function resourceNamed(layout: Layout, name: string): Promise<Resource[]> {
  const [models, services] = await Promise.all([layout.models(name), layout.services(name)]);
  const versioned = models.some((each) => each.name.model > 0 && isVersionOf(models, each));
  if (services.length === 0 && !versioned) return [];
  const all = [...models, ...services].sort((left, right) => compareVersionNumbers(left.name, right.name));
  const versions = [...groupBy(all, (each) => `${each.name.model}.${each.name.behavior}`).values()].map((same) => {
    const { model, behavior } = same[0].name;
    const own = same.filter(({ type }) => type.role === 'service');
    const layers = [...groupBy(own, (each) => each.name.layer).values()];
    const obsolete =
      models.some((each) => each.name.model === model && isObsolete(each.type)) ||
      (layers.length > 0 && layers.every((halves) => halves.some(({ type }) => isObsolete(type))));
    return { model, behavior, operations: unique(own.flatMap(operationsOf)).sort(), obsolete };
  });
  return [{ name, versions }];
}

function operationsOf({ type }: Versioned): string[] {
  return [...type.members.values()]
    .filter(
      (member) =>
        member.kind === 'method' &&
        !member.modifiers.includes('static') &&
        !member.explicitInterface &&
        isPublic(member, type),
    )
    .map(({ name }) => name);
}
