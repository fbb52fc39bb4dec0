using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Text.Json;

/// <summary>Tells the client which values reached the handler, whatever their names in C#.</summary>
static class Received
{
    public static void Report(HttpContext context, IEnumerable<object?> arguments) =>
        context.Response.Headers["Received"] = JsonSerializer.Serialize(arguments.SelectMany(ValuesIn));

    public static string Text(object value) => value switch
    {
        DateTime { TimeOfDay.Ticks: 0 } day => day.ToString("yyyy-MM-dd"),
        DateOnly day => day.ToString("yyyy-MM-dd"),
        DateTime time => time.ToString("s"),
        bool flag => flag ? "true" : "false",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };

    private static IEnumerable<object> ValuesIn(object? value) => value switch
    {
        null => [],
        Enum member => [new { text = member.ToString(), number = member.ToString("D"), names = Enum.GetNames(member.GetType()) }],
        IFormFile file => ValuesIn(file.FileName),
        string or bool or IFormattable => [new { text = Text(value) }],
        IEnumerable items => items.Cast<object?>().SelectMany(ValuesIn),
        _ when value.GetType().Namespace is null => value.GetType()
            .GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            .SelectMany(field => ValuesIn(field.GetValue(value))),
        _ => [],
    };
}
