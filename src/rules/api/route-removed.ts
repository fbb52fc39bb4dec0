import { versionKey } from '../../aspnet/api-version.js';
import type { Unresolved } from '../../aspnet/facts.js';
import type { Endpoint, EndpointVersion, Host } from '../../aspnet/model.js';
import { isUnmapped } from '../../aspnet/clients/pairing.js';
import { Counterparts } from '../../aspnet/counterparts.js';
import { isAnnounced, endpointKey, endpointName } from '../../aspnet/endpoint-versions.js';
import { routeKey } from '../../aspnet/routes.js';
import { code } from '../../base/wording.js';
import { editsRemovingEndpoint } from '../covered-edits.js';
import type { Rule, RuleContext } from '../rule.js';
import { changesForClients, type ChangesForClients } from './client-changes.js';
import { reachedInventory } from './reach.js';
import { Survivors } from './survivors.js';
import { unchecked, shortName, violationsOf, type Result } from './subjects.js';

const KEEP_IN_DEFAULT = 'Let it serve the default version too, or set `DefaultApiVersion` to a version that it serves.';

export const routeRemoved: Rule = {
  id: 'route-removed',
  severity: 'error',
  summary: 'A released endpoint version goes away before a released sunset has passed.',
  async check(context) {
    const { gone } = await changesForClients(context);
    if (gone.length === 0) return [];
    const released = await reachedInventory(context, context.released);
    const counterparts = new Counterparts(released, await reachedInventory(context, context.head));
    const survivors = new Survivors(context, released);
    const results: Result[] = [];
    for (const each of gone)
      results.push(...(await judge(context, counterparts.hostsFor(each.old.host), survivors, each)));
    return violationsOf(context, results);
  },
};

async function judge(
  context: RuleContext,
  hosts: readonly Host[],
  survivors: Survivors,
  { old, unresolved: hiding }: ChangesForClients['gone'][number],
): Promise<Result[]> {
  const { endpoint, deprecation, served } = old;
  const unmapped = hosts.find((host) => isUnmapped(old, host));
  const passed = deprecation.sunset?.date !== undefined && deprecation.sunset.date <= context.today;
  if (passed) context.edits.excuse(editsRemovingEndpoint(context, endpointName(old)), 'past-sunset');
  if (passed || endpoint.conditional) return [];
  if (hosts.some((host) => hasOtherCause(context, old, host))) return [];
  const key = `${old.host.name} ${endpointKey(old)}`;
  const unresolved = hiding ?? unknownSunset(old);
  if (unresolved) return [unchecked(key, unresolved)];

  const same = survivors.successorOf(endpoint, hosts);
  const { path, line } = unmapped?.startup.entry ?? (await survivors.placeOf(endpoint, same, hosts));
  const moved = same && movedTo(endpoint, same);
  const outOfDefault = !served && !moved && same?.versions.state === 'versioned';
  const gone = outOfDefault
    ? 'leaves it out of the default version, which is the one that its clients get'
    : 'removes it';
  const what = unmapped ? 'stops mapping the controllers' : moved ? `moves it to ${code(moved)}` : gone;
  // A public helper without a verb is an action by accident, on a route that its neighbours serve.
  const accidental = endpoint.method === 'ANY' && !moved && survivors.stillServe(endpoint, hosts);
  const harmless = accidental || (endpoint.page === true && !unmapped);
  const within = endpoint.relativeTo ? ` in ${code(shortName(endpoint.relativeTo))}` : '';
  const owner = `${endpoint.owner} ${endpoint.style === 'minimal' ? path : ''}`;
  return [
    {
      severity: harmless ? 'warning' : undefined,
      key,
      cause: `${old.host.name} ${unmapped ? 'controllers' : `${owner} ${versionKey(served?.version)} ${harmless}`}`,
      subject: endpointName(old),
      edits: editsRemovingEndpoint(context, endpointName(old)),
      path,
      line,
      otherPaths: [
        endpoint.path,
        ...hosts.flatMap(({ startup }) => (endpoint.style === 'minimal' ? (startup.entry?.path ?? []) : [])),
      ],
      problem: `${code(endpointName(old))}${within} is released, and this ${what}.`,
      remedy: unmapped
        ? 'Put `MapControllers()` back.'
        : outOfDefault
          ? KEEP_IN_DEFAULT
          : remedyFor(old, moved !== undefined),
    },
  ];
}

/** The new route, with the verb if that is new. */
function movedTo(old: Endpoint, now: Endpoint): string | undefined {
  const route = now.route || '/';
  if (now.method !== old.method) return `${now.method} ${route}`;
  return routeKey(now.route) === routeKey(old.route) ? undefined : route;
}

function remedyFor({ deprecation: { sunset } }: EndpointVersion, moved: boolean): string {
  const keep = moved ? 'Keep the old route beside the new one' : 'Keep it';
  return sunset?.date
    ? `${keep} until its sunset, ${sunset.date}.`
    : `${keep}, and deprecate it with a sunset date; you can remove it once a release has announced that date and the date has passed.`;
}

/** The release announced a sunset, or may have, whose date the source does not show. */
function unknownSunset(old: EndpointVersion): Unresolved | undefined {
  const { host, deprecation, served } = old;
  const { sunset } = deprecation;
  if (sunset && !sunset.date && !sunset.fault)
    return {
      ...sunset,
      reason: `The released sunset of ${code(endpointName(old))} is computed at run time, so whether it has passed is not known.`,
    };
  if (!sunset && deprecation.possibleSunset) return deprecation.possibleSunset;
  return !sunset && isAnnounced(old)
    ? (deprecation.unresolved ?? (served?.deprecatedBy && host.startup.hiddenServices))
    : undefined;
}

/** Another rule names the mistake that took the version away. */
function hasOtherCause(
  context: RuleContext,
  { endpoint, served, host: before }: EndpointVersion,
  { faults, startup }: Host,
): boolean {
  const moved = versionKey(startup.defaultVersion.value) !== versionKey(before.startup.defaultVersion.value);
  if (served?.source === 'default' && moved && context.isEnabled('api-default-changed')) return true;
  return faults.some(({ kind, owner, action }) => {
    if (owner !== endpoint.owner || kind === 'undeclared' || (action ?? endpoint.name) !== endpoint.name) return false;
    const old = before.faults.some((each) => each.kind === kind && each.owner === owner);
    return !old && context.isEnabled(kind === 'stranded' ? 'api-version-unreachable' : 'api-version-ignored');
  });
}
