import { versionKey } from './api-version.js';
import { endpointKey } from './endpoint-versions.js';
import type { EndpointVersion, Host, Inventory } from './model.js';

/**
 * Whether two states answer the same requests with the same endpoints, wherever their code stands. If so, the
 * endpoint versions at one index of their `comparable` lists are each other's counterparts.
 */
export function haveSameRoutes(left: Inventory, right: Inventory): boolean {
  return (
    left.hosts.length === right.hosts.length &&
    left.hosts.every((host, at) => {
      const other = right.hosts[at];
      return host === other || (other !== undefined && routingOf(host) === routingOf(other));
    })
  );
}

function routingOf({ name, project, startup, endpointVersions, relative, unresolved, faults }: Host): string {
  const all = [...endpointVersions, ...relative];
  const seen = new Set<string>();
  const shared = new Set(all.map(endpointKey).filter((key) => seen.has(key) || !seen.add(key)));
  return JSON.stringify([
    name,
    project,
    startup.pipeline.map((call) => call.name),
    [startup.unresolvedPipeline(''), startup.unresolvedServices(''), startup.selector].map(Boolean),
    [startup.defaultVersion, startup.assumesDefault].map(({ value, place }) => [value, place !== undefined]),
    [...startup.routeConventions.keys()],
    unresolved.map(({ hides }) => hides),
    faults.map(({ kind, owner, action }) => [kind, owner, action]),
    all.map((each) => addressOf(each, shared.has(endpointKey(each)))),
  ]);
}

/** Among endpoints that share an address, their own code tells which is which. */
function addressOf({ endpoint, served }: EndpointVersion, isShared: boolean): unknown[] {
  const { method, route, relativeTo, style, owner, name, versions, handler, conventions } = endpoint;
  const code = isShared && [
    handler?.fingerprint,
    handler?.attributes.flatMap((attribute) => attribute.arguments.map((each) => each.code)),
    conventions.map((call) => [call.name, call.values.flat().filter((value) => typeof value === 'string')]),
  ];
  return [method, route, relativeTo, style, owner, name, versions.state, versionKey(served?.version), code];
}
