using Kiln.Literature.Charts;
using Kiln.Literature.Designs;
using Kiln.Literature.Studies;

namespace Kiln.Literature.Tardiness;

/// <summary>The twelve genetic algorithms against ATC-BATC, each stopping as the paper says.</summary>
internal sealed class BalasubramanianStudy() : RatioStudy("atc-batc")
{
    private static readonly string[] Methods =
        ["atc-batc", "atc-batc-swap", .. GeneticVariant.All.Select(variant => variant.Name), Engine];

    /// <summary>Parameters that depart from the text, each on the methods that show its effect.</summary>
    private static readonly (string Method, string Parameter, string Value)[] OtherReadings =
    [
        ("atc-ga1a-dh-swap", "swap", "all"), ("ga2-atc-dh-swap", "swap", "all"), ("ga2-atc-batc", "batching", "dynamic"),
        ("atc-ga1a-batc", "survivors", "best"), ("ga2-atc-batc", "survivors", "best"),
    ];

    private static readonly Group[] Groups =
    [
        .. Group.Each("m", "3", "4", "5"), .. Group.Each("B", "4", "8"), .. Group.Each("n", "180", "240", "300"),
        .. Group.Each("R", "0.5", "2.5"), .. Group.Each("T", "0.3", "0.6"), Group.Overall,
    ];

    public override string Name => "balasubramanian";

    public override string Summary => "Twelve genetic algorithms against ATC-BATC: tables 5 to 8, and figure 5.";

    public override string Source => $"{Papers.Balasubramanian}, Genetic algorithm based scheduling of parallel batch machines "
        + "with incompatible job families to minimize total weighted tardiness";

    public override Design Design => FamilyDesign.Balasubramanian;

    public override int SampleSize => 72;

    public override IEnumerable<Trial> Trials(Case problem, StudyOptions options) =>
    [
        Reference, new("atc-batc-swap"),
        .. GeneticVariant.All.Select(variant => new Trial(variant.Name) { Runs = options.RunsOr(1, 1) }),
        .. OtherReadings.Select(reading => new Trial(NameOf(reading), reading.Method)
        {
            Runs = options.RunsOr(1, 1),
            Parameters = new Dictionary<string, string> { [reading.Parameter] = reading.Value },
        }),
        EngineTrial(options),
    ];

    public override IEnumerable<StudyTable> Tables(IReadOnlyList<CaseResult> results, StudyOptions options)
    {
        Column[] ratios = [.. Methods.Select(Ratio)];
        Column[] best =
            [.. GeneticVariant.All.Where(variant => variant.Swaps && !variant.AssignsJobs)
                .Select(variant => Ratio(variant.Name)), ratios[^1]];
        Column[] seconds =
            [.. Methods.Select(method => new Column(method, result => result.Mean(method, outcome => outcome.Seconds)))];
        yield return StudyTable.Of("Table 5: mean ratio to ATC-BATC", results, Groups, ratios, PublishedTables.MeanRatios) with
        {
            Note = $"n counts the jobs of all three families. {EngineNote(options)}",
        };
        var worst = StudyTable.Of(
            "Table 6: worst ratio to ATC-BATC", results, Groups, ratios, PublishedTables.WorstRatios, Estimate.Worst);
        yield return worst with { Note = "The worst case grows with the number of problems; the paper has 720." };
        yield return StudyTable.Of(
            "Table 7: mean ratio by due dates", results, DueDateGroups, best, PublishedTables.RatiosByDueDates);
        yield return StudyTable.Of("Table 8: seconds", results, Groups, seconds, PublishedTables.Seconds) with
        {
            Note = "The paper's times are those of an 800 MHz Pentium III.",
        };
        yield return new("Other readings: mean ratio to ATC-BATC", ["the text's reading", "this reading", "change"],
        [
            .. from reading in OtherReadings
               let name = NameOf(reading)
               let columns =
                   new[] { Ratio(reading.Method), Ratio(name), Difference("change", Ratio(name), Ratio(reading.Method)) }
               select StudyRow.Of(name, results, columns),
        ]);
    }

    public override IEnumerable<Chart> Charts(IReadOnlyList<CaseResult> results, StudyOptions options)
    {
        List<GanttBar> bars =
        [
            .. from result in results
               where result[Reference.Name].Count > 0
               group DueDates(result.Case.Draw(options.Seed), options)
                   by $"R = {result.Case["R"]}, T = {result.Case["T"]}" into cell
               orderby cell.Key
               select new GanttBar(
                   cell.Key, cell.Average(span => span.First), cell.Average(span => span.Last), Group: "due dates"),
        ];
        if (bars.Count == 0) yield break;
        bars.Insert(0, new("ATC-BATC", 0, 1, Group: "schedule"));
        yield return new GanttChart(
            "figure-5", "Figure 5: the spread and location of due dates", [.. bars.Select(bar => bar.Row)], bars)
        {
            Note = "From the earliest due date to the latest, as means over the problems. The paper draws R = 0.5, T = 0.3.",
            XTitle = "time ÷ the makespan of ATC-BATC",
        };
    }

    private static string NameOf((string Method, string Parameter, string Value) reading) =>
        $"{reading.Method}:{reading.Parameter}={reading.Value}";

    private (double First, double Last) DueDates(Problem problem, StudyOptions options)
    {
        var makespan = ReferenceSchedule(problem, options).Batches.Max(batch => batch.End);
        var shares = problem.Jobs.Select(job => (double)(job.Due!.Value / makespan)).ToList();
        return (shares.Min(), shares.Max());
    }
}
