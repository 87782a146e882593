namespace Kiln.SingleStage;

/// <summary>
/// Gives a plan's batches the best jobs while they keep their times, for each family whose jobs are nearly of one size. That
/// takes long chains of trades, which annealing seldom finds. It takes the rules of <see cref="LoadDive.Scope"/>: a family keeps
/// its batches as they are where the new ones would break one.
/// </summary>
internal static class Reassignment
{
    /// <summary>The most that a family's largest job may be of its smallest.</summary>
    private const double MostSizeRatio = 1.25;

    /// <summary>The cost of going without a batch, which no job needs to.</summary>
    private const double Unplaced = 1e20;

    /// <summary>The better of the plan and its reassignment.</summary>
    public static Plan Improve(Instance x, Plan plan)
    {
        if (!SlotAssignment.IsQuick(x, plan)) return plan;
        var costs = new JobCosts(x);
        var families = plan.Batches.Where(batch => x.Earliest.PinnedEnd[batch.Jobs[0]] == 0)
            .GroupBy(batch => x.Family[batch.Jobs[0]]);
        var reassigned = new Plan(x, [.. x.Pins, .. families.SelectMany(family => Improve(x, costs, [.. family]))]);
        return reassigned.Beats(plan) ? reassigned : plan;
    }

    private static PlannedBatch[] Improve(Instance x, JobCosts costs, PlannedBatch[] slots)
    {
        var jobs = slots.SelectMany(slot => slot.Jobs).ToArray();
        var family = x.Family[jobs[0]];
        var largest = jobs.Max(job => x.Size[job]);
        if (largest > MostSizeRatio * jobs.Min(job => x.Size[job])) return slots;

        // A batch that lost jobs could fall below its minimum load, and one that lost all could leave no time for a setup.
        var keepsCounts = x.Has(Rules.MinLoad | Rules.Setups);
        var room = slots.Select(slot => keepsCounts ? slot.Jobs.Length
            : (int)Math.Clamp(x.MaxLoad[x.Pair(family, slot.Machine)] / largest, slot.Jobs.Length, jobs.Length));
        double[] table = [.. jobs.SelectMany(job => slots.Select(slot => CostOf(job, slot)).Append(Unplaced))];
        var slotOf = Assignment.Solve(table, [.. room, jobs.Length]);
        if (slotOf.Contains(slots.Length)) return slots;
        PlannedBatch[] batches =
        [
            .. jobs.Index().GroupBy(entry => slotOf[entry.Index], entry => entry.Item)
                .Select(held => x.Batch(slots[held.Key].Machine, slots[held.Key].Start, [.. held])),
        ];
        return Array.TrueForAll(batches, IsValid) ? batches : slots;

        double CostOf(int job, PlannedBatch slot)
        {
            var end = Placement.Completion(x, slot.Machine, slot.End);
            var fits = x.Fits(job, slot.Machine) && x.Duration(job, slot.Machine) <= slot.End - slot.Start
                && x.Release[job] <= slot.Start && slot.Start <= x.LatestStart[job] && end <= x.Deadline[job];
            return fits ? costs.Of(job, end) : Assignment.Barred;
        }

        bool IsValid(PlannedBatch batch) => BatchContents.Of(x, batch.Machine, batch.Jobs) is { IsFullEnough: true };
    }
}
