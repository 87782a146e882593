namespace Kiln.Literature.Tardiness;

/// <summary>Which sequence lays pheromone after an iteration, and how.</summary>
internal enum TrailUpdate
{
    GlobalBest,
    IterationBest,
    Mixed,
    MaxMin,
}

/// <summary>The ant colony system and the MAX-MIN ant system. Every ant's schedule is improved by DH and Swap.</summary>
internal sealed class AntMethod(TrailUpdate update) : PaperMethod
{
    // There is a trail for each job and position: 128 MB at this size.
    private const int MostJobs = 4_000;

    public override string Name => update switch
    {
        TrailUpdate.GlobalBest => "acs",
        TrailUpdate.IterationBest => "acs-iteration-best",
        TrailUpdate.Mixed => "acs-mixed",
        _ => "mmas",
    };

    public override string Summary => update switch
    {
        TrailUpdate.GlobalBest => "An ant colony system with DH and Swap; the best schedule so far lays the pheromone.",
        TrailUpdate.IterationBest => "The ant colony system, where each iteration's best schedule lays the pheromone.",
        TrailUpdate.Mixed => "The ant colony system, where the iteration's best and the best so far both lay pheromone.",
        _ => "A MAX-MIN ant system with trail smoothing, DH and Swap.",
    };

    public override string Source => Papers.MoenchAlmeder;

    public override string Takes => $"{base.Takes}; up to {MostJobs} jobs";

    public override IReadOnlyList<MethodParameter> Parameters =>
    [
        new("ants", "5", "The ants of an iteration."),
        new("cycles", "1000, or no limit under a time or iterations", "The most iterations."),
        new("q", IsMaxMin ? "0" : "0.9", "The chance that a step takes the best batch, and draws nothing."),
        new("beta", IsMaxMin ? "2, or 5 where ATC-BATC's tardiness is above 1000" : "1", "β: the power of the ATC index."),
        new("rho", "0.01", "ρ: the evaporation of the global update."),
        new("theta", IsMaxMin ? "0" : "0.1", "θ: the evaporation of the local update."),
        new("tau0", IsMaxMin ? "10000" : "1 ÷ ATC-BATC's tardiness", "τ₀: the initial pheromone."),
        new("fill", "following", "What joins a drawn job: those next below it in rank (following), or its family's best (best)."),
        .. If(update == TrailUpdate.Mixed,
            [new("every", "1", "The best schedule so far lays pheromone once in so many iterations.")]),
        .. If(IsMaxMin,
        [
            new("p-best", "0.005", "The chance that a converged colony builds its best sequence; sets the lower limit."),
            new("smoothing", "0.5", "The share of its distance to the upper limit that smoothing adds to a trail."),
            new("stagnation", "250", "The iterations without a better schedule after which trails are smoothed."),
        ]),
        AtcStart.Parameter,
        .. Decomposition.Parameters,
    ];

    private bool IsMaxMin => update == TrailUpdate.MaxMin;

    internal override string? Refusal(Instance instance) =>
        base.Refusal(instance) ?? (instance.OperationCount > MostJobs ? $"more than {MostJobs} jobs" : null);

    protected override void Solve(SolveContext context, FamilyProblem problem)
    {
        var cycles = Limit(context, "cycles", 1_000);
        var start = AtcStart.Of(context);
        var colony = new Colony(problem, start, context.Settings, update, context.Seed);
        if (start.Plan.Cost == 0)
        {
            context.Offer(start.Plan);
            return;
        }

        for (var cycle = 0L; cycle < cycles && !context.ShouldStop && colony.Iterate(plan => context.Offer(plan)); cycle++)
            context.Count(1);
        if (context.Best is not null) return;
        context.Warn($"Time ran out before the first ant of {Name} finished, so this is the plan of atc-batc.");
        context.Offer(start.Plan);
    }
}
