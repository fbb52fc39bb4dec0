import { groupBy, unique } from '../../base/collections.js';
import { versionKey } from '../api-version.js';
import { endpointDifferences, type EndpointDifferences } from '../differences.js';
import type { Endpoint, EndpointVersion, Host } from '../model.js';
import { familyKey, routeKey } from '../routes.js';

/** Which endpoint version of one list answers the clients of each of another. */
export interface Pairing extends Pick<EndpointDifferences, 'added' | 'removed' | 'earlier' | 'hidden'> {
  /** From each old one that stays to the new one. */
  readonly pairs: ReadonlyMap<EndpointVersion, EndpointVersion>;
  /** The old ones whose route has several handlers of unknown versions, which come or go; with their own, if it stays. */
  readonly unsure: ReadonlyMap<EndpointVersion, EndpointVersion | undefined>;
}

type Hosts = { readonly before: readonly Host[]; readonly after: readonly Host[] };

function routeOf({ endpoint: { method, route, relativeTo = '' }, host }: EndpointVersion): string {
  return `${host.name} ${method} ${relativeTo}${routeKey(route)}`;
}

function nameOf({ owner, name }: Endpoint): string {
  return `${owner} ${name}`;
}

/** For two states of the code. An endpoint whose versions are not known is paired by its verb and route. */
export function pairByAddress(
  before: readonly EndpointVersion[],
  after: readonly EndpointVersion[],
  hosts: Hosts = { before: unique(before.map(({ host }) => host)), after: unique(after.map(({ host }) => host)) },
): Pairing {
  const differences = endpointDifferences(
    { hosts: hosts.before, comparable: before },
    { hosts: hosts.after, comparable: after },
  );
  const [oldByRoute, byRoute] = [groupBy(before, routeOf), groupBy(after, routeOf)];
  const pairs = new Map<EndpointVersion, EndpointVersion>();
  const unsure = new Map<EndpointVersion, EndpointVersion | undefined>();
  const removed = [...differences.removed];
  for (const [old, current] of differences.later) {
    const [oldRivals = [], rivals = []] = [oldByRoute.get(routeOf(old)), byRoute.get(routeOf(current))];
    const [were, are] = [oldRivals, rivals].map((all) => unique(all.map(({ endpoint }) => endpoint))) as [
      Endpoint[],
      Endpoint[],
    ];
    const isUnknown = [old, current].some(({ endpoint }) => endpoint.versions.state === 'unknown');
    if (isUnmapped(old, current.host)) removed.push(old);
    else if (!isUnknown || were.length + are.length === 2) pairs.set(old, current);
    else {
      const own = sameHandler(old.endpoint, were, are);
      const same = rivals.find(({ endpoint }) => endpoint === own);
      const keepsHandlers = were.map(nameOf).sort().join() === are.map(nameOf).sort().join();
      if (same && keepsHandlers) pairs.set(old, same);
      else unsure.set(old, same);
    }
  }
  for (const [old, current] of pairUnrouted(hosts)) pairs.set(old, current);
  return { ...differences, removed, pairs, unsure };
}

/** An endpoint whose route is computed is paired with the only one that the same code maps. */
function pairUnrouted({ before, after }: Hosts): [EndpointVersion, EndpointVersion][] {
  const byCode = (hosts: readonly Host[]): Map<string, EndpointVersion[]> =>
    groupBy(
      hosts.flatMap(({ unrouted }) => unrouted.filter(({ endpoint }) => endpoint.routeCode)),
      ({ host, endpoint, served }) =>
        `${host.name} ${endpoint.method} ${endpoint.routeCode} ${versionKey(served?.version)}`,
    );
  const later = byCode(after);
  return [...byCode(before)].flatMap(([key, [old, oldRival]]) => {
    const [current, rival] = later.get(key) ?? [];
    return old && current && !oldRival && !rival ? [[old, current]] : [];
  });
}

/** Lambdas on one route share a name, and are told apart by their code, or else by their order. */
function sameHandler(old: Endpoint, were: readonly Endpoint[], are: readonly Endpoint[]): Endpoint | undefined {
  const namesakesIn = (all: readonly Endpoint[]): Endpoint[] => all.filter((each) => nameOf(each) === nameOf(old));
  const [earlier, namesakes] = [namesakesIn(were), namesakesIn(are)];
  return (
    namesakes.find(({ handler }) => handler?.fingerprint === old.handler?.fingerprint) ??
    (earlier.length === namesakes.length ? namesakes[earlier.indexOf(old)] : undefined)
  );
}

const MAPS_CONTROLLERS = /^Map\w*Controller|^UseMvc/;

/** It is an action, and the host has stopped mapping its controllers. */
export function isUnmapped({ endpoint, host }: EndpointVersion, { startup }: Host): boolean {
  return (
    endpoint.style === 'controller' &&
    host.startup.uses(MAPS_CONTROLLERS) !== undefined &&
    !startup.uses(MAPS_CONTROLLERS) &&
    !startup.unresolvedPipeline('')
  );
}

/** For two versions of one API: `GET api/Students` is paired with `GET api/V1/Students`. */
export function pairAcrossVersions(before: readonly EndpointVersion[], after: readonly EndpointVersion[]): Pairing {
  const keyOf = ({ endpoint }: EndpointVersion): string => `${endpoint.method} ${familyKey(endpoint.route)}`;
  const byKey = groupBy(after, keyOf);
  const pairs = new Map(
    before.flatMap(
      (old) =>
        byKey
          .get(keyOf(old))
          ?.slice(0, 1)
          .map((current) => [old, current] as const) ?? [],
    ),
  );
  const earlier = new Map([...pairs].map(([old, current]) => [current, old]));
  return {
    pairs,
    earlier,
    added: after.filter((each) => !earlier.has(each)),
    removed: before.filter((each) => !pairs.has(each)),
    hidden: new Map(),
    unsure: new Map(),
  };
}
