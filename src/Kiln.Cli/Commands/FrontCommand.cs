using System.CommandLine;
using Kiln.Files;

namespace Kiln.Cli;

internal static class FrontCommand
{
    public static Command Create()
    {
        var command = new Command("front", "Shows the trade-off between two measures, such as what finishing later would save.");
        var (choice, input) = (new FrontOptions(command), new ProblemOptions(command));
        var (run, output) = (new RunOptions(command, input), new OutputOptions(command));
        command.SetAction(parse =>
        {
            var (terminal, point) = (Terminal.Of(parse), choice.Point(parse));
            output.RequireUsable(parse, input.Path(parse), point is null ? ScheduleFile.RequireFrontFormat
                : ScheduleFile.RequireFormat);
            if (point is not null && choice.Saved(parse) is { } saved) RequireKept(saved, output.Files(parse));
            var problem = input.Read(parse);
            var result = choice.Saved(parse) is null ? Find(parse, problem) : new() { Front = choice.ReadSaved(parse, problem) };
            terminal.Warn(result.Warnings, result.Remedies);
            var (front, json) = (result.Front, output.Json(parse));
            if (!json) terminal.Output.Write(FrontSummary.Of(problem, result, choice.ListsAll(parse)));
            var warnings = ReportDetails.Warnings(input.Doubts, result.Warnings);
            var heading = ReportDetails.Heading(input.Path(parse),
                choice.Saved(parse) is null ? run.Made(parse) : File.GetLastWriteTime(choice.Saved(parse)!));
            if (point is null)
            {
                if (json) FrontJson.Write(terminal.OutputStream, problem, front, input.Doubts);
                output.Write(parse, path => ScheduleFile.Write(problem, result with { Warnings = warnings }, path, heading));
            }
            else
            {
                var index = FrontOptions.Index(point, front, terminal);
                var plan = new SolveResult { Schedule = front.Schedules[index], Warnings = result.Warnings };
                if (json) ScheduleJson.Write(terminal.OutputStream, problem, plan.Schedule, input.Doubts);
                else terminal.Output.Write(string.Join(Environment.NewLine, "", $"Plan {index + 1}",
                    Summary.Of(problem, plan, terminal.Width)));
                output.Write(parse, path =>
                    ScheduleFile.Write(problem, plan with { Warnings = warnings }, path, heading.At(front, index)));
            }

            return front.Schedules[0].Status == ScheduleStatus.Incomplete ? ExitCode.Incomplete : ExitCode.Done;
        });
        return command;

        FrontResult Find(ParseResult parse, Problem problem)
        {
            var (terminal, (first, second)) = (Terminal.Of(parse), choice.Objectives(parse, problem));
            var (writing, whole) = (output.TimeToFinish(parse, problem), choice.Point(parse) is null);
            var options = run.Read(parse, problem, whole ? TimeSpan.Zero : writing);
            FrontProgress? latest = null;
            using var line = new ProgressLine(terminal, () => Describe(Volatile.Read(ref latest), first, second));
            var search = new FrontRun(problem, first, second, options)
            {
                Progress = terminal.IsInteractive ? progress => Volatile.Write(ref latest, progress) : null,
                TimePerPoint = whole ? writing : TimeSpan.Zero,
            };
            return search.Run(terminal.Cancellation);
        }
    }

    private static void RequireKept(string saved, string[] files)
    {
        if (files.FirstOrDefault(path => Path.GetFullPath(path) == Path.GetFullPath(saved)) is { } same)
            throw InputFile.Refuse(same,
                "This is the front's own file, whose other plans would be lost. Choose another name for --out.");
    }

    private static string Describe(FrontProgress? progress, Measure first, Measure second) =>
        progress is null ? "building a first plan"
        : $"{Figures.Count(progress.Points.Count, "plan")}, {first.Name()} from {Figures.Short(progress.Points[0].First)}, "
            + $"{second.Name()} from {Figures.Short(progress.Points[^1].Second)}";
}
