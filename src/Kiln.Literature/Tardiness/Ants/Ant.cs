using System.Numerics;

namespace Kiln.Literature.Tardiness;

/// <summary>How an ant chooses.</summary>
/// <param name="Q">q: the chance that a step takes the best batch.</param>
/// <param name="Beta">β: the power of the ATC index.</param>
/// <param name="Theta">θ: the strength of the local update.</param>
/// <param name="FillsWithBest">
/// Whether a drawn job is joined by its family's best jobs, or by those that rank next below it.
/// </param>
internal sealed record AntSettings(double Q, double Beta, double Theta, bool FillsWithBest);

/// <summary>Builds a schedule batch by batch, each on the machine that is free first.</summary>
internal sealed class Ant(FamilyProblem problem, AtcStart start, Trails trails, AntSettings settings, int seed)
{
    private readonly Backlog backlog = new(problem, start.Priorities);
    private readonly TopK topK = new(problem.Jobs.Length);
    private readonly int[] jobs = start.Jobs(problem);
    private readonly int[] chosen = new int[problem.LargestBatch];
    private readonly double[] sums = trails.NewSums();
    private readonly double[] desirability = new double[problem.Jobs.Length + Vector<double>.Count];
    private readonly double[] scores = new double[problem.Jobs.Length];
    private readonly double[] free = new double[problem.MachineCount];
    private Rng rng = new(seed);
    private BudgetPoller poller = new(problem.Budget);

    /// <summary>Builds a whole schedule. False where the budget ran out first.</summary>
    public bool Build(BatchSequences sequences)
    {
        backlog.Reset(jobs);
        sequences.Clear();
        Array.Clear(free);
        Array.Clear(sums);
        trails.AddTo(sums, 0);
        for (var position = 0; position < jobs.Length;)
        {
            if (poller.IsSpent(((long)problem.LargestBatch * backlog.Count) + free.Length)) return false;
            var machine = 0;
            for (var other = 1; other < free.Length; other++)
                if (free[other] < free[machine]) machine = other;
            var batch = Choose(position, free[machine], explores: rng.NextDouble() >= settings.Q);
            sequences.Add(batch, machine);
            free[machine] += problem.Duration[problem.Family[batch[0]]];
            foreach (var job in batch)
            {
                if (settings.Theta > 0) trails.UpdateLocally(position, job, settings.Theta);
                if (++position < jobs.Length) trails.AddTo(sums, position);
            }
        }

        sequences.Arrange();
        return true;
    }

    /// <summary>Each family offers a batch. The one with the highest mean of summed pheromone × index^β is taken.</summary>
    private Span<int> Choose(int position, double time, bool explores)
    {
        var decay = backlog.Decay(start.LookAhead);
        var best = -1;
        var highest = 0.0;
        var size = 0;
        for (var family = 0; family < problem.FamilyCount; family++)
        {
            var waiting = backlog.Jobs(family);
            if (waiting.IsEmpty) continue;
            backlog.LogIndices(family, time, decay).CopyTo(desirability);
            var scale = IndexPowers.Relative(desirability, waiting.Length, settings.Beta);
            var keys = scores.AsSpan(0, waiting.Length);
            for (var i = 0; i < keys.Length; i++) keys[i] = sums[waiting[i]] * desirability[i];
            if (explores) PutFirst(keys, Draw(keys));

            var places = topK.Of(keys, problem.Capacity(family, 0));
            var total = 0.0;
            for (var g = 0; g < places.Length; g++)
            {
                var job = waiting[places[g]];
                var pheromone = sums[job];
                for (var later = 1; later <= g; later++) pheromone += trails[position + later, job];
                total += pheromone * desirability[places[g]];
            }

            var value = (settings.Beta * scale) + Math.Log(total / places.Length);
            if (best >= 0 && value <= highest) continue;
            best = family;
            highest = value;
            size = places.Length;
            places.CopyTo(chosen);
        }

        backlog.Take(best, chosen.AsSpan(0, size));
        return chosen.AsSpan(0, size);
    }

    private int Draw(ReadOnlySpan<double> keys)
    {
        var total = 0.0;
        var place = 0;
        foreach (var key in keys) total += key;
        for (var left = rng.NextDouble() * total; place < keys.Length - 1 && (left -= keys[place]) >= 0;) place++;
        return place;
    }

    private void PutFirst(Span<double> keys, int place)
    {
        // Jobs above the drawn one go to the back, nearest first, and fill the batch only where too few rank below.
        var drawn = keys[place];
        if (!settings.FillsWithBest)
            foreach (ref var key in keys) key = key > drawn ? -key : key;
        keys[place] = double.MaxValue;
    }
}
