import { formatVersion } from '../../aspnet/api-version.js';
import {
  deprecatedApiMarker,
  headerFilter,
  headerStatements,
  proposedSunset,
  sunsetPolicy,
  versionArgument,
  type Notice,
} from '../../aspnet/markers.js';
import type { EndpointVersion } from '../../aspnet/model.js';
import { attrifyState } from '../../aspnet/deprecation/attrify.js';
import { code } from '../../base/wording.js';
import type { Violation } from '../finding.js';
import type { RuleContext } from '../rule.js';

export function noticeFor({ today, config }: RuleContext, successor?: string): Notice {
  return { sunset: proposedSunset(today, config.minimumNoticeDays), successor };
}

/** The endpoint's own code sends the headers. */
function ownHeaders({ endpoint: { style } }: EndpointVersion, notice: Notice): Pick<Violation, 'remedy' | 'snippet'> {
  if (style === 'minimal')
    return { remedy: 'Add this filter to the endpoint, with your own date and link.', snippet: headerFilter(notice) };
  const [where, response] = style === 'controller' ? ['action', 'Response'] : ['handler', 'HttpContext.Response'];
  return {
    remedy: `Begin the ${where} with these lines, with your own date and link.`,
    snippet: headerStatements(response, notice).join('\n'),
  };
}

/** Everything that an endpoint version still needs for a full deprecation, in the way that its host uses. */
export function deprecationRemedy(
  context: RuleContext,
  endpointVersion: EndpointVersion,
  successor?: string,
  notice = noticeFor(context, successor),
): Pick<Violation, 'remedy' | 'snippet'> {
  const { host, endpoint, served, deprecation } = endpointVersion;
  const { group, reports } = endpoint.versions;
  const { place: registered } = attrifyState(host.startup, endpoint.path);
  const middleware = registered ? '' : ', and call `app.UseDeprecatedApiMiddleware()` after routing';
  // Attrify is The Standard's package. Other teams are not asked to take it.
  const attrify = host.library.attrify || registered !== undefined || context.config.preset !== 'aspnet';
  if (!served || (served.source === 'default' && !served.deprecatedBy)) {
    // FastEndpoints drops the attributes of a class that has `Configure()`.
    if (!attrify || endpoint.style === 'fast-endpoints') return ownHeaders(endpointVersion, notice);
    const remedy = `Mark it with this attribute from the Attrify package, with your own link${middleware}.`;
    return { remedy, snippet: deprecatedApiMarker(notice) };
  }
  const flag =
    endpoint.style === 'controller'
      ? `[ApiVersion("${formatVersion(served.version)}", Deprecated = true)]`
      : `.HasDeprecatedApiVersion(${versionArgument(served.version)})`;
  const declare = served.deprecatedBy ? '' : `Declare it as ${code(flag)}. `;
  // The older package has no policies.
  if (!host.library.modern && endpoint.style === 'controller') {
    if (!attrify) return ownHeaders(endpointVersion, notice);
    const remedy = `${declare}Put this attribute from the Attrify package, with your own link, on the actions that serve only this version${middleware}.`;
    return { remedy, snippet: deprecatedApiMarker(notice) };
  }
  const policy = sunsetPolicy(group?.name ?? '', served.version, {
    ...notice,
    sunset: deprecation.sunset?.date ?? notice.sunset,
  });
  return {
    remedy: `${declare}Give the options of \`AddApiVersioning\` this policy, with your own link.`,
    snippet: reports ? policy : `options.ReportApiVersions = true;\n${policy}`,
  };
}
