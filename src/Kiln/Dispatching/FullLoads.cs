using System.Numerics;
using System.Runtime.CompilerServices;

namespace Kiln.Dispatching;

/// <summary>
/// Packs jobs, given longest first, into batches that are nearly full of jobs of nearly one duration. Each batch begins with the
/// first jobs that are left, and is closed by the one or two that add most. A job is worth its size times its duration, less a
/// discount for its place in the order. So a size that is taken too often runs ahead and loses worth, which keeps enough of the
/// scarce sizes to fill later batches. An item is an index into that order.
/// </summary>
internal sealed class FullLoads
{
    /// <summary>The part of its worth that an item loses over as many places as the root of their number.</summary>
    private const double Discount = 0.03;

    /// <summary>The pairs that are tried for closing a batch, and the room, in mean sizes, from which they are.</summary>
    private const int PairTries = 8;
    private const double ClosingRoom = 4;

    private readonly long[] sizes;
    private readonly double[] worth;
    private readonly long capacity;
    private readonly double meanSize;

    /// <summary>The distinct sizes, ascending; each item's index among them; and the next item of the same size.</summary>
    private readonly long[] kinds;
    private readonly int[] kindOf;
    private readonly int[] next;

    /// <summary>
    /// Trees over the kinds, whose leaves hold their first items. Nodes hold the worthiest below, and the first.
    /// </summary>
    private readonly int[] worthiest;
    private readonly int[] earliest;
    private readonly int leaves;
    private readonly List<int> taken = [];
    private Rng rng = new(1);

    private FullLoads(long[] sizes, long[] durations, long capacity)
    {
        this.sizes = sizes;
        this.capacity = capacity;
        meanSize = sizes.Average();
        kinds = [.. new HashSet<long>(sizes)];
        Array.Sort(kinds);
        leaves = (int)BitOperations.RoundUpToPowerOf2((uint)kinds.Length + 1);
        worthiest = new int[2 * leaves];
        earliest = new int[2 * leaves];
        Array.Fill(worthiest, None);
        Array.Fill(earliest, None);
        worth = new double[sizes.Length + 1];
        kindOf = new int[sizes.Length];
        next = new int[sizes.Length];
        var rate = Discount / Math.Sqrt(sizes.Length);
        for (var item = sizes.Length - 1; item >= 0; item--)
        {
            worth[item] = (double)sizes[item] * durations[item] * Math.Exp(-rate * item);
            kindOf[item] = Array.BinarySearch(kinds, sizes[item]);
            next[item] = earliest[leaves + kindOf[item]];
            earliest[leaves + kindOf[item]] = item;
        }

        for (var kind = 0; kind < kinds.Length; kind++) SetFirst(kind, earliest[leaves + kind]);
    }

    /// <summary>Stands for no item. It comes last, and is worth nothing.</summary>
    private int None => sizes.Length;

    /// <summary>Each item's bin; bins count up from 0.</summary>
    public static int[] Pack(long[] sizes, long[] durations, long capacity)
    {
        var loads = new FullLoads(sizes, durations, capacity);
        var binOf = new int[sizes.Length];
        for (var bin = 0; loads.earliest[1] != loads.None; bin++)
        {
            loads.TakeBatch();
            foreach (var item in loads.taken) binOf[item] = bin;
        }

        return binOf;
    }

    /// <summary>Takes first items while they fit, and then goes back to where closing the batch was worth most.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeBatch()
    {
        taken.Clear();
        var room = capacity;
        var sum = 0.0;
        var best = (Worth: -1.0, Count: 0, First: None, Second: None);
        for (var item = earliest[1]; item != None; item = EarliestWithin(room))
        {
            Take(item);
            taken.Add(item);
            room -= sizes[item];
            sum += worth[item];
            if (room > ClosingRoom * meanSize && taken.Count > 1 && earliest[1] != None) continue;
            var (first, second) = BestPair(room);
            var total = sum + worth[first] + worth[second];
            if (total > best.Worth) best = (total, taken.Count, first, second);
        }

        for (var i = taken.Count - 1; i >= best.Count; i--)
        {
            PutBack(taken[i]);
            taken.RemoveAt(i);
        }

        foreach (var item in (ReadOnlySpan<int>)[best.First, best.Second])
        {
            if (item == None) continue;
            Take(item);
            taken.Add(item);
        }
    }

    /// <summary>The worthiest item that fits, or one of some pairs where that is worth more. Either may be none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int First, int Second) BestPair(long room)
    {
        var best = (First: WorthiestWithin(room), Second: None);
        var count = KindsWithin(room - kinds[0]);
        for (var i = 0; i < Math.Min(count, PairTries); i++)
        {
            var first = count <= PairTries ? earliest[leaves + i] : WorthiestWithin(kinds[rng.Next(count)]);
            if (first == None) continue;
            Take(first);
            var second = WorthiestWithin(room - sizes[first]);
            PutBack(first);
            if (worth[first] + worth[second] > worth[best.First] + worth[best.Second]) best = (first, second);
        }

        return best;
    }

    private int KindsWithin(long room) => Array.BinarySearch(kinds, room) is var found && found >= 0 ? found + 1 : ~found;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int WorthiestWithin(long room)
    {
        var best = None;
        for (var node = leaves + KindsWithin(room); node > 1; node >>= 1)
            if ((node & 1) == 1) best = Worthier(best, worthiest[node - 1]);
        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int EarliestWithin(long room)
    {
        var best = None;
        for (var node = leaves + KindsWithin(room); node > 1; node >>= 1)
            if ((node & 1) == 1) best = Math.Min(best, earliest[node - 1]);
        return best;
    }

    private int Worthier(int one, int other) => worth[other] > worth[one] ? other : one;

    private void Take(int item) => SetFirst(kindOf[item], next[item]);

    private void PutBack(int item) => SetFirst(kindOf[item], item);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetFirst(int kind, int item)
    {
        var node = leaves + kind;
        worthiest[node] = earliest[node] = item;
        for (node >>= 1; node > 0; node >>= 1)
        {
            worthiest[node] = Worthier(worthiest[2 * node], worthiest[(2 * node) + 1]);
            earliest[node] = Math.Min(earliest[2 * node], earliest[(2 * node) + 1]);
        }
    }
}
