import { cached, groupBy } from '../base/collections.js';
import { versionKey } from './api-version.js';
import { endpointKey } from './endpoint-versions.js';
import type { Unresolved } from './facts.js';
import type { Endpoint, EndpointVersion, Host, Inventory } from './model.js';
import {
  covers,
  familyKey,
  hasVersionParameter,
  routeKey,
  UNKNOWN_PREFIX,
  withoutOptional,
  type Address,
} from './routes.js';
import { flatten, textOf } from './source/values.js';

/** The endpoints of one state, and its hosts, some of which may have none. */
export type Comparable = Pick<Inventory, 'hosts' | 'comparable'>;

function resourceKey({ route, relativeTo }: Endpoint): string {
  const first =
    familyKey(route)
      .split('/')
      .find((segment) => !/^api$|^[\d.]+$/.test(segment)) ?? '';
  return relativeTo ?? (first.includes('{') ? '' : first);
}

function addressOf({ endpoint, served }: EndpointVersion): Address {
  return { route: endpoint.route, version: served?.version };
}

/** The media types and hosts that choose between endpoints of one verb, route and version. */
function constraintsOf({ handler, conventions }: Endpoint): string {
  const attributes = handler?.attributes.filter(({ name }) => name === 'Consumes' || name === 'Host') ?? [];
  const calls = conventions.filter(({ name }) => name === 'Accepts' || name === 'RequireHost');
  return [
    ...attributes.flatMap((attribute) => attribute.arguments.map(({ code }) => code.replaceAll('"', ''))),
    ...calls.flatMap(({ values }) => flatten(values).flatMap((value) => textOf(value) ?? [])),
  ]
    .sort()
    .join();
}

/** Of several endpoints at one address, the one that is most like the old one. */
function closest(rivals: readonly EndpointVersion[], { endpoint: old }: EndpointVersion): EndpointVersion | undefined {
  const tests: ((endpoint: Endpoint) => boolean)[] = [
    (endpoint) => constraintsOf(endpoint) === constraintsOf(old),
    ({ name }) => name === old.name,
    ({ handler }) => handler?.fingerprint === old.handler?.fingerprint,
    ({ handler }) =>
      handler?.parameters.map(({ type }) => type).join() === old.handler?.parameters.map(({ type }) => type).join(),
  ];
  let left = rivals;
  for (const test of rivals.length > 1 ? tests : []) {
    const passing = left.filter(({ endpoint }) => test(endpoint));
    if (passing.length > 0) left = passing;
  }
  return left[0];
}

function endsWith(route: string, suffix: string): boolean {
  return suffix === '' || `/${familyKey(route)}`.endsWith(`/${familyKey(suffix)}`);
}

/** Finds, for the endpoint versions of one state, what answers their requests in another. */
export class Counterparts {
  private readonly byKey: Map<string, EndpointVersion[]>;
  private readonly byRoute: Map<string, EndpointVersion[]>;
  private readonly added: readonly EndpointVersion[];
  /** `added` by resource; '' holds those that have a parameter in its place. */
  private readonly addedByResource: Map<string, EndpointVersion[]>;
  private readonly newlyUnresolved = new Map<Host, Unresolved[]>();

  constructor(
    before: Comparable,
    private readonly after: Comparable,
  ) {
    const { comparable } = after;
    const oldHosts = groupBy(before.comparable, endpointKey);
    const names = new Set(before.hosts.map(({ name }) => name));
    const isOld = (each: EndpointVersion): boolean =>
      oldHosts.get(endpointKey(each))?.some(({ host }) => host.name === each.host.name || !names.has(each.host.name)) ??
      false;
    this.byKey = groupBy(comparable, endpointKey);
    this.byRoute = groupBy(comparable, ({ endpoint }) => `${endpoint.relativeTo}${routeKey(endpoint.route)}`);
    this.added = comparable.filter((each) => !isOld(each));
    this.addedByResource = groupBy(this.added, ({ endpoint }) => resourceKey(endpoint));
  }

  /** The same host; when it has been renamed or merged into another, all of them. */
  hostsFor({ name, project }: Host): readonly Host[] {
    const { hosts } = this.after;
    const same = [hosts.filter((host) => host.project === project), hosts.filter((host) => host.name === name)];
    return same.find((some) => some.length > 0) ?? hosts;
  }

  /** A route that was there before does not replace another: `api/{id}` never served what `api/count` did. */
  of(old: EndpointVersion): EndpointVersion | undefined {
    const hosts = this.hostsFor(old.host);
    const { method, route, relativeTo } = old.endpoint;
    const same = closest(this.byKey.get(endpointKey(old))?.filter(({ host }) => hosts.includes(host)) ?? [], old);
    if (same) return same;
    const fits = (now: EndpointVersion): boolean =>
      hosts.includes(now.host) &&
      now.endpoint.relativeTo === relativeTo &&
      (now.endpoint.method === method ||
        now.endpoint.method === 'ANY' ||
        (method === 'ANY' && now.endpoint.name === old.endpoint.name)) &&
      covers(addressOf(now), addressOf(old)) &&
      reachableWithoutVersion(now, old);
    const found =
      closest(this.byRoute.get(`${relativeTo}${routeKey(route)}`)?.filter(fits) ?? [], old) ??
      this.addedByResource.get(resourceKey(old.endpoint))?.find(fits) ??
      this.addedByResource.get('')?.find(fits);
    // `api/{id?}` also answered `api`.
    const shorter = found && withoutOptional(route);
    return shorter === undefined || this.of({ ...old, endpoint: { ...old.endpoint, route: shorter } })
      ? found
      : undefined;
  }

  /** New code that cannot be read, and that may be where the endpoint went. */
  unresolvedFor(old: EndpointVersion): Unresolved | undefined {
    const { host, endpoint } = old;
    const hosts = this.hostsFor(host);
    const hiding = this.unresolvedSince(host).find(({ hides }) => {
      const { method = 'ANY', prefix = '', suffix = '' } = hides ?? {};
      return (
        (method === 'ANY' || method === endpoint.method) &&
        (endpoint.relativeTo !== undefined || routeKey(endpoint.route).startsWith(routeKey(prefix))) &&
        // In the class that it was in, a route that ends differently is another route.
        (endpoint.relativeTo && hides?.relativeTo === endpoint.relativeTo ? false : endsWith(endpoint.route, suffix))
      );
    });
    if (hiding) return hiding;
    if (endpoint.relativeTo) return this.prefixNowKnown(old);
    const conventions = new Map(hosts.flatMap(({ startup }) => [...startup.routeConventions]));
    const { routeConventions: before } = host.startup;
    const changed = [...conventions, ...before].find(([name]) => conventions.has(name) !== before.has(name));
    return endpoint.style === 'controller' ? changed?.[1] : undefined;
  }

  private unresolvedSince(host: Host): Unresolved[] {
    return cached(this.newlyUnresolved, host, () => {
      const known = new Set(host.unresolved.map(({ hides }) => hides?.key));
      return this.hostsFor(host).flatMap(({ unresolved }) =>
        unresolved.filter(({ hides }) => hides && !known.has(hides.key)),
      );
    });
  }

  private prefixNowKnown({ endpoint: { method, route } }: EndpointVersion): Unresolved | undefined {
    const suffix = route.slice(UNKNOWN_PREFIX.length + 1);
    const now = this.added.find(
      ({ endpoint }) => !endpoint.relativeTo && endpoint.method === method && endsWith(endpoint.route, suffix),
    );
    const reason = 'The released prefix of this route is not known, so the route was not compared with the release.';
    return now && { path: now.endpoint.path, line: now.endpoint.line, reason };
  }
}

/** The old clients of a route that has since been versioned send no version, and so get the default one. */
function reachableWithoutVersion({ host, endpoint, served }: EndpointVersion, old: EndpointVersion): boolean {
  if (old.served || !served || hasVersionParameter(endpoint.route) || old.endpoint.versions.state !== 'unversioned')
    return true;
  const { startup } = host;
  const fallback = startup.known(startup.defaultVersion);
  const assumed = startup.known(startup.assumesDefault) === true && !startup.selector;
  return !assumed || !fallback || versionKey(fallback) === versionKey(served.version);
}
