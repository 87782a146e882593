using System.CommandLine;
using Kiln.Files;
using Kiln.Literature;
using Kiln.Literature.Designs;

namespace Kiln.Cli;

internal static class GenerateCommand
{
    public static Command Create()
    {
        var name = new Argument<string?>("DESIGN")
        {
            Description = "The design; without one, the designs and their factors are listed",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var set = DesignOptions.LevelsOption();
        var seed = DesignOptions.SeedOption();
        var count =
            Define.Whole("--count", "The problems for each combination of levels (the paper's number)", 1, Design.MostCases);
        var sample = Define.Whole("--sample", "Only this many problems, spread evenly over the levels", 1, Design.MostCases);
        var output = Define.Text("--out", "FOLDER|FILE", "A folder for all problems, or a file for the first (standard output)");
        var command =
            new Command("generate", "Draws problems from a published design.") { name, set, seed, count, sample, output };
        command.SetAction(parse =>
        {
            var terminal = Terminal.Of(parse);
            if (parse.GetValue(name) is not { } chosen) return List(terminal);
            var cases = Research.FindDesign(chosen).Cases(DesignOptions.Levels(parse.GetValue(set)), (int?)parse.GetValue(count));
            if (parse.GetValue(sample) is { } size) cases = Sampling.Balanced(cases, (int)size);
            var path = parse.GetValue(output);
            var drawnWith = (int?)parse.GetValue(seed) ?? 1;
            if (path is not null && !IsFile(path)) return WriteAll(cases, drawnWith, path, terminal);

            if (cases.Count > 1 && (parse.GetValue(count) > 1 || parse.GetValue(sample) > 1))
                throw new InputException("--out", $"{cases.Count} problems do not fit one file. Name a folder.");
            if (path is null) ProblemFile.Write(cases[0].Draw(drawnWith), terminal.OutputStream, ".json");
            else ProblemFile.Write(cases[0].Draw(drawnWith), path);
            terminal.Error.WriteLine(
                $"Drew {cases[0].Name}." + (cases.Count > 1 ? $" With --out FOLDER, all {cases.Count} are written." : ""));
            return ExitCode.Done;
        });
        return command;
    }

    // A folder may well be named after a level, as in r0.5.
    private static bool IsFile(string path) =>
        !Directory.Exists(path) && Path.GetExtension(path) is [_, _, ..] extension && extension[1..].All(char.IsAsciiLetter);

    private static int WriteAll(IReadOnlyList<Case> cases, int seed, string folder, Terminal terminal) =>
        OutputFolder.Use(folder, () =>
        {
            foreach (var each in cases) ProblemFile.Write(each.Draw(seed), Path.Combine(folder, each.Name + ".json"));
            terminal.Error.WriteLine($"Wrote {Figures.Count(cases.Count, "problem")} to {Wording.Printable(folder)}");
            return ExitCode.Done;
        });

    private static int List(Terminal terminal)
    {
        foreach (var design in Research.Designs)
        {
            var factors = new TextTable { Indent = 2 };
            foreach (var factor in design.Factors)
                factors.Add($"{factor.Name} ({factor.Symbol})", string.Join(", ", factor.Levels), factor.Meaning);
            terminal.Output.WriteLine($"{design.Name}: {design.Summary} {design.Cases().Count} problems.");
            terminal.Output.WriteLine(factors);
        }

        return ExitCode.Done;
    }
}
