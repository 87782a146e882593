namespace Kiln.SingleStage;

/// <summary>
/// Groups of machines that share no job. Where the objective is a sum, two plans combine into one with the better of each group.
/// </summary>
internal sealed class IndependentMachines(Instance instance, int[] groupOf)
{
    /// <summary>Null where all machines are linked, or a maximum ties their costs together.</summary>
    public static IndependentMachines? Of(Instance x)
    {
        if (!Array.TrueForAll(Enum.GetValues<Measure>(), measure => x.WeightOf(measure) == 0 || AddsUpByMachine(measure)))
            return null;
        var groupOf = Enumerable.Range(0, x.MachineCount).ToArray();
        for (var job = 0; job < x.OperationCount; job++)
        {
            var first = -1;
            for (var machine = 0; machine < x.MachineCount; machine++)
            {
                if (!x.Fits(job, machine)) continue;
                if (first < 0) first = groupOf[machine];
                else if (groupOf[machine] != first) groupOf.AsSpan().Replace(groupOf[machine], first);
            }
        }

        return groupOf.AsSpan().ContainsAnyExcept(groupOf[0]) ? new(x, groupOf) : null;
    }

    /// <summary>The first plan, but for the groups in which the second is better.</summary>
    public Plan Combine(Plan first, Plan second)
    {
        var own = first.Batches.ToLookup(batch => groupOf[batch.Machine]);
        var other = second.Batches.ToLookup(batch => groupOf[batch.Machine]);
        return new(instance, groupOf.Distinct().SelectMany(group =>
            new Plan(instance, other[group]).Beats(new(instance, own[group])) ? other[group] : own[group]));
    }

    private static bool AddsUpByMachine(Measure measure) => measure.Definition().Kind switch
    {
        MeasureKind.SumOverJobs or MeasureKind.SumOverBatches or MeasureKind.SumOverSetups => true,
        MeasureKind.Maximum or MeasureKind.Energy => false,
    };
}
