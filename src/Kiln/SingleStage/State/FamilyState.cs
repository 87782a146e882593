namespace Kiln.SingleStage;

/// <summary>The batches and the jobs of one family.</summary>
internal struct FamilyState
{
    /// <summary>By start.</summary>
    public PointerArray<BatchState> Batches;
    public int Count;

    /// <summary>Its jobs lie together in the state, from this index on.</summary>
    public int FirstJob;
    public int JobCount;
}
