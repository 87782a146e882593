using Kiln.Literature.Designs;
using Kiln.Literature.Studies;

namespace Kiln.Literature.Tardiness;

/// <summary>Balasubramanian's section 4.7: a 2³ factorial design for each version of the GA, and then steepest descent.</summary>
internal sealed class TuningStudy() : RatioStudy("atc-batc")
{
    /// <summary>The paper does not say which algorithms it tuned. In these two the result is the GA's own fitness.</summary>
    private static readonly string[] Methods = ["atc-ga1a-batc", "ga2-atc-batc"];

    /// <summary>In coded units, from the centre of the design to half a unit beyond its edge.</summary>
    private static readonly double[] Steps = [0, 0.5, 1, 1.5];

    private static readonly int[][] Terms = [[0], [1], [2], [0, 1], [0, 2], [1, 2], [0, 1, 2]];

    public override string Name => "balasubramanian-tuning";

    public override string Summary =>
        "The factorial design and steepest descent behind the genetic algorithms' settings: section 4.7.";

    public override string Source => new BalasubramanianStudy().Source;

    public override Design Design => FamilyDesign.Balasubramanian;

    public override int SampleSize => 24;

    public override IEnumerable<Trial> Trials(Case problem, StudyOptions options) =>
    [
        Reference,
        .. Methods.Select(method => new Trial(method) { Runs = Runs(options) }),
        .. from method in Methods from corner in TuningPoint.Corners
            select TrialAt(method, corner, NameOf(method, corner), options),
    ];

    public override IEnumerable<Trial> FollowUps(IReadOnlyList<CaseResult> results, StudyOptions options) =>
        from method in Methods
        from step in Path(method, results).Index()
        select TrialAt(method, step.Item, NameOf(method, step.Index), options);

    public override IEnumerable<StudyTable> Tables(IReadOnlyList<CaseResult> results, StudyOptions options)
    {
        yield return new("The factorial design: mean ratio to ATC-BATC", Methods,
        [
            .. from corner in TuningPoint.Corners
               select StudyRow.Of(corner.Label, results, Methods.Select(method => Ratio(NameOf(method, corner)))),
        ])
        {
            Note = "A row is population/crossover/mutation. The paper prints only the settings that it chose.",
        };
        yield return new("The regression's coefficients", Methods,
        [
            .. from term in Terms
               let label = string.Join(" × ", term.Select(factor => TuningPoint.FactorNames[factor]))
               select StudyRow.Of(label, results, Methods.Select(method => Coefficient(method, term))),
        ])
        {
            Decimals = 4,
            Note = "The change in the ratio from the middle of a factor's range to its high end. Below 0, high is better.",
        };
        foreach (var method in Methods) yield return Descent(method, results);
    }

    private static int Runs(StudyOptions options) => options.RunsOr(1, 10);

    private static string NameOf(string method, TuningPoint corner) => $"{method}:{corner.Label}";

    private static string NameOf(string method, int step) => $"{method}:step-{step}";

    private static Trial TrialAt(string method, TuningPoint point, string name, StudyOptions options) =>
        new(name, method) { Runs = Runs(options), Parameters = point.Parameters };

    private Column Coefficient(string method, params int[] term) =>
        new(method, result => TuningPoint.Coefficient(corner => Ratio(NameOf(method, corner)).Figure(result), term));

    /// <summary>Empty until some problem has all its corners.</summary>
    private List<TuningPoint> Path(string method, IReadOnlyList<CaseResult> results)
    {
        var slopes = Enumerable.Range(0, TuningPoint.FactorNames.Count)
            .Select(factor => results.Average(Coefficient(method, factor).Figure)).OfType<double>().ToList();
        return slopes.Count == 0 ? [] : [.. Steps.Select(distance => TuningPoint.Downhill(slopes, distance))];
    }

    private StudyTable Descent(string method, IReadOnlyList<CaseResult> results)
    {
        var rows = Path(method, results).Select((point, step) => Row(point.Label, NameOf(method, step)));
        return new($"Steepest descent for {method}", ["ratio to ATC-BATC", "minus the paper's settings"],
            [.. rows, Row("the paper's settings", method)])
        {
            Note = "From the centre of the design, in steps of a quarter of the strongest factor's range.",
        };

        StudyRow Row(string label, string trial) =>
            StudyRow.Of(label, results, [Ratio(trial), Difference(label, Ratio(trial), Ratio(method))]);
    }
}
