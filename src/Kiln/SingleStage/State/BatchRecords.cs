using System.Numerics;
using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>The memory of all batches, set aside at the start so that moves allocate nothing.</summary>
internal sealed unsafe class BatchRecords
{
    /// <summary>How many batches may exist beyond one for each job, since a trial creates before it removes.</summary>
    public const int Surplus = 4;

    /// <summary>Where batches are huge, there are records for this many jobs in all, or for twice the present batches.</summary>
    private const long LaneLimit = 1 << 21;

    private readonly Arena arena;
    private readonly PointerArray<BatchState> all;
    private readonly PointerArray<BatchState> free;
    private readonly int lanes;
    private int freeCount;

    /// <summary>Sets aside records of this many jobs each, for a region of this many jobs and batches.</summary>
    public BatchRecords(Arena arena, int mostJobs, int jobCount, int batchCount)
    {
        this.arena = arena;
        lanes = (mostJobs + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        Capacity = (int)Math.Min(jobCount + Surplus, Math.Max(LaneLimit / lanes, 2L * (batchCount + Surplus)));
        all = Allocate(Capacity);
        free = arena.Pointers<BatchState>(Capacity);
    }

    /// <summary>The most batches that there can be at once.</summary>
    public int Capacity { get; }

    /// <inheritdoc cref="BatchState.Lanes"/>
    public int Lanes => lanes;

    public bool HasFree => freeCount > 0;

    /// <summary>Further records, for the caller to keep.</summary>
    public PointerArray<BatchState> Allocate(int count)
    {
        var size = (long)BatchState.SizeWith(lanes);
        var memory = arena.Allocate(size * count);
        var records = arena.Pointers<BatchState>(count);
        for (var i = 0; i < count; i++)
        {
            var record = (BatchState*)(memory + (i * size));
            record->Draft = record;
            record->Lanes = lanes;
            records[i] = record;
        }

        return records;
    }

    public void FreeAll(bool isPlain)
    {
        for (freeCount = 0; freeCount < Capacity; freeCount++)
        {
            free[freeCount] = all[Capacity - 1 - freeCount];
            free[freeCount]->IsPlain = isPlain;
        }
    }

    /// <summary>An empty batch that is on no machine.</summary>
    [MethodImpl(Jit.Inline)]
    public BatchState* Take(int family)
    {
        var batch = free[--freeCount];
        batch->Clear(family);
        batch->Now.Machine = null;
        batch->Now.Cost = batch->NotBefore = 0;
        batch->IsPinned = false;
        return batch;
    }

    [MethodImpl(Jit.Inline)]
    public void Free(BatchState* batch) => free[freeCount++] = batch;
}
