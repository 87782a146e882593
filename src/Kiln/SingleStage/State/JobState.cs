namespace Kiln.SingleStage;

/// <summary>
/// A job, and the batch that holds it. Here and in the rest of the state, ticks and sizes are whole numbers held in doubles:
/// they are exact below 2^53, and their maxima need no branch.
/// </summary>
internal unsafe struct JobState
{
    public double Release;
    public double Due;
    public double Weight;
    public double Size;

    /// <summary>0 where the duration depends on the machine.</summary>
    public double Duration;

    /// <summary>Null while it is unscheduled.</summary>
    public BatchState* Batch;
    public int Family;

    /// <summary>Its index in the state.</summary>
    public int Index;

    /// <summary>A bit for each machine that may take it.</summary>
    public ulong Machines;
    public double LatestStart;
    public double Deadline;
    public double MaxDuration;

    /// <summary>What leaving it out costs, under <see cref="SearchCosts.PricesUnscheduled"/>.</summary>
    public double Penalty;

    /// <summary>Its start and its machine in the previous plan; negative where it had none, or none in this region.</summary>
    public double PreviousStart;
    public int PreviousMachine;

    /// <summary>Its index in the instance.</summary>
    public int Source;

    /// <summary>Whether it may never be left out. Its limits hold it to its machine and its start.</summary>
    public bool IsFrozen;
}
