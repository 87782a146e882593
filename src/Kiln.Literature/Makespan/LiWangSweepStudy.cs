using Kiln.Literature.Charts;
using Kiln.Literature.Designs;
using Kiln.Literature.Studies;

namespace Kiln.Literature.Makespan;

/// <summary>Li and Wang's section 4.2: the makespan of mmas-mje for each β and γ from 1 to 10, with α = 1.</summary>
internal sealed class LiWangSweepStudy : Study
{
    private const string Subject = "mmas-mje";
    private static readonly int[] Exponents = [.. Enumerable.Range(1, 10)];
    private static readonly (int Beta, int Gamma)[] Grid =
        [.. from beta in Exponents from gamma in Exponents select (beta, gamma)];

    public override string Name => "li-wang-sweep";

    public override string Summary => "mmas-mje for each β and γ from 1 to 10: table 2, and figures 4 and 5.";

    public override string Source => new LiWangStudy().Source;

    public override Design Design { get; } = new LiWangDesign();

    public override int SampleSize => 36;

    /// <summary>
    /// The paper does not say which problems it used. Up to 20 jobs the ants find the optimum, which leaves little to tune.
    /// </summary>
    public override IReadOnlyList<Case> Cases(StudyOptions options) =>
        base.Cases(Design.IsChosen("jobs", options.Levels)
            ? options
            : options with { Levels = new Dictionary<string, string>(options.Levels) { ["jobs"] = "50,100" } });

    public override IEnumerable<Trial> Trials(Case problem, StudyOptions options) =>
        Grid.Select(point => new Trial(NameOf(point), Subject)
        {
            Runs = options.RunsOr(1, 1),
            Parameters = new Dictionary<string, string> { ["beta"] = $"{point.Beta}", ["gamma"] = $"{point.Gamma}" },
        });

    public override IEnumerable<StudyTable> Tables(IReadOnlyList<CaseResult> results, StudyOptions options)
    {
        var sweeps = Sweeps(results);
        yield return new(
            "Table 2: the best β and γ", ["β", "γ", "excess % there", "excess % at the paper's"], [.. sweeps.Select(Best)])
        {
            Decimals = 2,
            Note = "The excess is over the best mean makespan of any setting on the same problem. "
                + "The best of 100 noisy means flatters itself, so a small lead over the paper's setting means little.",
        };
        foreach (var sweep in sweeps)
        {
            yield return new($"S{sweep.Sizes}: excess %", [.. Exponents.Select(gamma => $"γ = {gamma}")],
            [
                .. Exponents.Select(beta =>
                    new StudyRow(
                        $"β = {beta}", [.. Exponents.Select(gamma => new StudyCell(sweep.Excess[(beta, gamma)], null))])),
            ])
            { Decimals = 2 };
        }
    }

    public override IEnumerable<Chart> Charts(IReadOnlyList<CaseResult> results, StudyOptions options)
    {
        foreach (var sweep in Sweeps(results))
        {
            List<HeatCell> cells =
                [.. Grid.Select(
                    point => new HeatCell(point.Beta, point.Gamma, sweep.Excess[point].Value, point == sweep.Published))];
            yield return new HeatMap(
                $"figure-4-s{sweep.Sizes}", $"Figure 4: the makespan by β and γ, for sizes S{sweep.Sizes}", cells)
            {
                Note = $"% above each problem's best setting, over {sweep.Excess[Grid[0]].Count} problems. "
                    + "Lighter is better. The paper's choice is in brackets.",
                XTitle = "β",
                YTitle = "γ",
            };
        }

        yield return Evaporation();
    }

    private static string NameOf((int Beta, int Gamma) point) => $"beta={point.Beta}:gamma={point.Gamma}";

    /// <summary>A sweep for each size class. A problem counts only once it has a run at every setting.</summary>
    private static List<Sweep> Sweeps(IReadOnlyList<CaseResult> results) =>
    [
        .. from result in results
           let makespans = Grid.ToDictionary(point => point, point => result.Mean(NameOf(point)))
           where makespans.Values.All(makespan => makespan is not null)
           let best = makespans.Values.Min()
           group (Makespans: makespans, Best: best) by result.Case["sizes"] into sizes
           orderby sizes.Key
           select new Sweep(sizes.Key, Grid.ToDictionary(
               point => point, point => Estimate.Mean(sizes.Select(each => 100 * ((each.Makespans[point] / each.Best) - 1)))!)),
    ];

    private static StudyRow Best(Sweep sweep)
    {
        var (best, excess) = sweep.Excess.MinBy(each => each.Value.Value);
        return new($"S{sweep.Sizes}",
        [
            new(new(best.Beta, null, excess.Count), sweep.Published.Beta),
            new(new(best.Gamma, null, excess.Count), sweep.Published.Gamma),
            new(excess, null),
            new(sweep.Excess[sweep.Published], null),
        ]);
    }

    /// <summary>An unused trail falls from τmax to τmin = τmax ÷ 2n in log(1 ÷ 2n) ÷ log ρ cycles.</summary>
    private static LineChart Evaporation()
    {
        const int Jobs = 100;
        var persistences = Enumerable.Range(1, 19).Select(twentieths => twentieths / 20.0);
        ChartLine line = new("", [.. persistences.Select(rho => (rho, Math.Log(1.0 / (2 * Jobs), rho)))]);
        return new("figure-5", "Figure 5: the cycles until an unused trail is at its lower limit", [line])
        {
            Note = $"For {Jobs} jobs. The paper chooses ρ = 0.6.",
            XTitle = "ρ, the share of a trail that persists",
            YTitle = "cycles",
            StartsAtZero = true,
        };
    }

    private sealed record Sweep(string Sizes, Dictionary<(int Beta, int Gamma), Estimate> Excess)
    {
        public (int Beta, int Gamma) Published => BatchingAnt.PublishedExponents(LiWangDesign.SizeClass(Sizes));
    }
}
