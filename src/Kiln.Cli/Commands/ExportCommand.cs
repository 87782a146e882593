using System.CommandLine;
using Kiln.Exact.Export;
using Kiln.Files;

namespace Kiln.Cli;

internal static class ExportCommand
{
    public static Command Create()
    {
        var file = Define.Text("--out", "FILE", "The model's file: .lp or .mps");
        file.Required = true;
        var command =
            new Command("export", "Writes the published mixed-integer model of a problem, for another solver.") { file };
        var parameters = Catalog.All.Find("mip").Parameters
            .ToDictionary(parameter => parameter.Name,
                parameter => Define.Text("--" + parameter.Name, "VALUE", parameter.Meaning.TrimEnd('.')));
        foreach (var option in parameters.Values) command.Add(option);
        var input = new ProblemOptions(command);
        command.SetAction(parse =>
        {
            var path = parse.GetRequiredValue(file)!;
            var format = Path.GetExtension(path).ToLowerInvariant();
            if (format is not (".lp" or ".mps"))
                throw InputFile.Refuse(path, "A model is written as .lp or .mps. Give the file one of those extensions.");
            AtomicFile.RequireWritable(path);
            var given = parameters.Where(entry => parse.GetValue(entry.Value) is not null)
                .ToDictionary(entry => entry.Key, entry => parse.GetValue(entry.Value)!);
            var export = new MipExport(input.Read(parse), given);
            AtomicFile.Write(path, stream => export.Write(stream, format));
            if (export.Warning is { } warning) Terminal.Of(parse).Warn(warning);
            var size =
                FormattableString.Invariant($"{export.Model.Columns.Count:N0} columns and {export.Model.Rows.Count:N0} rows");
            Terminal.Of(parse).Error.WriteLine($"Wrote {Wording.Printable(path)}: the model {export.Formulation}, with {size}.");
            return ExitCode.Done;
        });
        return command;
    }
}
