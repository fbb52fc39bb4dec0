import { compareVersions, formatVersion, versionKey } from '../../aspnet/api-version.js';
import type { DeprecationHeaders, EndpointVersion, Inventory, Marker } from '../../aspnet/model.js';
import { endpointName } from '../../aspnet/endpoint-versions.js';
import { code } from '../../base/wording.js';
import type { Rule } from '../rule.js';
import { droppedHeaders } from './headers-dropped.js';
import { unchecked, introducedInApi, shortName, type Result } from './subjects.js';

const MIDDLEWARE = '`UseDeprecatedApiMiddleware()`';
const FAULTS = {
  missing: [`the start-up code never calls ${MIDDLEWARE}`, 'Add this call after routing and before the endpoints.'],
  'before-routing': [
    `${MIDDLEWARE} runs before \`UseRouting()\`, when no endpoint is chosen yet`,
    'Move the call below `UseRouting()`.',
  ],
  'after-endpoints': [
    `${MIDDLEWARE} comes after \`UseEndpoints(…)\`, which has answered by then`,
    'Move the call above `UseEndpoints(…)`.',
  ],
  'other-branch': [
    `${MIDDLEWARE} is inside a \`UseWhen\` that leaves out this route`,
    'Move the call out of `UseWhen`, or widen its condition to this route.',
  ],
} as const;
// Kestrel throws on any other character in a response header.
const NOT_IN_HEADER = /[^\t -~]/u;

export const deprecationNotEmitted: Rule = {
  id: 'deprecation-not-emitted',
  severity: 'error',
  summary: 'An endpoint is deprecated, but its headers will not be sent.',
  check: async (context) => [...(await introducedInApi(context, findUnsent)), ...(await droppedHeaders(context))],
};

async function findUnsent({ withUnrouted: endpointVersions }: Inventory): Promise<Result[]> {
  const results = endpointVersions.flatMap((endpointVersion) => {
    const { marker } = endpointVersion.endpoint;
    const { custom, late } = endpointVersion.deprecation;
    if (late) return judgeLate(endpointVersion, late);
    if (custom) return [];
    return marker ? judgeMarker(endpointVersion, marker) : judgeVersion(endpointVersion);
  });
  for (const endpointVersion of endpointVersions.filter(rejectedHeader))
    results.push(...(await judgeValue(endpointVersion)));
  return [...results, ...endpointVersions.flatMap(judgeOrder)];
}

function judgeLate(
  { host }: EndpointVersion,
  { path, line, key, header }: NonNullable<DeprecationHeaders['late']>,
): Result[] {
  return [
    {
      key: `${host.name} ${key} late`,
      path,
      line,
      problem: `${code(key)} sets ${code(header)} after the response has started, so no response with a body gets it.`,
      remedy:
        'Set the headers before the rest of the pipeline runs, or in a callback that is given to `Response.OnStarting` before it runs.',
    },
  ];
}

function judgeOrder({ host, deprecation: { afterSunset, sunset } }: EndpointVersion): Result[] {
  if (!afterSunset) return [];
  const { path, line, key, date } = afterSunset;
  return [
    {
      severity: 'warning',
      key: `${host.name} ${key} order`,
      path,
      line,
      otherPaths: sunset && [sunset.path],
      problem: `This deprecation, ${date}, is after the sunset. RFC 9745 forbids that, so Asp.Versioning sends no \`Deprecation\` header.`,
      remedy: 'Move the deprecation to a day that is not after the sunset, or move the sunset.',
    },
  ];
}

function rejectedHeader({ deprecation }: EndpointVersion): [string, string | undefined] | undefined {
  return [...deprecation.headers].find(([, value = '']) => NOT_IN_HEADER.test(value));
}

async function judgeValue(endpointVersion: EndpointVersion): Promise<Result[]> {
  const { host, endpoint, deprecation } = endpointVersion;
  const [header = '', value = ''] = rejectedHeader(endpointVersion) ?? [];
  if ((await host.compilation.mentioning(['ResponseHeaderEncodingSelector'])).length > 0) return [];
  const { path, line } = endpoint.marker ?? deprecation.policy ?? deprecation.sunset ?? endpoint;
  const point = NOT_IN_HEADER.exec(value)?.[0].codePointAt(0) ?? 0;
  const character = `U+${point.toString(16).toUpperCase().padStart(4, '0')}`;
  return [
    {
      key: `${endpoint.marker?.key ?? deprecation.sunset?.key ?? endpoint.owner} ${header} value`,
      subject: endpointName(endpointVersion),
      path,
      line,
      problem: `The ${code(header)} header of ${code(endpointName(endpointVersion))} holds the character ${character}, which Kestrel rejects, so every call fails with 500.`,
      remedy: 'Write the value in printable ASCII, and percent-encode other characters in a link.',
    },
  ];
}

function judgeMarker({ host: { startup, name }, deprecation }: EndpointVersion, marker: Marker): Result[] {
  const {
    fault,
    place = startup.entry,
    unresolved: hidden = fault && deprecation.unresolved,
  } = deprecation.attrify ?? {};
  const key = `${name} ${marker.key}`;
  if (hidden) return [unchecked(key, hidden)];
  if (!fault) return [];
  const [why, remedy] = FAULTS[fault];
  return [
    {
      key,
      cause: `${name} middleware`,
      subject: marker.subject,
      path: marker.path,
      line: marker.line,
      otherPaths: place && [place.path],
      problem: `The \`[DeprecatedApi]\` on ${code(marker.subject)} sends no header: ${why}${place ? ` (${code(place.path)})` : ''}.`,
      remedy,
      snippet: fault === 'missing' ? 'app.UseDeprecatedApiMiddleware();' : undefined,
    },
  ];
}

function judgeVersion({ host: { startup, name }, endpoint, served, deprecation }: EndpointVersion): Result[] {
  const declared = served?.deprecatedBy ?? deprecation.policy;
  const { group, reports } = endpoint.versions;
  if (!served || !declared) return [];
  const [version, owner] = [formatVersion(served.version), group?.name || shortName(endpoint.owner)];
  const key = `${name} ${owner} ${versionKey(served.version)}`;
  const about = { path: declared.path, line: declared.line, subject: `${owner} ${version}` };
  const eraser =
    served.deprecatedBy &&
    group?.erasedBy.find((claim) => claim.version && compareVersions(claim.version, served.version) === 0);
  if (eraser) {
    return [
      {
        ...about,
        key: `${key} erased`,
        otherPaths: [eraser.path],
        problem: `Version ${version} of ${code(owner)} is deprecated here but supported at ${code(`${eraser.path}:${eraser.line}`)}, so it is reported as supported only.`,
        remedy:
          'Deprecate the version wherever a controller of this name declares it, or mark single actions with `[DeprecatedApi]`.',
      },
    ];
  }
  if (reports) return [];
  const unknown = {
    ...(startup.reports.place ?? declared),
    reason: 'Whether API versions are reported is decided at run time.',
  };
  const unresolved =
    deprecation.unresolved ??
    (reports === undefined ? (startup.unresolvedServices(declared.path) ?? unknown) : undefined);
  if (unresolved) return [unchecked(key, unresolved)];
  const options = startup.reports.place ?? startup.versioning;
  return [
    {
      ...about,
      key,
      cause: `${name} reporting`,
      otherPaths: options && [options.path],
      problem: `The deprecation of version ${version} of ${code(owner)} sends no header: reporting is off.`,
      remedy: `Turn it on in the options of \`AddApiVersioning\`${options ? ` (${code(options.path)})` : ''}.`,
      snippet: 'options.ReportApiVersions = true;',
    },
  ];
}
