import { inventoryOf } from '../aspnet/inventory.js';
import { endpointKey } from '../aspnet/endpoint-versions.js';
import { mayHaveEndpoints } from '../aspnet/web-projects.js';
import { newVersions } from '../rules/layout/subjects.js';
import type { FixContext } from './context.js';

/** Tells whether an entity's superseded versions are to be marked. */
export type EntityScope = (entity: string) => boolean;

/** The entities for which the change brings a version, or an endpoint of one. If there are none, all of them. */
export async function deprecationScope({ packages }: FixContext): Promise<EntityScope> {
  const entities = new Set<string>();
  for (const { context } of packages) {
    for (const { name } of await newVersions(context)) entities.add(name.entity);
    if (!mayHaveEndpoints(context.head)) continue;
    const known = new Set((await inventoryOf(context.base)).endpointVersions.map(endpointKey));
    const added = (await inventoryOf(context.head)).endpointVersions.filter(
      (endpointVersion) => !known.has(endpointKey(endpointVersion)),
    );
    for (const { entity, model, behavior } of added.flatMap(({ endpoint }) => endpoint.services))
      if (model + behavior > 0) entities.add(entity);
  }
  return (entity) => entities.size === 0 || entities.has(entity);
}
