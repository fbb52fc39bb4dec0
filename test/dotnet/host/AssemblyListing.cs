using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

/// <summary>
/// An assembly as text, with its types, members, attributes, interfaces and constraints sorted. Fields keep their
/// order where it gives the layout in memory, as it does in a struct.
/// </summary>
sealed class AssemblyListing(PEReader image, MetadataReader reader)
{
    private readonly MetadataNames names = new(reader);

    public static string Of(byte[] bytes)
    {
        using var image = new PEReader(new MemoryStream(bytes));

        return new AssemblyListing(image, image.GetMetadataReader()).Assembly();
    }

    private string Assembly() => Lines(
        Attributes(reader.GetAssemblyDefinition().GetCustomAttributes()),
        Attributes(reader.GetModuleDefinition().GetCustomAttributes()),
        Sorted(reader.TypeDefinitions.Select(Type)));

    private string Type(TypeDefinitionHandle handle)
    {
        TypeDefinition type = reader.GetTypeDefinition(handle);
        IEnumerable<string> fields = type.GetFields().Select(Field);

        return Lines(
            $"type {names.Of(handle)} {(int)type.Attributes} : {names.Of(type.BaseType)}",
            $"size {type.GetLayout().Size} pack {type.GetLayout().PackingSize}",
            Attributes(type.GetCustomAttributes()),
            TypeParameters(type.GetGenericParameters()),
            Sorted(type.GetInterfaceImplementations().Select(reader.GetInterfaceImplementation)
                .Select(each => $"implements {names.Of(each.Interface)} {Attributes(each.GetCustomAttributes())}")),
            Sorted(type.GetMethodImplementations().Select(reader.GetMethodImplementation)
                .Select(each => $"{names.Of(each.MethodBody)} overrides {names.Of(each.MethodDeclaration)}")),
            type.Attributes.HasFlag(TypeAttributes.SequentialLayout) ? Lines([.. fields]) : Sorted(fields),
            Sorted(type.GetProperties().Select(reader.GetPropertyDefinition).Select(Property)),
            Sorted(type.GetEvents().Select(reader.GetEventDefinition).Select(Event)),
            Sorted(type.GetMethods().Select(Method)));
    }

    // The data of an array initialiser is not listed: Roslyn names its field after a hash of the data.
    private string Field(FieldDefinitionHandle handle)
    {
        FieldDefinition field = reader.GetFieldDefinition(handle);

        return Lines(
            $"field {names.Of(handle)} {(int)field.Attributes} at {field.GetOffset()} = {Value(field.GetDefaultValue())}",
            Attributes(field.GetCustomAttributes()));
    }

    private string Property(PropertyDefinition property) => Lines(
        $"property {names.Of(property.Name)}{MetadataNames.Of(property.DecodeSignature(names, null))}",
        Attributes(property.GetCustomAttributes()));

    private string Event(EventDefinition declared) =>
        Lines($"event {names.Of(declared.Name)} {names.Of(declared.Type)}", Attributes(declared.GetCustomAttributes()));

    private string Method(MethodDefinitionHandle handle)
    {
        MethodDefinition method = reader.GetMethodDefinition(handle);
        int bodyAddress = method.RelativeVirtualAddress;

        return Lines(
            $"method {names.Of(handle)} {(int)method.Attributes} {(int)method.ImplAttributes}",
            Attributes(method.GetCustomAttributes()),
            TypeParameters(method.GetGenericParameters()),
            Lines([.. method.GetParameters().Select(reader.GetParameter).Select(Parameter)]),
            bodyAddress == 0 ? "no body" : MethodBodyListing.Of(image.GetMethodBody(bodyAddress), reader, names));
    }

    private string Parameter(Parameter parameter) => Lines(
        $"parameter {parameter.SequenceNumber} {names.Of(parameter.Name)} {(int)parameter.Attributes}",
        Value(parameter.GetDefaultValue()),
        Attributes(parameter.GetCustomAttributes()));

    private string TypeParameters(GenericParameterHandleCollection parameters) =>
        Lines([.. parameters.Select(reader.GetGenericParameter).Select(TypeParameter)]);

    private string TypeParameter(GenericParameter parameter) => Lines(
        $"type parameter {names.Of(parameter.Name)} {(int)parameter.Attributes}",
        Attributes(parameter.GetCustomAttributes()),
        Sorted(parameter.GetConstraints().Select(reader.GetGenericParameterConstraint)
            .Select(each => $"where {names.Of(each.Type)} {Attributes(each.GetCustomAttributes())}")));

    private string Attributes(CustomAttributeHandleCollection attributes) =>
        Sorted(attributes.Select(reader.GetCustomAttribute).Select(Attribute));

    private string Attribute(CustomAttribute attribute)
    {
        string constructor = names.Of(attribute.Constructor);

        // Its argument is a generated name with the method's position in it. The method's body names the same type.
        return constructor.Contains("StateMachineAttribute::") ? constructor : $"{constructor} {Hex(attribute.Value)}";
    }

    private string Value(ConstantHandle handle) =>
        handle.IsNil ? "none" : $"{reader.GetConstant(handle).TypeCode} {Hex(reader.GetConstant(handle).Value)}";

    private string Hex(BlobHandle blob) => Convert.ToHexString(reader.GetBlobBytes(blob));

    private static string Sorted(IEnumerable<string> lines) => Lines([.. lines.Order(StringComparer.Ordinal)]);

    private static string Lines(params string[] lines) => string.Join('\n', lines);
}
