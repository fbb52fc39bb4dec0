import { compareVersions, formatVersion, versionKey } from '../../aspnet/api-version.js';
import type { Marker, EndpointVersion } from '../../aspnet/model.js';
import { attrifyState } from '../../aspnet/deprecation/attrify.js';
import { code } from '../../base/wording.js';
import type { Rule } from '../rule.js';
import { doubt, introducedInApi, shortName, type Verdict } from './subjects.js';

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
} as const;

export const deprecationNotEmitted: Rule = {
  id: 'deprecation-not-emitted',
  severity: 'error',
  summary: 'An endpoint carries deprecation markers, but no header will be sent.',
  check: (context) =>
    introducedInApi(context, ({ withUnrouted: endpointVersions }) =>
      endpointVersions.flatMap((endpointVersion) => {
        const { marker } = endpointVersion.endpoint;
        if (endpointVersion.deprecation.custom) return [];
        return marker ? judgeMarker(endpointVersion, marker) : judgeVersion(endpointVersion);
      }),
    ),
};

function judgeMarker({ host: { startup, name }, deprecation }: EndpointVersion, marker: Marker): Verdict[] {
  const {
    fault,
    place = startup.entry,
    doubt: hidden = fault && deprecation.doubt,
  } = attrifyState(startup, marker.path);
  const key = `${name} ${marker.key}`;
  if (hidden) return [doubt(key, hidden)];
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

function judgeVersion({ host: { startup, name }, endpoint, served, deprecation }: EndpointVersion): Verdict[] {
  const mark = served?.deprecatedBy ?? deprecation.policy;
  const { group, reports } = endpoint.versions;
  if (!served || !mark) return [];
  const [version, owner] = [formatVersion(served.version), group?.name || shortName(endpoint.owner)];
  const key = `${name} ${owner} ${versionKey(served.version)}`;
  const about = { path: mark.path, line: mark.line, subject: `${owner} ${version}` };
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
    ...(startup.reports.place ?? mark),
    reason: 'Whether API versions are reported is decided at run time.',
  };
  const gap = deprecation.doubt ?? (reports === undefined ? (startup.servicesDoubt(mark.path) ?? unknown) : undefined);
  if (gap) return [doubt(key, gap)];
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
