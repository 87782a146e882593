namespace Kiln.SingleStage;

// Ticks and sizes are whole numbers held in doubles: exact below 2^53, with maxima that need no branch.

/// <summary>A job, and the batch that holds it.</summary>
internal unsafe struct JobState
{
    public double Release;
    public double Due;
    public double Weight;
    public double Size;

    /// <summary>Its duration; 0 where that depends on the machine.</summary>
    public double Length;

    /// <summary>Null while it is unscheduled.</summary>
    public BatchState* Batch;
    public int Family;

    /// <summary>A bit for each machine that may take it.</summary>
    public ulong Machines;
    public double LatestStart;
    public double Deadline;
    public double MaxLength;

    /// <summary>What leaving it out costs while the search is making room; grows as it waits.</summary>
    public double Urge;

    /// <summary>Its start in the previous plan, on <see cref="HomeMachine"/>; negative where it had none.</summary>
    public double HomeStart;
    public int HomeMachine;

    /// <summary>Its index in the instance.</summary>
    public int Source;
}

/// <summary>A batch. In memory it is followed by its lanes: its jobs' due dates, then their weights, then the jobs.</summary>
internal unsafe struct BatchState
{
    /// <summary>The contents under trial: the batch itself, unless the move has redrafted it.</summary>
    public BatchState* Draft;

    // What its jobs add up to.
    public double Release;
    public double Length;
    public double Load;
    public int Count;
    public int Family;
    public ulong Machines;
    public double LatestStart;
    public double Deadline;
    public double MaxLength;
    public double Weight;
    public double FirstDue;

    /// <summary>Whether some job takes the machine's duration for the family.</summary>
    public bool TimedByMachine;
    public bool Pinned;

    /// <summary>Whether the move under trial has put it somewhere new, so that its family's jobs should follow.</summary>
    public bool Moved;

    /// <summary>It starts no earlier, although it could: for a cheaper price, or to stay where it was.</summary>
    public double Hold;

    public Timing Now;

    /// <summary>Its timing in the trial numbered <see cref="Stamp"/>.</summary>
    public Timing Tried;
    public long Stamp;

    /// <summary>Its place on its machine, among its family's batches, and among all batches.</summary>
    public int Position;
    public int Rank;
    public int Index;
}

/// <summary>Where and when a batch runs, and what that costs.</summary>
internal unsafe struct Timing
{
    public double Start;
    public double End;
    public double Cost;
    public Line* Line;

    /// <summary>The greatest lateness on the machine so far, and the sum of lateness above the target.</summary>
    public double Lateness;
    public double Excess;

    /// <summary>The calendar window that holds it.</summary>
    public int Window;
}

/// <summary>A machine and its batches in order. <c>Batches[-1]</c> stands for what ran before the region.</summary>
internal unsafe struct Line
{
    public BatchState** Batches;
    public int Count;
    public int Index;

    /// <summary>
    /// In a trial, <c>Trial[First..TrialEnd]</c> replaces <c>Batches[First..Resume]</c>. First is negative if untouched.
    /// </summary>
    public BatchState** Trial;
    public int First;
    public int TrialEnd;
    public int Resume;

    /// <summary>Where the trial's timing rejoined the present one.</summary>
    public int Rejoined;

    /// <summary>By family.</summary>
    public double* MaxLoad;
    public double* MinLoad;
    public double* Length;

    /// <summary>The calendar. It ends with a window that opens at <see cref="Layout.Never"/>.</summary>
    public double* Opens;
    public double* Closes;

    /// <summary>The price of a kilowatt's use times this is the cost of processing rather than idling.</summary>
    public double Power;

    /// <summary>What a tick of processing costs, at any time.</summary>
    public double TickCost;

    /// <summary>The batch that follows the region, if any.</summary>
    public Sequel Sequel;
    public Ending Now;
    public Ending Tried;
}

/// <summary>How a machine's work ends.</summary>
internal struct Ending
{
    public double End;
    public double Lateness;
    public double Excess;

    /// <summary>What it costs to hand over to the sequel.</summary>
    public double Cost;
}

/// <summary>The batches of one family, by start.</summary>
internal unsafe struct FamilyState
{
    public BatchState** Batches;
    public int Count;

    /// <summary>Its jobs lie together, from this index on.</summary>
    public int FirstJob;
    public int JobCount;
}
