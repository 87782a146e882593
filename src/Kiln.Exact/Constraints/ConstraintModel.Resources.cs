using Google.OrTools.Sat;

namespace Kiln.Exact.Constraints;

// Shared resources: each is cumulative, over the first part of each batch that needs it.
internal sealed partial class ConstraintModel
{
    private void KeepResources()
    {
        if (!x.Has(Rules.Resources)) return;
        var resources = x.Resources;
        var demands =
            from batch in Batches
            from need in resources.OfMachine[batch.Machine].Concat(resources.OfFamily[x.Family[batch.Representative]])
            group (batch, need) by need.Resource;
        foreach (var demand in demands)
        {
            var cumulative = Model.AddCumulative(resources.Capacity[demand.Key]);
            foreach (var (batch, need) in demand)
                cumulative.AddDemand(FromStart(batch, Math.Min(batch.Length, need.For / step)), need.Amount);
            ReserveForPast(cumulative, demand.Key);
        }
    }

    /// <summary>
    /// The batches that have begun may hold more than there is. They then leave nothing, but are no contradiction.
    /// </summary>
    private void ReserveForPast(CumulativeConstraint cumulative, int resource)
    {
        var holds = Array.FindAll(x.Resources.Held, hold => hold.Resource == resource && hold.To > origin);
        long[] changes = [.. holds.SelectMany(hold => new[] { Math.Max(origin, hold.From), hold.To }).Distinct().Order()];
        foreach (var (from, to) in changes.Zip(changes.Skip(1)))
        {
            var held = holds.Where(hold => hold.From <= from && to <= hold.To).Sum(hold => hold.Amount);
            cumulative.AddDemand(Model.NewFixedSizeIntervalVar(LinearExpr.Constant(At(from)), At(to) - At(from), ""),
                Math.Min(held, x.Resources.Capacity[resource]));
        }
    }
}
