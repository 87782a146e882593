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

    public override string Summary => "BATC-II, time-window MIPs and VNS against BATC: table 2.";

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
            .. Windows.Where(each => each.Seconds == 5 || options.Full || options.TimeScale is not null).Select(each =>
                new Trial(NameOf(each), "mip-window")
                {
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
                + "The 30 s windows run only with --full or --time-scale. horizon is vns with 100 shakes for each plan, "
                + $"seeing 0.5 mean durations ahead. {EngineNote(options)}",
        };
    }

    private static string NameOf((int Seconds, string Window) each) => $"mip-{each.Seconds}s-{each.Window}";
}
