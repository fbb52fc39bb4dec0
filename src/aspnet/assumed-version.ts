import { cachedPerOwner } from '../base/cache.js';
import { groupBy } from '../base/collections.js';
import { sortVersions, type ApiVersion } from './api-version.js';
import type { Endpoint, Host } from './model.js';
import { addressOf } from './routes.js';

const versionsByAddress = cachedPerOwner((host: Host) =>
  groupBy(host.endpointVersions, ({ endpoint }) => addressOf(endpoint)),
);

/**
 * The version that a request without one gets at an endpoint's address, on a host that assumes one. The library's
 * selectors pick among the versions of that address that have no status. Undefined when it is decided at run time.
 */
export function assumedVersion(host: Host, endpoint: Endpoint): ApiVersion | undefined {
  const { startup } = host;
  const fallback = startup.known(startup.defaultVersion);
  if (!startup.selector) return fallback;
  const { picks } = startup.selector;
  if (typeof picks !== 'string') return picks;
  const served =
    versionsByAddress(host)
      .get(addressOf(endpoint))
      ?.flatMap((each) => each.served?.version ?? []) ?? [];
  return sortVersions(served.filter(({ status }) => !status)).at(picks === 'newest' ? -1 : 0) ?? fallback;
}
