import { compareVersions, formatVersion, sortVersions, versionKey, type ApiVersion } from '../../aspnet/api-version.js';
import type { EndpointVersion } from '../../aspnet/model.js';
import { isAnnounced, endpointName } from '../../aspnet/endpoint-versions.js';
import { familyKey, literalVersion, withVersion } from '../../aspnet/routes.js';
import { groupBy } from '../../base/collections.js';
import { code } from '../../base/wording.js';
import type { Rule, RuleContext } from '../rule.js';
import { FIX_COMMAND } from '../suggest.js';
import { deprecationRemedy } from './deprecation-remedy.js';
import { unchecked, introducedInApi, type Result } from './subjects.js';

const V0: ApiVersion = { major: 0, minor: 0 };

export const deprecationMissing: Rule = {
  id: 'deprecation-missing',
  severity: 'warning',
  summary: 'A newer version of an endpoint arrives and the older one is not deprecated.',
  check: (context) =>
    introducedInApi(context, ({ endpointVersions }) => {
      const versioned = endpointVersions.filter(
        ({ endpoint }) => !['neutral', 'unknown'].includes(endpoint.versions.state),
      );
      const families = groupBy(
        versioned,
        ({ host, endpoint }) => `${host.name} ${endpoint.method} ${familyKey(endpoint.route)}`,
      );
      return [...families].flatMap(([family, members]) => judge(context, family, members));
    }),
};

function judge(context: RuleContext, family: string, members: readonly EndpointVersion[]): Result[] {
  // Where routes spell their versions, the library's default version says nothing about their order.
  const spelled = members.some(({ endpoint }) => literalVersion(endpoint.route));
  const rank = ({ endpoint, served }: EndpointVersion): ApiVersion =>
    literalVersion(endpoint.route) ?? (served && !(spelled && served.source === 'default') ? served.version : V0);
  const finished = sortVersions(members.map(rank)).filter(({ status }) => !status);
  return members.flatMap((endpointVersion): Result[] => {
    const { host, endpoint, deprecation, served } = endpointVersion;
    const next = finished.find((version) => compareVersions(version, rank(endpointVersion)) > 0);
    const newer = next && members.find((each) => compareVersions(rank(each), next) === 0);
    if (!newer || isAnnounced(endpointVersion) || deprecation.late) return [];
    const key = `${family} ${versionKey(rank(endpointVersion))}`;
    if (deprecation.unresolved) return [unchecked(key, deprecation.unresolved)];
    const sameRoute = newer.endpoint.route === endpoint.route;
    const successor = sameRoute
      ? `version ${formatVersion(next)}`
      : withVersion(newer.endpoint.route, newer.served?.version);
    const { path, line } = endpoint;
    return [
      {
        key,
        cause: `${endpoint.owner} ${versionKey(rank(endpointVersion))}`,
        subject: endpointName(endpointVersion),
        path,
        line,
        otherPaths: [newer.endpoint.path],
        problem: `${code(endpointName(newer))} supersedes ${code(endpointName(endpointVersion))}, which is not deprecated.`,
        ...deprecationRemedy(context, endpointVersion, successor),
        // Without Attrify, `fix` can only print the text to paste.
        command:
          !served && endpoint.declaration && newer.endpoint.services.length > 0 && host.library.attrify
            ? `${FIX_COMMAND} --deprecate --link URL`
            : undefined,
      },
    ];
  });
}
