using System.CommandLine;
using Kiln.Files;

namespace Kiln.Cli;

internal static class TemplateCommand
{
    public static Command Create()
    {
        var command = new Command("template",
            "Writes a filled example, with notes on its columns, to overwrite with your own work.");
        var file = new Argument<string>("FILE") { Description = "A workbook such as plan.xlsx, or a folder for CSV files" };
        command.Add(file);
        command.SetAction(parse =>
        {
            var path = parse.GetRequiredValue(file);
            ProblemTemplate.Write(path);
            Terminal.Of(parse).Error.WriteLine($"Wrote {Wording.Printable(path)}. Fill it in, then plan it with kiln solve.");
            return ExitCode.Done;
        });
        return command;
    }
}
