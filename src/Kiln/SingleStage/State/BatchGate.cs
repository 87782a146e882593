using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>
/// Whether these operations may share a batch on this machine. Both are given by their indices in the instance.
/// </summary>
internal delegate bool BatchRule(int machine, ReadOnlySpan<int> operations);

/// <summary>
/// Judges what a batch may hold: no change of a batch's jobs or machine reaches the state without passing here. The rules of
/// <see cref="Rules.Basic"/> are read from the batch's summary, and the limits on loads from its jobs, which is quick. Any other
/// rule is left to <see cref="BatchContents"/>.
/// </summary>
internal sealed unsafe class BatchGate(Instance x, Region region, int lanes, BatchRule? furtherRules)
{
    /// <summary>
    /// The rules that <see cref="KeepsLoadLimits"/> holds. Asking <see cref="BatchContents"/> would double a move's time.
    /// </summary>
    private const Rules LoadRules = Rules.MaxJobs | Rules.NamedLimits | Rules.Ranges;

    private readonly bool hasFurtherRules = furtherRules is not null || x.Has(LoadRules);
    private readonly int[] machines = Array.ConvertAll(region.Segments, segment => segment.Machine);
    private readonly LoadLimits limits = x.LoadLimits;
    private readonly int[] operations = new int[furtherRules is null ? 0 : lanes + 1];

    public bool HasFurtherRules => hasFurtherRules;

    /// <summary>The instance's rules that the gate cannot judge itself; null where it has none.</summary>
    public static BatchRule? FurtherRulesOf(Instance x) =>
        x.Has(BatchContents.FurtherRules & ~LoadRules)
            ? (machine, operations) => BatchContents.Of(x, machine, operations) is not null
            : null;

    /// <summary>Whether the basic rules let the machine process these contents, which take this long on it.</summary>
    [MethodImpl(Jit.Inline)]
    public static bool KeepsBasicRules(BatchState* contents, MachineSequence* machine, double duration) =>
        machine->IsAmong(contents->Machines) && duration <= contents->MaxDuration
        && contents->Load <= machine->MaxLoad(contents->Family) && contents->Load >= machine->MinLoad(contents->Family);

    /// <summary>Whether the other rules do.</summary>
    [MethodImpl(Jit.Inline)]
    public bool KeepsFurtherRules(BatchState* contents, MachineSequence* machine) =>
        !hasFurtherRules || KeepsFurtherRules(contents, machine, null, null);

    /// <summary>Whether a job may join contents that are being filled, and may still be below their minimum load.</summary>
    [MethodImpl(Jit.Inline)]
    public bool MayJoin(JobState* job, BatchState* contents, MachineSequence* machine) =>
        contents->Load + job->Size <= machine->MaxLoad(job->Family)
        && (contents->IsPlain || (machine->IsAmong(job->Machines)
            && job->Duration <= contents->MaxDuration && contents->Duration <= job->MaxDuration
            && (!hasFurtherRules || KeepsFurtherRules(contents, machine, null, job))));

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
            && (!hasFurtherRules || KeepsFurtherRules(batch, machine, leaving, joining));
    }

    [MethodImpl(Jit.Hot)]
    private bool KeepsFurtherRules(BatchState* contents, MachineSequence* machine, JobState* leaving, JobState* joining)
    {
        if (!KeepsLoadLimits(contents, machines[machine->Index], leaving, joining)) return false;
        if (furtherRules is null) return true;
        var count = 0;
        for (var i = 0; i < contents->Count; i++)
            if (contents->Job(i) != leaving) operations[count++] = contents->Job(i)->Source;
        if (joining != null) operations[count++] = joining->Source;
        return furtherRules(machines[machine->Index], operations.AsSpan(0, count));
    }

    [MethodImpl(Jit.Inline)]
    private bool KeepsLoadLimits(BatchState* contents, int machine, JobState* leaving, JobState* joining)
    {
        var count = contents->Count;
        if (count + (joining == null ? 0 : 1) - (leaving == null ? 0 : 1) > limits.MaxJobs[machine]) return false;
        var jobs = contents->Jobs;
        var uses = limits.Uses;
        for (int name = 0, names = limits.Names.Length; name < names; name++)
        {
            var used = joining == null ? 0 : uses[(joining->Source * names) + name];
            for (var i = 0; i < count; i++)
                if (jobs[i] != leaving) used += uses[(jobs[i]->Source * names) + name];
            if (used > limits.Limit[(machine * names) + name]) return false;
        }

        var ranges = limits.Range;
        if (ranges.Length == 0) return true;
        var (from, to) = joining == null ? (long.MinValue, long.MaxValue) : ranges[joining->Source];
        for (var i = 0; i < count; i++)
        {
            if (jobs[i] == leaving) continue;
            from = Math.Max(from, ranges[jobs[i]->Source].From);
            to = Math.Min(to, ranges[jobs[i]->Source].To);
        }

        return from <= to;
    }
}
