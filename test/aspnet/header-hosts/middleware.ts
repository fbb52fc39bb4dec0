import { announce, DATE, LINK, NEW, OLD, PARCELS, parcelsController, V1, V2, type HeaderHosts } from './host.js';

const IS_V1 = 'context.Request.Path.StartsWithSegments("/api/v1")';

function inline(body: string, announced = [V1], types = '') {
  return { announced, types, pipeline: `app.Use(async (context, next) => { ${body} }); ${PARCELS}` };
}

function when(test: string, announced = [V1], types = '') {
  return inline(`if (${test}) { ${announce()} } await next();`, announced, types);
}

/** A middleware class with these members and this body. */
function retiring(members: string, body: string, announced = [V1]) {
  return {
    announced,
    pipeline: `app.UseMiddleware<Retirement>(); ${PARCELS}`,
    types: `public class Retirement(RequestDelegate next) { ${members}
      public async Task InvokeAsync(HttpContext context) { ${body} await next(context); } }`,
  };
}

function dated(members: string, sunset: string, deprecation = '"@1767225600"') {
  const body = `var headers = context.Response.Headers; headers["Sunset"] = ${sunset}; headers["Deprecation"] = ${deprecation};`;
  return retiring(members, `if (${IS_V1}) { ${body} }`);
}

const RETIRED = `public class RetiredAttribute(string sunset) : Attribute {
  public string Sunset { get; } = sunset;
  public string Guide { get; set; } }`;
const FROM_METADATA = `app.Use((context, next) => {
  if (context.GetEndpoint()?.Metadata.GetMetadata<RetiredAttribute>() is { } retired) {
    context.Response.Headers["Sunset"] = DateTimeOffset.Parse(retired.Sunset, CultureInfo.InvariantCulture).ToString("R");
    if (!string.IsNullOrEmpty(retired.Guide)) context.Response.Headers.Link = $"<{retired.Guide}>; rel=\\"sunset\\"";
  }
  return next(context); });`;
const MARKED = `${RETIRED}\n\n${parcelsController({ onOld: '[Retired("2098-06-01", Guide = "/move")]' })}`;

export const MIDDLEWARE: HeaderHosts = {
  'no condition': inline(`${announce()} await next();`, [V1, V2]),
  'a path prefix': when(IS_V1),
  'a prefix that ends inside a segment': when('context.Request.Path.StartsWithSegments("/api/v")', []),
  'a null check': when(
    'context.Request.Path.HasValue && context.Request.Path.Value!.StartsWith("/API/V1/", StringComparison.OrdinalIgnoreCase)',
  ),
  'a lifted test': when('context.Request.Path.Value?.Contains("/v1/") == true'),
  'a pattern': when('context.Request.Path.Value is { Length: > 0 } path && path.Split(\'/\')[2] is "v0" or "v1"'),
  'a condition in a variable': inline(`var path = context.Request.Path.Value ?? "";
    var isOld = path.StartsWith("/api/") && !path.StartsWith("/api/v2");
    if (isOld) { ${announce()} } await next();`),
  'an early return': inline(`if (!${IS_V1}) { await next(); return; } ${announce()} await next();`),
  'a refusal that depends on the request':
    inline(`if (context.Request.Query.ContainsKey("stop")) { context.Response.StatusCode = 400; return; }
    if (${IS_V1}) { ${announce()} } await next();`),
  'a verb': {
    announced: ['api/v1/labels'],
    pipeline: `app.Use(async (context, next) => { if (HttpMethods.IsPost(context.Request.Method)) { ${announce()} } await next(); });
      app.MapPost("/api/v1/labels", () => "made"); ${PARCELS}`,
  },
  'a test in another class': when(
    'Routes.IsOld(context.Request)',
    [V1],
    `public static class Routes {
    private static readonly string[] Old = ["/api/v0", "/api/v1"];
    public static bool IsOld(HttpRequest request) { foreach (var prefix in Old) if (request.Path.StartsWithSegments(prefix)) return true; return false; } }`,
  ),
  'a regular expression': when('Regex.IsMatch(context.Request.Path, "^/api/v[01]/")'),
  'a group of a regular expression': retiring(
    String.raw`private static readonly Regex Version = new(@"^/API/v(?<major>\d+)(?:\.\d+)?/", RegexOptions.Compiled | RegexOptions.IgnoreCase);`,
    `var match = Version.Match(context.Request.Path.Value ?? "");
    if (match.Success && int.TryParse(match.Groups["major"].Value, out var major) && major < 2) { ${announce()} }`,
  ),
  'headers for a refusal only': inline(
    `if (context.Request.Query.ContainsKey("stop")) { ${announce()} context.Response.StatusCode = 410; return; } await next();`,
    [],
  ),
  'OnStarting for a success': inline(
    `context.Response.OnStarting(async () => { if (context.Response.StatusCode < 400 && ${IS_V1}) { ${announce()} } }); await next();`,
  ),
  'a set of paths': retiring(
    'private static readonly HashSet<string> Old = new(StringComparer.OrdinalIgnoreCase) { "/API/v1/parcels" };',
    `if (Old.Contains(context.Request.Path)) { ${announce()} }`,
  ),
  'Any over prefixes': retiring(
    'private readonly List<string> prefixes = new() { "/api/v1", "/legacy" };',
    `if (prefixes.Any(prefix => context.Request.Path.StartsWithSegments(prefix))) { ${announce()} }`,
  ),
  'a dictionary of tuples': retiring(
    `private static readonly Dictionary<string, (DateTime Sunset, string Guide)> Old = new() {
      ["/api/v0"] = (new DateTime(2097, 1, 1), "/zero"), ["/api/v1"] = (new DateTime(2098, 6, 1), "/one") };`,
    `foreach (var (prefix, notice) in Old) {
      if (!context.Request.Path.StartsWithSegments(prefix)) continue;
      context.Response.Headers.Append("Sunset", notice.Sunset.ToString("r"));
      context.Response.Headers.Append("Link", "<" + notice.Guide + ">; rel=\\"sunset\\"");
      break; }`,
  ),
  'a dictionary of records': retiring(
    `private record Notice(DateTimeOffset Since, DateTimeOffset? Sunset);
    private static readonly Dictionary<string, Notice> Old = new() {
      { "v1", new(new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero), new DateTimeOffset(2098, 6, 1, 2, 0, 0, TimeSpan.FromHours(2))) },
      { "v2", new Notice(DateTimeOffset.FromUnixTimeSeconds(1798761600), null) } };`,
    `var segments = context.Request.Path.Value.Split('/', StringSplitOptions.RemoveEmptyEntries);
    if (segments.Length > 1 && Old.TryGetValue(segments[1], out var notice)) {
      context.Response.Headers["Deprecation"] = $"@{notice.Since.ToUnixTimeSeconds()}";
      if (notice.Sunset.HasValue) context.Response.Headers["Sunset"] = $"{notice.Sunset.Value:R}"; }`,
  ),
  'a switch expression': retiring(
    `private static string SunsetOf(string path) => path switch { "/${V1}" => ${DATE}, _ when path.EndsWith("/none") => "never", _ => null };`,
    'if (SunsetOf(context.Request.Path) is string sunset) context.Response.Headers["Sunset"] = sunset;',
  ),
  'a switch statement': retiring(
    '',
    `switch (context.Request.Path.Value) { case "/${V1}": case "/old": ${announce()} break; default: break; }`,
  ),
  'dates that are added to': dated(
    'private static readonly DateTimeOffset Since = new(2026, 1, 31, 0, 0, 0, TimeSpan.Zero);',
    'Since.AddMonths(1).AddYears(70).AddDays(2).UtcDateTime.ToString("R", CultureInfo.InvariantCulture)',
    '"@" + Since.ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture)',
  ),
  'a custom format': dated(
    '',
    `new DateTime(2098, 6, 1, 23, 59, 59, DateTimeKind.Utc).ToString("ddd, dd MMM yyyy HH:mm:ss 'GMT'")`,
    '"true"',
  ),
  'ISO dates': dated(
    '',
    'new DateOnly(2098, 6, 1).ToString("yyyy-MM-dd")',
    'DateTimeOffset.Parse("2026-01-01T02:00:00+02:00").ToString("o")',
  ),
  'round-trip dates': dated(
    '',
    'new DateTime(2098, 6, 1).ToString("O")',
    'new DateTime(2026, 1, 1, 0, 0, 0, DateTimeKind.Utc).ToString("O")',
  ),
  "the framework's formatter": dated(
    '',
    'HeaderUtilities.FormatDate(DateTimeOffset.ParseExact("2098-06-01", "yyyy-MM-dd", CultureInfo.InvariantCulture))',
  ),
  'a date from now': dated('', 'DateTime.UtcNow.AddMonths(6).ToString("R")'),
  OnStarting: inline(
    `context.Response.OnStarting(() => { if (${IS_V1}) { ${announce()} } return Task.CompletedTask; }); await next();`,
  ),
  'OnStarting with state': inline(`if (${IS_V1}) context.Response.OnStarting(static state => {
    var response = (HttpResponse)state; ${announce('response')} return Task.CompletedTask; }, context.Response); await next();`),
  'after next': inline(`await next(); if (!context.Response.HasStarted) { ${announce()} }`, []),
  'after next, without a body': {
    announced: ['api/empty', 'api/nothing'],
    pipeline: `app.Use(async (context, next) => { await next(); if (!context.Response.HasStarted) { ${announce()} } });
      app.MapDelete("/api/empty", () => Results.NoContent()); app.MapPut("/api/nothing", () => { }); ${PARCELS}`,
  },
  'TryAdd after another middleware': {
    announced: [V1, V2],
    pipeline: `app.Use((context, next) => { if (${IS_V1}) { ${announce()} } return next(); });
      app.Use((context, next) => { context.Response.Headers.TryAdd("Sunset", "Thu, 01 Jan 2099 00:00:00 GMT"); return next(); }); ${PARCELS}`,
  },
  'a delegate that wraps next': {
    announced: [V1],
    pipeline: `app.Use(next => context => { if (${IS_V1}) { ${announce()} } return next(context); }); ${PARCELS}`,
  },
  UseWhen: {
    announced: [V1],
    pipeline: `var prefix = "/api/v1";
      app.UseWhen(context => context.Request.Path.StartsWithSegments(prefix), old => old.Use((context, next) => { ${announce()} return next(); })); ${PARCELS}`,
  },
  'arguments of UseMiddleware, behind an extension method': {
    announced: [V1],
    pipeline: `app.UseRetirement("/api/v1", new DateTimeOffset(2098, 6, 1, 0, 0, 0, TimeSpan.Zero)); ${PARCELS}`,
    types: `public class Retirement {
      private readonly RequestDelegate _next; private readonly string _prefix; private readonly string _sunset;
      public Retirement(RequestDelegate next, ILogger<Retirement> logger, DateTimeOffset date, string prefix) {
        _next = next ?? throw new ArgumentNullException(nameof(next)); _prefix = prefix; _sunset = date.ToString("R"); }
      public Task Invoke(HttpContext context) {
        if (context.Request.Path.StartsWithSegments(_prefix)) context.Response.Headers[Names.Sunset] = _sunset;
        return _next(context); } }

      public static class Names { public const string Sunset = "sunset"; }

      public static class Extensions {
        public static IApplicationBuilder UseRetirement(this IApplicationBuilder app, string prefix, DateTimeOffset date) => app.UseMiddleware<Retirement>(prefix, date); }`,
  },
  'IMiddleware with a service': {
    announced: [V1],
    services: 'builder.Services.AddTransient<Notices>().AddSingleton<IAnnouncer, Announcer>();',
    pipeline: `app.UseMiddleware<Notices>(); ${PARCELS}`,
    types: `public class Notices(IAnnouncer announcer) : IMiddleware {
      public Task InvokeAsync(HttpContext context, RequestDelegate next) { if (${IS_V1}) announcer.Announce(context.Response); return next(context); } }

      public interface IAnnouncer { void Announce(HttpResponse response); }

      public class Announcer : IAnnouncer { public void Announce(HttpResponse response) { ${announce('response')} } }`,
  },
  'a class that is not registered': { ...retiring('', announce(), []), pipeline: PARCELS },
  'an attribute as metadata': { announced: [OLD], pipeline: FROM_METADATA, types: MARKED },
  'metadata before routing': { announced: [], pipeline: `${FROM_METADATA} app.UseRouting();`, types: MARKED },
  "an action's attribute over its controller's": {
    announced: [OLD, NEW],
    pipeline: FROM_METADATA,
    types: `${RETIRED}\n\n${parcelsController({ onClass: '[Retired("2099-01-01")]', onOld: '[Retired("2098-06-01")]' })}`,
  },
  WithMetadata: {
    announced: [V1],
    types: RETIRED,
    pipeline: `${FROM_METADATA} app.MapGroup("/api/v1").WithMetadata(new RetiredAttribute("2098-06-01")).MapGet("/parcels", () => "one");
      app.MapGet("/${V2}", () => "two");`,
  },
  '[Obsolete] as metadata': {
    announced: [OLD],
    types: parcelsController({ onOld: '[Obsolete("Use new.")]' }),
    pipeline: `app.Use((context, next) => {
      var obsolete = context.GetEndpoint()?.Metadata.OfType<ObsoleteAttribute>().FirstOrDefault();
      if (obsolete is null) return next();
      context.Response.Headers["Sunset"] = ${DATE}; context.Response.Headers.Warning = $"299 - \\"{obsolete.Message}\\"";
      return next(); });`,
  },
  'after UseEndpoints': {
    announced: [],
    types: parcelsController({}),
    pipeline: `app.UseRouting(); app.UseEndpoints(endpoints => endpoints.MapControllers()); app.Use((context, next) => { ${announce()} return next(); });`,
  },
  'a route with a parameter': {
    announced: [`${V1}/{id:int}`],
    pipeline: `app.Use((context, next) => { var path = context.Request.Path.ToString();
      if (path.Contains("/v1/")) { context.Response.Headers["Sunset"] = ${DATE};
        context.Response.Headers["Link"] = $"<{path.Replace("/v1/", "/v2/")}>; rel=\\"successor-version\\""; }
      return next(); });
      app.MapGet("/${V1}/{id:int}", (int id) => id); app.MapGet("/${V2}/{id:int}", (int id) => id);`,
  },
  'two links': inline(
    `if (${IS_V1}) { ${announce()} context.Response.Headers.Append(HeaderNames.Link, ${LINK.replace('move', 'more')}); } await next();`,
  ),
};
