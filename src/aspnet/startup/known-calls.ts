import { code } from '../../base/wording.js';
import type { Unresolved } from '../facts.js';
import type { Call } from '../source/values.js';

// Methods of the framework and of common packages that have no bearing on versions, routes or deprecation.
// A call that is neither here nor in the source may do anything, so it silences the rules that depend on start-up code.

function startingWith(verbs: string, subjects: string): RegExp {
  return new RegExp(`^(?:${verbs})(?:${subjects.trim().split(/\s+/).join('|')})`);
}

/** These return a builder of their own, whose methods are as harmless. */
export const OTHER_BUILDER = startingWith(
  'Add',
  `Authentication HealthChecks Identity DefaultIdentity HttpClient RefitClient GrpcClient
  OpenTelemetry SignalR DataProtection RazorComponents ServerSideBlazor ReverseProxy GraphQL OpenIddict FluentEmail
  FeatureManagement MicrosoftIdentity`,
);

export const HARMLESS_SERVICE = startingWith(
  'Add|TryAdd|Use|Configure|Remove|Register|Enrich',
  `Singleton Scoped Transient Keyed Enumerable HostedService All$ Logging Console Debug Options Configuration
  AppConfiguration HostConfiguration Authoriz Cors Antiforgery Session Cookie ApplicationCookie Routing Localization
  RequestLocalization ViewLocalization DataAnnotations ProblemDetails ExceptionHandler Http Hsts Response RequestTimeouts
  RequestDecompression OutputCache MemoryCache Distributed HybridCache StackExchange Redis RateLimit DbContext
  PooledDbContext Database EntityFramework Npgsql SqlServer Sqlite MySql Mongo Cosmos Azure Rabbit MassTransit Kafka
  EndpointsApiExplorer ApiExplorer Swagger Json Newtonsoft Xml Razor Spa Grpc OData MediatR Mediator AutoMapper Mapster
  Validat FluentValidation Serilog NLog Sentry ApplicationInsights Hangfire Quartz Polly Resilience ServiceDiscovery
  Metrics WebEncoders Cascading Kestrel IIS Urls ContentRoot WebRoot Environment Setting StaticWebAssets WindowsService
  Systemd DefaultServiceProvider ServiceProviderFactory ApiBehavior Formatter ControllersAsServices ApplicationPart
  DeprecationStatusController OpenTelemetry EasyCaching Endpoints$ LightweightSessions Carter FastEndpoints OpenApi Marten Scalar MiniProfiler Hosted`,
);

export const HARMLESS_PIPELINE = startingWith(
  'Use|Map',
  `Authentication Authorization Cors Antiforgery Session CookiePolicy Https Hsts HttpLogging HttpMetrics W3C Static
  DefaultFiles FileServer DirectoryBrowser Developer ExceptionHandler StatusCodePages DatabaseErrorPage Migrations
  ForwardedHeaders HostFiltering PathBase Rewriter Response Request OutputCache RateLimiter WebSockets Swagger ReDoc
  Scalar Health Hub Razor Blazor WebAssembly Fallback Grpc Spa Serilog Sentry Hangfire Identity OData Metric Prometheus OpenTelemetry ShowAllServices
  ProblemDetails BrowserLink WelcomePage InvisibleApi ApiVersioning GraphQL Forwarder ReverseProxy
  DefaultExceptionHandler MiniProfiler MultiTenant HeaderPropagation CertificateForwarding SecurityHeaders Correlation`,
);

export const HARMLESS_ANYWHERE =
  /^(?:Run|Start|Stop|Dispose|WaitForShutdown)(?:Async)?$|^(?:BuildServiceProvider|Decorate|Scan|Replace|Any|Where|First\w*|Last\w*|Bind|Remove|Validate\w+|SwaggerDocument|Single\w*|SetCompatibilityVersion|DescribeApiVersions|CaptureStartupErrors|Get\w+|Create(?:Async)?Scope)$/;

export function notInSource(call: Pick<Call, 'name' | 'path' | 'line'>): Unresolved {
  const what =
    call.name === 'Invoke'
      ? 'This delegate is chosen at run time'
      : `${code(call.name)} is not in this repository's source`;
  const reason = `${what}, so what it sets up is not known.`;
  return { path: call.path, line: call.line, reason };
}
