using System.CommandLine;
using Kiln.Files;

namespace Kiln.Cli;

internal static class SolveCommand
{
    public static Command Create()
    {
        var command = new Command("solve", "Plans a problem. Ctrl-C ends the search and keeps the best plan.");
        var input = new ProblemOptions(command);
        var run = new RunOptions(command, input);
        var margin = new RowFlags<SolveOptions>(command, QuestionOptionRows.Margin);
        var baseline = new BaselineOptions(command, input);
        var output = new OutputOptions(command);
        command.SetAction(parse =>
        {
            var terminal = Terminal.Of(parse);
            output.RequireUsable(parse, [input.Path(parse), baseline.LogPath(parse)], ScheduleFile.RequireFormat);
            var problem = input.Read(parse);
            var log = baseline.ReadLog(parse, problem);
            var options = margin.Apply(parse, run.Read(parse, problem, output.TimeToFinish(parse, problem)));
            var result = Solve(problem, options with { BaselineRule = baseline.Rule(parse), BaselineLog = log }, terminal);
            terminal.Warn(result.Warnings, result.Remedies);
            var summary = output.Json(parse) ? null : Task.Run(() => Summary.Of(problem, result, terminal.Width));
            try
            {
                var written = result with { Warnings = ReportDetails.Warnings(input.Doubts, result.Warnings) };
                output.Write(parse, path =>
                    ScheduleFile.Write(problem, written, path, ReportDetails.Heading(input.Path(parse), run.Made(parse))));
            }
            finally
            {
                // The plan is worth seeing also where a file could not be written.
                if (summary is null)
                    ScheduleJson.Write(terminal.OutputStream, problem, result.Schedule, input.Doubts, result.Baseline?.Saving);
                else terminal.Output.Write(summary.GetAwaiter().GetResult());
            }

            return result.Schedule.Status == ScheduleStatus.Incomplete ? ExitCode.Incomplete : ExitCode.Done;
        });
        return command;
    }

    private static SolveResult Solve(Problem problem, SolveOptions options, Terminal terminal)
    {
        if (!terminal.IsInteractive) return Scheduler.Solve(problem, options, terminal.Cancellation);
        SolveProgress? latest = null;
        using var line = new ProgressLine(terminal, () => Describe(Volatile.Read(ref latest)));
        return Scheduler.Solve(
            problem, options with { Progress = progress => Volatile.Write(ref latest, progress) }, terminal.Cancellation);
    }

    private static string Describe(SolveProgress? progress) => progress is null ? "building a first plan"
        : $"best {Figures.Short(progress.Objective)}"
            + (progress.LowerBound is { } bound ? $", bound {Figures.Short(bound)}" : "")
            + (progress.UnscheduledJobs > 0 ? $", {progress.UnscheduledJobs} unscheduled" : "");
}
