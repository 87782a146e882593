using System.CommandLine;
using System.Text;
using System.Text.Json;
using Kiln.Files;

namespace Kiln.Cli;

internal static class MethodsCommand
{
    public static Command Create()
    {
        var name = new Argument<string?>("NAME") { Description = "One method, to see it alone", Arity = ArgumentArity.ZeroOrOne };
        var json = Define.Flag("--json", "Prints the list as JSON");
        var command = new Command("methods", "Lists the methods, their parameters and the problems that they take.") { name,
            json };
        command.SetAction(parse =>
        {
            var terminal = Terminal.Of(parse);
            var methods = parse.GetValue(name) is { } one ? [Catalog.All.Find(one)] : Catalog.All.Methods;
            if (parse.GetValue(json)) JsonOutput.Write(terminal.OutputStream, writer => Write(writer, methods));
            else terminal.Output.Write(Describe(methods));
            return ExitCode.Done;
        });
        return command;
    }

    // A paper's variants mostly share their parameters, which are then listed once, under all of their names.
    private static string Describe(IReadOnlyList<Method> methods)
    {
        var text = new StringBuilder();
        foreach (var source in methods.GroupBy(method => method.Source))
        {
            text.AppendLine(source.Key).AppendLine();
            foreach (var alike in source.GroupBy(Details))
            {
                var names = new TextTable { Indent = 2 };
                foreach (var method in alike) names.Add(method.Name, method.Summary);
                text.Append(names).AppendLine(alike.Key);
            }
        }

        return text.ToString().TrimEnd() + Environment.NewLine;
    }

    private static string Details(Method method)
    {
        var details = new TextTable { Indent = 6 };
        details.Add("takes", method.Takes);
        if (method.FindsFronts) details.Add("runs in", method.FindsSchedules ? "kiln solve, kiln front" : "kiln front");
        foreach (var parameter in method.Parameters)
            details.Add($"--set {parameter.Name}", $"{parameter.Meaning} (default: {parameter.Default})");
        return details.ToString();
    }

    private static void Write(Utf8JsonWriter writer, IReadOnlyList<Method> methods)
    {
        writer.WriteStartArray();
        foreach (var method in methods)
        {
            writer.WriteStartObject();
            writer.Text("name", method.Name);
            writer.Text("summary", method.Summary);
            writer.Text("source", method.Source);
            writer.Text("takes", method.Takes);
            writer.WriteBoolean("findsSchedules", method.FindsSchedules);
            writer.WriteBoolean("findsFronts", method.FindsFronts);
            writer.Rows("parameters", method.Parameters, (row, parameter) =>
            {
                row.Text("name", parameter.Name);
                row.Text("default", parameter.Default);
                row.Text("meaning", parameter.Meaning);
            });
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
    }
}
