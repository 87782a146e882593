namespace Kiln.SingleStage;

/// <summary>Checks what the search keeps from move to move against a fresh evaluation. It is slow, and meant for tests.</summary>
internal static unsafe class StateAudit
{
    /// <summary>Throws at the first difference.</summary>
    public static void Verify(SearchState state)
    {
        var kept = state.Cost;
        var tolerance = 1e-6 + (1e-9 * Math.Abs(kept));
        var batches = state.Present();
        VerifyRules(state, batches);
        VerifyLinks(state);
        for (var i = 0; i < state.UnscheduledCount; i++) Require(!state.Unscheduled(i)->IsFrozen, "a frozen job out of the plan");

        // Only a whole plan under the instance's own objective has a cost to compare with.
        var x = state.Instance;
        if (state.Region.IsWhole && state.Costs with { Moved = 0, EndLimit = 0 } == SearchCosts.Of(x) with { EndLimit = 0 })
        {
            var plan = new Plan(x, batches);
            Require(Math.Abs(plan.Cost - kept) <= tolerance + (state.Costs.Moved * state.JobCount),
                $"a cost of {kept} for a plan that costs {plan.Cost}");
            Require(plan.Missing == state.UnscheduledCount, $"{state.UnscheduledCount} jobs as unscheduled, not {plan.Missing}");
        }

        state.Reprice();
        Require(Math.Abs(state.Cost - kept) <= tolerance, $"a cost of {kept} that is {state.Cost} when timed afresh");
    }

    private static void VerifyRules(SearchState state, List<PlannedBatch> batches)
    {
        var x = state.Instance;
        var machines = state.Region.Segments.ToDictionary(segment => segment.Machine, segment => segment.Before);
        foreach (var batch in batches)
        {
            Require(BatchContents.Of(x, batch.Machine, batch.Jobs) is { IsFullEnough: true } contents
                && batch.End == batch.Start + contents.Length
                && Placement.EarliestStart(x, machines[batch.Machine], contents, batch.Start) == batch.Start,
                "a batch that breaks a rule");
            machines[batch.Machine] = Placement.After(x, batch);
        }
    }

    private static void VerifyLinks(SearchState state)
    {
        for (var index = 0; index < state.BatchCount; index++)
        {
            var batch = state.Batch(index);
            Require(batch->Machine->Batches[batch->Position] == batch
                && state.Family(batch->Family)->Batches[batch->Rank] == batch,
                "a batch out of its place");
            for (var i = 0; i < batch->Count; i++) Require(batch->Job(i)->Batch == batch, "a job apart from its batch");
        }
    }

    private static void Require(bool holds, string what)
    {
        if (!holds) throw new InvalidOperationException($"The search kept {what}.");
    }
}
