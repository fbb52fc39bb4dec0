// Stands in for the Attrify package. It does what docs/api.md says of the package, so the hosts that use it show
// where ASP.NET Core runs such a middleware and which attribute it finds, and prove nothing about the package itself.
namespace Attrify.Attributes
{
    [AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
    public class DeprecatedApiAttribute : Attribute
    {
        public string Sunset { get; set; }
        public string Warning { get; set; }
        public string Link { get; set; }
    }
}

namespace Attrify.Extensions
{
    public static class StandIn
    {
        public static IApplicationBuilder UseDeprecatedApiMiddleware(this IApplicationBuilder app) => app.Use(Announce);

        private static Task Announce(HttpContext context, RequestDelegate next)
        {
            var marker = context.GetEndpoint()?.Metadata.GetMetadata<Attributes.DeprecatedApiAttribute>();
            if (marker is null) return next(context);

            string link = marker.Link is null ? null : $"<{marker.Link}>; rel=\"deprecation\"";

            foreach (var (name, value) in new[] { ("Sunset", marker.Sunset), ("Warning", marker.Warning), ("Link", link) })
            {
                if (value is not null) context.Response.Headers.TryAdd(name, value);
            }

            bool isPending = DateTime.TryParse(marker.Sunset, out DateTime sunset) && sunset > DateTime.UtcNow;

            return isPending ? next(context) : Results.StatusCode(410).ExecuteAsync(context);
        }
    }
}
