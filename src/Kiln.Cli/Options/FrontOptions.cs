using System.CommandLine;
using System.Globalization;
using Kiln.Files;

namespace Kiln.Cli;

/// <summary>
/// What kiln front has beyond the options of solve: the two measures, a saved front, and the choice of one plan.
/// </summary>
internal sealed class FrontOptions
{
    private readonly Option<string?> objectives = Define.Text(
        "--objectives", "FIRST,SECOND", "The two measures (those of the objective if it has two, else makespan,energyCost)");

    private readonly Option<string?> point = Define.Text(
        "--point", "PLAN", "Makes one plan the result, an ordinary schedule: its number, or first, knee, last or continued");

    private readonly Option<string?> from =
        Define.Text("--from", "FRONT", "Reads a front that --out saved as JSON, in place of searching");
    private readonly Option<bool> all = Define.Flag("--all", "Lists every plan of a long front");

    /// <summary>Adds the options to a command.</summary>
    public FrontOptions(Command command)
    {
        foreach (var option in (Option[])[objectives, point, from, all]) command.Add(option);
    }

    public bool ListsAll(ParseResult parse) => parse.GetValue(all);

    public string? Saved(ParseResult parse) => parse.GetValue(from);

    /// <summary>A number from 1, or first, knee, last or continued; null for the whole front.</summary>
    public string? Point(ParseResult parse) => parse.GetValue(point)?.Trim().ToLowerInvariant() switch
    {
        var text when text is null or "first" or "knee" or "last" or "continued" || Number(text) > 0 => text,
        var text => throw new InputException(
            "--point", $"{Wording.Quote(text!)} will not do. Give a plan's number, or first, knee, last or continued."),
    };

    public static int Index(string point, Front front, Terminal terminal)
    {
        var count = front.Schedules.Count;
        if (point == "knee" && front.Knee is null && count > 1) terminal.Warn("This front has no knee, so plan 1 is taken.");
        var index = point switch
        {
            "first" => 0,
            "last" => front.Unbeaten[^1],
            "knee" => front.Knee ?? 0,
            "continued" => front.Continuation
                ?? throw new InputException("--point", "This front continues no plan. Give --previous, or choose another point."),
            _ => Number(point) - 1,
        };
        return index < count ? index
            : throw new InputException("--point", $"There is no plan {point}: the front has {Figures.Count(count, "plan")}.");
    }

    public (Measure First, Measure Second) Objectives(ParseResult parse, Problem problem)
    {
        if (parse.GetValue(objectives) is not { } text)
        {
            return problem.Objective.Measures is [var one, var other] ? (one, other)
                : problem.Tariff is not null ? (Measure.Makespan, Measure.EnergyCost)
                : throw new InputException("--objectives",
                "Name two measures, such as weightedTardiness,machineTime, or give --prices.");
        }

        return text.Split(',', StringSplitOptions.TrimEntries) is [var first, var second]
            ? (MeasureNames.Parse(first, "--objectives"), MeasureNames.Parse(second, "--objectives"))
            : throw new InputException(
                "--objectives", $"{Wording.Quote(text)} will not do. Name two measures, such as makespan,energyCost.");
    }

    /// <summary>The saved front, checked and priced afresh: the problem may have changed since.</summary>
    public Front ReadSaved(ParseResult parse, Problem problem)
    {
        var path = Saved(parse)!;
        var front = ScheduleFile.ReadFront(path, problem);
        if (front.Schedules.Count == 0)
            throw InputFile.Refuse(path, "This front has no schedule. Name a file that kiln front wrote.");
        if (parse.GetValue(objectives) is not null && Objectives(parse, problem) != (front.Objectives[0], front.Objectives[1]))
        {
            var names = string.Join(',', front.Objectives.Select(measure => measure.Name()));
            throw InputFile.Refuse(path,
                $"This is a front of {names}. Leave out --objectives, or leave out --from to search anew.");
        }

        return front with { Schedules = [.. front.Schedules.Select(Checked)] };

        Schedule Checked(Schedule schedule, int index)
        {
            var report = Checker.Check(problem, schedule);
            var fault = !report.IsValid ? report.Violations[0].Message
                : front.Objectives.Where(Differs)
                    .Select(measure => $"Its {measure.Name()} has changed, perhaps with the prices.").FirstOrDefault();
            if (fault is not null)
                throw InputFile.Refuse(
                    path, $"Plan {index + 1} is not of this problem. {fault} Give the same problem and options, or search anew.");
            return schedule with
            {
                Status = report.UnscheduledJobs > 0 ? ScheduleStatus.Incomplete : ScheduleStatus.Feasible,
                Objective = report.Objective,
                Measures = report.Measures,
                LowerBound = null,
            };

            bool Differs(Measure measure) =>
                Math.Abs((double)report.Measures.GetValueOrDefault(measure)
                    - (double)schedule.Measures.GetValueOrDefault(measure)) > 1e-3;
        }
    }

    private static int Number(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : 0;
}
