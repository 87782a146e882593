namespace Kiln;

/// <summary>A batch with its ids looked up, and with what comes before it on its machine.</summary>
internal sealed class ResolvedBatch(int? index, Batch batch, Machine machine, ResolvedItem[] items)
{
    private readonly string? familyOfItems = items.Length == 0 ? null : items[0].Operation.Family;
    private Job[]? jobs;

    /// <summary>Its position among the schedule's batches; null where only the history has it.</summary>
    public int? Index => index;

    public Batch Batch => batch;

    public Machine Machine => machine;

    /// <summary>The items whose jobs are in the problem. A batch of the past may have none.</summary>
    public ResolvedItem[] Items => items;

    public Job[] Jobs => jobs ??= Array.ConvertAll(items, item => item.Job);

    /// <summary>Whether it has begun, so that no rule judges it.</summary>
    public bool IsHistory { get; init; }

    /// <summary>Of the batches that start earlier on the machine, the one that leaves it last.</summary>
    public ResolvedBatch? Before { get; set; }

    public Setup? Setup { get; set; }

    public decimal SetupStart { get; set; }

    /// <summary>Whether its setup may have been under way at time 0, which moves from one replan to the next.</summary>
    public bool MayBeginBeforeZero { get; set; }

    /// <summary>When its jobs end and its machine is free; null where nobody is ever there to unload it.</summary>
    public decimal? Unloaded { get; set; }

    public decimal Completion => Unloaded ?? batch.End;

    public string? Family => items.Length == 0 || (IsHistory && batch.Family is not null) ? batch.Family : familyOfItems;

    /// <summary>The schedule's batches that have jobs of the problem, by machine and start.</summary>
    public static List<ResolvedBatch> Of(Problem problem, Schedule schedule) =>
        new BatchResolver(problem, schedule.Run?.Now, [])
        { TrustsSchedule = true }.Resolve(schedule).FindAll(batch => batch is { Items.Length: > 0, Index: not null });

    public string Describe(Clock clock) => $"The batch on {Wording.Quote(machine.Id)} at {clock.Describe(batch.Start)}";
}
