import { formatVersion, printVersion } from '../api-version.js';
import type { Endpoint, ServedVersion } from '../model.js';
import { fillParameters, hasVersionParameter } from '../routes.js';

/** A request that succeeds. What it leaves undefined is not known. */
export interface Request {
  readonly endpoint?: Endpoint;
  readonly served?: ServedVersion;
  readonly path?: string;
  /** The version as the client spells it. */
  readonly version?: string;
}

/** The value of every parameter of a route. No code tests for it, and a header that holds it is set at run time. */
export const SAMPLE_VALUE = '904172635';

/** The ways in which clients call one version of an endpoint: `v1` or `v1.0`, in the route's case or in lower case. */
export function requestsFor(endpoint: Endpoint, served: ServedVersion | undefined): Request[] {
  const { route, relativeTo, name } = endpoint;
  const full = served && formatVersion(served.version);
  const short = served && printVersion({ ...served.version, minor: served.version.minor || undefined });
  const requests = (hasVersionParameter(route) ? [short, full] : [full, short]).flatMap((version) => {
    const filled = relativeTo || route === name ? undefined : fillParameters(route, version, SAMPLE_VALUE);
    const path = filled === undefined ? undefined : `/${filled}`;
    return [path, path?.toLowerCase()].map((each) => ({ endpoint, served, path: each, version }));
  });
  return [...new Map(requests.map((each) => [`${each.path} ${each.version}`, each])).values()];
}
