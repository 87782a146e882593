using Google.OrTools.Sat;

namespace Kiln.Exact.Constraints;

// The rules of placing and timing a batch. Loads, working time, setups, routes and resources have files of their own.
internal sealed partial class ConstraintModel
{
    private BoolVar AddPlaced(int job)
    {
        var placed = Model.NewBoolVar("");
        if (placesAll || OperationsOf(job).All(IsFixed)) Model.Add(placed == 1);
        return placed;
    }

    /// <summary>A job is placed whole or not at all, but what is pinned or frozen of it stays.</summary>
    private ILiteral PlaceWithItsJob(int operation) => IsFixed(operation) ? Model.TrueLiteral() : Placed[x.JobOf[operation]];

    /// <summary>A frozen operation's machine and start are in its other limits.</summary>
    private bool IsFixed(int operation) =>
        representatives.PinOf(operation) is not null || x.Pending?[operation].FrozenOn is not null;

    /// <summary>An operation is in one batch, or in none if jobs may be left out.</summary>
    private void PlaceOnce(int operation)
    {
        Model.AddExactlyOne(
            [isInBatch[operation].Not(), .. batchesOf[operation].Select(batch => batch.Runs),
                .. membershipsOf[operation].Select(member => member.Joins)]);
        if (!placesAll) Model.Add(ends[operation] == 0).OnlyEnforceIf(isInBatch[operation].Not());
    }

    /// <summary>A group of like machines runs no more batches at once than it has machines.</summary>
    private void RunOneBatchAtATime()
    {
        foreach (var group in Batches.GroupBy(batch => batch.Group))
        {
            var intervals = group.Select(batch => FromStart(batch, batch.Length)).ToList();
            var machines = representatives.Groups.Members[group.Key].Length;
            if (machines == 1) Model.AddNoOverlap(intervals);
            else Model.AddCumulative(machines).AddDemands(intervals, intervals.Select(_ => 1L));
        }
    }

    private IntervalVar FromStart(OptionalBatch batch, long length) =>
        Model.NewOptionalFixedSizeIntervalVar(processingEnds[batch.Representative] - batch.Length, length, batch.Runs, "");

    /// <summary>
    /// Families, dedication, a job's machines and <c>maxDuration</c> are settled before the solve, by which of the
    /// representative's batches the operation may join.
    /// </summary>
    private void JoinOnlyWhereItFits(Membership member, List<OptionalBatch> shared) =>
        Model.AddBoolOr([member.Joins.Not(), .. shared.Select(batch => batch.Runs)]);

    /// <summary>Where no later end can pay, a member need only end no sooner than its batch, which propagates faster.</summary>
    private void EndTogether(Membership member)
    {
        var end = ends[member.Operation];
        var batchEnd = ends[member.Representative];
        Model.Add(MayWait || x.Has(Rules.Steps | Rules.After) ? end == batchEnd : end >= batchEnd).OnlyEnforceIf(member.Joins);
    }

    private IntVar EndByDeadline(int operation) => Model.NewIntVar(0, Math.Clamp(At(x.Deadline[operation]), 0, horizon), "");

    /// <summary>
    /// The representative's own release is in <see cref="AllowedEnds"/>, so only a later one needs a constraint.
    /// </summary>
    private void KeepRelease(Membership member)
    {
        if (x.Release[member.Operation] <= x.Release[member.Representative]) return;
        Model.Add(starts[member.Representative] >= At(x.Release[member.Operation])).OnlyEnforceIf(member.Joins);
    }

    private void KeepLatestStart(Membership member)
    {
        if (x.LatestStart[member.Operation] >= x.LatestStart[member.Representative]) return;
        Model.Add(starts[member.Representative] <= At(x.LatestStart[member.Operation])).OnlyEnforceIf(member.Joins);
    }

    /// <summary>A pin's machine and jobs are settled by <see cref="Representatives"/>, which leaves its time.</summary>
    private void KeepPin(int operation)
    {
        if (representatives.PinOf(operation) is { } pin) Model.Add(processingEnds[operation] == At(pin.End));
    }
}
