import { resourceOf, segmentsOf, standardRoute } from '../../aspnet/routes.js';
import { code } from '../../base/wording.js';
import { compareTypes, unreleasedVersions } from '../layout/subjects.js';
import type { Rule } from '../rule.js';
import { mayHaveEndpoints } from '../../aspnet/web-projects.js';
import { inventoryAt } from './reach.js';
import { unchecked, violationsOf, type Result } from './subjects.js';

export const routeMissing: Rule = {
  id: 'route-missing',
  severity: 'warning',
  summary: 'A release brings a model or behaviour version of a routed entity, and no route exposes it.',
  standardOnly: true,
  isAboutPendingRelease: ({ release }) => release.releasing,
  async check(context) {
    const { head, release } = context;
    const versions = release.releasing && mayHaveEndpoints(head) ? await unreleasedVersions(context) : [];
    if (versions.length === 0) return [];
    const { hosts } = await inventoryAt(head.whole);
    const { exposedVersions } = await import('../../aspnet/superseded.js');
    const results = versions
      .toSorted((left, right) => compareTypes(left.type, right.type))
      .flatMap(({ name: { entity, model, behavior, layer }, type }): Result[] => {
        const routed = hosts.flatMap((host) =>
          host.endpoints.flatMap((endpoint) =>
            exposedVersions(endpoint, entity).map((version) => ({ host, endpoint, version })),
          ),
        );
        const [first] = routed;
        const layers = routed.flatMap(({ endpoint }) => endpoint.services.map((service) => service.layer));
        // A behaviour version of a lower layer reaches clients through the service above it.
        const beneath = behavior > 0 && layers.length > 0 && !layers.includes(layer);
        const exposed = routed.some(
          ({ version }) => version.model === model && (behavior === 0 || version.behavior === behavior),
        );
        if (!first || beneath || exposed) return [];
        const key = `${entity} ${model}.${behavior}`;
        const unresolved = first.host.unresolved.find(({ hides }) => hides?.prefix !== undefined);
        if (unresolved) return [unchecked(key, unresolved)];
        const segments = segmentsOf(first.endpoint.route);
        const route = segments.slice(0, segments.indexOf(resourceOf(first.endpoint.route) ?? '') + 1).join('/');
        const declared = first.endpoint.versions.served.some(({ source }) => source !== 'default');
        return [
          {
            key,
            path: type.path,
            line: type.line,
            otherPaths: [first.endpoint.path],
            problem: `This release brings ${code(type.name)}, and no route exposes it, though ${code(route)} serves ${code(entity)}.`,
            remedy: declared
              ? `Add a version of ${code(route)} that uses it.`
              : `Add a controller at ${code(standardRoute(route, model, behavior))}.`,
          },
        ];
      });
    return violationsOf(context, results);
  },
};
