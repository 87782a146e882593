namespace Kiln.Literature.Tardiness;

/// <summary>ATC-BATC, then perhaps DH on each machine, then Swap.</summary>
internal sealed class SwapMethod(bool decomposes) : PaperMethod
{
    public override string Name => decomposes ? "atc-batc-dh-swap" : "atc-batc-swap";

    public override string Summary =>
        $"ATC-BATC, {(decomposes ? "then DH on each machine's order, " : "")}then swaps of jobs between batches.";

    public override string Source => decomposes ? Papers.MoenchAlmeder : Papers.Balasubramanian;

    public override IReadOnlyList<MethodParameter> Parameters { get; } =
        [AtcStart.Parameter, .. decomposes ? Decomposition.Parameters : []];

    protected override void Solve(SolveContext context, FamilyProblem problem)
    {
        var decomposition = decomposes ? Decomposition.Of(problem, context.Settings) : null;
        var plan = AtcStart.Of(context).Plan;
        context.Offer(plan);
        context.Count(1);
        if (context.ShouldStop) return;
        var sequences = BatchSequences.Of(problem, plan);
        decomposition?.Improve(sequences);
        new Swap(problem).Improve(sequences);
        context.Offer(sequences.ToPlan());
    }
}

/// <summary>BATC-II and BATC-IIi, with the best of ten look-aheads.</summary>
internal sealed class BatcIIMethod(bool inserts) : PaperMethod
{
    public override string Name => inserts ? "batc-ii-insert" : "batc-ii";

    public override string Summary => inserts
        ? "BATC-II, which also runs another batch while the machine waits, where one fits."
        : "Starts the batch of highest ATC index times fullness, and may wait for jobs that arrive soon.";

    public override string Source => Papers.Klemmt;

    public override IReadOnlyList<MethodParameter> Parameters { get; } =
        [AtcStart.Parameter, new("window", "0.25", "Δt: how far ahead arrivals are seen, in mean durations.")];

    internal override Rules Honours => DedicatedMachines;

    protected override void Solve(SolveContext context, FamilyProblem problem)
    {
        var window = Math.Floor(context.Settings.Number("window", 0.25, 0, 1_000) * problem.MeanDuration);
        var lookAheads = AtcStart.LookAheads(context.Settings);
        var rule = new BatcII(problem, Dispatching.Priorities.Tardiness(context.Instance), window, inserts);
        foreach (var lookAhead in lookAheads)
        {
            if (rule.Run(lookAhead) is not { } plan) break;
            context.Offer(plan);
            context.Count(1);
        }

        if (context.Iterations == lookAheads.Count) return;
        context.Warn(context.Best is null
            ? $"Time ran out before {Name} finished a pass, so this is the plan of batc."
            : $"Time ran out after {context.Iterations} of the {lookAheads.Count} look-aheads of {Name}.");
        if (context.Best is null) context.Offer(AtcStart.Of(context).Plan);
    }
}
