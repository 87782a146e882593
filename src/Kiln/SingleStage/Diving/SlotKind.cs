using System.Numerics;
using System.Runtime.CompilerServices;
using static Kiln.SingleStage.Layout;

namespace Kiln.SingleStage;

/// <summary>A job as the dive sees it: in steps of its grid, and costs in units of the scale.</summary>
internal struct Bid
{
    /// <summary>What the job pays to be run.</summary>
    public float Price;
    public float Release;
    public float Due;
    public float Weight;

    /// <summary>How often the relaxed plan runs it; the prices seek to make this 1.</summary>
    public float Runs;
    public float Momentum;
    public float Ceiling;
    public int Source;
}

/// <summary>
/// The batches of one family at one capacity and length: what such a slot would earn at each start, and how much it is used.
/// </summary>
internal sealed unsafe class SlotKind(Arena arena, Bid* bids, int count, int family, int capacity, int length, int steps)
{
    public readonly float* Profit = arena.Take<float>(steps + 16);
    public readonly float* Use = arena.Take<float>(steps + 16);

    /// <summary>What a job must earn to win a place. It is kept between rounds, and one Newton step keeps it right.</summary>
    private readonly float* bar = arena.Take<float>(steps + 16);
    private readonly int* candidates = arena.Take<int>((long)(count + 1) * ((steps / Vector<float>.Count) + 1));

    public int Family => family;

    public int Capacity => capacity;

    public int Length => length;

    public Span<Bid> Bids => new(bids, count);

    /// <summary>
    /// Prices every start. A job's share of a place rises from 0 to 1 as its gain passes the bar by the softness.
    /// </summary>
    [MethodImpl(Hot)]
    public void Price(float softness, int newtonSteps, int first)
    {
        var (sharpness, room) = (new Vector<float>(1 / softness), new Vector<float>(capacity));
        var list = candidates;
        for (var step = 0; step < steps; step += Vector<float>.Count, list += count + 1)
        {
            if (step + Vector<float>.Count <= first && Vector.Load(Use + step) == default) continue;
            var starts = Vector<float>.Indices + new Vector<float>(step);
            var level = Vector.Load(bar + step);
            var floor = Least(level) - (softness * newtonSteps);
            var found = 0;
            for (var i = 0; i < count; i++)
            {
                list[found + 1] = i;
                var gain = bids[i].Price - (bids[i].Weight * float.MaxNative(0, step + length - bids[i].Due));
                found += (bids[i].Release < step + Vector<float>.Count ? 1 : 0) & (gain > float.MaxNative(0, floor) ? 1 : 0);
            }

            list[0] = found;
            var profit = Vector<float>.Zero;
            for (var round = 0; round < newtonSteps; round++)
            {
                var (taken, partial, earned) = (Vector<float>.Zero, Vector<float>.Zero, Vector<float>.Zero);
                for (var i = 1; i <= found; i++)
                {
                    var margin = Margin(bids + list[i], starts, level) * sharpness;
                    var share = Vector.MinNative(margin, Vector<float>.One);
                    taken += share;
                    partial += Vector<float>.One & Vector.LessThan<float>(margin,
                        Vector<float>.One) & Vector.GreaterThan<float>(margin, default);
                    earned += share * (margin - (share * 0.5f));
                }

                var change = Vector.ClampNative((taken - room) / Vector.MaxNative(partial, Vector<float>.One),
                    -Vector<float>.One, Vector<float>.One);
                change = Vector.MaxNative(change, -level * sharpness);
                profit = (level * room) + ((earned - ((taken - room) * change * 0.5f)) * softness);
                level = Vector.MaxNative(level + (change * softness), default);
            }

            level.Store(bar + step);
            profit.Store(Profit + step);
        }
    }

    /// <summary>Adds to each job how often these slots run it, and clears their use.</summary>
    [MethodImpl(Hot)]
    public void Count(float softness)
    {
        var sharpness = new Vector<float>(1 / softness);
        var list = candidates;
        for (var step = 0; step < steps; step += Vector<float>.Count, list += count + 1)
        {
            var use = Vector.Load(Use + step);
            Vector<float>.Zero.Store(Use + step);
            if (Vector.LessThanAll(use, new Vector<float>(1e-3f))) continue;
            var (starts, level) = (Vector<float>.Indices + new Vector<float>(step), Vector.Load(bar + step));
            for (var i = 1; i <= list[0]; i++)
                bids[list[i]].Runs += Vector.Sum(use
                    * Vector.MinNative(Margin(bids + list[i], starts, level) * sharpness, Vector<float>.One));
        }
    }

    [MethodImpl(Inline)]
    private Vector<float> Margin(Bid* bid, Vector<float> starts, Vector<float> level)
    {
        var late = Vector.MaxNative(starts - new Vector<float>(bid->Due - length), default);
        var margin = new Vector<float>(bid->Price) - level - (late * bid->Weight);
        return Vector.MaxNative(margin, default) & Vector.GreaterThanOrEqual<float>(starts, new(bid->Release));
    }

    [MethodImpl(Inline)]
    private static float Least(Vector<float> values)
    {
        var least = values[0];
        for (var i = 1; i < Vector<float>.Count; i++) least = float.MinNative(least, values[i]);
        return least;
    }
}
