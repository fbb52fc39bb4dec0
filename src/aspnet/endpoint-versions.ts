import { groupBy } from '../base/collections.js';
import { formatVersion, versionKey, type ApiVersion } from './api-version.js';
import type { Unresolved } from './facts.js';
import type { Host, Inventory, EndpointVersion } from './model.js';
import {
  covers,
  familyKey,
  hasVersionParameter,
  literalVersion,
  routeKey,
  withoutOptional,
  type Address,
} from './routes.js';

/** Names an endpoint version by what a client sends. */
export function offerKey({ endpoint, served }: EndpointVersion): string {
  return `${endpoint.method} ${routeKey(endpoint.route)} ${versionKey(served?.version)}`;
}

/** `GET api/Students`, with the version when it has one. */
export function offerName({ endpoint, served }: EndpointVersion): string {
  return `${endpoint.method} ${endpoint.route || '/'}${served ? ` (${formatVersion(served.version)})` : ''}`;
}

/** Asp.Versioning's version, else the one that the route spells. */
export function versionOf({ endpoint, served }: EndpointVersion): ApiVersion | undefined {
  return served?.version ?? literalVersion(endpoint.route);
}

/** Its clients are told, or meant to be told, that it will go. */
export function isAnnounced({ deprecation }: EndpointVersion): boolean {
  return deprecation.deprecated || deprecation.sunset !== undefined;
}

/** Those of a host that answer: on one route and version, an action's own version beats one inherited from its controller. */
export function answering(endpointVersions: readonly EndpointVersion[]): EndpointVersion[] {
  return [...groupBy(endpointVersions, offerKey).values()].flatMap((rivals) => {
    const own = rivals.filter(({ served, endpoint }) => served?.source === 'own' && !endpoint.conditional);
    return own.length > 0 ? rivals.filter(({ served }) => served?.source === 'own') : rivals;
  });
}

function resourceKey(route: string): string {
  const first =
    familyKey(route)
      .split('/')
      .find((segment) => !/^api$|^[\d.]+$/.test(segment)) ?? '';
  return first.includes('{') ? '' : first;
}

function addressOf({ endpoint, served }: EndpointVersion): Address {
  return { route: endpoint.route, version: served?.version };
}

/** Finds, for the endpoint versions of one state, what answers their requests in another. */
export class Counterparts {
  private readonly byKey: Map<string, EndpointVersion[]>;
  private readonly byRoute: Map<string, EndpointVersion[]>;
  /** The new offers, by resource; '' holds those that have a parameter in its place. */
  private readonly fresh: Map<string, EndpointVersion[]>;
  private readonly oldGaps: Set<string | undefined>;

  constructor(
    before: Inventory,
    private readonly after: Inventory,
  ) {
    const { endpointVersions } = after;
    const old = new Set(before.endpointVersions.map(offerKey));
    this.byKey = groupBy(endpointVersions, offerKey);
    this.byRoute = groupBy(endpointVersions, ({ endpoint }) => routeKey(endpoint.route));
    this.fresh = groupBy(
      endpointVersions.filter((endpointVersion) => !old.has(offerKey(endpointVersion))),
      ({ endpoint }) => resourceKey(endpoint.route),
    );
    this.oldGaps = new Set(before.hosts.flatMap(({ unresolved }) => unresolved.map(({ hides }) => hides?.key)));
  }

  /** The same host; when it has been renamed or merged into another, all of them. */
  hostsFor({ name }: Host): readonly Host[] {
    const same = this.after.hosts.filter((host) => host.name === name);
    return same.length > 0 ? same : this.after.hosts;
  }

  /** A route that was there before does not stand in for another: `api/{id}` never served what `api/count` did. */
  of(old: EndpointVersion): EndpointVersion | undefined {
    const hosts = this.hostsFor(old.host);
    const { method, route } = old.endpoint;
    const fits = (endpointVersion: EndpointVersion): boolean =>
      hosts.includes(endpointVersion.host) &&
      (endpointVersion.endpoint.method === method ||
        endpointVersion.endpoint.method === 'ANY' ||
        (method === 'ANY' && endpointVersion.endpoint.name === old.endpoint.name)) &&
      covers(addressOf(endpointVersion), addressOf(old)) &&
      reachableWithoutVersion(endpointVersion, old);
    const same = this.byKey.get(offerKey(old))?.find(({ host }) => hosts.includes(host));
    const among = (endpointVersions: readonly EndpointVersion[] | undefined): EndpointVersion | undefined =>
      endpointVersions?.find(fits);
    const found =
      same ??
      among(this.byRoute.get(routeKey(route))) ??
      among(this.fresh.get(resourceKey(route))) ??
      among(this.fresh.get(''));
    // `api/{id?}` also answered `api`.
    const shorter = found && !same ? withoutOptional(route) : undefined;
    return shorter === undefined || this.of({ ...old, endpoint: { ...old.endpoint, route: shorter } })
      ? found
      : undefined;
  }

  /** New code that cannot be read, and that may be where the endpoint went. */
  unresolvedFor({ host, endpoint }: EndpointVersion): Unresolved | undefined {
    const hosts = this.hostsFor(host);
    const conventions = hosts.flatMap(({ startup }) => [...startup.routeConventions]);
    const changed = conventions.find(([name]) => !host.startup.routeConventions.has(name))?.[1];
    const dropped = [...host.startup.routeConventions].find(
      ([name]) => !conventions.some(([other]) => other === name),
    )?.[1];
    const route = routeKey(endpoint.route);
    const hiding = hosts
      .flatMap(({ unresolved }) => unresolved)
      .find(({ hides }) => {
        if (!hides || this.oldGaps.has(hides.key)) return false;
        const { method = 'ANY', prefix = '' } = hides;
        return (method === 'ANY' || method === endpoint.method) && route.startsWith(routeKey(prefix));
      });
    return hiding ?? (endpoint.style === 'controller' ? (changed ?? dropped) : undefined);
  }
}

/** The old clients of a route that has since been versioned send no version, and so get the default one. */
function reachableWithoutVersion({ host, endpoint, served }: EndpointVersion, old: EndpointVersion): boolean {
  if (old.served || !served || hasVersionParameter(endpoint.route) || old.endpoint.versions.state !== 'unversioned')
    return true;
  const { startup } = host;
  const fallback = startup.settled(startup.defaultVersion);
  const assumed = startup.settled(startup.assumesDefault) === true && !startup.selector;
  return !assumed || !fallback || versionKey(fallback) === versionKey(served.version);
}
