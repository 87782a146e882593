using System.Numerics;
using System.Runtime.CompilerServices;

namespace Kiln.Bounds;

/// <summary>
/// The batches of one family and one range of lengths, in the relaxation. Given a multiplier for each job, it finds the most
/// profitable load of every size for every start: a knapsack, solved for several starts at once in vector lanes.
/// </summary>
internal sealed class BatchKnapsack(int family, long length, int[] jobs, int[] sizes, long[] durations)
{
    /// <summary>The cost of what cannot be. It is finite, so that sums of it stay numbers.</summary>
    public const double Barred = 1e300;

    private Vector<double>[] costs = [];
    private Vector<double>[]? unrestricted;
    private Vector<double>[] table = [];
    private double[][] profits = [];
    private double[] scratch = [];
    private int[] picked = [];
    private int blocks;

    /// <summary>A job that gains no more than this is never worth loading. One at a loss may make up a minimum load.</summary>
    private double leastGain;

    public int Family => family;

    /// <summary>In ticks, the least that such a batch lasts.</summary>
    public long Length => length;

    public int JobCount => jobs.Length;

    /// <summary>What the machines that run it take, in its own units of size.</summary>
    public List<LoadRange> Loads { get; } = [];

    public int MostLoad => Loads.Max(range => range.Most);

    public bool HasMinLoad => Loads.Exists(range => range.Least > 0);

    public int[] Jobs => jobs;

    /// <summary>Tables the least that each job costs in a batch that starts within each slot.</summary>
    public void Prepare(Instance x, JobCosts objective, long unit, int slots)
    {
        var lanes = Vector<double>.Count;
        var most = MostLoad;
        leastGain = HasMinLoad ? -Barred / 2 : 0;
        blocks = (slots + lanes - 1) / lanes;
        costs = new Vector<double>[blocks * jobs.Length];
        table = new Vector<double>[most + 1];
        scratch = new double[(jobs.Length + 1) * (most + 1)];
        picked = new int[jobs.Length];
        profits = [.. Loads.Select(_ => new double[blocks * lanes])];
        var row = new double[blocks * lanes];
        for (var i = 0; i < jobs.Length; i++)
        {
            FillRow(x, objective, unit, i, row);
            for (var block = 0; block < blocks; block++) costs[(block * jobs.Length) + i] = new(row, block * lanes);
        }
    }

    /// <summary>Lets each job start only within its window of slots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Restrict(Range[] windows)
    {
        unrestricted ??= [.. costs];
        for (var at = 0; at < costs.Length; at++)
        {
            var (block, i) = Math.DivRem(at, jobs.Length);
            var slots = Vector<long>.Indices + new Vector<long>(block * Vector<double>.Count);
            var window = windows[jobs[i]];
            var within = Vector.GreaterThanOrEqual(slots, new(window.Start.Value)) & Vector.LessThan(slots,
                new(window.End.Value));
            costs[at] = Vector.ConditionalSelect(within, unrestricted[at], new Vector<double>(Barred));
        }
    }

    /// <summary>By slot, the profit of the best load at the last multipliers.</summary>
    public double[] Profits(LoadRange loads) => profits[Loads.IndexOf(loads)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(double[] multipliers)
    {
        var best = table;
        var own = scratch;
        var size = sizes;
        var floor = new Vector<double>(leastGain);
        for (var i = 0; i < jobs.Length; i++) own[i] = multipliers[jobs[i]];
        for (var block = 0; block < blocks; block++)
        {
            // The table holds the best profit of exactly each load.
            best[0] = Vector<double>.Zero;
            for (var load = 1; load < best.Length; load++) best[load] = new(-Barred);
            var row = costs.AsSpan(block * size.Length, size.Length);
            for (var i = 0; i < row.Length; i++)
            {
                var gain = new Vector<double>(own[i]) - row[i];
                if (!Vector.GreaterThanAny(gain, floor)) continue;
                for (int to = best.Length - 1, from = to - size[i]; from >= 0; to--, from--)
                    best[to] = Vector.MaxNative(best[to], best[from] + gain);
            }

            for (var i = 0; i < profits.Length; i++)
            {
                var (least, most) = Loads[i];
                var profit = best[most];
                for (var load = least; load < most; load++) profit = Vector.MaxNative(profit, best[load]);
                profit.CopyTo(profits[i], block * Vector<double>.Count);
            }
        }
    }

    /// <summary>Adds to the count of each job in the best load for this slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Count(double[] multipliers, int slot, LoadRange loads, int times, double[] counts, Span<int> starts)
    {
        var (block, lane) = Math.DivRem(slot, Vector<double>.Count);
        var best = scratch;
        var width = loads.Most + 1;
        var rows = 0;
        best[0] = 0;
        Array.Fill(best, -Barred, 1, loads.Most);
        for (var i = 0; i < jobs.Length; i++)
        {
            var gain = multipliers[jobs[i]] - costs[(block * jobs.Length) + i][lane];
            if (gain <= leastGain) continue;
            var above = rows * width;
            var here = (rows + 1) * width;
            for (var load = 0; load < width; load++)
                best[here + load] = load < sizes[i]
                    ? best[above + load] : double.MaxNative(best[above + load], best[above + load - sizes[i]] + gain);
            picked[rows++] = i;
        }

        var chosen = loads.Least;
        for (var load = chosen + 1; load < width; load++)
            if (best[(rows * width) + load] > best[(rows * width) + chosen]) chosen = load;
        for (var load = chosen; rows > 0; rows--)
        {
            if (best[(rows * width) + load] <= best[((rows - 1) * width) + load]) continue;
            counts[jobs[picked[rows - 1]]] += times;
            if (!starts.IsEmpty) starts[(jobs[picked[rows - 1]] * (starts.Length / counts.Length)) + slot] += times;
            load -= sizes[picked[rows - 1]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillRow(Instance x, JobCosts objective, long unit, int i, double[] row)
    {
        var job = jobs[i];
        for (var slot = 0; slot < row.Length; slot++)
        {
            var start = Math.Max(slot * unit, x.Release[job]);
            var end = start + Math.Max(length, durations[i]);
            row[slot] = start < (slot + 1) * unit && start <= x.LatestStart[job] && end <= x.Deadline[job]
                ? objective.Of(job, end) : Barred;
        }
    }
}
