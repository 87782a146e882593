using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>The lists from which moves draw batches: all of them, and each family's by start.</summary>
internal unsafe struct BatchLists
{
    private readonly NativeArray<FamilyState> families;
    private readonly int familyCount;
    private bool isSorted;

    public BatchLists(Arena arena, RegionTables tables, int capacity)
    {
        families = tables.Families;
        familyCount = tables.FamilyCount;
        All = arena.Pointers<BatchState>(capacity);
        for (var f = 0; f < familyCount; f++)
            families[f].Batches = arena.Pointers<BatchState>(families[f].JobCount + BatchRecords.Surplus);
    }

    public PointerArray<BatchState> All { get; }

    public int Count { get; private set; }

    public void Clear()
    {
        Count = 0;
        for (var f = 0; f < familyCount; f++) families[f].Count = 0;
    }

    [MethodImpl(Jit.Inline)]
    public void Add(BatchState* batch)
    {
        var family = families.At(batch->Family);
        All[batch->Index = Count++] = batch;
        family->Batches[batch->Rank = family->Count++] = batch;
    }

    [MethodImpl(Jit.Hot)]
    public void Remove(BatchState* batch)
    {
        var family = families.At(batch->Family);
        family->Count--;
        for (var rank = batch->Rank; rank < family->Count; rank++) PutAtRank(family->Batches, rank, family->Batches[rank + 1]);
        PutAtIndex(batch->Index, All[--Count]);
    }

    /// <summary>
    /// Moves a batch to its place by start among its family's. The order only steers the choice of partners, so it may be
    /// slightly off after several batches have moved at once.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public readonly void Rerank(BatchState* batch)
    {
        var family = families.At(batch->Family);
        var list = family->Batches;
        var rank = batch->Rank;
        for (; rank > 0 && list[rank - 1]->Start > batch->Start; rank--) PutAtRank(list, rank, list[rank - 1]);
        for (; rank + 1 < family->Count && list[rank + 1]->Start < batch->Start; rank++) PutAtRank(list, rank, list[rank + 1]);
        PutAtRank(list, rank, batch);
    }

    public void NoteChangedStarts() => isSorted = false;

    /// <summary>Puts <see cref="All"/> in order of start, by insertion, since it is nearly so already.</summary>
    [MethodImpl(Jit.Hot)]
    public void SortByStart()
    {
        if (isSorted) return;
        var all = All;
        for (var i = 1; i < Count; i++)
        {
            var batch = all[i];
            var at = i;
            for (; at > 0 && all[at - 1]->Start > batch->Start; at--) PutAtIndex(at, all[at - 1]);
            PutAtIndex(at, batch);
        }

        isSorted = true;
    }

    [MethodImpl(Jit.Inline)]
    private static void PutAtRank(PointerArray<BatchState> list, int rank, BatchState* batch)
    {
        list[rank] = batch;
        batch->Rank = rank;
    }

    [MethodImpl(Jit.Inline)]
    private readonly void PutAtIndex(int index, BatchState* batch)
    {
        All[index] = batch;
        batch->Index = index;
    }
}
