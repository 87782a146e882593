namespace Kiln.SingleStage;

/// <summary>
/// Groups of machines that share no job. Where the objective is a sum, two plans combine into one with the better of each area.
/// </summary>
internal sealed class Areas
{
    private readonly Instance instance;
    private readonly int[] areaOf;

    private Areas(Instance instance, int[] areaOf) => (this.instance, this.areaOf) = (instance, areaOf);

    /// <summary>Null where all machines are linked, or a maximum ties their costs together.</summary>
    public static Areas? Of(Instance x)
    {
        if (x.WeightOf(Measure.Makespan) + x.WeightOf(Measure.MaxLateness) + x.WeightOf(Measure.EnergyCost) > 0) return null;
        var areaOf = Enumerable.Range(0, x.MachineCount).ToArray();
        for (var job = 0; job < x.JobCount; job++)
        {
            var first = -1;
            for (var machine = 0; machine < x.MachineCount; machine++)
            {
                if (!x.Fits(job, machine)) continue;
                if (first < 0) first = areaOf[machine];
                else if (areaOf[machine] != first) areaOf.AsSpan().Replace(areaOf[machine], first);
            }
        }

        return areaOf.AsSpan().ContainsAnyExcept(areaOf[0]) ? new(x, areaOf) : null;
    }

    /// <summary>The first plan, but for the areas in which the second is better.</summary>
    public Plan Combine(Plan first, Plan second)
    {
        var (own, other) =
            (first.Batches.ToLookup(batch => areaOf[batch.Machine]), second.Batches.ToLookup(batch => areaOf[batch.Machine]));
        return new(instance, areaOf.Distinct().SelectMany(area =>
            new Plan(instance, other[area]).Beats(new(instance, own[area])) ? other[area] : own[area]));
    }
}
