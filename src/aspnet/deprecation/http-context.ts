import { once } from '../../base/collections.js';
import { simpleName } from '../../csharp/type-names.js';
import { hasVersionParameter, versionParameter } from '../routes.js';
import { integerOf, is, textOf, type Call, type Handle, type Site, type Value } from '../source/values.js';
import type { Reader } from '../startup/startup.js';
import type { Metadata } from './metadata.js';
import { KnownObject } from './objects.js';
import type { Request } from './request.js';
import { VersionObject } from './version-objects.js';

/** What the objects of a request need from the run that they are in. */
export interface Progress {
  readonly request: Request;
  readonly readers: readonly Reader[];
  readonly metadata?: Metadata;
  readonly headers: Handle;
  /** Whether routing has chosen the endpoint. */
  isRouted(): boolean;
  startsResponse(site: Site): void;
  /** A filter sets `context.Result`, so that the action does not run. */
  answers(site: Site): void;
  onStarting(call: Call): void;
  passed(call: Call): void;
}

export interface RequestObjects {
  readonly context: Handle;
  /** The context of a filter, and also the framework's part of a controller. */
  readonly filterContext: Handle;
  readonly response: Handle;
  readonly all: readonly Handle[];
  version(): Value;
}

/** A status from 200 to 299. */
function successStatus(is200: boolean): Value {
  return new KnownObject(/^int$/, {
    compare(other) {
      const status = integerOf(other) ?? Number(is(other, 'symbol') ? /\.Status(\d{3})/.exec(other.name)?.[1] : NaN);
      return status < 200 || status > 299 || (is200 && status >= 200) ? 200 - status : undefined;
    },
  });
}

/** Route values, a query or a request's headers. A value that is null is not there. */
function lookup(types: RegExp, item: (key: Value) => Value): Handle {
  return new KnownObject(types, {
    item,
    methods: {
      TryGetValue({ values, arguments: given }) {
        const value = item(values[0]);
        given[1]?.assign?.(value);
        return value === undefined ? undefined : value !== null;
      },
    },
  });
}

function responseOf(progress: Progress, context: () => Value): Handle {
  const writes = (call: Call): undefined => void progress.startsResponse(call);
  return new KnownObject(/^(?:HttpResponse|IHttpResponseFeature)$/, {
    properties: {
      Headers: () => progress.headers,
      HttpContext: context,
      // So that a write which this guards is seen to be late.
      HasStarted: () => false,
      StatusCode: () => successStatus(progress.request.endpoint?.method === 'GET'),
    },
    methods: {
      OnStarting: (call) => void progress.onStarting(call),
      GetTypedHeaders: () => progress.headers,
      WriteAsync: writes,
      WriteAsJsonAsync: writes,
      StartAsync: writes,
    },
    passed: (call) => progress.passed(call),
  });
}

/** The `HttpContext` of a request, and the objects that code reaches from it. */
export function requestObjects(progress: Progress): RequestObjects {
  const { request, metadata } = progress;
  const { endpoint, served, path } = request;
  const routed = (value: () => Value) => (): Value => (!endpoint ? undefined : progress.isRouted() ? value() : null);
  const version = (): Value => {
    if (!endpoint || endpoint.versions.state === 'unknown') return undefined;
    const isRead = served && (progress.isRouted() || !hasVersionParameter(endpoint.route));
    return isRead ? new VersionObject(served.version, request.version) : null;
  };
  const routeValue = (key: Value): Value => {
    const name = textOf(key);
    if (!endpoint || name === undefined) return undefined;
    if (name === versionParameter(endpoint.route)) return progress.isRouted() ? request.version : null;
    return /version/i.test(name) && !endpoint.route.includes(`{${name}`) ? null : undefined;
  };
  const routeValues = lookup(/^RouteValueDictionary$/, routeValue);
  const sentIn =
    (place: Reader['kind']) =>
    (key: Value): Value => {
      const [only, other] = progress.readers.filter(({ kind }) => kind !== 'url');
      const isVersion = !other && only?.kind === place && only.name?.toLowerCase() === textOf(key)?.toLowerCase();
      return isVersion && endpoint && !hasVersionParameter(endpoint.route) ? request.version : undefined;
    };
  const routeData = new KnownObject(/^RouteData$/, { properties: { Values: () => routeValues } });
  const feature = new KnownObject(/^IApiVersioningFeature$/, {
    properties: { RequestedApiVersion: version, RawRequestedApiVersion: () => version() && request.version },
  });
  const features = new KnownObject(/^IFeatureCollection$/, {
    methods: {
      Get: ({ typeArguments }) =>
        [feature, response].find(({ types }) => types.test(simpleName(typeArguments[0] ?? ''))),
    },
  });
  const chosen = once(() => new KnownObject(/Endpoint$/, { properties: { Metadata: () => metadata?.all() } }));
  const httpRequest = new KnownObject(/^HttpRequest$/, {
    properties: {
      Path: () => path,
      Method: () => (endpoint?.method === 'ANY' ? undefined : endpoint?.method),
      RouteValues: () => routeValues,
      Query: () => lookup(/^IQueryCollection$/, sentIn('query')),
      Headers: () => lookup(/^IHeaderDictionary$/, sentIn('header')),
      HttpContext: () => context,
    },
  });
  const response = responseOf(progress, () => context);
  const shared = { Request: () => httpRequest, Response: () => response, HttpContext: () => context };
  const passed = (call: Call): void => progress.passed(call);
  const context: Handle = new KnownObject(/^(?:HttpContext|IHttpContextAccessor)$/, {
    properties: {
      ...shared,
      Features: () => features,
      WebSockets: () => new KnownObject(/^WebSocketManager$/, { properties: { IsWebSocketRequest: () => false } }),
      RequestedApiVersion: version,
      ApiVersioningFeature: () => feature,
    },
    methods: {
      GetEndpoint: routed(chosen),
      GetRequestedApiVersion: version,
      ApiVersioningFeature: () => feature,
      GetRouteValue: ({ values }) => routeValue(values[0]),
      GetRouteData: () => routeData,
    },
    passed,
  });
  const filterContext: Handle = new KnownObject(
    /^(?:Action|Result|Resource|Filter|Controller|EndpointFilterInvocation)\w*Context$/,
    {
      properties: {
        ...shared,
        ActionDescriptor: () => metadata?.descriptor(),
        ControllerContext: () => filterContext,
        RouteData: () => routeData,
      },
      set: (name, site) => name === 'Result' && progress.answers(site),
      passed,
    },
  );
  return {
    context,
    filterContext,
    response,
    all: [context, filterContext, httpRequest, response, progress.headers],
    version,
  };
}
