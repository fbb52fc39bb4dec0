// Starts sample applications on loopback inside this one process, which is far quicker than a process for each.
using System.Reflection;
using System.Runtime.Loader;
using Microsoft.AspNetCore.Mvc.ApplicationModels;
using Microsoft.AspNetCore.Mvc.Filters;

WebApplication launcher = WebApplication.Create(args);
WebApplication? running = null;
launcher.UseDeveloperExceptionPage();

// Stops the previous sample.
launcher.MapPost("start", async (string assembly) =>
{
    if (running is not null) await running.DisposeAsync();

    using FileStream image = File.OpenRead(assembly);
    Assembly sample = new AssemblyLoadContext(name: null).LoadFromStream(image);
    AppContext.SetData("build", (Func<WebApplicationBuilder, WebApplication>)(builder => running = Build(builder, sample)));
    AppContext.SetData("filter", (Func<EndpointFilterInvocationContext, EndpointFilterDelegate, ValueTask<object?>>)Filter);
    sample.EntryPoint!.Invoke(null, [Array.Empty<string>()]);
    await running!.StartAsync();

    return new Examples(running.Services, sample).Describe(running.Urls.Single());
});

launcher.Run();

static WebApplication Build(WebApplicationBuilder builder, Assembly sample)
{
    builder.Logging.ClearProviders();
    builder.WebHost.UseUrls("http://127.0.0.1:0");
    builder.Services.AddEndpointsApiExplorer();

    builder.Services
        .AddControllers(options =>
        {
            options.Filters.Add(new ReportArguments());
            options.Conventions.Add(new DescribeEveryAction());
        })
        .AddApplicationPart(sample);

    return builder.Build();
}

static ValueTask<object?> Filter(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
{
    Received.Report(context.HttpContext, context.Arguments);

    return next(context);
}

class ReportArguments : ActionFilterAttribute
{
    public override void OnActionExecuting(ActionExecutingContext context) =>
        Received.Report(context.HttpContext, context.ActionArguments.Values);
}

class DescribeEveryAction : IApplicationModelConvention
{
    public void Apply(ApplicationModel application) => application.ApiExplorer.IsVisible = true;
}
