using Google.OrTools.Sat;
using Google.OrTools.Util;

namespace Kiln.Exact.Constraints;

// One method for each rule. Setups have a file of their own.
internal sealed partial class ConstraintModel
{
    /// <summary>A job is in one batch, or in none if jobs may be left out.</summary>
    private void PlaceOnce(int job)
    {
        Model.AddExactlyOne(
            [Placed[job].Not(), .. batchesOf[job].Select(batch => batch.Runs),
                .. membershipsOf[job].Select(member => member.Joins)]);
        if (placesAll || representatives.PinOf(job) is not null) Model.Add(Placed[job] == 1);
        else Model.Add(ends[job] == 0).OnlyEnforceIf(Placed[job].Not());
    }

    /// <summary>A group of like machines runs no more batches at once than it has machines.</summary>
    private void RunOneBatchAtATime()
    {
        foreach (var group in Batches.GroupBy(batch => batch.Group))
        {
            var intervals = group.Select(batch => Model.NewOptionalFixedSizeIntervalVar(
                ends[batch.Representative] - batch.Length, batch.Length, batch.Runs, "")).ToList();
            var machines = representatives.Groups.Members[group.Key].Length;
            if (machines == 1) Model.AddNoOverlap(intervals);
            else Model.AddCumulative(machines).AddDemands(intervals, intervals.Select(_ => 1L));
        }
    }

    /// <summary>
    /// Families, dedication, a job's machines and <c>maxDuration</c> are settled before the solve, by which of the
    /// representative's batches the job may join.
    /// </summary>
    private void JoinOnlyWhereItFits(Membership member, List<OptionalBatch> shared) =>
        Model.AddBoolOr([member.Joins.Not(), .. shared.Select(batch => batch.Runs)]);

    /// <summary>Where no later end can pay, a member need only end no sooner than its batch, which propagates faster.</summary>
    private void EndTogether(Membership member)
    {
        var end = ends[member.Job];
        var batchEnd = ends[member.Representative];
        Model.Add(MayWait ? end == batchEnd : end >= batchEnd).OnlyEnforceIf(member.Joins);
    }

    private IntVar EndByDeadline(int job) => Model.NewIntVar(0, Math.Clamp(At(x.Deadline[job]), 0, horizon), "");

    /// <summary>
    /// For each window of the machine, the first and last end that the job's own release and hard limits allow.
    /// </summary>
    private long[][] AllowedEnds(int job, int machine)
    {
        var length = x.Duration(job, machine);
        var last = Math.Min(TickOf(horizon), Math.Min(x.Deadline[job], x.LatestStart[job] + length));
        return
        [
            .. from window in x.Calendar[machine].From.Zip(x.Calendar[machine].To)
               let firstEnd = Math.Max(window.First, x.Release[job]) + length
               let lastEnd = Math.Min(window.Second, last)
               where firstEnd <= lastEnd
               select new[] { At(firstEnd), At(lastEnd) },
        ];
    }

    /// <summary>A batch lies inside one window of its machine, which covers <c>availableFrom</c>, shifts and downtime.</summary>
    private void KeepCalendar(OptionalBatch batch, long[][] allowedEnds)
    {
        using var allowed = Domain.FromIntervals(allowedEnds);
        Model.AddLinearExpressionInDomain(ends[batch.Representative], allowed).OnlyEnforceIf(batch.Runs);
    }

    /// <summary>
    /// The representative's own release is in <see cref="AllowedEnds"/>, so only a later one needs a constraint.
    /// </summary>
    private void KeepRelease(Membership member)
    {
        if (x.Release[member.Job] <= x.Release[member.Representative]) return;
        Model.Add(starts[member.Representative] >= At(x.Release[member.Job])).OnlyEnforceIf(member.Joins);
    }

    private void KeepLatestStart(Membership member)
    {
        if (x.LatestStart[member.Job] >= x.LatestStart[member.Representative]) return;
        Model.Add(starts[member.Representative] <= At(x.LatestStart[member.Job])).OnlyEnforceIf(member.Joins);
    }

    /// <summary>Covers the machine's capacity and the family's <c>maxLoad</c>.</summary>
    private void KeepMaxLoad(int representative, List<Membership> members) =>
        Model.Add(LoadOf(members) <= LeftOf(x.MaxLoad, representative));

    private void KeepMinLoad(int representative, List<Membership> members)
    {
        if (x.Has(Rules.MinLoad)) Model.Add(LoadOf(members) >= LeftOf(x.MinLoad, representative));
    }

    /// <summary>A pin's machine and jobs are settled by <see cref="Representatives"/>, which leaves its time.</summary>
    private void KeepPin(int job)
    {
        if (representatives.PinOf(job) is { } pin) Model.Add(ends[job] == At(pin.End));
    }

    private LinearExpr LoadOf(List<Membership> members) =>
        LinearExpr.WeightedSum(members.Select(member => (LinearExpr)member.Joins), members.Select(member => x.Size[member.Job]));

    /// <summary>A load by family and machine, less the representative's own size; zero where its batch does not run.</summary>
    private LinearExpr LeftOf(long[] loads, int representative) =>
        Sum(batchesOf[representative], batch => loads[x.Pair(x.Family[representative], batch.Machine)] - x.Size[representative]);
}
