import type { Resource } from '../aspnet/resources.js';
import type { Reader } from '../aspnet/startup/startup.js';
import { groupBy, unique } from '../base/collections.js';
import type { NotChecked } from '../rules/finding.js';

/** Takes the place of the value of a header that is sent, but computed at run time. */
export const RUN_TIME = '(set at run time)';

export interface DeprecationCapability {
  /** Null for an endpoint without a version. */
  readonly version: string | null;
  /** YYYY-MM-DD; null when there is none, or it cannot be read. */
  readonly sunset: string | null;
  /** `expired` still answers after its sunset; `gone` answers 410. */
  readonly status: 'pending' | 'expired' | 'gone';
  /** What a request for this version gets. */
  readonly headers: Readonly<Record<string, string>>;
}

export interface EndpointCapability {
  readonly method: string;
  readonly route: string;
  readonly versions: readonly string[];
  readonly deprecatedVersions: readonly string[];
  readonly neutral: boolean;
  /** Those of all its versions; where they differ, the oldest version's. */
  readonly headers: Readonly<Record<string, string>>;
  readonly path: string;
  readonly line: number;
  /** The name of its host. */
  readonly project: string;
  readonly services: readonly string[];
  readonly deprecations: readonly DeprecationCapability[];
}

export interface HostCapability {
  readonly name: string;
  readonly project: string;
  readonly readers: readonly Reader[];
  /** The version that a request without one gets. */
  readonly assumedVersion: string | null;
  /** A null version is for the endpoints that have none; `openApi` is null when the source does not show it. */
  readonly versions: readonly {
    readonly version: string | null;
    readonly deprecated: boolean;
    readonly openApi: boolean | null;
  }[];
}

export interface Capabilities {
  readonly schemaVersion: 1;
  /** The day for which each `status` holds. */
  readonly date: string;
  readonly resources: readonly Resource[];
  readonly hosts: readonly HostCapability[];
  readonly endpoints: readonly EndpointCapability[];
  readonly readers: readonly Reader[];
  readonly providers: readonly { readonly name: string; readonly operations: readonly string[] }[];
  readonly notChecked: readonly NotChecked[];
}

/** The hosts that have endpoints, each with its own. */
export function hostsWithEndpoints({
  hosts,
  endpoints,
}: Capabilities): { host: HostCapability; endpoints: EndpointCapability[] }[] {
  const byHost = groupBy(endpoints, ({ project }) => project);
  return hosts.flatMap((host) => {
    const own = byHost.get(host.name);
    byHost.delete(host.name);
    return own ? [{ host, endpoints: own }] : [];
  });
}

export function describeVersions({ neutral, versions, deprecatedVersions }: EndpointCapability): string {
  return neutral ? 'any' : [...deprecatedVersions, ...versions].join(', ');
}

export function describeDeprecations({ deprecations, versions, deprecatedVersions }: EndpointCapability): string {
  const several = versions.length + deprecatedVersions.length > 1;
  const phrases = deprecations.map(({ version, sunset, status }) => {
    const when = {
      pending: sunset ? `deprecated, sunset ${sunset}` : 'deprecated',
      expired: `past its sunset of ${sunset}`,
      gone: `answers 410${sunset ? ` since ${sunset}` : ''}`,
    };
    return `${several ? `${version}: ` : ''}${when[status]}`;
  });
  return unique(phrases).join('; ');
}

export function describeReader({ kind, name }: Reader, quote: (text: string) => string): string {
  const where = {
    query: 'query parameter',
    header: 'header',
    url: 'URL segment',
    'media-type': 'media type parameter',
  };
  return name ? `${where[kind]} ${quote(name)}` : where[kind];
}

export function describeOpenApi({ versions }: HostCapability): string {
  const answer = (openApi: boolean | null): string => (openApi === null ? 'not known' : openApi ? 'yes' : 'no');
  const answers = [...groupBy(versions, ({ openApi }) => answer(openApi))];
  return answers
    .map(([said, some]) =>
      answers.length > 1 ? `${said} for ${some.map(({ version }) => version ?? 'unversioned').join(', ')}` : said,
    )
    .join('; ');
}

export function versionLabel({ model, behavior }: Resource['versions'][number]): string {
  return behavior ? `V${model}.${behavior}` : `V${model}`;
}
