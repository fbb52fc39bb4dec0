using System.Collections.Immutable;
using System.Reflection.Metadata;
using System.Text.RegularExpressions;

/// <summary>Names what a metadata token refers to. A token is a row number, so it changes when members move.</summary>
sealed class MetadataNames(MetadataReader reader) : ISignatureTypeProvider<string, object?>
{
    /// <summary>
    /// The names of lambdas, local functions, closures and state machines hold the position of the member that has
    /// them, like the 3 in <c>&lt;Add&gt;b__3_0</c>.
    /// </summary>
    private static readonly Regex MemberPosition = new(@"(?<=>[bd]__|<>9__|<>c__DisplayClass|>g__\w+\|)\d+");

    public string Of(StringHandle name) => MemberPosition.Replace(reader.GetString(name), "");

    public string Of(EntityHandle handle) => handle.IsNil ? "none" : handle.Kind switch
    {
        HandleKind.TypeDefinition => Of(reader.GetTypeDefinition((TypeDefinitionHandle)handle)),
        HandleKind.TypeReference => Of(reader.GetTypeReference((TypeReferenceHandle)handle)),
        HandleKind.TypeSpecification =>
            reader.GetTypeSpecification((TypeSpecificationHandle)handle).DecodeSignature(this, null),
        HandleKind.AssemblyReference => Of(reader.GetAssemblyReference((AssemblyReferenceHandle)handle).Name),
        HandleKind.FieldDefinition => Of(reader.GetFieldDefinition((FieldDefinitionHandle)handle)),
        HandleKind.MethodDefinition => Of(reader.GetMethodDefinition((MethodDefinitionHandle)handle)),
        HandleKind.MemberReference => Of(reader.GetMemberReference((MemberReferenceHandle)handle)),
        HandleKind.MethodSpecification => Of(reader.GetMethodSpecification((MethodSpecificationHandle)handle)),
        HandleKind.StandaloneSignature =>
            List(reader.GetStandaloneSignature((StandaloneSignatureHandle)handle).DecodeLocalSignature(this, null)),
        _ => throw new NotSupportedException($"A token of the kind {handle.Kind} has no name here."),
    };

    public static string Of(MethodSignature<string> signature) =>
        $"`{signature.GenericParameterCount}({List(signature.ParameterTypes)}) {signature.ReturnType} {signature.Header}";

    private string Of(TypeDefinition type) => $"{Of(type.GetDeclaringType())}/{Of(type.Namespace)}.{Of(type.Name)}";

    private string Of(TypeReference type) => $"{Of(type.ResolutionScope)}/{Of(type.Namespace)}.{Of(type.Name)}";

    private string Of(FieldDefinition field) =>
        $"{Of(field.GetDeclaringType())}::{Of(field.Name)} {field.DecodeSignature(this, null)}";

    private string Of(MethodDefinition method) =>
        $"{Of(method.GetDeclaringType())}::{Of(method.Name)}{Of(method.DecodeSignature(this, null))}";

    private string Of(MethodSpecification method) => $"{Of(method.Method)}<{List(method.DecodeSignature(this, null))}>";

    private string Of(MemberReference member) =>
        $"{Of(member.Parent)}::{Of(member.Name)} " + (member.GetKind() == MemberReferenceKind.Field
            ? member.DecodeFieldSignature(this, null)
            : Of(member.DecodeMethodSignature(this, null)));

    private static string List(ImmutableArray<string> names) => string.Join(", ", names);

    public string GetArrayType(string element, ArrayShape shape) => $"{element}[rank {shape.Rank}]";
    public string GetByReferenceType(string element) => $"{element}&";
    public string GetFunctionPointerType(MethodSignature<string> signature) => $"delegate*{Of(signature)}";
    public string GetGenericInstantiation(string type, ImmutableArray<string> arguments) => $"{type}<{List(arguments)}>";
    public string GetGenericMethodParameter(object? context, int index) => $"!!{index}";
    public string GetGenericTypeParameter(object? context, int index) => $"!{index}";
    public string GetModifiedType(string modifier, string type, bool isRequired) => $"{type} {isRequired}({modifier})";
    public string GetPinnedType(string element) => $"{element} pinned";
    public string GetPointerType(string element) => $"{element}*";
    public string GetPrimitiveType(PrimitiveTypeCode code) => code.ToString();
    public string GetSZArrayType(string element) => $"{element}[]";
    public string GetTypeFromDefinition(MetadataReader _, TypeDefinitionHandle type, byte kind) => Of(type);
    public string GetTypeFromReference(MetadataReader _, TypeReferenceHandle type, byte kind) => Of(type);
    public string GetTypeFromSpecification(MetadataReader _, object? context, TypeSpecificationHandle type, byte kind) => Of(type);
}
