namespace Kiln.Solving;

/// <summary>Turns the previous schedule into a plan that obeys today's rules, changing as little as it can.</summary>
internal static class WarmStart
{
    /// <summary>What this repair takes: the rules under which machines and operations are independent.</summary>
    private const Rules SingleStage = Rules.Basic | BatchContents.FurtherRules | Placement.FurtherRules | Rules.PastMaxima
        | Rules.Splitting | Rules.OperationDurations | Rules.Frozen;

    /// <summary>The previous plan, repaired, with the new jobs where they fit. It is worked out once.</summary>
    public static Plan From(Instance x, PreviousPlan previous) => previous.Repaired ??= Repair(x, previous, null).Plan;

    /// <param name="x">What is to be planned. Nothing in it is frozen yet.</param>
    /// <param name="previous">The plan to repair.</param>
    /// <param name="freeze">The operations that are to keep their machine and their order, where there are any.</param>
    /// <returns>The plan, and those of its batches that come from the previous one, without the jobs that joined them.</returns>
    public static (Plan Plan, IReadOnlyList<PlannedBatch> Kept) Repair(Instance x, PreviousPlan previous, Freeze? freeze)
    {
        if (x.Has(~SingleStage))
        {
            var plan = previous.RepairRoutes?.Invoke(x, previous) ?? new(x, x.Pins);
            return (plan, plan.Batches);
        }

        var kept = new KeptBatches(x, previous, freeze, x.Pins, slides: false);
        var best = (Plan: OperationInsertion.Complete(x, kept.Batches), Kept: kept.Batches);

        // Where a batch has lost its time, it may be better to let the ones behind it slide than to plan its jobs anew.
        if (kept.HasLosses && SlideAround(x.Pins) is var slid && IsBetter(slid.Plan, best.Plan, previous)) best = slid;
        if (best.Plan.Missing <= x.LeastMissing || !x.Has(Rules.LatestStart | Rules.Deadline)) return best;

        // Jobs whose hard limits no gap meets go first, and the others slide.
        var frozen = best.Kept.FindAll(batch => freeze?.Holds(batch.Jobs[0]) == true);
        var immovable = new Plan(x, x.Pins.Concat(frozen));
        if (!IsInSequence(x, immovable)) return best;
        var placed = best.Plan.Batches.SelectMany(batch => batch.Jobs).ToHashSet();
        int[] left = [.. Enumerable.Range(0, x.OperationCount).Where(operation => !placed.Contains(operation))];
        var fuller = SlideAround(new OperationInsertion(x, immovable.Batches, left).Run().Batches).Plan;
        return fuller.Missing < best.Plan.Missing ? (fuller, frozen) : best;

        (Plan Plan, List<PlannedBatch> Kept) SlideAround(IReadOnlyList<PlannedBatch> fixedBatches)
        {
            var batches = new KeptBatches(x, previous, freeze, fixedBatches, slides: true).Batches;
            return (OperationInsertion.Complete(x, batches), batches);
        }
    }

    /// <summary>Whether a plan places more jobs, or costs less with its moves, or as much with fewer.</summary>
    public static bool IsBetter(Plan plan, Plan other, PreviousPlan previous)
    {
        if (plan.LacksFrozen != other.LacksFrozen) return other.LacksFrozen;
        if (plan.Missing != other.Missing) return plan.Missing < other.Missing;
        var moreMoves = previous.Moved(plan) - previous.Moved(other);
        var dearer = plan.Cost - other.Cost + (moreMoves * previous.MoveCost);
        return Math.Abs(dearer) > Plan.Tolerance(other.Cost) ? dearer < 0 : moreMoves < 0;
    }

    /// <summary>A part of a valid plan need not be valid: a batch that is left out may have shortened the next setup.</summary>
    private static bool IsInSequence(Instance x, Plan plan) => plan.Batches.Index().All(entry => Placement.CanFollow(x,
        entry.Index > 0 && plan.Batches[entry.Index - 1] is var before && before.Machine == entry.Item.Machine
            ? Placement.After(x, before)
            : Placement.Initial(x, entry.Item.Machine),
        entry.Item));
}
