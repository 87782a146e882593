namespace Kiln.Solving;

/// <summary>
/// Undoes rounding in an earlier schedule. Time 0 moves as the first jobs leave the problem, and date-times then round
/// differently: a batch that touched its neighbour or a limit can cross it by 0.0001. It should neither be planned again nor
/// count as moved.
/// </summary>
internal static class Realignment
{
    private const decimal Rounding = 0.0002m;

    public static Schedule Of(Problem problem, Schedule previous) =>
        problem.Clock.Start is null || problem.Clock.IsInWholeSeconds ? previous : previous with
    {
        Batches = [.. previous.Batches.GroupBy(batch => batch.Machine)
            .SelectMany(batches => problem.FindMachine(batches.Key) is { } machine ? Align(problem, machine, batches) : batches)],
    };

    private static IEnumerable<Batch> Align(Problem problem, Machine machine, IEnumerable<Batch> batches)
    {
        var free = machine.AvailableFrom;
        var before = machine.InitialFamily;
        var opens = Sorted(machine.Downtime.Select(stop => stop.To), machine.Availability?.Select(shift => shift.From));
        var closes = Sorted(machine.Downtime.Select(stop => stop.From), machine.Availability?.Select(shift => shift.To));
        foreach (var batch in batches.OrderBy(batch => batch.Start))
        {
            var usual = Math.Abs(batch.Start) > (decimal)Limits.Horizon ? null : problem.Complete(batch);
            if (usual is null || batch.Started || Math.Abs(batch.End) > (decimal)Limits.Horizon)
            {
                yield return batch;
                continue;
            }

            // Any other length than the usual one is what really happened.
            var jobs = problem.ItemsOf(batch).Select(item => item.Job).ToList();
            var start = batch.Start;
            var length = (Math.Abs(batch.End - usual.End) <= Rounding || batch.End <= start ? usual.End : batch.End) - start;
            var setup = problem.SetupOn(machine, before, usual.Family)?.Duration ?? 0;
            NoLaterThan(Near(closes, start + length) - length);
            NoLaterThan(jobs.Min(job => job.Deadline) - length);
            NoLaterThan(jobs.Min(job => job.LatestStart));
            NoEarlierThan(Near(opens, start - setup) + setup);
            NoEarlierThan(jobs.Max(job => (decimal?)job.Release));
            NoEarlierThan(free + setup);
            free = start + length;
            before = usual.Family;
            yield return batch with { Start = start, End = free };

            void NoLaterThan(decimal? limit) => start = start - limit is > 0 and <= Rounding ? limit!.Value : start;

            void NoEarlierThan(decimal? limit) => start = limit - start is > 0 and <= Rounding ? limit!.Value : start;
        }
    }

    private static decimal[] Sorted(IEnumerable<decimal> some, IEnumerable<decimal>? more) =>
        [.. some.Concat(more ?? []).Order()];

    /// <summary>The first edge that is not clearly before this time.</summary>
    private static decimal? Near(decimal[] edges, decimal time)
    {
        var found = Array.BinarySearch(edges, time - Rounding);
        var index = found < 0 ? ~found : found;
        return index < edges.Length ? edges[index] : null;
    }
}
