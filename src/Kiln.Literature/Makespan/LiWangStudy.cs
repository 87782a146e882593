using Kiln.Literature.Charts;
using Kiln.Literature.Designs;
using Kiln.Literature.Studies;

namespace Kiln.Literature.Makespan;

/// <summary>Li and Wang's tables 3 and 4.</summary>
internal sealed class LiWangStudy : Study
{
    private const int MostJobsProven = 20;
    private const string Subject = "mmas-mje";
    private static readonly string[] Rivals = ["ant-cycle", "ga-makespan", "bflpt", "fflpt"];
    private static readonly string[] Classes = ["1", "2", "3"];
    private static readonly int[] JobCounts = [10, 20, 50, 100];

    public override string Name => "li-wang";

    public override string Summary =>
        "mmas-mje against optima and four rivals, on one machine with job sizes (tables 3 and 4, figure 6).";

    public override string Source =>
        "Li and Wang 2018, Scheduling Batch Processing Machine Using Max-Min Ant System Algorithm "
        + "Improved by a Local Search Method";

    public override Design Design { get; } = new LiWangDesign();

    public override int SampleSize => 240;

    public override IEnumerable<Trial> Trials(Case problem, StudyOptions options)
    {
        var runs = options.Runs ?? 10;
        var sizes = new Dictionary<string, string> { ["sizes"] = LiWangDesign.SizeClass(problem["sizes"]) };
        yield return new(Subject) { Runs = runs, Parameters = sizes, IsReference = true };
        yield return new("ant-cycle") { Runs = runs, Parameters = sizes };
        yield return new("ga-makespan") { Runs = runs };
        yield return new("bflpt") { IsReference = true };
        yield return new("fflpt");
        yield return new("mje");
        yield return new("search") { Time = options.EngineTime ?? TimeSpan.FromSeconds(0.1) };
        if (options.Full && problem.Whole("jobs") <= MostJobsProven)
            yield return new("mip") { Time = TimeSpan.FromSeconds(60 * options.TimeScaleOr(1)) };
    }

    /// <summary>The optimum is worked out once for each small problem, and kept with the run of a rule.</summary>
    public override Outcome Run(Problem problem, Trial trial, SolveOptions options, CancellationToken cancellation)
    {
        var outcome = base.Run(problem, trial, options, cancellation);
        if (trial.Name != "bflpt" || problem.Jobs.Count > MostJobsProven) return outcome;
        var instance = new Instance(problem);
        var optimum = LeastMakespan.Of(new(instance)) * instance.TickLength;
        return outcome with { Figures = new Dictionary<string, double> { ["optimum"] = optimum } };
    }

    public override IEnumerable<StudyTable> Tables(IReadOnlyList<CaseResult> results, StudyOptions options)
    {
        yield return Optima(results);
        foreach (var (index, sizes) in Classes.Index())
        {
            var columns = Rivals.SelectMany(rival => Comparisons(rival, Subject, rival)).ToList();
            var title = $"Table 4, S{sizes}: mmas-mje against its rivals";
            yield return StudyTable.Of(title, results, Categories(sizes, 4), columns, LiWangTables.Table4[index]) with
            {
                Decimals = 2,
                Note = "The share of problems on which its best run is better than, equal to or worse than the rival's best.",
            };
        }

        var byJobs = Group.Each("n", [.. JobCounts.Select(count => $"{count}")]).Append(Group.Overall);
        yield return StudyTable.Of("MJE on its own against bflpt", results, byJobs, [.. Comparisons("mje", "mje", "bflpt")]) with
        {
            Note = "The share of problems on which it improves the batches that it starts from. The paper has no such table.",
        };

        var all = Classes.SelectMany(sizes => Categories(sizes, 4)).Append(Group.Overall);
        yield return StudyTable.Of(
            "Kiln's search against mmas-mje", results, all, [.. Comparisons("search", "search", Subject)]) with
        {
            Decimals = 2,
            Note = "The share of problems on which one run of search is better than, equal to or worse than "
                + "the best run of mmas-mje.",
        };
    }

    public override IEnumerable<Chart> Charts(IReadOnlyList<CaseResult> results, StudyOptions options)
    {
        List<ChartLine> lines = [.. Rivals.Select(Wins).Where(line => line.Points.Count > 0)];
        if (lines.Count == 0) yield break;
        yield return new LineChart("figure-6", "Figure 6: how often mmas-mje is better than a rival", lines)
        {
            Note = "Each method's best run on a problem, over all durations and sizes.",
            XTitle = "jobs",
            YTitle = "% of the problems",
            StartsAtZero = true,
        };

        ChartLine Wins(string rival) => new(rival,
        [
            .. from result in results
               let excess = Best(result, Subject) - Best(result, rival)
               where excess is not null
               group excess < 0 ? 100.0 : 0 by result.Case.Number("jobs") into size
               orderby size.Key
               select (size.Key, size.Average()),
        ]);
    }

    private static StudyTable Optima(IReadOnlyList<CaseResult> results)
    {
        List<Group> groups =
            [.. Classes.SelectMany(sizes => Categories(sizes, 2)),
                new("Overall", problem => problem.Whole("jobs") <= MostJobsProven)];
        Column[] columns =
        [
            new("least", result => Best(result, Subject)),
            new("greatest", result => Best(result, Subject)),
            new("mean", result => Best(result, Subject)),
            new("mean optimum", Optimum),
            new("optimal %", result => Best(result, Subject) - Optimum(result) is { } excess ? (excess == 0 ? 100 : 0) : null),
            new("seconds", result => result.Mean(Subject, run => run.Seconds)),
            new("mip seconds", result => result.Mean("mip", run => run.Seconds)),
        ];
        var least = Table(Least);
        var greatest = Table(Estimate.Worst);
        var means = Table(Estimate.Mean);
        return means with
        {
            Rows = [.. means.Rows.Select(WithEnds)],
            Decimals = 2,
            Note = "The best run on each problem. Optima come from dynamic programming. "
                + "mip, for the paper's CPLEX, runs only in the full study.",
        };

        StudyRow WithEnds(StudyRow row, int i) =>
            row with { Cells = [least.Rows[i].Cells[0], greatest.Rows[i].Cells[1], .. row.Cells.Skip(2)] };

        StudyTable Table(Func<IEnumerable<double?>, Estimate?> summary) =>
            StudyTable.Of("Table 3: mmas-mje against the optimum", results, groups, columns, LiWangTables.Table3, summary);

        static Estimate? Least(IEnumerable<double?> values) =>
            Estimate.Worst(values.Select(value => -value)) is { } worst ? worst with { Value = -worst.Value } : null;
    }

    private static IEnumerable<Group> Categories(string sizes, int jobLevels) =>
        from jobs in JobCounts[..jobLevels].Index()
        from duration in Enumerable.Range(1, 2)
        select Group.Of(("n", $"{jobs.Item}"), ("p", $"{10 * duration}"), ("s", sizes)) with
        {
            Label = $"J{jobs.Index + 1}P{duration}S{sizes}",
        };

    private static IEnumerable<Column> Comparisons(string heading, string trial, string rival)
    {
        return [Share("better", -1), Share("equal", 0), Share("worse", 1)];

        Column Share(string word, int sign) => new(
            heading == trial ? word : $"{heading}: {word}",
            result => Best(result, trial) - Best(result, rival) is { } excess ? (Math.Sign(excess) == sign ? 1 : 0) : null);
    }

    private static double? Best(CaseResult result, string trial) => result[trial].Min(run => (double?)run.Objective);

    private static double? Optimum(CaseResult result) =>
        result["bflpt"] is [var run, ..] && run.Figures.TryGetValue("optimum", out var optimum) ? optimum : null;
}
