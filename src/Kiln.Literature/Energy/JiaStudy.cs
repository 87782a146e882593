using System.Diagnostics;
using Kiln.Literature.Charts;
using Kiln.Literature.Designs;
using Kiln.Literature.Studies;
using Points = System.Collections.Generic.IReadOnlyList<Kiln.FrontPoint>;

namespace Kiln.Literature.Energy;

/// <summary>Jia's tables 5 to 9 and figures, and Kiln's own fronts against PACO's.</summary>
internal sealed class JiaStudy : Study
{
    private const string Own = "search";
    private static readonly string[] Methods = ["paco", "daco", "nsga2", "spea2"];

    private static readonly (string By, string Of)[] Coverages =
    [
        ("paco", "nsga2"), ("paco", "spea2"), ("paco", "daco"), ("daco", "paco"),
        ("nsga2", "paco"), ("nsga2", "spea2"), ("spea2", "paco"), ("spea2", "nsga2"),
    ];

    private static readonly Group[] Groups =
    [
        .. from sizes in Enumerable.Range(1, 2)
           from machines in Enumerable.Range(1, 2)
           from jobs in new (int Level, string Count)[] { (1, "20"), (2, "50"), (3, "100") }
           select Group.Of(("m", $"{2 * machines}"), ("n", jobs.Count), ("s", $"{sizes}"))
               with { Label = $"M{machines}N{jobs.Level}S{sizes}" },
        Group.Overall,
    ];

    public override string Name => "jia";

    public override string Summary =>
        "paco against daco, nsga2, spea2 and Kiln's search: makespan against electricity cost (tables 5 to 9, figures 1 to 12).";

    public override string Source =>
        "Jia, Zhang, Leung and Li 2017, Bi-criteria ant colony optimization algorithm for minimizing makespan and energy "
        + "consumption on parallel batch machines";

    public override Design Design { get; } = new JiaDesign();

    public override int SampleSize => 60;

    /// <summary>
    /// Unless the user chooses a reading of the releases, each problem on four machines is also run with those of two.
    /// </summary>
    public override IReadOnlyList<Case> Cases(StudyOptions options)
    {
        var cases = base.Cases(options);
        if (Design.IsChosen(JiaDesign.ReleaseMachines, options.Levels)) return cases;
        return [.. cases, .. cases.Where(each => each["m"] == "4").Select(each => each.With(JiaDesign.ReleaseMachines, "2"))];
    }

    public override IEnumerable<Trial> Trials(Case problem, StudyOptions options) =>
    [
        .. Methods.Select(method => new Trial(method) { Runs = options.RunsOr(3, 10), IsReference = method == "paco" }),
        .. JiaFronts.ConvergenceTrials(problem),
        new(Own) { Time = options.EngineTime ?? TimeSpan.FromSeconds(2) },
    ];

    /// <summary>The outcome's objective is its number of points.</summary>
    public override Outcome Run(Problem problem, Trial trial, SolveOptions options, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var front = FrontFinder.Find(problem, Measure.Makespan, Measure.EnergyCost, options, cancellation).Front;
        var seconds = clock.Elapsed.TotalSeconds;
        var bound = JiaBound.Of(problem);
        if (front.Schedules[0].Unscheduled.Count > 0)
            throw new InvalidOperationException($"Method {trial.Method} left jobs unscheduled.");
        return new(front.Schedules.Count, seconds)
        {
            Points = [.. front.Points.Select(point => new[] { point.First, point.Second })],
            Figures = new Dictionary<string, double> { ["makespanBound"] = bound.First, ["costBound"] = bound.Second },
        };
    }

    public override IEnumerable<StudyTable> Tables(IReadOnlyList<CaseResult> results, StudyOptions options)
    {
        var main = MainReading(results);
        const string Pooled = "A method's front is that of all its runs on a problem together.";
        yield return Table(
            "Table 5: the number of points (NPS)", JiaTables.Table5, 1, "Of a method's runs on a problem.", EachMethod(
                ("most", (result, method) => result[method].Max(run => run.Objective)),
                ("fewest", (result, method) => result[method].Min(run => run.Objective)),
                ("mean", (result, method) => result[method].Average(run => run.Objective))));
        yield return Table(
            "Table 6: coverage", JiaTables.Table6, 2, $"C(a, b) is the share of b's points that a point of a dominates. {Pooled}",
            Coverages.Select(pair => new Column(
                $"C({pair.By}, {pair.Of})", result => Compare(result, pair.By, pair.Of, FrontMetrics.Dominance))));
        yield return Table(
            "Table 7: hypervolume", JiaTables.Table7, 0,
            $"{Pooled} The reference point lies a tenth of the range beyond the worst values in the four fronts.",
            EachMethod(("", (result, method) => Hypervolume(result, method, Methods, margin: 0))));
        yield return Table(
            "Table 8: diversity (DVR) and spacing (SPC)", JiaTables.Table8, 2,
            $"{Pooled} The paper takes a larger spacing for better; as defined, a smaller one is more even.", EachMethod(
                ("DVR", (result, method) => FrontMetrics.Diversity(JiaFronts.Of(result, method))),
                ("SPC", (result, method) => FrontMetrics.Spacing(JiaFronts.Of(result, method)))));
        yield return Table(
            "Table 9: distance from the lower bound (DLB) and time", JiaTables.Table9, 3,
            $"{Pooled} Seconds are those of one run.", EachMethod(
                ("DLB", DistanceFromBound),
                ("seconds", (result, method) => result[method].Average(run => run.Seconds))));
        yield return Table(
            "Kiln's search against paco", "", 3,
            "One run of search on one thread, against all runs of paco together. Covered points are matched or beaten. "
            + "The reference point lies a tenth of the range, plus 1, beyond the worst values in the two fronts.",
            [
                new("paco's points covered", result => Compare(result, Own, "paco", FrontMetrics.Coverage)),
                new("search's points covered", result => Compare(result, "paco", Own, FrontMetrics.Coverage)),
                new("hypervolume of search",
                    result => Compare(result, Own, "paco", (_, _) => Hypervolume(result, Own, [Own, "paco"], 1))),
                new("hypervolume of paco",
                    result => Compare(result, Own, "paco", (_, _) => Hypervolume(result, "paco", [Own, "paco"], 1))),
            ]);
        yield return Releases(results);

        StudyTable Table(string title, string paper, int decimals, string note, IEnumerable<Column> columns) =>
            StudyTable.Of(title, main, Groups, [.. columns], paper) with { Decimals = decimals, Note = note };
    }

    public override IEnumerable<Chart> Charts(IReadOnlyList<CaseResult> results, StudyOptions options) =>
        [.. JiaExample.Charts(), .. JiaFronts.Charts(MainReading(results), [.. Methods, Own])];

    /// <summary>
    /// The problems behind the paper's tables: those with the text's releases, or else with the first reading that ran.
    /// </summary>
    private static List<CaseResult> MainReading(IReadOnlyList<CaseResult> results)
    {
        var byReading = results.ToLookup(result => result.Case[JiaDesign.ReleaseMachines]);
        return [.. byReading.OrderBy(reading => reading.Key != JiaDesign.OwnMachines).Take(1).SelectMany(reading => reading)];
    }

    private static StudyTable Releases(IReadOnlyList<CaseResult> results)
    {
        var printed = Groups.Zip(JiaTables.Table9.Split('\n'))
            .Where(row => row.First.Label.StartsWith("M2", StringComparison.Ordinal)).ToList();
        List<Column> columns =
        [
            .. from column in EachMethod(("", DistanceFromBound))
               from reading in (string[])[JiaDesign.OwnMachines, "2"]
               select new Column(
                   $"{column.Heading}, {reading}",
                   result => result.Case[JiaDesign.ReleaseMachines] == reading ? column.Figure(result) : null),
        ];

        // Table 9 has a distance and a time for each method. Here the distance stands beside both readings.
        var paper =
            printed.Select(row => string.Join(' ', row.Second.Split(' ').Chunk(2).Select(pair => $"{pair[0]} {pair[0]}")));
        var groups = printed.Select(row => row.First).Append(Group.Of(("m", "4")) with { Label = "Overall" });
        return StudyTable.Of(
            "Four machines: DLB under two readings of the releases", results, groups, columns, string.Join('\n', paper)) with
        {
            Note = "own: releases run up to the makespan bound for four machines. "
                + "2: the same jobs, with releases up to the bound for two.",
        };
    }

    private static double DistanceFromBound(CaseResult result, string method) =>
        FrontMetrics.DistanceFromBound(JiaFronts.Of(result, method), Bound(result[method][0]));

    private static IEnumerable<Column> EachMethod(params (string Heading, Func<CaseResult, string, double> Of)[] figures) =>
        from method in Methods
        from figure in figures
        select new Column(
            $"{method} {figure.Heading}".Trim(), result => result[method].Count == 0 ? null : figure.Of(result, method));

    private static FrontPoint Bound(Outcome run) => new(run.Figures["makespanBound"], run.Figures["costBound"]);

    private static double? Compare(CaseResult result, string one, string other, Func<Points, Points, double> metric) =>
        result[one].Count == 0 || result[other].Count == 0
            ? null
            : metric(JiaFronts.Of(result, one), JiaFronts.Of(result, other));

    private static double Hypervolume(CaseResult result, string method, string[] among, double margin) =>
        FrontMetrics.Hypervolume(
            JiaFronts.Of(result, method),
            FrontMetrics.Reference([.. among.SelectMany(each => JiaFronts.Of(result, each))], 0.1, margin));
}
