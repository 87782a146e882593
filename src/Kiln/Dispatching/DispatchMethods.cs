namespace Kiln.Dispatching;

/// <summary>The dispatching rules, as methods.</summary>
internal static class DispatchMethods
{
    // A rule never looks at the objective and claims no bound, so it can be judged by any measure.
    private static readonly Measure[] RuleMeasures = Enum.GetValues<Measure>();

    public static IReadOnlyList<Method> All { get; } =
    [
        new AtcMethod("atc-batc", "Balasubramanian, Mönch, Fowler and Pfund 2004",
            "On each free machine, starts the family batch with the highest sum of ATC indices."),
        new AtcMethod("batc", "Klemmt, Weigert, Almeder and Mönch 2009",
            "The same rule under its name for problems with releases: it never waits to fill a batch."),
        new FitMethod("fflpt", "Uzsoy 1994, as in Li and Wang 2018", bestFit: false),
        new FitMethod("bflpt", "Dupont and Jolai Ghazvini 1998, as in Li and Wang 2018", bestFit: true),
    ];

    private sealed class AtcMethod(string name, string source, string summary) : Method
    {
        public override string Name => name;

        public override string Summary => summary;

        public override string Source => source;

        public override IReadOnlyList<MethodParameter> Parameters { get; } =
            [new("k", "the best of 0.5, 1, ..., 5", "The look-ahead, in mean durations.")];

        internal override Rules Honours => AtcPass.Honours;

        internal override IReadOnlyList<Measure> Measures => RuleMeasures;

        internal override void Solve(SolveContext context)
        {
            var lookAheads = context.Settings.Has("k") ? [context.Settings.Number("k", 2, 0.001, 1_000)] : AtcBatc.LookAheads;
            var priorities = Priorities.Tardiness(context.Instance);
            var result = AtcBatc.Best(priorities, lookAheads, context.Budget, plan => context.Offer(plan));
            context.Count(result.Passes);
            if (result.Passes == 0)
                context.Warn($"Time ran out before {name} finished a pass, so its later batches were chosen by a rougher rule.");
            else if (result.Passes < lookAheads.Count)
                context.Warn($"Time ran out after {result.Passes} of the {lookAheads.Count} look-aheads of {name}.");
        }
    }

    private sealed class FitMethod(string name, string source, bool bestFit) : Method
    {
        public override string Name => name;

        public override string Summary =>
            $"Puts each job, longest first, into the {(bestFit ? "fullest" : "first")} batch with room.";

        public override string Source => source;

        internal override Rules Honours => LongestFirst.Honours;

        internal override IReadOnlyList<Measure> Measures => RuleMeasures;

        internal override void Solve(SolveContext context)
        {
            context.Offer(LongestFirst.Run(context.Instance, bestFit, context.Budget));
            context.Count(1);
        }
    }
}
