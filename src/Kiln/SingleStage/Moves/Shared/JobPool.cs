using System.Numerics;
using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>Jobs that a move has taken from their batches, to sort them and hand them out again.</summary>
internal sealed unsafe class JobPool(Arena arena)
{
    /// <summary>A power of two, since a job's index is kept in the low bits of its key.</summary>
    private const int Limit = 128;

    private readonly PointerArray<JobState> jobs = arena.Pointers<JobState>(Limit);
    private readonly PointerArray<JobState> sorted = arena.Pointers<JobState>(Limit);
    private readonly NativeArray<int> keys = arena.Array<int>(Limit + Vector<int>.Count);
    private readonly NativeArray<int> ranks = arena.Array<int>(Limit + Vector<int>.Count);

    public int Count { get; private set; }

    public JobState* this[int index] => jobs[index];

    /// <summary>A job in the order of the last <see cref="Sort"/>, which outlasts <see cref="Clear"/>.</summary>
    public JobState* Sorted(int index) => sorted[index];

    public void Clear() => Count = 0;

    [MethodImpl(Jit.Inline)]
    public void Add(JobState* job) => jobs[Count++] = job;

    /// <summary>Adds the batch's jobs, unless the pool is too small for them.</summary>
    [MethodImpl(Jit.Inline)]
    public bool TryAddAll(BatchState* batch)
    {
        var count = batch->Count;
        if (Count + count > Limit) return false;
        var source = batch->Jobs;
        var target = jobs.From(Count);
        for (var i = 0; i < count; i++) target[i] = source[i];
        Count += count;
        return true;
    }

    /// <summary>The priority must not be negative: then a float sorts like its bits. The index makes every key differ.</summary>
    [MethodImpl(Jit.Inline)]
    public void SetPriority(int index, double priority) =>
        keys[index] = (BitConverter.SingleToInt32Bits((float)priority) & ~(Limit - 1)) | index;

    /// <summary>Sorts by falling priority. A job's rank is the count of greater keys, so no branch depends on the keys.</summary>
    [MethodImpl(Jit.Inline)]
    public void Sort()
    {
        var count = Count;
        var keys = this.keys;
        for (var lane = 0; lane < count; lane += Vector<int>.Count)
        {
            var own = keys.Load(lane);
            var greater = Vector<int>.Zero;
            for (var i = 0; i < count; i++) greater -= Vector.GreaterThan(new Vector<int>(keys[i]), own);
            ranks.Store(lane, greater);
        }

        for (var i = 0; i < count; i++) sorted[ranks[i]] = jobs[i];
    }
}
