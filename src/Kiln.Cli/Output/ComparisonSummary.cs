namespace Kiln.Cli;

/// <summary>Scenarios in columns, and a sentence on each difference.</summary>
internal static class ComparisonSummary
{
    private const int MostMachines = 16;
    private const int NameWidth = 28;

    public static string Of(ComparisonResult result)
    {
        // Folders only take room, unless they are what tells the files apart.
        var all = result.Scenarios;
        if (all.DistinctBy(FileName).Count() == all.Count)
            all = [.. all.Select(each => each with { Scenario = each.Scenario with { Name = FileName(each) } })];
        var table = new TextTable { RightFrom = 1 };
        Add("", NameOf);
        var objective = all[0].Scenario.Problem.Objective;
        Add(objective.Measures is [var only] && objective[only] == 1 ? only.Name() : "objective", each =>
            Short(each.Schedule.Objective));
        Add("  no plan is below", each => Short(each.Schedule.LowerBound));
        Add("  spread between seeds", each => Short(each.Spread));
        if (all.Any(each => each.Schedule.Unscheduled.Count > 0))
            Add("unscheduled jobs", each => Short(each.Schedule.Unscheduled.Count));
        foreach (var measure in all.SelectMany(each => each.Schedule.Measures.Keys).Distinct().Order())
        {
            if (objective.ToString() == measure.Name() || (measure == Measure.WeightedCompletion && objective[measure] == 0))
                continue;
            Add(measure.Name(), each => each.Schedule.Measures.TryGetValue(measure, out var value) ? Short(value) : "-");
        }

        Add("batches", each => Short(each.Schedule.Batches.Count));
        table.Add("");
        Add("Machine", _ => "in use, full");

        // A machine that only some scenarios have is what the question is about.
        var machines = all.SelectMany(each => each.Machines).CountBy(use => use.Machine).ToList();
        var shown = machines.OrderBy(machine => machine.Value).Take(MostMachines).ToHashSet();
        foreach (var (id, _) in machines.Where(shown.Contains))
            Add(Figures.Name(id), each => Use(each.Machines.FirstOrDefault(use => use.Machine == id)));
        var more = machines.Count > shown.Count
            ? $"and {machines.Count - shown.Count} more; --json lists them all.{Environment.NewLine}" : "";
        return table + more + Environment.NewLine
            + string.Concat(all.Skip(1).Select(each => Sentence(each, all[0]) + Environment.NewLine));

        void Add(string label, Func<ScenarioResult, string> cell) => table.Add(all.Select(cell).Prepend(label));
    }

    private static string FileName(ScenarioResult result) =>
        Path.GetFileName(Path.TrimEndingDirectorySeparator(result.Scenario.Name));

    private static string NameOf(ScenarioResult result) => Figures.Name(result.Scenario.Name, NameWidth);

    private static string Short(decimal? value) => value is { } known ? Figures.Short((double)known) : "-";

    private static string Use(MachineUse? use) => use is null ? "-" : use.Fullness is not { } full ? "idle"
        : $"{Figures.Fixed(100 * use.Use, 0)} %, {Figures.Fixed(100 * full, 0),3} %";

    private static string Sentence(ScenarioResult each, ScenarioResult first)
    {
        var fewer = first.Schedule.Unscheduled.Count - each.Schedule.Unscheduled.Count;
        var share = first.Schedule.Objective > 0 && each is { Schedule.Objective: >= 0, Difference: { } change }
            ? $" ({Figures.Percent((double)Math.Abs(change) / (double)first.Schedule.Objective)})" : "";
        var what = each.Difference switch
        {
            null => $"leaves out {Figures.Count(Math.Abs(fewer), "job")} {(fewer > 0 ? "fewer" : "more")}",
            0 => "does as well",
            { } difference => $"is {(difference < 0 ? "better" : "worse")} by {Short(Math.Abs(difference))}{share}",
        };
        var verdict = each.Verdict!.Value switch
        {
            Verdict.Proven when each.Difference == 0 => "Proven: both plans are optimal.",
            Verdict.Proven => "Proven: the bounds show which is better.",
            Verdict.Likely => "Likely: that is more than the spread between seeds.",
            Verdict.Noise when each.Difference == 0 => "No difference was found, and none is ruled out.",
            Verdict.Noise => "Noise: another seed may change as much. More --time may settle it.",
        };
        return $"{NameOf(each)} {what}. {verdict}";
    }
}
