using System.CommandLine;
using Kiln.Files;

namespace Kiln.Cli;

internal static class ConvertCommand
{
    public static Command Create()
    {
        var command = new Command("convert", "Rewrites a problem in another format. Without --out, prints it as JSON.");
        var (input, output) = (new ProblemOptions(command), new OutputOptions(command));
        command.SetAction(parse =>
        {
            output.RequireUsable(parse, input.Path(parse), ProblemFile.RequireFormat);
            var problem = input.Read(parse);
            output.Write(parse, path => ProblemFile.Write(problem, path));
            if (output.Json(parse) || output.Files(parse).Length == 0)
                ProblemJson.Write(Terminal.Of(parse).OutputStream, problem);
            return ExitCode.Done;
        });
        return command;
    }
}
