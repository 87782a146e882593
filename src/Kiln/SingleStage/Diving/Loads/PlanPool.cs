namespace Kiln.SingleStage;

/// <summary>A few good plans that differ from each other, the best first.</summary>
internal sealed class PlanPool(Instance x, int size)
{
    /// <summary>Of two plans that are more alike than this, only the better is kept.</summary>
    private const double MostLikeness = 0.8;

    private readonly List<Plan> plans = [];

    public IReadOnlyList<Plan> Plans => plans;

    public void Add(Plan plan)
    {
        if (plans.Exists(other => !plan.Beats(other) && Likeness(plan, other) > MostLikeness)) return;
        plans.RemoveAll(other => Likeness(plan, other) > MostLikeness);
        var at = plans.FindIndex(plan.Beats);
        plans.Insert(at < 0 ? plans.Count : at, plan);
        if (plans.Count > size) plans.RemoveAt(size);
    }

    /// <summary>The better of two that are drawn at random.</summary>
    public Plan Pick(ref Rng rng) => plans[Math.Min(rng.Next(plans.Count), rng.Next(plans.Count))];

    /// <summary>
    /// The share of one plan's batches at whose middle the other runs, or next starts, that family on that machine.
    /// </summary>
    private double Likeness(Plan one, Plan other)
    {
        var alike = 0;
        var rest = other.Batches.AsSpan();
        foreach (var batch in one.Batches)
        {
            var middle = (batch.Machine, (batch.Start + batch.End) / 2);
            while (rest.Length > 0 && (rest[0].Machine, rest[0].End).CompareTo(middle) < 0) rest = rest[1..];
            if (rest.Length > 0 && rest[0].Machine == batch.Machine && x.Family[rest[0].Jobs[0]] == x.Family[batch.Jobs[0]])
                alike++;
        }

        return (double)alike / Math.Max(1, one.Batches.Length);
    }
}
