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

/** `1` or `1.0`. Clients write the first in a path and the second elsewhere, unless the code looks only for the other. */
function spell({ version }: ServedVersion, isInPath: boolean, seen: ReadonlySet<string>): string {
  const [short, full] = [printVersion({ ...version, minor: version.minor || undefined }), formatVersion(version)];
  const [usual, other] = isInPath ? [short, full] : [full, short];
  const isTested = (text: string): boolean => ['', 'v', 'V'].some((prefix) => seen.has(prefix + text));
  return isTested(other) && !isTested(usual) ? other : usual;
}

/**
 * A request to one version of an endpoint. Routing ignores case, and so takes several spellings. The string literals of
 * the code that handles requests show which one the clients use.
 */
export function requestFor(endpoint: Endpoint, served: ServedVersion | undefined, seen: ReadonlySet<string>): Request {
  const { route, relativeTo, routeCode, name } = endpoint;
  const version = served && spell(served, hasVersionParameter(route), seen);
  const filled = relativeTo || routeCode || route === name ? undefined : fillParameters(route, version, SAMPLE_VALUE);
  const segments = filled
    ?.split('/')
    .map((each) => (seen.has(each.toLowerCase()) && !seen.has(each) ? each.toLowerCase() : each));
  return { endpoint, served, version, path: segments && `/${segments.join('/')}` };
}
