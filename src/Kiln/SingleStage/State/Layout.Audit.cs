namespace Kiln.SingleStage;

// The assertion mode.
internal sealed unsafe partial class Layout
{
    /// <summary>
    /// Throws unless the cost kept from move to move equals that of the whole plan priced afresh, and of the layout timed
    /// afresh.
    /// </summary>
    public void Verify()
    {
        var (kept, batches) = (Cost, Present());
        var tolerance = 1e-6 + (1e-9 * Math.Abs(kept));
        if (region.IsWhole && !Costs.MakingRoom
            && Costs with { Moved = 0, EndLimit = 0 } == Costs.Of(Instance) with { EndLimit = 0 })
        {
            var plan = new Plan(Instance, batches.Select(batch => Instance.Batch(batch.Machine, batch.Start, batch.Jobs)));
            Require(Math.Abs(plan.Cost - kept) <= tolerance + (Costs.Moved * JobCount),
                $"a cost of {kept} for a plan that costs {plan.Cost}");
            Require(plan.Missing == UnscheduledCount, $"{UnscheduledCount} jobs as unscheduled, not {plan.Missing}");
        }

        for (var index = 0; index < BatchCount; index++)
        {
            var batch = Batches[index];
            Require(batch->Now.Line->Batches[batch->Position] == batch && Families[batch->Family].Batches[batch->Rank] == batch,
                "a batch out of its place");
            for (var i = 0; i < batch->Count; i++) Require(JobsOf(batch)[i]->Batch == batch, "a job apart from its batch");
        }

        Reprice();
        Require(Math.Abs(Cost - kept) <= tolerance, $"a cost of {kept} that is {Cost} when timed afresh");
    }

    private static void Require(bool holds, string what)
    {
        if (!holds) throw new InvalidOperationException($"The search kept {what}.");
    }
}
