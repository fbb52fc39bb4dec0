using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ApiExplorer;
using Microsoft.AspNetCore.Mvc.Controllers;
using Microsoft.AspNetCore.Mvc.Formatters;
using Microsoft.Extensions.Options;
using Newtonsoft.Json.Serialization;

/// <summary>
/// What a client may send to a sample's one endpoint, from ASP.NET Core's own description of it and from its serialiser.
/// In each list of examples the first is complete, and each of the others differs from it in one place.
/// </summary>
class Examples(IServiceProvider services, Assembly sample)
{
    private readonly ApiDescription endpoint = services.GetRequiredService<IApiDescriptionGroupCollectionProvider>()
        .ApiDescriptionGroups.Items.SelectMany(group => group.Items).Single();

    /// <summary>Makes the examples of two inputs differ.</summary>
    private int count;

    public object Describe(string address) =>
        new { address, endpoint.HttpMethod, Route = endpoint.RelativePath, Inputs = endpoint.ParameterDescriptions.SelectMany(InputsOf).ToList() };

    private IEnumerable<object> InputsOf(ApiParameterDescription parameter)
    {
        string source = parameter.Source.Id;
        if (source == "Body") return [new { source, parameter.Name, Examples = JsonFor(parameter.Type) }];

        // A minimal API describes a form's class as one parameter.
        IEnumerable<(string Name, Type Type)> members = parameter.Type.Assembly == sample && !parameter.Type.IsValueType
            ? parameter.Type.GetProperties().Select(property => (property.Name, property.PropertyType))
            : [(parameter.Name, parameter.Type)];

        return members.Select(member => new { source, member.Name, Examples = TextsFor(member.Type) });
    }

    private List<string[]> TextsFor(Type type)
    {
        if (ItemOf(type) is Type item) return [[.. TextsFor(item)[0], .. TextsFor(item)[0]]];

        return [.. ValuesOf(type).SelectMany(SpellingsOf).Select(text => new[] { text })];
    }

    private static string[] SpellingsOf(object value) =>
        value is Enum member ? [member.ToString(), member.ToString("D")] : [Received.Text(value)];

    private List<JsonNode?> JsonFor(Type type)
    {
        if (ItemOf(type) is Type item) return [.. JsonFor(item).Select(example => new JsonArray(example))];
        if (type.Name == "Dictionary`2") return [new JsonObject { ["key"] = JsonFor(type.GenericTypeArguments[1])[0] }];
        if (type.Assembly == sample && !type.IsEnum) return ObjectsFor(type);

        List<JsonNode?> values = [.. ValuesOf(type).Select(value => JsonNode.Parse(Serialize(value)))];

        return type == typeof(int) ? [.. values, values[0]!.ToString()] : values;
    }

    private List<JsonNode?> ObjectsFor(Type type)
    {
        var fields = FieldsOf(type).Select(field => (field.Name, Examples: JsonFor(field.Type))).ToList();

        JsonObject Without(string? name) => new(fields
            .Where(field => field.Name != name)
            .Select(field => KeyValuePair.Create(field.Name, field.Examples[0]?.DeepClone())));

        JsonObject With(string name, JsonNode? value) => new(Without(name).Select(
            field => KeyValuePair.Create(field.Key, field.Value?.DeepClone()))) { [name] = value?.DeepClone() };

        return
        [
            Without(null),
            .. fields.Select(field => Without(field.Name)),
            .. fields.SelectMany(field => field.Examples.Skip(1).Append(null).Select(value => With(field.Name, value))),
        ];
    }

    private object[] ValuesOf(Type written)
    {
        Type type = Nullable.GetUnderlyingType(written) ?? written;
        int number = ++count;

        return type.IsEnum ? [.. Enum.GetValues(type).Cast<object>()] : type.Name switch
        {
            "Int32" => [number],
            "Int64" => [5_000_000_000 + number],
            "Decimal" => [number + 0.5m],
            "Boolean" => [true],
            "String" or "IFormFile" => [$"text{number}"],
            "Guid" => [new Guid(number, 0, 0, new byte[8])],
            "DateTime" => [new DateTime(2020, 1, number, 3, 4, 5)],
            "DateOnly" => [new DateOnly(2020, 1, number)],
            _ => throw new NotSupportedException($"There is no example of {type}."),
        };
    }

    private static Type? ItemOf(Type type) =>
        type.GetElementType() ?? (type.Name == "List`1" ? type.GenericTypeArguments[0] : null);

    private IEnumerable<(string Name, Type Type)> FieldsOf(Type type) =>
        NewtonsoftSettings?.ContractResolver!.ResolveContract(type) is JsonObjectContract contract
            ? contract.Properties.Where(field => !field.Ignored).Select(field => (field.PropertyName!, field.PropertyType!))
            : JsonOptions.GetTypeInfo(type).Properties.Where(field => field.Get is not null).Select(field => (field.Name, field.PropertyType));

    private string Serialize(object value) => NewtonsoftSettings is { } settings
        ? Newtonsoft.Json.JsonConvert.SerializeObject(value, settings)
        : JsonSerializer.Serialize(value, JsonOptions);

    private bool IsAction => endpoint.ActionDescriptor is ControllerActionDescriptor;

    private Newtonsoft.Json.JsonSerializerSettings? NewtonsoftSettings =>
        IsAction && Options<MvcOptions>().InputFormatters.OfType<NewtonsoftJsonInputFormatter>().Any()
            ? Options<MvcNewtonsoftJsonOptions>().SerializerSettings
            : null;

    private JsonSerializerOptions JsonOptions => IsAction
        ? Options<JsonOptions>().JsonSerializerOptions
        : Options<Microsoft.AspNetCore.Http.Json.JsonOptions>().SerializerOptions;

    private T Options<T>() where T : class => services.GetRequiredService<IOptions<T>>().Value;
}
