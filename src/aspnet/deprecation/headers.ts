import { code } from '../../base/wording.js';
import { compareVersions, printVersion, type ApiVersion } from '../api-version.js';
import { httpDate, readDate } from '../dates.js';
import type { Unresolved, Place, Sunset } from '../facts.js';
import type { Endpoint, Marker, ServedVersion, DeprecationHeaders } from '../model.js';
import { isUnder, type Address } from '../routes.js';
import type { Evaluator } from '../source/evaluator.js';
import { frameAt } from '../source/frames.js';
import { instanceOf, textOf, type Instance } from '../source/values.js';
import type { Policy, Startup } from '../startup/startup.js';
import { attrifyState } from './attrify.js';
import type { Emitter } from './emitters.js';

const NAMED_FOR_DEPRECATION = /^(?!DeprecatedApi)(?!\w*Controller$)\w*(?:Sunset|Deprecat)\w*$/;

interface Draft {
  readonly headers: Map<string, string | undefined>;
  deprecated: boolean;
  sunset?: Sunset;
  link: boolean;
  policy?: DeprecationHeaders['policy'];
  custom: boolean;
  unresolved?: Unresolved;
}

function sunsetFrom(text: string | undefined, { path, line }: Place, key: string): Sunset {
  return { path, line, key, text, ...(text === undefined ? {} : readDate(text)) };
}

/** A header that is already there is kept, by Attrify and Asp.Versioning alike; links add up. */
function send({ headers }: Draft, name: string, value: string | undefined): void {
  const earlier = headers.get(name);
  if (!headers.has(name)) headers.set(name, value);
  else if (name === 'Link') headers.set(name, earlier && value && `${earlier}, ${value}`);
}

/** Works out what each endpoint version tells its clients. */
export class DeprecationReader {
  constructor(
    private readonly startup: Startup,
    private readonly emitters: readonly Emitter[],
    private readonly evaluator: Evaluator,
  ) {}

  async read(endpoint: Endpoint, served: ServedVersion | undefined): Promise<DeprecationHeaders> {
    const deprecated = Boolean(endpoint.marker ?? endpoint.obsolete ?? served?.deprecatedBy);
    const draft: Draft = { headers: new Map(), deprecated, link: false, custom: false };
    if (endpoint.marker) this.addMarker(draft, endpoint.marker, { route: endpoint.route, version: served?.version });
    for (const emitter of this.emitters) await this.addEmitter(draft, emitter, endpoint, served);
    if (served) this.addVersioning(draft, endpoint, served.version);
    draft.unresolved ??= this.unreadFilter(endpoint);
    if (endpoint.marker && !draft.custom) draft.unresolved ??= await this.ownMarker(endpoint.marker);
    return draft;
  }

  /** A team's own `[DeprecatedApi]` that is a filter needs no middleware. */
  private async ownMarker({ path, line }: Marker): Promise<Unresolved | undefined> {
    const types = await this.evaluator.compilation.typesNamed('DeprecatedApiAttribute');
    const reason = '`[DeprecatedApi]` is a filter of this repository, whose headers cannot be read from the source.';
    return types.some(({ bases }) => bases.some((base) => base.includes('Filter')))
      ? { path, line, reason }
      : undefined;
  }

  /** A filter or middleware that is named for deprecation, and whose headers were not found in the source. */
  private unreadFilter({ filters, path, line }: Endpoint): Unresolved | undefined {
    const isRead = (name: string): boolean =>
      this.emitters.some(({ filter, when }) =>
        [filter, typeof when === 'object' && 'attribute' in when ? when.attribute : ''].some(
          (each) => each === name || each === `${name}Attribute`,
        ),
      );
    const name = [...filters, ...this.startup.filters].find(
      (each) => NAMED_FOR_DEPRECATION.test(each) && !isRead(each),
    );
    return name === undefined
      ? undefined
      : { path, line, reason: `${code(name)} may send deprecation headers that cannot be read from the source.` };
  }

  private addMarker(draft: Draft, marker: Marker, address: Address): void {
    if (marker.sunset !== '') draft.sunset = sunsetFrom(marker.sunset, marker, marker.key);
    draft.link = marker.link !== '';
    if (attrifyState(this.startup, marker.path, address).fault) return;
    if (marker.sunset !== '') send(draft, 'Sunset', marker.sunset);
    if (marker.warning !== '') send(draft, 'Warning', marker.warning);
    if (marker.link !== '') send(draft, 'Link', marker.link && `<${marker.link}>; rel="deprecation"`);
  }

  /** Undefined when it is decided at run time. */
  private reaches(
    { filter, type, when, helper, writes }: Emitter,
    endpoint: Endpoint,
    served?: ServedVersion,
  ): boolean | undefined {
    const attached = endpoint.filters.includes(filter);
    if (!attached && !this.startup.filters.has(filter)) {
      const isClass = !filter.includes(':') && !/Attribute$|Controller/.test(filter);
      return helper || (isClass && this.startup.unresolvedPipeline('')) ? undefined : false;
    }
    if (writes.length === 0) return undefined;
    const address = { route: endpoint.route, version: served?.version };
    const branch = attached ? undefined : this.startup.branches.get(filter);
    if (branch?.prefix !== undefined && !isUnder(branch.prefix, address)) return false;
    if (branch && branch.prefix === undefined) return undefined;
    if (when === 'deprecated') return served?.deprecatedBy !== undefined;
    // A filter is put on the endpoints that it is meant for, but a base controller's hook runs for all the actions.
    const chosen = attached && !endpoint.mappedThrough.some((place) => place === type);
    if (typeof when === 'string') return when === 'always' || chosen || undefined;
    if ('attribute' in when) return endpoint.filters.includes(when.attribute);
    return isUnder(when.prefix, address);
  }

  private async addEmitter(draft: Draft, emitter: Emitter, endpoint: Endpoint, served?: ServedVersion): Promise<void> {
    const reaches = this.reaches(emitter, endpoint, served);
    if (reaches === undefined) draft.unresolved ??= emitter.unresolved;
    if (!reaches) return;
    draft.custom = true;
    const { type } = emitter;
    const attribute = endpoint.handler?.attributes.find(({ name }) =>
      [name, `${name}Attribute`].includes(emitter.filter),
    );
    const given =
      attribute && endpoint.handler ? await this.evaluator.attributeArguments(attribute, endpoint.handler) : [];
    const self: Instance | undefined = type && {
      ...instanceOf(
        type,
        given.filter(({ name = 'a' }) => !/^[A-Z]/.test(name)),
      ),
      fields: new Map(given.map(({ name = '', value }) => [name, value])),
    };
    for (const write of emitter.writes) {
      const frame = { ...frameAt(write), self };
      await this.evaluator.members.typeBehind(self, frame);
      const alone = emitter.writes.every((other) => other === write || other.header !== write.header);
      const value = alone ? textOf(await this.evaluator.evaluate(write.value, frame)) : undefined;
      if (!draft.headers.has(write.header) || write.header !== 'Link') send(draft, write.header, value);
      const place = attribute ? { path: endpoint.path, line: attribute.span.line } : write;
      if (write.header === 'Sunset')
        draft.sunset ??= sunsetFrom(
          value,
          place,
          attribute ? `${emitter.key} ${endpoint.owner} ${value}` : emitter.key,
        );
      draft.link ||= write.header === 'Link';
      draft.deprecated ||= write.header === 'Deprecation';
    }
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

  private addVersioning(draft: Draft, { versions: { group, reports } }: Endpoint, version: ApiVersion): void {
    const name = group?.name.toLowerCase() ?? '';
    const [sunset, announced] = [this.policyFor('sunset', name, version), this.policyFor('deprecation', name, version)];
    const [from, until] = [announced?.effective?.date, sunset?.effective?.date];
    const deprecation = from && until && from > until ? undefined : announced;
    draft.policy = [sunset, deprecation].find((policy) => policy?.effective);
    draft.sunset ??= sunset?.effective;
    draft.deprecated ||= deprecation?.effective !== undefined;
    draft.link ||= [sunset, deprecation].some((policy) => policy?.links.length);
    draft.unresolved ??= this.startup.hiddenPolicy;
    if (!reports || !group) return;

    if (group.supported.length > 0) send(draft, 'api-supported-versions', group.supported.map(printVersion).join(', '));
    if (group.deprecated.length > 0)
      send(draft, 'api-deprecated-versions', group.deprecated.map(printVersion).join(', '));
    const suppressed = (header: string): boolean => draft.headers.has(header);
    const policies = [suppressed('Sunset') ? undefined : sunset, suppressed('Deprecation') ? undefined : deprecation];
    for (const { kind, effective, links } of policies.filter((policy) => policy !== undefined)) {
      const instant = effective?.date ? (effective.instant ?? Date.parse(effective.date)) : undefined;
      const value = instant === undefined ? undefined : kind === 'sunset' ? httpDate(instant) : `@${instant / 1000}`;
      if (effective) send(draft, kind === 'sunset' ? 'Sunset' : 'Deprecation', value);
      for (const { url, parameters } of links)
        send(draft, 'Link', url && [`<${url}>`, `rel="${kind}"`, ...parameters].join('; '));
    }
  }
}
