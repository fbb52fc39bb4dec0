import { announce, DATE, NEW, OLD, PARCELS, parcelsController, V1, V2, type HeaderHosts } from './host.js';

const ANNOUNCE = announce('context.HttpContext.Response');
const UNLESS_STARTED = `if (!context.HttpContext.Response.HasStarted) { ${ANNOUNCE} }`;
const FILTER = `public class Retirement : IActionFilter {
  public void OnActionExecuting(ActionExecutingContext context) { ${ANNOUNCE} }
  public void OnActionExecuted(ActionExecutedContext context) { } }`;

/** `[Retired]` on one action, as a filter with these members. */
function retired(members: string, announced = [OLD], base = 'ActionFilterAttribute', use = '[Retired]') {
  return {
    announced,
    types: `public class RetiredAttribute : ${base} { ${members} }\n\n${parcelsController({ onOld: use })}`,
  };
}

function onV1(calls: string, types = '') {
  return {
    announced: [V1],
    types,
    pipeline: `app.MapGet("/${V1}", () => "one")${calls}; app.MapGet("/${V2}", () => "two");`,
  };
}

const HELPER = `public static class Notices { public static void Retire(this HttpResponse response, DateTime sunset, string guide = null) {
  response.Headers["Sunset"] = sunset.ToString("R");
  if (guide is not null) response.Headers["Link"] = string.Format("<{0}>; rel=\\"sunset\\"", guide); } }`;

export const FILTERS: HeaderHosts = {
  'an action filter': retired(
    `public override void OnActionExecuting(ActionExecutingContext context) { ${ANNOUNCE} base.OnActionExecuting(context); }`,
  ),
  'an attribute for any header': retired(
    `private readonly string name, value;
    public RetiredAttribute(string name, string value) => (this.name, this.value) = (name, value);
    public override void OnResultExecuting(ResultExecutingContext context) => context.HttpContext.Response.Headers.Append(name, value);`,
    [OLD],
    'ActionFilterAttribute',
    `[Retired("Sunset", ${DATE})]`,
  ),
  'an endpoint filter for any header': onV1(
    `.With("Sunset", ${DATE})`,
    `public static class Conventions { public static RouteHandlerBuilder With(this RouteHandlerBuilder builder, string name, string value) =>
      builder.AddEndpointFilter((context, next) => { context.HttpContext.Response.Headers[name] = value; return next(context); }); }`,
  ),
  'after the action': retired(`public override void OnActionExecuted(ActionExecutedContext context) { ${ANNOUNCE} }`),
  'after next in an action filter': retired(
    `public async Task OnActionExecutionAsync(ActionExecutingContext context, ActionExecutionDelegate next) { await next(); ${ANNOUNCE} }`,
    [OLD],
    'Attribute, IAsyncActionFilter',
  ),
  ...Object.fromEntries(
    Object.entries({
      'typed headers': `http.Response.GetTypedHeaders().Set("Sunset", ${DATE});`,
      'a key and value pair': `http.Response.Headers.Add(new KeyValuePair<string, Microsoft.Extensions.Primitives.StringValues>("Sunset", ${DATE}));`,
      'the response feature': `http.Features.Get<Microsoft.AspNetCore.Http.Features.IHttpResponseFeature>().Headers["Sunset"] = ${DATE};`,
      'not for web sockets': `if (!http.WebSockets.IsWebSocketRequest) http.Response.Headers["Sunset"] = ${DATE};`,
      'ranges of the path': `var path = http.Request.Path.Value;
        if (path[..4] == "/api" && path[5..12] == "parcels" && path[13..] == "old") http.Response.Headers["Sunset"] = ${DATE};`,
    }).map(([name, statements]) => [
      name,
      retired(
        `public override void OnActionExecuting(ActionExecutingContext context) { var http = context.HttpContext; ${statements} }`,
      ),
    ]),
  ),
  'before the result': retired(
    `public override void OnResultExecuting(ResultExecutingContext context) { ${ANNOUNCE} }`,
  ),
  'after the result': retired(
    `public override void OnResultExecuted(ResultExecutedContext context) { ${UNLESS_STARTED} }`,
    [],
  ),
  'after next in a resource filter': retired(
    `public async Task OnResourceExecutionAsync(ResourceExecutingContext context, ResourceExecutionDelegate next) { await next(); ${UNLESS_STARTED} }`,
    [],
    'Attribute, IAsyncResourceFilter',
  ),
  'an attribute that parses its date': retired(
    `private readonly string sunset; public string Guide { get; init; }
    public RetiredAttribute(string date = null) { sunset = Format(date); }
    private static string Format(string date) {
      if (string.IsNullOrWhiteSpace(date)) return ${DATE};
      return DateTimeOffset.TryParse(date, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var parsed) ? parsed.ToString("R") : date; }
    public override void OnActionExecuting(ActionExecutingContext context) {
      var headers = context.HttpContext.Response.Headers;
      if (!headers.ContainsKey("Sunset")) headers.Add("Sunset", sunset);
      if (Guide != null) headers.Add("Link", Guide); }`,
    [OLD],
    'ActionFilterAttribute',
    '[Retired("2098-12-31")]',
  ),
  'an attribute that refuses after its date': retired(
    `private readonly DateTime end;
    public RetiredAttribute(int year, int month, int day) => end = new DateTime(year, month, day);
    public override void OnActionExecuting(ActionExecutingContext context) {
      if (DateTime.UtcNow > end) { context.Result = new StatusCodeResult(410); return; }
      context.HttpContext.Response.Headers["Sunset"] = end.ToString("R"); }`,
    [OLD],
    'ActionFilterAttribute',
    '[Retired(2098, 6, 1)]',
  ),
  "a [DeprecatedApi] of the team's own": {
    announced: [OLD, NEW],
    types: `public class DeprecatedApiAttribute(string until) : ResultFilterAttribute {
      public override void OnResultExecuting(ResultExecutingContext context) => context.HttpContext.Response.Headers["Sunset"] = until; }

      ${parcelsController({ onClass: `[DeprecatedApi(${DATE})]`, onOld: '[DeprecatedApi("Thu, 01 Jan 2099 00:00:00 GMT")]' })}`,
  },
  'a service filter': {
    announced: [OLD],
    services: 'builder.Services.AddScoped<Retirement>();',
    types: `${FILTER}\n\n${parcelsController({ onOld: '[ServiceFilter(typeof(Retirement))]' })}`,
  },
  'a generic type filter': {
    announced: [OLD],
    types: `${FILTER}\n\n${parcelsController({ onOld: '[TypeFilter<Retirement>]' })}`,
  },
  'a type filter with arguments': retired(
    `public RetiredAttribute(string sunset) : base(typeof(Filter)) { Arguments = new object[] { sunset }; }
    private class Filter(ILogger<Filter> logger, string sunset) : IResultFilter {
      public void OnResultExecuting(ResultExecutingContext context) => context.HttpContext.Response.Headers["Sunset"] = sunset;
      public void OnResultExecuted(ResultExecutedContext context) { } }`,
    [OLD],
    'TypeFilterAttribute',
    `[Retired(${DATE})]`,
  ),
  'a filter factory': {
    announced: [OLD],
    types: `${FILTER}

      public class RetiredAttribute : Attribute, IFilterFactory { public bool IsReusable => true;
        public IFilterMetadata CreateInstance(IServiceProvider services) => new Retirement(); }

      ${parcelsController({ onOld: '[Retired]' })}`,
  },
  'a global filter, which minimal endpoints do not have': {
    announced: [OLD, NEW],
    services: 'builder.Services.AddControllers(options => options.Filters.Add<Retirement>());',
    pipeline: PARCELS,
    types: `${FILTER}\n\n${parcelsController({})}`,
  },
  'a global filter that looks for an attribute': {
    announced: [OLD],
    services: 'builder.Services.Configure<MvcOptions>(options => options.Filters.Add(new Retirement()));',
    types: `public class Retirement : ActionFilterAttribute { public override void OnActionExecuting(ActionExecutingContext context) {
      if (context.ActionDescriptor is not ControllerActionDescriptor action) return;
      var found = action.MethodInfo.GetCustomAttribute<ObsoleteAttribute>() ?? action.ControllerTypeInfo.GetCustomAttribute<ObsoleteAttribute>();
      if (found == null) return;
      ${ANNOUNCE} } }

      ${parcelsController({ onOld: '[Obsolete]' })}`,
  },
  'a global filter that tests each attribute': {
    announced: [OLD],
    services: 'builder.Services.AddControllers(options => options.Filters.Add(typeof(Retirement)));',
    types: `public class Retirement : ActionFilterAttribute { public override void OnActionExecuting(ActionExecutingContext context) {
      if (context.ActionDescriptor.EndpointMetadata.Any(each => each is ObsoleteAttribute)) { ${ANNOUNCE} } } }

      ${parcelsController({ onOld: '[Obsolete]' })}`,
  },
  "a base controller's hook": {
    announced: [OLD, NEW],
    types: `public abstract class OldController : Controller { protected abstract string Until { get; }
      public override void OnActionExecuting(ActionExecutingContext context) => Response.Headers["Sunset"] = Until; }

      ${parcelsController({ base: 'OldController', members: `protected override string Until => ${DATE};` })}`,
  },
  'an action, after a guard': {
    announced: [OLD],
    types: parcelsController({
      inOld: `if (Request.Query.ContainsKey("id")) return NotFound(); ${announce('Response')}`,
    }),
  },
  "a controller's private method": {
    announced: [OLD],
    types: parcelsController({
      inOld: 'Retire();',
      members: `private void Retire() { ${announce('HttpContext.Response')} }`,
    }),
  },
  'an extension method of the response': {
    announced: [OLD, V1],
    pipeline: `app.MapGet("/${V1}", (HttpResponse response) => { response.Retire(new DateTime(2098, 6, 1)); return "one"; });`,
    types: `${HELPER}\n\n${parcelsController({ inOld: 'Response.Retire(new DateTime(2099, 1, 1), guide: "/move");' })}`,
  },
  'an endpoint filter on a group': {
    announced: [V1],
    pipeline: `app.MapGroup("/api/v1").AddEndpointFilter(async (context, next) => { var result = await next(context); ${ANNOUNCE} return result; })
      .MapGet("/parcels", () => "one"); app.MapGet("/${V2}", () => "two");`,
  },
  'an endpoint filter class': onV1(
    '.AddEndpointFilter<Retirement>()',
    `public class Retirement : IEndpointFilter {
      public ValueTask<object> InvokeAsync(EndpointFilterInvocationContext context, EndpointFilterDelegate next) { ${ANNOUNCE} return next(context); } }`,
  ),
  'an endpoint filter object': onV1(
    '.AddEndpointFilter(new Retirement(new DateOnly(2098, 6, 1)))',
    `public sealed class Retirement(DateOnly sunset) : IEndpointFilter {
      public ValueTask<object> InvokeAsync(EndpointFilterInvocationContext context, EndpointFilterDelegate next) {
        context.HttpContext.Response.Headers["Sunset"] = sunset.ToDateTime(TimeOnly.MinValue).ToString("R"); return next(context); } }`,
  ),
  'an extension method of the builder': onV1(
    '.Retired(DateTimeOffset.Parse("2098-06-01T12:00:00Z"))',
    `public static class Conventions { public static TBuilder Retired<TBuilder>(this TBuilder builder, DateTimeOffset sunset) where TBuilder : IEndpointConventionBuilder {
      var text = sunset.ToString("R");
      return builder.AddEndpointFilter((context, next) => { context.HttpContext.Response.Headers["Sunset"] = text; return next(context); }); } }`,
  ),
  'an endpoint filter factory': onV1(
    `.AddEndpointFilterFactory((factory, next) => context => { ${ANNOUNCE} return next(context); })`,
  ),
  'a handler by name': {
    announced: [V1],
    pipeline: `app.MapGet("/${V1}", Handlers.Old); app.MapGet("/${V2}", () => "two");`,
    types: `public static class Handlers { public static string Old(HttpContext context) { ${announce()} return "one"; } }`,
  },
  "a result of the team's own": {
    announced: [V1],
    pipeline: `app.MapGet("/${V1}", () => new Retiring()); app.MapGet("/${V2}", () => "two");`,
    types: `public class Retiring : IResult { public Task ExecuteAsync(HttpContext context) { ${announce()} return context.Response.WriteAsync("one"); } }`,
  },
};
