using System.Globalization;
using Kiln.Literature.Designs;
using Kiln.Literature.Studies;

namespace Kiln.Literature.Tardiness;

/// <summary>The ant systems against the best genetic algorithm, against each other, and against proven optima.</summary>
internal sealed class MoenchAlmederStudy() : RatioStudy("atc-batc")
{
    private const int MostJobsForProof = 24;
    private const double SampledScale = 0.02;
    private const string Genetic = "atc-ga1a-dh-swap";
    private const string GeneticSwappingAll = "GA-untimed:swap=all";
    private static readonly int[] Seconds = [5, 10, 30, 60];
    private static readonly string[] Colonies = ["mmas", "acs-mixed", "acs-iteration-best", "acs"];
    private static readonly (string Label, string Method)[] Timed = [("ACS", "acs"), ("GA", Genetic)];

    private static readonly Group[] Groups =
    [
        .. Group.Each("n", "180", "240", "300"), .. Group.Each("B", "4", "8"), .. Group.Each("m", "3", "4", "5", "6"),
        .. DueDateGroups, Group.Overall,
    ];

    public override string Name => "moench-almeder";

    public override string Summary =>
        "Ant colonies against a genetic algorithm and each other: tables 1 and 2, and the check against the MIP.";

    public override string Source => $"{Papers.MoenchAlmeder}, Ant colony optimization approaches for scheduling jobs "
        + "with incompatible families on parallel batch machines";

    public override Design Design => FamilyDesign.MoenchAlmeder;

    public override int SampleSize => 48;

    /// <summary>Unless levels are chosen, the check's two sizes are added: a quarter as many of each, and at most 20.</summary>
    public override IReadOnlyList<Case> Cases(StudyOptions options)
    {
        var cases = base.Cases(options);
        return options.Levels.Count > 0 ? cases : [.. cases, .. Small("2", "16"), .. Small("3", "24")];

        // The paper takes as many families as machines.
        IEnumerable<Case> Small(string machines, string jobs) => Sampling.Balanced(
            Design.Cases(new Dictionary<string, string> { ["m"] = machines, ["f"] = machines, ["n"] = jobs, ["b"] = "4" }),
            (cases.Count + 3) / 4);
    }

    public override IEnumerable<Trial> Trials(Case problem, StudyOptions options)
    {
        var runs = options.RunsOr(1, 3);
        var scale = options.TimeScaleOr(SampledScale);
        if (IsSmall(problem))
        {
            var time = TimeSpan.FromSeconds(Math.Max(3, 150 * scale));
            return [new("acs") { Runs = runs }, new("mip") { Time = time }, new("exact") { Time = time }, EngineTrial(options)];
        }

        // Neither method knows its time limit, so one long run also tells what each shorter one would have found.
        return
        [
            Reference,
            .. Timed.Select(each => new Trial($"{each.Label}-timed", each.Method)
            {
                Runs = runs, Time = TimeSpan.FromSeconds(Seconds[^1] * scale), Traces = true,
            }),
            .. Colonies.Select(method => new Trial(method) { Runs = runs }),
            new("GA-untimed", Genetic) { Runs = runs },
            new(GeneticSwappingAll, Genetic) { Runs = runs, Parameters = new Dictionary<string, string> { ["swap"] = "all" } },
            EngineTrial(options),
        ];
    }

    public override IEnumerable<StudyTable> Tables(IReadOnlyList<CaseResult> results, StudyOptions options)
    {
        var scale = options.TimeScaleOr(SampledScale);
        var large = results.Where(result => !IsSmall(result.Case)).ToList();
        Column[] timed =
        [
            .. from each in Timed
               from seconds in Seconds
               select Ratio(
                   $"{each.Label} {seconds} s",
                   result => result.Mean($"{each.Label}-timed", run => BestBy(run, seconds * scale))),
            Ratio(Engine),
        ];
        yield return StudyTable.Of("Table 1: ratio to ATC-BATC by time", large, Groups, timed, PublishedTables.RatiosByTime) with
        {
            Note = $"{ScaleNote(scale)}The paper's machine is a 3.2 GHz Pentium D. GA is atc-ga1a-dh-swap. {EngineNote(options)}",
        };
        Column[] colonies = [.. Colonies.Append(Engine).Select(Ratio)];
        yield return StudyTable.Of(
            "Table 2: ratio to ATC-BATC after 1,000 iterations", large, Groups, colonies, PublishedTables.RatiosByUpdate);

        foreach (var table in AgainstGenetic(large, timed, scale)) yield return table;

        Column[] check =
        [
            new("acs optimal", result => Optimal(result, "acs")),
            new("search optimal", result => Optimal(result, Engine)),
            new("proven by mip", result => result.Mean("mip", run => run.IsOptimal ? 1 : 0)),
            new("proven by exact", result => result.Mean("exact", run => run.IsOptimal ? 1 : 0)),
        ];
        yield return StudyTable.Of("The check against the MIP", results, Group.Each("n", "16", "24"), check, "1 - 1\n1 - 1") with
        {
            Decimals = 2,
            Note = "Shares of the problems. The first two columns count only those whose optimum mip or exact proved.",
        };
    }

    private IEnumerable<StudyTable> AgainstGenetic(List<CaseResult> results, Column[] timed, double scale)
    {
        Column[] leads = [.. Seconds.Select((seconds, i) => Difference($"{seconds} s", timed[Seconds.Length + i], timed[i]))];
        var paper = PublishedTables.RatiosByTime.Split('\n').Select(line =>
        {
            var ratios = line.Split(' ').Select(text => decimal.Parse(text, CultureInfo.InvariantCulture)).ToList();
            return string.Join(' ', Seconds.Select((_, i) => Wording.Number(ratios[Seconds.Length + i] - ratios[i])));
        });
        yield return StudyTable.Of("ACS against the GA, by time", results, Groups, leads, string.Join('\n', paper)) with
        {
            Decimals = 4,
            Note = $"{ScaleNote(scale)}The GA's ratio in table 1 minus that of ACS. Above 0, ACS is better.",
        };

        var genetic = Ratio("GA", result => result.Mean("GA-untimed"));
        var swappingAll = Ratio("GA with swap=all", result => result.Mean(GeneticSwappingAll));
        Column[] untimed =
        [
            Ratio("acs"), genetic, Difference("GA - acs", genetic, Ratio("acs")),
            swappingAll, Difference("GA with swap=all - acs", swappingAll, Ratio("acs")),
        ];
        yield return StudyTable.Of("ACS against the GA, without a clock", results, Groups, untimed) with
        {
            Note = "Ratios to ATC-BATC. Each stops as its own paper says: ACS after 5,000 schedules, the GA after at most 6,453.",
        };
    }

    private static bool IsSmall(Case problem) => problem.Whole("n") <= MostJobsForProof;

    // A method that is stopped before its first schedule still finishes that one.
    private static double BestBy(Outcome run, double seconds) =>
        run.Points.LastOrDefault(point => point[0] <= seconds)?[1] ?? (run.Points is [var first, ..] ? first[1] : run.Objective);

    private static double? Optimal(CaseResult result, string trial) =>
        result["mip"].Concat(result["exact"]).FirstOrDefault(run => run.IsOptimal) is { } proof
            ? result.Mean(trial, run => run.Objective <= proof.Objective + 1e-6 ? 1 : 0)
            : null;
}
