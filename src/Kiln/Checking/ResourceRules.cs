using static Kiln.Wording;

namespace Kiln;

/// <summary>At no time may the batches hold more of a resource than there is.</summary>
internal static class ResourceRules
{
    public static void Check(Problem problem, List<ResolvedBatch> batches, List<Violation> violations)
    {
        if (problem.Data.Resources.Count == 0) return;

        // The history repeats a batch of the schedule where only some of its jobs have left.
        var listed = batches.Where(batch => batch.Index is not null).Select(batch => (batch.Machine.Id, batch.Batch.Start))
            .ToHashSet();
        var holds = (
            from batch in batches
            where batch.Index is not null || !listed.Contains((batch.Machine.Id, batch.Batch.Start))
            from need in batch.Machine.Needs.Concat(problem.FindFamily(batch.Family)?.Needs ?? [])
            let end = need.For is { } length ? Math.Min(batch.Batch.End, problem.Clock.Sum(batch.Batch.Start, length))
                : batch.Batch.End
            select (need.Resource, Hold: new Hold(batch, need.Amount, end))).ToLookup(each => each.Resource, each => each.Hold);
        foreach (var resource in problem.Data.Resources) Check(problem, resource, holds[resource.Id], violations);
    }

    private static void Check(Problem problem, Resource resource, IEnumerable<Hold> holds, List<Violation> violations)
    {
        var open = new PriorityQueue<Hold, decimal>();
        var used = 0m;
        foreach (var hold in holds.OrderBy(hold => hold.Batch.Batch.Start).ThenBy(hold => !hold.Batch.IsHistory))
        {
            var start = hold.Batch.Batch.Start;
            while (open.TryPeek(out _, out var end) && end <= start) used -= open.Dequeue().Amount;
            var other = open.Count > 0 ? open.Peek().Batch : null;
            open.Enqueue(hold, hold.End);
            used += hold.Amount;
            if (used <= resource.Capacity || open.UnorderedItems.All(entry => entry.Element.Batch.IsHistory)) continue;
            violations.Add(new("resources",
                $"{hold.Batch.Describe(problem.Clock)}: with it, {Number(used)} of {Quote(resource.Id)} is in use, "
                + $"above its capacity of {Number(resource.Capacity)}.", hold.Batch.Index, other?.Index));
        }
    }

    private readonly record struct Hold(ResolvedBatch Batch, decimal Amount, decimal End);
}
