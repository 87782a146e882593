namespace Kiln.Exact;

/// <summary>
/// Takes needless idle time out of a solver's plan. In the order of their starts, each batch moves as early as it can while
/// the others stay, so the plan is valid throughout and no job ends later.
/// </summary>
/// <param name="x">The problem.</param>
/// <param name="byStart">A valid plan's batches, by start.</param>
internal sealed class LeftShift(Instance x, List<PlannedBatch> byStart)
{
    private readonly long[] oldStarts = new long[x.OperationCount];
    private readonly long[] newEnds = new long[x.OperationCount];
    private readonly ILookup<int, WaitLimit> limitsFrom = x.Precedences.WaitLimits.ToLookup(limit => limit.From);

    /// <summary>When the past and the batches so far let go of each resource, before and after the shift.</summary>
    private readonly List<(int Resource, long OldEnd, long NewEnd)> holds =
        [.. x.Resources.Held.Select(hold => (hold.Resource, hold.To, hold.To))];

    public List<PlannedBatch> Run()
    {
        foreach (var batch in byStart)
        {
            foreach (var operation in batch.Jobs) oldStarts[operation] = batch.Start;
        }

        var states = Enumerable.Range(0, x.MachineCount).Select(machine => Placement.Initial(x, machine)).ToArray();
        var pins = x.Pins.Select(pin => (pin.Machine, pin.Start)).ToHashSet();
        return byStart.ConvertAll(batch =>
        {
            var machine = batch.Machine;
            var family = x.Family[batch.Jobs[0]];
            var length = batch.End - batch.Start;
            ResourceNeed[] needs = [.. x.Resources.OfMachine[machine], .. x.Resources.OfFamily[family]];
            var ready = Math.Max(batch.Jobs.Max(operation => Ready(operation, length)), ResourcesFree(needs, batch.Start));
            var start = ready >= batch.Start || pins.Contains((machine, batch.Start))
                ? batch.Start
                : Placement.EarliestStart(x, machine, states[machine], family, ready, length);
            var shifted = batch with { Start = start, End = start + length };
            states[machine] = Placement.After(x, shifted);
            foreach (var operation in batch.Jobs) newEnds[operation] = states[machine].Free;
            foreach (var need in needs)
                holds.Add((need.Resource, batch.Start + Math.Min(need.For, length), start + Math.Min(need.For, length)));
            return shifted;
        });
    }

    /// <summary>
    /// The first start after all that the operation waits for, from which its later steps do not wait too long.
    /// </summary>
    private long Ready(int operation, long length)
    {
        var precedences = x.Precedences;
        var ready = x.Release[operation];
        if (x.Has(Rules.Steps) && precedences.FollowsStep[operation])
            ready = Math.Max(ready, newEnds[operation - 1] + precedences.MinWait[operation]);
        foreach (var earlier in x.Has(Rules.After) ? precedences.After[operation] : []) ready = Math.Max(ready, newEnds[earlier]);
        foreach (var limit in limitsFrom[operation]) ready = Math.Max(ready, oldStarts[limit.To] - limit.Most - length);
        return ready;
    }

    /// <summary>Holds that did not overlap stay apart, so no resource is used more than it was.</summary>
    private long ResourcesFree(ResourceNeed[] needs, long oldStart) =>
        needs.SelectMany(need => holds.Where(hold => hold.Resource == need.Resource && hold.OldEnd <= oldStart))
            .Select(hold => hold.NewEnd).DefaultIfEmpty().Max();
}
