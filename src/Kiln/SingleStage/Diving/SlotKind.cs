using System.Numerics;
using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>
/// The batches of one family at one capacity and length: what such a slot would earn at each start, and how much it is used.
/// </summary>
internal sealed unsafe class SlotKind(
    Arena arena, NativeArray<Bid> bids, int count, int family, int capacity, int length, int steps)
{
    /// <summary>The floats in the widest vector. A grid's steps are a multiple of it, and arrays are padded with it.</summary>
    public const int WidestVector = 16;

    /// <summary>A slot that is used less than this runs no job.</summary>
    private const float LeastUse = 1e-3f;

    public readonly NativeArray<float> Profit = arena.Array<float>(steps + WidestVector);
    public readonly NativeArray<float> Use = arena.Array<float>(steps + WidestVector);

    /// <summary>What a job must earn to win a place. It is kept between rounds, and one Newton step keeps it right.</summary>
    private readonly NativeArray<float> threshold = arena.Array<float>(steps + WidestVector);

    /// <summary>For each vector of starts: how many jobs might win a place there, and then which.</summary>
    private readonly NativeArray<int> candidates = arena.Array<int>((count + 1) * ((steps / Vector<float>.Count) + 1));

    public int Family => family;

    public int Capacity => capacity;

    public int Length => length;

    public Span<Bid> Bids => bids.AsSpan(count);

    /// <summary>
    /// Prices every start. A job's share of a place rises from 0 to 1 as its gain passes the threshold by the softness.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Price(float softness, int newtonSteps, int first)
    {
        var sharpness = new Vector<float>(1 / softness);
        var room = new Vector<float>(capacity);
        var list = candidates;
        for (var step = 0; step < steps; step += Vector<float>.Count, list = list.From(count + 1))
        {
            if (step + Vector<float>.Count <= first && Use.Load(step) == default) continue;
            var starts = Vector<float>.Indices + new Vector<float>(step);
            var level = threshold.Load(step);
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
                // The places taken at this threshold, the jobs that have a part of one, and what they all earn.
                var taken = Vector<float>.Zero;
                var partial = Vector<float>.Zero;
                var earned = Vector<float>.Zero;
                for (var i = 1; i <= found; i++)
                {
                    var margin = Margin(bids.At(list[i]), starts, level) * sharpness;
                    var share = Vector.MinNative(margin, Vector<float>.One);
                    taken += share;
                    partial += Vector<float>.One
                        & Vector.LessThan<float>(margin, Vector<float>.One) & Vector.GreaterThan<float>(margin, default);
                    earned += share * (margin - (share * 0.5f));
                }

                var change = Vector.ClampNative((taken - room) / Vector.MaxNative(partial, Vector<float>.One),
                    -Vector<float>.One, Vector<float>.One);
                change = Vector.MaxNative(change, -level * sharpness);
                profit = (level * room) + ((earned - ((taken - room) * change * 0.5f)) * softness);
                level = Vector.MaxNative(level + (change * softness), default);
            }

            threshold.Store(step, level);
            Profit.Store(step, profit);
        }
    }

    /// <summary>Adds to each job how often these slots run it, and clears their use.</summary>
    [MethodImpl(Jit.Hot)]
    public void Count(float softness)
    {
        var sharpness = new Vector<float>(1 / softness);
        var list = candidates;
        for (var step = 0; step < steps; step += Vector<float>.Count, list = list.From(count + 1))
        {
            var use = Use.Load(step);
            Use.Store(step, Vector<float>.Zero);
            if (Vector.LessThanAll(use, new Vector<float>(LeastUse))) continue;
            var starts = Vector<float>.Indices + new Vector<float>(step);
            var level = threshold.Load(step);
            for (var i = 1; i <= list[0]; i++)
                bids[list[i]].Runs += Vector.Sum(use
                    * Vector.MinNative(Margin(bids.At(list[i]), starts, level) * sharpness, Vector<float>.One));
        }
    }

    [MethodImpl(Jit.Inline)]
    private Vector<float> Margin(Bid* bid, Vector<float> starts, Vector<float> level)
    {
        var late = Vector.MaxNative(starts - new Vector<float>(bid->Due - length), default);
        var margin = new Vector<float>(bid->Price) - level - (late * bid->Weight);
        return Vector.MaxNative(margin, default) & Vector.GreaterThanOrEqual<float>(starts, new(bid->Release));
    }

    [MethodImpl(Jit.Inline)]
    private static float Least(Vector<float> values)
    {
        var least = values[0];
        for (var i = 1; i < Vector<float>.Count; i++) least = float.MinNative(least, values[i]);
        return least;
    }
}
