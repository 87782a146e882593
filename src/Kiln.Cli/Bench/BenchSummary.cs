namespace Kiln.Cli;

/// <summary>A benchmark's figures, with a column for each method.</summary>
internal sealed class BenchSummary
{
    private readonly TextTable table = new() { RightFrom = 1 };
    private readonly List<List<BenchRow>> columns;

    private BenchSummary(List<List<BenchRow>> columns) => this.columns = columns;

    /// <summary>Every contender must have a row for each problem, in the same order.</summary>
    public static string Of(IReadOnlyList<BenchRow> rows, IReadOnlyList<Contender> contenders)
    {
        var summary = new BenchSummary([.. contenders.Select(contender =>
            rows.Where(row => row.Contender == contender).ToList())]);
        summary.table.Add(["", .. contenders.Select(contender => contender.Label)]);
        summary.AddQuality(hasFronts: rows[0].Entry.Front is not null);
        summary.AddProofs();
        summary.AddEffort();
        if (contenders.Count > 1) summary.AddPairs();
        return summary.table.ToString();
    }

    private static string? Share(int count, int total) =>
        total == 0 ? null : $"{count} of {total} ({Figures.Fixed(100.0 * count / total, 0)} %)";

    private static string? Ratio(double? value) => value is { } known ? Figures.Fixed(known, 4) : null;

    private static string? Percent(double? value) => value is { } known ? Figures.Percent(known) : null;

    private static string? Seconds(double? value) => value is { } known ? Figures.Fixed(known, 2) : null;

    private static string? Some(int count) => count == 0 ? null : $"{count}";

    /// <summary>An incomplete front is cheap only for want of jobs, so it counts as none.</summary>
    private static double? IfComplete(BenchRow row, double? figure) => row.Unscheduled > 0 ? 0 : figure;

    private void AddQuality(bool hasFronts)
    {
        if (hasFronts)
        {
            Add("mean hypervolume to published", rows => Ratio(rows.Average(row => IfComplete(row, row.Hypervolume))));
            Add("least hypervolume", rows => Ratio(rows.Min(row => IfComplete(row, row.Hypervolume))));
            Add("published points covered", rows => Percent(rows.Average(row => IfComplete(row, row.Coverage))));
        }
        else
        {
            Add("mean ratio to best known", rows => Ratio(rows.Average(row => row.Ratio)));
            Add("worst ratio", rows => Ratio(rows.Max(row => row.Ratio)));
            Add("left out of the mean", rows => Some(rows.Count(row => row.Ratio is null)));
            Add("best known reached",
                rows => Share(rows.Count(row => row.IsHit), rows.Count(row => row.Entry.BestKnown is not null)));
            Add("below best known",
                rows => Share(rows.Count(row => row.IsRecord), rows.Count(row => row.Entry.BestKnown is not null)));
        }

        Add("incomplete plans", rows => $"{rows.Count(row => row.Unscheduled > 0)}");
        Add("refused", rows => Some(rows.Count(row => row.Refusal is not null)));
    }

    private void AddProofs()
    {
        Add("proven optimal", rows => Share(rows.Count(row => row.IsProven), rows.Count));
        Add("mean seconds to a proof", rows => Seconds(rows.Where(row => row.IsProven).Average(row => (double?)row.Seconds)));
        Add("slowest proof, seconds", rows => Seconds(rows.Where(row => row.IsProven).Max(row => (double?)row.Seconds)));
        Add("mean gap to own bound", rows => Percent(rows.Average(row => row.Gap)));
        Add("without a bound", rows => Some(rows.Count(row => row is { Objective: not null, Gap: null })));
        Add("BOUND ABOVE BEST KNOWN", rows => Some(rows.Count(row => row.HasBoundAboveBest)));
        Add("BELOW THE LISTED BOUND", rows => Some(rows.Count(row => row.IsBelowKnownBound)));
    }

    private void AddEffort()
    {
        Add("mean seconds", rows => Seconds(rows.Where(row => row.Refusal is null).Average(row => (double?)row.Seconds)));
        Add("iterations a second", rows => Rate(rows.Sum(row => (double)row.Iterations), rows.Sum(row => row.Seconds)));

        static string? Rate(double steps, double seconds) => steps > 0 && seconds > 0 ? Figures.Fixed(steps / seconds, 0) : null;
    }

    private void AddPairs()
    {
        foreach (var rival in columns)
        {
            Add($"at least as good as {rival[0].Contender.Label}",
                rows => rows == rival
                    ? null
                    : Share(rows.Zip(rival).Count(pair => pair.First.IsAtLeastAsGoodAs(pair.Second)), rows.Count));
        }
    }

    /// <summary>Adds a line, unless no method has a figure for it.</summary>
    private void Add(string name, Func<List<BenchRow>, string?> figure)
    {
        var cells = columns.Select(figure).ToList();
        if (cells.Any(cell => cell is not null)) table.Add([name, .. cells.Select(cell => cell ?? "-")]);
    }
}
