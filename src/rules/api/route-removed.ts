import { versionKey } from '../../aspnet/api-version.js';
import type { Unresolved } from '../../aspnet/facts.js';
import type { Host, EndpointVersion } from '../../aspnet/model.js';
import { Counterparts, isAnnounced, offerKey, offerName } from '../../aspnet/endpoint-versions.js';
import { routeKey } from '../../aspnet/routes.js';
import { groupBy } from '../../base/collections.js';
import { code } from '../../base/wording.js';
import type { Rule, RuleContext } from '../rule.js';
import { doubt, introducedSinceRelease, type Case, type Verdict } from './subjects.js';

const MAPS_CONTROLLERS = /^Map\w*Controller|^UseMvc/;
const KEEP_IN_DEFAULT = 'Let it serve the default version too, or set `DefaultApiVersion` to a version that it serves.';

export const routeRemoved: Rule = {
  id: 'route-removed',
  severity: 'error',
  summary: 'A released endpoint version goes away before a released sunset has passed.',
  check: (context) =>
    introducedSinceRelease(context, (released, current) => {
      const counterparts = new Counterparts(released, current);
      const endpoints = current.hosts.flatMap((host) => host.endpoints);
      const [byOwner, byPath] = [groupBy(endpoints, ({ owner }) => owner), groupBy(endpoints, ({ path }) => path)];
      return released.endpointVersions.flatMap((old): Verdict[] => {
        const { endpoint, deprecation, served } = old;
        const hosts = counterparts.hostsFor(old.host);
        const unmapped =
          endpoint.style === 'controller' ? hosts.find((host) => lostControllers(old.host, host)) : undefined;
        const passed = deprecation.sunset?.date !== undefined && deprecation.sunset.date <= context.today;
        if (passed || endpoint.conditional || (counterparts.of(old) && !unmapped)) return [];
        if (hosts.some((host) => hasOtherCause(context, old, host))) return [];
        const key = `${old.host.name} ${offerKey(old)}`;
        const gap = counterparts.unresolvedFor(old) ?? unknownSunset(old);
        if (gap) return [doubt(key, gap)];

        const remaining = byOwner.get(endpoint.owner) ?? [];
        const same = remaining.find(({ name }) => name === endpoint.name);
        const near = same ?? (remaining[0] ?? byPath.get(endpoint.path)?.[0])?.templates[0];
        const { path, line } = unmapped?.startup.entry ?? near ?? { path: endpoint.path, line: 1 };
        const moved = same && routeKey(same.route) !== routeKey(endpoint.route) ? same.route : undefined;
        const outOfDefault = !served && same?.method === endpoint.method && same.versions.state === 'versioned';
        const gone = outOfDefault
          ? 'leaves it out of the default version, which is the one that its clients get'
          : 'removes it';
        const what = unmapped ? 'stops mapping the controllers' : moved ? `moves it to ${code(moved)}` : gone;
        // A public helper without a verb is an action by accident, on a route that its neighbours serve.
        const accidental =
          endpoint.method === 'ANY' && !moved && remaining.some(({ route }) => route === endpoint.route);
        const found: Case = {
          severity: accidental ? 'warning' : undefined,
          key,
          cause: unmapped
            ? `${old.host.name} controllers`
            : `${old.host.name} ${endpoint.owner} ${versionKey(served?.version)} ${accidental}`,
          subject: offerName(old),
          path,
          line,
          otherPaths: [
            endpoint.path,
            ...hosts.flatMap(({ startup }) => (endpoint.style === 'minimal' ? (startup.entry?.path ?? []) : [])),
          ],
          problem: `${code(offerName(old))} is released, and this ${what}.`,
          remedy: unmapped
            ? 'Put `MapControllers()` back.'
            : outOfDefault && !moved
              ? KEEP_IN_DEFAULT
              : remedyFor(old, moved !== undefined),
        };
        return [found];
      });
    }),
};

function remedyFor({ deprecation: { sunset } }: EndpointVersion, moved: boolean): string {
  const keep = moved ? 'Keep the old route beside the new one' : 'Keep it';
  return sunset?.date
    ? `${keep} until its sunset, ${sunset.date}.`
    : `${keep}, and deprecate it with a sunset date; it may go once a release has announced that date and the date has passed.`;
}

function lostControllers(before: Host, { startup }: Host): boolean {
  return (
    before.startup.uses(MAPS_CONTROLLERS) !== undefined && !startup.uses(MAPS_CONTROLLERS) && !startup.pipelineDoubt('')
  );
}

/** The release announced a sunset, or may have, whose date the source does not show. */
function unknownSunset(old: EndpointVersion): Unresolved | undefined {
  const { host, deprecation, served } = old;
  const { sunset } = deprecation;
  if (sunset && !sunset.date && !sunset.fault)
    return {
      ...sunset,
      reason: `The released sunset of ${code(offerName(old))} is computed at run time, so whether it has passed is not known.`,
    };
  return !sunset && isAnnounced(old)
    ? (deprecation.doubt ?? (served?.deprecatedBy && host.startup.hiddenServices))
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
