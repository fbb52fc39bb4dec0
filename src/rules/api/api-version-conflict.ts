import { namespaceVersions } from '../../aspnet/api-version.js';
import type { EndpointVersion } from '../../aspnet/model.js';
import { endpointKey, endpointName } from '../../aspnet/endpoint-versions.js';
import { groupBy } from '../../base/collections.js';
import { code, listOf } from '../../base/wording.js';
import type { Rule } from '../rule.js';
import { isRewritten } from './route-remedy.js';
import { unchecked, introducedInApi, type Result } from './subjects.js';

export const apiVersionConflict: Rule = {
  id: 'api-version-conflict',
  severity: 'error',
  summary: 'Two actions serve one verb, route and version.',
  check: (context) =>
    introducedInApi(context, ({ hosts }) => {
      const touched = new Set(context.change.files.map(({ path }) => path));
      return hosts.flatMap(({ endpointVersions, faults }) => {
        // Where versions have no effect, that is the cause to report.
        const faulty = new Set(faults.flatMap(({ action, owner }) => (action ? [] : [owner])));
        const candidates = endpointVersions.filter(
          ({ endpoint: { versions, conditional, constrained, owner } }) =>
            versions.state !== 'unknown' && !conditional && !constrained && !faulty.has(owner),
        );
        const groups = groupBy(
          candidates,
          (endpointVersion) => `${endpointKey(endpointVersion)} ${endpointVersion.endpoint.versions.state}`,
        );
        return [...groups].flatMap(([key, rivals]) => judge(key, rivals, touched));
      });
    }),
};

function judge(key: string, all: readonly EndpointVersion[], touched: ReadonlySet<string>): Result[] {
  const rivals = [
    ...groupBy(
      all,
      ({ endpoint: { owner, path, line, declaration } }) => `${owner} ${path}:${declaration?.start ?? line}`,
    ).values(),
  ].map(([first]) => first);
  const newest = rivals.findLast(({ endpoint }) => touched.has(endpoint.path)) ?? rivals.at(-1);
  if (!newest || rivals.length < 2) return [];
  const { host, endpoint, served } = newest;
  const { startup, library } = host;
  const apart = rivals.some((each) => each.endpoint.owner !== endpoint.owner);
  const undeclared = rivals.some((each) => (each.served?.source ?? 'default') === 'default');
  const byNamespace = rivals.some((each) => namespaceVersions(each.endpoint.owner).length > 0);
  // Conventions in start-up code that is outside the source could give two controllers different versions.
  const hidden =
    apart && undeclared && (library.present || byNamespace) ? startup.unresolvedServices(endpoint.path) : undefined;
  const unresolved =
    hidden ?? (apart && isRewritten(host, endpoint) ? [...startup.routeConventions.values()][0] : undefined);
  if (unresolved) return [unchecked(key, unresolved)];
  const names = rivals.map((each) =>
    code(each.endpoint.style === 'minimal' ? `${each.endpoint.path}:${each.endpoint.line}` : each.endpoint.name),
  );
  return [
    {
      key: `${host.name} ${key}`,
      cause: `${host.name} ${
        apart
          ? rivals
              .map((each) => each.endpoint.owner)
              .sort()
              .join()
          : rivals.map((each) => each.endpoint.name).join()
      }`,
      subject: endpointName(newest),
      path: endpoint.path,
      line: endpoint.line,
      otherPaths: rivals.map((each) => each.endpoint.path),
      problem: `${listOf(names)} ${rivals.length > 2 ? 'all' : 'both'} serve ${code(endpointName(newest))}, so the request fails as ambiguous.`,
      remedy: served
        ? `Give one of them another version${apart ? '' : ' with `MapToApiVersion`'}, or another route.`
        : 'Give one of them another route.',
    },
  ];
}
