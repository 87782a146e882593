using System.Numerics;

namespace Kiln.Literature.Tardiness;

/// <summary>How an ant chooses.</summary>
/// <param name="Greed">q: the chance that a step takes the best batch.</param>
/// <param name="Beta">β: the power of the ATC index.</param>
/// <param name="Theta">θ: the strength of the local update.</param>
/// <param name="FillsWithBest">Whether a drawn job is joined by its family's best jobs, or by those that rank next below it.</param>
internal sealed record AntHabits(double Greed, double Beta, double Theta, bool FillsWithBest);

/// <summary>Builds a schedule batch by batch, each on the machine that is free first.</summary>
internal sealed class Ant(Shop shop, AtcStart start, Trails trails, AntHabits habits, int seed)
{
    private readonly Backlog backlog = new(shop, start.Priorities);
    private readonly Leaders leaders = new(shop.Jobs.Length);
    private readonly int[] jobs = start.Jobs(shop);
    private readonly int[] chosen = new int[shop.LargestBatch];
    private readonly double[] sums = trails.NewSums();
    private readonly double[] desire = new double[shop.Jobs.Length + Vector<double>.Count];
    private readonly double[] scores = new double[shop.Jobs.Length];
    private readonly double[] free = new double[shop.MachineCount];
    private Rng rng = new(seed);
    private Pace pace = new(shop.Budget);

    /// <summary>Fills the layout. False where the budget ran out first.</summary>
    public bool Build(Layout layout)
    {
        backlog.Reset(jobs);
        layout.Clear();
        Array.Clear(free);
        Array.Clear(sums);
        trails.AddTo(sums, 0);
        for (var position = 0; position < jobs.Length;)
        {
            if (pace.IsOut(((long)shop.LargestBatch * backlog.Count) + free.Length)) return false;
            var machine = 0;
            for (var other = 1; other < free.Length; other++)
                if (free[other] < free[machine]) machine = other;
            var batch = Choose(position, free[machine], explores: rng.NextDouble() >= habits.Greed);
            layout.Add(batch, machine);
            free[machine] += shop.Duration[shop.Family[batch[0]]];
            foreach (var job in batch)
            {
                if (habits.Theta > 0) trails.Wear(position, job, habits.Theta);
                if (++position < jobs.Length) trails.AddTo(sums, position);
            }
        }

        layout.Arrange();
        return true;
    }

    /// <summary>Each family offers a batch. The one with the highest mean of summed pheromone × index^β is taken.</summary>
    private Span<int> Choose(int position, double time, bool explores)
    {
        var (decay, best, highest, size) = (backlog.Decay(start.LookAhead), -1, 0.0, 0);
        for (var family = 0; family < shop.FamilyCount; family++)
        {
            var waiting = backlog.Jobs(family);
            if (waiting.IsEmpty) continue;
            backlog.LogIndices(family, time, decay).CopyTo(desire);
            var scale = Powers.Relative(desire, waiting.Length, habits.Beta);
            var keys = scores.AsSpan(0, waiting.Length);
            for (var i = 0; i < keys.Length; i++) keys[i] = sums[waiting[i]] * desire[i];
            if (explores) PutFirst(keys, Draw(keys));

            var places = leaders.Of(keys, shop.Capacity(family, 0));
            var total = 0.0;
            for (var g = 0; g < places.Length; g++)
            {
                var job = waiting[places[g]];
                var pheromone = sums[job];
                for (var later = 1; later <= g; later++) pheromone += trails[position + later, job];
                total += pheromone * desire[places[g]];
            }

            var value = (habits.Beta * scale) + Math.Log(total / places.Length);
            if (best >= 0 && value <= highest) continue;
            (best, highest, size) = (family, value, places.Length);
            places.CopyTo(chosen);
        }

        backlog.Take(best, chosen.AsSpan(0, size));
        return chosen.AsSpan(0, size);
    }

    private int Draw(ReadOnlySpan<double> keys)
    {
        var (total, place) = (0.0, 0);
        foreach (var key in keys) total += key;
        for (var left = rng.NextDouble() * total; place < keys.Length - 1 && (left -= keys[place]) >= 0;) place++;
        return place;
    }

    private void PutFirst(Span<double> keys, int place)
    {
        // Jobs above the drawn one go to the back, nearest first, and fill the batch only where too few rank below.
        var drawn = keys[place];
        if (!habits.FillsWithBest)
            foreach (ref var key in keys) key = key > drawn ? -key : key;
        keys[place] = double.MaxValue;
    }
}
