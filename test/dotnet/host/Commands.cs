using System.Reflection;
using System.Runtime.Loader;
using System.Security.Cryptography;
using System.Text;

record WriteRequest(SourceProgram Program, string Folder);

/// <summary>Every answer has the compiler's errors. The rest of it is present only when there are none.</summary>
static class Commands
{
    /// <summary>One hash of the assembly's bytes, and one that ignores the order of its members.</summary>
    public static object Fingerprint(SourceProgram program)
    {
        (byte[]? image, string[] errors) = Compiler.Compile(program);
        if (image is null) return new { errors };

        byte[] listing = Encoding.UTF8.GetBytes(AssemblyListing.Of(image));

        return new { errors, Exact = Hash(image), Unordered = Hash(listing) };
    }

    /// <summary>Runs the entry point in this process, and gives what it prints.</summary>
    public static object Run(SourceProgram program)
    {
        (byte[]? image, string[] errors) = Compiler.Compile(program);
        if (image is null) return new { errors };

        var context = new AssemblyLoadContext(name: null, isCollectible: true);
        var printed = new StringWriter { NewLine = "\n" };
        Console.SetOut(printed);

        try
        {
            MethodInfo main = context.LoadFromStream(new MemoryStream(image)).EntryPoint!;
            main.Invoke(null, main.GetParameters().Length == 0 ? [] : [Array.Empty<string>()]);

            return new { errors, Output = printed.ToString() };
        }
        finally
        {
            Console.SetOut(TextWriter.Null);
            context.Unload();
        }
    }

    /// <summary>Writes an assembly that <c>dotnet</c> can start, on the same frameworks as this host.</summary>
    public static object Write(WriteRequest request)
    {
        (byte[]? image, string[] errors) = Compiler.Compile(request.Program);
        if (image is null) return new { errors };

        string path = Path.Combine(request.Folder, $"{Compiler.AssemblyName}.dll");
        File.WriteAllBytes(path, image);
        File.Copy(RuntimeConfigOf(typeof(Commands).Assembly.Location), RuntimeConfigOf(path), overwrite: true);

        return new { errors, Path = path };
    }

    private static string RuntimeConfigOf(string assembly) => Path.ChangeExtension(assembly, "runtimeconfig.json");

    private static string Hash(byte[] bytes) => Convert.ToHexString(SHA256.HashData(bytes));
}
