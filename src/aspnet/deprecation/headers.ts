import type { Compilation } from '../../symbols/compilation.js';
import type { Member } from '../../symbols/types.js';
import { compareVersions, printVersion, type ApiVersion } from '../api-version.js';
import { isAttrifyAttribute } from '../attributes.js';
import { httpDate, readAnnouncedDate, readDate } from '../dates.js';
import type { Sunset } from '../facts.js';
import type { DeprecationHeaders, Endpoint, Marker, OwnHeader, ServedVersion } from '../model.js';
import type { Value } from '../source/values.js';
import type { Branch, Policy, Startup } from '../startup/startup.js';
import { attrifyState } from './attrify.js';
import { findHeaderCode } from './header-code.js';
import { injectableNames } from './injection.js';
import { OwnHeaderReader, type OwnHeaders } from './own-headers.js';
import type { Application } from './application.js';
import { RequestRun } from './request-run.js';
import { requestFor } from './request.js';
import { announces, type HeaderWrite } from './response-headers.js';
import { ownHeader } from './written-values.js';

type Draft = { -readonly [Key in keyof DeprecationHeaders]: DeprecationHeaders[Key] } & {
  readonly headers: Map<string, string | undefined>;
};

export interface EndpointHeaders {
  readonly endpoint: Endpoint;
  readonly served?: ServedVersion;
  readonly deprecation: DeprecationHeaders;
}

/** A header that is already there is kept; links add up. */
function send({ headers }: Draft, name: string, value: string | undefined): void {
  const earlier = headers.get(name);
  if (!headers.has(name)) headers.set(name, value);
  else if (name === 'Link') headers.set(name, earlier && value && `${earlier}, ${value}`);
}

function valueOf(writes: readonly HeaderWrite[]): string | undefined {
  const isKnown = writes.every(({ text, site }) => text !== undefined && !site.conditional);
  return isKnown ? writes.map(({ text }) => text).join(', ') : undefined;
}

function sunsetOf({ declaredAt, key, text, isFromNow }: OwnHeader): Sunset {
  const reading = isFromNow ? { fault: 'from-now' as const } : text === undefined ? {} : readAnnouncedDate(text);
  return { ...declaredAt, key, text, ...reading };
}

/** What each version of each endpoint tells its clients. `statics` are the values that the start-up code leaves. */
export async function readHeaders(
  compilation: Compilation,
  startup: Startup,
  statics: ReadonlyMap<Member, Value>,
  endpoints: readonly Endpoint[],
): Promise<EndpointHeaders[]> {
  if (endpoints.length === 0) return [];
  const code = await findHeaderCode(compilation);
  const copies = code.related.size > 0 ? await compilation.typesNamed('DeprecatedApiAttribute') : [];
  const hasAttrifySource = copies.some(isAttrifyAttribute);
  const application: Application = {
    compilation,
    startup,
    endpoints,
    code,
    injectable: injectableNames(compilation, code, startup),
    hasAttrifySource,
    statics: new Map(statics),
    segments: new Set(),
    visited: new Set(),
  };
  const [ownReader, reader] = [new OwnHeaderReader(application), new DeprecationReader(application)];
  const found: (Omit<EndpointHeaders, 'deprecation'> & { own: OwnHeaders })[] = [];
  for (const endpoint of endpoints) {
    for (const served of endpoint.versions.state === 'versioned' ? endpoint.versions.served : [undefined])
      found.push({
        endpoint,
        served,
        own: code.related.size > 0 ? await ownReader.read(endpoint, served) : { sent: new Map() },
      });
  }
  const unreached = await ownReader.unreached();
  const all: EndpointHeaders[] = [];
  for (const { endpoint, served, own } of found) {
    const { unresolved = unreached, possibleSunset = unreached } = own;
    all.push({
      endpoint,
      served,
      deprecation: await reader.read(endpoint, served, { ...own, unresolved, possibleSunset }),
    });
  }
  return all;
}

/** Adds the headers of Attrify and Asp.Versioning to the team's own. */
class DeprecationReader {
  private readonly startup: Startup;

  constructor(private readonly application: Application) {
    this.startup = application.startup;
  }

  async read(endpoint: Endpoint, served: ServedVersion | undefined, own: OwnHeaders): Promise<DeprecationHeaders> {
    const draft = await this.ownDraft(endpoint, own);
    const isMarked = endpoint.attributes.some(({ name }) => name === 'DeprecatedApi');
    draft.deprecated ||= isMarked || Boolean(endpoint.marker ?? endpoint.obsolete ?? served?.deprecatedBy);
    if (endpoint.marker) await this.addMarker(draft, endpoint.marker, endpoint, served);
    if (served) this.addVersioning(draft, endpoint, served.version, own);
    return draft;
  }

  private async ownDraft(
    endpoint: Endpoint,
    { sent, possible = [], late, unresolved, possibleSunset }: OwnHeaders,
  ): Promise<Draft> {
    const [sunset, deprecation] = await Promise.all(
      ['Sunset', 'Deprecation'].map((name) => ownHeader(this.application.compilation, endpoint, sent.get(name) ?? [])),
    );
    const unsure = await Promise.all(
      possible.filter(announces).map((write) => ownHeader(this.application.compilation, endpoint, [write])),
    );
    return {
      possibleOwn: unsure.filter((each) => each !== undefined),
      headers: new Map([...sent].map(([name, writes]) => [name, valueOf(writes)])),
      deprecated: deprecation !== undefined,
      sunset: sunset && sunsetOf(sunset),
      link: sent.has('Link'),
      custom: Boolean(sunset ?? deprecation),
      own: [sunset, deprecation].filter((each) => each !== undefined),
      late: late && { path: late.site.path, line: late.site.line, key: late.step, header: late.header },
      unresolved,
      possibleSunset,
    };
  }

  private async addMarker(draft: Draft, marker: Marker, endpoint: Endpoint, served?: ServedVersion): Promise<void> {
    const { path, line, key, sunset: text } = marker;
    const entered = new Map<Branch, boolean | undefined>();
    for (const { branch } of this.startup.pipeline) {
      if (!branch) continue;
      const { application } = this;
      // The first run comes across the literals of the condition.
      await new RequestRun(application, {}).enters(branch);
      entered.set(
        branch,
        await new RequestRun(application, requestFor(endpoint, served, application.segments)).enters(branch),
      );
    }
    draft.attrify = attrifyState(this.startup, path, (branch) => entered.get(branch));
    const announced =
      text === '' ? undefined : { path, line, key, text, ...(text === undefined ? {} : readDate(text)) };
    draft.sunset = draft.attrify.fault ? (draft.sunset ?? announced) : (announced ?? draft.sunset);
    draft.link ||= marker.link !== '';
    if (draft.attrify.fault) return;
    if (text !== '') send(draft, 'Sunset', text);
    if (marker.warning !== '') send(draft, 'Warning', marker.warning);
    if (marker.link !== '' && !draft.headers.has('Link'))
      send(draft, 'Link', marker.link && `<${marker.link}>; rel="deprecation"`);
  }

  /** The most specific policy wins: name and version, then name, then version. */
  private policyFor(kind: Policy['kind'], name: string, version: ApiVersion): Policy | undefined {
    const fitting = this.startup.policies.filter(
      (each) =>
        each.kind === kind &&
        (each.name?.toLowerCase() ?? name) === name &&
        compareVersions(each.version ?? version, version) === 0,
    );
    const rank = (policy: Policy): number => (policy.name ? 2 : 0) + (policy.version ? 1 : 0);
    return fitting.sort((left, right) => rank(right) - rank(left))[0];
  }

  private addVersioning(
    draft: Draft,
    { versions: { group, reports } }: Endpoint,
    version: ApiVersion,
    { sent }: OwnHeaders,
  ): void {
    const name = group?.name.toLowerCase() ?? '';
    const [sunset, announced] = [this.policyFor('sunset', name, version), this.policyFor('deprecation', name, version)];
    const [from, until] = [announced?.effective?.date, sunset?.effective?.date];
    const deprecation = from && until && from > until ? undefined : announced;
    draft.afterSunset = deprecation ? undefined : announced?.effective;
    draft.policy = [sunset, deprecation].find((policy) => policy?.effective);
    draft.sunset ??= sunset?.effective;
    draft.deprecated ||= deprecation?.effective !== undefined;
    // The package sends nothing of a policy whose header is there already, not even its links.
    const isThere = (header: string): boolean =>
      draft.headers.has(header) && !sent.get(header)?.every(({ isLast }) => isLast);
    const policies = [isThere('Sunset') ? undefined : sunset, isThere('Deprecation') ? undefined : deprecation];
    draft.link ||= policies.some((policy) => policy?.links.length);
    draft.unresolved ??= this.startup.hiddenPolicy;
    if (!reports || !group) return;

    if (group.supported.length > 0) send(draft, 'api-supported-versions', group.supported.map(printVersion).join(', '));
    if (group.deprecated.length > 0)
      send(draft, 'api-deprecated-versions', group.deprecated.map(printVersion).join(', '));
    for (const { kind, effective, links } of policies.filter((policy) => policy !== undefined)) {
      const instant = effective?.date ? (effective.instant ?? Date.parse(effective.date)) : undefined;
      const value = instant === undefined ? undefined : kind === 'sunset' ? httpDate(instant) : `@${instant / 1000}`;
      if (effective) send(draft, kind === 'sunset' ? 'Sunset' : 'Deprecation', value);
      for (const { url, parameters } of links)
        send(draft, 'Link', url && [`<${url}>`, `rel="${kind}"`, ...parameters].join('; '));
    }
  }
}
