using Kiln.Literature.Charts;
using Kiln.Literature.Designs;
using Kiln.Literature.Studies;

namespace Kiln.Literature.Energy;

/// <summary>
/// The fronts of Jia's figures 5 to 12. Each figure shows our first problem of the group that the paper drew it from.
/// </summary>
internal static class JiaFronts
{
    private const int CyclesBetweenFronts = 13;

    private static readonly (int Figure, Group Group)[] Distributions =
        [(5, At(20, 2, 1)), (6, At(50, 2, 1)), (7, At(50, 4, 1)), (8, At(50, 2, 2)), (9, At(50, 4, 2)), (10, At(100, 4, 2))];

    private static readonly (int Figure, Group Group)[] Convergences = [(11, At(20, 2, 1)), (12, At(50, 2, 2))];

    private static readonly int[] Cycles =
        [.. Enumerable.Range(1, EnergyMethod.PublishedIterations / CyclesBetweenFronts)
            .Select(step => step * CyclesBetweenFronts)];

    /// <summary>The front of all a trial's runs together.</summary>
    public static IReadOnlyList<FrontPoint> Of(CaseResult result, string trial) =>
        FrontMetrics.NonDominated(
            result[trial].SelectMany(run => run.Points).Select(point => new FrontPoint(point[0], point[1])));

    /// <summary>With one seed, a shorter run is the beginning of a longer one. So these show how one run's front moves.</summary>
    public static IEnumerable<Trial> ConvergenceTrials(Case problem) =>
        problem.Replicate == 1 && Convergences.Any(each => each.Group.Holds(problem))
            ? Cycles.Select(cycles => new Trial(NameOf(cycles), "paco") { Iterations = cycles })
            : [];

    public static IEnumerable<Chart> Charts(IReadOnlyList<CaseResult> results, IReadOnlyList<string> methods)
    {
        var distributions = Draw(Distributions, results, "the fronts", methods.Select(method => (method, method)));
        var stages = Cycles.Select(cycles => (NameOf(cycles), $"{cycles} cycles"));
        return
        [
            .. distributions.Select(chart => chart with { Note = "A method's front is that of all its runs together." }),
            .. Draw(Convergences, results, "the convergence of paco", stages)
                .Select(chart =>
                    chart with { Note = "One run. A later front hides an equal earlier one.", IsProgression = true }),
        ];
    }

    private static Group At(int jobs, int machines, int sizes) =>
        Group.Of(("n", $"{jobs}"), ("m", $"{machines}"), ("s", $"{sizes}"));

    private static string NameOf(int cycles) => $"paco:{cycles}-cycles";

    private static IEnumerable<LineChart> Draw(
        (int Figure, Group Group)[] figures, IReadOnlyList<CaseResult> results, string subject,
        IEnumerable<(string Trial, string Label)> trials) =>
        from figure in figures
        from result in results.Where(result => figure.Group.Holds(result.Case)).Take(1)
        let lines = trials.Where(each => result[each.Trial].Count > 0)
            .Select(each =>
                new ChartLine(each.Label, [.. Of(result, each.Trial).Select(point => (point.First, point.Second))])).ToList()
        where lines.Count > 0
        select new LineChart($"figure-{figure.Figure}", $"Figure {figure.Figure}: {subject} on {result.Case.Name}", lines)
        {
            XTitle = "makespan",
            YTitle = "electricity cost",
        };
}
