import { simpleName } from '../../csharp/expressions.js';
import { claimsOfCall } from '../claims.js';
import type { Unresolved, VersionClaim } from '../facts.js';
import {
  argument,
  flatten,
  Handle,
  is,
  textOf,
  typeOf,
  UNHANDLED,
  type Call,
  type Outcome,
  type Value,
} from '../source/values.js';
import { HARMLESS_ANYWHERE, HARMLESS_PIPELINE, outOfSight } from './known-calls.js';
import type { Startup } from './startup.js';

export const MAPS_ENDPOINT = /^Map(?:Get|Post|Put|Delete|Patch|Methods)$/;
const DESCRIBES =
  /^(?:With|Produces|Accepts|Require|Allow|Disable|Exclude|Cache|ShortCircuit|AddFluentValidation|AddOpenApi)/;
const PIPELINE_STEP =
  /^Use(?:Routing|Endpoints|Mvc\w*|Swagger|OpenApi|DeprecatedApiMiddleware)$|^Map(?:Controllers|\w*ControllerRoute|OpenApi|Swagger)$/;

/** A middleware or filter as `Startup.filters` names it. */
function filterName(call: Call): string | undefined {
  const [first] = call.values;
  if (is(first, 'closure')) return `${first.frame.path}:${first.routine.span.start}`;
  const member = is(first, 'methods') ? first.overloads[0]?.member : undefined;
  return member ? `${member.path}:${member.nameSpan.start}` : simpleName(call.typeArguments[0] ?? typeOf(first) ?? '');
}

/** The path in `context => context.Request.Path.StartsWithSegments("/api/v1")`. */
function prefixTestedBy(predicate: Value): string | undefined {
  const body = is(predicate, 'closure') ? predicate.routine.body : undefined;
  const test = body?.kind === 'return' ? body.value : undefined;
  const prefix = test?.kind === 'call' && test.name === 'StartsWithSegments' ? test.arguments[0]?.value : undefined;
  return prefix?.kind === 'literal' ? textOf(prefix.value) : undefined;
}

/** `NewApiVersionSet()` and what it builds. `NewVersionedApi()` opens a shared one, which its endpoints fill. */
export class VersionSet extends Handle {
  readonly types = /^ApiVersionSet/;
  readonly claims: VersionClaim[] = [];
  reports = false;
  doubt?: Unresolved;

  constructor(
    readonly name: string,
    readonly shared: boolean,
  ) {
    super();
  }

  call(call: Call): Outcome {
    const claims = claimsOfCall(call);
    if (claims) this.claims.push(...claims);
    else if (call.name === 'ReportApiVersions') this.reports = true;
    else if (call.name !== 'Build') return UNHANDLED;
    return this;
  }

  escape(call: Call): Value {
    this.doubt ??= outOfSight(call);
    return this;
  }
}

/** The application, a route group or one endpoint. What is said of a group holds for everything beneath it. */
export class RouteBuilder extends Handle {
  readonly types =
    /^(?:I?WebApplication|IHost|IApplicationBuilder|\w*(?:Route(?:Group|Handler)?|Convention)Builder|T\w*)$/;
  readonly claims: VersionClaim[] = [];
  readonly filters: string[] = [];
  /** The methods called on it, other than those that map routes. */
  readonly conventions: Call[] = [];
  readonly metadata: { readonly value: Value; readonly call: Call }[] = [];
  versionSet?: VersionSet;
  reports = false;
  constrained = false;
  /** Code out of sight may have given it versions. */
  doubt?: Unresolved;

  /** `origin` is the call that made it; the application has none. Every endpoint is added to `endpoints`. */
  constructor(
    private readonly startup: Startup,
    private readonly endpoints: RouteBuilder[],
    readonly parent?: RouteBuilder,
    readonly origin?: Call,
  ) {
    super();
  }

  /** From the application down to this one. */
  chain(): RouteBuilder[] {
    const chain: RouteBuilder[] = [this];
    for (let outer = this.parent; outer; outer = outer.parent) chain.push(outer);
    return chain.reverse();
  }

  /** Undefined when it is computed at run time. */
  template(): string | undefined {
    const { origin } = this;
    if (!origin?.name.startsWith('Map')) return '';
    return textOf(argument(origin.arguments, 0, origin.name === 'MapGroup' ? 'prefix' : 'pattern')?.value);
  }

  /** Undefined when they are computed at run time. */
  methods(): string[] | undefined {
    const name = this.origin?.name ?? '';
    if (name !== 'MapMethods') return [name.slice(3).toUpperCase() || 'ANY'];
    const methods = flatten([argument(this.origin?.arguments ?? [], 1, 'httpMethods')?.value]).map((value) =>
      is(value, 'symbol') ? /\bHttpMethods?\.(\w+)/.exec(value.name)?.[1] : textOf(value),
    );
    return methods.includes(undefined) ? undefined : methods.map((method) => method?.toUpperCase() ?? '');
  }

  async call(call: Call): Promise<Outcome> {
    const { name, values } = call;
    const claims = claimsOfCall(call);
    const branch = values.at(-1);
    const branches = is(branch, 'closure') && branch.routine.parameters.length === 1 && takesBuilder(branch.routine);
    if (MAPS_ENDPOINT.test(name) || (name === 'Map' && !branches)) {
      const endpoint = this.child(call);
      this.endpoints.push(endpoint);
      return endpoint;
    }
    if (name === 'MapGroup') return this.child(call);
    if (name === 'NewApiVersionSet') return new VersionSet(textOf(values[0]) ?? '', false);
    if (name === 'NewVersionedApi' || name === 'MapApiGroup') return this.child(call).joinSet(call);
    if (name === 'WithApiVersionSet') return this.joinSet(call);
    (this.parent ? this.conventions : this.startup.calls).push(call);
    if (claims) this.claims.push(...claims);
    else if (name === 'ReportApiVersions') this.reports = true;
    else if (name === 'WithMetadata') this.metadata.push(...flatten(values).map((value) => ({ value, call })));
    else if (/^AddEndpointFilter/.test(name)) this.filters.push(filterName(call) ?? '');
    else if (/^(?:RequireHost|WithOrder|Accepts)$/.test(name)) this.constrained = true;
    else return this.middleware(call);
    return this;
  }

  escape(call: Call): Value {
    const { name } = call;
    // What these return describes something other than our endpoints.
    if (HARMLESS_PIPELINE.test(name)) return name.startsWith('Map') ? undefined : this;
    if (HARMLESS_ANYWHERE.test(name) || DESCRIBES.test(name)) return this;
    const gap = outOfSight(call);
    if (this.parent) this.doubt ??= gap;
    if (!this.parent) this.startup.hiddenPipeline.push({ ...gap, hides: { key: name } });
    else if (!this.endpoints.includes(this)) this.startup.unresolved.push({ ...gap, hides: { key: name } });
    return this;
  }

  private child(call: Call): RouteBuilder {
    return new RouteBuilder(this.startup, this.endpoints, this, call);
  }

  private joinSet(call: Call): this {
    const [first = null] = call.values;
    if (first instanceof VersionSet) this.versionSet = first;
    else if (first === null || typeof first === 'string' || call.name !== 'WithApiVersionSet')
      this.versionSet = new VersionSet(textOf(first) ?? '', true);
    else this.doubt = { path: call.path, line: call.line, reason: 'This version set is made at run time.' };
    return this;
  }

  private async middleware(call: Call): Promise<Outcome> {
    const { startup } = this;
    const { name, path, line } = call;
    if (name === 'Use' || name === 'UseMiddleware') {
      const filter = filterName(call) ?? '';
      startup.filters.add(filter);
      if (filter === 'DeprecatedApiMiddleware') startup.pipeline.push({ name: `Use${filter}`, path, line });
      return this;
    }
    if (name === 'Map') {
      const reason = 'This branch of the pipeline has routes of its own, which are not read.';
      startup.hiddenPipeline.push({ path, line, reason, hides: { key: `Map ${textOf(call.values[0])}` } });
      return this;
    }
    if (PIPELINE_STEP.test(name)) startup.pipeline.push({ name, path, line });
    else if (!/^(?:Use|Map)When$/.test(name)) return UNHANDLED;
    const outside = new Set(startup.filters);
    if (/When$|^UseEndpoints$/.test(name) && !(await call.invoke(call.values.at(-1), this))) this.escape(call);
    for (const filter of name.endsWith('When') ? startup.filters : [])
      if (!outside.has(filter)) startup.branches.set(filter, { prefix: prefixTestedBy(call.values[0]) });
    // A prefix before the controllers changes their routes, as a convention would.
    if (name === 'MapControllers' && this.parent)
      startup.routeConventions.set(name, {
        path,
        line,
        reason: 'The controllers are mapped beneath a route group, which their routes here leave out.',
      });
    return name.startsWith('Map') ? new OtherEndpoints(startup) : this;
  }
}

/** `app.Map("/admin", admin => admin.Use…)` branches the pipeline; any other lambda handles requests. */
function takesBuilder({ parameters }: { readonly parameters: readonly { name: string; type: string }[] }): boolean {
  return parameters.some(
    ({ name, type }) => type === 'IApplicationBuilder' || (!type && !/^(?:\w*context|ctx|http|c)$/i.test(name)),
  );
}

/** What `MapControllers()` and `MapOpenApi()` return. */
class OtherEndpoints extends Handle {
  readonly types = /ConventionBuilder$/;

  constructor(private readonly startup: Startup) {
    super();
  }

  call(call: Call): Outcome {
    if (call.name === 'WithDocumentPerVersion') this.startup.documents.push(undefined);
    else if (call.name === 'AddEndpointFilter') this.startup.filters.add(filterName(call) ?? '');
    else return UNHANDLED;
    return this;
  }

  escape(): Value {
    return this;
  }
}
