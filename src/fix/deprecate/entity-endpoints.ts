import type { EndpointVersion } from '../../aspnet/model.js';
import { exposedVersions } from '../../aspnet/superseded.js';
import type { Entity } from '../../layout/entity-versions.js';
import type { Version } from '../../layout/spelling.js';
import { compareVersionNumbers } from '../../layout/version-numbers.js';

export interface VersionedEndpoint {
  readonly endpointVersion: EndpointVersion;
  readonly version: Version;
}

/**
 * The endpoints that serve one version of an entity and no other. That is the version of the services that the
 * action uses, else that of its controller's other actions, else that of its route, else that of its controller.
 */
export function endpointsOfEntity({ entity, types }: Entity, all: readonly EndpointVersion[]): VersionedEndpoint[] {
  const servicesOf = ({ endpoint }: EndpointVersion): Version[] =>
    endpoint.services.filter((service) => service.entity === entity);
  return all.flatMap((endpointVersion) => {
    const { endpoint } = endpointVersion;
    const controller = types.filter(({ type }) => type.fullName === endpoint.owner);
    const siblings = controller.length > 0 ? all.filter((each) => each.endpoint.owner === endpoint.owner) : [];
    const candidates = [
      servicesOf(endpointVersion),
      onlyOne(siblings.flatMap(servicesOf)),
      exposedVersions(endpoint, entity),
      controller.map(({ version }) => version),
    ];
    return onlyOne(candidates.find(({ length }) => length > 0) ?? []).map((version) => ({ endpointVersion, version }));
  });
}

function onlyOne([first, ...others]: readonly Version[]): Version[] {
  return first && others.every((each) => compareVersionNumbers(each, first) === 0) ? [first] : [];
}
