import { formatVersion, hasVersion, sortVersions, versionKey, type ApiVersion } from '../../aspnet/api-version.js';
import type { Place } from '../../aspnet/facts.js';
import type { Host, EndpointVersion } from '../../aspnet/model.js';
import { Counterparts, offerName } from '../../aspnet/endpoint-versions.js';
import { hasVersionParameter, routeKey } from '../../aspnet/routes.js';
import type { Reader } from '../../aspnet/startup/startup.js';
import { groupBy } from '../../base/collections.js';
import { code, listOf } from '../../base/wording.js';
import type { Rule } from '../rule.js';
import { doubt, introducedSinceRelease, type Verdict } from './subjects.js';

const ASSUME = 'options.AssumeDefaultVersionWhenUnspecified = true;';
const PLACES = { query: 'query parameter', header: 'header', url: 'URL segment', 'media-type': 'media type parameter' };

export const apiDefaultChanged: Rule = {
  id: 'api-default-changed',
  severity: 'error',
  summary: 'Existing clients break: a version reader is dropped, the default version moves, or none is assumed.',
  check: (context) =>
    introducedSinceRelease(context, (released, current) => {
      const counterparts = new Counterparts(released, current);
      return released.hosts.flatMap((before) => {
        const [after, ...others] = counterparts.hostsFor(before);
        const registered = after?.startup.versioning;
        if (!registered || others.length > 0) return [];
        const change = { before, after, registered };
        return [...droppedReaders(change), ...movedDefault(change), ...demandedVersion(change, counterparts)];
      });
    }),
};

type Selector = NonNullable<Host['startup']['selector']>;

interface Change {
  readonly before: Host;
  readonly after: Host;
  readonly registered: Place;
}

function unknown({ after, registered }: Change, what: string, place?: Place): Verdict[] {
  const gap = {
    ...(place ?? registered),
    reason: `${what} is decided at run time, so it was not compared with the release.`,
  };
  return [doubt(`${after.name} ${what}`, place ? gap : (after.startup.hiddenServices ?? gap))];
}

/** A versioned endpoint whose address does not carry the version. */
function readsElsewhere({ served, endpoint }: EndpointVersion): boolean {
  return served !== undefined && !hasVersionParameter(endpoint.route);
}

function describe({ kind, name }: Reader): string {
  return `the ${PLACES[kind]}${name ? ` ${code(name)}` : ''}`;
}

function droppedReaders(change: Change): Verdict[] {
  const { before, after, registered } = change;
  const old = before.startup.versioning && before.startup.settled(before.startup.readers);
  const { readers } = after.startup;
  const now = after.startup.settled(readers);
  if (!old) return [];
  if (!now) return unknown(change, 'The version reader', readers.place);
  const keyOf = ({ kind, name = '' }: Reader): string => `${kind} ${name.toLowerCase()}`;
  const inUse = ({ kind }: Reader): boolean =>
    before.endpointVersions.some(
      (endpointVersion) => endpointVersion.served && readsElsewhere(endpointVersion) === (kind !== 'url'),
    );
  const dropped = old.filter((reader) => !now.some((each) => keyOf(each) === keyOf(reader)));
  // One that the team chose may be in use beside a URL segment, but nothing in the source shows that it is.
  const relevant = dropped.filter((reader) => inUse(reader) || (reader.kind !== 'url' && before.startup.readers.place));
  const { path, line } = readers.place ?? registered;
  return relevant.map((reader) => ({
    key: `${after.name} ${keyOf(reader)}`,
    cause: `${after.name} readers`,
    path,
    line,
    severity: relevant.some(inUse) ? undefined : 'warning',
    problem: `The release reads the version from ${listOf(relevant.map(describe))}, and this no longer does.`,
    remedy: 'Keep the released reader beside the new one, with `ApiVersionReader.Combine(…)`.',
  }));
}

function movedDefault(change: Change): Verdict[] {
  const { before, after, registered } = change;
  const assumed = before.startup.settled(before.startup.assumesDefault) && !before.startup.selector;
  const old = before.startup.versioning && before.startup.settled(before.startup.defaultVersion);
  const implicit =
    before.endpointVersions.some(({ served }) => served?.source === 'default') &&
    after.endpointVersions.some(({ served }) => served?.source === 'default');
  if (!old || !(assumed || implicit)) return [];
  const { defaultVersion, selector } = after.startup;
  const now = after.startup.settled(defaultVersion);
  if (assumed && selector?.picks) return reselected(change, old, selector);
  if (!now || (selector && !implicit)) return unknown(change, 'The default version', selector ?? defaultVersion.place);
  if (versionKey(now) === versionKey(old)) return [];
  const who = assumed
    ? 'clients that send no version get another API'
    : 'the controllers that declare no version change theirs';
  const { path, line } = defaultVersion.place ?? registered;
  return [
    {
      key: `${after.name} default ${versionKey(now)}`,
      path,
      line,
      severity: implicit || before.endpointVersions.some(readsElsewhere) ? undefined : 'warning',
      problem: `The default version moves from ${formatVersion(old)} to ${formatVersion(now)}, so ${who}.`,
      remedy: `Keep \`DefaultApiVersion\` at ${formatVersion(old)}, and let clients ask for ${formatVersion(now)}.`,
    },
  ];
}

/** The library's selectors pick among the finished versions of one address. */
function reselected({ before, after }: Change, old: ApiVersion, { path, line, picks }: Selector): Verdict[] {
  const addressOf = ({ endpoint }: EndpointVersion): string => `${endpoint.method} ${routeKey(endpoint.route)}`;
  const byAddress = groupBy(after.endpointVersions, addressOf);
  return before.endpointVersions.filter(readsElsewhere).flatMap((endpointVersion) => {
    const served = (byAddress.get(addressOf(endpointVersion)) ?? []).flatMap((each) => each.served?.version ?? []);
    const picked = sortVersions(served.filter(({ status }) => !status)).at(picks === 'newest' ? -1 : 0);
    if (!picked || hasVersion([picked], old) || versionKey(endpointVersion.served?.version) !== versionKey(old))
      return [];
    return {
      key: `${after.name} selector ${offerName(endpointVersion)}`,
      cause: `${after.name} selector`,
      subject: offerName(endpointVersion),
      path,
      line,
      problem: `With this selector, clients that call ${code(offerName(endpointVersion))} without a version get ${formatVersion(picked)}.`,
      remedy: `Leave \`ApiVersionSelector\` unset, and let clients ask for ${formatVersion(picked)}.`,
    };
  });
}

function demandedVersion(change: Change, counterparts: Counterparts): Verdict[] {
  const { before, after, registered } = change;
  const { assumesDefault } = after.startup;
  const assumed = before.startup.versioning && before.startup.settled(before.startup.assumesDefault);
  const broken = before.endpointVersions.filter((old) => {
    const { state } = old.endpoint.versions;
    const known = state !== 'unversioned' || !before.startup.servicesDoubt('');
    const sentNone = known && (state === 'unversioned' || state === 'neutral' || (assumed && readsElsewhere(old)));
    const now = sentNone ? counterparts.of(old) : undefined;
    return now && readsElsewhere(now);
  });
  const assumes = after.startup.settled(assumesDefault);
  if (broken.length === 0 || assumes) return [];
  if (assumes === undefined) return unknown(change, 'Whether a default version is assumed', assumesDefault.place);
  const { path, line } = assumesDefault.place ?? registered;
  return broken.map((old) => ({
    key: `${after.name} assume ${offerName(old)}`,
    cause: `${after.name} assume`,
    subject: offerName(old),
    path,
    line,
    otherPaths: [old.endpoint.path],
    problem: `Released clients call ${code(offerName(old))} without a version, and would now get 400.`,
    remedy: 'Assume the default version in the options of `AddApiVersioning`.',
    snippet: ASSUME,
  }));
}
