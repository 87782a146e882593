using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>
/// Whether these operations may share a batch on this machine. Both are given by their indices in the instance.
/// </summary>
internal delegate bool BatchRule(int machine, ReadOnlySpan<int> operations);

/// <summary>
/// Judges what a batch may hold: no change of a batch's jobs or machine reaches the state without passing here. The rules of
/// <see cref="Rules.Basic"/> are read from the batch's summary, which is quick. Any other is left to <see cref="BatchContents"/>.
/// </summary>
internal sealed unsafe class BatchGate(Region region, int lanes, BatchRule? furtherRules)
{
    private readonly int[] operations = new int[furtherRules is null ? 0 : lanes + 1];

    public bool HasFurtherRules => furtherRules is not null;

    /// <summary>The instance's rules that a summary cannot judge; null where it has none.</summary>
    public static BatchRule? FurtherRulesOf(Instance x) =>
        x.Has(BatchContents.FurtherRules) ? (machine, operations) => BatchContents.Of(x, machine, operations) is not null : null;

    /// <summary>Whether the basic rules let the machine process these contents, which take this long on it.</summary>
    [MethodImpl(Jit.Inline)]
    public static bool KeepsBasicRules(BatchState* contents, MachineSequence* machine, double duration) =>
        machine->IsAmong(contents->Machines) && duration <= contents->MaxDuration
        && contents->Load <= machine->MaxLoad(contents->Family) && contents->Load >= machine->MinLoad(contents->Family);

    /// <summary>Whether the other rules do.</summary>
    [MethodImpl(Jit.Inline)]
    public bool KeepsFurtherRules(BatchState* contents, MachineSequence* machine) =>
        furtherRules is null || KeepsFurtherRules(contents, machine, null, null);

    /// <summary>Whether a job may join contents that are being filled, and may still be below their minimum load.</summary>
    [MethodImpl(Jit.Inline)]
    public bool MayJoin(JobState* job, BatchState* contents, MachineSequence* machine) =>
        contents->Load + job->Size <= machine->MaxLoad(job->Family)
        && (contents->IsPlain || (machine->IsAmong(job->Machines)
            && job->Duration <= contents->MaxDuration && contents->Duration <= job->MaxDuration
            && (furtherRules is null || KeepsFurtherRules(contents, machine, null, job))));

    /// <summary>
    /// Whether a batch that keeps its machine and its times may give up one job and take another. Either may be null.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public bool AllowsInPlace(BatchState* batch, JobState* leaving, JobState* joining)
    {
        var machine = batch->Machine;
        var load = batch->Load - (leaving == null ? 0 : leaving->Size) + (joining == null ? 0 : joining->Size);
        if (load > machine->MaxLoad(batch->Family)) return false;
        if (batch->IsPlain) return true;
        return load >= machine->MinLoad(batch->Family)
            && (joining == null || (machine->IsAmong(joining->Machines) && batch->Duration <= joining->MaxDuration
                && batch->Start <= joining->LatestStart && batch->End <= joining->Deadline))
            && (furtherRules is null || KeepsFurtherRules(batch, machine, leaving, joining));
    }

    [MethodImpl(Jit.Hot)]
    private bool KeepsFurtherRules(BatchState* contents, MachineSequence* machine, JobState* leaving, JobState* joining)
    {
        var count = 0;
        for (var i = 0; i < contents->Count; i++)
            if (contents->Job(i) != leaving) operations[count++] = contents->Job(i)->Source;
        if (joining != null) operations[count++] = joining->Source;
        return furtherRules!(region.Segments[machine->Index].Machine, operations.AsSpan(0, count));
    }
}
