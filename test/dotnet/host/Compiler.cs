using System.Reflection.PortableExecutable;
using System.Runtime.InteropServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

/// <param name="Sources">Each file's text, by its path.</param>
/// <param name="Symbols">The symbols that are defined for <c>#if</c>.</param>
/// <param name="Web">Adds ASP.NET Core and the implicit usings of its SDK.</param>
/// <param name="PackageFolder">A folder of restored packages, whose assemblies are referenced.</param>
record SourceProgram(
    Dictionary<string, string> Sources, string[]? Symbols, bool Executable, bool Web, string? PackageFolder);

/// <summary>Compiles in memory, optimised and deterministic.</summary>
static class Compiler
{
    public const string AssemblyName = "Sample";

    private static readonly string[] WebNamespaces =
    [
        "System", "System.Collections.Generic", "System.IO", "System.Linq", "System.Net.Http",
        "System.Net.Http.Json", "System.Threading", "System.Threading.Tasks", "Microsoft.AspNetCore.Builder",
        "Microsoft.AspNetCore.Hosting", "Microsoft.AspNetCore.Http", "Microsoft.AspNetCore.Routing",
        "Microsoft.Extensions.Configuration", "Microsoft.Extensions.DependencyInjection",
        "Microsoft.Extensions.Hosting", "Microsoft.Extensions.Logging",
    ];

    private static readonly Dictionary<(bool, bool, string?), CSharpCompilation> EmptyCompilations = [];

    public static (byte[]? Image, string[] Errors) Compile(SourceProgram program)
    {
        var options = new CSharpParseOptions(preprocessorSymbols: program.Symbols);
        var sources = new SortedDictionary<string, string>(program.Sources, StringComparer.Ordinal);
        if (program.Web) sources["GlobalUsings.g.cs"] = string.Concat(WebNamespaces.Select(name => $"global using {name};"));

        SyntaxTree[] trees = [.. sources.Select(file => CSharpSyntaxTree.ParseText(file.Value, options, file.Key))];
        using var image = new MemoryStream();
        EmitResult result = EmptyCompilation(program).AddSyntaxTrees(trees).Emit(image);
        var errors = result.Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);

        return (result.Success ? image.ToArray() : null, [.. errors.Select(error => error.ToString())]);
    }

    /// <summary>Compilations that start from the same empty one share the symbols of its references.</summary>
    private static CSharpCompilation EmptyCompilation(SourceProgram program)
    {
        var key = (program.Executable, program.Web, program.PackageFolder);
        if (EmptyCompilations.TryGetValue(key, out CSharpCompilation? known)) return known;

        var options = new CSharpCompilationOptions(
            program.Executable ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary,
            optimizationLevel: OptimizationLevel.Release,
            deterministic: true,
            concurrentBuild: false);

        // A package may bring a newer version of one of the framework's assemblies.
        var references = PackageAssemblies(program.PackageFolder)
            .Concat(FrameworkAssemblies(program.Web))
            .DistinctBy(Path.GetFileName)
            .Order(StringComparer.Ordinal)
            .Select(path => MetadataReference.CreateFromFile(path));

        return EmptyCompilations[key] = CSharpCompilation.Create(AssemblyName, references: references, options: options);
    }

    /// <summary>On Windows, a native library is a DLL too.</summary>
    private static IEnumerable<string> PackageAssemblies(string? folder) =>
        (folder is null ? [] : Directory.GetFiles(folder, "*.dll")).Where(path =>
        {
            using var file = new PEReader(File.OpenRead(path));

            return file.HasMetadata;
        });

    /// <summary>The frameworks that this host runs on, without the host itself and Roslyn.</summary>
    private static IEnumerable<string> FrameworkAssemblies(bool web) =>
        ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path => !path.StartsWith(AppContext.BaseDirectory))
            .Where(path => web || path.StartsWith(RuntimeEnvironment.GetRuntimeDirectory()));
}
