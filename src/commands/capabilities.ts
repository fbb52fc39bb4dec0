import { compareVersions, formatVersion, sortVersions, versionKey, type ApiVersion } from '../aspnet/api-version.js';
import { computedSunset } from '../aspnet/deprecation/run-time-values.js';
import { assumedVersion } from '../aspnet/assumed-version.js';
import { readInventory } from '../aspnet/inventory.js';
import type { Host, EndpointVersion } from '../aspnet/model.js';
import { isAnnounced, versionOf } from '../aspnet/endpoint-versions.js';
import { publishesOpenApi } from '../aspnet/openapi.js';
import { declaredOperations, providersOf } from '../aspnet/providers.js';
import { resourcesOf } from '../aspnet/resources.js';
import type { Reader } from '../aspnet/startup/startup.js';
import { compareText, groupBy, unique } from '../base/collections.js';
import type { Repository } from '../git/repository.js';
import {
  RUN_TIME,
  type Capabilities,
  type EndpointCapability,
  type HostCapability,
} from '../report/capabilities-document.js';
import { openHead } from './review/head.js';
import type { ConfigSource } from './review/request.js';
import type { NotChecked } from '../rules/finding.js';

export type { Capabilities };

export interface CapabilitiesRequest {
  readonly head?: string;
  readonly config?: ConfigSource;
  /** YYYY-MM-DD */
  readonly today: string;
}

/** What each version supports. A repository that ships no endpoints is described by its samples. */
export async function capabilities(repository: Repository, request: CapabilitiesRequest): Promise<Capabilities> {
  const snapshot = await openHead(repository, request);
  const shipped = await readInventory(snapshot, {});
  const { hosts } =
    shipped.endpointVersions.length > 0
      ? shipped
      : { hosts: [...shipped.hosts, ...(await readInventory(snapshot, { samples: true })).hosts] };
  const [resources, providers] = await Promise.all([resourcesOf(snapshot), providersOf(snapshot)]);
  const distinct = <Item>(items: readonly Item[]): Item[] => [
    ...new Map(items.map((item) => [JSON.stringify(item), item])).values(),
  ];
  return {
    schemaVersion: 1,
    date: request.today,
    resources,
    hosts: hosts.map(describeHost),
    endpoints: hosts.flatMap((host) => describeEndpoints(host, request.today)),
    readers: distinct(hosts.flatMap(readersOf)),
    providers: providers
      .filter(({ type }) => !type.modifiers.includes('abstract'))
      .map((provider) => ({ name: provider.type.name, operations: declaredOperations(provider) }))
      .sort((left, right) => compareText(left.name, right.name)),
    notChecked: distinct(hosts.flatMap(unresolvedIn)),
  };
}

function readersOf({ startup }: Host): readonly Reader[] {
  return (startup.versioning && startup.readers.value) ?? [];
}

/** Undefined when a selector gives different addresses different versions. */
function commonAssumedVersion(host: Host): ApiVersion | undefined {
  const { selector, defaultVersion } = host.startup;
  if (!selector) return defaultVersion.value;
  const picked = host.endpointVersions.flatMap(({ served, endpoint }) =>
    served ? [assumedVersion(host, endpoint)] : [],
  );
  return new Set(picked.map(versionKey)).size === 1 ? picked[0] : undefined;
}

function describeHost(host: Host): HostCapability {
  const { startup, endpointVersions } = host;
  const byVersion = [
    ...groupBy(endpointVersions, (endpointVersion) => versionKey(versionOf(endpointVersion))).values(),
  ];
  const versions = byVersion
    .map((all) => ({ all, version: versionOf(all[0]) }))
    .sort((left, right) => compareVersions(left.version ?? {}, right.version ?? {}));
  const assumed = startup.versioning && startup.known(startup.assumesDefault) && commonAssumedVersion(host);
  return {
    name: host.name,
    project: host.project,
    readers: readersOf(host),
    assumedVersion: assumed ? formatVersion(assumed) : null,
    versions: versions.map(({ all, version }) => ({
      version: version ? formatVersion(version) : null,
      deprecated: all.every(isAnnounced),
      openApi: publishesOpenApi(host, all[0].served?.version) ?? null,
    })),
  };
}

function describeEndpoints(host: Host, today: string): EndpointCapability[] {
  const byEndpoint = groupBy(host.endpointVersions, ({ endpoint }) => endpoint);
  return [...byEndpoint]
    .map(([endpoint, endpointVersions]): EndpointCapability => {
      const { method, route, path, line, versions, services } = endpoint;
      const named = (some: readonly EndpointVersion[]): string[] =>
        sortVersions(some.flatMap((endpointVersion) => versionOf(endpointVersion) ?? [])).map(formatVersion);
      const deprecated = endpointVersions.filter(({ deprecation }) => deprecation.deprecated);
      const headersOf = (some: readonly EndpointVersion[]): Record<string, string> =>
        Object.fromEntries(
          some
            .toReversed()
            .flatMap(({ deprecation }) => [...deprecation.headers].map(([name, value]) => [name, value ?? RUN_TIME])),
        );
      return {
        method,
        route,
        versions: named(endpointVersions.filter((endpointVersion) => !deprecated.includes(endpointVersion))),
        deprecatedVersions: named(deprecated),
        neutral: versions.state === 'neutral',
        headers: headersOf(endpointVersions),
        path,
        line,
        project: host.name,
        services: unique(services.map(({ type }) => type)),
        deprecations: endpointVersions.filter(isAnnounced).map((endpointVersion) => ({
          version: named([endpointVersion])[0] ?? null,
          sunset: endpointVersion.deprecation.sunset?.date ?? null,
          status: statusOf(endpointVersion, today),
          headers: headersOf([endpointVersion]),
        })),
      };
    })
    .sort((left, right) => compareText(left.path, right.path) || left.line - right.line);
}

function statusOf(
  { endpoint: { marker }, deprecation: { sunset, attrify: enforced } }: EndpointVersion,
  today: string,
): 'pending' | 'expired' | 'gone' {
  const over = sunset?.date !== undefined && sunset.date <= today;
  const refused = over || marker?.sunset === '' || sunset?.fault === 'unreadable';
  return enforced?.place && !enforced.fault && !enforced.unresolved && refused ? 'gone' : over ? 'expired' : 'pending';
}

function unresolvedIn({ unresolved, endpointVersions, startup, endpoints }: Host): NotChecked[] {
  const computed = endpointVersions.flatMap(({ deprecation: { sunset, own } }) =>
    sunset && !sunset.date && !sunset.fault ? [{ ...sunset, reason: computedSunset(own[0]?.settings) }] : [],
  );
  const readers = startup.readers.value
    ? []
    : [startup.readers.place].flatMap((place) =>
        place ? [{ ...place, reason: 'This version reader is not one that can be read from the source.' }] : [],
      );
  const hidden = endpoints[0] && startup.unresolvedServices(endpoints[0].path);
  return [
    ...unresolved,
    ...endpointVersions.flatMap(({ deprecation }) => deprecation.unresolved ?? []),
    ...computed,
    ...readers,
    ...(hidden ? [hidden] : []),
  ].map(({ path, line, reason }) => ({ path, line, reason }));
}
