namespace Kiln.Literature.Tardiness;

/// <summary>
/// The state of one run of an ant system. Tardiness is in the problem's units here, as the paper's settings expect.
/// </summary>
internal sealed class Colony
{
    private readonly FamilyProblem problem;
    private readonly TrailUpdate update;
    private readonly Ant ant;
    private readonly BatchSequences sequences;
    private readonly Decomposition decomposition;
    private readonly Swap swap;
    private readonly (int Ants, int Every, int Stagnation, double Rho, double PBest, double Smoothing) set;
    private readonly int[] batches;
    private readonly (double, int)[] keys;
    private readonly int[] iterationBest;
    private readonly int[] globalBest;
    private double least = double.PositiveInfinity;
    private long iterations;
    private long stagnant;

    public Colony(FamilyProblem problem, AtcStart start, Settings settings, TrailUpdate update, int seed)
    {
        this.problem = problem;
        this.update = update;
        var maxMin = update == TrailUpdate.MaxMin;
        var reference = start.Plan[Measure.WeightedTardiness];
        var n = problem.Jobs.Length;
        set = (settings.Whole("ants", 5, 1, 10_000), settings.Whole("every", 1, 1, int.MaxValue),
            settings.Whole("stagnation", 250, 1, int.MaxValue), settings.Number("rho", 0.01, 0, 0.9999),
            settings.Number("p-best", 0.005, 1e-12, 0.9999), settings.Number("smoothing", 0.5, 0, 1));
        var antSettings = new AntSettings(
            settings.Number("q", maxMin ? 0 : 0.9, 0, 1),
            settings.Number("beta", !maxMin ? 1 : reference > 1_000 ? 5 : 2, 0, 100),
            settings.Number("theta", maxMin ? 0 : 0.1, 0, 1), settings.Choice("fill", "following", "best") == "best");
        Trails = new(problem.Instance.OperationCount,
            settings.Number("tau0", maxMin ? 10_000 : 1 / Math.Max(reference, 1e-12), 1e-30, 1e30));
        ant = new(problem, start, Trails, antSettings, seed);
        sequences = new(problem);
        decomposition = Decomposition.Of(problem, settings);
        swap = new(problem);
        batches = new int[n];
        keys = new (double, int)[n];
        iterationBest = new int[n];
        globalBest = new int[n];
    }

    public Trails Trails { get; }

    /// <summary>Runs the ants and updates the trails. False where the run is over: time is up, or nothing is late.</summary>
    public bool Iterate(Action<Plan> found)
    {
        var tardiness = double.PositiveInfinity;
        for (var each = 0; each < set.Ants; each++)
        {
            if (!ant.Build(sequences)) return false;
            decomposition.Improve(sequences);
            swap.Improve(sequences);
            var cost = sequences.Time() * problem.Instance.TickLength;
            if (cost >= tardiness) continue;
            if (cost < least) found(sequences.ToPlan());
            if (cost == 0) return false;
            tardiness = cost;
            var position = 0;
            foreach (var batch in sequences.ByStart(batches, keys))
                foreach (var job in sequences.Jobs(batch)) iterationBest[position++] = job;
        }

        UpdateGlobally(iterationBest, tardiness);
        return true;
    }

    /// <summary>The global update, for the best sequence of an iteration.</summary>
    public void UpdateGlobally(ReadOnlySpan<int> sequence, double tardiness)
    {
        iterations += 1;
        stagnant = tardiness < least ? 0 : stagnant + 1;
        if (tardiness < least) sequence.CopyTo(globalBest);
        least = Math.Min(least, tardiness);
        if (update is TrailUpdate.IterationBest or TrailUpdate.Mixed) Trails.Reinforce(sequence, tardiness, set.Rho);
        if (update is TrailUpdate.GlobalBest or TrailUpdate.Mixed && iterations % set.Every == 0)
            Trails.Reinforce(globalBest, least, set.Rho);
        if (update != TrailUpdate.MaxMin) return;

        var limits = Trails.Limits(tardiness, set.Rho, set.PBest, sequence.Length, problem.LargestBatch);
        Trails.Evaporate(sequence, tardiness, set.Rho, limits);
        if (stagnant > 0 && stagnant % set.Stagnation == 0) Trails.Smooth(set.Smoothing, limits.Most);
    }
}
