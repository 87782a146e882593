namespace Kiln.Literature.Makespan;

/// <summary>Fills one batch after another by Li and Wang's equations 7 to 10.</summary>
internal sealed class BatchingAnt
{
    private readonly Candidates candidates;
    private readonly GapHeuristic gapHeuristic;
    private readonly double[] sizeHeuristic;
    private readonly double[] sums;
    private readonly double alpha;

    public BatchingAnt(Instance instance, SizedJobs jobs, Settings settings)
    {
        var (beta, gamma) = PublishedExponents(SizeClass(instance, settings));
        var largest = (double)jobs.Size.Max();
        var power = settings.Number("gamma", gamma, 0, 20);
        candidates = new(jobs);
        sums = new double[jobs.Count];
        alpha = settings.Number("alpha", 1, 0, 10);
        gapHeuristic = new(1, settings.Number("beta", beta, 0, 20), instance.TickLength, jobs.Duration.Max());
        sizeHeuristic = Array.ConvertAll(jobs.Size, size => Math.Pow(size / largest, power));
        Trails = [.. jobs.Size.Select(_ => new float[jobs.Count])];
    }

    public static IReadOnlyList<MethodParameter> Parameters { get; } =
    [
        new("ants", "30", "The ants in a cycle."),
        new("alpha", "1", "The exponent of the trail."),
        new("sizes", "auto",
            "The class that sets beta and gamma: small (no job over 40 % of the capacity), large (none under) or mixed."),
        new("beta", "3 mixed, 6 small, 6 large", "The exponent of the nearness of a job's duration to the batch's."),
        new("gamma", "5 mixed, 3 small, 8 large", "The exponent of a job's size."),
    ];

    /// <summary>For each pair of jobs, the wish to have them in one batch.</summary>
    public float[][] Trails { get; }

    /// <summary>The paper's table 2.</summary>
    public static (int Beta, int Gamma) PublishedExponents(string sizeClass) =>
        sizeClass switch { "small" => (6, 3), "large" => (6, 8), _ => (3, 5) };

    public static string SizeClass(Instance instance, Settings settings)
    {
        if (settings.Choice("sizes", "auto", "mixed", "small", "large") is not "auto" and var chosen) return chosen;
        var sizes = instance.Source.Select(job => instance.Problem.Jobs[job].Size).ToList();
        var border = 0.4m * instance.Problem.Machines[0].Capacity;
        return sizes.Max() <= border ? "small" : sizes.Min() >= border ? "large" : "mixed";
    }

    public void Build(Batching batching, ref Rng rng)
    {
        batching.Clear();
        candidates.Reset();
        while (candidates.Waiting > 0)
        {
            var batch = batching.Open();
            var job = candidates.TakeFirst(ref rng);
            batching.Add(job, batch);
            while (candidates.Fitting.Length > 0)
            {
                job = candidates.Take(Choose(Trails[job], batching.Length(batch), ref rng), batching.Room(batch));
                batching.Add(job, batch);
            }
        }
    }

    /// <summary>Adds to the trail between every two jobs that share a batch.</summary>
    public void Deposit(int[][] groups, float amount)
    {
        foreach (var group in groups)
        {
            foreach (var job in group)
            {
                var row = Trails[job];
                foreach (var other in group) row[other] += amount;
            }
        }
    }

    /// <summary>Multiplies every trail, then brings it within bounds.</summary>
    public void Scale(float factor, float least, float most)
    {
        foreach (var row in Trails) TrailRow.Scale(row, factor, least, most);
    }

    // The sum of the trails stands for their mean: the batch's job count is the same for every candidate.
    private int Choose(float[] trails, long length, ref Rng rng)
    {
        var fitting = candidates.Fitting;
        var sum = 0.0;
        for (var i = 0; i < fitting.Length; i++)
        {
            ref var candidate = ref fitting[i];
            var trail = candidate.Trail += trails[candidate.Job];
            sum += (alpha == 1 ? trail : Math.Pow(trail, alpha)) * gapHeuristic.Of(length - candidate.Duration)
                * sizeHeuristic[candidate.Job];
            sums[i] = sum;
        }

        return Candidates.Draw(sums.AsSpan(0, fitting.Length), ref rng);
    }
}
