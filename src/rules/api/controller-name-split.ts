import { formatVersion, hasVersion, sortVersions } from '../../aspnet/api-version.js';
import { literal } from '../../aspnet/markers.js';
import type { EndpointVersion } from '../../aspnet/model.js';
import { routeKey } from '../../aspnet/routes.js';
import { groupBy } from '../../base/collections.js';
import { code, listOf } from '../../base/wording.js';
import type { Rule } from '../rule.js';
import { introducedInApi, shortName, type Case } from './subjects.js';

export const controllerNameSplit: Rule = {
  id: 'controller-name-split',
  severity: 'warning',
  summary: 'Controllers of different names serve the versions of one route, so each reports only its own.',
  check: (context) =>
    introducedInApi(context, ({ endpointVersions }) => {
      const reporting = endpointVersions.filter(
        ({ endpoint }) => endpoint.style === 'controller' && endpoint.versions.reports,
      );
      const byRoute = groupBy(
        reporting,
        ({ host, endpoint }) => `${host.name} ${endpoint.method} ${routeKey(endpoint.route)}`,
      );
      return [...byRoute.values()].flatMap(judge);
    }),
};

/** What matters is that the clients of an older version learn of the newer ones. */
function judge(members: readonly EndpointVersion[]): Case[] {
  const versions = sortVersions(members.flatMap(({ served }) => served?.version ?? []));
  const serving = versions.flatMap(
    (version) => members.find(({ served }) => served && hasVersion([served.version], version)) ?? [],
  );
  return serving.flatMap((older, at): Case[] => {
    const { name = '', supported = [], deprecated = [] } = older.endpoint.versions.group ?? {};
    const unlisted = serving
      .slice(at + 1)
      .filter(({ served }) => served && !hasVersion([...supported, ...deprecated], served.version));
    const [newer] = unlisted;
    if (!newer || !older.served) return [];
    const [old, current] = [older, newer].map(({ endpoint }) => code(shortName(endpoint.owner)));
    const { path, line } = newer.endpoint.mappedThrough[0] ?? newer.endpoint;
    const missing = listOf(unlisted.flatMap(({ served }) => (served ? formatVersion(served.version) : [])));
    return [
      {
        key: `${older.endpoint.owner} ${newer.endpoint.owner}`,
        path,
        line,
        otherPaths: [older.endpoint.path],
        problem: `${old} and ${current} serve versions of ${code(older.endpoint.route)} under different names, so \`api-supported-versions\` never tells the clients of ${formatVersion(older.served.version)} about ${missing}.`,
        remedy: `Put ${code(`[ControllerName(${literal(name)})]`)} on ${current}.`,
        alternatives: [`If the names must differ, put \`[AdvertiseApiVersions]\` with the newer versions on ${old}.`],
      },
    ];
  });
}
