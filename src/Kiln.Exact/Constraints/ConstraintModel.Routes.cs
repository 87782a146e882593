using Google.OrTools.Sat;

namespace Kiln.Exact.Constraints;

// What ties operations to each other: steps, waits, jobs that come after others, and the parts of a job.
internal sealed partial class ConstraintModel
{
    /// <summary>By operation, the start of its batch, whoever represents that. Empty where nothing depends on it.</summary>
    private readonly LinearExpr[] batchStarts;

    /// <summary>By job. One that is left out may end at 0.</summary>
    private readonly IntVar[] jobEnds;

    private LinearExpr[] AddBatchStarts() => x.Has(Rules.Steps | Rules.After) || previous is not null
        ? [.. Enumerable.Range(0, x.OperationCount).Select(AddBatchStart)]
        : [];

    private LinearExpr AddBatchStart(int operation)
    {
        var memberships = membershipsOf[operation];
        if (memberships.Count == 0) return starts[operation];
        var lengths = memberships.SelectMany(member => batchesOf[member.Representative]).Concat(batchesOf[operation])
            .Select(batch => batch.Length).Distinct().ToList();
        if (lengths is [var only] && !x.Has(Rules.Unloading)) return ends[operation] - only;

        var start = Model.NewIntVar(0, horizon, "");
        foreach (var batch in batchesOf[operation]) Model.Add(start == starts[operation]).OnlyEnforceIf(batch.Runs);
        foreach (var member in memberships) Model.Add(start == starts[member.Representative]).OnlyEnforceIf(member.Joins);

        // This is implied, but it lets times pass along a route before the batches are chosen.
        Model.Add(ends[operation] >= start + lengths.Min()).OnlyEnforceIf(isInBatch[operation]);
        return start;
    }

    /// <summary>A step starts once the step before it has ended, and its <c>minWait</c> has passed.</summary>
    private void KeepSteps()
    {
        for (var operation = 1; operation < x.Precedences.FollowsStep.Length; operation++)
        {
            if (!x.Precedences.FollowsStep[operation]) continue;
            Model.Add(batchStarts[operation] >= ends[operation - 1] + (x.Precedences.MinWait[operation] / step))
                .OnlyEnforceIf([isInBatch[operation - 1], isInBatch[operation]]);
        }
    }

    private void KeepWaitLimits()
    {
        foreach (var (from, to, most) in x.Precedences.WaitLimits)
            Model.Add(batchStarts[to] <= ends[from] + (most / step)).OnlyEnforceIf([isInBatch[from], isInBatch[to]]);
    }

    /// <summary>A job starts only once those that it comes after are finished.</summary>
    private void KeepAfter()
    {
        foreach (var (operation, awaited) in x.Precedences.After.Index())
        {
            foreach (var earlier in awaited)
            {
                Model.AddImplication(isInBatch[operation], Placed[x.JobOf[earlier]]);
                Model.Add(batchStarts[operation] >= ends[earlier]).OnlyEnforceIf(isInBatch[operation]);
            }
        }
    }

    /// <summary>A job ends with the last step of its last part, which may lie in the past.</summary>
    private IntVar EndWithLastPart(int job)
    {
        var lastSteps = OperationsOf(job).Where(x.Precedences.IsLast).ToList();
        var hasPast = x.Work.PastEnds.TryGetValue(x.Source[lastSteps[0]], out var pastEnd) && x.Has(Rules.Steps | Rules.Parts);
        if (lastSteps is [var only] && !hasPast && !IsFixed(only)) return ends[only];
        var end = Model.NewIntVar(0, horizon, "");
        foreach (var last in lastSteps) Model.Add(end >= ends[last]).OnlyEnforceIf(Placed[job]);
        if (hasPast) Model.Add(end >= At(x.ToTicks(pastEnd))).OnlyEnforceIf(Placed[job]);
        return end;
    }
}
