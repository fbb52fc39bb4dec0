import { MAP_METHODS } from '../../symbols/http-verbs.js';
import type { Placed } from '../attributes.js';
import { claimsOfCall } from '../claims.js';
import type { Unresolved, VersionClaim } from '../facts.js';
import type { Endpoint, Handler } from '../model.js';
import {
  argument,
  flatten,
  Handle,
  is,
  textOf,
  type Call,
  type Outcome,
  type Site,
  type Value,
} from '../source/values.js';
import { HARMLESS_ANYWHERE, HARMLESS_PIPELINE, notInSource } from './known-calls.js';
import { addToPipeline } from './pipeline.js';
import type { Startup } from './startup.js';
import { VersionSet } from './version-set.js';

const DESCRIBES =
  /^(?:With|Produces|Accepts|Require|Allow|Disable|Exclude|Cache|ShortCircuit|AddFluentValidation|AddOpenApi|IncludeInOpenApi|Clear|AutoTag)/;

/** A class that is one endpoint, as in FastEndpoints. */
export interface EndpointClass extends Pick<Endpoint, 'style' | 'owner' | 'name' | 'obsolete'> {
  readonly handler: Handler;
  readonly attributes: readonly Placed[];
}

/** How a route group or an endpoint came to be. */
export interface Mapping {
  readonly site: Site;
  /** Undefined when it is computed at run time. */
  readonly template: string | undefined;
}

export interface EndpointMapping extends Mapping {
  /** In upper case. Undefined when they are computed at run time. */
  readonly methods: readonly string[] | undefined;
  /** A lambda or a method group. */
  readonly delegate?: Value;
  readonly endpointClass?: EndpointClass;
}

export interface MappedEndpoint extends EndpointMapping {
  readonly builder: RouteBuilder;
}

/** `Http.GET`, `HttpMethods.Get` or `"GET"`, in upper case. Undefined when one is computed at run time. */
export function httpMethods(values: readonly Value[]): string[] | undefined {
  const methods = flatten(values).map((value) =>
    is(value, 'symbol') ? /\bHttp(?:Methods?)?\.(\w+)/.exec(value.name)?.[1] : textOf(value),
  );
  return methods.includes(undefined) ? undefined : methods.map((method) => method?.toUpperCase() ?? '');
}

/** `app.Map("/admin", admin => admin.Use…)` branches the pipeline; any other lambda handles requests. */
function branchesPipeline({ values }: Call): boolean {
  const lambda = values.at(-1);
  const [first, ...more] = is(lambda, 'closure') ? lambda.method.facts.parameters : [];
  if (!first || more.length > 0) return false;
  return first.type === 'IApplicationBuilder' || (!first.type && !/^(?:\w*context|ctx|http|c)$/i.test(first.name));
}

/** The application, a route group or one endpoint. What is said of a group holds for everything beneath it. */
export class RouteBuilder extends Handle {
  readonly types =
    /^(?:I?WebApplication|IHost|IApplicationBuilder|\w*(?:Route(?:Group|Handler)?|Convention)Builder|T\w*)$/;
  readonly claims: VersionClaim[] = [];
  /** The methods called on it, other than those that map routes. */
  readonly conventions: Call[] = [];
  versionSet?: VersionSet;
  reports = false;
  /** Code outside the source may have given it versions. */
  unresolved?: Unresolved;

  /** The application has no parent and no mapping. Every endpoint is added to `endpoints`. */
  constructor(
    private readonly startup: Startup,
    private readonly endpoints: MappedEndpoint[],
    readonly parent?: RouteBuilder,
    readonly mapping?: Mapping,
  ) {
    super();
  }

  /** From the application down to this one. */
  chain(): RouteBuilder[] {
    const chain: RouteBuilder[] = [this];
    for (let outer = this.parent; outer; outer = outer.parent) chain.push(outer);
    return chain.reverse();
  }

  mapGroup(mapping: Mapping): RouteBuilder {
    return new RouteBuilder(this.startup, this.endpoints, this, mapping);
  }

  mapEndpoint(mapping: EndpointMapping): RouteBuilder {
    const builder = this.mapGroup(mapping);
    this.endpoints.push({ ...mapping, builder });
    return builder;
  }

  async call(call: Call): Promise<Outcome> {
    const { name, values, arguments: given } = call;
    if (MAP_METHODS.includes(name) || (name === 'Map' && !branchesPipeline(call))) return this.map(call);
    if (name === 'MapGroup') {
      const { parent, template } = this.locate(call, argument(given, 0, 'prefix')?.value);
      return parent.mapGroup({ site: call, template });
    }
    if (name === 'NewApiVersionSet') return new VersionSet(textOf(values[0]) ?? '', false);
    if (name === 'NewVersionedApi' || name === 'MapApiGroup')
      return this.mapGroup({ site: call, template: '' }).joinSet(call);
    if (name === 'WithApiVersionSet') return this.joinSet(call);
    (this.parent ? this.conventions : this.startup.calls).push(call);
    const claims = claimsOfCall(call);
    if (claims) this.claims.push(...claims);
    else if (name === 'ReportApiVersions') this.reports = true;
    else if (!/^(?:RequireHost|WithOrder|Accepts|WithMetadata|AddEndpointFilter\w*)$/.test(name))
      return this.addToPipeline(call);
    return this;
  }

  escape(call: Call): Value {
    const { name } = call;
    // What these return describes something other than our endpoints.
    if (HARMLESS_PIPELINE.test(name)) return name.startsWith('Map') ? undefined : this;
    if (HARMLESS_ANYWHERE.test(name) || DESCRIBES.test(name)) return this;
    const unresolved = notInSource(call);
    const hiding = { ...unresolved, hides: { key: name, wholeKey: true, isOtherCall: !name.startsWith('Map') } };
    if (this.parent) this.unresolved ??= unresolved;
    if (!this.mapping) this.startup.hiddenPipeline.push(hiding);
    else if (!('methods' in this.mapping)) this.startup.unresolved.push(hiding);
    return this;
  }

  /** `$"{prefix}/students"` is `students` in a group whose prefix is not known. */
  private locate(site: Site, route: Value): { parent: RouteBuilder; template: string | undefined } {
    const known = is(route, 'ending') ? /\/[^/].*/.exec(route.text)?.[0] : undefined;
    return known
      ? { parent: this.mapGroup({ site, template: undefined }), template: known }
      : { parent: this, template: textOf(route) };
  }

  private map(call: Call): RouteBuilder {
    const { name, arguments: given, values } = call;
    const delegate = given.find((each) => each.name === 'handler')?.value ?? values.at(-1);
    // A helper that passes its caller's handler on maps the endpoint where it is called.
    let site = call;
    while (delegate && site.calledAt?.values.includes(delegate)) site = site.calledAt;
    const { parent, template } = this.locate(call, argument(given, 0, 'pattern')?.value);
    return parent.mapEndpoint({
      site: { ...site, conditional: call.conditional },
      template,
      methods:
        name === 'MapMethods'
          ? httpMethods([argument(given, 1, 'httpMethods')?.value])
          : [name.slice(3).toUpperCase() || 'ANY'],
      delegate,
    });
  }

  private joinSet(call: Call): this {
    const [first = null] = call.values;
    if (first instanceof VersionSet) this.versionSet = first;
    else if (call.values.length === 0 || typeof first === 'string' || call.name !== 'WithApiVersionSet')
      this.versionSet = new VersionSet(textOf(first) ?? '', true);
    else this.unresolved = { path: call.path, line: call.line, reason: 'This version set is made at run time.' };
    return this;
  }

  private addToPipeline(call: Call): Promise<Outcome> {
    const { name, path, line } = call;
    if (name === 'MapControllers' && this.chain().some(({ mapping }) => mapping && mapping.template !== '')) {
      const reason = 'The controllers are mapped beneath a route group, which their routes here leave out.';
      this.startup.routeConventions.set(name, { path, line, reason });
    }
    return addToPipeline(this.startup, this, call);
  }
}
