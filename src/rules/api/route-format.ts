import type { Endpoint, Host } from '../../aspnet/model.js';
import { isAnnounced } from '../../aspnet/endpoint-versions.js';
import {
  hasVersionParameter,
  literalVersion,
  resourceOf,
  routeKey,
  segmentsOf,
  segmentVersion,
  standardRoute,
  standardSegment,
} from '../../aspnet/routes.js';
import { code } from '../../base/wording.js';
import { formatName } from '../../layout/names.js';
import type { Rule } from '../rule.js';
import { indexOf, isRewritten, leadingTemplates, rerouteRemedy } from './route-remedy.js';
import { introducedInApi, type Case } from './subjects.js';

const SUFFIX = /(?:(?<=[a-z])V|[-_][vV])(\d{1,3})(?=s?$)/;
// `api/1.0`, `api/1/Students` and `api/version1`; a number alone after `api` may be anything.
const OTHER_SPELLING =
  /^(api\/)(?:(?:version|ver|v)[-_]?(?=\d)|(?=\d{1,3}\.\d|\d\d?\/))(\d{1,3}(?:\.\d{1,3})?)(?=\/|$)/i;

interface Reading {
  /** The route with its version as a segment of its own. */
  readonly route: string;
  readonly model: number;
  readonly behavior: number;
}

/**
 * The version that a route spells, in whatever place. A suffix counts only when the service has it too,
 * or the resource is also served without it: not `IpV6`.
 */
function readRoute(route: string, endpoint: Endpoint, host: Host): Reading | undefined {
  const spelled = route.replace(OTHER_SPELLING, '$1V$2');
  const { major, minor = 0 } = literalVersion(spelled) ?? {};
  if (major !== undefined) return { route: spelled, model: major, behavior: minor };
  const resource = resourceOf(route) ?? '';
  const suffix = SUFFIX.exec(resource)?.[1];
  if (suffix === undefined) return undefined;
  const bare = route.replace(resource, () => resource.replace(SUFFIX, ''));
  const service = endpoint.services.find(({ model }) => String(model) === suffix);
  if (service) return { ...service, route: bare };
  return indexOf(host).byPrefix.has(routeKey(bare)) ? { route: bare, model: Number(suffix), behavior: 0 } : undefined;
}

/** Whether a route is versioned other than The Standard asks. */
export function isMisformatted(host: Host, endpoint: Endpoint, route = endpoint.route): boolean {
  const reading = hasVersionParameter(endpoint.route) ? undefined : readRoute(route, endpoint, host);
  if (!reading) return false;
  const [api, version = '', ...rest] = segmentsOf(route.toUpperCase());
  return api !== 'API' || version !== standardSegment(reading.model, reading.behavior) || rest.some(segmentVersion);
}

export const routeFormat: Rule = {
  id: 'route-format',
  severity: 'error',
  summary: 'A literal route is versioned other than as api/{resource}, api/Vn/… or api/Vn.m/….',
  standardOnly: true,
  check: (context) =>
    introducedInApi(context, ({ endpointVersions }) => {
      const cases = new Map<string, Case>();
      for (const endpointVersion of endpointVersions) {
        const { host, endpoint } = endpointVersion;
        // Deprecating it is all that can be done about a released route.
        if (isRewritten(host, endpoint) || (context.audit && isAnnounced(endpointVersion))) continue;
        const { route = '', template } =
          leadingTemplates(endpoint, (prefix) => isMisformatted(host, endpoint, prefix)) ?? {};
        const [reading, key] = [readRoute(route, endpoint, host), routeKey(route)];
        if (!template || !reading || cases.has(key)) continue;
        const { model, behavior } = reading;
        const right = standardRoute(reading.route, model, behavior);
        const aligned = endpoint.services.some((each) => each.model === model && each.behavior === behavior);
        const stray = aligned ? undefined : endpoint.services[0];
        const servedBy = stray ? ` That route is for ${code(formatName({ ...stray, model, behavior }))} to serve.` : '';
        cases.set(key, {
          key,
          path: template.path,
          line: template.line,
          problem: `The route ${code(route)} is not of the form \`api/{resource}\`, \`api/Vn/…\` or \`api/Vn.m/…\`.`,
          remedy: '',
          async advise() {
            const advice = await rerouteRemedy(context, { host, endpoint, template, route, right }, !stray);
            return { ...advice, remedy: advice.remedy + servedBy };
          },
        });
      }
      return [...cases.values()];
    }),
};
