import { formatVersion, versionKey } from '../../aspnet/api-version.js';
import { assumedVersion } from '../../aspnet/assumed-version.js';
import type { Place } from '../../aspnet/facts.js';
import type { Host, EndpointVersion } from '../../aspnet/model.js';
import { Counterparts } from '../../aspnet/counterparts.js';
import { endpointName } from '../../aspnet/endpoint-versions.js';
import { hasVersionParameter } from '../../aspnet/routes.js';
import type { Reader } from '../../aspnet/startup/startup.js';
import { code, listOf } from '../../base/wording.js';
import type { Rule, RuleContext } from '../rule.js';
import { reachedInventory } from './reach.js';
import { unchecked, introducedSinceRelease, type Result } from './subjects.js';

const ASSUME = 'options.AssumeDefaultVersionWhenUnspecified = true;';
const PLACES = { query: 'query parameter', header: 'header', url: 'URL segment', 'media-type': 'media type parameter' };

export const apiDefaultChanged: Rule = {
  id: 'api-default-changed',
  severity: 'error',
  summary: 'Existing clients break: a version reader is dropped, the default version moves, or none is assumed.',
  check: (context) =>
    introducedSinceRelease(
      context,
      () => registersVersioning(context),
      (released, current) => {
        const counterparts = new Counterparts(released, current);
        return released.hosts.flatMap((before) => {
          const [after, ...others] = counterparts.hostsFor(before);
          const registered = after?.startup.versioning;
          if (!registered || others.length > 0) return [];
          const change = { before, after, registered };
          return [...droppedReaders(change), ...movedDefault(change), ...demandedVersion(change, counterparts)];
        });
      },
    ),
};

async function registersVersioning(context: RuleContext): Promise<boolean> {
  return (await reachedInventory(context, context.head)).hosts.some(({ startup }) => startup.versioning);
}

interface Change {
  readonly before: Host;
  readonly after: Host;
  readonly registered: Place;
}

function unknown({ after, registered }: Change, what: string, place?: Place): Result[] {
  const unresolved = {
    ...(place ?? registered),
    reason: `${what} is decided at run time, so it was not compared with the release.`,
  };
  return [unchecked(`${after.name} ${what}`, place ? unresolved : (after.startup.hiddenServices ?? unresolved))];
}

/** A versioned endpoint whose address does not carry the version. */
function readsElsewhere({ served, endpoint }: EndpointVersion): boolean {
  return served !== undefined && !hasVersionParameter(endpoint.route);
}

function describe({ kind, name }: Reader): string {
  return `the ${PLACES[kind]}${name ? ` ${code(name)}` : ''}`;
}

function droppedReaders(change: Change): Result[] {
  const { before, after, registered } = change;
  const old = before.startup.versioning && before.startup.known(before.startup.readers);
  const { readers } = after.startup;
  const now = after.startup.known(readers);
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

function movedDefault(change: Change): Result[] {
  const { before, after, registered } = change;
  const assumed = before.startup.known(before.startup.assumesDefault);
  if (assumed && (before.startup.selector ?? after.startup.selector)) return reselected(change);
  const old = before.startup.versioning && before.startup.known(before.startup.defaultVersion);
  const implicit =
    before.endpointVersions.some(({ served }) => served?.source === 'default') &&
    after.endpointVersions.some(({ served }) => served?.source === 'default');
  if (!old || !(assumed || implicit)) return [];
  const { defaultVersion } = after.startup;
  const now = after.startup.known(defaultVersion);
  if (!now) return unknown(change, 'The default version', defaultVersion.place);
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

/** Either side has a selector, so each address may have a version of its own. */
function reselected(change: Change): Result[] {
  const { before, after, registered } = change;
  const { selector } = after.startup;
  const unchanged = typeof selector?.picks === 'string' && selector.picks === before.startup.selector?.picks;
  if (unchanged || (before.startup.selector && !before.startup.selector.picks)) return [];
  const { path, line } = selector ?? registered;
  return before.endpointVersions.filter(readsElsewhere).flatMap((endpointVersion): Result[] => {
    const [old, picked] = [before, after].map((host) => assumedVersion(host, endpointVersion.endpoint));
    if (!old || versionKey(endpointVersion.served?.version) !== versionKey(old)) return [];
    if (!picked) return unknown(change, 'The default version', selector ?? after.startup.defaultVersion.place);
    if (versionKey(picked) === versionKey(old)) return [];
    const name = endpointName(endpointVersion);
    const keep = before.startup.selector
      ? 'Keep the released `ApiVersionSelector`'
      : 'Leave `ApiVersionSelector` unset';
    return [
      {
        key: `${after.name} selector ${name}`,
        cause: `${after.name} selector`,
        subject: name,
        path,
        line,
        problem: `${selector ? 'With this' : 'Without the'} selector, clients that call ${code(name)} without a version get ${formatVersion(picked)}.`,
        remedy: `${keep}, and let clients ask for ${formatVersion(picked)}.`,
      },
    ];
  });
}

function demandedVersion(change: Change, counterparts: Counterparts): Result[] {
  const { before, after, registered } = change;
  const { assumesDefault } = after.startup;
  const assumed = before.startup.versioning && before.startup.known(before.startup.assumesDefault);
  const broken = before.endpointVersions.filter((old) => {
    const { state } = old.endpoint.versions;
    const known = state !== 'unversioned' || !before.startup.unresolvedServices('');
    const sentNone = known && (state === 'unversioned' || state === 'neutral' || (assumed && readsElsewhere(old)));
    const now = sentNone ? counterparts.of(old) : undefined;
    return now && readsElsewhere(now);
  });
  const assumes = after.startup.known(assumesDefault);
  if (broken.length === 0 || assumes) return [];
  if (assumes === undefined) return unknown(change, 'Whether a default version is assumed', assumesDefault.place);
  const { path, line } = assumesDefault.place ?? registered;
  return broken.map((old) => ({
    key: `${after.name} assume ${endpointName(old)}`,
    cause: `${after.name} assume`,
    subject: endpointName(old),
    path,
    line,
    otherPaths: [old.endpoint.path],
    problem: `Released clients call ${code(endpointName(old))} without a version, and would now get 400.`,
    remedy: 'Assume the default version in the options of `AddApiVersioning`.',
    snippet: ASSUME,
  }));
}
