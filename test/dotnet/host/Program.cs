// Answers each line of JSON on standard input with one line on standard output, and ends when the input does.
// To add a command, add a case here and a function in ../support.
using System.Text.Json;

var json = new JsonSerializerOptions(JsonSerializerDefaults.Web);
using var input = new StreamReader(Console.OpenStandardInput());
// Not Console.Out, which belongs to the program that is being run.
using var output = new StreamWriter(Console.OpenStandardOutput()) { AutoFlush = true };

while (input.ReadLine() is string line)
{
    output.WriteLine(JsonSerializer.Serialize(Answer(line), json));
}

object Answer(string line)
{
    try
    {
        Request request = JsonSerializer.Deserialize<Request>(line, json)!;
        T Arguments<T>() => request.Arguments.Deserialize<T>(json)!;

        object result = request.Command switch
        {
            "fingerprint" => Commands.Fingerprint(Arguments<SourceProgram>()),
            "run" => Commands.Run(Arguments<SourceProgram>()),
            "write" => Commands.Write(Arguments<WriteRequest>()),
            _ => throw new ArgumentException($"There is no command '{request.Command}'."),
        };

        return new { Result = result };
    }
    catch (Exception exception)
    {
        return new { Failure = exception.ToString() };
    }
}

record Request(string Command, JsonElement Arguments);
