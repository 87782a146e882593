using Kiln.Literature.Charts;
using Kiln.Literature.Designs;
using Kiln.Literature.Studies;

namespace Kiln.Literature.Tardiness;

/// <summary>Dispatching, time windows and VNS against BATC, and VNS under the windows' forecast horizon.</summary>
internal sealed class KlemmtStudy() : RatioStudy("batc")
{
    private const double SampledScale = 0.02;

    private static readonly (int Seconds, string Window)[] Windows =
        [(5, "0.25"), (5, "0.5"), (5, "1"), (30, "0.25"), (30, "0.5"), (30, "1")];

    private static readonly Group[] Groups =
    [
        .. Group.Each("m", "3", "4", "5"), .. Group.Each("j", "20", "30", "40"), .. Group.Each("f", "4", "6", "8"),
        .. Group.Each("u", "0.7", "0.8", "0.9"), Group.Overall,
    ];

    public override string Name => "klemmt";

    public override string Summary => "BATC-II, time-window MIPs and VNS against BATC: table 2 and figure 2.";

    public override string Source =>
        $"{Papers.Klemmt}, A comparison of MIP-based decomposition techniques and VNS approaches for batch scheduling problems";

    public override Design Design { get; } = new DedicatedDesign();

    public override int SampleSize => 18;

    public override IEnumerable<Trial> Trials(Case problem, StudyOptions options)
    {
        var runs = options.RunsOr(1, 3);
        var scale = options.TimeScaleOr(SampledScale);
        return
        [
            Reference, new("batc-ii"), new("batc-ii-insert"),
            .. Windows.Select(each =>
                new Trial(NameOf(each), "mip-window")
                {
                    KeepsBatches = true,
                    Parameters = new Dictionary<string, string>
                    {
                        ["window"] = each.Window,
                        ["seconds"] = Wording.Number(Math.Max(0.01m, (decimal)(each.Seconds * scale))),
                    },
                }),
            new("vns") { Runs = runs, Time = TimeSpan.FromSeconds(60 * scale) },
            new("horizon") { Runs = runs, Iterations = 100 },
            EngineTrial(options),
        ];
    }

    public override IEnumerable<StudyTable> Tables(IReadOnlyList<CaseResult> results, StudyOptions options)
    {
        Column[] columns =
        [
            Ratio("batc"), Ratio("batc-ii"), Ratio("batc-ii-insert"), .. Windows.Select(each => Ratio(NameOf(each))),
            Ratio("vns 60 s", result => result.Mean("vns")), Ratio("horizon"), Ratio(Engine),
        ];
        yield return StudyTable.Of("Table 2: ratio to BATC", results, Groups, columns, PublishedTables.RatiosToBatc) with
        {
            Note = "mip-5s-0.5 is mip-window with 5 s for each window and Δt = 0.5 mean durations. "
                + ScaleNote(options.TimeScaleOr(SampledScale))
                + "horizon is vns with 100 shakes for each plan, "
                + $"seeing 0.5 mean durations ahead. {EngineNote(options)}",
        };
    }

    public override IEnumerable<Chart> Charts(IReadOnlyList<CaseResult> results, StudyOptions options)
    {
        // The paper does not say which of its six MIP settings it drew. The one that it recommends comes first here.
        var trial = Windows.OrderBy(each => each.Window != "0.5").Select(NameOf)
            .FirstOrDefault(name => results.Any(result => result[name].Count > 0));
        if (trial is null) yield break;
        var chosen =
            Nearest(results.Where(result => result[trial].Count > 0), ("m", "3"), ("j", "20"), ("f", "6"), ("u", "0.9"))!;
        var problem = chosen.Case.Draw(options.Seed);
        var rule = ReferenceSchedule(problem, options);
        var mip = chosen[trial][0];
        (string Label, IReadOnlyList<Batch> Batches)[] schedules = [("BATC", rule.Batches), ("MIP", mip.Batches)];
        List<string> rows = [.. from each in schedules from machine in problem.Machines select $"{each.Label} {machine.Id}"];
        List<GanttBar> bars =
        [
            .. from each in schedules
               from batch in each.Batches
               select new GanttBar(
                   $"{each.Label} {batch.Machine}", (double)batch.Start, (double)batch.End, $"{batch.Jobs.Count}",
                   batch.Family ?? ""),
        ];
        yield return new GanttChart("figure-2", $"Figure 2: BATC and {trial} on {chosen.Case.Name}", rows, bars)
        {
            Note = FormattableString.Invariant($"Weighted tardiness {rule.Objective:F1} in {rule.Batches.Count} batches, ")
                + FormattableString.Invariant(
                    $"against {mip.Objective:F1} in {mip.Batches.Count}. A bar shows its number of jobs. ")
                + ScaleNote(options.TimeScaleOr(SampledScale)),
            XTitle = "time",
        };
    }

    private static string NameOf((int Seconds, string Window) each) => $"mip-{each.Seconds}s-{each.Window}";
}
