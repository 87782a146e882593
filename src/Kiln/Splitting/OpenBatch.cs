namespace Kiln.Splitting;

/// <summary>A free part of a divisible job.</summary>
/// <param name="job">The job's index among the divisible ones.</param>
/// <param name="operation">The operation of the run's instance that stands for its first step.</param>
/// <param name="visits">Its batch for each step; empty while it is not placed.</param>
internal sealed class Part(int job, int operation, OpenBatch[] visits)
{
    public int Job => job;

    public int Operation => operation;

    public OpenBatch[] Visits => visits;

    public required long Size { get; set; }

    public long Start => visits is [var first, ..] ? first.Start : Instance.Never;

    public int Machine => visits is [var first, ..] ? first.Machine : -1;
}

/// <summary>
/// A batch of a <see cref="DividedPlan"/>. Its contents may change, but it may not start earlier or last longer.
/// </summary>
internal sealed class OpenBatch(Instance x, PlannedBatch planned, int family)
{
    public int Machine => planned.Machine;

    public int Family => family;

    public long Start => planned.Start;

    public long Completion { get; } = Placement.Completion(x, planned.Machine, planned.End);

    public bool IsPinned { get; init; }

    /// <summary>Its operations that cannot be divided, as the run's instance numbers them.</summary>
    public List<int> Whole { get; } = [];

    public List<Part> Parts { get; } = [];

    public bool IsEmpty => Whole.Count + Parts.Count == 0;

    public bool IsFullByCount => Whole.Count + Parts.Count >= x.LoadLimits.MaxJobs[Machine];

    public long Load => Whole.Sum(operation => x.Size[operation]) + Parts.Sum(part => part.Size);

    /// <summary>The room by size alone.</summary>
    public long Spare => IsPinned ? 0 : x.MaxLoad[x.Pair(family, Machine)] - Load;

    /// <summary>Whether it could stay as it is, where jobs have one step.</summary>
    public bool IsValid => IsEmpty || (Contents() is { IsFullEnough: true } contents && FitsItsTime(contents));

    /// <summary>What it holds, where jobs have one step; null where that cannot share a batch.</summary>
    /// <param name="without">A part to leave out.</param>
    public BatchContents? Contents(Part? without = null)
    {
        var contents = new BatchContents(x, Machine, family);
        foreach (var operation in Whole)
            if (!contents.TryAdd(operation)) return null;
        foreach (var part in Parts)
            if (part != without && !contents.TryAddPart(part.Operation, part.Size)) return null;
        return contents;
    }

    /// <summary>Whether it could take so much more of an operation's job.</summary>
    public bool HasRoom(int operation, long size)
    {
        if (size > Spare) return false;
        var own = Parts.Find(part => part.Operation == operation);
        return Contents(own) is { } contents && contents.TryAddPart(operation, size + (own?.Size ?? 0)) && FitsItsTime(contents);
    }

    /// <summary>The largest multiple of the unit, up to a size, for which it has room.</summary>
    public long Room(int operation, long unit, long size)
    {
        var low = 0L;
        var high = Math.Min(size, Spare) / unit;
        if (high > 0 && HasRoom(operation, high * unit)) return high * unit;
        if (high <= 1 || !HasRoom(operation, unit)) return 0;
        while (high - low > 1)
        {
            var middle = (low + high) / 2;
            if (HasRoom(operation, middle * unit)) low = middle;
            else high = middle;
        }

        return low * unit;
    }

    private bool FitsItsTime(in BatchContents contents) =>
        contents.Length <= planned.End - Start && contents.Release <= Start && Placement.IsInTime(x, contents, Start);
}
