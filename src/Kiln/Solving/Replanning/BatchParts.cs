namespace Kiln.Solving;

/// <summary>Tells the items of an earlier schedule's batch that are still in the problem from those that have left.</summary>
internal static class BatchParts
{
    /// <summary>The batch with only the items that are in the problem and pass the test.</summary>
    public static Batch Present(this Batch batch, Problem problem, Func<ResolvedItem, bool>? test = null) =>
        Keep(batch, place => ItemAt(problem, batch, place) is { } item && test?.Invoke(item) != false);

    public static Batch Gone(this Batch batch, Problem problem) => Keep(batch, place => ItemAt(problem, batch, place) is null);

    // Steps without ids are known by position, which changes when finished steps are taken out. Then the family differs.
    private static ResolvedItem? ItemAt(Problem problem, Batch batch, int place) =>
        problem.Resolve(batch.Jobs[place], batch.Items?.ElementAtOrDefault(place)) is { } item
        && (item.Operation.Step is null || batch.Family is null || batch.Family == item.Operation.Family) ? item : null;

    private static Batch Keep(Batch batch, Func<int, bool> isKept)
    {
        var places = Enumerable.Range(0, batch.Jobs.Count).Where(isKept).ToList();
        return batch with
        {
            Jobs = places.ConvertAll(place => batch.Jobs[place]),
            Items = batch.Items?.Count == batch.Jobs.Count ? places.ConvertAll(place => batch.Items[place]) : null,
        };
    }
}
