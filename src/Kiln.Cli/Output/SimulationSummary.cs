namespace Kiln.Cli;

/// <summary>Whether a plan will hold: its figures under noise, the jobs at risk, and the batches that pass delay on.</summary>
internal static class SimulationSummary
{
    private const int MostJobs = 12;
    private const int MostBatches = 5;
    private const int MostNames = 3;

    public static string Of(Problem problem, SimulationOptions options, SimulationResult result) =>
        string.Join(Environment.NewLine, new[]
        {
            Head(problem, options, result), Measures(problem, result), Jobs(problem, result), Batches(problem, result),
        }.Where(part => part.Length > 0));

    private static string Chance(double share) => share switch
    {
        0 => "-",
        < 0.005 => "<1 %",
        > 0.995 and < 1 => ">99 %",
        _ => $"{Figures.Fixed(100 * share, 0)} %",
    };

    private static string Head(Problem problem, SimulationOptions options, SimulationResult result)
    {
        string?[] noise =
        [
            options.Overrun > 0 ? $"batches {Figures.Share(options.Overrun)} longer" : null,
            options.Spread > 0 ? $"a spread of {Figures.Share(options.Spread)}" : null,
            options.LateArrival > 0 ? $"jobs {Figures.Duration(options.LateArrival, problem.Clock.Unit)} late on average" : null,
        ];
        var table = new TextTable();
        table.Add("Replays", $"{result.Runs}, with {string.Join(", ", noise.OfType<string>().DefaultIfEmpty("no noise"))}");
        var late = result.Measures[Measure.LateJobs];
        if (problem.Jobs.Any(job => job.Due is not null))
            table.Add("Late jobs", $"{Short(late.Planned)} planned, {Short(late.Mean)} on average, "
                + $"at most {Short(late.P90)} in 9 replays of 10");
        table.Add("Hard limits", result.LimitChance == 0 ? "none is broken in any replay"
            : $"one or more are broken in {Chance(result.LimitChance)} of the replays");
        if (result.BatchesPastHours > 0)
            table.Add("Working time",
                $"on average {Figures.Short(result.BatchesPastHours)} of the batches run on past it, or into a downtime");
        return table.ToString();
    }

    private static string Measures(Problem problem, SimulationResult result)
    {
        var table = new TextTable { Indent = 2, RightFrom = 1 };
        table.Add("", "Planned", "Mean", "9 in 10");
        if (problem.Objective.Measures.Count > 1) Add("objective", result.Objective, Short);
        foreach (var (measure, value) in result.Measures.OrderBy(entry => entry.Key))
        {
            if (measure == Measure.Makespan) Add("last end", value, time => Time(problem.Clock, time));
            else if (problem.Objective[measure] > 0 || (measure != Measure.WeightedCompletion && value.P90 != value.Planned))
                Add(measure.Name(), value, Short);
        }

        return table.ToString();

        void Add(string name, SimulatedValue value, Func<decimal, string> text) =>
            table.Add(name, text(value.Planned), text(value.Mean), text(value.P90));
    }

    /// <summary>Those that break limits come first, and those that the plan itself makes late come last.</summary>
    private static string Jobs(Problem problem, SimulationResult result)
    {
        var atRisk = result.Jobs.Where(job => job.LateChance > 0 || job.LimitChance > 0).OrderByDescending(job => job.LimitChance)
            .ThenBy(job => job.End.Planned > problem.FindJob(job.Job)!.Due).ThenByDescending(job => job.LateChance).ToList();
        if (atRisk.Count == 0) return "";
        var clock = problem.Clock;
        var table = new TextTable { Indent = 2, RightFrom = 1 };
        table.Add("Job at risk", "Late", "Breaks a limit", "Due", "Planned end", "9 in 10 end by");
        foreach (var job in atRisk.Take(MostJobs))
        {
            table.Add(Figures.Name(job.Job), Chance(job.LateChance),
                $"{string.Join(", ", job.Limits)} {Chance(job.LimitChance)}".TrimStart(),
                problem.FindJob(job.Job)!.Due is { } due ? clock.Describe(due) : "-", clock.Describe(job.End.Planned),
                Time(clock, job.End.P90));
        }

        return table + (atRisk.Count > MostJobs
            ? $"  and {atRisk.Count - MostJobs} more; --json lists every job.{Environment.NewLine}" : "");
    }

    private static string Batches(Problem problem, SimulationResult result)
    {
        if (result.Batches.Count == 0) return "";
        var table = new TextTable { Indent = 2 };
        table.Add("Batch that holds up others", "Jobs", "Their starts slip, in all");
        foreach (var (batch, delay) in result.Batches.Take(MostBatches))
        {
            table.Add($"{Figures.Name(batch.Machine)} at {problem.Clock.Describe(batch.Start)}",
                string.Join(", ", batch.Jobs.Take(MostNames).Select(id => Figures.Name(id)))
                    + (batch.Jobs.Count > MostNames ? ", ..." : ""),
                Figures.Duration(Math.Round(delay, 2), problem.Clock.Unit));
        }

        return table.ToString();
    }

    private static string Short(decimal value) => Figures.Short(Math.Round((double)value, 2));

    /// <summary>A time that comes from chance, to the minute or to two places.</summary>
    private static string Time(Clock clock, decimal time) => clock.Start is null ? Short(time)
        : clock.Describe(Math.Round(
        time * clock.SecondsPerUnit / TimeSpan.SecondsPerMinute) * TimeSpan.SecondsPerMinute / clock.SecondsPerUnit);
}
