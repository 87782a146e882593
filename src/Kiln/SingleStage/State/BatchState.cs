using System.Numerics;
using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>
/// A batch, with a summary of its jobs. In memory it is followed by three arrays of <see cref="Lanes"/> entries: its jobs' due
/// dates, their weights, and the jobs. The first two are read as vectors. So it is only ever used through a pointer.
/// </summary>
internal unsafe struct BatchState
{
    /// <summary>The contents under trial: the batch itself, unless the trial has redrafted it.</summary>
    public BatchState* Draft;

    public double Release;

    /// <summary>The longest of its jobs' own durations. See <see cref="MachineSequence.DurationOf(BatchState*)"/>.</summary>
    public double Duration;
    public double Load;
    public int Count;
    public int Family;

    // The rest of the summary is not kept where the problem is plain.
    public ulong Machines;
    public double LatestStart;
    public double Deadline;
    public double MaxDuration;
    public double Weight;
    public double FirstDue;

    /// <summary>Whether some job takes the machine's duration for the family.</summary>
    public bool IsTimedByMachine;

    /// <summary>A copy of <see cref="TrialPricer.IsPlain"/>.</summary>
    public bool IsPlain;
    public bool IsPinned;

    /// <summary>Whether the move under trial has marked it as a slot to refill.</summary>
    public bool IsMarked;

    /// <summary>The most jobs that it has memory for: a multiple of the vector length.</summary>
    public int Lanes;

    /// <summary>It starts no earlier, although it could: for a cheaper price, or to stay where it was.</summary>
    public double NotBefore;

    public Timing Now;

    /// <summary>Its timing in the trial numbered <see cref="TrialNumber"/>.</summary>
    public Timing Tried;
    public long TrialNumber;

    /// <summary>Its place on its machine, among its family's batches, and among all batches.</summary>
    public int Position;
    public int Rank;
    public int Index;

    /// <summary>Null for a batch that the trial has created.</summary>
    public readonly MachineSequence* Machine => Now.Machine;

    public readonly double Start => Now.Start;

    /// <inheritdoc cref="Timing.End"/>
    public readonly double End => Now.End;

    /// <summary>The batch before it on its machine, which may be the one that stands for the time before the region.</summary>
    public readonly BatchState* Previous
    {
        [MethodImpl(Jit.Inline)]
        get => Now.Machine->Batches[Position - 1];
    }

    public readonly double SetupTime
    {
        [MethodImpl(Jit.Inline)]
        get => Now.Machine->SetupTime(Previous->Family, Family);
    }

    /// <summary>The load that its contents under trial leave free on its present machine.</summary>
    public readonly double Room
    {
        [MethodImpl(Jit.Inline)]
        get => Now.Machine->MaxLoad(Family) - Draft->Load;
    }

    public bool IsRedrafted => Draft != Self;

    /// <summary>Unused lanes are never due, so that they cost nothing.</summary>
    public NativeArray<double> Dues
    {
        [MethodImpl(Jit.Inline)]
        get => new((double*)(Self + 1), 0, Lanes);
    }

    public NativeArray<double> Weights
    {
        [MethodImpl(Jit.Inline)]
        get => new((double*)(Self + 1) + Lanes, 0, Lanes);
    }

    public PointerArray<JobState> Jobs
    {
        [MethodImpl(Jit.Inline)]
        get => new(new((nint*)((double*)(Self + 1) + (2 * Lanes)), 0, Lanes));
    }

    private BatchState* Self
    {
        [MethodImpl(Jit.Inline)]
        get => (BatchState*)Unsafe.AsPointer(ref this);
    }

    /// <summary>The bytes of a batch with its arrays, in whole cache lines.</summary>
    public static int SizeWith(int lanes) =>
        (sizeof(BatchState) + (3 * sizeof(double) * lanes) + Arena.CacheLine - 1) & ~(Arena.CacheLine - 1);

    [MethodImpl(Jit.Inline)]
    public JobState* Job(int index)
    {
        Guard.InRange(index, 0, Count);
        return Jobs[index];
    }

    [MethodImpl(Jit.Inline)]
    public readonly bool HasRoomFor(JobState* job) => job->Size <= Room;

    /// <summary>
    /// A quick first test: whether its machine takes the job, and it has room for it in place of another or of none.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public readonly bool MayTake(JobState* joining, JobState* leaving) =>
        joining->Size - (leaving == null ? 0 : leaving->Size) <= Room && Now.Machine->IsAmong(joining->Machines);

    /// <summary>Whether these times keep its jobs' latest starts and deadlines.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly bool IsInTime(double start, double end) => start <= LatestStart && end <= Deadline;

    [MethodImpl(Jit.Inline)]
    public void Clear(int family)
    {
        Release = Duration = Load = 0;
        Count = 0;
        Family = family;
        var dues = Dues;
        for (int lane = 0, lanes = Lanes; lane < lanes; lane += Vector<double>.Count) dues.Store(lane, new(SearchState.Never));
        if (IsPlain) return;
        IsTimedByMachine = false;
        Machines = ulong.MaxValue;
        LatestStart = Deadline = MaxDuration = FirstDue = SearchState.Never;
        Weight = 0;
    }

    /// <summary>Adds a job. The caller has seen that some machine has room for it, so that the lanes suffice.</summary>
    [MethodImpl(Jit.Inline)]
    public void Add(JobState* job)
    {
        Guard.InRange(Count, 0, Lanes);
        nint lanes = Lanes;
        var lane = (double*)(Self + 1) + Count++;
        lane[0] = job->Due;
        lane[lanes] = job->Weight;
        *(JobState**)(lane + (2 * lanes)) = job;
        Release = double.MaxNative(Release, job->Release);
        Duration = double.MaxNative(Duration, job->Duration);
        Load += job->Size;
        if (IsPlain) return;
        IsTimedByMachine |= job->Duration == 0;
        Machines &= job->Machines;
        LatestStart = double.MinNative(LatestStart, job->LatestStart);
        Deadline = double.MinNative(Deadline, job->Deadline);
        MaxDuration = double.MinNative(MaxDuration, job->MaxDuration);
        FirstDue = double.MinNative(FirstDue, job->Due);
        Weight += job->Weight;
    }
}

/// <summary>Where and when a batch runs, and what that costs.</summary>
internal unsafe struct Timing
{
    public double Start;

    /// <summary>When its jobs end and its machine is free. Its processing may end earlier.</summary>
    public double End;
    public double Cost;
    public MachineSequence* Machine;

    /// <summary>On the machine up to this batch: the greatest lateness, and the sum of lateness above the target.</summary>
    public double Lateness;
    public double Excess;

    /// <summary>The calendar window in which it starts.</summary>
    public int Window;
}
