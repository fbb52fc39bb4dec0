import { announce, DATE, NEW, OLD, parcelsController, V1, V2, type HeaderHosts } from './host.js';

const REPORT = 'options.ReportApiVersions = true;';
const POLICY = 'options.Policies.Sunset(1.0).Effective(2098, 6, 1).Link("https://example.com/move");';
const BOTH = '[ApiVersion("1.0", Deprecated = true), ApiVersion("2.0")]';
const IN_URL = 'api/v{version:apiVersion}/parcels';
const [FIRST, FIRST_IN_URL] = ['api/parcels 1.0', `${IN_URL} 1.0`];

function parcels(attributes = BOTH, route = 'api/parcels', name = 'Parcels') {
  return `[ApiController, Route("${route}")] ${attributes} public class ${name}Controller : ControllerBase { [HttpGet] public string Get() => "a"; }`;
}

function policies(statements: string, announced = [FIRST]) {
  return { announced, versioning: REPORT + statements, types: parcels() };
}

/** Middleware that sets the headers when this holds. */
function own(test: string, route = IN_URL, before = '') {
  return {
    announced: [`${route} 1.0`],
    versioning: REPORT,
    types: parcels(BOTH, route),
    pipeline: `app.Use(async (context, next) => { ${before} if (${test}) { ${announce()} } await next(); });`,
  };
}

const MINIMAL = `var api = app.NewVersionedApi("Parcels");
  api.MapGet("/api/parcels", () => "one").HasDeprecatedApiVersion(1.0); api.MapGet("/api/parcels", () => "two").HasApiVersion(2.0);`;

export const VERSIONING_HOSTS: HeaderHosts = {
  'a deprecated version alone': policies('', []),
  'a sunset policy': policies(POLICY),
  'reporting that is off': { announced: [], versioning: POLICY, types: parcels() },
  '[ReportApiVersions]': { announced: [FIRST], versioning: POLICY, types: parcels(`${BOTH} [ReportApiVersions]`) },
  'a deprecation policy': policies(
    `${POLICY} options.Policies.Deprecate(1.0).Effective(2026, 1, 1).Link("https://example.com/why");`,
  ),
  'a deprecation after the sunset': policies(`${POLICY} options.Policies.Deprecate(1.0).Effective(2099, 1, 1);`),
  'a named policy over one for the version': policies(
    `${POLICY} options.Policies.Sunset("parcels", 1.0).Effective(2099, 1, 1).Link("policy.html").Title("Policy").Type("text/html");`,
  ),
  'a policy for a name': policies('options.Policies.Sunset("Parcels").Effective(2098, 6, 1);', [
    FIRST,
    'api/parcels 2.0',
  ]),
  'a policy for another name': policies('options.Policies.Sunset("Labels", 1.0).Effective(2098, 6, 1);', []),
  'a policy with an offset': policies(
    'options.Policies.Sunset(1.0).Effective(new DateTimeOffset(2098, 6, 1, 1, 30, 0, TimeSpan.FromHours(2)));',
  ),
  'a policy with a date that is added to': policies(
    'options.Policies.Sunset(1.0).Effective(DateTimeOffset.Parse("2098-01-31T00:00:00Z").AddMonths(1));',
  ),
  'a policy from now': policies('options.Policies.Sunset(1.0).Effective(DateTimeOffset.UtcNow.AddDays(60));'),
  'a version in the URL': { announced: [FIRST_IN_URL], versioning: REPORT + POLICY, types: parcels(BOTH, IN_URL) },
  'two controllers of one name': {
    announced: [FIRST],
    versioning: REPORT + POLICY,
    types: `namespace V1 { ${parcels('[ApiVersion(1.0, Deprecated = true)]')} }\n\nnamespace V2 { ${parcels('[ApiVersion(2.0)]')} }`,
  },
  'a neutral controller': { announced: [], versioning: REPORT + POLICY, types: parcels('[ApiVersionNeutral]') },
  'minimal endpoints': { announced: [FIRST], versioning: REPORT + POLICY, pipeline: MINIMAL },
  'a version set that reports': {
    announced: [FIRST],
    versioning: POLICY,
    pipeline: `var set = app.NewApiVersionSet().HasDeprecatedApiVersion(1.0).HasApiVersion(2.0).ReportApiVersions().Build();
      app.MapGet("/api/parcels", () => "one").WithApiVersionSet(set);`,
  },
  'a header of the team before a policy': {
    ...policies(POLICY.replace('2098', '2099'), [FIRST, 'api/parcels 2.0']),
    pipeline: `app.Use((context, next) => { context.Response.Headers["Sunset"] = ${DATE}; return next(); });`,
  },
  "a policy after the team's own Sunset": {
    ...own('context.Request.Path.StartsWithSegments("/api/v1")'),
    versioning: REPORT + POLICY.replace('/move', '/policy'),
  },
  "a policy before the team's own callback": {
    ...own(
      'false',
      IN_URL,
      `context.Response.OnStarting(() => {
      if (context.Request.Path.StartsWithSegments("/api/v1")) context.Response.Headers["Sunset"] = ${DATE};
      return Task.CompletedTask; });`,
    ),
    versioning: REPORT + POLICY,
  },
  'a test of the path that holds the version': own('context.Request.Path.StartsWithSegments("/api/v1")'),
  'a test for the newer path': own('!context.Request.Path.StartsWithSegments("/api/v2")'),
  'a test of the major version': own('context.RequestedApiVersion?.MajorVersion == 1'),
  'a comparison of versions': own(
    'context.RequestedApiVersion is { } version && version < new ApiVersion(2, 0)',
    'api/parcels',
  ),
  'a test of the query': own('context.Request.Query["api-version"] == "1.0"', 'api/parcels'),
  'a test of the route value': own('context.GetRouteValue("version")?.ToString() == "1"'),
  'a test of the feature': own(
    'context.Features.Get<IApiVersioningFeature>()?.RequestedApiVersion?.ToString() is "1.0"',
    'api/parcels',
  ),
  "a test of the endpoint's model": own(
    'model is not null && model.DeprecatedApiVersions.Contains(context.RequestedApiVersion)',
    IN_URL,
    'var model = context.GetEndpoint()?.Metadata.GetMetadata<ApiVersionMetadata>()?.Map(ApiVersionMapping.Explicit | ApiVersionMapping.Implicit);',
  ),
  "a test of the endpoint's attributes": own(
    'context.GetEndpoint().Metadata.GetOrderedMetadata<ApiVersionAttribute>().Any(each => each.Deprecated && each.Versions.Contains(context.RequestedApiVersion))',
  ),
  'a test of the descriptions': own(
    'provider.ApiVersionDescriptions.FirstOrDefault(each => each.ApiVersion == context.RequestedApiVersion)?.IsDeprecated ?? false',
    IN_URL,
    'var provider = context.RequestServices.GetRequiredService<IApiVersionDescriptionProvider>();',
  ),
};

const USE = 'app.UseDeprecatedApiMiddleware();';
const marker = (sunset = '2098-06-01') =>
  `[DeprecatedApi(Sunset = "${sunset}", Warning = "Move on.", Link = "https://example.com/move")]`;

function attrify(pipeline: string, announced = [OLD], types = parcelsController({ onOld: marker() })) {
  return { announced, pipeline, types, attrify: true };
}

const branch = (test: string) => `app.UseWhen(context => ${test}, old => old.UseDeprecatedApiMiddleware());`;

export const ATTRIFY_HOSTS: HeaderHosts = {
  'an action': attrify(USE),
  'no middleware': attrify('', []),
  'before routing': attrify(`${USE} app.UseRouting();`, []),
  'after routing': attrify(`app.UseRouting(); ${USE}`),
  'after the endpoints': attrify(
    `app.UseRouting(); app.UseEndpoints(endpoints => endpoints.MapControllers()); ${USE}`,
    [],
  ),
  'a branch for the route': attrify(
    branch('context.Request.Path.HasValue && context.Request.Path.Value.EndsWith("/old")'),
  ),
  'a branch for other routes': attrify(branch('context.Request.Path.StartsWithSegments("/admin")'), []),
  "an action's marker over its controller's": attrify(
    USE,
    [OLD, NEW],
    parcelsController({ onClass: marker('2099-01-01'), onOld: marker() }),
  ),
  "a base class's marker": attrify(
    USE,
    [OLD, NEW],
    `${marker()} public abstract class OldBase : ControllerBase { }\n\n${parcelsController({ base: 'OldBase' })}`,
  ),
  'a date alone': attrify(USE, [OLD], parcelsController({ onOld: '[DeprecatedApi(Sunset = "2098-06-01")]' })),
  'a date that has passed': attrify(USE, [OLD], parcelsController({ onOld: marker('2020-01-01') })),
  'minimal endpoints': attrify(
    `${USE} app.MapGet("/${V1}", ${marker()} () => "one");
    app.MapGet("/${V2}", () => "two").WithMetadata(new DeprecatedApiAttribute { Sunset = "2099-01-01" });`,
    [V1, V2],
    '',
  ),
  "after the team's own middleware": attrify(`app.Use((context, next) => { ${announce()} return next(); }); ${USE}`, [
    OLD,
    NEW,
  ]),
};
