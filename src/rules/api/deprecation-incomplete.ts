import { formatVersion, versionKey } from '../../aspnet/api-version.js';
import { headerStatements, LINK_PLACEHOLDER, literal, warningText } from '../../aspnet/markers.js';
import type { DeprecationHeaders, Marker, EndpointVersion, OwnHeader } from '../../aspnet/model.js';
import { endpointName } from '../../aspnet/endpoint-versions.js';
import { code, listOf } from '../../base/wording.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { Violation } from '../finding.js';
import type { Rule, RuleContext } from '../rule.js';
import { suggestReplacing } from '../suggest.js';
import { deprecationRemedy, noticeFor } from './deprecation-remedy.js';
import { unchecked, introducedInApi, shortName, type Result } from './subjects.js';

export const deprecationIncomplete: Rule = {
  id: 'deprecation-incomplete',
  severity: 'error',
  summary: 'A deprecated endpoint lacks a sunset date, a migration link or, with [DeprecatedApi], a warning.',
  check: (context) =>
    introducedInApi(context, async ({ withUnrouted: endpointVersions }, snapshot) => {
      const results = endpointVersions
        .filter(({ deprecation }) => deprecation.deprecated && !deprecation.late)
        .map(async (endpointVersion) =>
          endpointVersion.endpoint.marker
            ? judgeMarker(context, snapshot, endpointVersion.endpoint.marker)
            : judge(context, endpointVersion),
        );
      return (await Promise.all(results)).flat();
    }),
};

async function judgeMarker(context: RuleContext, snapshot: Snapshot, marker: Marker): Promise<Result[]> {
  const { key, path, line, subject, attribute } = marker;
  const fields = [
    { name: 'Sunset', given: marker.sunset, value: noticeFor(context).sunset },
    { name: 'Warning', given: marker.warning, value: warningText() },
    { name: 'Link', given: marker.link, value: LINK_PLACEHOLDER },
  ];
  const unread = fields.filter(({ given }) => given === undefined);
  const reason = `The ${listOf(unread.map(({ name }) => code(name)))} of this \`[DeprecatedApi]\` cannot be read from the source.`;
  const missing = fields.filter(({ given }) => given === '');
  const added = missing.map(({ name, value }) => `${name} = ${literal(value)}`).join(', ');
  // Only the author knows the link, and an empty argument would have to be replaced rather than added to.
  const last = missing.some(({ name }) => name === 'Link' || attribute?.arguments.some((each) => each.name === name))
    ? undefined
    : attribute?.arguments.at(-1);
  const suggestion =
    last && added
      ? await suggestReplacing(snapshot, path, { start: last.span.end, end: last.span.end }, `, ${added}`)
      : undefined;
  const gone = marker.sunset === '' ? ' Without a date, Attrify answers 410 Gone at once.' : '';
  return [
    ...(unread.length > 0 ? [unchecked(key, { path, line, reason })] : []),
    ...missing.map(({ name }) => ({
      key: `${key} ${name}`,
      cause: key,
      path,
      line,
      problem: `The \`[DeprecatedApi]\` on ${code(subject)} lacks ${listOf(missing.map((each) => code(each.name)))}.${gone}`,
      remedy: `Give it ${code(added)}${marker.link === '' ? ', with your own link' : ''}.`,
      suggestion,
      snippet: suggestion ? undefined : added,
    })),
  ];
}

function judge(context: RuleContext, endpointVersion: EndpointVersion): Result[] {
  const { host, endpoint, served, deprecation } = endpointVersion;
  const missing = [...(deprecation.sunset ? [] : ['sunset date']), ...(deprecation.link ? [] : ['migration link'])];
  const flag = served?.deprecatedBy;
  const obsolete = flag ? undefined : endpoint.obsolete;
  const group = endpoint.versions.group?.name || shortName(endpoint.owner);
  const cause = obsolete?.key ?? `${host.name} ${group} ${versionKey(served?.version)}`;
  const unresolved =
    deprecation.unresolved ??
    (flag && (host.startup.unresolvedServices(flag.path) ?? host.startup.unresolvedPipeline(flag.path)));
  if (missing.length === 0) return [];
  if (unresolved) return [unchecked(cause, unresolved)];

  const { path, line } = obsolete ?? flag ?? deprecation.policy ?? endpoint;
  const subject = served
    ? `Version ${formatVersion(served.version)} of ${code(group)}`
    : code(endpointName(endpointVersion));
  const silent = obsolete && missing.length > 1 && !deprecation.custom;
  const lenient = obsolete && (context.config.preset === 'aspnet' || obsolete.call !== undefined);
  const written = code(obsolete?.call ?? '[Obsolete]');
  return missing.map((what) => ({
    severity: lenient ? 'warning' : undefined,
    key: `${cause} ${what}`,
    cause,
    path,
    line,
    otherPaths: [endpoint.path, ...(deprecation.policy ? [deprecation.policy.path] : [])],
    problem: silent
      ? `${code(obsolete.subject)} has only ${written}, so its responses tell clients nothing: no sunset date, warning or migration link.`
      : `${subject} is deprecated, but its clients get no ${missing.join(' and no ')}.`,
    ...(deprecation.own[0]
      ? ownRemedy(context, deprecation, deprecation.own[0])
      : deprecationRemedy(
          context,
          obsolete && !deprecation.policy ? { ...endpointVersion, served: undefined } : endpointVersion,
        )),
  }));
}

/** The missing headers go beside the one that the team's code sets. */
function ownRemedy(
  context: RuleContext,
  { sunset, link }: DeprecationHeaders,
  { header, setAt }: OwnHeader,
): Pick<Violation, 'remedy' | 'snippet'> {
  const missing = [...(sunset ? [] : ['Sunset']), ...(link ? [] : ['Link'])];
  const statements = headerStatements('Response', noticeFor(context));
  return {
    remedy: `Send ${listOf(missing.map(code))} too, where ${code(`${setAt.path}:${setAt.line}`)} sets ${code(header)}.`,
    snippet: statements.filter((each) => missing.some((name) => each.includes(literal(name)))).join('\n'),
  };
}
