using System.Numerics;
using System.Runtime.CompilerServices;
using Kiln.Annealing;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>
/// The batches that are to be timed, by rank. Buckets of time with a bit for each make it much quicker than a heap.
/// </summary>
internal sealed class TimeQueue
{
    private const int BucketsPerNode = 1;
    private const int FewestBuckets = 256;

    private readonly int[] buckets;
    private readonly ulong[] occupied;
    private readonly Entry[] entries;
    private long origin;
    private int shift;
    private int lowestWord;

    public TimeQueue(int nodes)
    {
        buckets = new int[BitOperations.RoundUpToPowerOf2((uint)Math.Max(FewestBuckets, BucketsPerNode * nodes))];
        occupied = new ulong[buckets.Length / 64];
        entries = new Entry[nodes];
        Array.Fill(buckets, None);
    }

    public int Count { get; private set; }

    /// <summary>How many of the batches may start earlier than they do. While none may, times only rise.</summary>
    public int Falling { get; private set; }

    public bool Holds(int node) => entries[node].IsQueued;

    /// <summary>Spreads the buckets of an empty queue over this time. Ranks outside it are slower, but as right.</summary>
    public void Cover(long from, long to)
    {
        origin = from;
        for (shift = 0; (to - from) >> shift >= buckets.Length;) shift++;
    }

    [MethodImpl(Jit.Inline)]
    public void Push(int node, long rank, bool mayFall)
    {
        ref var entry = ref entries[node];
        Falling += mayFall & !entry.MayFall ? 1 : 0;
        entry.MayFall |= mayFall;
        if (entry.IsQueued) return;
        var bucket = (int)Math.Clamp((rank - origin) >> shift, 0, buckets.Length - 1);
        ref var link = ref buckets[bucket];
        while (link != None && entries[link].Rank < rank) link = ref entries[link].Next;
        entry.IsQueued = true;
        entry.Rank = rank;
        entry.Next = link;
        link = node;
        occupied[bucket >> 6] |= 1UL << bucket;
        lowestWord = Count++ == 0 ? bucket >> 6 : Math.Min(lowestWord, bucket >> 6);
    }

    [MethodImpl(Jit.Inline)]
    public int Pop()
    {
        while (occupied[lowestWord] == 0) lowestWord++;
        ref var word = ref occupied[lowestWord];
        ref var first = ref buckets[(lowestWord << 6) + BitOperations.TrailingZeroCount(word)];
        var node = first;
        ref var entry = ref entries[node];
        first = entry.Next;
        word &= word - (first == None ? 1UL : 0);
        Count--;
        Falling -= entry.MayFall ? 1 : 0;
        entry.IsQueued = entry.MayFall = false;
        return node;
    }

    [MethodImpl(Jit.Hot)]
    public void Clear()
    {
        while (Count > 0) Pop();
    }

    private struct Entry
    {
        public long Rank;
        public int Next;
        public bool IsQueued;
        public bool MayFall;
    }
}
