using System.CommandLine;
using Kiln.Files;

namespace Kiln.Cli;

internal static class CompareCommand
{
    public static Command Create()
    {
        var command = new Command("compare", "Plans scenarios side by side, and tells whether each difference is real.");
        var input = new ProblemOptions(command);
        var others = new Argument<string[]>("OTHER")
        {
            Description = "The scenarios to compare with it, read under the same options",
            Arity = ArgumentArity.OneOrMore,
        };
        command.Add(others);
        var run = new RunOptions(command, input, "Seconds for the whole command, shared among the scenarios (10)");
        var margin = new RowFlags<SolveOptions>(command, QuestionOptionRows.Margin);
        var output = new OutputOptions(command, "Writes the answer as JSON, with every plan; repeatable");
        command.SetAction(parse =>
        {
            var terminal = Terminal.Of(parse);
            var paths = parse.GetRequiredValue(others);
            output.RequireUsable(parse, [input.Path(parse), .. paths], file => Extensions.Require(file, "a comparison", ".json"));
            var first = input.Read(parse);
            List<Scenario> scenarios =
                [new(input.Path(parse), first), .. paths.Select(path => new Scenario(path, input.ReadOther(parse, path)))];
            var options = margin.Apply(parse, run.Read(parse, first, scenarios.Count * output.TimeToFinish(parse, first)));
            ComparisonResult result;
            using (new ProgressLine(terminal, () => $"planning {scenarios.Count} scenarios"))
                result = Questions.Compare(scenarios, options, terminal.Cancellation);
            foreach (var warning in result.Warnings) terminal.Warn(warning);
            if (output.Json(parse)) Write(terminal.OutputStream);
            else terminal.Output.Write(ComparisonSummary.Of(result));
            output.Write(parse, file => AtomicFile.Write(file, Write));
            return ExitCode.Done;

            void Write(Stream stream) =>
                AnswerJson.Write(stream, json => AnswerJson.Comparison(json, result), result.Warnings, input.Doubts);
        });
        return command;
    }
}
