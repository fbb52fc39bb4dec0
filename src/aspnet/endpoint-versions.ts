import { groupBy } from '../base/collections.js';
import { formatVersion, versionKey, type ApiVersion } from './api-version.js';
import type { EndpointVersion } from './model.js';
import { literalVersion, routeKey } from './routes.js';

/** Names an endpoint version by what a client sends. */
export function endpointKey({ endpoint, served }: EndpointVersion): string {
  return `${endpoint.method} ${endpoint.relativeTo ?? ''}${routeKey(endpoint.route)} ${versionKey(served?.version)}`;
}

/** `GET api/Students`, with the version when it has one. */
export function endpointName({ endpoint, served }: EndpointVersion): string {
  return `${endpoint.method} ${endpoint.route || '/'}${served ? ` (${formatVersion(served.version)})` : ''}`;
}

/** Asp.Versioning's version, else the one that the route spells. */
export function versionOf({ endpoint, served }: EndpointVersion): ApiVersion | undefined {
  return served?.version ?? literalVersion(endpoint.route);
}

/** Its clients are told, or meant to be told, that it will go. */
export function isAnnounced({ deprecation }: EndpointVersion): boolean {
  return deprecation.deprecated || deprecation.sunset !== undefined;
}

/** Those of a host that answer: on one route and version, an action's own version beats one inherited from its controller. */
export function answering(endpointVersions: readonly EndpointVersion[]): EndpointVersion[] {
  return [...groupBy(endpointVersions, endpointKey).values()].flatMap((rivals) => {
    const own = rivals.filter(({ served, endpoint }) => served?.source === 'own' && !endpoint.conditional);
    return own.length > 0 ? rivals.filter(({ served }) => served?.source === 'own') : rivals;
  });
}
