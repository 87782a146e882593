using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>A machine and its batches in order. Only ever used through a pointer.</summary>
internal unsafe struct MachineSequence
{
    /// <summary><c>Batches[-1]</c> stands for what ran before the region, so that every batch has one before it.</summary>
    public PointerArray<BatchState> Batches;
    public int Count;
    public int Index;

    /// <summary>In a trial, <c>TrialBatches[TrialFrom..TrialTo]</c> replaces <c>Batches[TrialFrom..ResumeAt]</c>.</summary>
    public PointerArray<BatchState> TrialBatches;

    /// <summary>Negative while the trial has not opened this machine.</summary>
    public int TrialFrom;
    public int TrialTo;
    public int ResumeAt;

    /// <summary>The position from which the priced trial leaves the present timing as it is.</summary>
    public int UnchangedFrom;

    /// <summary>By family.</summary>
    public NativeArray<double> MaxLoads;
    public NativeArray<double> MinLoads;
    public NativeArray<double> Durations;

    /// <summary>
    /// By from × <see cref="SetupStride"/> + to. Without setups the stride is 0, and there is one row of zeros.
    /// </summary>
    public NativeArray<Changeover> Setups;
    public int SetupStride;

    /// <summary>What <see cref="TimingStep.Windows"/> gave.</summary>
    public int WindowCount;
    public NativeArray<CalendarWindow> Windows;

    /// <summary>See <see cref="CostRates.ProcessingPower"/>.</summary>
    public double Power;

    /// <summary>What a tick of processing costs, at any time.</summary>
    public double TickCost;

    /// <summary>What a batch costs, whatever its length.</summary>
    public double BatchCost;

    /// <summary>When what ran before the region has left the machine.</summary>
    public double FreeFrom;
    public Successor Successor;
    public MachineTotals Now;
    public MachineTotals Tried;

    public readonly bool IsOpen => TrialFrom >= 0;

    [MethodImpl(Jit.Inline)]
    public readonly bool IsAmong(ulong machines) => ((machines >> Index) & 1) != 0;

    /// <summary>0 where the machine is not qualified for the family.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly double MaxLoad(int family) => MaxLoads[family];

    [MethodImpl(Jit.Inline)]
    public readonly double MinLoad(int family) => MinLoads[family];

    [MethodImpl(Jit.Inline)]
    public readonly Changeover* Setup(int from, int to) => Setups.At((from * SetupStride) + to);

    [MethodImpl(Jit.Inline)]
    public readonly double SetupTime(int from, int to) => Setup(from, to)->Time;

    /// <summary>How long this machine takes to process these contents.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly double DurationOf(BatchState* contents) =>
        contents->IsTimedByMachine ? double.MaxNative(contents->Duration, Durations[contents->Family]) : contents->Duration;

    public readonly double DurationOf(JobState* job) => job->Duration > 0 ? job->Duration : Durations[job->Family];

    /// <summary>A batch's first start in this machine's calendar. See <see cref="TimingStep.Place"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly double Place(ref int window, double free, double setup, double release, double duration, out double end) =>
        TimingStep.Place(Windows.AsSpan(WindowCount), ref window, free, setup, release, duration, out end);

    /// <summary>The position of the first batch that ends after this time, by a binary search without branches.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly int PositionAt(double time)
    {
        var low = -1;
        for (var count = Count + 1; count > 1;)
        {
            var half = count >> 1;
            low += half & -(Batches[low + half]->End <= time ? 1 : 0);
            count -= half;
        }

        return low + 1;
    }

    /// <summary>Appends a batch to the order under trial, once the trial has opened this machine.</summary>
    [MethodImpl(Jit.Inline)]
    public void Append(BatchState* batch)
    {
        Guard.InRange(TrialFrom, 0, Count + 1);
        TrialBatches[TrialTo++] = batch;
    }

    /// <summary>The same for the present batches at <c>from..to</c> of any machine.</summary>
    [MethodImpl(Jit.Inline)]
    public void Append(MachineSequence* source, int from, int to)
    {
        Guard.InRange(TrialFrom, 0, Count + 1);
        Guard.InRange(to, 0, source->Count + 1);
        var present = source->Batches;
        var order = TrialBatches;
        var end = TrialTo;
        for (var i = from; i < to; i++) order[end++] = present[i];
        TrialTo = end;
    }
}

/// <summary>A setup from one family to another, and what it costs under the present costs.</summary>
internal record struct Changeover(double Time, double Cost);

/// <summary>What a machine's batches add up to.</summary>
internal struct MachineTotals
{
    public double End;

    /// <summary>As in <see cref="Timing"/>, for its last batch.</summary>
    public double Lateness;
    public double Excess;

    /// <summary>The setup of the <see cref="Successor"/>, less what that would save by starting earlier.</summary>
    public double SuccessorCost;
}
