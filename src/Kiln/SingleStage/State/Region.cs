namespace Kiln.SingleStage;

/// <summary>
/// The part of a plan that one annealer works on: some machines, a run of batches on each, and some unscheduled jobs.
/// </summary>
internal sealed record Region(Stretch[] Stretches, int[] Unscheduled)
{
    /// <summary>A batch's machines are bits of one word.</summary>
    public const int MachineLimit = 64;

    /// <summary>The last end on the machines outside the region.</summary>
    public long OtherEnd { get; init; }

    /// <summary>Whether the region is the whole plan, so that its cost is the plan's.</summary>
    public bool IsWhole { get; init; }

    public static Region Whole(Instance instance, Plan plan)
    {
        var batches = plan.Batches.ToLookup(batch => batch.Machine);
        var stretches = Enumerable.Range(0, instance.MachineCount)
            .Select(machine => new Stretch(machine, 0, instance.InitialFamily[machine], [.. batches[machine]], default));
        return new([.. stretches], LeftOut(instance, plan)) { IsWhole = true };
    }

    public static int[] LeftOut(Instance instance, Plan plan)
    {
        if (plan.Missing == 0) return [];
        var placed = new bool[instance.JobCount];
        foreach (var batch in plan.Batches)
            foreach (var job in batch.Jobs) placed[job] = true;
        return [.. Enumerable.Range(0, instance.JobCount).Where(job => !placed[job])];
    }
}

/// <summary>One machine's part of a region. It is free from a time on, and last ran a family.</summary>
internal sealed record Stretch(int Machine, long Free, int Family, PlannedBatch[] Batches, Sequel Sequel);

/// <summary>
/// The batch that follows a stretch. It may never be delayed, so regions that are solved apart always fit together.
/// </summary>
internal struct Sequel
{
    public bool Exists;
    public int Family;
    public double Start;
    public double Length;

    /// <summary>What each tick earlier saves on the rest of the machine, down to <see cref="Floor"/>.</summary>
    public double Slope;
    public double Floor;
}
