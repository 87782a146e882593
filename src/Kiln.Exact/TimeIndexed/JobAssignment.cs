using Kiln.Exact.Linear;

namespace Kiln.Exact.TimeIndexed;

/// <summary>A batch whose type, machine group and start are chosen, but not its jobs.</summary>
internal sealed record EmptyBatch(BatchType Type, int Group, long Start);

/// <summary>
/// The cheapest way to put jobs of one size into given batches: a transport problem, whose corner solutions are whole.
/// </summary>
internal static class JobAssignment
{
    private const double WholeTolerance = 1e-6;

    /// <summary>The whole plan with its pins; null where the batches cannot take every job, or time is up.</summary>
    public static List<PlannedBatch>? Best(TimeGrid grid, SolverLimits limits, List<EmptyBatch> empty)
    {
        var x = grid.Instance;
        var model = new LinearModel();
        var places = new List<(int Batch, int Job)>();
        foreach (var (index, (type, group, start)) in empty.Index())
        {
            var first = places.Count;
            foreach (var job in type.Jobs.Where(job => type.Admits(x, job, start)))
            {
                model.Real(new("x", job, index), 1, grid.Cost(job, start + type.Length));
                places.Add((index, job));
            }

            var members = Enumerable.Range(first, places.Count - first);
            model.Rows.Add(
                new(new("load", index), grid.MinLoad(type, group), grid.MaxLoad(type, group), [.. LinearModel.Sum(members)]));
        }

        var byJob = places.Index().ToLookup(place => place.Item.Job, place => place.Index);
        if (byJob.Count + x.Pins.Sum(pin => pin.Jobs.Length) < x.OperationCount) return null;
        foreach (var job in byJob) model.Exactly(new("once", job.Key), 1, LinearModel.Sum(job));
        var scaled = new ScaledModel(model, ObjectiveGranularity.Of(x).OfAnyPlan);
        using var highs = new Highs(scaled, relaxed: true) { ShouldStop = () => limits.Budget.IsSpent };
        if (!highs.Run()) return null;
        var values = highs.Solution().Values;
        if (values.Any(value => Math.Abs(value - Math.Round(value)) > WholeTolerance)) return null;
        var batches = places.Where((_, column) => values[column] > 0.5).GroupBy(place => place.Batch, place => place.Job)
            .Select(jobs => x.Batch(grid.Groups.First(empty[jobs.Key].Group), empty[jobs.Key].Start, [.. jobs]));
        return grid.Groups.Spread(batches.Concat(x.Pins), advance: true);
    }
}
