import type { CacheOwner } from '../base/cache.js';
import type { Range, Span } from '../base/span.js';
import type { Method } from '../csharp/tree/nodes.js';
import type { AttributeFacts, ParameterFacts } from '../csharp/facts.js';
import type { VersionedName } from '../layout/names.js';
import type { ApiVersion } from './api-version.js';
import type { Library } from './controllers/library.js';
import type { Unresolved, Place, Sunset, VersionClaim } from './facts.js';
import type { Compilation, OwnedMember } from '../symbols/compilation.js';
import type { Origin } from '../symbols/type-references.js';
import type { Call, Given, Value } from './source/values.js';
import type { Startup } from './startup/startup.js';

// A `boolean | undefined` below is undefined when the source does not show it.

/** An attribute, with what it is on. */
export interface Placed extends Origin, Place {
  readonly attribute: AttributeFacts;
  readonly name: string;
  /** Set for a framework attribute that one of the team's own amounts to. */
  readonly given?: readonly Given[];
  /** Names the declaration that carries it, whatever its file. */
  readonly key: string;
  readonly subject: string;
}

/** A mistake in how versions are declared. */
export interface VersionFault extends Place {
  readonly kind:
    | 'invalid'
    | 'two-namespaces'
    | 'unregistered'
    | 'no-mvc'
    | 'no-api-controller'
    | 'base-only'
    | 'no-set'
    | 'undeclared'
    | 'stranded';
  readonly owner: string;
  /** The action or endpoint, when the fault is not the whole controller's. */
  readonly action?: string;
  readonly claim?: VersionClaim;
  /** The declaration that an attribute would go above to fix it. */
  readonly declaration?: Span;
}

/** Attrify's `[DeprecatedApi]`. A text is '' when it is missing, and undefined when it cannot be worked out. */
export interface Marker extends Place {
  readonly key: string;
  readonly subject: string;
  readonly sunset?: string;
  readonly warning?: string;
  readonly link?: string;
  /** Unless it is added as metadata. */
  readonly attribute?: AttributeFacts;
}

/** The code behind an endpoint. */
export interface Handler extends Origin {
  readonly line: number;
  readonly parameters: readonly ParameterFacts[];
  readonly returnType: string;
  /** Its own attributes, then its controller's. */
  readonly attributes: readonly AttributeFacts[];
  /** Its file and its offset there. */
  readonly key: string;
  /** Its lambda or its method. */
  readonly delegate: Value;
  /** Its tokens as text, so equal while its code is. */
  readonly fingerprint: string;
  code(): Promise<Method | undefined>;
}

/** One piece of a route, as an attribute or a `Map…` call writes it. */
export interface Template extends Place {
  readonly text: string;
  /** With its tokens replaced. */
  readonly route: string;
  /** The argument that holds it, when that is one plain literal. */
  readonly literal?: Span;
}

export interface ServedVersion {
  readonly version: ApiVersion;
  /** The claim that deprecates it. */
  readonly deprecatedBy?: Place;
  /** The claim of the endpoint, or of its controller or group, that declares it as supported. */
  readonly declaredBy?: VersionClaim;
  /** `own` beats `inherited` on one route; `default` is the host's default version. */
  readonly source: 'own' | 'inherited' | 'default';
}

/** The versions that report together: controllers of one name, or one version set. */
export interface VersionGroup {
  readonly name: string;
  readonly supported: readonly ApiVersion[];
  readonly deprecated: readonly ApiVersion[];
  /** Where a version that one member deprecates is still supported by another, which erases the deprecation. */
  readonly erasedBy: readonly VersionClaim[];
}

export interface Versions {
  readonly state: 'unversioned' | 'neutral' | 'versioned' | 'unknown';
  readonly served: readonly ServedVersion[];
  readonly group?: VersionGroup;
  readonly reports: boolean | undefined;
}

export interface Service extends VersionedName {
  readonly type: string;
}

export interface Endpoint extends Place {
  /** In upper case; `ANY` for every verb. */
  readonly method: string;
  readonly route: string;
  /** The class that maps it, when its prefix is not known. Its route then begins with `UNKNOWN_PREFIX`. */
  readonly relativeTo?: string;
  /** Set when its own part of the route is computed: the code that maps it. Equal code is taken to give the same route. */
  readonly routeCode?: string;
  readonly templates: readonly Template[];
  readonly style: 'controller' | 'minimal' | 'fast-endpoints';
  /** The controller's full name, or the route of a minimal endpoint's group. */
  readonly owner: string;
  /** `StudentsController.GetAll`, or the verb and route of a minimal endpoint. */
  readonly name: string;
  /** Where an attribute for this endpoint goes. A lambda has no such place. */
  readonly declaration?: Span;
  readonly handler?: Handler;
  /** The calls that describe it, such as `Produces<T>()`: those on its groups first, then its own. */
  readonly conventions: readonly Call[];
  readonly versions: Versions;
  readonly marker?: Marker;
  /** `[Obsolete]`, or the `call` that does the same in its framework. */
  readonly obsolete?: Place & { readonly key: string; readonly subject: string; readonly call?: string };
  /** Its own, then those of its controller. */
  readonly attributes: readonly Placed[];
  /** The services behind its resource. */
  readonly services: readonly Service[];
  /** The calls that lead to it from the start-up code, nearest first. */
  readonly mappedThrough: readonly Place[];
  /** It serves a browser a view, which changes together with its links and forms. */
  readonly page?: boolean;
  /** Mapped under an `if` or `#if`. */
  readonly conditional: boolean;
  /** Something besides verb, route and version takes part in choosing it, such as `[Consumes]` or an order. */
  readonly constrained: boolean;
  /** Invalid input is refused before the handler runs, as under `[ApiController]`. */
  readonly validates: boolean;
}

/** Whether Attrify's middleware acts on an endpoint. */
export interface AttrifyState {
  /** Why the middleware never sees the endpoint. */
  readonly fault?: 'missing' | 'before-routing' | 'after-endpoints' | 'other-branch';
  /** Where it is registered. */
  readonly place?: Place;
  /** Why it may act although it was not seen to. */
  readonly unresolved?: Unresolved;
}

/** A `Sunset` or `Deprecation` header that the team's own code sends. Its place is where its form is decided. */
export interface OwnHeader extends Place {
  readonly header: string;
  /** Undefined when it is computed at run time. */
  readonly text?: string;
  readonly isFromNow: boolean;
  /** Names the code that sets it. */
  readonly key: string;
  /** The attribute that gives its date, or else the statement. */
  readonly declaredAt: Place;
  /** The statement. */
  readonly setAt: Place;
  /** The string literal that is its value. */
  readonly literal?: Range & { readonly path: string };
  /** The literal in `date.ToString("…")`, when that is its value. */
  readonly format?: Range & { readonly path: string };
  /** Set with `format`: the code of that date. */
  readonly formattedDate?: string;
  /** The expression in the statement that sets it. */
  readonly expression?: Range & { readonly path: string };
  /** The constant that holds `literal`. */
  readonly constant?: OwnedMember;
  /** The types by which its code gets settings. */
  readonly settings: readonly string[];
}

/** What tells the clients of one endpoint version that it will go. */
export interface DeprecationHeaders {
  /** By name. A value is undefined when it is computed at run time. */
  readonly headers: ReadonlyMap<string, string | undefined>;
  /** Marked as deprecated in any way, whether or not a client gets to see it. */
  readonly deprecated: boolean;
  readonly sunset?: Sunset;
  readonly link: boolean;
  /** The Asp.Versioning policy that applies. */
  readonly policy?: Place & { readonly key: string };
  /** The team's own code sends deprecation headers. */
  readonly custom: boolean;
  readonly own: readonly OwnHeader[];
  /** Those that it sets under a condition that is not known. */
  readonly possibleOwn: readonly OwnHeader[];
  /** Where the team's own code sets a header after the response has started. */
  readonly late?: Place & { readonly key: string; readonly header: string };
  /** Set for an endpoint with `[DeprecatedApi]`. */
  readonly attrify?: AttrifyState;
  /** A deprecation policy that Asp.Versioning leaves out, because its date is after the sunset. */
  readonly afterSunset?: Sunset;
  /** Code that may send more headers than these. */
  readonly unresolved?: Unresolved;
  /** The team's own code that may send a `Sunset`, though it was not seen to. */
  readonly possibleSunset?: Unresolved;
}

/** One version of one endpoint. */
export interface EndpointVersion {
  readonly host: Host;
  readonly endpoint: Endpoint;
  readonly served?: ServedVersion;
  readonly deprecation: DeprecationHeaders;
}

/** An application, or a library of endpoints that no application of the repository hosts. */
export interface Host extends CacheOwner {
  readonly name: string;
  /** Its project file; '' without one. */
  readonly project: string;
  readonly compilation: Compilation;
  readonly startup: Startup;
  readonly library: Library;
  readonly endpoints: readonly Endpoint[];
  readonly endpointVersions: readonly EndpointVersion[];
  /** Endpoints whose prefix is not known. They are compared within their class, and not listed. */
  readonly relative: readonly EndpointVersion[];
  /** Endpoints whose route is not known. An action has its name in that place. They are not listed. */
  readonly unrouted: readonly EndpointVersion[];
  readonly faults: readonly VersionFault[];
  readonly unresolved: readonly Unresolved[];
}

export interface Inventory {
  readonly hosts: readonly Host[];
  readonly endpointVersions: readonly EndpointVersion[];
  /** `endpointVersions` and the hosts' `relative`: for comparing two states. */
  readonly comparable: readonly EndpointVersion[];
  /** `comparable` and the `unrouted` actions that have a `[DeprecatedApi]`: for what can be judged without a route. */
  readonly withUnrouted: readonly EndpointVersion[];
}
