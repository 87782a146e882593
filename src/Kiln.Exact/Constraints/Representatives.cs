namespace Kiln.Exact.Constraints;

/// <summary>
/// Which job may stand for a batch, and which may join it. A batch's representative is its longest job, and of those the last to
/// be released. So each way to form batches has one solution, and the representative alone gives the batch's length.
/// </summary>
internal sealed class Representatives
{
    private readonly Instance x;
    private readonly int[] pinOf;

    public Representatives(Instance x)
    {
        this.x = x;
        Groups = new(x, apart: x.Has(Rules.Setups));
        pinOf = new int[x.OperationCount];
        Array.Fill(pinOf, -1);
        foreach (var (index, pin) in x.Pins.Index())
            foreach (var job in pin.Jobs) pinOf[job] = index;
    }

    public MachineGroups Groups { get; }

    public PlannedBatch? PinOf(int job) => pinOf[job] < 0 ? null : x.Pins[pinOf[job]];

    public int Of(PlannedBatch batch) => batch.Jobs.MaxBy(job => Rank(job, batch.Machine));

    public bool MayRepresent(int job, int group) =>
        PinOf(job) is { } pin ? Groups.GroupOf[pin.Machine] == group && Of(pin) == job : x.Fits(job, Groups.First(group));

    /// <summary>Whether the two can share a batch on this group at some time, with the second as its representative.</summary>
    public bool MayJoin(int job, int representative, int group)
    {
        if (job == representative || pinOf[job] != pinOf[representative]) return false;
        var machine = Groups.First(group);
        return Rank(job, machine).CompareTo(Rank(representative, machine)) < 0
            && BatchContents.Of(x, machine, [representative, job]) is { } pair && pair.Release <= pair.LastStart;
    }

    private (long, long, long, int) Rank(int job, int machine) => (x.Duration(job, machine), x.Release[job], -x.Due[job], job);
}
