namespace Kiln.Cli;

/// <summary>The rows of a replan's summary: what moved, what that gained, and a move cost where it gained little.</summary>
internal static class ChangeSummary
{
    private const int Listed = 4;
    private const int ManyMoves = 10;

    /// <summary>A move is taken to be worth making where it gains this share of what a job costs on average.</summary>
    private const double WorthwhileShare = 0.6;

    public static void Add(TextTable table, Problem problem, Schedule schedule)
    {
        if (schedule.Run?.MovedJobs is { } moved) table.Add("Moved jobs", $"{moved}, against the previous plan");
        if (schedule.Changes is not { } changes) return;
        foreach (var move in changes.Moved.Take(Listed)) table.Add("", Describe(move, problem.Clock));
        if (changes.Moved.Count > Listed)
            table.Add("", $"and {changes.Moved.Count - Listed} more; --json, or --out with a .json file, lists them all.");
        if (changes.Repaired is { } repaired && changes.Moved.Count > 0) AddGain(table, problem, schedule, changes, repaired);
        if (changes.FrozenJobs > 0) table.Add("Frozen", Figures.Count(changes.FrozenJobs, "job"));
    }

    private static string Describe(MovedJob move, Clock clock)
    {
        var from = $"{Figures.Name(move.FromMachine)} at {clock.Describe(move.FromStart)}";
        var to = move is { Machine: { } machine, Start: { } start }
            ? $"{(machine == move.FromMachine ? "" : Figures.Name(machine) + " at ")}{clock.Describe(start)}"
            : "no batch";
        return $"{Figures.Name(move.Job)}{(move.Step is { } step ? $" ({Figures.Name(step)})" : "")} from {from} to {to}";
    }

    private static void AddGain(TextTable table, Problem problem, Schedule schedule, PlanChanges changes, RepairedPlan repaired)
    {
        const string label = "Moves gain";
        var moves = repaired.MovedJobs == 0 ? "none" : $"{repaired.MovedJobs}";
        var placed = repaired.UnscheduledJobs - schedule.Unscheduled.Count;
        var gain = (double)(repaired.Objective - schedule.Objective);
        var other = $"the repaired previous plan ({Figures.Short((double)repaired.Objective)}, which moves {moves})";
        if (placed > 0)
        {
            table.Add(label,
                $"a place for {Figures.Count(placed, "more job")} than in the repaired previous plan, which moves {moves}");
            return;
        }

        var share = repaired.Objective > 0 && schedule.Objective >= 0
            ? $", or {Figures.Percent(gain / (double)repaired.Objective)}," : "";
        table.Add(label, gain > 0 ? $"{Figures.Short(gain)}{share} over {other}"
            : changes.Moved.Count < repaired.MovedJobs ? $"none, but fewer jobs move than in {other}"
            : "none: the changes to the problem force them");
        var chosen = changes.Moved.Count - repaired.MovedJobs;
        var cost = RoundFigure(WorthwhileShare * Math.Abs((double)schedule.Objective) / Math.Max(1, problem.Jobs.Count));
        if (chosen >= ManyMoves && gain < chosen * cost)
        {
            table.Add("", $"That is {Figures.Short(gain / chosen)} for each further move. "
                + $"For a steadier plan, give --move-cost {Figures.Short(cost)}.");
        }
    }

    /// <summary>To two significant digits, and no finer than Kiln's four places.</summary>
    private static double RoundFigure(double value)
    {
        var unit = Math.Pow(10, Math.Max(-4, Math.Floor(Math.Log10(value)) - 1));
        return Math.Round(value / unit) * unit;
    }
}
