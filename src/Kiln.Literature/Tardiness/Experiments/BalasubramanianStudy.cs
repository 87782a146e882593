using Kiln.Literature.Designs;
using Kiln.Literature.Studies;

namespace Kiln.Literature.Tardiness;

/// <summary>The twelve genetic algorithms against ATC-BATC, each stopping as the paper says.</summary>
internal sealed class BalasubramanianStudy() : RatioStudy("atc-batc")
{
    private static readonly string[] Methods = ["atc-batc", "atc-batc-swap", .. GeneticVariant.All.Select(variant => variant.Name), Engine];

    private static readonly Group[] Groups =
    [
        .. Group.Each("m", "3", "4", "5"), .. Group.Each("B", "4", "8"), .. Group.Each("n", "180", "240", "300"),
        .. Group.Each("R", "0.5", "2.5"), .. Group.Each("T", "0.3", "0.6"), Group.Overall,
    ];

    public override string Name => "balasubramanian";

    public override string Summary => "Twelve genetic algorithms against ATC-BATC: tables 5 to 8.";

    public override string Source => $"{Papers.Balasubramanian}, Genetic algorithm based scheduling of parallel batch machines "
        + "with incompatible job families to minimize total weighted tardiness";

    public override Design Design => FamilyDesign.Balasubramanian;

    public override int SampleSize => 72;

    public override IEnumerable<Trial> Trials(Case problem, StudyOptions options) =>
    [
        Reference, new("atc-batc-swap"),
        .. GeneticVariant.All.Select(variant => new Trial(variant.Name) { Runs = options.RunsOr(1, 1) }),
        EngineTrial(options),
    ];

    public override IEnumerable<StudyTable> Tables(IReadOnlyList<CaseResult> results, StudyOptions options)
    {
        Column[] ratios = [.. Methods.Select(Ratio)];
        Column[] best =
            [.. GeneticVariant.All.Where(variant => variant.Swaps && !variant.AssignsJobs).Select(variant => Ratio(variant.Name)), ratios[^1]];
        Column[] seconds =
            [.. Methods.Select(method => new Column(method, result => result.Mean(method, outcome => outcome.Seconds)))];
        yield return StudyTable.Of("Table 5: mean ratio to ATC-BATC", results, Groups, ratios, PublishedTables.MeanRatios) with
        {
            Note = $"n counts the jobs of all three families. {EngineNote(options)}",
        };
        var worst = StudyTable.Of(
            "Table 6: worst ratio to ATC-BATC", results, Groups, ratios, PublishedTables.WorstRatios, Estimate.Worst);
        yield return worst with { Note = "The worst case grows with the number of problems; the paper has 720." };
        yield return StudyTable.Of("Table 7: mean ratio by due dates", results, DueDateGroups, best, PublishedTables.RatiosByDueDates);
        yield return StudyTable.Of("Table 8: seconds", results, Groups, seconds, PublishedTables.Seconds) with
        {
            Note = "The paper's times are those of an 800 MHz Pentium III.",
        };
    }
}
