import type { VersionedName } from '../layout/names.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { inventoryOf } from './inventory.js';
import type { Endpoint, Host, Inventory } from './model.js';
import { entityKey, literalVersion, resourceOf } from './routes.js';

export type EntityVersion = Pick<VersionedName, 'entity' | 'model' | 'behavior'>;

/** The model and behaviour versions of an entity that an endpoint exposes: its services', else what its route spells. */
export function exposedVersions({ services, route, versions }: Endpoint, entity: string): EntityVersion[] {
  const own = services.filter((service) => service.entity === entity);
  if (own.length > 0 || entityKey(resourceOf(route) ?? '') !== entityKey(entity)) return own;
  const spelled = versions.served.length > 0 ? versions.served.map(({ version }) => version) : [literalVersion(route)];
  return spelled.map((version) => ({ entity, model: version?.major ?? 0, behavior: version?.minor ?? 0 }));
}

function tiedTo(
  { hosts }: Inventory,
  { entity, model, behavior }: EntityVersion,
): { host: Host; endpoint: Endpoint }[] {
  return hosts.flatMap((host) =>
    host.endpoints
      .filter((endpoint) => {
        const exposed = exposedVersions(endpoint, entity);
        return exposed.length > 0 && exposed.every((each) => each.model === model && each.behavior === behavior);
      })
      .map((endpoint) => ({ host, endpoint })),
  );
}

/**
 * The endpoints that expose this version of an entity and no other. An attribute goes above `endpoint.declaration`
 * in `endpoint.path`; several endpoints can share one, and a lambda has none. `endpoint.marker` is set when it is marked already.
 */
export async function endpointsOfVersion(
  snapshot: Snapshot,
  version: EntityVersion,
): Promise<{ host: Host; endpoint: Endpoint }[]> {
  return tiedTo(await inventoryOf(snapshot), version);
}
