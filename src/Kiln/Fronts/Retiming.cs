namespace Kiln.Fronts;

/// <summary>
/// Finds the starts at which a plan's batches cost the least energy, in their present order on each machine, under any limit on
/// the makespan. One dynamic programme covers a whole machine, so slack can pass from its last batch to its first.
/// </summary>
/// <remarks>For machines that are independent of each other. Thread-safe.</remarks>
internal sealed class Retiming
{
    /// <summary>The starts that are tried for all batches together, and the fewest and most for each.</summary>
    private const int StartsInAll = 400_000;
    private const int LeastStarts = 64;
    private const int MostStarts = 1_024;

    /// <summary>A batch's starts span at least this many cycles of the prices, where the slack is as long.</summary>
    private const int CyclesSpanned = 3;

    private readonly Instance x;
    private readonly PriceCurve prices;
    private readonly Entry[][] sequences;
    private readonly int startsPerBatch;

    private Retiming(Instance instance, Entry[][] sequences)
    {
        x = instance;
        prices = x.Prices!;
        this.sequences = sequences;
        startsPerBatch = Math.Clamp(StartsInAll / sequences.Sum(sequence => sequence.Length), LeastStarts, MostStarts);
        EarliestEnd = Math.Max(x.PastMakespan, sequences.Max(sequence => EndOf(sequence[^1], sequence[^1].Earliest)));
    }

    /// <summary>The makespan, in ticks, where no batch waits.</summary>
    public long EarliestEnd { get; }

    /// <summary>In ticks, the time after which cheap hours come again: the tariff's period, or else a day.</summary>
    public static long CycleOf(Instance x) => x.Prices!.Period > 0 ? x.Prices.Period
        : Math.Max(x.Step, x.ToTicks((decimal)TimeSpan.SecondsPerDay / x.Problem.Clock.SecondsPerUnit));

    /// <summary>Null where there is no batch, or the batches cannot run in this order. Only pins' starts are read.</summary>
    public static Retiming? Of(Instance x, IEnumerable<PlannedBatch> batches)
    {
        var pinned = x.Pins.Select(pin => pin.Jobs[0]).ToHashSet();
        var sequences = new List<Entry[]>();
        foreach (var onMachine in batches.GroupBy(batch => batch.Machine))
        {
            var sequence = new List<Entry>();
            var before = Placement.Initial(x, onMachine.Key);
            foreach (var batch in onMachine)
            {
                if (BatchContents.Of(x, batch.Machine, batch.Jobs) is not { } contents) return null;
                var isPinned = pinned.Count > 0 && Array.Exists(batch.Jobs, pinned.Contains);
                var start = Placement.EarliestStart(x, before, contents, isPinned ? batch.Start : 0);
                if (start == Instance.Never || (isPinned && start != batch.Start)) return null;
                var setup = x.SetupTime(batch.Machine, before.Family, contents.Family);
                var lastStart = isPinned ? start : contents.LastStart;
                sequence.Add(new(batch.Machine, batch.Jobs, contents.Length, setup, start, lastStart, contents.Deadline));
                before = new(EndOf(x, sequence[^1], start), contents.Family);
            }

            sequences.Add([.. sequence]);
        }

        return sequences.Count == 0 ? null : new(x, [.. sequences]);
    }

    /// <summary>The plan that ends by this time, which is no less than <see cref="EarliestEnd"/>.</summary>
    public Plan EndingBy(long limit)
    {
        var batches = new List<PlannedBatch>();
        foreach (var sequence in sequences)
        {
            var starts = CheapestStarts(sequence, limit);
            foreach (var (position, entry) in sequence.Index())
            {
                var start = starts?[position] ?? entry.Earliest;
                batches.Add(new(entry.Machine, start, start + entry.Length, entry.Jobs));
            }
        }

        return new(x, batches);
    }

    private static long EndOf(Instance x, in Entry entry, long start) =>
        Placement.Completion(x, entry.Machine, start + entry.Length);

    private long EndOf(in Entry entry, long start) => EndOf(x, entry, start);

    /// <summary>Null where the starts that were tried hold no plan.</summary>
    private long[]? CheapestStarts(Entry[] sequence, long limit)
    {
        var slack = limit - EndOf(sequence[^1], sequence[^1].Earliest);
        var span = Math.Min(Math.Max(slack, limit - sequence[0].Earliest - sequence.Sum(entry => entry.Length)),
            CyclesSpanned * CycleOf(x));
        var stride = x.Step * Math.Max(1, (span + (startsPerBatch * x.Step) - 1) / (startsPerBatch * x.Step));
        var bands = Bands(sequence, limit, slack, stride);

        // For each start of a batch: the least cost so far where it starts no later, and the start that gives that cost.
        var costs = new double[startsPerBatch + 1];
        var earlierCosts = new double[costs.Length];
        var best = new short[sequence.Length * costs.Length];
        for (var position = 0; position < sequence.Length; position++)
        {
            (costs, earlierCosts) = (earlierCosts, costs);
            Extend(sequence, bands, position, limit, earlierCosts, costs, best.AsSpan(position * costs.Length));
            if (double.IsPositiveInfinity(costs[bands[position].Count - 1])) return null;
        }

        var starts = new long[sequence.Length];
        var free = limit;
        for (var position = sequence.Length - 1; position >= 0; position--)
        {
            var band = bands[position];
            var last = band.Count - 1;
            while (EndOf(sequence[position], band[last]) > free) last--;
            starts[position] = band[best[(position * costs.Length) + last]];
            free = starts[position] - sequence[position].Setup;
        }

        return starts;
    }

    /// <summary>The starts to try. Where they cannot cover the slack, they lie around an even spread of it.</summary>
    private Band[] Bands(Entry[] sequence, long limit, long slack, long stride)
    {
        var bands = new Band[sequence.Length];
        var free = limit;
        for (var position = sequence.Length - 1; position >= 0; position--)
        {
            var entry = sequence[position];
            var latest = Math.Max(entry.Earliest, Math.Min(entry.LastStart, free - entry.Length));
            var most = (latest - entry.Earliest) / stride;
            var even = (long)((double)slack * (position + 1) / sequence.Length / stride);
            var first = Math.Clamp(even - (startsPerBatch / 2), 0, Math.Max(0, most - startsPerBatch));
            bands[position] = new(entry.Earliest + (first * stride), stride, (int)Math.Min(most - first, startsPerBatch) + 1);
            free = latest - entry.Setup;
        }

        return bands;
    }

    private void Extend(
        Entry[] sequence, Band[] bands, int position, long limit, double[] earlierCosts, double[] costs, Span<short> best)
    {
        var entry = sequence[position];
        var band = bands[position];
        var calendar = x.Calendar[entry.Machine];
        var power = x.Power[entry.Machine] - x.IdlePower[entry.Machine];
        var lastEnd = Math.Min(limit, entry.Deadline);

        // The curve is quickest in its first periods.
        var wholePeriods = prices.Period == 0 ? 0 : band.First - (band.First % prices.Period);
        var least = double.PositiveInfinity;
        var choice = 0;
        var ended = 0;
        var nextOpen = long.MinValue;
        for (var i = 0; i < band.Count; i++)
        {
            var start = band[i];
            var free = start - entry.Setup;
            while (position > 0 && ended < bands[position - 1].Count
                && EndOf(sequence[position - 1], bands[position - 1][ended]) <= free) ended++;
            var before = position == 0 ? 0 : ended == 0 ? double.PositiveInfinity : earlierCosts[ended - 1];
            var cost = before + (power * prices.Between(start - wholePeriods, start - wholePeriods + entry.Length));
            if (start >= nextOpen && cost + Plan.Tolerance(cost) < least
                && (nextOpen = calendar.EarliestStart(free, entry.Setup, start, entry.Length)) == start
                && EndOf(entry, start) <= lastEnd)
            {
                least = cost;
                choice = i;
            }

            costs[i] = least;
            best[i] = (short)choice;
        }
    }

    /// <summary>A batch in its machine's order, with the setup before it and the limits on its start and its end.</summary>
    private readonly record struct Entry(
        int Machine, int[] Jobs, long Length, long Setup, long Earliest, long LastStart, long Deadline);

    /// <summary>Evenly spaced starts.</summary>
    private readonly record struct Band(long First, long Stride, int Count)
    {
        public long this[int index] => First + (index * Stride);
    }
}
