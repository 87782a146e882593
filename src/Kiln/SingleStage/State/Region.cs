using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>
/// The part of a plan that one annealer works on: some machines, a run of batches on each, and some unscheduled jobs.
/// </summary>
internal sealed record Region(MachineSegment[] Segments, int[] Unscheduled)
{
    /// <summary>A set of machines is kept as the bits of one word.</summary>
    public const int MachineLimit = 64;

    /// <summary>The last end on the machines outside the region.</summary>
    public long OtherEnd { get; init; }

    /// <summary>Whether the region is the whole plan, so that its cost is the plan's.</summary>
    public bool IsWhole { get; init; }

    public IEnumerable<PlannedBatch> Batches => Segments.SelectMany(segment => segment.Batches);

    public static Region Whole(Instance instance, Plan plan)
    {
        var batches = plan.Batches.ToLookup(batch => batch.Machine);
        var segments = Enumerable.Range(0, instance.MachineCount)
            .Select(machine => new MachineSegment(machine, Placement.Initial(instance, machine), [.. batches[machine]], default));
        return new([.. segments], UnscheduledIn(instance, plan)) { IsWhole = true };
    }

    public static int[] UnscheduledIn(Instance instance, Plan plan)
    {
        if (plan.Missing == 0) return [];
        var placed = new bool[instance.OperationCount];
        foreach (var batch in plan.Batches)
            foreach (var job in batch.Jobs) placed[job] = true;
        return [.. Enumerable.Range(0, instance.OperationCount).Where(job => !placed[job])];
    }
}

/// <summary>One machine's part of a region, with what comes before and after it.</summary>
internal sealed record MachineSegment(int Machine, MachineState Before, PlannedBatch[] Batches, Successor Successor);

/// <summary>
/// The batch that follows a segment. It may never be delayed, so regions that are solved apart always fit together.
/// </summary>
internal struct Successor
{
    public bool Exists;
    public int Family;
    public double Start;
    public double Duration;

    /// <summary>What the rest of the machine saves for each tick that it could start earlier, down to its release.</summary>
    public double SavingPerTick;
    public double Release;

    /// <summary>The change in cost, never positive, were the machine ready for it at this time.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly double CostWhenReadyAt(double time) => SavingPerTick * (double.MaxNative(time, Release) - Start);
}
