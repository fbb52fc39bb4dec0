import type { Cache } from '../../base/cache.js';
import { FIRST_VERSION, type ApiVersion } from '../api-version.js';
import type { Unresolved, Place, Sunset, VersionClaim } from '../facts.js';
import type { Call, Handle, Value as Evaluated } from '../source/values.js';
import type { Origin } from '../../symbols/type-references.js';

export interface Reader {
  readonly kind: 'query' | 'header' | 'url' | 'media-type';
  readonly name?: string;
}

/** An option. Without a place it has the library's default; without a value it is computed at run time. */
export interface Setting<Value> {
  readonly value?: Value;
  readonly place?: Place;
}

export interface Policy extends Place {
  readonly kind: 'sunset' | 'deprecation';
  readonly key: string;
  readonly name?: string;
  readonly version?: ApiVersion;
  effective?: Sunset;
  /** A link is undefined when it is computed at run time. */
  readonly links: { readonly url: string | undefined; readonly parameters: string[] }[];
}

export interface ActionConvention {
  readonly name?: string;
  readonly parameters?: number;
  readonly claims: VersionClaim[];
}

export interface ControllerConvention {
  readonly type: string;
  readonly origin: Origin;
  readonly claims: VersionClaim[];
  readonly actions: ActionConvention[];
}

/** A `UseWhen`. */
export interface Branch extends Place {
  readonly predicate: Evaluated;
  readonly outer?: Branch;
}

/** A call of `Use` or `UseMiddleware`. */
export interface Middleware {
  readonly call: Call;
  readonly branch?: Branch;
  /** How many calls of `Startup.pipeline` come before it. */
  readonly position: number;
}

export interface PipelineCall extends Place {
  readonly name: string;
  readonly branch?: Branch;
}

/** A registered `IConfigureOptions<T>` class. */
export interface OptionsClass {
  /** `T`, as written. */
  readonly options: string;
  /** Runs its `Configure` on the object. False when the source lacks the class. */
  configure(options: Handle): Promise<boolean>;
}

/** What a host's start-up code sets up. */
export class Startup {
  readonly cache: Cache = new Map();
  /** Undefined when there is no start-up code to read. */
  entry?: Place;
  /** The first call that may register services outside the source. */
  hiddenServices?: Unresolved;
  /** The calls that may add middleware or endpoints outside the source. */
  readonly hiddenPipeline: Unresolved[] = [];
  readonly unresolved: Unresolved[] = [];

  /** The framework's and the packages' methods called on the builder, its services and the application, in order. */
  readonly calls: Call[] = [];
  readonly optionsClasses: OptionsClass[] = [];

  /** It calls methods by reflection. */
  reflects = false;
  /** It looks for types by reflection. */
  scansAssemblies = false;

  /** `AddApiVersioning()`. */
  versioning?: Place;
  /** The versioning builder got `AddMvc()`, or a call that includes it. */
  versionsControllers = false;
  defaultVersion: Setting<ApiVersion> = { value: FIRST_VERSION };
  assumesDefault: Setting<boolean> = { value: false };
  reports: Setting<boolean> = { value: false };
  readers: Setting<readonly Reader[]> = { value: [{ kind: 'query', name: 'api-version' }, { kind: 'url' }] };
  /** Set when a request without a version gets one by a rule of its own. */
  selector?: Place & { readonly picks?: 'newest' | 'oldest' | ApiVersion };
  /** The route constraint that marks the version in a URL. */
  constraintName = 'apiVersion';
  /** `UseApiBehavior = false`: every controller is versioned. */
  versionsEveryController = false;
  naming: 'default' | 'original' | 'grouped' = 'default';
  byNamespace = false;
  readonly conventions: ControllerConvention[] = [];
  /** A convention that assigns versions by its own code. */
  customConvention?: Unresolved;
  readonly policies: Policy[] = [];
  /** A policy whose version is computed at run time. */
  hiddenPolicy?: Unresolved;
  readonly invalidVersions: VersionClaim[] = [];

  /** MVC conventions that may rewrite routes, by name. */
  readonly routeConventions = new Map<string, Unresolved>();
  keepsAsyncSuffix = false;
  readonly pipeline: PipelineCall[] = [];
  readonly middleware: Middleware[] = [];
  /** The calls that add to MVC's global filters. */
  readonly filters: Call[] = [];
  /** The calls of `AddEndpointFilter` and `RequireAuthorization` on what `MapControllers()` returns. */
  readonly controllerConventions: Call[] = [];
  /** The `UseWhen` whose code is being followed. */
  branch?: Branch;
  /** The simple names of the types in the service container. */
  readonly services = new Set<string>();
  /** Names of OpenAPI documents; undefined means one made for each version. */
  readonly documents: (string | undefined)[] = [];
  generatesOpenApi = false;
  /** The API explorer sorts endpoints into documents by version. */
  exploresVersions = false;

  /** Why a service that was not seen may be registered all the same. */
  unresolvedServices(path: string): Unresolved | undefined {
    return this.hiddenServices ?? this.noEntry(path);
  }

  unresolvedPipeline(path: string): Unresolved | undefined {
    return this.hiddenPipeline[0] ?? this.noEntry(path);
  }

  /** An option's value, unless code outside the source may have set it. */
  known<Value>({ value, place }: Setting<Value>): Value | undefined {
    return (place ?? !this.unresolvedServices('')) ? value : undefined;
  }

  uses(method: RegExp): PipelineCall | undefined {
    return this.pipeline.find(({ name }) => method.test(name));
  }

  private noEntry(path: string): Unresolved | undefined {
    const reason = 'No start-up code was found for these endpoints, so what it registers is not known.';
    return this.entry ? undefined : { path, line: 1, reason };
  }
}
