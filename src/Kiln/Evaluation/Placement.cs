using System.Runtime.CompilerServices;

namespace Kiln.Evaluation;

/// <summary>What a machine's next batch depends on.</summary>
/// <param name="Free">When the last batch has left it.</param>
/// <param name="Family">The family that it ran last.</param>
internal readonly record struct MachineState(long Free, int Family);

/// <summary>How a batch is placed on a machine: after the batch before it and a setup, within the machine's calendar.</summary>
internal static class Placement
{
    /// <summary>The rules beyond <see cref="Rules.Basic"/> that a method obeys by timing every batch with this class.</summary>
    public const Rules FurtherRules = Rules.Shifts | Rules.Unattended | Rules.Unloading | Rules.MachineSetups;

    public static MachineState Initial(Instance x, int machine) => new(0, x.InitialFamily[machine]);

    /// <summary>When the jobs of a batch end and its machine is free, given when its processing ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Completion(Instance x, int machine, long end) => x.Calendar[machine].Unloading(end);

    public static MachineState After(Instance x, in PlannedBatch batch) =>
        new(Completion(x, batch.Machine, batch.End), x.Family[batch.Jobs[0]]);

    /// <summary>The first start, at or after the release, of the machine's next batch; or <see cref="Instance.Never"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long EarliestStart(Instance x, int machine, MachineState before, int family, long release, long length) =>
        x.Calendar[machine].EarliestStart(before.Free, x.SetupTime(machine, before.Family, family), release, length);

    /// <summary>The same for a filled batch, which also keeps its hard limits and starts no earlier than a given time.</summary>
    public static long EarliestStart(Instance x, MachineState before, in BatchContents contents, long notBefore = 0)
    {
        var release = Math.Max(notBefore, contents.Release);
        var start = EarliestStart(x, contents.Machine, before, contents.Family, release, contents.Length);
        return IsInTime(x, contents, start) ? start : Instance.Never;
    }

    /// <summary>Whether a batch from this start keeps its hard limits, and is ever unloaded.</summary>
    public static bool IsInTime(Instance x, in BatchContents contents, long start) =>
        start <= contents.LastStart
        && Completion(x, contents.Machine, start + contents.Length) <= Math.Min(contents.Deadline, Instance.Never - 1);

    /// <summary>Whether a batch whose time is fixed, such as a pin, can be the machine's next.</summary>
    public static bool CanFollow(Instance x, MachineState before, in PlannedBatch batch) =>
        EarliestStart(x, batch.Machine, before, x.Family[batch.Jobs[0]], batch.Start, batch.End - batch.Start) == batch.Start;
}
