import type { Endpoint, Host } from '../../aspnet/model.js';
import { isAnnounced } from '../../aspnet/endpoint-versions.js';
import {
  hasVersionParameter,
  literalVersion,
  resourceOf,
  routeKey,
  standardRoute,
  standardSegment,
} from '../../aspnet/routes.js';
import { code } from '../../base/wording.js';
import { isVersionOf, layoutOf } from '../../layout/layout.js';
import { formatName } from '../../layout/names.js';
import type { Rule } from '../rule.js';
import { isMisformatted } from './route-format.js';
import { indexOf, isReleased, isRewritten, leadingTemplates, rerouteRemedy } from './route-remedy.js';
import { introducedInApi, type Case } from './subjects.js';

type Service = Endpoint['services'][number];

function spelledBy({ route }: Endpoint): { model: number; behavior: number } {
  const { major = 0, minor = 0 } = literalVersion(route) ?? {};
  return { model: major, behavior: minor };
}

/** The service that the endpoint uses, when none of those for its resource has the route's version. */
function strayService(host: Host, endpoint: Endpoint): Service | undefined {
  const { route, services, versions } = endpoint;
  const declared =
    versions.state === 'unknown' ||
    versions.state === 'neutral' ||
    versions.served.some(({ source }) => source !== 'default');
  if (
    !/^api\//i.test(route) ||
    hasVersionParameter(route) ||
    (declared && !literalVersion(route)) ||
    isMisformatted(host, endpoint)
  )
    return undefined;
  const { model, behavior } = spelledBy(endpoint);
  return services.some((each) => each.model === model && each.behavior === behavior) ? undefined : services[0];
}

/** In `IUuidV7Service`, with no `Uuid`, the marker is part of the name. */
async function isMerelyNamed({ compilation }: Host, { entity, type, model }: Service): Promise<boolean> {
  const layout = layoutOf(compilation.snapshot);
  const family = model > 0 ? [...(await layout.services(entity)), ...(await layout.models(entity))] : [];
  const own = family.find((each) => each.type.name === type);
  return own !== undefined && !isVersionOf(family, own);
}

export const routeMisaligned: Rule = {
  id: 'route-misaligned',
  severity: 'error',
  summary: "A route's version is not the model and behaviour version of the service behind it.",
  standardOnly: true,
  check: (context) =>
    introducedInApi(context, async ({ endpointVersions }) => {
      const cases = new Map<string, Case>();
      for (const endpointVersion of endpointVersions) {
        const { host, endpoint } = endpointVersion;
        const service = strayService(host, endpoint);
        const { route = '', template } = leadingTemplates(endpoint, (prefix) => resourceOf(prefix) !== undefined) ?? {};
        const key = `${routeKey(route)} ${service?.model}.${service?.behavior}`;
        if (!service || !template || cases.has(key) || isRewritten(host, endpoint)) continue;
        if ((context.audit && isAnnounced(endpointVersion)) || (await isMerelyNamed(host, service))) continue;
        const spelled = spelledBy(endpoint);
        const [right, expected] = [
          standardRoute(route, service.model, service.behavior),
          formatName({ ...service, ...spelled }),
        ];
        const unanimous = (indexOf(host).byOwner.get(endpoint.owner) ?? []).every(
          (other) => other.services.length === 0 || strayService(host, other)?.type === service.type,
        );
        const label = ({ model, behavior }: typeof spelled): string => standardSegment(model, behavior) || 'V0';
        cases.set(key, {
          key,
          path: template.path,
          line: template.line,
          otherPaths: [endpoint.path],
          problem: `The route ${code(route)} says ${label(spelled)}, but it is served by ${code(service.type)}, which is ${label(service)}.`,
          remedy: '',
          async advise() {
            const advice = await rerouteRemedy(context, { host, endpoint, template, route, right }, unanimous);
            const remedy = (await isReleased(context, endpoint))
              ? `Serve this released route with ${code(expected)}, and expose ${code(service.type)} at ${code(right)}.`
              : `${advice.remedy} To keep the route, serve it with ${code(expected)}.`;
            return { ...advice, remedy };
          },
        });
      }
      return [...cases.values()];
    }),
};
