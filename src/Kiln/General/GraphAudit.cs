using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>Checks what the search keeps from move to move against a fresh evaluation. It is slow, and meant for tests.</summary>
internal static class GraphAudit
{
    /// <summary>Throws at the first difference.</summary>
    public static void Verify(GraphAnnealer annealer, PreviousPlan? previous)
    {
        var state = annealer.State;
        var x = state.Instance;
        var plan = annealer.PresentPlan();
        Require(plan.Missing == annealer.Present.Unscheduled && !plan.LacksFrozen, "other jobs out of the plan");
        Require(plan.Batches.Length == Enumerable.Range(0, x.MachineCount).Sum(machine => Length(state.Graph, machine)),
            "a batch that is in no machine's list");

        if (!state.Retimer.KeepsWaits)
        {
            VerifyRelaxed(annealer, plan);
            if (!state.IsValid) return;
        }

        // A state that is loaded afresh starts no batch sooner, so it has the same times only if they break no rule.
        var fresh = new PlanState(x, previous);
        fresh.Load(plan);
        fresh.SetGoals(state.Pricer.Goal, state.TiePricer?.Goal);
        for (var operation = 0; operation < x.OperationCount; operation++)
        {
            if (state.Graph.Operations[operation].Batch is not (not None and var node)) continue;
            Require(fresh.Graph.Batches[fresh.Graph.Operations[operation].Batch].Start == state.StartOf(node),
                "a batch that starts too early");
        }

        RequireSame(fresh.Pricer.Total(), annealer.Present.Cost);
        RequireSame(fresh.TiePricer?.Total() ?? 0, annealer.Present.Tie);
        if (state.Pricer.Goal == new Goal(CostRates.Of(x))) RequireSame(plan.Cost, annealer.Present.Cost);
    }

    private static void VerifyRelaxed(GraphAnnealer annealer, Plan plan)
    {
        var x = plan.Instance;
        RequireSame(plan.Cost, annealer.Present.Cost);
        if (annealer.State.Waits is not { } waits) return;
        var batchOf = plan.Batches.SelectMany(batch => batch.Jobs, (batch, operation) => (operation, batch)).ToDictionary();
        var broken = x.Precedences.WaitLimits.Where(limit => batchOf.TryGetValue(limit.To, out var later)
            && later.Start - Placement.After(x, batchOf[limit.From]).Free > limit.Most);
        Require(broken.DistinctBy(limit => limit.To).Count() == waits.Broken, "another number of broken limits");
    }

    private static int Length(BatchGraph graph, int machine)
    {
        var length = 0;
        for (var node = graph.Batches[machine].Next; node != machine; node = graph.Batches[node].Next, length++)
        {
            var batch = graph.Batches[node];
            Require(batch.Machine == machine && batch.First != None
                && graph.Batches[batch.Previous].Next == node, "a broken list");
        }

        return length;
    }

    private static void RequireSame(double fresh, double kept) =>
        Require(Math.Abs(fresh - kept) <= 1e-6 + (1e-9 * Math.Abs(fresh)),
            FormattableString.Invariant($"the cost {kept} for {fresh}"));

    private static void Require(bool condition, string fault)
    {
        if (!condition) throw new InvalidOperationException($"The search's state has {fault}.");
    }
}
