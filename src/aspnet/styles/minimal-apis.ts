import { groupBy, once, unique } from '../../base/collections.js';
import { canonical } from '../../csharp/code.js';
import { simpleName } from '../../csharp/type-names.js';
import { MAP_METHODS } from '../../symbols/http-verbs.js';
import { deprecationAttributes, markerFrom, placed, type Placed } from '../attributes.js';
import { claimsOfAttribute } from '../claims.js';
import type { VersionClaim } from '../facts.js';
import { delegateHandler } from '../handlers.js';
import type { Endpoint, Handler } from '../model.js';
import { joinRoute, UNKNOWN_PREFIX, withStandardConstraint } from '../routes.js';
import { servicesBehind } from '../services.js';
import { callStack } from '../source/frames.js';
import { flatten, Handle, is, UNHANDLED, type Call, type Instance } from '../source/values.js';
import type { MappedEndpoint } from '../startup/route-builder.js';
import { versionsOfEndpoint, type VersionedMapping } from './minimal-versions.js';
import type { EndpointStyle, ReadContext } from './style.js';
import { followUnreached } from './unreached.js';

interface Routed extends Omit<MappedEndpoint, 'methods'>, Omit<VersionedMapping, 'site'> {
  readonly methods: readonly string[];
  readonly route: string;
  /** Set when the prefix is not known. */
  readonly relativeTo?: string;
  readonly routeCode?: string;
  readonly handler?: Handler;
  readonly attributes: readonly Placed[];
}

/** `MapGet` and its kind, and whatever else is mapped on a route builder. */
export const minimalApis: EndpointStyle = {
  words: [...MAP_METHODS, 'MapGroup'],

  async call({ app }, call, target) {
    const unknown = target === undefined || is(target, 'result') || is(target, 'symbol');
    const maps = unknown && this.words.includes(call.name) && !call.values.some((value) => value instanceof Handle);
    return maps ? app.mapGroup({ site: call, template: undefined }).call(call) : UNHANDLED;
  },

  afterStartup: followUnreached,

  async read(host) {
    const all: Routed[] = [];
    const seen = new Map<string, number>();
    for (const mapped of host.mapped) {
      const routed = await routeOf(host, mapped, seen);
      if (routed?.routeCode) host.found.unrouted.push(...(await endpointsOf(host, routed, routed.claims)));
      else if (routed) all.push(routed);
    }
    await noteComputedPrefixes(host, all);
    for (const members of groupBy(all, ({ set }) => set).values()) {
      const everyClaim = [...(members[0].set?.claims ?? []), ...new Set(members.flatMap(({ claims }) => claims))];
      // Endpoints of one set mostly repeat each other's versions.
      const distinct = [...new Map(everyClaim.toReversed().map((each) => [claimKey(each), each])).values()].reverse();
      for (const routed of members)
        host.found[routed.relativeTo ? 'relative' : 'endpoints'].push(...(await endpointsOf(host, routed, distinct)));
    }
  },
};

/** A prefix that is computed in a new way may be another prefix. */
async function noteComputedPrefixes({ compilation, found }: ReadContext, all: readonly Routed[]): Promise<void> {
  const groups = unique(all.flatMap(({ chain }) => chain.flatMap(({ mapping }) => mapping ?? [])));
  for (const { site } of groups.filter(({ template }) => template === undefined)) {
    const written = (await compilation.snapshot.text(site.path)).slice(site.span.start, site.span.end);
    const hides = { key: canonical(written), wholeKey: true };
    if (written.startsWith('MapGroup'))
      found.unresolved.push({
        path: site.path,
        line: site.line,
        reason: 'This prefix is computed at run time.',
        hides,
      });
  }
}

function claimKey({ role, version, invalid }: VersionClaim): string {
  return JSON.stringify([role, version, invalid]);
}

/** Undefined when its verbs are not known. `seen` counts the relative routes so far. */
async function routeOf(
  host: ReadContext,
  mapped: MappedEndpoint,
  seen: Map<string, number>,
): Promise<Routed | undefined> {
  const { compilation, evaluator, startup, found } = host;
  const { builder, site, methods, template, delegate, endpointClass } = mapped;
  const { path, line } = site;
  const chain = builder.chain();
  const templates = chain.map(({ mapping }) => (mapping ? mapping.template : ''));
  const joined = (some: readonly (string | undefined)[]): string =>
    withStandardConstraint(joinRoute(...some.map((text) => text ?? '')), startup.constraintName);
  const relative = templates.includes(undefined);
  const prefix = joined(relative ? templates.slice(0, templates.indexOf(undefined)) : templates);
  const suffix = joined(templates.slice(templates.lastIndexOf(undefined) + 1));
  const scope = endpointClass?.owner ?? site.origin.type?.fullName ?? path;
  const handler = endpointClass?.handler ?? (await delegateHandler(compilation, delegate));
  let routeCode: string | undefined;
  if (template === undefined || !methods) {
    const [written] = (await compilation.snapshot.text(path)).slice(site.span.start, site.span.end).split(',');
    const hides = { key: `${prefix} ${scope} ${written}`, method: methods?.[0], prefix, handler: handler?.fingerprint };
    found.unresolved.push({ path, line, reason: 'This route is computed at run time.', hides });
    if (!methods) return undefined;
    routeCode = hides.key;
  }
  const route = routeCode ? joinRoute(prefix, UNKNOWN_PREFIX) : relative ? joinRoute(UNKNOWN_PREFIX, suffix) : prefix;
  const name = `${methods.join()} ${route}`;
  if (relative && !routeCode) {
    const reason = 'The prefix of this route is decided at run time, so only its verb and the rest of it are compared.';
    const key = `${prefix} ${scope} ${name}`;
    const copy = seen.get(key) ?? 0;
    seen.set(key, copy + 1);
    // Routes that differ only in their unknown prefixes cannot be told apart.
    const hides = { key: `${key} ${copy}`, method: methods[0], prefix, suffix, relativeTo: copy ? undefined : scope };
    found.unresolved.push({ path, line, reason, hides });
  }
  const attributes = endpointClass?.attributes ?? (handler ? placed(handler.attributes, handler, name, name) : []);
  const own = await Promise.all(attributes.map((each) => claimsOfAttribute(evaluator, each)));
  return {
    ...mapped,
    methods,
    chain,
    route,
    relativeTo: relative ? scope : undefined,
    routeCode,
    handler,
    attributes,
    claims: [...chain.flatMap((each) => each.claims), ...own.flat()],
    set: chain.findLast((each) => each.versionSet)?.versionSet,
  };
}

/** The last object of this type that `WithMetadata` adds. */
function metadataOf(conventions: readonly Call[], type: string): { value: Instance; call: Call } | undefined {
  return conventions
    .filter(({ name }) => name === 'WithMetadata')
    .flatMap((call) => flatten(call.values).flatMap((value) => (is(value, 'instance') ? [{ value, call }] : [])))
    .findLast(({ value }) => simpleName(value.type) === type);
}

async function endpointsOf(
  host: ReadContext,
  routed: Routed,
  everyClaim: readonly VersionClaim[],
): Promise<Endpoint[]> {
  const { chain, builder, site, methods, route, relativeTo, routeCode, handler, endpointClass } = routed;
  const mappings = chain.flatMap(({ mapping }) => mapping ?? []);
  const templates = mappings.flatMap(({ site: { path, line }, template: text }) =>
    text ? [{ path, line, text, route: joinRoute(text) }] : [],
  );
  const group = joinRoute(...mappings.slice(0, -1).map(({ template }) => template ?? UNKNOWN_PREFIX));
  const owner = endpointClass?.owner ?? (group || route);
  const name = endpointClass?.name ?? `${methods.join(', ')} ${route || '/'}`;
  const conventions = chain.flatMap((each) => each.conventions);
  const attributes = await deprecationAttributes(host.evaluator, routed.attributes);
  const [marker, obsolete] = ['DeprecatedApiAttribute', 'ObsoleteAttribute'].map((type) =>
    metadataOf(conventions, type),
  );
  const about = (call: Call): NonNullable<Endpoint['obsolete']> => {
    const subject = builder.conventions.includes(call) ? name : owner;
    return { path: call.path, line: call.line, key: subject, subject };
  };
  const fields = [...(marker?.value.fields ?? [])].map(([field, value]) => ({ name: field, value }));
  // A builder that is not known may have versions and a version set that are not known either.
  const { faults, unresolved } = (relativeTo ?? routeCode) ? { faults: [], unresolved: [] } : host.found;
  const versions = versionsOfEndpoint(host.startup, routed, everyClaim, { faults, unresolved, owner, action: name });
  const services = once(() => servicesBehind(route, '', handler?.parameters ?? [], handler?.fingerprint ?? ''));
  return methods.map((method) => ({
    path: site.path,
    line: site.line,
    method,
    route,
    relativeTo,
    routeCode,
    templates,
    style: endpointClass?.style ?? 'minimal',
    owner,
    name,
    handler,
    conventions,
    versions,
    marker: attributes.marker ?? (marker && markerFrom(fields, about(marker.call))),
    obsolete: attributes.obsolete ?? endpointClass?.obsolete ?? (obsolete && about(obsolete.call)),
    attributes: routed.attributes,
    get services() {
      return services();
    },
    mappedThrough: unique(mappings.toReversed().flatMap((each) => callStack(each.site))),
    conditional: mappings.some((each) => each.site.conditional),
    constrained: conventions.some((each) => /^(?:RequireHost|WithOrder|Accepts)$/.test(each.name)),
    validates: false,
  }));
}
