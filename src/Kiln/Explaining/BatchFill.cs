namespace Kiln.Explaining;

/// <summary>How much a batch takes of one of its limits.</summary>
/// <param name="Name">The limit: null for the size, "jobs", or one of the machine's own.</param>
/// <param name="Used">What the batch takes.</param>
/// <param name="Room">The most that it could.</param>
internal readonly record struct BatchFill(string? Name, decimal Used, decimal Room)
{
    /// <summary>Each limit of the batch. There is at least one, since a machine has a capacity or a most of jobs.</summary>
    public static List<BatchFill> Of(Problem problem, ResolvedBatch batch)
    {
        var machine = batch.Machine;
        var fills = new List<BatchFill>();
        if (problem.MaxLoadOf(batch.Family, machine) is not Machine.NoLimit and var room)
            fills.Add(new(null, batch.Items.Sum(item => item.Size), room));
        if (machine.MaxJobs is { } most) fills.Add(new("jobs", batch.Batch.Jobs.Count, most));
        foreach (var (name, limit) in machine.Limits ?? Enumerable.Empty<KeyValuePair<string, decimal>>())
        {
            var used = batch.Items.Sum(item => (item.Job.Uses?.GetValueOrDefault(name) ?? 0) * item.Size / item.Job.Size);
            fills.Add(new(name, Limits.Round(used), limit));
        }

        return fills;
    }

    /// <summary>How full the batch is by its tightest limit, from 0 to 1.</summary>
    public static double Share(List<BatchFill> fills) =>
        fills.Max(fill => fill.Room > 0 ? Math.Min(1, (double)fill.Used / (double)fill.Room) : 0);

    public override string ToString() => $"{Name ?? "load"} {Wording.Number(Used)} of {Wording.Number(Room)}";
}
