using Kiln.Exact.Linear;

namespace Kiln.Exact.Papers;

/// <summary>A published formulation, and the problems that it can state.</summary>
internal sealed record Paper(string Name, Rules Honours, params Measure[] Measures)
{
    public Scope Scope => new(Honours, Measures);

    public bool Weighs(Instance x) => x.Objective.Measures.All(Measures.Contains);
}

/// <summary>Chooses and builds the papers' formulations.</summary>
internal static class PaperModels
{
    public const double MostTerms = 3_000_000;

    /// <summary>Roughly the terms that a slot model has for each job in each slot.</summary>
    public const double TermsPerPlace = 14;

    public static Paper MoenchAlmeder { get; } = new(
        "moench-almeder", Rules.SeveralMachines | Rules.SeveralFamilies, Measure.WeightedTardiness);

    public static Paper Klemmt { get; } = new(
        "klemmt", MoenchAlmeder.Honours | Rules.Releases | Rules.Dedication | Rules.UnequalCapacities | Rules.AvailableFrom,
        Measure.WeightedTardiness);

    public static Paper LiWang { get; } = new("li-wang", Rules.Sizes | Rules.JobDurations, Measure.Makespan);

    public static Paper Jia { get; } = new(
        "jia", LiWang.Honours | Rules.SeveralMachines | Rules.Releases | Rules.UnequalCapacities | Rules.Dedication,
        Measure.Makespan, Measure.EnergyCost);

    /// <summary>Of two that weigh the same measure, the one with fewer rules comes first.</summary>
    public static IReadOnlyList<Paper> All { get; } = [MoenchAlmeder, Klemmt, LiWang, Jia];

    /// <summary>What the paper cannot state, by name; null where it takes the problem.</summary>
    public static string? Refusal(Paper? paper, Instance x) =>
        paper is null || !paper.Weighs(x) ? $"the objective {x.Objective}" : paper.Scope.Refusal(x);

    /// <summary>The first paper that takes the problem, or else the one that comes nearest.</summary>
    public static Paper? For(Instance x) =>
        All.FirstOrDefault(paper => paper.Scope.Takes(x)) ?? All.LastOrDefault(paper => paper.Weighs(x));

    /// <summary>The jobs that some machine takes.</summary>
    public static int[] Placeable(Instance x) =>
    [
        .. Enumerable.Range(0, x.OperationCount)
            .Where(job => Enumerable.Range(0, x.MachineCount).Any(machine => x.Fits(job, machine))),
    ];

    /// <summary>When each machine is first free.</summary>
    public static long[] Ready(Instance x) => Array.ConvertAll(x.Calendar, calendar => calendar.From[0]);

    /// <summary>How to build the model that the settings ask for, and whether it is sure to hold a best plan.</summary>
    /// <exception cref="InputException">The paper cannot state the problem, or the model would be too large.</exception>
    public static (Func<IFormulation> Build, bool HoldsOptimum) Choose(Instance x, Settings settings, Plan start, ModelUnit unit)
    {
        var paper = Chosen(x, settings);
        if (paper == Jia)
        {
            // Without a price, no best plan ends later than any plan in hand.
            var enough = x.Minimises(Measure.Makespan) ? start.Batches.Max(batch => batch.End) : PlanningHorizon.Of(x);
            var horizon = JiaHorizon(x, settings, enough);
            return (() => new JiaModel(x, horizon, x.WeightOf(Measure.Makespan), x.WeightOf(Measure.EnergyCost)),
                horizon >= enough && PlanningHorizon.Holds(x));
        }

        Require(NativeMethod.TooLarge((double)x.OperationCount * x.MachineCount, MostTerms, "terms or more"));
        var jobs = Placeable(x);
        var needed = Enumerable.Range(0, x.MachineCount).Select(machine => SlotsNeeded(paper, x, jobs, machine)).ToArray();
        var limit = settings.Whole("batches", int.MaxValue, 1, Limits.Jobs);
        var slots = Array.ConvertAll(needed, count => Math.Min(count, limit));
        Require(NativeMethod.TooLarge(TermsPerPlace * jobs.Length * slots.Sum(count => (double)count), MostTerms, "terms"));
        return (Build, needed.Max() <= limit);

        IFormulation Build() => paper == MoenchAlmeder ? new MoenchAlmederModel(x, jobs, slots, unit)
            : paper == Klemmt ? new KlemmtModel(x, jobs, slots, unit)
            : new LiWangModel(x, jobs, slots, unit);
    }

    public static Paper Chosen(Instance x, Settings settings)
    {
        var name = settings.Choice("formulation", ["auto", .. All.Select(paper => paper.Name)]);
        var chosen = All.FirstOrDefault(paper => paper.Name == name) ?? For(x);
        Require(Refusal(chosen, x));
        return chosen!;
    }

    /// <summary>The horizon of Jia's model in ticks: the user's, where that is shorter.</summary>
    public static long JiaHorizon(Instance x, Settings settings, long enough)
    {
        var horizon = settings.Has("horizon")
            ? Math.Min(enough, (long)((decimal)settings.Number("horizon", 0, 0, (double)Limits.Number) / x.Tick))
            : enough;
        Require(NativeMethod.TooLarge(JiaModel.Size(x, horizon), MostTerms, "terms"),
            "Set a shorter horizon, or use auto or search.");
        return horizon;
    }

    /// <summary>How many batches these jobs of equal size need on the machine.</summary>
    public static int FullBatches(Instance x, IEnumerable<int> jobs, int machine) =>
        jobs.CountBy(job => x.Family[job]).Sum(family => (int)((family.Value + x.Capacity[machine] - 1) / x.Capacity[machine]));

    private static void Require(string? refusal, string mend = "Use auto or search, which take every problem.")
    {
        if (refusal is not null) throw new InputException("method", $"Method mip cannot honour {refusal}. {mend}");
    }

    // Without releases, some best plan fills every batch but a family's last. With them, each job may run alone.
    private static int SlotsNeeded(Paper paper, Instance x, int[] jobs, int machine)
    {
        var own = jobs.Where(job => x.Fits(job, machine)).ToList();
        return paper == LiWang || x.Has(Rules.Releases) ? own.Count : FullBatches(x, own, machine);
    }
}
